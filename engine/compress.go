package engine

import (
	"context"
	"fmt"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/pds"
	"dslist/internal/prose"
)

// Gain is what a compress achieved.
type Gain struct {
	// Needless is set, with the reason, for a library that has nothing to compress and was left alone.
	Needless string
	// Tracks is what the library has; the other two are those in use.
	Tracks, TracksBefore, TracksAfter int
	// Moved counts live members; the dead ones are gone for good.
	Moved, DeadMembers int
	DeadBytes          int64
}

// String says it in a sentence.
func (g Gain) String() string {
	switch {
	case g.Needless != "":
		return g.Needless
	case g.DeadBytes == 0 && g.Moved == 0:
		return fmt.Sprintf("There was no dead space: %d of %d tracks are in use.", g.TracksAfter, g.Tracks)
	}
	return fmt.Sprintf("Gained %s: %d of %d are in use, down from %d. Removed %s, %d bytes.",
		prose.Count(g.TracksBefore-g.TracksAfter, "track"), g.TracksAfter, g.Tracks, g.TracksBefore, prose.Count(g.DeadMembers, "dead member"), g.DeadBytes)
}

// Compress reclaims the space of a PDS's deleted and replaced members, in place.
func (s *System) Compress(ctx context.Context, n Name) (Gain, error) {
	report := progressOf(ctx)
	observe := func(step pds.Step) { report(int64(step.Read.Track()), int64(step.End.Track()+1)) }
	l, _, err := s.openLibrary(ctx, n)
	if err != nil {
		return Gain{}, err
	}
	switch l.Kind {
	case PDSE:
		return Gain{Needless: l.Name.String() + " is a PDSE, which reuses the space of deleted members at once: there is nothing to compress."}, nil
	case Host:
		return Gain{Needless: l.Name.String() + " is a library of host files, which has no dead space: there is nothing to compress."}, nil
	}
	l, held, err := s.openToChange(ctx, l.Name, using(), writing(), moving())
	if err != nil {
		return Gain{}, err
	}
	defer held.release()
	library, ok := l.library.(*pds.Library)
	if !ok {
		return Gain{}, fault.Errorf(ErrUnsupported, "%s is not a PDS", l.Name)
	}
	var g pds.Gain
	_, err = s.update(ctx, "compress "+l.Name.String(), l.volumes, func(c *change) (err error) {
		g, err = library.Compress(c.Update, observe)
		return about(l.Name, err)
	})
	return Gain{"", l.Tracks, g.TracksBefore, g.TracksAfter, g.Moved, g.DeadMembers, g.DeadBytes}, err
}

// DeadMembers counts the deleted and replaced members that a compress would remove for good.
func (s *System) DeadMembers(ctx context.Context, n Name) (int, error) {
	l, held, err := s.openLibrary(ctx, n, using(), reading())
	if err != nil {
		return 0, err
	}
	defer held.release()
	library, ok := l.library.(*pds.Library)
	if !ok {
		return 0, nil
	}
	survey, err := library.Survey(ctx)
	if err != nil {
		return 0, about(l.Name, err)
	}
	dead, _ := survey.Dead()
	return dead, nil
}

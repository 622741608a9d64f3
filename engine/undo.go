package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"dslist/engine/internal/fault"
	"dslist/internal/prose"
	"dslist/volumes"
)

// Change is the last change to a volume.
type Change struct {
	// Volume is the ID of the volume.
	Volume string
	// Label names it, as in "compress SYS1.PROCLIB".
	Label string
	Time  time.Time
}

// LastChange returns the newest change that Undo can take back on the given volumes, or with none on any.
func (s *System) LastChange(volumeIDs ...string) (Change, error) {
	on := s.usable()
	if len(volumeIDs) > 0 {
		on = nil
	}
	for _, id := range volumeIDs {
		v, err := s.volume(id)
		if err != nil {
			return Change{}, err
		}
		on = append(on, v)
	}
	var newest Change
	why := fault.Errorf(ErrNothingToUndo, "there is no change to undo on any of %s", prose.Count(len(on), "volume"))
	for _, v := range on {
		switch c, err := v.lastChange(); {
		case err != nil && (len(on) == 1 || !errors.Is(err, ErrNothingToUndo)):
			why = err
		case err == nil && (newest.Volume == "" || c.Time.After(newest.Time)):
			newest = c
		}
	}
	if newest.Volume == "" {
		return newest, why
	}
	return newest, nil
}

func (v *volume) lastChange() (Change, error) {
	if v.image == nil {
		return Change{}, fault.Errorf(ErrNothingToUndo, "%s is an archive, which is never changed", v.path)
	}
	past, err := v.image.LastChange()
	if err != nil {
		return Change{}, fmt.Errorf("volume %s: %w", v.id, err)
	}
	return Change{v.id, past.Label, past.Time}, nil
}

func (c Change) same(other Change) bool { return c.Label == other.Label && c.Time.Equal(other.Time) }

// Undo takes back a change that LastChange named, byte for byte, with what it did to other volumes and to
// the catalog. It refuses if that is no longer the last, or while a data set on those volumes is in use.
func (s *System) Undo(ctx context.Context, c Change) error {
	if s.options.ReadOnly {
		return fault.Errorf(ErrReadOnly, "cannot undo %q: everything was opened read-only", c.Label)
	}
	own, err := s.volume(c.Volume)
	if err == nil {
		err = own.writable()
	}
	if err != nil {
		return err
	}
	var images []*volumes.Image
	var touched []*volume
	for _, v := range s.usable() {
		if last, err := v.lastChange(); err == nil && last.same(c) {
			touched = append(touched, v)
		}
		if v.image != nil {
			images = append(images, v.image)
		}
	}
	held, err := s.ownAll(ctx, touched)
	defer held.release()
	if err != nil {
		return fmt.Errorf("cannot undo %q: %w", c.Label, err)
	}
	if last, err := own.lastChange(); err != nil {
		return err
	} else if !last.same(c) {
		return fault.Errorf(ErrChanged, "cannot undo %q: since then, volume %s has had %q", c.Label, own.id, last.Label)
	}
	if err := own.image.Undo(ctx, images...); err != nil {
		return err
	}
	_, err = s.readCatalog()
	return err
}

// ownAll takes every data set on some volumes for itself. The caller releases the locks, even after an error.
func (s *System) ownAll(ctx context.Context, on []*volume) (held locks, _ error) {
	found, _ := s.gather(s.usable(), func(DataSetName) bool { return true })
	seen := map[Name]bool{}
	for _, l := range found {
		if seen[l.Name] || !slices.ContainsFunc(on, func(v *volume) bool { return l.isOn(v.id) }) {
			continue
		}
		seen[l.Name] = true
		more, err := s.take(ctx, l, owning())
		if held = append(held, more...); err != nil {
			return held, err
		}
	}
	return held, nil
}

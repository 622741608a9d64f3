package edit

import (
	"context"

	"dslist/engine"
	"dslist/panels/internal/allocate"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// allocate offers to make the data set that CREATE or REPLACE is to store records in.
func (p *panel) allocate(s *ui.Screen, n engine.Name, records [][]byte) (notes engine.Notes, err error) {
	name, source := p.env.Spell(n.With(engine.MemberName{})), p.target.DataSet
	var done app.Outcome
	switch choice, ok := s.Offer("Allocate Target Data Set", name+" does not exist.",
		"Allocate it with the record format of "+p.env.Spell(source.Name), "Specify its attributes"); {
	case !ok:
	case choice == 1:
		done = allocate.New(s, p.env, name, "")
	default:
		a := engine.Allocation{Name: n.DataSet, Kind: engine.Basic, Format: source.Format, Space: spaceFor(records)}
		if !n.Member.IsZero() {
			a.Kind = engine.PDS
		}
		if !a.RECFM.Undefined() {
			a.BlockSize = 0 // the system knows best for the new volume
		}
		if volume := source.Name.Volume; volume != "" && p.env.System.Writable(volume) == nil {
			a.Volumes = []string{volume}
		}
		done, err = app.Change(s, "Allocating", app.Outcome{Mark: "Allocated"}, func(ctx context.Context) (engine.Notes, error) {
			_, notes, err := p.env.System.Allocate(ctx, a)
			return notes, err
		})
	}
	if err == nil && done.Mark == "" {
		err = ui.Fail("Data set not found", name+" was not allocated, and nothing was stored.")
	}
	return done.Notes, err
}

// spaceFor gives records room on a large device at once, and on the smallest within 16 extents.
func spaceFor(records [][]byte) engine.Space {
	const bytesPerTrack, least = 40_000, 5
	size := 0
	for _, record := range records {
		size += len(record)
	}
	tracks := size/bytesPerTrack + least
	return engine.Space{Primary: tracks, Secondary: tracks}
}

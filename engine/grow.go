package engine

import (
	"context"
	"errors"
	"fmt"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/pds"
	"dslist/engine/internal/vtoc"
	"dslist/internal/prose"
)

// maxDirectoryBlocks bounds a directory that is grown: it is in memory whole while it changes.
const maxDirectoryBlocks = 200000

// GrowDirectory gives a PDS that many directory blocks, or with 0 about twice what it has. Members in the way
// are moved, dead ones too: nothing is lost.
func (s *System) GrowDirectory(ctx context.Context, n Name, blocks int) (Notes, error) {
	l, held, err := s.openToChange(ctx, n, using(), writing(), moving())
	if err != nil {
		return nil, err
	}
	defer held.release()
	if err := l.asLibrary(); err != nil {
		return nil, err
	}
	library, ok := l.library.(*pds.Library)
	if !ok {
		return nil, fault.Errorf(ErrUnsupported, "%s is not a PDS: its directory grows by itself", l.Name)
	}
	now := 0
	err = l.refs[0].View(func(d *vtoc.DataSet) error {
		dir, err := pds.ReadDirectory(d)
		if err == nil {
			now = len(dir.Blocks)
		}
		return err
	})
	if blocks == 0 {
		blocks = min(2*now+1, maxDirectoryBlocks)
	}
	switch {
	case err != nil:
		return nil, err
	case blocks <= now:
		return nil, fault.Errorf(ErrInvalid, "the directory of %s already has %s: ask for more", l.Name, prose.Count(now, "block"))
	case blocks > maxDirectoryBlocks:
		return nil, fault.Errorf(ErrInvalid, "a directory can grow to %d blocks at most, not %d", maxDirectoryBlocks, blocks)
	}
	grow := func(slide bool) (Notes, error) {
		return s.update(ctx, "grow the directory of "+l.Name.String(), l.volumes, func(c *change) error {
			moved, err := library.Grow(c.Update, blocks, slide)
			way := ""
			if moved.Live+moved.Dead > 0 {
				way = " Moved out of its way: " + prose.Count(moved.Live, "member") + " and " + prose.Count(moved.Dead, "dead member") + "."
			}
			c.Notef("The directory of %s now has %d blocks, up from %d.%s", l.Name, blocks, now, way)
			return about(l.Name, err)
		})
	}
	notes, err := grow(false)
	if errors.Is(err, ErrNoSpace) {
		notes, err = grow(true)
	}
	if errors.Is(err, ErrNoSpace) {
		err = fmt.Errorf("there is no room for %d directory blocks; a compress may make some, at the cost of the dead members: %w", blocks, err)
	}
	return notes, err
}

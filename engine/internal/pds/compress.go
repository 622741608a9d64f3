package pds

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/record"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
)

// Gain is what a compress achieved.
type Gain struct {
	TracksBefore, TracksAfter int // in use
	Moved                     int // members
	DeadMembers               int
	DeadBytes                 int64
}

// Step tells an observer that a compress has dealt with everything up to Read, of data that goes on to End.
type Step struct{ Read, End block.TTR }

// Compress slides the live members down over the dead ones, in the order in which they lie.
func (l *Library) Compress(u *vtoc.Update, observe func(Step)) (Gain, error) {
	d, dir, entries, err := l.openSound(u)
	if err != nil {
		return Gain{}, err
	}
	if err := checkMovable(d); err != nil {
		return Gain{}, err
	}
	l.ref.Meter.DirectoryRead.Add(int64(dir.Used))
	c := compressor{
		data: d, meter: l.ref.Meter, groups: member.GroupInPlace(entries), kept: dir.End,
		done: entries[:0], // It never overtakes the groups that are still to do.
		gain: Gain{TracksBefore: d.UsedTracks()},
		// The old tracks are read from outside the change, so the writer cannot overtake the reader.
		reader: space.NewReader(space.Views{Image: l.ref.Image}, d.Extents()),
	}
	c.reader.Point(dir.End + 1)
	end := d.End().Last
	for len(c.groups) > 0 && err == nil {
		if err = c.nextMember(); err == nil {
			err = u.Context.Err()
		}
		observe(Step{c.reader.Note(), end})
	}
	if err == nil {
		err = c.finish(end)
	}
	if err != nil {
		return Gain{}, err
	}
	c.groups = nil // It is empty, but its array is large.
	slices.SortFunc(c.done, func(a, b member.Entry) int { return a.Name.Compare(b.Name) })
	return c.gain, dir.store(d, 0, c.done, l.ref.Meter)
}

// checkMovable says why the members must stay where they are.
func checkMovable(d *vtoc.DataSet) error {
	switch {
	case d.DSORG()&vtoc.Unmovable != 0:
		return fault.Errorf(fault.ErrUnsupported, "%s is unmovable: programs may hold the absolute addresses of its blocks", d.Name())
	case d.Format().RECFM&record.Overflow != 0:
		return fault.Errorf(fault.ErrUnsupported, "%s has track overflow, so its blocks cannot be moved in place: copy it to a new library", d.Name())
	}
	return nil
}

type compressor struct {
	data   *vtoc.DataSet
	meter  *block.Meter
	reader *space.Reader
	writer *space.Writer    // nil until the first gap: what lies before it stays
	kept   block.TTR        // the end of the members dealt with, in their new places
	groups [][]member.Entry // still to do, in TTR order
	done   []member.Entry
	gain   Gain
	inDead bool
}

func (c *compressor) startWriting() (err error) {
	if c.writer == nil {
		c.writer, err = space.NewWriter(c.data, c.kept)
	}
	return err
}

// skip counts a block that is left behind.
func (c *compressor) skip(b block.Block) {
	if !b.IsEOF() && !c.inDead {
		c.gain.DeadMembers++
	}
	c.inDead = !b.IsEOF()
	c.gain.DeadBytes += int64(len(b.Data))
}

func (c *compressor) nextMember() error {
	group := c.groups[0]
	c.groups = c.groups[1:]
	b, err := c.reader.Next()
	for ; err == nil && b.TTR < group[0].TTR; b, err = c.reader.Next() {
		c.skip(b)
		if err := c.startWriting(); err != nil {
			return err
		}
	}
	if errors.Is(err, io.EOF) || err == nil && b.TTR != group[0].TTR {
		return fault.Errorf(fault.ErrDamaged, "member %s has TTR %s, where no member is; delete that entry first", group[0].Name, group[0].TTR)
	}
	c.inDead = false
	if err == nil {
		err = c.move(group, b)
	}
	if err != nil {
		return fmt.Errorf("member %s: %w", group[0].Name, err)
	}
	return nil
}

// move deals with the member that starts at first, and with any entries that lead into its middle.
func (c *compressor) move(group []member.Entry, first block.Block) error {
	var eof block.TTR
	inner := map[block.TTR]bool{}
	blocks := func(yield func(block.Block, error) bool) {
		var err error
		for b := first; ; {
			if len(c.groups) > len(inner) && c.groups[len(inner)][0].TTR == b.TTR {
				inner[b.TTR] = true
			}
			if b.IsEOF() {
				eof = b.TTR
				return
			}
			if c.meter.DataRead.Add(1); !yield(b, nil) {
				return
			}
			if b, err = c.reader.Next(); errors.Is(err, io.EOF) {
				err = fault.Errorf(fault.ErrDamaged, "it has no end-of-file record")
			}
			if err != nil {
				yield(b, err)
				return
			}
		}
	}
	if c.writer == nil {
		for _, err := range blocks {
			if err != nil {
				return err
			}
		}
		c.done = append(append(c.done, group...), slices.Concat(c.groups[:len(inner)]...)...)
		c.groups, c.kept = c.groups[len(inner):], eof
		return nil
	}
	start := c.writer.Place()
	moved, err := writeMember(c.writer, group, blocks, c.meter)
	if err != nil {
		return err
	}
	c.gain.Moved++
	c.done, c.kept = append(c.done, moved...), c.writer.Place().Last
	return c.followInner(start, first.TTR, inner)
}

// followInner relocates the entries that lead into the middle of the member just moved from old to start.
func (c *compressor) followInner(start space.Place, old block.TTR, inner map[block.TTR]bool) error {
	if len(inner) == 0 {
		return nil
	}
	resume := c.reader.Note()
	defer c.reader.Point(resume)
	c.reader.Point(old)
	for len(inner) > 0 {
		b, err := c.reader.Next()
		if err != nil {
			return err
		}
		start = start.After(c.writer.Device(), len(b.Key), len(b.Data))
		if !inner[b.TTR] {
			continue
		}
		if member.HasPointers(c.groups[0]) {
			return fault.Errorf(fault.ErrDamaged, "load module %s starts in the middle of it", c.groups[0][0].Name)
		}
		for _, e := range c.groups[0] {
			e.TTR = start.Last
			c.done = append(c.done, e)
		}
		c.groups = c.groups[1:]
		delete(inner, b.TTR)
	}
	return nil
}

// finish counts the dead members after the last live one, and sets the new end of the data.
func (c *compressor) finish(end block.TTR) error {
	for c.reader.Note() <= end {
		b, err := c.reader.Next()
		if errors.Is(err, io.EOF) || err == nil && b.TTR > end {
			break
		} else if err != nil && !errors.Is(err, fault.ErrDamaged) {
			return err
		}
		c.skip(b)
	}
	if err := c.startWriting(); err != nil {
		return err
	}
	c.data.SetEnd(c.writer.Place())
	c.gain.TracksAfter = c.data.UsedTracks()
	return c.writer.Flush()
}

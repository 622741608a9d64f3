package pds

import (
	"errors"
	"io"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
	"dslist/volumes"
)

// Growth is what a larger directory displaced.
type Growth struct{ Live, Dead int }

// Grow gives the directory that many blocks. The members that start on the tracks it needs, dead ones too,
// go to the end of the data. With slide, all members move up instead, which needs no room for copies.
func (l *Library) Grow(u *vtoc.Update, blocks int, slide bool) (Growth, error) {
	d, dir, entries, err := l.openSound(u)
	if err == nil {
		err = checkEnd(d, dir, entries)
	}
	if err == nil {
		err = checkMovable(d)
	}
	if err != nil {
		return Growth{}, err
	}
	place := space.Start(d.Device())
	for range blocks {
		place = place.After(d.Device(), member.KeySize, member.BlockSize)
	}
	limit, end := block.At(place.After(d.Device(), 0, 0).Last.Track()+1, 0), d.End().Last
	c := compressor{data: d, meter: l.ref.Meter, groups: member.Group(entries), reader: space.NewReader(space.Views{Image: l.ref.Image}, d.Extents())}
	c.reader.Point(dir.End + 1)
	if slide = slide || limit > end; slide {
		limit = end + 1
		c.writer, dir, err = layOut(d, blocks)
	} else {
		c.writer, err = space.NewWriter(d, end)
	}
	if err != nil {
		return Growth{}, err
	}
	growth, left, err := c.moveAllBefore(u, limit, end)
	if err == nil {
		err = c.writer.Flush()
	}
	if err == nil && !slide {
		d.Tx().Barrier() // the copies must be there before the originals go
		dir, err = takeTracks(d, blocks, left)
	}
	if err == nil {
		err = setEnd(d, c.writer.Place().Last)
	}
	if err != nil {
		return Growth{}, err
	}
	entries = slices.Concat(c.done, slices.Concat(c.groups...))
	slices.SortFunc(entries, func(a, b member.Entry) int { return a.Name.Compare(b.Name) })
	return growth, dir.store(d, 0, entries, l.ref.Meter)
}

// moveAllBefore moves the members, live or dead, that start before limit. It returns the last record that they had.
func (c *compressor) moveAllBefore(u *vtoc.Update, limit, end block.TTR) (g Growth, left block.TTR, _ error) {
	for c.reader.Note() <= end {
		b, err := c.reader.Next()
		if errors.Is(err, io.EOF) || err == nil && b.TTR >= limit {
			break
		}
		switch done := len(c.done); {
		case err != nil:
		case len(c.groups) > 0 && c.groups[0][0].TTR == b.TTR:
			group := c.groups[0]
			c.groups = c.groups[1:]
			err = c.move(group, b)
			g.Live++
		case !b.IsEOF():
			if err = c.move(nil, b); len(c.done) == done {
				g.Dead++
			}
		}
		if err = errors.Join(err, u.Context.Err()); err != nil {
			return g, 0, err
		}
		left = c.reader.Note() - 1
	}
	if len(c.groups) > 0 && c.groups[0][0].TTR < max(limit, left) {
		stray := c.groups[0][0]
		return g, 0, fault.Errorf(fault.ErrDamaged, "member %s has TTR %s, where no member is; delete that entry first", stray.Name, stray.TTR)
	}
	return g, left, nil
}

// takeTracks writes an empty directory. The tail of a moved member, from there up to left, would pass for a dead
// member, so it becomes end-of-file records; on its last track, as many as keep the later records' numbers.
func takeTracks(d *vtoc.DataSet, blocks int, left block.TTR) (*Directory, error) {
	w, dir, err := layOut(d, blocks)
	if err == nil {
		err = w.Flush()
	}
	if err != nil {
		return nil, err
	}
	for track := dir.End.Track() + 1; track <= left.Track(); track++ {
		at, _, _ := d.Extents().From(track)
		records := make([]volumes.Record, 1)
		if track == left.Track() {
			if records, err = d.Tx().Read(at.First); err != nil {
				return nil, err
			}
			records = slices.Concat(make([]volumes.Record, left.Record()), records[left.Record():])
		}
		if err := d.Tx().Write(at.First, records); err != nil {
			return nil, err
		}
	}
	return dir, nil
}

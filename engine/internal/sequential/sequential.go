// Package sequential is the sequential data set of MVS, in basic and large format, on one volume or many.
package sequential

import (
	"errors"
	"io"

	"dslist/engine/internal/block"
	"dslist/engine/internal/record"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
)

// Store is the interface behind which every kind of sequential data set stands.
type Store interface {
	// Open reads the data. With pastEnd it reads on, into what the tracks held before.
	// It also works during a change, where it sees the data set as it was before.
	Open(pastEnd bool) (block.Reader, error)
	// Write replaces the data or adds to it, and records its format.
	Write(u *vtoc.Update, o Output) error
}

// Output is what a writer brings.
type Output struct {
	Format  record.Format
	Derived bool // the system determined the block size
	Append  bool
	Blocks  block.Seq
}

// Plain is a data set in basic or large format.
type Plain struct {
	Parts []vtoc.Ref
	// Missing is the error for going on past Parts, when the next volume is not mounted.
	Missing error
}

// Open implements Store.
func (p Plain) Open(pastEnd bool) (block.Reader, error) {
	r := &reader{Plain: p, pastEnd: pastEnd}
	return r, r.Point(0)
}

type reader struct {
	Plain
	pastEnd  bool
	part     int
	tracks   *space.Reader
	last     block.TTR // DS1LSTAR
	empty    bool      // nothing was written to this part, whatever its tracks hold
	endsHere bool
	overflow bool
}

func (r *reader) Note() block.Mark { return block.Mark(r.part)<<32 | block.Mark(r.tracks.Note()) }

func (r *reader) Point(m block.Mark) error {
	if part := int(m >> 32); part != r.part || r.tracks == nil {
		ref := r.Parts[part]
		err := ref.View(func(d *vtoc.DataSet) error {
			r.part, r.last, r.endsHere = part, d.End().Last, d.EndsHere()
			r.overflow = d.Format().RECFM&record.Overflow != 0
			r.empty = r.last == 0 && d.DSORG()&(vtoc.Direct|vtoc.Indexed|vtoc.VSAM) == 0
			r.tracks = space.NewReader(space.Views{Image: ref.Image}, d.Extents())
			if d.Damage != nil && r.last.Track() >= d.Extents().Tracks() {
				return d.Damage
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	r.tracks.Point(block.TTR(m))
	return nil
}

func (r *reader) Next() (block.Block, error) {
	for {
		b, err := r.nextInPart()
		switch {
		case !errors.Is(err, io.EOF):
			return b, err
		case r.endsHere && !r.pastEnd, r.part+1 == len(r.Parts) && r.Missing == nil:
			return block.Block{}, io.EOF
		case r.part+1 == len(r.Parts):
			return block.Block{}, r.Missing
		}
		if err := r.Point(block.Mark(r.part+1) << 32); err != nil {
			return block.Block{}, err
		}
	}
}

func (r *reader) nextInPart() (block.Block, error) {
	if r.empty && !r.pastEnd {
		return block.Block{}, io.EOF
	}
	for {
		b, err := r.tracks.NextWhole(r.overflow)
		if err != nil || !b.IsEOF() {
			return b, err
		}
		if !r.pastEnd {
			r.tracks.Point(b.TTR)
			return block.Block{}, io.EOF
		}
	}
}

func (r *reader) Close() {}

package sequential

import (
	"errors"
	"io"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/record"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
)

// Write implements Store. When a volume can give no more space, the data goes on to the next.
func (p Plain) Write(u *vtoc.Update, o Output) error {
	if p.Missing != nil {
		return p.Missing
	}
	parts := make([]*vtoc.DataSet, len(p.Parts))
	for i, ref := range p.Parts {
		var err error
		if parts[i], err = u.Open(ref); err != nil {
			return err
		}
		parts[i].SetFormat(o.Format, o.Derived)
	}
	var last block.TTR
	if o.Append {
		for len(parts) > 1 && !parts[0].EndsHere() {
			parts = parts[1:]
		}
		var err error
		if last, o.Blocks, err = resume(parts[0], o); err != nil {
			return err
		}
	}
	w, err := space.NewWriter(parts[0], last)
	if err != nil {
		return err
	}
	for b, err := range o.Blocks {
		if err != nil {
			return err
		}
		_, err = w.Write(b.Key, b.Data)
		for errors.Is(err, fault.ErrNoSpace) && len(parts) > 1 {
			if err = ClosePart(parts[0], w, false); err != nil {
				return err
			}
			parts = parts[1:]
			if w, err = space.NewWriter(parts[0], 0); err == nil {
				_, err = w.Write(b.Key, b.Data)
			}
		}
		if err != nil {
			return err
		}
	}
	if err := ClosePart(parts[0], w, true); err != nil {
		return err
	}
	for _, unused := range parts[1:] {
		if err := Format(unused); err != nil {
			return err
		}
	}
	return nil
}

// Format makes a data set empty, for readers that go by its tracks as well as those that go by DS1LSTAR.
func Format(d *vtoc.DataSet) error {
	w, err := space.NewWriter(d, 0)
	if err != nil {
		return err
	}
	return ClosePart(d, w, true)
}

// ClosePart records the last data block, then writes the end-of-file record if the extents have room for it.
func ClosePart(d *vtoc.DataSet, w *space.Writer, endsHere bool) error {
	d.SetEnd(w.Place())
	d.SetEndsHere(endsHere)
	if w.Place().After(w.Device(), 0, 0).Last.Track() < d.Extents().Tracks() {
		if _, err := w.Write(nil, nil); err != nil {
			return err
		}
	}
	return w.Flush()
}

// resume finds the block after which appended data goes. It looks at the tracks: some writers count the
// end-of-file record in DS1LSTAR, and one that was never closed leaves data beyond it.
func resume(d *vtoc.DataSet, o Output) (last block.TTR, blocks block.Seq, err error) {
	stored := d.End().Last
	if stored == 0 {
		return 0, o.Blocks, nil
	}
	r := space.NewReader(d.Tx(), d.Extents())
	r.Point(block.At(max(stored.Track()-1, 0), 1))
	var tail block.Block
	for {
		b, err := r.Next()
		if errors.Is(err, io.EOF) || err == nil && b.IsEOF() {
			if err == nil && b.TTR < stored || err != nil && tail.TTR < stored {
				return 0, nil, fault.Errorf(fault.ErrDamaged, "DS1LSTAR of %s is %s, which is past the end of its data", d.Name(), stored)
			}
			break
		} else if err != nil {
			return 0, nil, err
		}
		tail = b
	}
	standard := o.Format.RECFM.Fixed() && o.Format.RECFM&record.S != 0
	if !standard || tail.TTR == 0 || len(tail.Data) >= o.Format.BlockSize {
		return tail.TTR, o.Blocks, nil
	}
	// In a standard format only the last block may be short, so that one is written again, filled up.
	return tail.TTR - 1, Refill(tail.Data, o.Blocks, o.Format.BlockSize), nil
}

// Refill cuts head and then the bytes of blocks into blocks of one size.
func Refill(head []byte, blocks block.Seq, size int) block.Seq {
	return func(yield func(block.Block, error) bool) {
		data := slices.Clone(head)
		for b, err := range blocks {
			if err != nil {
				yield(b, err)
				return
			}
			for data = append(data, b.Data...); len(data) >= size; data = append(data[:0], data[size:]...) {
				if !yield(block.Block{Data: data[:size]}, nil) {
					return
				}
			}
		}
		if len(data) > 0 {
			yield(block.Block{Data: data}, nil)
		}
	}
}

// Release frees the tracks past the end of the data on each volume.
func (p Plain) Release(u *vtoc.Update) error {
	for _, ref := range p.Parts {
		d, err := u.Open(ref)
		if err != nil {
			return err
		}
		if err := CheckClosed(d); err != nil {
			return err
		}
		last, _, err := resume(d, Output{})
		if err != nil {
			return err
		}
		if err := d.Release(last.Track() + 1); err != nil {
			return err
		}
	}
	return nil
}

// CheckClosed refuses to take a data set for empty when its first track holds data. That may be left from before,
// or be that of a job that never closed it, or of a program that keeps no DS1LSTAR.
func CheckClosed(d *vtoc.DataSet) error {
	if d.End().Last != 0 {
		return nil
	}
	b, err := space.NewReader(d.Tx(), d.Extents()).Next()
	switch {
	case errors.Is(err, io.EOF), err == nil && (b.IsEOF() || b.TTR.Track() > 0):
		return nil
	case err != nil:
		return err
	}
	return fault.Errorf(fault.ErrUnsupported,
		"DS1LSTAR says that %s is empty, and its first track holds data that would be lost: look with cat --past-eod, then write or delete it", d.Name())
}

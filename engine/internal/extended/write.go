package extended

import (
	"errors"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/record"
	"dslist/engine/internal/sequential"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
)

// outlet writes one stripe. When a volume can give no more space, the stripe goes on to its next.
type outlet struct {
	parts  []*vtoc.DataSet // the one being written, and those after it
	tracks *space.Writer
}

func (o *outlet) write(physical []byte) error {
	_, err := o.tracks.Write(nil, physical)
	for errors.Is(err, fault.ErrNoSpace) && len(o.parts) > 1 {
		if err = sequential.ClosePart(o.parts[0], o.tracks, false); err != nil {
			return err
		}
		o.parts = o.parts[1:]
		if o.tracks, err = space.NewWriter(o.parts[0], 0); err == nil {
			_, err = o.tracks.Write(nil, physical)
		}
	}
	return err
}

// close leaves the tracks of a part without data as they are: DS1LSTAR alone says that it is empty.
func (o *outlet) close() error {
	for _, d := range o.parts {
		d.SetEnd(space.Start(d.Device()))
		d.SetEndsHere(true)
	}
	if o.tracks.Place().Last == 0 {
		return nil
	}
	return sequential.ClosePart(o.parts[0], o.tracks, true)
}

type writer struct {
	shape
	outlets  []outlet
	number   int // of the next physical block
	previous uint32
	physical []byte

	deflater
	pending []byte // frames for the next physical block
	carried int
}

// Write implements sequential.Store.
func (s Store) Write(u *vtoc.Update, o sequential.Output) error {
	w, err := s.newWriter(u, &o)
	if err != nil {
		return err
	}
	for b, err := range o.Blocks {
		switch {
		case err != nil:
		case len(b.Key) > 0:
			err = fault.Errorf(fault.ErrUnsupported, "extended format cannot hold blocks with keys")
		case len(b.Data) > o.Format.BlockSize:
			err = TooLong(len(b.Data), o.Format.BlockSize)
		case w.compressed:
			err = w.addFrame(b.Data)
		default:
			err = w.emit(b.Data)
		}
		if err != nil {
			return err
		}
	}
	return w.close()
}

// AbendTooLong is the code of TooLong.
const AbendTooLong = "002-68"

// TooLong is the error for a block that is longer than the data set's.
func TooLong(length, most int) error {
	return fault.Abendf(AbendTooLong, fault.ErrRecordLength, "a block of %d bytes is longer than the maximum, %d", length, most)
}

func (s Store) newWriter(u *vtoc.Update, o *sequential.Output) (*writer, error) {
	if s.Missing != nil {
		return nil, s.Missing
	}
	w := &writer{}
	parts := make([]*vtoc.DataSet, len(s.Parts))
	for i, ref := range s.Parts {
		var err error
		if parts[i], err = u.Open(ref); err != nil {
			return nil, err
		}
	}
	format, derived, rewrite := o.Format, o.Derived, false
	appending := o.Append && parts[0].End().Last != 0
	if appending {
		var err error
		if rewrite, err = s.resume(w, parts[0].Format(), o); err != nil {
			return nil, err
		}
		// The block size in the DSCB must go on covering the blocks that are there.
		if old := parts[0].Format(); old.BlockSize >= format.BlockSize {
			format.BlockSize, derived = old.BlockSize, parts[0].Derived()
		}
	}
	for _, d := range parts {
		d.SetFormat(format, derived)
	}
	var err error
	if w.shape, err = shapeOf(parts[0]); err != nil {
		return nil, err
	}
	if len(parts) < w.stripes {
		return nil, fault.Errorf(fault.ErrNotMounted, "it has %d stripes, and only %d of its volumes were found", w.stripes, len(parts))
	}
	w.physical, w.outlets = make([]byte, w.area+SuffixSize), make([]outlet, w.stripes)
	for i, d := range parts {
		w.outlets[i%w.stripes].parts = append(w.outlets[i%w.stripes].parts, d)
	}
	nextStripe, _, _ := w.locate(w.number)
	for i := range w.outlets {
		out, last := &w.outlets[i], block.TTR(0)
		if appending {
			for len(out.parts) > 1 && !out.parts[0].EndsHere() {
				out.parts = out.parts[1:]
			}
			if last = out.parts[0].End().Last; rewrite && i == nextStripe {
				last--
			}
		}
		if out.tracks, err = space.NewWriter(out.parts[0], last); err != nil {
			return nil, err
		}
	}
	return w, nil
}

// resume sets w to go on after the last block, and reports whether that one is to be written again.
func (s Store) resume(w *writer, old record.Format, o *sequential.Output) (rewrite bool, err error) {
	sc, err := s.scan(false)
	if err != nil {
		return false, err
	}
	if !sc.compressed && o.Format.BlockSize != old.BlockSize {
		return false, fault.Abendf("013-60", fault.ErrInvalid,
			"all blocks of an extended-format data set have one size, so it cannot be extended with BLKSIZE %d: it has %d", o.Format.BlockSize, old.BlockSize)
	}
	last := sc.total - 1
	sc.point(place(last/sc.perTrack<<8 | last%sc.perTrack))
	tail, err := sc.next()
	if err != nil {
		return false, err
	}
	w.number, w.previous = sc.total, tail.checksum
	if standard := old.RECFM.Fixed() && old.RECFM&record.S != 0; !standard || sc.compressed || len(tail.data) == sc.area {
		return false, nil
	}
	// In a standard format only the last block may be short.
	w.number, w.previous, o.Blocks = last, tail.previous, sequential.Refill(tail.data, o.Blocks, sc.area)
	return true, nil
}

// emit writes one physical block.
func (w *writer) emit(data []byte) error {
	if w.number >= MaxBlocks {
		return fault.Errorf(fault.ErrNoSpace, "an extended-format data set holds %d blocks at most", MaxBlocks)
	}
	w.previous = seal(w.physical, payload{data: data, compressed: w.compressed, carried: w.carried, number: uint32(w.number), previous: w.previous})
	stripe, _, _ := w.locate(w.number)
	w.number++
	return w.outlets[stripe].write(w.physical)
}

func (w *writer) addFrame(data []byte) error {
	frame, err := w.pack(data)
	if err == nil && w.area-len(w.pending) < frameHeader {
		err = w.flush()
	}
	for err == nil {
		n := min(len(frame), w.area-len(w.pending))
		if w.pending, frame = append(w.pending, frame[:n]...), frame[n:]; len(frame) == 0 {
			break
		}
		err = w.flush()
		w.carried = min(len(frame), w.area)
	}
	return err
}

func (w *writer) flush() error {
	if len(w.pending) == 0 {
		return nil
	}
	err := w.emit(w.pending)
	w.pending, w.carried = w.pending[:0], 0
	return err
}

func (w *writer) close() error {
	err := w.flush()
	for i := 0; i < len(w.outlets) && err == nil; i++ {
		err = w.outlets[i].close()
	}
	return err
}

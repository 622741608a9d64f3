package ckd

import (
	"bytes"
	"cmp"
	"io"
	"sync"

	"dslist/volumes/internal/disk"
	"dslist/volumes/internal/journal"
	"dslist/volumes/internal/problem"
)

// Slots is the plain format: each track has a slot of its own, in one file or in several of whole cylinders.
type Slots struct {
	header Header
	parts  []disk.Section
	ends   []int // the cylinder after each part
	guess  int   // how much of the next slot is likely to be in use
}

// OpenPlain reads an image from its files, in order.
func OpenPlain(headers []Header, parts []disk.Section) (*Slots, error) {
	s := &Slots{header: headers[0], parts: parts, guess: 8 << 10}
	first := 0
	for i, h := range headers {
		end := h.LastCylinder + 1
		if i == len(headers)-1 {
			end = first + int(min((parts[i].Size-HeaderSize+s.cylinderSize()-1)/s.cylinderSize(), MaxCylinders))
		}
		if end <= first {
			return nil, problem.Damagedf("%s has no cylinders: it is cut off, as by an incomplete download, or its header is damaged", parts[i].Path)
		}
		s.ends, first = append(s.ends, end), end
	}
	return s, nil
}

func (s *Slots) cylinderSize() int64 { return int64(s.header.Heads) * int64(s.header.Slot) }

// Cylinders implements Store.
func (s *Slots) Cylinders() int { return s.ends[len(s.ends)-1] }

func (s *Slots) place(t Track) (part int, offset int64) {
	first := 0
	for int(t) >= s.ends[part]*s.header.Heads {
		first, part = s.ends[part]*s.header.Heads, part+1
	}
	return part, HeaderSize + int64(int(t)-first)*int64(s.header.Slot)
}

// slots are buffers to read into, so that a track takes only the memory that it fills.
var slots sync.Pool

// Fetch implements Store. Neighbouring tracks are much alike, and often far shorter than their slots.
func (s *Slots) Fetch(t Track) ([]byte, error) {
	part, offset := s.place(t)
	slot, _ := slots.Get().(*[maxSlot]byte)
	if slot == nil {
		slot = new([maxSlot]byte)
	}
	defer slots.Put(slot)
	for have, want := 0, s.guess; ; have, want = want, 2*want {
		want = min(want, s.header.Slot)
		if err := s.parts[part].Fill(slot[have:want], offset+int64(have)); err != nil {
			return nil, err
		}
		if n := Walk(slot[:want], nil); n > 0 || want == s.header.Slot {
			s.guess = max(n+n/8, s.guess/2, 512)
			return bytes.Clone(slot[:cmp.Or(n, want)]), nil
		}
	}
}

// FetchInto reads a track's whole slot into b, which it enlarges if need be.
func (s *Slots) FetchInto(b []byte, t Track) ([]byte, error) {
	part, offset := s.place(t)
	if cap(b) < s.header.Slot {
		b = make([]byte, s.header.Slot)
	}
	return b, s.parts[part].Fill(b, offset)
}

// Unpack implements Store.
func (*Slots) Unpack(_, stored []byte) ([]byte, error) { return stored, nil }

// Pack implements Store.
func (*Slots) Pack(image []byte) []byte { return image }

// Plan implements Store.
func (s *Slots) Plan(j *journal.Writer, batches [][]Changed) error {
	for _, batch := range batches {
		for _, c := range batch {
			part, offset := s.place(c.Track)
			j.Patch(part, offset, c.Stored)
		}
		j.Barrier()
	}
	return nil
}

// Missing implements Store.
func (s *Slots) Missing() error {
	first := 0
	for i, part := range s.parts {
		if want := HeaderSize + int64(s.ends[i]-first)*s.cylinderSize(); part.Size < want {
			return problem.Damagedf("%s is a CKD image that is cut off, as by an incomplete download: it ends in the middle of cylinder %d",
				part.Path, first+int((part.Size-HeaderSize)/s.cylinderSize()))
		}
		first = s.ends[i]
	}
	return nil
}

// Check implements Store.
func (s *Slots) Check() []string {
	if err := s.Missing(); err != nil {
		return []string{err.Error()}
	}
	return nil
}

// CreatePlain fills a file that already has its full size. Only the start of each slot is written,
// so on most file systems the rest takes no space. Tracks after the given ones are empty.
func CreatePlain(w io.WriterAt, h Header, tracks int, first [][]byte) error {
	_, err := w.WriteAt(h.Encode(), 0)
	var empty []byte
	for t := 0; t < tracks && err == nil; t++ {
		empty = EndTrack(StartTrack(empty, h.Home(Track(t))))
		image := empty
		if t < len(first) {
			image = first[t]
		}
		_, err = w.WriteAt(image, HeaderSize+int64(t)*int64(h.Slot))
	}
	return err
}

package pdse

import (
	"bytes"
	"errors"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/record"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
	"dslist/volumes"
)

// store is one state of a PDSE: its header, and the pages that have been read through it.
type store struct {
	tx       *volumes.Tx
	extents  space.Extents
	perTrack int
	format   record.Format
	meter    *block.Meter
	head     header

	names, aliases, generations, pending tree
	loaded                               int // tree pages in memory

	kept, borrowed lastTrack
	// borrowing makes a leaf that is read in passing good only until the next, which spares a listing much memory.
	borrowing bool
}

// lastTrack is the track that was read last, if it has records.
type lastTrack struct {
	number  int
	records []volumes.Record
}

func newStore(d *vtoc.DataSet, meter *block.Meter) (*store, error) {
	s := &store{tx: d.Tx(), extents: d.Extents(), perTrack: PagesPerTrack(d.Device()), format: d.Format(), meter: meter}
	if s.perTrack == 0 {
		return nil, fault.Errorf(fault.ErrUnsupported, "a %s track is too short for a PDSE's pages of %d bytes", d.Device(), PageSize)
	}
	s.names = tree{store: s, kind: namesPage}
	s.aliases = tree{store: s, kind: aliasesPage}
	s.generations = tree{store: s, kind: generationsPage}
	s.pending = tree{store: s, kind: pendingPage}
	return s, nil
}

func openStore(d *vtoc.DataSet, meter *block.Meter) (*store, error) {
	s, err := newStore(d, meter)
	if err != nil {
		return nil, err
	}
	page, err := s.raw(0, headerPage, false)
	if err != nil {
		return nil, err
	}
	meter.DirectoryRead.Add(1)
	s.head = slices.Clone(page)
	return s, s.head.check(s.capacity())
}

func (s *store) trees() []*tree { return []*tree{&s.names, &s.aliases, &s.generations, &s.pending} }

func (s *store) capacity() int { return s.extents.Tracks() * s.perTrack }

// resume goes on in another view, if nothing has changed since the last.
func (s *store) resume(tx *volumes.Tx) bool {
	s.tx = tx
	records, err := tx.Read(s.extents[0].First)
	return err == nil && len(records) > 0 && bytes.Equal(records[0].Data, s.head)
}

func (s *store) readTrack(track int, borrow bool) ([]volumes.Record, error) {
	rest, _, ok := s.extents.From(track)
	if !ok {
		return nil, damaged("it is outside the data set's extents")
	}
	if borrow {
		return s.tx.Borrow(rest.First)
	}
	return s.tx.Read(rest.First)
}

// raw returns a page's bytes, unchecked. They must not be changed.
func (s *store) raw(n PageNumber, t pageType, borrow bool) ([]byte, error) {
	track, at, last := int(n)/s.perTrack, int(n)%s.perTrack, &s.kept
	if borrow {
		last = &s.borrowed
	}
	if track != last.number || last.records == nil {
		records, err := s.readTrack(track, borrow)
		if *last = (lastTrack{track, records}); errors.Is(err, fault.ErrDamaged) {
			return nil, badPage(n, t, "%v", err)
		} else if err != nil {
			return nil, err
		}
	}
	if at >= len(last.records) || len(last.records[at].Data) != PageSize {
		return nil, badPage(n, t, "record %d of relative track %d is not %d bytes long", at+1, track, PageSize)
	}
	return last.records[at].Data, nil
}

// read returns a sound page of type t. It must not be changed.
func (s *store) read(n PageNumber, t pageType) ([]byte, error) { return s.fetch(n, t, false) }

func (s *store) fetch(n PageNumber, t pageType, borrow bool) ([]byte, error) {
	if n >= s.head.top() {
		return nil, badPage(n, t, "it is past the last page in use")
	}
	page, err := s.raw(n, t, borrow)
	if err != nil {
		return nil, err
	}
	if t == dataPage || t == runListPage {
		s.meter.DataRead.Add(1)
	} else {
		s.meter.DirectoryRead.Add(1)
	}
	return page, verify(page, n, t)
}

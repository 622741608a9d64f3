package space

import (
	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/volumes"
)

// Area is a data set's space on one volume, within a change.
type Area interface {
	Tx() *volumes.Tx
	Extents() Extents
	// Extend adds secondary space, or says why not.
	Extend() error
}

// Place is the end of the data on a data set's tracks: what DS1LSTAR and DS1TRBAL record.
type Place struct {
	Last    block.TTR // of the last record; its record number is 0 on an empty track
	Balance int       // what that track has left
}

// Start is the place of an empty data set.
func Start(device volumes.Device) Place { return Place{0, device.Capacity()} }

// After returns the place once a record has been added at p.
func (p Place) After(device volumes.Device, keyLen, dataLen int) Place {
	if p.Last.Record() == 255 || !device.Fits(p.Balance, keyLen, dataLen) {
		p = Place{block.At(p.Last.Track()+1, 0), device.Capacity()}
	}
	return Place{p.Last + 1, max(p.Balance-device.Cost(keyLen, dataLen), 0)}
}

// Moves returns where each of the blocks will be, by where it was, once they have been added at p.
func (p Place) Moves(device volumes.Device, blocks []block.Block) map[block.TTR]block.TTR {
	moved := make(map[block.TTR]block.TTR, len(blocks))
	for _, b := range blocks {
		p = p.After(device, len(b.Key), len(b.Data))
		moved[b.TTR] = p.Last
	}
	return moved
}

// Writer adds records to a data set as a channel program would: each erases the rest of its track.
type Writer struct {
	area    Area
	device  volumes.Device
	place   Place
	records []volumes.Record // of the track that place is on
	arena   []byte           // their bytes
	dirty   bool
	surplus bool // the track still has old records after place
}

// NewWriter writes after the record at last, or from the start when last is 0.
// The balance is worked out from the track itself: a stored one may be stale.
func NewWriter(area Area, last block.TTR) (*Writer, error) {
	device := area.Tx().Geometry().Device
	w := &Writer{area: area, device: device, place: Place{last, device.Capacity()}}
	if last.Record() == 0 {
		return w, nil
	}
	r := NewReader(area.Tx(), area.Extents())
	if _, err := r.Read(last); err != nil {
		return nil, err
	}
	records, err := r.Track(last.Track())
	if err != nil {
		return nil, err
	}
	w.records, w.surplus = records[:last.Record()], len(records) > last.Record()
	for _, rec := range w.records {
		w.place.Balance = max(w.place.Balance-device.Cost(len(rec.Key), len(rec.Data)), 0)
	}
	return w, nil
}

// Place is the end of what has been written.
func (w *Writer) Place() Place { return w.place }

// Device is the type of the volume.
func (w *Writer) Device() volumes.Device { return w.device }

// Write adds a record, extending the data set if need be, and returns its TTR. With no key and no data it is
// an end-of-file record. A record that finds no space leaves the writer as it was.
func (w *Writer) Write(key, data []byte) (block.TTR, error) {
	if !w.device.Fits(w.device.Capacity(), len(key), len(data)) {
		return 0, fault.Abendf("002-14", fault.ErrRecordLength,
			"a block of %d bytes does not fit on a %s track, which holds %d", len(data), w.device, w.device.MaxBlock())
	}
	next := w.place.After(w.device, len(key), len(data))
	if next.Last.Record() == 1 {
		for next.Last.Track() >= w.area.Extents().Tracks() {
			if err := w.area.Extend(); err != nil {
				return 0, err
			}
		}
		w.dirty = w.dirty || w.surplus // An old end-of-file record there would hide all that follows.
		if err := w.Flush(); err != nil {
			return 0, err
		}
		w.records, w.arena = w.records[:0], w.arena[:0]
	}
	if w.arena == nil {
		w.arena = make([]byte, 0, w.device.Capacity())
	}
	start := len(w.arena)
	w.arena = append(append(w.arena, key...), data...)
	w.records = append(w.records, volumes.Record{Key: w.arena[start : start+len(key)], Data: w.arena[start+len(key):]})
	w.place, w.dirty = next, true
	return next.Last, nil
}

// Flush writes the current track. Writing may go on afterwards.
func (w *Writer) Flush() error {
	if !w.dirty {
		return nil
	}
	w.dirty, w.surplus = false, false
	rest, _, _ := w.area.Extents().From(w.place.Last.Track())
	return w.area.Tx().Write(rest.First, w.records)
}

package volumes

import "dslist/volumes/internal/ckd"

// loan is the memory that Borrow uses over and over, and the tracks that are in it.
type loan struct {
	room   [8][]byte
	first  TrackNumber
	tracks [][]Record
}

// Borrow is Read for passing over many full tracks: the records are good only until the next Borrow.
func (tx *Tx) Borrow(t TrackNumber) ([]Record, error) {
	if tx.journal == nil && tx.within(t) == nil {
		if records, ok := tx.lent.borrow(tx, t); ok {
			return records, nil
		}
	}
	return tx.Read(t) // which also words any error
}

func (l *loan) borrow(tx *Tx, t TrackNumber) (records []Record, ok bool) {
	if slots, plain := tx.store.(*ckd.Slots); plain {
		var err error
		if l.room[0], err = slots.FetchInto(l.room[0], ckd.Track(t)); err == nil {
			records, err = decodeTrack(l.room[0], tx.files.headers[0].Home(ckd.Track(t)))
		}
		return records, err == nil
	}
	if end := l.first + TrackNumber(len(l.tracks)); t < l.first || t >= end {
		ahead := 1
		if t == end { // Tracks that are wanted in a row are expanded side by side.
			ahead = min(max(2*len(l.tracks), 1), len(l.room))
		}
		l.first = t
		if l.tracks, _ = tx.readInto(l.room[:], t, ahead); len(l.tracks) == 0 {
			return nil, false
		}
	}
	return l.tracks[t-l.first], true
}

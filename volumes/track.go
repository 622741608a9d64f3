package volumes

import (
	"fmt"
	"math"

	"dslist/volumes/internal/ckd"
	"dslist/volumes/internal/problem"
)

// decodeTrack returns the records after record 0. They share the image's bytes.
func decodeTrack(image []byte, home [4]byte) ([]Record, error) {
	if len(image) < ckd.EmptyTrackSize-8 || [4]byte(image[1:]) != home {
		return nil, problem.Damagedf("it does not start with its own address, but with %X", image[:min(len(image), ckd.HomeSize)])
	}
	count := 0
	if ckd.Walk(image, func(_, _, _ []byte) { count++ }) == 0 {
		return nil, problem.Damagedf("record %d runs past the end of the track", count)
	}
	records := make([]Record, 0, count)
	ckd.Walk(image, func(id, key, data []byte) { records = append(records, Record{DecodeCCHHR(id), key, data}) })
	return records[min(count, 1):], nil
}

// encodeTrack gives a record with a zero ID the address of its place.
func encodeTrack(h ckd.Header, t TrackNumber, records []Record) ([]byte, error) {
	size := ckd.EmptyTrackSize
	for _, r := range records {
		if len(r.Key) > math.MaxUint8 {
			return nil, fmt.Errorf("track %d: a key of %d bytes is too long", t, len(r.Key))
		}
		size += ckd.RecordSize(r.Key, r.Data)
	}
	if size > h.Slot || len(records) > math.MaxUint8 {
		return nil, fmt.Errorf("track %d cannot hold %d records of %d bytes in all", t, len(records), size)
	}
	home := h.Home(ckd.Track(t))
	image := ckd.StartTrack(make([]byte, 0, size), home)
	for i, r := range records {
		id := [5]byte{home[0], home[1], home[2], home[3], byte(i + 1)}
		if r.ID != (CCHHR{}) {
			r.ID.Put(id[:])
		}
		image = ckd.AppendRecord(image, id, r.Key, r.Data)
	}
	return ckd.EndTrack(image), nil
}

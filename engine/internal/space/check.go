package space

import (
	"context"

	"dslist/engine/internal/finding"
	"dslist/volumes"
)

// balanceAfter returns what a track has left after these records, which is negative if they overrun it.
// Systems differ a little in what they charge, for an end-of-file record most of all: slack is by how much.
func balanceAfter(device volumes.Device, records []volumes.Record) (balance, slack int) {
	balance = device.Capacity()
	for _, r := range records {
		balance -= device.Cost(len(r.Key), len(r.Data))
		switch {
		case device == volumes.Device2314:
			slack += 2 + len(r.Data)/2048 // its VTOC holds a rounded factor
		case r.IsEOF() && device == volumes.Device3375:
			slack += 32
		case r.IsEOF():
			slack++
		}
	}
	return balance, slack
}

// CheckTracks reads every track of the extents, and calls done with the size of each batch.
// On tracks that nothing uses, only what cannot be read is damage.
func CheckTracks(ctx context.Context, image *volumes.Image, extents Extents, inUse bool, log *finding.Log, done func(tracks int)) error {
	g := image.Geometry()
	for _, e := range extents {
		for at := e.First; at < e.End(); {
			if err := ctx.Err(); err != nil {
				return err
			}
			from := at
			tracks, err := Views{image}.ReadMany(at, min(int(e.End()-at), maxReadAhead))
			for _, records := range tracks {
				checkTrack(g, at, records, inUse, log)
				at++
			}
			if err != nil {
				if err := log.Absorb(finding.Image, g.Address(at).String(), err); err != nil {
					return err
				}
				at++
			}
			done(int(at - from))
		}
	}
	return nil
}

func checkTrack(g volumes.Geometry, track volumes.TrackNumber, records []volumes.Record, inUse bool, log *finding.Log) {
	if len(records) == 0 {
		return
	}
	last := records[len(records)-1]
	if balance, slack := balanceAfter(g.Device, records[:len(records)-1]); !g.Device.Fits(balance+slack+1, len(last.Key), len(last.Data)) {
		log.Addf(inUse, finding.Track, g.Address(track).String(), "its %d records need %d of the %d that a %s track holds",
			len(records), g.Device.Capacity()-balance+g.Device.Cost(len(last.Key), len(last.Data)), g.Device.Capacity(), g.Device)
	}
	for i, r := range records {
		// A program may write any count field that it likes, so this is only odd.
		if inUse && int(r.ID.Record) != i+1 {
			log.Notef(finding.Track, g.Address(track).String(), "record %d calls itself record %d, so MVS would not find it by its TTR", i+1, r.ID.Record)
			return
		}
	}
}

// CheckBalance compares DS1TRBAL with the track that DS1LSTAR is on. The record there must exist.
func (r *Reader) CheckBalance(device volumes.Device, end Place, strict bool, log *finding.Log) {
	records, err := r.Track(end.Last.Track())
	if err != nil || end.Last.Record() > len(records) {
		return
	}
	want, slack := balanceAfter(device, records[:end.Last.Record()])
	stored := end.Balance
	if want < 0 && stored >= 0xFF00 {
		stored -= 0x10000 // the last record of a 2311 or 2314 track may take it below zero
	}
	switch {
	case stored > max(want+slack, 0):
		log.Addf(strict, finding.Balance, end.Last.Address(), "DS1TRBAL says that the track has %d left, and it has %d: MVS would overrun it", stored, max(want, 0))
	case stored < want-slack:
		log.Addf(strict, finding.Balance, end.Last.Address(), "DS1TRBAL says that the track has %d left, and it has %d", stored, want)
	}
}

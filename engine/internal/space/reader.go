package space

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/volumes"
)

// Tracks is where a Reader gets its tracks: a transaction, or Views.
type Tracks interface {
	ReadMany(first volumes.TrackNumber, n int) ([][]volumes.Record, error)
}

// Views reads each batch of tracks in a view of its own, so that a slow reader never keeps a writer waiting.
// During a change it sees the volume as it was before. The caller's locks must keep the data in its place.
type Views struct{ Image *volumes.Image }

// ReadMany implements Tracks.
func (v Views) ReadMany(first volumes.TrackNumber, n int) (tracks [][]volumes.Record, err error) {
	err = v.Image.View(func(tx *volumes.Tx) error {
		tracks, err = tx.ReadMany(first, n)
		return err
	})
	return tracks, err
}

const maxReadAhead = 32

// Reader walks the records of a data set, end-of-file records included. Tracks are read further ahead
// the longer it goes straight on.
type Reader struct {
	source  Tracks
	extents Extents
	track   int // the place of the next record
	index   int
	first   int // the relative track of cache[0]
	cache   [][]volumes.Record
}

// NewReader starts at the first record of the extents.
func NewReader(source Tracks, extents Extents) *Reader {
	return &Reader{source: source, extents: extents}
}

// Note returns a TTR that leads Point back to the present place.
func (r *Reader) Note() block.TTR {
	if r.index >= 255 {
		return block.At(r.track+1, 1)
	}
	return block.At(r.track, r.index+1)
}

// Point makes at the next record. It need not exist: then the one after it is next.
func (r *Reader) Point(at block.TTR) { r.track, r.index = at.Track(), max(at.Record()-1, 0) }

// Read returns the record at a TTR, which must exist, and goes on from there.
func (r *Reader) Read(at block.TTR) (block.Block, error) {
	records, err := r.Track(at.Track())
	switch {
	case errors.Is(err, io.EOF):
		return block.Block{}, fault.Errorf(fault.ErrDamaged, "TTR %s is past the data set's %d tracks", at, r.extents.Tracks())
	case err != nil:
		return block.Block{}, err
	case at.Record() == 0 || at.Record() > len(records):
		return block.Block{}, fault.Errorf(fault.ErrDamaged, "TTR %s leads to no record: that track has %d", at, len(records))
	}
	r.Point(at)
	return r.Next()
}

// Next returns a record, which stays valid, or io.EOF after the last track. After a damaged track it goes on
// with the next.
func (r *Reader) Next() (block.Block, error) {
	for {
		records, err := r.Track(r.track)
		if err == nil && r.index < len(records) {
			rec := &records[r.index]
			r.index++
			return block.Block{TTR: block.At(r.track, r.index), Key: rec.Key, Data: rec.Data}, nil
		}
		if !errors.Is(err, io.EOF) {
			r.track, r.index = r.track+1, 0
		}
		if err != nil {
			return block.Block{}, err
		}
	}
}

// NextWhole is Next, but where there may be track overflow it joins a record that goes on to later tracks.
// Hercules marks each segment but the last with the top bit of the cylinder in its count.
func (r *Reader) NextWhole(overflow bool) (block.Block, error) {
	const continued = 0x8000
	b, err := r.Next()
	for overflow && err == nil && r.cache[r.track-r.first][r.index-1].ID.Cylinder&continued != 0 {
		var more block.Block
		more, err = r.Next()
		if b.Data = slices.Concat(b.Data, more.Data); errors.Is(err, io.EOF) || err == nil && (more.IsEOF() || len(b.Data) > block.MaxSize) {
			err = fault.Errorf(fault.ErrDamaged, "the record at TTR %s overflows its track, and never ends", b.TTR)
		}
	}
	if err != nil {
		return block.Block{}, err
	}
	return b, nil
}

// Walk calls visit with each record from the reader's place on, until it returns false or the extents end.
// A track that cannot be read is passed over, and lost is told its first TTR.
func (r *Reader) Walk(ctx context.Context, visit func(block.Block) bool, lost func(block.TTR, error)) error {
	for ctx.Err() == nil {
		b, err := r.Next()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, fault.ErrDamaged):
			lost(block.At(r.track-1, 1), err)
		case err != nil:
			return err
		case !visit(b):
			return nil
		}
	}
	return ctx.Err()
}

// Track returns the records of a relative track, or io.EOF past the extents.
func (r *Reader) Track(track int) ([]volumes.Record, error) {
	if track >= r.first && track < r.first+len(r.cache) {
		return r.cache[track-r.first], nil
	}
	rest, _, ok := r.extents.From(track)
	if !ok {
		return nil, io.EOF
	}
	ahead := 1
	if gap := track - r.first - len(r.cache); gap >= 0 && gap <= 1 {
		ahead = min(max(2*len(r.cache), 1), maxReadAhead)
	}
	tracks, err := r.source.ReadMany(rest.First, min(ahead, rest.Tracks))
	if r.first, r.cache = track, tracks; len(tracks) == 0 {
		return nil, fmt.Errorf("relative track %d: %w", track, err)
	}
	if len(tracks[0]) > 255 {
		r.cache = nil
		return nil, fault.Errorf(fault.ErrDamaged, "relative track %d has more than 255 records", track)
	}
	return tracks[0], nil
}

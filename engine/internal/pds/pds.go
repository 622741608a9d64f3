// Package pds is the partitioned data set of MVS: a directory of fixed size, then members one after another,
// each closed by an end-of-file record. Nothing is reused until a compress.
package pds

import (
	"errors"
	"io"
	"slices"
	"sort"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/library"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
	"dslist/volumes"
)

// Library is a PDS. Its entries stay good for as long as the caller keeps a compress out.
type Library struct {
	ref vtoc.Ref
	// tracks is renewed with each look at the directory: a newer entry may lie on a track that it has kept.
	tracks   *space.Reader
	overflow bool
}

// New returns the PDS at ref.
func New(ref vtoc.Ref) *Library { return &Library{ref: ref} }

func (l *Library) view(fn func(*vtoc.DataSet) error) error {
	return l.ref.Glance(func(d *vtoc.DataSet) error {
		l.tracks = space.NewReader(space.Views{Image: l.ref.Image}, d.Extents())
		l.overflow = d.Format().RECFM&record.Overflow != 0
		return fn(d)
	})
}

// Find does what BLDL does: it passes over the keys until one is not below the name, and reads that block alone.
// In a long directory it first tries the track that bisection suggests. Only the full pass may say "not found".
func (l *Library) Find(name names.Member) (found member.Entry, err error) {
	err = l.view(func(d *vtoc.DataSet) error {
		r := space.NewReader(d.Tx(), d.Extents())
		if track := likelyTrack(d, r, name); track > 0 {
			r.Point(block.At(track, 1))
			if found, err = l.findFrom(d, r, name); err == nil {
				return nil
			}
			r.Point(block.At(0, 1))
		}
		found, err = l.findFrom(d, r, name)
		return err
	})
	return found, err
}

// likelyTrack returns the first track that is not all directory blocks in use with keys below name.
// Stale tracks past the end of the data, and members with keys, could pass for the directory.
func likelyTrack(d *vtoc.DataSet, r *space.Reader, name names.Member) int {
	passed := func(track int) bool {
		if d.KeyLength() > 0 || track >= d.End().Last.Track() {
			return false
		}
		records, err := r.Track(track)
		return err == nil && len(records) > 0 && !slices.ContainsFunc(records, func(rec volumes.Record) bool {
			return !isDirectoryBlock(block.Block{Key: rec.Key, Data: rec.Data}) ||
				names.Member(rec.Key).IsZero() || names.Member(rec.Key).Compare(name) >= 0
		})
	}
	low, high := 0, 0
	for passed(high) {
		low, high = high+1, 4*high+3
	}
	return low + sort.Search(high-low, func(i int) bool { return !passed(low + i) })
}

func (l *Library) findFrom(d *vtoc.DataSet, r *space.Reader, name names.Member) (member.Entry, error) {
	var skipped error
	for first := true; ; first = false {
		b, err := r.Next()
		switch {
		case errors.Is(err, fault.ErrDamaged):
			skipped = err
		case err != nil && !errors.Is(err, io.EOF):
			return member.Entry{}, err
		case first && !isDirectoryBlock(b):
			return member.Entry{}, overwritten(d)
		case !isDirectoryBlock(b):
			return member.Entry{}, errors.Join(skipped, library.NotFound(name))
		case names.Member(b.Key).Compare(name) >= 0:
			l.ref.Meter.DirectoryRead.Add(1)
			found, settled, err := findIn(b, name)
			if err != nil && skipped != nil {
				err = skipped
			}
			if settled {
				return found, err
			}
			skipped = badBlock(b, errors.New("its key is above its last name"))
		}
	}
}

// findIn also reports whether the search ends here, as it does unless the block's key is wrong.
func findIn(b block.Block, name names.Member) (_ member.Entry, settled bool, _ error) {
	var room [member.BlockSize / member.EntrySize]member.Entry
	entries, ended, err := member.DecodeBlock(room[:0], b.Data)
	for _, e := range entries {
		if e.Name == name {
			return e, true, nil
		}
	}
	if err != nil {
		return member.Entry{}, true, badBlock(b, err)
	}
	return member.Entry{}, ended || len(entries) == 0 || entries[len(entries)-1].Name.Compare(name) > 0, library.NotFound(name)
}

// Open implements library.Library. It reads from any TTR, so it serves for dead members too.
func (l *Library) Open(e member.Entry) (block.Reader, error) {
	if l.tracks == nil {
		if err := l.view(func(*vtoc.DataSet) error { return nil }); err != nil {
			return nil, err
		}
	}
	if _, err := l.tracks.Read(e.TTR); err != nil {
		return nil, err
	}
	return &memberReader{tracks: l.tracks, next: e.TTR, meter: l.ref.Meter, overflow: l.overflow}, nil
}

// memberReader keeps its own place, so that several can share the library's tracks.
type memberReader struct {
	tracks   *space.Reader
	next     block.TTR
	meter    *block.Meter
	overflow bool
}

func (r *memberReader) Next() (block.Block, error) {
	r.tracks.Point(r.next)
	b, err := r.tracks.NextWhole(r.overflow)
	switch {
	case errors.Is(err, io.EOF):
		return b, fault.Errorf(fault.ErrDamaged, "the member runs past the end of the data set without an end-of-file record")
	case err == nil && b.IsEOF():
		return block.Block{}, io.EOF
	}
	r.next = r.tracks.Note()
	r.meter.DataRead.Add(1)
	return b, err
}

func (r *memberReader) Note() block.Mark { return block.Mark(r.next) }

func (r *memberReader) Point(m block.Mark) error {
	r.next = block.TTR(m)
	return nil
}

func (r *memberReader) Close() {}

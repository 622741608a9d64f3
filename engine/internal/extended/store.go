package extended

import (
	"context"
	"errors"
	"io"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fact"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/finding"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
	"dslist/volumes"
)

// Store is a data set in extended format. With n stripes, stripe i has parts i, i+n, i+2n and so on.
type Store struct {
	Parts []vtoc.Ref
	// Missing is the error for going on past Parts, when the next volume is not mounted.
	Missing error
}

// DataArea is the size of a physical block without its suffix. In compressed format the device decides it.
func DataArea(device volumes.Device, compressed bool, blockSize int) int {
	if !compressed {
		return blockSize
	}
	size, _ := space.BestBlock(device)
	return size - SuffixSize
}

// shape is how a data set's blocks lie on its tracks.
type shape struct {
	stripes    int
	compressed bool
	area       int // see DataArea
	perTrack   int
}

func shapeOf(d *vtoc.DataSet) (shape, error) {
	stripes, compressed, err := d.Extended()
	area := DataArea(d.Device(), compressed, d.Format().BlockSize)
	return shape{stripes, compressed, area, min(max(d.Device().RecordsPerTrack(0, area+SuffixSize), 1), 255)}, err
}

// count is the number of physical blocks in one part.
func (sh shape) count(d *vtoc.DataSet) (int, error) {
	last := d.End().Last
	if last != 0 && (last.Track() >= d.Extents().Tracks() || last.Record() > sh.perTrack || !d.EndsHere() && last.Record() < sh.perTrack) {
		return 0, errors.Join(d.Damage, fault.Errorf(fault.ErrDamaged,
			"DS1LSTAR of %s on volume %s is %s, where its blocks cannot end", d.Name(), d.VTOC().Serial, last))
	}
	return last.Track()*sh.perTrack + last.Record(), nil
}

// locate says which stripe has a block, and where it is among that stripe's tracks.
func (sh shape) locate(number int) (stripe, row, index int) {
	track := number / sh.perTrack
	return track % sh.stripes, track / sh.stripes, number % sh.perTrack
}

// Open implements sequential.Store.
func (s Store) Open(pastEnd bool) (block.Reader, error) {
	blocks, err := s.scan(pastEnd)
	if err != nil {
		return nil, err
	}
	return &reader{blocks: blocks}, nil
}

// Check reads the whole data set, and logs each bad block or track.
func (s Store) Check(ctx context.Context, log *finding.Log) error {
	r, err := s.Open(false)
	if err != nil {
		return log.Absorb(finding.Extended, "DSCB", err)
	}
	defer r.Close()
	for ctx.Err() == nil {
		if _, err := r.Next(); errors.Is(err, io.EOF) {
			return nil
		} else if err := log.Absorb(finding.Extended, "data", err); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// Facts describes the layout.
func (s Store) Facts(context.Context) (fact.List, error) {
	sc, err := s.scan(false)
	if err != nil {
		return nil, err
	}
	var f fact.List
	f.Int(fact.General, "stripes", "Stripe count", len(sc.stripes))
	f.Text(fact.General, "compressed", "Compressed", map[bool]string{true: "YES", false: "NO"}[sc.compressed])
	if sc.area > 0 {
		f.Int(fact.Allocation, "physical_blksize", "Block with suffix", sc.area+SuffixSize)
	}
	f.Int(fact.Utilization, "physical_blocks", "Physical blocks", sc.total)
	return f, nil
}

// Release frees the tracks past the end of the data on each volume.
func (s Store) Release(u *vtoc.Update) error {
	for _, ref := range s.Parts {
		d, err := u.Open(ref)
		if err == nil {
			err = d.Release(d.UsedTracks())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Tear does to a physical block, counted from 1, what a power loss can: its second half becomes zeros.
// It is for tests of the suffix.
func (s Store) Tear(u *vtoc.Update, number int) error {
	sc, err := s.scan(false)
	if err != nil {
		return err
	}
	missing := fault.Errorf(fault.ErrNotFound, "there is no block %d: the data set has %d", number, sc.total)
	if number < 1 || number > sc.total {
		return missing
	}
	stripe, row, index := sc.locate(number - 1)
	p, track := sc.stripes[stripe].find(row)
	if p == nil {
		return missing
	}
	d, err := u.Open(p.ref)
	if err != nil {
		return err
	}
	rest, _, _ := d.Extents().From(track)
	records, err := d.Tx().Read(rest.First)
	if err != nil || index >= len(records) {
		return errors.Join(err, missing)
	}
	records = slices.Clone(records)
	torn := slices.Clone(records[index].Data)
	clear(torn[len(torn)/2:])
	records[index].Data = torn
	return d.Tx().Write(rest.First, records)
}

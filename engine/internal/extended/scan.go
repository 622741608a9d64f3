package extended

import (
	"errors"
	"fmt"
	"io"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
	"dslist/internal/task"
	"dslist/volumes"
)

// part is one volume's share of a stripe.
type part struct {
	ref    vtoc.Ref
	serial string
	tracks *space.Reader
	rows   int // tracks
}

// stripe is a run of tracks through one or more volumes.
type stripe struct {
	parts  []*part
	blocks int
	ended  bool // false if it goes on, on a volume that is not there

	// The track of the scanner's present row.
	records []volumes.Record
	err     error
}

// find returns the part that holds one of the stripe's tracks, or nil, and the track within that.
func (st *stripe) find(row int) (*part, int) {
	for _, p := range st.parts {
		if row < p.rows {
			return p, row
		}
		row -= p.rows
	}
	return nil, 0
}

func (st *stripe) load(row int) {
	st.records, st.err = nil, nil
	if p, track := st.find(row); p != nil {
		if st.records, st.err = p.tracks.Track(track); st.err != nil {
			st.err = fmt.Errorf("volume %s: %w", p.serial, st.err)
		}
	}
}

// place is a record's index on its track in the low byte, and above that the track, counted across the stripes.
type place uint64

func (p place) track() int       { return int(p >> 8) }
func (p place) index() int       { return int(p & 0xFF) }
func (p place) nextTrack() place { return (p | 0xFF) + 1 }

// scanner reads physical blocks in order, and checks them.
type scanner struct {
	shape
	stripes []stripe
	total   int // blocks
	rows    int // the tracks of the longest stripe
	missing error
	pastEnd bool

	at       place
	row      int // the one that is loaded
	previous uint32
	chained  bool // previous is that of the block before at
}

func (s Store) scan(pastEnd bool) (*scanner, error) {
	sc := &scanner{missing: s.Missing, pastEnd: pastEnd, row: -1}
	for i, ref := range s.Parts {
		err := ref.View(func(d *vtoc.DataSet) (err error) {
			if i == 0 {
				if sc.shape, err = shapeOf(d); err != nil {
					return err
				}
				sc.stripes = make([]stripe, sc.shape.stripes)
			}
			return sc.add(&sc.stripes[i%len(sc.stripes)], ref, d)
		})
		if err != nil {
			return nil, err
		}
	}
	if sc.missing == nil {
		sc.missing = fault.Errorf(fault.ErrNotMounted, "the data goes on beyond the %d volumes that were found", len(s.Parts))
	}
	return sc, nil
}

func (sc *scanner) add(st *stripe, ref vtoc.Ref, d *vtoc.DataSet) error {
	p := &part{ref, d.VTOC().Serial, space.NewReader(space.Views{Image: ref.Image}, d.Extents()), d.Extents().Tracks()}
	if !st.ended {
		blocks, err := sc.count(d)
		if err != nil {
			return err
		}
		if st.ended = d.EndsHere(); !st.ended {
			p.rows = d.UsedTracks()
		}
		st.blocks, sc.total = st.blocks+blocks, sc.total+blocks
	}
	st.parts = append(st.parts, p)
	rows := 0
	for _, p := range st.parts {
		rows += p.rows
	}
	sc.rows = max(sc.rows, rows)
	return nil
}

func (sc *scanner) point(at place) { sc.at, sc.chained = at, false }

// number counts the blocks before the present place.
func (sc *scanner) number() int { return sc.at.track()*sc.perTrack + sc.at.index() }

// load reads one row of tracks, from all the stripes at once.
func (sc *scanner) load(row int) {
	if row == sc.row {
		return
	}
	task.Each(len(sc.stripes), len(sc.stripes), func(i int) { sc.stripes[i].load(row) })
	sc.row = row
}

// physical is a block that has been read.
type physical struct {
	payload
	at       place
	ttr      block.TTR
	leftOver bool // from past the end of the data
}

// next returns a block or io.EOF. After damage it goes on past it.
func (sc *scanner) next() (physical, error) {
	for {
		row, st := sc.at.track()/len(sc.stripes), &sc.stripes[sc.at.track()%len(sc.stripes)]
		switch {
		case row*sc.perTrack+sc.at.index() < st.blocks:
			return sc.written(st, row)
		case !st.ended:
			return physical{}, sc.missing
		case sc.number() < sc.total:
			err := fault.Errorf(fault.ErrDamaged, "block %d is missing: its stripe ends before the others", sc.number()+1)
			sc.point(sc.at.nextTrack())
			return physical{}, err
		case !sc.pastEnd || row >= sc.rows:
			return physical{}, io.EOF
		}
		if b, err := sc.leftOver(st, row); err != nil || len(b.data) > 0 {
			return b, err
		}
	}
}

func (sc *scanner) written(st *stripe, row int) (physical, error) {
	number, index := sc.number(), sc.at.index()
	if sc.load(row); st.err != nil {
		sc.point(sc.at.nextTrack())
		return physical{}, fmt.Errorf("block %d: %w", number+1, st.err)
	}
	p, track := st.find(row)
	b := physical{at: sc.at, ttr: block.At(track, index+1)}
	var err error
	b.payload, err = sc.check(st.records, index, number)
	if sc.at++; index+1 == sc.perTrack {
		sc.at = b.at.nextTrack()
	}
	if sc.previous, sc.chained = b.checksum, err == nil; err != nil {
		return physical{}, fault.Errorf(fault.ErrDamaged, "I/O error in block %d (TTR %s on volume %s): %w", number+1, b.ttr, p.serial, err)
	}
	return b, nil
}

func (sc *scanner) check(records []volumes.Record, index, number int) (payload, error) {
	if index >= len(records) || records[index].IsEOF() {
		return payload{}, errors.New("it is not on its track")
	}
	data := records[index].Data
	p, err := unseal(data)
	switch {
	case err != nil:
	case len(data) != sc.area+SuffixSize:
		err = fmt.Errorf("it has %d bytes, and the data set's blocks have %d", len(data), sc.area+SuffixSize)
	case int(p.number) != number:
		err = fmt.Errorf("its suffix says that it is block %d", int(p.number)+1)
	case p.compressed != sc.compressed, sc.chained && p.previous != sc.previous:
		err = errors.New("it does not belong with the block before it, so one of them is left from older data")
	}
	return p, err
}

// leftOver returns the record at the present place, with no data where there is none. One with a sound suffix
// is read by that; any other comes as it is.
func (sc *scanner) leftOver(st *stripe, row int) (physical, error) {
	index := sc.at.index()
	if sc.load(row); index >= len(st.records) || index == 0xFF {
		sc.point(sc.at.nextTrack())
		return physical{}, st.err
	}
	_, track := st.find(row)
	b := physical{at: sc.at, ttr: block.At(track, index+1), leftOver: true}
	sc.point(sc.at + 1)
	var err error
	if b.payload, err = unseal(st.records[index].Data); err != nil {
		b.data = st.records[index].Data
	}
	return b, nil
}

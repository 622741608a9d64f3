package record

import (
	"iter"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/internal/ebcdic"
)

// Seq is a stream of records without descriptors. Each is valid until the next; an error ends it.
type Seq = iter.Seq2[[]byte, error]

// FromSlice streams records that are in memory.
func FromSlice(records [][]byte) Seq {
	return func(yield func([]byte, error) bool) {
		for _, r := range records {
			if !yield(r, nil) {
				return
			}
		}
	}
}

// Pack blocks records in format f. Short fixed records are padded with blanks; a long record is an error.
func Pack(f Format, records Seq) block.Seq {
	return func(yield func(block.Block, error) bool) {
		p := packer{Format: f, yield: yield}
		limit, count := f.MaxRecord(), 0
		if f.RECFM.Variable() && !f.RECFM.Spanned() {
			limit = min(limit, f.BlockSize-2*descriptor)
		}
		if limit <= 0 || f.RECFM.Spanned() && f.BlockSize <= 2*descriptor {
			yield(block.Block{}, fault.Abendf("013-34", fault.ErrInvalid, "format %s leaves no room for a record", f))
			return
		}
		for r, err := range records {
			count++
			switch {
			case err != nil:
			case len(r) > limit:
				err = fault.Abendf("002-18", fault.ErrRecordLength, "record %d has %d bytes, and %s holds %d at most", count, len(r), f, limit)
			case len(r) == 0 && f.RECFM.Undefined():
				err = fault.Errorf(fault.ErrRecordLength, "record %d is empty, which in format U would end the file", count)
			}
			if err != nil {
				yield(block.Block{}, err)
				return
			}
			if p.add(r); p.stopped {
				return
			}
		}
		p.flush()
	}
}

type packer struct {
	Format
	yield   func(block.Block, error) bool
	data    []byte
	stopped bool
}

func (p *packer) add(r []byte) {
	switch {
	case p.RECFM.Variable():
		p.addVariable(r)
	case p.RECFM.Fixed():
		size := p.MaxRecord()
		p.data = ebcdic.Pad(append(p.data, r...), len(p.data)+size)
		if len(p.data)+size > p.BlockSize {
			p.flush()
		}
	default:
		p.data = append(p.data, r...)
	}
	if p.RECFM&B == 0 || p.RECFM.Undefined() {
		p.flush()
	}
}

func (p *packer) addVariable(r []byte) {
	segment := 0
	for !p.stopped {
		if len(p.data) == 0 {
			p.data = append(p.data, 0, 0, 0, 0)
		}
		room := p.BlockSize - len(p.data) - descriptor
		if len(r) <= room {
			p.data = appendRecord(p.data, r, segment)
			return
		}
		if p.RECFM.Spanned() && room > 0 {
			p.data = appendRecord(p.data, r[:room], segment|continues)
			r, segment = r[room:], continued
		}
		p.flush()
	}
}

func (p *packer) flush() {
	if len(p.data) == 0 || p.stopped {
		return
	}
	if p.RECFM.Variable() {
		bdwLength.SetInt(p.data, len(p.data))
	}
	p.stopped = !p.yield(block.Block{Data: p.data}, nil)
	p.data = p.data[:0]
}

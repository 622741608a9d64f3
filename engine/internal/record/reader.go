package record

import (
	"errors"
	"fmt"
	"io"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
)

// Position is the place of a record, for coming back to it.
type Position struct {
	block  block.Mark
	offset int
}

// StartOf is the position of the first record of a block.
func StartOf(m block.Mark) Position { return Position{block: m} }

// BlockOf is the mark of the block in which a position lies.
func BlockOf(p Position) block.Mark { return p.block }

// Reader takes the records out of a stream of blocks.
type Reader struct {
	format Format
	blocks block.Reader
	at     block.Mark // of the current block
	ttr    block.TTR
	data   []byte
	offset int
	joined []byte
}

// NewReader reads blocks in format f.
func NewReader(f Format, blocks block.Reader) *Reader { return &Reader{format: f, blocks: blocks} }

// Next returns a record, valid until the next call, or io.EOF. After a damaged block it goes on with the next.
func (r *Reader) Next() ([]byte, error) {
	if err := r.fill(); err != nil {
		return nil, err
	}
	if r.format.RECFM.Variable() {
		return r.nextVariable()
	}
	size := len(r.data)
	if r.format.RECFM.Fixed() && r.format.LRECL > 0 {
		size = r.format.LRECL
	}
	if r.offset+size > len(r.data) {
		return nil, r.damaged("its %d bytes are not a multiple of the record length, %d", len(r.data), size)
	}
	r.offset += size
	return r.data[r.offset-size : r.offset : r.offset], nil
}

// All streams the remaining records, up to the first error.
func (r *Reader) All() Seq {
	return func(yield func([]byte, error) bool) {
		for {
			rec, err := r.Next()
			if errors.Is(err, io.EOF) || !yield(rec, err) || err != nil {
				return
			}
		}
	}
}

// Note returns the position of the record that Next would return.
func (r *Reader) Note() Position {
	if r.offset >= len(r.data) {
		return Position{block: r.blocks.Note()}
	}
	return Position{r.at, r.offset}
}

// Point goes to a position that Note gave.
func (r *Reader) Point(p Position) error {
	r.data, r.offset = nil, 0
	if err := r.blocks.Point(p.block); err != nil || p.offset == 0 {
		return err
	}
	err := r.fill()
	r.offset = p.offset
	return err
}

// fill makes sure that the current block has something left.
func (r *Reader) fill() error {
	for r.offset >= len(r.data) {
		r.at = r.blocks.Note()
		b, err := r.blocks.Next()
		r.ttr, r.data, r.offset = b.TTR, b.Data, 0
		if err != nil {
			return err
		}
		if r.format.RECFM.Variable() {
			// A block may be padded past the length in its BDW.
			if len(r.data) < descriptor || bdwLength.Int(r.data) < descriptor || bdwLength.Int(r.data) > len(r.data) {
				return r.damaged("its BDW does not fit its %d bytes", len(r.data))
			}
			r.data, r.offset = r.data[:bdwLength.Int(r.data)], descriptor
		}
	}
	return nil
}

func (r *Reader) nextVariable() ([]byte, error) {
	data, code, err := r.segment()
	if err != nil || code == 0 {
		return data, err
	}
	if code != continues {
		return nil, r.damaged("it continues a spanned record that never began")
	}
	r.joined = append(r.joined[:0], data...)
	for code&continues != 0 {
		if err = r.fill(); errors.Is(err, io.EOF) {
			return nil, fault.Errorf(fault.ErrDamaged, "the data ends in the middle of a spanned record")
		} else if err != nil {
			return nil, err
		}
		if data, code, err = r.segment(); err != nil {
			return nil, err
		}
		if code&continued == 0 || len(r.joined) > maxSpanned {
			return nil, r.damaged("the spanned record before it never ends")
		}
		r.joined = append(r.joined, data...)
	}
	return r.joined, nil
}

func (r *Reader) segment() (data []byte, code int, err error) {
	rest := r.data[r.offset:]
	if len(rest) < descriptor || rdwLength.Int(rest) < descriptor || rdwLength.Int(rest) > len(rest) {
		return nil, 0, r.damaged("the RDW at offset %d does not fit the block", r.offset)
	}
	size := rdwLength.Int(rest)
	r.offset += size
	if r.format.RECFM.Spanned() {
		code = segmentOf(rest)
	}
	return rest[descriptor:size:size], code, nil
}

// damaged reports the current block and gives up the rest of it.
func (r *Reader) damaged(format string, args ...any) error {
	r.offset = len(r.data)
	return fault.Errorf(fault.ErrDamaged, "block %s is not in format %s: %s", r.ttr, r.format, fmt.Sprintf(format, args...))
}

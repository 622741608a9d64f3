package extended

import (
	"errors"
	"io"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
)

// reader gives the blocks that a program wrote. A mark is a physical block's place, and below that
// 16 bits for the offset of a frame in it.
type reader struct {
	blocks  *scanner
	current physical
	offset  int // in current
	frame   []byte
	inflater
}

func (r *reader) Note() block.Mark {
	if r.offset < len(r.current.data) {
		return block.Mark(r.current.at)<<16 | block.Mark(r.offset)
	}
	return block.Mark(r.blocks.at) << 16
}

func (r *reader) Point(m block.Mark) error {
	r.blocks.point(place(m >> 16))
	r.current = physical{}
	if m&0xFFFF == 0 {
		return nil
	}
	err := r.advance()
	r.offset = int(m & 0xFFFF)
	return err
}

// advance goes to the first frame that begins in the next physical block.
func (r *reader) advance() (err error) {
	r.current, err = r.blocks.next()
	r.offset = r.current.carried
	return err
}

func (r *reader) Next() (block.Block, error) {
	for {
		if r.offset >= len(r.current.data) {
			if err := r.advance(); err != nil {
				return block.Block{}, err
			}
			continue
		}
		first := r.current
		if !first.compressed {
			r.offset = len(first.data)
			return block.Block{TTR: first.ttr, Data: first.data}, nil
		}
		data, err := r.expand()
		switch {
		case !errors.Is(err, errFrame):
			return block.Block{TTR: first.ttr, Data: data}, err
		case !first.leftOver: // what is left over may well be a fragment
			return block.Block{}, fault.Errorf(fault.ErrDamaged, "I/O error in block %d (TTR %s): %w", int(first.number)+1, first.ttr, err)
		}
	}
}

// expand gathers the frame at the present offset, from as many physical blocks as it takes.
func (r *reader) expand() ([]byte, error) {
	rest := r.current.data[r.offset:]
	if len(rest) < frameHeader {
		r.offset += len(rest)
		return nil, errFrame
	}
	size := frameHeader + frameStored.Int(rest)
	r.frame = append(r.frame[:0], rest[:min(size, len(rest))]...)
	for r.offset += len(r.frame); len(r.frame) < size; {
		before := r.current.checksum
		if err := r.advance(); err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		if b := r.current; b.previous != before || b.carried == 0 || b.carried != min(size-len(r.frame), len(b.data)) {
			return nil, errFrame
		}
		r.frame = append(r.frame, r.current.data[:r.current.carried]...)
	}
	return r.unpack(r.frame)
}

func (r *reader) Close() {}

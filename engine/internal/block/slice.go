package block

import (
	"io"
	"slices"

	"dslist/engine/internal/fault"
)

// maxCollected bounds a member that has to be in memory whole. Load modules stop at 16 MB.
const maxCollected = 64 << 20

// Collect copies a whole stream into memory.
func Collect(blocks Seq) ([]Block, error) {
	var all []Block
	size := 0
	for b, err := range blocks {
		if err != nil {
			return nil, err
		}
		if size += len(b.Data); size > maxCollected {
			return nil, fault.Errorf(fault.ErrUnsupported, "a member with disk addresses in it may be %d MB at most", maxCollected>>20)
		}
		all = append(all, Block{b.TTR, slices.Clone(b.Key), slices.Clone(b.Data)})
	}
	return all, nil
}

// FromSlice reads blocks that are in memory.
func FromSlice(blocks []Block) Reader { return &sliceReader{blocks: blocks} }

type sliceReader struct {
	blocks []Block
	next   Mark
}

func (r *sliceReader) Next() (Block, error) {
	if r.next >= Mark(len(r.blocks)) {
		return Block{}, io.EOF
	}
	r.next++
	return r.blocks[r.next-1], nil
}

func (r *sliceReader) Note() Mark { return r.next }

func (r *sliceReader) Point(m Mark) error {
	r.next = m
	return nil
}

func (r *sliceReader) Close() {}

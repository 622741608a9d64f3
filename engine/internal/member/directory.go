package member

import (
	"errors"
	"fmt"

	"dslist/engine/internal/field"
	"dslist/engine/internal/names"
)

// A directory block has the last name in it as its key. Its data is a count of bytes used, then whole entries.
const (
	KeySize   = 8
	BlockSize = 256
)

var (
	blockUsed = field.New("Bytes used", 0, 2, field.Number, "How much of the block holds entries, these 2 bytes included")

	// BlockLayout is the layout of a directory block's data, up to its entries.
	BlockLayout = field.Layout{blockUsed}
)

// EndName is the name of the entry that ends a directory.
func EndName() names.Member { return names.Member{0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF} }

// Block is one directory block.
type Block struct {
	Key  names.Member
	Data []byte
}

// Used is the count at the start of the block.
func (b Block) Used() int { return blockUsed.Int(b.Data) }

// DecodeBlock appends the entries of a block's 256 bytes, and reports whether the directory ends there.
// After an error it has still appended those before the fault.
func DecodeBlock(entries []Entry, data []byte) (_ []Entry, last bool, _ error) {
	if len(data) != BlockSize {
		return entries, false, errors.New("it is not 256 bytes long")
	}
	used := blockUsed.Int(data)
	if used < blockUsed.End() || used > BlockSize {
		return entries, false, fmt.Errorf("it claims to use %d of its 256 bytes", used)
	}
	for rest := data[blockUsed.End():used]; len(rest) > 0; {
		if len(rest) >= KeySize && names.Member(rest) == EndName() {
			return entries, true, nil
		}
		entries = append(entries, Entry{})
		e := &entries[len(entries)-1]
		if !DecodeInto(e, rest) {
			return entries[:len(entries)-1], false, fmt.Errorf("the entry at offset %d runs past the %d bytes in use", used-len(rest), used)
		}
		rest = rest[EntrySize+len(e.UserData):]
	}
	return entries, false, nil
}

// PackBlocks fills blocks with sorted entries, and ends the directory.
func PackBlocks(entries []Entry) []Block {
	var blocks []Block
	used := BlockSize
	add := func(e Entry) {
		if used+Size(e) > BlockSize {
			blocks, used = append(blocks, Block{Data: make([]byte, BlockSize)}), blockUsed.End()
		}
		b := &blocks[len(blocks)-1]
		b.Key, used = e.Name, len(Append(b.Data[:used], e))
		blockUsed.SetInt(b.Data, used)
	}
	for _, e := range entries {
		add(e)
	}
	add(Entry{Name: EndName()})
	return blocks
}

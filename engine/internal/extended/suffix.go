// Package extended is dslist's extended format for sequential data sets: physical blocks of one size, each
// closed by a suffix, spread a track at a time over one or more stripes, and compressed if asked.
// The layout is our own; docs/extended-format.md defines it.
package extended

import (
	"errors"
	"fmt"
	"hash/crc32"

	"dslist/engine/internal/field"
	"dslist/engine/internal/vtoc"
)

const (
	// SuffixSize is what follows the data area of every physical block.
	SuffixSize = 32
	// MaxBlocks is the number of physical blocks that a suffix can count.
	MaxBlocks = 1 << 32

	magic          = 0xC4E2D3E7 // DSLX
	endMark        = 0xA55AC33C // no two bytes alike, so that no padding can imitate it
	flagCompressed = 0x80
)

var (
	sfxMagic    = field.New("Magic", 0, 4, field.Text, "Says that this is the suffix of a dslist extended-format block")
	sfxVersion  = field.New("Version", 4, 1, field.Number, "The version of the layout")
	sfxFlags    = field.New("Flags", 5, 1, field.Flags, "What the data area holds", field.On(flagCompressed, "compressed blocks, end to end"))
	sfxLength   = field.New("Length", 6, 2, field.Number, "Bytes of the data area that were written; the rest is zeros")
	sfxNumber   = field.New("Number", 8, 4, field.Number, "The block's place in the data set, from 0")
	sfxCarried  = field.New("Carried", 12, 2, field.Number, "Compressed format: bytes at the start that end a block begun earlier")
	sfxPrevious = field.New("Previous", 20, 4, field.Hex, "The checksum of the block before, which exposes one left from older data")
	sfxChecksum = field.New("Checksum", 24, 4, field.Hex, "CRC-32C of everything in the block before this field")
	sfxEnd      = field.New("End mark", 28, 4, field.Hex, "A55AC33C; a block that was cut off and padded has lost it")

	// SuffixLayout is the layout of the last SuffixSize bytes of a physical block.
	SuffixLayout = field.Layout{
		sfxMagic, sfxVersion, sfxFlags, sfxLength, sfxNumber, sfxCarried,
		field.New("Reserved", 14, 6, field.Hex, "Zeros"), sfxPrevious, sfxChecksum, sfxEnd,
	}
)

// payload is what a physical block says.
type payload struct {
	data               []byte
	compressed         bool
	carried            int
	number             uint32
	previous, checksum uint32
}

// seal fills physical with p and its suffix, and returns the checksum.
func seal(physical []byte, p payload) uint32 {
	clear(physical[copy(physical, p.data):])
	start := len(physical) - SuffixSize
	suffix := physical[start:]
	sfxMagic.SetInt(suffix, magic)
	sfxVersion.SetInt(suffix, vtoc.ExtendedVersion)
	sfxFlags.Turn(suffix, flagCompressed, p.compressed)
	sfxLength.SetInt(suffix, len(p.data))
	sfxNumber.SetInt(suffix, int(p.number))
	sfxCarried.SetInt(suffix, p.carried)
	sfxPrevious.SetInt(suffix, int(p.previous))
	sum := checksum(physical[:start+sfxChecksum.Offset])
	sfxChecksum.SetInt(suffix, int(sum))
	sfxEnd.SetInt(suffix, endMark)
	return sum
}

// unseal checks a physical block against its own suffix. The payload's data stays in physical.
func unseal(physical []byte) (payload, error) {
	start := len(physical) - SuffixSize
	if start < 0 || sfxEnd.Int(physical[start:]) != endMark {
		return payload{}, errors.New("it ends in padding where its suffix should be, so it was cut off while it was written")
	}
	suffix := physical[start:]
	p := payload{
		compressed: sfxFlags.Has(suffix, flagCompressed), carried: sfxCarried.Int(suffix), number: uint32(sfxNumber.Int(suffix)),
		previous: uint32(sfxPrevious.Int(suffix)), checksum: uint32(sfxChecksum.Int(suffix)),
	}
	length := sfxLength.Int(suffix)
	switch {
	case p.checksum != checksum(physical[:start+sfxChecksum.Offset]):
		return payload{}, errors.New("it does not match its checksum, so part of it is padding or was changed")
	case sfxMagic.Int(suffix) != magic || length == 0 || length > start || p.carried > length:
		return payload{}, errors.New("its suffix is not valid")
	case sfxVersion.Int(suffix) != vtoc.ExtendedVersion:
		return payload{}, fmt.Errorf("it has layout version %d, and this dslist reads %d", sfxVersion.Int(suffix), vtoc.ExtendedVersion)
	}
	p.data = physical[:length:length]
	return p, nil
}

// Unseal returns what was written to one physical block's data area, and whether that is compressed.
func Unseal(physical []byte) (data []byte, compressed bool, _ error) {
	p, err := unseal(physical)
	return p.data, p.compressed, err
}

// checksum asks for its table each time: making one at start-up would slow every command.
func checksum(b []byte) uint32 { return crc32.Checksum(b, crc32.MakeTable(crc32.Castagnoli)) }

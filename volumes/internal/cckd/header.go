// Package cckd reads and writes Hercules's compressed images and their shadow files, 32-bit and 64-bit,
// in either byte order.
//
// After the device header come a header of this format and the primary table. Each entry there leads to
// a secondary table of 256 tracks, and each entry of that to a stored track.
package cckd

import (
	"encoding/binary"
	"math"

	"dslist/volumes/internal/ckd"
)

const (
	headerOffset  = ckd.HeaderSize
	headerSize    = 512
	primaryOffset = headerOffset + headerSize
	tableEntries  = 256

	optionsOffset = 3
	bigEndian     = 0x02
	written       = 0x40
	opened        = 0x80
)

// below stands for an offset of all ones, which in a shadow file means: look in the file below.
const below = -1

// The contents of a track that is not stored.
const (
	nullEOF   = 0
	nullEmpty = 1
	nullLinux = 2
)

// The ways in which a track is stored.
const (
	storedRaw   = 0
	storedZlib  = 1
	storedBzip2 = 2
)

// shape is how a file writes its numbers.
type shape struct {
	order binary.ByteOrder
	word  int // bytes in an offset
}

func (s shape) number(b []byte) int64 {
	if s.word == 8 {
		return int64(s.order.Uint64(b))
	}
	if n := s.order.Uint32(b); n != math.MaxUint32 {
		return int64(n)
	}
	return below
}

func (s shape) putNumber(b []byte, n int64) {
	if s.word == 8 {
		s.order.PutUint64(b, uint64(n))
	} else {
		s.order.PutUint32(b, uint32(n))
	}
}

func (s shape) numbers(ns ...int64) []byte {
	b := make([]byte, len(ns)*s.word)
	for i, n := range ns {
		s.putNumber(b[i*s.word:], n)
	}
	return b
}

// entrySize is the length of a secondary entry, and also of a free-space entry.
func (s shape) entrySize() int { return 2 * s.word }
func (s shape) tableSize() int { return tableEntries * s.entrySize() }

// entry is a secondary entry. With offset 0 the track is null, and length says of which kind.
type entry struct {
	offset       int64
	length, room int
}

func (e entry) stored() bool { return e.offset != 0 && e.offset != below }

func (s shape) entry(table []byte, i int) entry {
	b := table[i*s.entrySize():]
	return entry{s.number(b), int(s.order.Uint16(b[s.word:])), int(s.order.Uint16(b[s.word+2:]))}
}

func (s shape) putEntry(table []byte, i int, e entry) {
	b := table[i*s.entrySize():][:s.entrySize()]
	clear(b)
	s.putNumber(b, e.offset)
	s.order.PutUint16(b[s.word:], uint16(e.length))
	s.order.PutUint16(b[s.word+2:], uint16(e.room))
}

// accounts are the header's figures on space, in the order in which it holds them.
type accounts struct {
	size, used, freeOffset, free, largest, areas, imbedded int64
}

// header is the format's own header. Bytes that we do not know stay as they are.
//
//	32-bit  64-bit
//	     0       0  version (3), options (1), primary entries (4), entries in a secondary table (4)
//	    12      16  accounts
//	    40      12  cylinders, always little-endian
//	    44      72  kind of null track (1), preferred compression (1), its level (2)
type header struct {
	shape
	bytes []byte
}

func decodeHeader(b []byte, wide bool) header {
	h := header{shape{binary.LittleEndian, 4}, b}
	if wide {
		h.word = 8
	}
	if b[optionsOffset]&bigEndian != 0 {
		h.order = binary.BigEndian
	}
	return h
}

func (h header) from(narrow, wide int) []byte {
	if h.word == 8 {
		return h.bytes[wide:]
	}
	return h.bytes[narrow:]
}

func (h header) primaries() int    { return int(h.order.Uint32(h.bytes[4:])) }
func (h header) perTable() int     { return int(h.order.Uint32(h.bytes[8:])) }
func (h header) cylinders() int    { return int(binary.LittleEndian.Uint32(h.from(40, 12))) }
func (h header) nullKind() int     { return int(h.from(44, 72)[0]) }
func (h header) compression() byte { return h.from(45, 73)[0] }
func (h header) dataStart() int64  { return primaryOffset + int64(h.primaries())*int64(h.word) }

func (h header) accounts() accounts {
	n := func(i int) int64 { return h.number(h.from(12, 16)[i*h.word:]) }
	return accounts{n(0), n(1), n(2), n(3), n(4), n(5), n(6)}
}

func (h header) setAccounts(a accounts) {
	copy(h.from(12, 16), h.numbers(a.size, a.used, a.freeOffset, a.free, a.largest, a.areas, a.imbedded))
}

func newHeader(device ckd.Header, cylinders int) header {
	h := decodeHeader(make([]byte, headerSize), device.Wide)
	copy(h.bytes, []byte{0, 3, 1, written | 1})
	h.order.PutUint32(h.bytes[4:], uint32(tablesFor(cylinders*device.Heads)))
	h.order.PutUint32(h.bytes[8:], tableEntries)
	binary.LittleEndian.PutUint32(h.from(40, 12), uint32(cylinders))
	copy(h.from(44, 72), []byte{nullEmpty, storedZlib, 0xFF, 0xFF})
	return h
}

func tablesFor(tracks int) int { return (tracks + tableEntries - 1) / tableEntries }

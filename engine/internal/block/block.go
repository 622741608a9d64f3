// Package block is the form in which data passes between the engine and every kind of storage: a stream of blocks.
package block

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"
	"sync/atomic"

	"dslist/engine/internal/fault"
)

// MaxSize is the longest block that MVS access methods take.
const MaxSize = 32760

// TTR addresses a block within its data set: a track counted from 0 through the extents, and a record
// on it counted from 1. In a PDSE it is only a token.
type TTR uint32

// At makes a TTR.
func At(track, record int) TTR { return TTR(track<<8 | record) }

// ParseTTR reads up to six hex digits.
func ParseTTR(text string) (TTR, error) {
	digits := strings.TrimPrefix(strings.ToUpper(text), "0X")
	if quoted, ok := strings.CutPrefix(digits, "X'"); ok {
		digits = strings.TrimSuffix(quoted, "'")
	}
	n, err := strconv.ParseUint(digits, 16, 24)
	if err != nil {
		return 0, fault.Errorf(fault.ErrInvalid, "%q is not a TTR: give up to six hex digits, such as 000103", text)
	}
	return TTR(n), nil
}

// Track is the relative track.
func (t TTR) Track() int { return int(t >> 8) }

// Record is the record's number on its track.
func (t TTR) Record() int { return int(t & 0xFF) }

// String returns six hex digits.
func (t TTR) String() string { return fmt.Sprintf("%06X", uint32(t)) }

// Address returns the TTR as a finding shows it.
func (t TTR) Address() string { return "TTR " + t.String() }

// Block is one physical record.
type Block struct {
	TTR       TTR // where it was read, or 0
	Key, Data []byte
}

// IsEOF reports whether b is an end-of-file record.
func (b Block) IsEOF() bool { return len(b.Data) == 0 }

// Mark is a place in a stream. Only the Reader that gave it knows what it means.
type Mark uint64

// Reader reads the blocks of one member or sequential data set.
type Reader interface {
	// Next returns a block, valid until the next call, or io.EOF. It never returns an end-of-file record.
	Next() (Block, error)
	// Note marks the block that Next would return.
	Note() Mark
	// Point goes to a mark.
	Point(Mark) error
	// Close lets go of what the reader holds.
	Close()
}

// Seq is a stream of blocks to write. Each is valid until the next; an error ends it.
type Seq = iter.Seq2[Block, error]

// All streams the rest of r.
func All(r Reader) Seq {
	return func(yield func(Block, error) bool) {
		for {
			b, err := r.Next()
			if errors.Is(err, io.EOF) || !yield(b, err) || err != nil {
				return
			}
		}
	}
}

// Meter counts the blocks, or in a PDSE the pages, that pass to and from libraries.
type Meter struct {
	DirectoryRead, DirectoryWritten, DataRead, DataWritten atomic.Int64
}

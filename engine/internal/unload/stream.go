package unload

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"

	"dslist/engine/internal/block"
	"dslist/engine/internal/member"
	"dslist/engine/internal/record"
)

// On a host an unload comes with its block and record descriptors, with the record descriptors alone, or bare.
const descriptor = 4

// descriptors counts the descriptors ahead of COPYR1.
func descriptors(start []byte) (n int, ok bool) {
	for n := range 3 {
		if len(start) >= n*descriptor && isCopyr1(start[n*descriptor:]) {
			return n, true
		}
	}
	return 0, false
}

// Is reports whether a file that starts with these bytes is an unload.
func Is(start []byte) bool {
	_, ok := descriptors(start)
	return ok
}

// Records returns the records of an unload that is a stream of bytes. A bare one has lost the boundaries
// after its headers, which Read does not need.
func Records(in io.Reader) record.Seq {
	r := bufio.NewReaderSize(in, 1<<16)
	start, _ := r.Peek(copyr1Size + copyr2Size + unitHead) // a failure comes up again
	if n, _ := descriptors(start); n > 0 {
		return record.NewReader(record.Format{RECFM: record.V | record.B | record.S}, &described{in: r, blocked: n == 2}).All()
	}
	sizes := []int{copyr1Size, copyr2Size}
	if at := oldCopyr1Size + copyr2Size; len(start) >= at+unitHead &&
		unitKeyLen.Int(start[at:]) == member.KeySize && unitDataLen.Int(start[at:]) == member.BlockSize {
		sizes[0] = oldCopyr1Size
	}
	return func(yield func([]byte, error) bool) {
		buffer := make([]byte, 1<<16)
		for ; ; sizes = append(sizes[1:], len(buffer)) {
			n, err := io.ReadFull(r, buffer[:sizes[0]])
			if n > 0 && !yield(buffer[:n], nil) || isEnd(err) {
				return
			}
			if err != nil {
				yield(nil, err)
				return
			}
		}
	}
}

func isEnd(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

// described reads a stream as variable blocks. Where it has only record descriptors, each record is made a block.
type described struct {
	in      *bufio.Reader
	blocked bool
	buffer  [1 << 16]byte
}

func (d *described) Next() (block.Block, error) {
	head, err := d.in.Peek(descriptor)
	if err != nil {
		return block.Block{}, err
	}
	start, size := 0, int(binary.BigEndian.Uint16(head))
	if !d.blocked {
		start = descriptor
		binary.BigEndian.PutUint16(d.buffer[:], uint16(start+size))
	}
	if size < descriptor || start+size >= len(d.buffer) {
		return block.Block{}, damaged("a descriptor gives the length %d", size)
	}
	if _, err = io.ReadFull(d.in, d.buffer[start:start+size]); isEnd(err) {
		err = damaged("it is cut off inside a record")
	}
	return block.Block{Data: d.buffer[:start+size]}, err
}

func (*described) Note() block.Mark       { return 0 }
func (*described) Point(block.Mark) error { return errors.ErrUnsupported }
func (*described) Close()                 {}

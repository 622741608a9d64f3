package hosttext

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/record"
)

const rdwSize = 4

// AppendRDW appends a record after its descriptor word.
func AppendRDW(dst, rec []byte) ([]byte, error) {
	if len(rec)+rdwSize > math.MaxUint16 {
		return dst, fault.Errorf(fault.ErrRecordLength, "a record of %d bytes is too long for an RDW", len(rec))
	}
	dst = binary.BigEndian.AppendUint16(dst, uint16(len(rec)+rdwSize))
	return append(append(dst, 0, 0), rec...), nil
}

// Binary cuts bytes into the longest records that f holds.
func (d *Decoder) Binary(file string, r io.Reader, f record.Format) record.Seq {
	return func(yield func([]byte, error) bool) {
		in, size := bufio.NewReader(r), max(min(capacity(f), block.MaxSize), 1)
		for rec := make([]byte, size); ; {
			n, err := io.ReadFull(in, rec)
			short := errors.Is(err, io.ErrUnexpectedEOF)
			switch {
			case short && f.RECFM.Fixed():
				clear(rec[n:])
				d.padded.add(place{file: file})
				yield(rec, nil)
			case short:
				yield(rec[:n], nil)
			case !errors.Is(err, io.EOF) && yield(rec, err) && err == nil:
				continue
			}
			return
		}
	}
}

// RDW reads records that each follow a descriptor word.
func (d *Decoder) RDW(file string, r io.Reader, f record.Format) record.Seq {
	return func(yield func([]byte, error) bool) {
		in := bufio.NewReader(r)
		for count, offset := 1, 0; ; count, offset = count+1, offset+rdwSize+len(d.rec) {
			err := d.readRDW(in, f)
			if errors.Is(err, io.EOF) {
				return
			}
			if err != nil {
				yield(nil, fmt.Errorf("%s, record %d at offset %d: %w", file, count, offset, err))
				return
			}
			if !yield(d.rec, nil) {
				return
			}
		}
	}
}

// readRDW puts the next record into d.rec. The error is io.EOF only between records.
func (d *Decoder) readRDW(in io.Reader, f record.Format) error {
	var rdw [rdwSize]byte
	_, err := io.ReadFull(in, rdw[:])
	if err == nil {
		size := int(binary.BigEndian.Uint16(rdw[:])) - rdwSize
		switch {
		case size < 0 || rdw[2] != 0 || rdw[3] != 0:
			return fault.Errorf(fault.ErrInvalid, "X'%X' is not an RDW: that is a length of 4 or more, high byte first, and two zeros", rdw)
		case size > capacity(f) || f.RECFM.Fixed() && size != capacity(f):
			return fault.Errorf(fault.ErrRecordLength, "%d bytes do not make a record of format %s", size, f)
		}
		d.rec = slices.Grow(d.rec[:0], size)[:size]
		if _, err = io.ReadFull(in, d.rec); errors.Is(err, io.EOF) {
			err = io.ErrUnexpectedEOF
		}
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return fault.Errorf(fault.ErrInvalid, "the file ends in the middle of the record")
	}
	return err
}

// Package netdata reads and writes the files of TSO's TRANSMIT and RECEIVE commands.
//
// A file is a stream of records, cut into segments and padded to a multiple of 80 bytes:
//
//	segment   length (1, these two bytes included) | flags (1) | up to 253 bytes of the record
//	file      INMR01, an INMR02 for each file and utility, INMR03 and data for each file, INMR06
package netdata

import (
	"bufio"
	"errors"
	"io"

	"dslist/engine/internal/fault"
	"dslist/internal/ebcdic"
)

const (
	firstSegment, lastSegment, controlRecord, recordNumber = 0x80, 0x40, 0x20, 0x10

	segmentHead = 2
	segmentData = 255 - segmentHead
	cardSize    = 80
	maxRecord   = 16 << 20 // as for spanned records on a volume
)

// segmentReader joins segments into records.
type segmentReader struct {
	in     *bufio.Reader
	offset int64
	record []byte
}

// next returns a record, valid until the next call, and the flags of its first segment.
func (r *segmentReader) next() (record []byte, flags byte, err error) {
	r.record = r.record[:0]
	for first := true; ; first = false {
		head, err := r.in.Peek(segmentHead)
		if err != nil {
			return nil, 0, r.cutOff(err)
		}
		if head[0] < segmentHead || first != (head[1]&firstSegment != 0) || len(r.record) > maxRecord {
			return nil, 0, fault.Errorf(fault.ErrDamaged,
				"the XMIT file is damaged at byte %d, where no segment starts; it may have been transferred as text, not binary", r.offset)
		}
		segment, err := r.in.Peek(int(head[0]))
		if err != nil {
			return nil, 0, r.cutOff(err)
		}
		if first {
			flags = segment[1]
		}
		r.record = append(r.record, segment[segmentHead:]...)
		last := segment[1]&lastSegment != 0
		skipped, _ := r.in.Discard(len(segment)) // cannot fail after Peek
		if r.offset += int64(skipped); last {
			return r.record, flags, nil
		}
	}
}

func (r *segmentReader) cutOff(err error) error {
	if !errors.Is(err, io.EOF) {
		return err
	}
	return fault.Errorf(fault.ErrDamaged, "the XMIT file is cut off after %d bytes; fetch it again", r.offset+int64(r.in.Buffered()))
}

// segmentWriter cuts records into segments. Its buffer keeps the first error until close.
type segmentWriter struct {
	out     *bufio.Writer
	written int64
}

func (w *segmentWriter) write(record []byte, flags byte) error {
	for flags |= firstSegment; ; flags &^= firstSegment {
		n := min(len(record), segmentData)
		if n == len(record) {
			flags |= lastSegment
		}
		_, err := w.out.Write(append(append(w.out.AvailableBuffer(), byte(n+segmentHead), flags), record[:n]...))
		w.written += int64(n + segmentHead)
		if record = record[n:]; err != nil || len(record) == 0 {
			return err
		}
	}
}

// close fills the last card.
func (w *segmentWriter) close() error {
	if _, err := w.out.Write(ebcdic.Pad(nil, int((cardSize-w.written%cardSize)%cardSize))); err != nil {
		return err
	}
	return w.out.Flush()
}

package netdata

import (
	"bufio"
	"encoding/binary"
	"io"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/record"
)

// maxFiles is far above the two, a message and a data set, that TSO sends.
const maxFiles = 1000

// Is reports whether a file that starts with these bytes is an XMIT file.
func Is(start []byte) bool {
	return len(start) >= segmentHead+nameSize && start[1]&(firstSegment|controlRecord) == firstSegment|controlRecord &&
		nameOf(start[segmentHead:]) == headerRecord
}

// Reader reads the files of a transmission, in order.
type Reader struct {
	Header
	segments segmentReader
	current  int // the index of the file whose data comes next
	ended    bool
}

// NewReader reads the header.
func NewReader(in io.Reader) (*Reader, error) {
	r := &Reader{segments: segmentReader{in: bufio.NewReader(in)}}
	for first, number := true, uint32(0); ; first = false {
		rec, flags, err := r.segments.next()
		if err != nil {
			return nil, err
		}
		name := nameOf(rec)
		switch {
		case flags&controlRecord == 0 || first != (name == headerRecord):
			return nil, fault.Errorf(fault.ErrDamaged, "the XMIT file is damaged: the record that ends at byte %d is out of place", r.segments.offset)
		case name == receiptRecord:
			return nil, fault.Errorf(fault.ErrUnsupported, "the XMIT file is only a receipt from %s, and holds no data set", r.From)
		case len(r.Files) == 0 && (name == dataRecord || name == trailerRecord), len(r.Files) > maxFiles:
			return nil, fault.Errorf(fault.ErrDamaged, "the XMIT file is damaged: it describes %d files", len(r.Files))
		case name == dataRecord || name == trailerRecord:
			r.ended = name == trailerRecord
			return r, nil
		case name == headerRecord:
			u, err := decodeUnits(name, rec[nameSize:])
			if err != nil {
				return nil, err
			}
			r.decode(u)
		case name == fileRecord && len(rec) >= nameSize+4:
			u, err := decodeUnits(name, rec[nameSize+4:])
			if err != nil {
				return nil, err
			}
			if n := binary.BigEndian.Uint32(rec[nameSize:]); n != number || len(r.Files) == 0 {
				r.Files, number = append(r.Files, File{}), n
			}
			r.Files[len(r.Files)-1].decode(u)
		}
	}
}

// Records streams the data of Files[index], passing over what is before it. There is no going back.
func (r *Reader) Records(index int) record.Seq {
	return func(yield func([]byte, error) bool) {
		for r.current <= index {
			if r.ended {
				yield(nil, fault.Errorf(fault.ErrDamaged, "the XMIT file ends before the data of its file %d", index+1))
				return
			}
			rec, flags, err := r.segments.next()
			switch {
			case err != nil:
				yield(nil, err)
				return
			case flags&controlRecord != 0:
				name := nameOf(rec)
				if r.ended = name == trailerRecord; r.ended || name == dataRecord {
					r.current++
				}
			case flags&recordNumber == 0 && r.current == index && !yield(rec, nil):
				return
			}
		}
	}
}

package ckd

import (
	"encoding/binary"
	"math"
)

// A track image is a home address (a flag byte, CC, HH), then for each record from record 0 a count
// (CC, HH, R, key length, data length), the key and the data, and then eight bytes of FF.
const (
	HomeSize  = 5
	countSize = 8
	// EmptyTrackSize is the length of an image with nothing but record 0.
	EmptyTrackSize = HomeSize + countSize + 8 + countSize
	// EOFTrackSize is the length of one that also has an end-of-file record.
	EOFTrackSize = EmptyTrackSize + countSize
)

// Track counts tracks from the start of the volume.
type Track uint32

// Home returns the CCHH that a track's home address holds.
func (h Header) Home(t Track) [4]byte {
	cylinder, head := uint32(t)/uint32(h.Heads), uint32(t)%uint32(h.Heads)
	var cchh [4]byte
	binary.BigEndian.PutUint32(cchh[:], cylinder<<16|cylinder>>16<<4|head)
	return cchh
}

// StartTrack begins an image in b, with the home address and a standard record 0.
func StartTrack(b []byte, home [4]byte) []byte {
	b = append(append(b[:0], 0), home[:]...)
	return AppendRecord(b, [5]byte{home[0], home[1], home[2], home[3]}, nil, make([]byte, 8))
}

// AppendRecord adds a record to an image.
func AppendRecord(b []byte, cchhr [5]byte, key, data []byte) []byte {
	b = append(append(b, cchhr[:]...), byte(len(key)))
	b = binary.BigEndian.AppendUint16(b, uint16(len(data)))
	return append(append(b, key...), data...)
}

// EndTrack completes an image.
func EndTrack(b []byte) []byte { return binary.BigEndian.AppendUint64(b, math.MaxUint64) }

// RecordSize is what a record takes of an image.
func RecordSize(key, data []byte) int { return countSize + len(key) + len(data) }

// Walk calls visit for each record of an image, record 0 included, and returns the image's length.
// That is 0 when b ends before the track does.
func Walk(b []byte, visit func(cchhr, key, data []byte)) int {
	for at := HomeSize; at+countSize <= len(b); {
		count := b[at : at+countSize]
		if binary.BigEndian.Uint64(count) == math.MaxUint64 {
			return at + countSize
		}
		key := at + countSize
		data := key + int(count[5])
		if at = data + int(binary.BigEndian.Uint16(count[6:])); at <= len(b) && visit != nil {
			visit(count[:5], b[key:data:data], b[data:at:at])
		}
	}
	return 0
}

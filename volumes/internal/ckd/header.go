// Package ckd holds what all Hercules CKD images share, the device header and the track image,
// and the plain format, which is nothing more than those.
package ckd

import (
	"encoding/binary"
	"fmt"

	"dslist/volumes/internal/problem"
)

// HeaderSize is the length of the device header that starts every file. Its numbers are little-endian.
//
//	 0  8  CKD_, then P, C or S, then 370 or 064
//	 8  4  heads
//	12  4  bytes in a track's slot
//	16  1  low byte of the device type
//	17  1  number of this file in a split image, or 0
//	18  2  its last cylinder; 0 in the last file
const HeaderSize = 512

// Form is the way in which a file holds its tracks.
type Form byte

// The forms, as their letters in the header.
const (
	Plain      Form = 'P'
	Compressed Form = 'C'
	Shadow     Form = 'S'
)

// Header is a decoded device header.
type Header struct {
	Form         Form
	Wide         bool // 64-bit
	Heads, Slot  int
	DeviceByte   byte
	Part         int
	LastCylinder int
}

// Limits well above any real device, so that a damaged header sizes nothing.
const (
	maxHeads     = 255
	maxSlot      = 65535
	MaxCylinders = 1_200_000
)

// HasHeader reports whether a file that starts with b claims to be a CKD image.
func HasHeader(b []byte) bool {
	if len(b) < 8 || string(b[:4]) != "CKD_" || string(b[5:8]) != "370" && string(b[5:8]) != "064" {
		return false
	}
	return Form(b[4]) == Plain || Form(b[4]) == Compressed || Form(b[4]) == Shadow
}

// DecodeHeader reads the start of a file for which HasHeader holds.
func DecodeHeader(b []byte) (Header, error) {
	if len(b) < HeaderSize {
		return Header{}, problem.Damagedf("it is a CKD image that is cut off within its header, as by an incomplete download")
	}
	heads, slot := binary.LittleEndian.Uint32(b[8:]), binary.LittleEndian.Uint32(b[12:])
	if heads == 0 || heads > maxHeads || slot < EmptyTrackSize+countSize || slot > maxSlot {
		return Header{}, problem.Damagedf("its header is damaged: it claims %d heads and tracks of %d bytes", heads, slot)
	}
	return Header{
		Form: Form(b[4]), Wide: b[5] == '0', Heads: int(heads), Slot: int(slot),
		DeviceByte: b[16], Part: int(b[17]), LastCylinder: int(binary.LittleEndian.Uint16(b[18:])),
	}, nil
}

// Encode is the reverse of DecodeHeader.
func (h Header) Encode() []byte {
	b := make([]byte, HeaderSize)
	width := "370"
	if h.Wide {
		width = "064"
	}
	copy(b, fmt.Sprintf("CKD_%c%s", h.Form, width))
	binary.LittleEndian.PutUint32(b[8:], uint32(h.Heads))
	binary.LittleEndian.PutUint32(b[12:], uint32(h.Slot))
	b[16], b[17] = h.DeviceByte, byte(h.Part)
	binary.LittleEndian.PutUint16(b[18:], uint16(h.LastCylinder))
	return b
}

// SameDevice reports whether two files have tracks of one shape.
func (h Header) SameDevice(other Header) bool {
	return h.Heads == other.Heads && h.Slot == other.Slot && h.DeviceByte == other.DeviceByte
}

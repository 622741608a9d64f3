package cckd

import (
	"bytes"
	"slices"

	"dslist/volumes/internal/ckd"
)

// New returns a whole image whose first tracks are the given ones. The others are empty and take no space.
func New(device ckd.Header, cylinders int, first [][]byte) []byte {
	h := newHeader(device, cylinders)
	file := make([]byte, h.dataStart())
	for start := 0; start < len(first); start += tableEntries {
		at := len(file)
		h.putNumber(file[primaryOffset+start/tableEntries*h.word:], int64(at))
		file = append(file, h.nullTable()...)
		for i, image := range first[start:min(start+tableEntries, len(first))] {
			e, isNull := h.nullEntry(len(image))
			if !isNull {
				stored := pack(image)
				e, file = entry{int64(len(file)), len(stored), len(stored)}, append(file, stored...)
			}
			h.putEntry(file[at:], i, e)
		}
	}
	return complete(file, device, h)
}

// NewShadow returns a shadow file to go on top of the chain, which lets every track show through.
func (c *Chain) NewShadow() []byte {
	device, h := c.device, header{c.top().shape, slices.Clone(c.top().bytes)}
	device.Form = ckd.Shadow
	h.bytes[optionsOffset] &^= opened
	return complete(bytes.Repeat([]byte{0xFF}, int(h.dataStart())), device, h)
}

func complete(file []byte, device ckd.Header, h header) []byte {
	h.setAccounts(accounts{size: int64(len(file)), used: int64(len(file))})
	copy(file, device.Encode())
	copy(file[headerOffset:], h.bytes)
	return file
}

package space

import (
	"dslist/engine/internal/block"
	"dslist/volumes"
)

// BestBlock returns the block size that loses least of a track to gaps, and how many such blocks it holds:
// one, or two where a whole track is more than a block may be.
func BestBlock(device volumes.Device) (size, perTrack int) {
	if device.MaxBlock() <= block.MaxSize {
		return device.MaxBlock(), 1
	}
	for size = device.MaxBlock() / 2; device.RecordsPerTrack(0, size) < 2; {
		size--
	}
	return size, 2
}

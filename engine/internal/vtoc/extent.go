package vtoc

import (
	"dslist/engine/internal/space"
	"dslist/volumes"
)

const extentSize = 10

// descriptor is an extent as a DSCB holds it: type, sequence number, first CCHH, last CCHH.
type descriptor [extentSize]byte

// Extent types.
const extentData, extentLabels, extentSplit, extentCylinders = 0x01, 0x40, 0x80, 0x81

func decodeExtent(b []byte, g volumes.Geometry) (space.Extent, bool) {
	first, last := volumes.DecodeCCHH(b[2:]), volumes.DecodeCCHH(b[6:])
	if !g.Contains(first) || !g.Contains(last) || g.Track(last) < g.Track(first) {
		return space.Extent{}, false
	}
	return space.Extent{First: g.Track(first), Tracks: int(g.Track(last)-g.Track(first)) + 1}, true
}

func encodeExtent(e space.Extent, kind, sequence byte, g volumes.Geometry) descriptor {
	d := descriptor{kind, sequence}
	g.Address(e.First).Put(d[2:])
	g.Address(e.End() - 1).Put(d[6:])
	return d
}

package volumes

import (
	"encoding/binary"
	"fmt"
)

// TrackNumber counts tracks from the start of the volume.
type TrackNumber uint32

// CCHH is the address of a track. On disk it takes four bytes; on extended address volumes
// bits 16 to 27 of the cylinder stand in the top twelve bits of the head.
type CCHH struct {
	Cylinder uint32
	Head     uint16
}

// DecodeCCHH reads the first four bytes of b. Bytes that could be the address of a head above 15,
// which the 2314, 3330 and 3350 have, are read as that: an extended address volume has no track
// whose address looks so, other than in cylinders 65536 to 131071. Geometry.Track tells the two apart.
func DecodeCCHH(b []byte) CCHH {
	cc, hh := binary.BigEndian.Uint16(b), binary.BigEndian.Uint16(b[2:])
	if hh < 32 {
		return CCHH{uint32(cc), hh}
	}
	return CCHH{uint32(hh>>4)<<16 | uint32(cc), hh & 15}
}

// Put writes the address to the first four bytes of b.
func (a CCHH) Put(b []byte) {
	binary.BigEndian.PutUint16(b, uint16(a.Cylinder))
	binary.BigEndian.PutUint16(b[2:], uint16(a.Cylinder>>16)<<4|a.Head)
}

func (a CCHH) String() string { return fmt.Sprintf("cylinder %d head %d", a.Cylinder, a.Head) }

// CCHHR is the address of a record.
type CCHHR struct {
	CCHH
	Record uint8
}

// DecodeCCHHR reads the first five bytes of b.
func DecodeCCHHR(b []byte) CCHHR { return CCHHR{DecodeCCHH(b), b[4]} }

// Put writes the address to the first five bytes of b.
func (a CCHHR) Put(b []byte) {
	a.CCHH.Put(b)
	b[4] = a.Record
}

func (a CCHHR) String() string { return fmt.Sprintf("%s record %d", a.CCHH, a.Record) }

// Geometry is the shape of one volume.
type Geometry struct {
	Device           Device
	Cylinders, Heads int
}

// Tracks is the number of tracks on the volume.
func (g Geometry) Tracks() int { return g.Cylinders * g.Heads }

// Track converts an address to a track number.
func (g Geometry) Track(a CCHH) TrackNumber {
	a = g.resolve(a)
	return TrackNumber(a.Cylinder*uint32(g.Heads) + uint32(a.Head))
}

// Address converts a track number to an address.
func (g Geometry) Address(t TrackNumber) CCHH {
	heads := uint32(max(g.Heads, 1))
	return CCHH{uint32(t) / heads, uint16(uint32(t) % heads)}
}

// Contains reports whether the volume has a track at this address.
func (g Geometry) Contains(a CCHH) bool {
	a = g.resolve(a)
	return int64(a.Cylinder) < int64(g.Cylinders) && int(a.Head) < g.Heads
}

// resolve settles what DecodeCCHH could not: on an extended address volume, heads 16 to 31 are cylinder bit 16.
func (g Geometry) resolve(a CCHH) CCHH {
	if g.Cylinders > 1<<16 && g.Heads <= 16 && a.Head>>4 == 1 {
		return CCHH{a.Cylinder | 1<<16, a.Head & 15}
	}
	return a
}

// Record is one count, key and data on a track. Record 0 is never shown as one.
type Record struct {
	ID        CCHHR
	Key, Data []byte
}

// IsEOF reports whether this is an end-of-file record: one without data.
func (r Record) IsEOF() bool { return len(r.Data) == 0 }

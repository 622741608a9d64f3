package vtoc

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"dslist/engine/internal/field"
	"dslist/engine/internal/space"
	"dslist/volumes"
)

// format5Tracks is the largest volume whose track numbers fit a format 5.
const format5Tracks = 65535

// Tracks counts the tracks that can be allocated: those in both the image and the format 4, less the spares.
func (v *VTOC) Tracks() int {
	heads := v.geometry.Heads
	cylinders := ds4Cylinders.Int(v.format4)
	if cylinders == 0xFFFE {
		cylinders = ds4ManyCylinders.Int(v.format4)
	}
	// MVS knows a model's spare cylinders by its size, even where dasdload has counted none.
	cylinders -= max((ds4Alternates.Int(v.format4)+heads-1)/heads, v.geometry.Device.Alternates(cylinders))
	return max(min(cylinders, v.geometry.Cylinders), 0) * heads
}

// Unowned returns the tracks that belong to neither the label, the IPL text, the VTOC nor a data set.
func (v *VTOC) Unowned() space.Extents {
	taken := space.Extents{{First: 0, Tracks: 1}, v.extent}
	for _, d := range v.dataSets {
		taken = append(append(taken, d.labels...), d.extents...)
	}
	free := space.Extents{{First: 0, Tracks: v.Tracks()}}.Without(taken)
	if len(free) > 0 && free[0].First == 1 && v.iplTextOnTrack1() {
		free = free.Without(space.Extents{{First: 1, Tracks: 1}})
	}
	return free
}

// iplTextOnTrack1 reports whether the volume can be IPLed and track 1, which no DSCB claims, has records.
// When in doubt it says yes.
func (v *VTOC) iplTextOnTrack1() bool {
	const firstCCW, noOperation = 8, 0x03
	zero, err := v.tx.Read(0)
	if err != nil || len(zero) == 0 {
		return true
	}
	if ipl := zero[0].Data; len(ipl) <= firstCCW || ipl[firstCCW] == noOperation || ipl[firstCCW] == 0 {
		return false
	}
	one, err := v.tx.Read(1)
	return err != nil || slices.ContainsFunc(one, func(r volumes.Record) bool { return !r.IsEOF() })
}

// Free returns the tracks that can be given out. A track must be free by the DSCBs and, where MVS keeps
// a record of free space, by that record too: it may hold tracks back for reasons that we cannot see.
func (v *VTOC) Free() space.Extents {
	if v.resizing {
		return v.free
	}
	free := v.Unowned()
	if recorded, kept, err := v.RecordedFree(); kept && err == nil {
		free = free.Without(free.Without(recorded))
	}
	return free
}

// freeChain is one of the two ways in which a VTOC records free space.
type freeChain struct {
	format int
	first  volumes.CCHHR
	slots  field.Layout
}

func (v *VTOC) freeChain() (freeChain, bool) {
	switch {
	case v.Indexed():
	case ds4State.Has(v.format4, format7Valid):
		return freeChain{format7, volumes.DecodeCCHHR(ds4FreeChain.Bytes(v.format4)), ds7Slots}, true
	case !ds4State.Has(v.format4, format5Invalid):
		second := v.VTOC
		second.Record++
		return freeChain{format5, second, ds5Slots}, true
	}
	return freeChain{}, false
}

// RecordedFree returns the free space as the format 5 or 7 chain has it, if the volume keeps one up.
func (v *VTOC) RecordedFree() (free space.Extents, kept bool, err error) {
	c, kept := v.freeChain()
	if !kept {
		return nil, false, nil
	}
	links, err := v.chain(c.first, c.format)
	for _, link := range links {
		for i := range c.slots {
			if e := c.decode(c.slots[i].Bytes(link.b()), v.geometry.Heads); e.Tracks > 0 {
				free = append(free, e)
			}
		}
	}
	return free, true, err
}

func (c freeChain) decode(b []byte, heads int) space.Extent {
	if c.format == format7 {
		first, end := binary.BigEndian.Uint32(b), binary.BigEndian.Uint32(b[4:])
		return space.Extent{First: volumes.TrackNumber(first), Tracks: int(end) - int(first)}
	}
	return space.Extent{
		First:  volumes.TrackNumber(binary.BigEndian.Uint16(b)),
		Tracks: int(binary.BigEndian.Uint16(b[2:]))*heads + int(b[4]),
	}
}

func (c freeChain) encode(b []byte, e space.Extent, heads int) {
	if c.format == format7 {
		binary.BigEndian.PutUint32(b, uint32(e.First))
		binary.BigEndian.PutUint32(b[4:], uint32(e.End()))
		return
	}
	binary.BigEndian.PutUint16(b, uint16(e.First))
	binary.BigEndian.PutUint16(b[2:], uint16(e.Tracks/heads))
	b[4] = byte(e.Tracks % heads)
}

// storeFree rewrites the chain exactly. Where there is none to keep up, MVS rebuilds it when it next allocates.
func (v *VTOC) storeFree() error {
	c, kept := v.freeChain()
	free := slices.Concat(v.free, v.spare).Merged()
	if c.format == format5 && len(free) > 0 && free[len(free)-1].First > format5Tracks {
		ds4State.Turn(v.format4, format5Invalid, true) // A track number that has wrapped would call used tracks free.
		kept = false
	}
	if !kept {
		// The rebuilding needs DSCBs of its own, beyond the first format 5.
		if _, left := v.DSCBs(); left < v.freeBefore && left < (len(free)-1)/len(ds5Slots) {
			return v.full()
		}
		return nil
	}
	links, err := v.chain(c.first, c.format)
	if err != nil {
		return err
	}
	if links, err = v.resizeChain(links, max(1, (len(free)+len(c.slots)-1)/len(c.slots)), c.format); err != nil {
		return err
	}
	if c.format == format7 {
		links[0].at.Put(ds4FreeChain.Bytes(v.format4))
	}
	for i, e := range free {
		c.encode(c.slots[i%len(c.slots)].Bytes(links[i/len(c.slots)].b()), e, v.geometry.Heads)
	}
	return nil
}

// maxPieces is the number of extents that MVS may use for one request.
const maxPieces = 5

// take removes tracks from the free space: one area if there is one large enough, or else the largest few.
func (v *VTOC) take(tracks int, cylinders bool, pieces int) (space.Extents, bool) {
	areas := slices.Clone(v.free)
	if cylinders {
		heads := v.geometry.Heads
		for i, e := range areas {
			first := (int(e.First) + heads - 1) / heads * heads
			areas[i] = space.Extent{First: volumes.TrackNumber(first), Tracks: max(int(e.End())/heads*heads-first, 0)}
		}
	}
	if i := slices.IndexFunc(areas, func(e space.Extent) bool { return e.Tracks >= tracks }); i >= 0 {
		areas = areas[i : i+1]
	}
	slices.SortStableFunc(areas, func(a, b space.Extent) int { return cmp.Compare(b.Tracks, a.Tracks) })
	var taken space.Extents
	for _, e := range areas[:min(len(areas), pieces, maxPieces)] {
		if e.Tracks = min(e.Tracks, tracks); e.Tracks > 0 {
			taken, tracks = append(taken, e), tracks-e.Tracks
		}
	}
	if tracks > 0 {
		return nil, false
	}
	v.free = v.free.Without(taken)
	return taken, true
}

// give returns tracks to the free space. Those past the allocatable end are only recorded.
func (v *VTOC) give(tracks space.Extents) {
	v.free = slices.Concat(v.free, tracks).Without(v.from(v.Tracks()))
	v.spare = slices.Concat(v.spare, tracks).Without(v.free)
}

// from is every track from first on.
func (v *VTOC) from(first int) space.Extents {
	return space.Extents{{First: volumes.TrackNumber(first), Tracks: math.MaxInt32 - first}}
}

package vtoc

import (
	"bytes"
	"regexp"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/space"
	"dslist/internal/ebcdic"
	"dslist/volumes"
)

// overheads is what a format 4 says of the cost of a record, on the devices that have such constants.
func overheads(device volumes.Device) []byte {
	switch device {
	case volumes.Device2311:
		return []byte{0x51, 0x14, 0x14, 0x01, 0x02, 0x19}
	case volumes.Device2314:
		return []byte{0x92, 0x2D, 0x2D, 0x01, 0x02, 0x16}
	case volumes.Device3330:
		return []byte{0xBF, 0xBF, 0x38, 0x01, 0x02, 0x00}
	case volumes.Device3340:
		return []byte{0xF2, 0xF2, 0x4B, 0x01, 0x02, 0x00}
	case volumes.Device3350:
		return []byte{0x01, 0x0B, 0x52, 0x09, 0x02, 0x00}
	}
	return []byte{0x00, 0x00, 0x00, 0x30, 0x00, 0x00}
}

// Initial returns the first tracks of a new volume: the label, then an empty VTOC of the given size.
func Initial(g volumes.Geometry, serial string, tracks int) ([][]volumes.Record, error) {
	if !regexp.MustCompile(`^[A-Z0-9$#@-]{1,6}$`).MatchString(serial) {
		return nil, fault.Errorf(fault.ErrInvalid, "%q is not a volume serial: use 1 to 6 letters, digits, $, # or @", serial)
	}
	perTrack := g.Device.RecordsPerTrack(keySize, dataSize)
	alternates := g.Device.Alternates(g.Cylinders)
	usable := (g.Cylinders - alternates) * g.Heads
	if most := min(usable-2, 0xFFFF/perTrack); tracks < 1 || tracks > most {
		return nil, fault.Errorf(fault.ErrInvalid, "a VTOC on this volume can have 1 to %d tracks, not %d", most, tracks)
	}
	address := func(record uint8) volumes.CCHHR { return volumes.CCHHR{CCHH: g.Address(1), Record: record} }
	dscbs := make([]byte, tracks*perTrack*dscbSize)
	nth := func(n int) []byte { return dscbs[n*dscbSize : (n+1)*dscbSize] }

	f4, used := nth(0), 2
	reset(nth(1), format5)
	free := space.Extent{First: volumes.TrackNumber(1 + tracks), Tracks: usable - 1 - tracks}
	if usable > format5Tracks {
		used++
		reset(nth(2), format7)
		freeChain{format: format7}.encode(ds7Slots[0].Bytes(nth(2)), free, g.Heads)
		ds4State.SetInt(f4, format5Invalid|format7Valid)
		ds4FreeLevel.SetInt(f4, 7)
		address(3).Put(ds4FreeChain.Bytes(f4))
	} else {
		freeChain{format: format5}.encode(ds5Slots[0].Bytes(nth(1)), free, g.Heads)
	}
	copy(f4, bytes.Repeat([]byte{4}, keySize))
	dscbFormat.SetInt(f4, format4)
	address(2).Put(ds4Highest.Bytes(f4))
	ds4Free.SetInt(f4, tracks*perTrack-used)
	g.Address(volumes.TrackNumber(usable)).Put(ds4Alternate.Bytes(f4))
	ds4Alternates.SetInt(f4, alternates*g.Heads)
	ds4ExtentCount.SetInt(f4, 1)
	ds4Cylinders.SetInt(f4, g.Cylinders)
	ds4Heads.SetInt(f4, g.Heads)
	ds4Capacity.SetInt(f4, g.Device.Capacity())
	copy(ds4Overheads.Bytes(f4), overheads(g.Device))
	ds4DSCBs.SetInt(f4, perTrack)
	ds4DirBlocks.SetInt(f4, g.Device.RecordsPerTrack(8, 256))
	extent := encodeExtent(space.Extent{First: 1, Tracks: tracks}, extentData, 0, g)
	copy(ds4Extent.Bytes(f4), extent[:])

	all := make([][]volumes.Record, 1+tracks)
	all[0] = labelTrack(serial, address(1))
	for n := range tracks * perTrack {
		all[1+n/perTrack] = append(all[1+n/perTrack], volumes.Record{Key: nth(n)[:keySize], Data: nth(n)[keySize:]})
	}
	return all, nil
}

func labelTrack(serial string, vtoc volumes.CCHHR) []volumes.Record {
	key := func(text string) []byte {
		k := make([]byte, 4)
		ebcdic.Default().Fill(k, text)
		return k
	}
	// An IPL from this volume loads a wait PSW, after a CCW that does nothing.
	ipl := make([]byte, 24)
	copy(ipl, []byte{0x00, 0x06, 0, 0, 0, 0, 0, 0x0F, 0x03, 0, 0, 0, 0, 0, 0, 0x01})
	label := ebcdic.Pad(nil, 80)
	volID.SetText(label, "VOL1")
	volSerial.SetText(label, serial)
	vtoc.Put(volVTOC.Bytes(label))
	volOwner.SetText(label, SystemPlain)
	return []volumes.Record{{Key: key("IPL1"), Data: ipl}, {Key: key("IPL2"), Data: make([]byte, 144)}, {Key: key("VOL1"), Data: label}}
}

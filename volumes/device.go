package volumes

import (
	"fmt"
	"strings"
)

// Device is a type of count-key-data disk. Its value, read as hexadecimal, is its name.
type Device uint16

// The devices that Hercules emulates as CKD images.
const (
	Device2311 Device = 0x2311
	Device2314 Device = 0x2314
	Device3330 Device = 0x3330
	Device3340 Device = 0x3340
	Device3350 Device = 0x3350
	Device3375 Device = 0x3375
	Device3380 Device = 0x3380
	Device3390 Device = 0x3390
	Device9345 Device = 0x9345
)

// Devices lists every supported device, oldest first.
func Devices() []Device {
	return []Device{Device2311, Device2314, Device3330, Device3340, Device3350, Device3375, Device3380, Device3390, Device9345}
}

// ParseDevice reads a name such as "3390".
func ParseDevice(name string) (Device, error) {
	var known []string
	for _, d := range Devices() {
		if d.String() == strings.TrimSpace(name) {
			return d, nil
		}
		known = append(known, d.String())
	}
	return 0, fmt.Errorf("unknown device type %q: use one of %s", name, strings.Join(known, ", "))
}

func (d Device) String() string { return fmt.Sprintf("%04X", uint16(d)) }

// trackSpec describes a device's tracks. slot is the room that an image file gives to each.
type trackSpec struct{ heads, capacity, maxBlock, slot int }

func (d Device) spec() trackSpec {
	switch d {
	case Device2311:
		return trackSpec{10, 3625, 3625, 4096}
	case Device2314:
		return trackSpec{20, 7294, 7294, 7680}
	case Device3330:
		return trackSpec{19, 13165, 13030, 13312}
	case Device3340:
		return trackSpec{12, 8535, 8368, 8704}
	case Device3350:
		return trackSpec{30, 19254, 19069, 19456}
	case Device3375:
		return trackSpec{12, 36000, 35616, 35840}
	case Device3380:
		return trackSpec{15, 47968, 47476, 47616}
	case Device3390:
		return trackSpec{15, 58786, 56664, 56832}
	case Device9345:
		return trackSpec{15, 48280, 46456, 46592}
	}
	return trackSpec{}
}

type model struct{ cylinders, alternates int }

func (d Device) models() []model {
	switch d {
	case Device2311, Device2314:
		return []model{{200, 3}}
	case Device3330:
		return []model{{404, 7}, {808, 7}}
	case Device3340:
		return []model{{348, 1}, {696, 2}}
	case Device3350:
		return []model{{555, 5}}
	case Device3375:
		return []model{{959, 3}}
	case Device3380:
		return []model{{885, 1}, {1770, 2}, {2655, 3}}
	case Device3390:
		return []model{{1113, 1}, {2226, 1}, {3339, 1}, {10017, 3}, {32760, 3}, {65520, 3}}
	case Device9345:
		return []model{{1440, 0}, {2156, 0}}
	}
	return []model{{}}
}

// Heads is the number of tracks in a cylinder.
func (d Device) Heads() int { return d.spec().heads }

// Cylinders is the size of the smallest model, without its alternate cylinders.
func (d Device) Cylinders() int { return d.models()[0].cylinders }

// Alternates tells how many of a volume's cylinders are alternates:
// none, unless the total is that of a known model with its alternates.
func (d Device) Alternates(cylinders int) int {
	for _, m := range d.models() {
		if cylinders == m.cylinders+m.alternates {
			return m.alternates
		}
	}
	return 0
}

// Capacity is the balance of an empty track, in the units of Cost.
func (d Device) Capacity() int { return d.spec().capacity }

// MaxBlock is the longest record without a key that fits on a track.
func (d Device) MaxBlock() int { return d.spec().maxBlock }

// Cost is what a record takes from the track's balance when another may follow it.
// An end-of-file record is charged as one byte of data, as MVS charges it.
func (d Device) Cost(keyLen, dataLen int) int { return d.cost(keyLen, max(dataLen, 1), false) }

// Fits reports whether a record fits in what is left of a track, if need be as its last record.
func (d Device) Fits(balance, keyLen, dataLen int) bool {
	return d.cost(keyLen, max(dataLen, 1), true) <= balance
}

// RecordsPerTrack is the number of equal records that a track holds.
func (d Device) RecordsPerTrack(keyLen, dataLen int) int {
	spare := d.Capacity() - d.cost(keyLen, max(dataLen, 1), true)
	if spare < 0 {
		return 0
	}
	return 1 + spare/d.Cost(keyLen, dataLen)
}

// cost holds the track capacity formulas. Only the 2311 and 2314 charge less for the last record.
func (d Device) cost(k, n int, last bool) int {
	keyed := min(k, 1)
	cells := func(bytes int) int { return ceilDiv(bytes+6+6*ceilDiv(bytes+6, 232), 34) }
	switch d {
	case Device2311:
		if last {
			return 20*keyed + k + n
		}
		return 61 + 20*keyed + (k+n)*537/512
	case Device2314:
		if last {
			return 45*keyed + k + n
		}
		return 101 + 45*keyed + (k+n)*2137/2048
	case Device3330:
		return 135 + 56*keyed + k + n
	case Device3340:
		return 167 + 75*keyed + k + n
	case Device3350:
		return 185 + 82*keyed + k + n
	case Device3375:
		return 32 * (ceilDiv(n+384, 32) + keyed*ceilDiv(k+160, 32))
	case Device3380:
		return 32 * (ceilDiv(n+492, 32) + keyed*ceilDiv(k+236, 32))
	case Device3390:
		return 34 * (19 + cells(n) + keyed*(9+cells(k)))
	case Device9345:
		return 34 * (18 + cells(n) + keyed*(7+cells(k)))
	}
	return 1 // Nothing fits on an unknown device: its capacity is 0.
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

package volumes_test

import (
	"testing"

	"dslist/volumes"
)

func TestRecordsPerTrack(t *testing.T) {
	// Directory blocks, DSCBs, blocks of 4096 and of 3120 bytes, and the longest half-track block.
	for device, want := range map[volumes.Device][5]int{
		volumes.Device2311: {10, 16, 0, 1, 1740}, volumes.Device2314: {17, 25, 1, 2, 3520}, volumes.Device3330: {28, 39, 3, 4, 6447},
		volumes.Device3340: {16, 22, 2, 2, 4100}, volumes.Device3350: {36, 47, 4, 5, 9442}, volumes.Device3375: {43, 51, 8, 10, 17600},
		volumes.Device3380: {46, 53, 10, 13, 23476}, volumes.Device3390: {45, 50, 12, 15, 27998}, volumes.Device9345: {40, 45, 10, 12, 22928},
	} {
		fit := device.RecordsPerTrack
		got := [5]int{fit(8, 256), fit(44, 96), fit(0, 4096), fit(0, 3120), want[4]}
		if got != want || fit(0, want[4]) != 2 || fit(0, want[4]+1) != 1 || fit(0, device.MaxBlock()) != 1 || fit(0, device.MaxBlock()+1) != 0 {
			t.Errorf("%s: %v, and %d half-track blocks; want %v", device, got, fit(0, want[4]), want)
		}
	}
}

func TestAddressesRoundTrip(t *testing.T) {
	for _, g := range []volumes.Geometry{{Device: volumes.Device3350, Cylinders: 555, Heads: 30}, {Device: volumes.Device3390, Cylinders: 262668, Heads: 15}} {
		for track := volumes.TrackNumber(0); int(track) < g.Tracks(); track += 997 {
			var b [4]byte
			if g.Address(track).Put(b[:]); g.Track(volumes.DecodeCCHH(b[:])) != track {
				t.Fatalf("track %d of a %s is stored as %X", track, g.Device, b)
			}
		}
	}
}

// Package space reads and writes blocks on the tracks of one data set's extents.
package space

import (
	"cmp"
	"slices"

	"dslist/volumes"
)

// Extent is a run of consecutive tracks.
type Extent struct {
	First  volumes.TrackNumber
	Tracks int
}

// End is the first track after the extent.
func (e Extent) End() volumes.TrackNumber { return e.First + volumes.TrackNumber(e.Tracks) }

// Overlaps reports whether the two extents share a track.
func (e Extent) Overlaps(other Extent) bool { return e.First < other.End() && other.First < e.End() }

// Extents is the tracks of a data set, in the order in which TTRs count them.
type Extents []Extent

// Tracks is the number of tracks in all.
func (x Extents) Tracks() int {
	n := 0
	for _, e := range x {
		n += e.Tracks
	}
	return n
}

// From returns the rest of the extent that holds a relative track, and that extent's index.
func (x Extents) From(track int) (rest Extent, index int, ok bool) {
	for i, e := range x {
		if track < e.Tracks {
			return Extent{e.First + volumes.TrackNumber(track), e.Tracks - track}, i, true
		}
		track -= e.Tracks
	}
	return Extent{}, 0, false
}

// Merged returns the same tracks in ascending order, with touching extents joined.
func (x Extents) Merged() Extents {
	var merged Extents
	for _, e := range slices.SortedFunc(slices.Values(x), func(a, b Extent) int { return cmp.Compare(a.First, b.First) }) {
		if last := len(merged) - 1; last >= 0 && e.First <= merged[last].End() {
			merged[last].Tracks = int(max(merged[last].End(), e.End()) - merged[last].First)
		} else if e.Tracks > 0 {
			merged = append(merged, e)
		}
	}
	return merged
}

// Without returns the tracks of x that are not in taken, merged.
func (x Extents) Without(taken Extents) Extents {
	var rest Extents
	taken = taken.Merged()
	for _, e := range x.Merged() {
		at := e.First
		for len(taken) > 0 && taken[0].First < e.End() {
			if taken[0].First > at {
				rest = append(rest, Extent{at, int(taken[0].First - at)})
			}
			if at = max(at, taken[0].End()); at > e.End() {
				break
			}
			taken = taken[1:]
		}
		if at < e.End() {
			rest = append(rest, Extent{at, int(e.End() - at)})
		}
	}
	return rest
}

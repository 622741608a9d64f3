// Package likeness tells which member some data most resembles, from a small sketch of each.
//
// The features of a text are its runs of three words within a line, so that a line still counts for something
// after a word in it has changed. A sketch keeps the features with the lowest hashes, which is a fair sample
// of them, and the same sample in any two members.
package likeness

import (
	"cmp"
	"slices"

	"dslist/internal/ebcdic"
)

const (
	sketchSize = 64
	indexed    = 16 // of a sketch's hashes lead to it
	neighbours = 8  // sketches are tried for each hash, however common it is
)

// Sketch is the lowest hashes of a member's features, in ascending order.
type Sketch []uint32

// AddLine adds a record of text.
func (s *Sketch) AddLine(line []byte) {
	var first, second uint64
	words := 0
	for i := 0; i < len(line); i++ {
		start := i
		for i < len(line) && line[i] != ebcdic.Blank {
			i++
		}
		if i == start {
			continue
		}
		third := hash(line[start:i])
		if words++; words >= 3 {
			s.add(first*31*31 + second*31 + third)
		}
		first, second = second, third
	}
	if words == 1 || words == 2 {
		s.add(first*31 + second)
	}
}

// AddWhole adds one feature.
func (s *Sketch) AddWhole(feature []byte) { s.add(hash(feature)) }

// hash is FNV-1a, which unlike the standard library's seeded hashes gives the same guess on every run.
func hash(b []byte) uint64 {
	h := uint64(14695981039346656037)
	for _, c := range b {
		h = (h ^ uint64(c)) * 1099511628211
	}
	return h
}

func (s *Sketch) add(feature uint64) {
	h := uint32((feature ^ feature>>29) * 0x9E3779B97F4A7C15 >> 32)
	if len(*s) == sketchSize && h >= (*s)[sketchSize-1] {
		return
	}
	if i, found := slices.BinarySearch(*s, h); !found {
		*s = slices.Insert((*s)[:min(len(*s), sketchSize-1)], i, h)
	}
}

// Percent estimates how much of the two members is the same.
func Percent(a, b Sketch) int {
	// Above the last hash of a full sketch, nothing is known of that member.
	limit := ^uint32(0)
	for _, s := range []Sketch{a, b} {
		if len(s) == sketchSize {
			limit = min(limit, s[sketchSize-1])
		}
	}
	shared, total := 0, 0
	for i, j := 0, 0; ; total++ {
		inA, inB := i < len(a) && a[i] <= limit, j < len(b) && b[j] <= limit
		switch {
		case inA && inB && a[i] == b[j]:
			i, j, shared, total = i+1, j+1, shared+2, total+1
		case inA && (!inB || a[i] < b[j]):
			i++
		case inB:
			j++
		default:
			return 100 * shared / max(total, 1)
		}
	}
}

// Index finds the sketches that are worth comparing with one, without trying them all.
type Index struct{ postings []uint64 } // a hash, then the number of a sketch

// NewIndex indexes those of the sketches that pass the test.
func NewIndex(sketches []Sketch, include func(int) bool) Index {
	var postings []uint64
	for i, s := range sketches {
		if include(i) {
			for _, h := range s[:min(len(s), indexed)] {
				postings = append(postings, uint64(h)<<32|uint64(i))
			}
		}
	}
	slices.Sort(postings)
	return Index{postings}
}

// Candidates returns sketches that share a feature with s, which is number own: those after it first,
// as a newer version lies after an older one, and the nearest of them first.
func (x Index) Candidates(s Sketch, own int) []int {
	var found []int
	for _, h := range s[:min(len(s), 2*indexed)] {
		at, _ := slices.BinarySearch(x.postings, uint64(h)<<32|uint64(own))
		for _, p := range x.postings[max(at-neighbours/2, 0):min(at+neighbours, len(x.postings))] {
			if other := int(uint32(p)); uint32(p>>32) == h && other != own {
				found = append(found, other)
			}
		}
	}
	slices.SortFunc(found, func(a, b int) int { return cmp.Compare(uint(a-own), uint(b-own)) })
	return slices.Compact(found)
}

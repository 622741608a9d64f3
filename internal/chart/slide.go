package chart

import (
	"slices"

	"dslist/engine"
)

// Slide is a compress as a film, made from the maps of the library before and after it.
type Slide struct {
	before, after *engine.Map
	moves         [][2]int // a member's region in each, in the order in which they were moved
}

// NewSlide pairs the members of the two maps: a compress keeps their order.
func NewSlide(before, after *engine.Map) Slide {
	s, j := Slide{before: before, after: after}, 0
	for i, old := range before.Regions {
		if old.Use != engine.UseMember {
			continue
		}
		found := slices.IndexFunc(after.Regions[j:], func(r engine.Region) bool { return r.Owner == old.Owner })
		if found < 0 {
			return Slide{after: after} // something else has changed the library
		}
		if j += found; after.Regions[j].Start < old.Start {
			s.moves = append(s.moves, [2]int{i, j})
		}
	}
	return s
}

// Moves is the number of members that slide.
func (s Slide) Moves() int { return len(s.moves) }

// Frame returns the map when a share of the work, from 0 to 1, is done, and the member that is on its way.
func (s Slide) Frame(done float64) (*engine.Map, engine.Name) {
	position := done * float64(len(s.moves))
	if int(position) >= len(s.moves) {
		return s.after, engine.Name{}
	}
	move, t := s.moves[int(position)], position-float64(int(position))
	old, settled := s.before.Regions[move[0]], s.after.Regions[move[1]]
	frame := *s.before
	frame.Regions = slices.Clone(s.after.Regions[:move[1]])
	add := func(r engine.Region, end int64) {
		if r.Start = frame.Regions[len(frame.Regions)-1].End(); end > r.Start {
			r.Size = end - r.Start
			frame.Regions = append(frame.Regions, r)
		}
	}
	start := old.Start - int64(t*t*(3-2*t)*float64(old.Start-settled.Start))
	add(engine.Region{Use: engine.UseDead}, start)
	add(old, min(start+settled.Size, old.End()))
	add(engine.Region{Use: engine.UseDead}, old.End())
	frame.Regions = append(frame.Regions, s.before.Regions[move[0]+1:]...)
	return &frame, old.Owner
}

package cckd

import (
	"cmp"
	"fmt"
	"slices"

	"dslist/volumes/internal/ckd"
)

// area is a range of a file.
type area struct{ offset, length int64 }

func (a area) end() int64 { return a.offset + a.length }

// space is how a file is used. It is worked out from the tables: the recorded free space is never trusted.
type space struct {
	free     []area // ascending, none adjacent
	end      int64  // of what is in use
	imbedded int64  // room that tracks hold beyond their length
	smallest int64  // a free area has to hold its own chain entry
}

// use is an area with its owner.
type use struct {
	area
	track   ckd.Track // for a table, its first
	isTable bool
}

func (u use) String() string {
	if u.isTable {
		return fmt.Sprintf("table %d", u.track/tableEntries)
	}
	return fmt.Sprintf("track %d", u.track)
}

// survey maps the file, and reports what contradicts itself.
func (f *file) survey() (s space, findings []string) {
	var uses []use
	for index := range f.primaries() {
		table, offset, err := f.readTable(index)
		if err != nil {
			findings = append(findings, err.Error())
		}
		if err != nil || offset == 0 {
			continue
		}
		first := ckd.Track(index * tableEntries)
		uses = append(uses, use{area{offset, int64(len(table))}, first, true})
		for i := range tableEntries {
			e := f.entry(table, i)
			u := use{area{e.offset, int64(e.room)}, first + ckd.Track(i), false}
			switch {
			case !e.stored():
			case e.length <= ckd.HomeSize || e.room < e.length || e.offset < f.dataStart() || e.offset > f.content.Size-int64(e.length):
				findings = append(findings, fmt.Sprintf("in %s, %s cannot have %d bytes in a room of %d at offset %d",
					f.content.Path, u, e.length, e.room, e.offset))
			default:
				uses, s.imbedded = append(uses, u), s.imbedded+int64(e.room-e.length)
			}
		}
	}
	slices.SortFunc(uses, func(a, b use) int { return cmp.Compare(a.offset, b.offset) })
	s.end, s.smallest = f.dataStart(), int64(f.entrySize())
	for i, u := range uses {
		if u.offset < s.end {
			findings = append(findings, fmt.Sprintf("in %s, %s overlaps %s at offset %d", f.content.Path, u, uses[i-1], u.offset))
		} else if u.offset > s.end {
			s.free = append(s.free, area{s.end, u.offset - s.end})
		}
		s.end = max(s.end, u.end())
	}
	return s, findings
}

// take allocates first fit, and never leaves a remainder too small to be recorded.
func (s *space) take(length int) int64 {
	n := int64(length)
	for i := range s.free {
		if a := &s.free[i]; a.length == n || a.length >= n+s.smallest {
			a.offset, a.length = a.offset+n, a.length-n
			return a.offset - n
		}
	}
	s.end += n
	return s.end - n
}

// release frees areas. Free space at the end of the file is given back.
func (s *space) release(areas []area) {
	areas = append(areas, s.free...)
	slices.SortFunc(areas, func(a, b area) int { return cmp.Compare(a.offset, b.offset) })
	s.free = nil
	for _, a := range areas {
		if last := len(s.free) - 1; last >= 0 && s.free[last].end() == a.offset {
			s.free[last].length += a.length
		} else if a.length > 0 {
			s.free = append(s.free, a)
		}
	}
	if last := len(s.free) - 1; last >= 0 && s.free[last].end() == s.end {
		s.free, s.end = s.free[:last], s.free[last].offset
	}
	s.free = slices.DeleteFunc(s.free, func(a area) bool { return a.length < s.smallest })
}

func (s *space) accounts() accounts {
	a := accounts{size: s.end, free: s.imbedded, areas: int64(len(s.free)), imbedded: s.imbedded}
	for _, free := range s.free {
		a.free, a.largest = a.free+free.length, max(a.largest, free.length)
	}
	if len(s.free) > 0 {
		a.freeOffset = s.free[0].offset
	}
	a.used = a.size - a.free
	return a
}

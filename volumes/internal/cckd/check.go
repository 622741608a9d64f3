package cckd

import (
	"fmt"
	"slices"
)

// Check implements ckd.Store.
func (c *Chain) Check() (findings []string) {
	for _, f := range c.files {
		findings = append(findings, f.check()...)
	}
	return findings
}

func (f *file) check() []string {
	if err := f.missing(); err != nil {
		return []string{err.Error()}
	}
	s, findings := f.survey()
	if len(findings) > 0 || f.bytes[optionsOffset]&opened != 0 { // Hercules records free space only when it closes the file.
		return findings
	}
	recorded := f.accounts()
	if recorded.size > s.end {
		s.free, s.end = append(s.free, area{s.end, recorded.size - s.end}), recorded.size
	}
	report := func(format string, args ...any) {
		findings = append(findings, "in "+f.content.Path+", "+fmt.Sprintf(format, args...))
	}
	if listed, err := f.recordedFree(len(s.free)); err != nil {
		report("the list of free space cannot be read: %v", err)
	} else if !slices.Equal(listed, s.free) {
		report("the list of free space, which starts at offset %d, differs from what the tracks leave free", recorded.freeOffset)
	}
	if want := s.accounts(); recorded.size != want.size || recorded.used != want.used || recorded.free != want.free ||
		recorded.areas != want.areas || recorded.imbedded != want.imbedded {
		report("the header counts %d bytes used and %d free in %d areas, but the tables give %d used and %d free in %d",
			recorded.used, recorded.free, recorded.areas, want.used, want.free, want.areas)
	}
	return findings
}

// recordedFree reads the free areas, from a chain or from a table, and joins neighbours.
// It gives up some way past the number expected.
func (f *file) recordedFree(expected int) (areas []area, err error) {
	a := f.accounts()
	limit := 2*int64(expected) + 1<<16
	isTable := false
	for at, n := a.freeOffset, int64(0); at != 0 && n < limit && (!isTable || n <= a.areas); n++ {
		b, err := f.content.Read(at, f.entrySize())
		if err != nil {
			return nil, err
		}
		first, length := f.number(b), f.number(b[f.word:])
		free := area{at, length}
		switch {
		case n == 0 && string(b[:8]) == "FREE_BLK":
			isTable, at = true, at+int64(len(b))
			continue
		case isTable:
			free.offset, at = first, at+int64(len(b))
		default:
			at = first
		}
		if last := len(areas) - 1; last >= 0 && areas[last].end() == free.offset {
			areas[last].length += length
		} else {
			areas = append(areas, free)
		}
	}
	return areas, nil
}

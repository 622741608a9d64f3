// Package chart draws the map of a volume or a data set, for the panels and the command line alike.
// Each use of space has a character of its own, so colour is never needed.
package chart

import (
	"slices"
	"sort"

	"dslist/engine"
)

// The columns beside the cells: row numbers on the left, and the numbers of extents on the right.
const leftGutter, rightGutter = 7, 8

// Grid lays a part of a map out in rows, each of whole cylinders of a volume or whole tracks of a data set.
type Grid struct {
	Map *engine.Map
	// Start is the first unit shown, and PerRow the units in a row.
	Start, PerRow int64
	Rows, Cols    int

	folded bool // the free space at the end is one line
	pitch  int  // lines to a row: with room to spare, a blank one parts them
}

// IsVolume reports whether a map is that of a volume.
func IsVolume(m *engine.Map) bool { return m.Name.DataSet.IsZero() }

// Group is the number of units in a cylinder of a volume, or in a track of a data set.
func Group(m *engine.Map) int64 {
	if IsVolume(m) {
		return int64(m.Extents[0].Geometry.Heads)
	}
	return m.PerTrack
}

// FitAll lays out a whole map. If most of a volume is the free space at its end, that is folded into one line.
func FitAll(m *engine.Map, width, height int) Grid {
	used := int64(0)
	for i := range m.Regions {
		if r := &m.Regions[i]; r.Use != engine.UseFree && r.Use != engine.UseReserved {
			used = r.End()
		}
	}
	if !IsVolume(m) || 2*used > m.Size() || m.Size()/Group(m) < int64(height) {
		return Fit(m, 0, m.Size(), width, height)
	}
	g := Fit(m, 0, used+Group(m), width, height-2)
	g.folded = g.end() < m.Size()
	return g
}

func (g Grid) end() int64 { return g.Start + int64(g.Rows)*g.PerRow }

// Fit lays out size units from start, in so many columns and lines, the ruler included.
func Fit(m *engine.Map, start, size int64, width, height int) Grid {
	group, lines, room := Group(m), int64(max(height-1, 1)), int64(max(width-leftGutter-1, 1))
	if len(m.Extents) > 1 && room > 6*rightGutter {
		room -= rightGutter - 1
	}
	groups := max(ceilDiv(ceilDiv(size, group), lines), 1)
	g := Grid{Map: m, Start: start - start%group, PerRow: groups * group, Cols: int(room), pitch: 1}
	// Cells of equal size read best, if that leaves little of the width unused.
	for _, whole := range []int64{groups, g.PerRow} {
		if cols := room - room%whole; 5*cols >= 4*room {
			g.Cols = int(cols)
		}
	}
	if g.Rows = int(min(ceilDiv(m.Size()-g.Start, g.PerRow), ceilDiv(size, g.PerRow))); 2*g.Rows-1 <= int(lines) {
		g.pitch = 2
	}
	return g
}

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }

// Height is the number of lines that the grid takes.
func (g Grid) Height() int {
	height := max(2+(g.Rows-1)*g.pitch, 1)
	if g.folded {
		height += g.pitch
	}
	return height
}

// Cell is what one character stands for.
type Cell struct {
	From, To int64
	// Region is the index of the one that it shows, of Count that it touches.
	Region, Count int
	// Line and Col are its place on the canvas.
	Line, Col int
}

// Cells returns the cells in reading order. Where one touches several regions, those that are lit come first.
// Otherwise each use gets its true share of the cells, except that no data set hides behind free space.
func (g Grid) Cells(lit engine.Name) []Cell {
	regions := g.Map.Regions
	next := sort.Search(len(regions), func(i int) bool { return regions[i].End() > g.Start })
	var owed ledger
	var cells []Cell
	for i := range int64(g.Rows * g.Cols) {
		c := Cell{From: g.Start + i*g.PerRow/int64(g.Cols), Line: 1 + int(i)/g.Cols*g.pitch, Col: leftGutter + int(i)%g.Cols}
		c.To = max(g.Start+(i+1)*g.PerRow/int64(g.Cols), c.From+1)
		for next < len(regions) && regions[next].End() <= c.From {
			next++
		}
		if next == len(regions) {
			break
		}
		for c.Region = next; next+c.Count < len(regions) && regions[next+c.Count].Start < c.To; {
			c.Count++
		}
		if c.Count > 1 {
			c.Region += g.choose(regions[next:next+c.Count], c, lit, &owed)
		}
		cells = append(cells, c)
	}
	return cells
}

func (g Grid) choose(regions []engine.Region, c Cell, lit engine.Name, owed *ledger) (best int) {
	share := func(i int) int64 { return min(regions[i].End(), c.To) - max(regions[i].Start, c.From) }
	for i := range regions {
		if isLit(&regions[i], lit) {
			return i
		}
	}
	if IsVolume(g.Map) {
		for i := range regions {
			if regions[best].Use == engine.UseFree || regions[i].Use != engine.UseFree && share(i) > share(best) {
				best = i
			}
		}
		return best
	}
	for i := range regions {
		if regions[i].Start == 0 {
			return i // the directory, however small
		}
		*owed.of(regions[i].Use) += share(i)
	}
	for i := range regions {
		if a, b := regions[i].Use, regions[best].Use; a == b && share(i) > share(best) || a != b && *owed.of(a) > *owed.of(b) {
			best = i
		}
	}
	*owed.of(regions[best].Use) -= c.To - c.From
	return best
}

// ledger is how many units each use is owed in cells. It is asked too often to be a map.
type ledger struct {
	uses []engine.Use
	owed [16]int64
}

func (l *ledger) of(use engine.Use) *int64 {
	i := slices.Index(l.uses, use)
	if i < 0 {
		i, l.uses = len(l.uses), append(l.uses, use)
	}
	return &l.owed[i]
}

// isLit leaves pending pages in their shade: they are no longer the member, though they bear its name.
func isLit(r *engine.Region, lit engine.Name) bool {
	return lit.Volume != "" && r.Owner.Member == lit.Member && r.Owner == lit && r.Use != engine.UsePending
}

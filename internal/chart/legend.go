package chart

import (
	"fmt"
	"slices"
	"strings"

	"dslist/engine"
	"dslist/ui"
	"dslist/volumes"
)

// Total is how much of a map has one use.
type Total struct {
	Use engine.Use
	// Units are those of the map; Count is of data sets or members, live or dead.
	Units  int64
	Count  int
	Blocks int
	Bytes  int64
}

// Totals adds up a map, in the order of the legend. A library always has a line for its waste, even at zero.
func Totals(m *engine.Map) []Total {
	totals := []Total{
		{Use: engine.UseLabel}, {Use: engine.UseVTOC}, {Use: engine.UseDirectory}, {Use: engine.UseSpare}, {Use: engine.UseDataSet},
		{Use: engine.UseData}, {Use: engine.UseMember}, {Use: engine.UseGeneration}, {Use: engine.UseDead}, {Use: engine.UsePending},
		{Use: engine.UseReserved}, {Use: engine.UseFree},
	}
	seen := map[engine.Name]bool{}
	for i := range m.Regions {
		r := &m.Regions[i]
		t := &totals[slices.IndexFunc(totals, func(t Total) bool { return t.Use == r.Use })]
		t.Units, t.Blocks, t.Bytes = t.Units+r.Size, t.Blocks+r.Blocks, t.Bytes+r.Bytes
		if owned := r.Use == engine.UseDataSet || r.Use == engine.UseMember; owned && !seen[r.Owner] {
			t.Count, seen[r.Owner] = t.Count+1, true
		} else if r.Use == engine.UseDead && r.Blocks > 0 {
			t.Count++
		}
	}
	waste := map[engine.Kind]engine.Use{engine.PDS: engine.UseDead, engine.PDSE: engine.UsePending}[m.Kind]
	return slices.DeleteFunc(totals, func(t Total) bool { return t.Units == 0 && t.Use != engine.UseFree && t.Use != waste })
}

// Percent says what share of a whole a part is. Only nothing is 0%, and only all is 100%.
func Percent(part, whole int64) string {
	switch n := (200*part + whole) / max(2*whole, 1); {
	case n == 0 && part > 0:
		return "<1%"
	case n == 100 && part < whole:
		return ">99%"
	default:
		return fmt.Sprintf("%d%%", n)
	}
}

// Legend is the key to a map, with the share of each use.
type Legend struct {
	Map    *engine.Map
	Totals []Total
}

// NewLegend adds a map up.
func NewLegend(m *engine.Map) Legend { return Legend{m, Totals(m)} }

// Draw paints the legend, and returns the number of lines that it needs, whether or not the canvas has them.
func (l Legend) Draw(c *ui.Canvas) int {
	row, col := 0, 1
	const narrow = 60
	for i, t := range l.Totals {
		look := LookOf(t.Use)
		key := string(look.Char)
		switch {
		case t.Use == engine.UseLabel || t.Use == engine.UseSpare:
			continue
		case t.Use == engine.UseDirectory && l.Totals[i+1].Use == engine.UseSpare:
			key, t.Units = key+string(LookOf(engine.UseSpare).Char), t.Units+l.Totals[i+1].Units
		case t.Use == engine.UseFree && !IsVolume(l.Map) && l.Map.Kind != engine.PDSE:
			look.Label = "Unused"
		case l.Map.Kind == engine.PDSE && t.Use == engine.UseMember:
			look.Label = "Data"
		}
		figure := Percent(t.Units, l.Map.Size())
		switch {
		case c.Width() < narrow:
		case l.Map.Kind == engine.PDSE:
			figure += fmt.Sprintf(" (%d)", t.Units)
		case t.Count > 0:
			figure += fmt.Sprintf(" (%d)", t.Count)
		}
		if col+len([]rune(key))+len(look.Label)+len(figure)+2 >= c.Width() && col > 1 {
			row, col = row+1, 1
		}
		col = c.Text(row, col, look.Style, key)
		col = c.Text(row, c.Text(row, col+1, ui.Green, look.Label)+1, ui.White, figure) + 2
	}
	return row + 1
}

// Count returns "1 track" or "1,200 tracks".
func Count[N int | int64](n N, noun string) string {
	digits := fmt.Sprint(n)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	if n != 1 {
		noun += "s"
	}
	return digits + " " + noun
}

// Heading describes the whole of what is mapped.
func Heading(m *engine.Map) string {
	if IsVolume(m) {
		g := m.Extents[0].Geometry
		return fmt.Sprintf("%s, %s of %s: %s", g.Device, Count(g.Cylinders, "cylinder"), Count(g.Heads, "track"), Count(g.Tracks(), "track"))
	}
	text := fmt.Sprintf("%s on %s (%s), %s in %s", m.DSORG, strings.Join(m.Volumes[:min(len(m.Volumes), 3)], ","), m.Device,
		Count(m.Extents.Tracks(), "track"), Count(len(m.Extents), "extent"))
	switch {
	case m.Last != 0:
		text += ", DS1LSTAR " + m.Last.String()
	case m.Kind == engine.PDSE:
		text += ", " + Count(m.Size(), "page")
	}
	return strings.TrimSpace(text)
}

// Describe names a region, and says where it is and what it holds.
func Describe(m *engine.Map, r engine.Region, page *engine.CodePage) (name, detail string) {
	name = map[engine.Use]string{
		engine.UseDead: "Dead member", engine.UseSpare: "Spare directory blocks", engine.UseLabel: "Volume label", engine.UseFree: "Free space",
	}[r.Use]
	switch {
	case r.Use == engine.UseDataSet:
		name = r.Owner.DataSet.Display(page)
	case r.Use == engine.UseMember && !r.Owner.Member.IsZero():
		name = r.Owner.Member.Display(page)
	case !r.Owner.Member.IsZero():
		name = fmt.Sprintf("%s (%s)", r.Owner.Member.Display(page), r.Use)
	case name == "":
		name = LookOf(r.Use).Label
	}
	switch {
	case IsVolume(m):
		g := m.Extents[0].Geometry
		first, last := g.Address(volumes.TrackNumber(r.Start)), g.Address(volumes.TrackNumber(r.End()-1))
		detail = fmt.Sprintf("%s, cyl %d head %d to cyl %d head %d", Count(r.Size, "track"), first.Cylinder, first.Head, last.Cylinder, last.Head)
	case m.Kind == engine.PDSE && m.PerTrack > 1:
		detail = fmt.Sprintf("%s from page %d", Count(r.Size, "page"), r.Start)
	case m.PerTrack == 1:
		detail = fmt.Sprintf("%s from track %d", Count(r.Size, "track"), r.Start)
	case r.Use == engine.UseFree:
		detail = fmt.Sprintf("%.1f tracks after DS1LSTAR", float64(r.Size)/float64(m.PerTrack))
	default:
		detail = fmt.Sprintf("TTR %s, %s, %s", r.At, Count(r.Blocks, "block"), Count(r.Bytes, "byte"))
	}
	return name, detail
}

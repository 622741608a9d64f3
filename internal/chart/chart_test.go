package chart

import (
	"fmt"
	"strings"
	"testing"

	"dslist/engine"
	"dslist/internal/ebcdic"
	"dslist/internal/enginetest"
	"dslist/internal/fixture"
	"dslist/ui"
	"dslist/volumes"
)

func picture(m *engine.Map, width, height int) string {
	return ui.Print(width, height, true, func(c *ui.Canvas) { FitAll(m, width, height).Draw(c, ebcdic.Default(), engine.Name{}) })
}

func TestAnyVolumeFitsAndShowsItsSmallestDataSet(t *testing.T) {
	var name engine.DataSetName
	ebcdic.Default().Fill(name[:], "SMALLEST")
	for _, g := range []volumes.Geometry{{Device: volumes.Device2311, Cylinders: 200, Heads: 10}, {Device: volumes.Device3390, Cylinders: 65520, Heads: 15}} {
		size := int64(g.Tracks())
		m := &engine.Map{PerTrack: 1, Extents: engine.Extents{{Geometry: g, Tracks: g.Tracks()}}, Regions: []engine.Region{
			{Use: engine.UseLabel, Size: 1}, {Use: engine.UseFree, Start: 1, Size: size - 3},
			{Use: engine.UseDataSet, Start: size - 2, Size: 1, Owner: engine.Name{DataSet: name}}, {Use: engine.UseFree, Start: size - 1, Size: 1},
		}}
		for _, room := range [][2]int{{80, 14}, {132, 33}, {40, 3}} {
			grid := FitAll(m, room[0], room[1])
			cells := grid.Cells(engine.Name{})
			if last := cells[len(cells)-1]; grid.Height() > room[1] || leftGutter+grid.Cols > room[0] || last.To < size {
				t.Errorf("%s in %v: %d lines of %d cells, up to track %d", g.Device, room, grid.Height(), grid.Cols, last.To)
			}
			if text := picture(m, room[0], room[1]); strings.Count(text, "█") != 1 {
				t.Errorf("%s in %v: want one cell for the data set:\n%s", g.Device, room, text)
			}
		}
	}
}

// crowded is a library of 20,000 members, each with a dead one of half its size.
func crowded() *engine.Map {
	m := &engine.Map{PerTrack: 1000, Extents: engine.Extents{{Tracks: 3000}}}
	m.Name.DataSet[0] = 0xC1
	for at := int64(0); at < m.Size(); at += 150 {
		m.Regions = append(m.Regions, engine.Region{Use: engine.UseMember, Start: at, Size: 100}, engine.Region{Use: engine.UseDead, Start: at + 100, Size: 50})
	}
	return m
}

func BenchmarkDraw(b *testing.B) {
	for m := crowded(); b.Loop(); {
		picture(m, 132, 33)
	}
}

func TestCrowdedCellsKeepTheSharesTrue(t *testing.T) {
	text := picture(crowded(), 80, 14)
	if live, dead := strings.Count(text, "█"), strings.Count(text, "▒"); live < 2*dead-10 || live > 2*dead+10 {
		t.Errorf("a third is dead, and the map has %d live cells and %d dead:\n%s", live, dead, text)
	}
}

func TestMembersSlideDownFromOneMapToTheOther(t *testing.T) {
	s := enginetest.Images(t, fixture.Copy(t, fixture.IBM001))
	before, err := s.Map(t.Context(), s.N("TEST.SOURCE"))
	s.Must(err)
	gain, err := s.Compress(t.Context(), s.N("TEST.SOURCE"))
	s.Must(err)
	after, err := s.Map(t.Context(), s.N("TEST.SOURCE"))
	s.Must(err)
	slide, places, pictures := NewSlide(before, after), map[engine.Name]int64{}, map[string]bool{}
	if slide.Moves() != gain.Moved {
		t.Errorf("%d members slide, and the compress moved %d", slide.Moves(), gain.Moved)
	}
	for n := range 101 {
		frame, _ := slide.Frame(float64(n) / 100)
		at := int64(0)
		for _, r := range frame.Regions {
			if last, seen := places[r.Owner]; r.Start != at || r.Use == engine.UseMember && seen && r.Start > last {
				t.Fatalf("frame %d: %s is at %d, was at %d, and follows what ends at %d", n, r.Owner, r.Start, last, at)
			}
			at, places[r.Owner] = r.End(), r.Start
		}
		if pictures[picture(frame, 80, 14)] = true; at != before.Size() || n == 100 && frame != after {
			t.Fatalf("frame %d ends at %d of %d", n, at, before.Size())
		}
	}
	if len(pictures) < 50 {
		t.Errorf("only %d frames differ", len(pictures))
	}
}

func TestOnlyNothingIsZeroPercent(t *testing.T) {
	if got := fmt.Sprint(Percent(0, 0), " ", Percent(1, 999), " ", Percent(2, 3), " ", Percent(998, 999), " ", Percent(9, 9)); got != "0% <1% 67% >99% 100%" {
		t.Error(got)
	}
}

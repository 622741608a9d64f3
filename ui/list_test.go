package ui_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"dslist/internal/uitest"
	"dslist/ui"
)

// list is a panel of numbered rows, which logs its line commands.
type list struct {
	table ui.Table[int]
	rows  int
	drawn int
	log   []string
	extra []ui.Command
}

func newList(rows int) *list {
	l := &list{rows: rows}
	l.table.Len = func() int { return l.rows }
	l.table.Key = func(i int) int { return i + 1 }
	l.table.Row = func(c *ui.Canvas, i int, line *ui.Line) {
		l.drawn++
		c.Field(0, 1, 8, &line.Command)
		c.Text(0, 10, ui.Green, fmt.Sprintf("ROW%d.", i+1))
	}
	return l
}

func (l *list) Draw(c *ui.Canvas) { l.table.Draw(c) }

func (l *list) Frame() ui.Frame {
	return ui.Frame{Title: "List", Status: l.table.Status(), Scroll: l.table.Scroll, Commands: l.extra,
		Enter: func(s *ui.Screen) error {
			return l.table.Run(s, func(row int, command, _ string) error {
				if command == "bad" {
					return ui.Fail("Bad command", "It was bad.")
				}
				l.log = append(l.log, fmt.Sprint(command, row))
				return nil
			})
		}}
}

func show(t testing.TB, p ui.Panel) *uitest.Driver {
	return uitest.Show(t, func(s *ui.Screen) error { s.Show(p); return nil })
}

func TestScrollAmounts(t *testing.T) {
	d := show(t, newList(100)) // 19 rows to a page
	for _, step := range []struct{ keys, want string }{
		{"<f8>", "Row 20 of"}, {"<pgup>", "Row 1 of"}, {"4<f8>", "Row 5 of"}, {"h<f8>", "Row 14 of"},
		{"down data<enter>", "Row 32 of"}, {"m<f8>", "Row 83 of"}, {"<f8>", "Bottom of list"},
		{"top;down 2;down 3<enter>", "Row 6 of"},
		{"<tab>c<down><down><down><f8>", "Row 8 of 100 Command ===> Scroll ===> CSR"},
		{"<tab>10<f8>", "Row 18 of 100 Command ===> Scroll ===> 10"},
		{"<home><tab>m<f7>", "Row 1 of 100 Command ===> Scroll ===> 10"},
		{"<home>zz<f8>", "Invalid scroll amount"}, {"<f8>", "Row 11 of"},
	} {
		d.Keys(step.keys)
		d.Want(step.want)
	}
}

func TestLineCommands(t *testing.T) {
	l := newList(100)
	d := show(t, l)
	d.Keys("<tab><tab>a<tab>=<tab><tab>//<home><f8><tab><tab>//x<tab>bad<tab>z<enter>")
	if want := "a1 a2 x4 x5"; !strings.HasPrefix(strings.Join(l.log, " "), want) || l.log[len(l.log)-1] != "x20" {
		t.Errorf("ran %v", l.log)
	}
	d.Want("Bad command", "bad ROW21.", "z ROW22.")
	l.log = nil
	d.Keys("ok<delete><enter>")
	if !slices.Equal(l.log, []string{"ok21", "z22"}) {
		t.Errorf("ran %v", l.log)
	}
	d.Keys("//<enter>")
	d.Want("Block command incomplete")
	d.Keys("<tab>//<enter>")
	d.Want("Command conflict")
}

func TestOnlyVisibleRowsAreAskedFor(t *testing.T) {
	l := newList(524286)
	d := show(t, l)
	d.Command("bottom")
	l.drawn = 0
	d.Resize(132, 43)
	d.Want("ROW524286.")
	if l.drawn > 43 {
		t.Errorf("asked for %d rows", l.drawn)
	}
}

func BenchmarkKeyToFrame(b *testing.B) {
	d := show(b, newList(524286))
	d.Resize(132, 43)
	for b.Loop() {
		d.Keys("<f8>")
		d.View()
	}
}

// Package info has the panels that describe a data set, a member or a volume.
package info

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"dslist/engine"
	"dslist/ui"
)

const (
	columnWidth = 39
	labelWidth  = 23
)

// sheet shows facts under the headings of their groups, side by side where they are short enough.
type sheet struct {
	title, subject, about string
	facts                 []engine.Fact

	window ui.Window
}

func (p *sheet) add(group, label, text string) {
	p.facts = append(p.facts, engine.Fact{Group: group, Label: label, Text: text})
}

func (p *sheet) count(group, label string, n int) { p.add(group, label, strconv.Itoa(n)) }

func (p *sheet) Frame() ui.Frame {
	return ui.Frame{Title: p.title, About: p.about + " F7 and F8 scroll, and Enter or F3 goes back.",
		Enter:  func(s *ui.Screen) error { s.Close(); return nil },
		Scroll: p.window.Scroll, Upright: true}
}

// groups returns the facts by group, in the order of each group's first.
func (p *sheet) groups() [][]engine.Fact {
	var groups [][]engine.Fact
	for _, f := range p.facts {
		i := slices.IndexFunc(groups, func(g []engine.Fact) bool { return g[0].Group == f.Group })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], f)
	}
	return groups
}

func wide(f engine.Fact) bool {
	return max(utf8.RuneCountInString(f.Label), labelWidth)+3+utf8.RuneCountInString(f.Text) >= columnWidth
}

func (p *sheet) Draw(c *ui.Canvas) {
	c.Text(0, 1, ui.White|ui.Bold, p.subject)
	p.window.Draw(c, p.paint)
}

func (p *sheet) paint(body *ui.Canvas, top int) int {
	ends := slices.Repeat([]int{top}, max(1, (body.Width()-1)/columnWidth))
	var wides [][]engine.Fact
	for _, group := range p.groups() {
		if slices.ContainsFunc(group, wide) {
			wides = append(wides, group)
			continue
		}
		i := slices.Index(ends, slices.Min(ends))
		ends[i] = drawGroup(body, ends[i], 1+i*columnWidth, group) + 1
	}
	row := slices.Max(ends)
	for _, group := range wides {
		row = drawGroup(body, row, 1, group) + 1
	}
	return row - 1
}

func drawGroup(c *ui.Canvas, row, col int, group []engine.Fact) int {
	c.Text(row, col, ui.Blue|ui.Bold, group[0].Group)
	row++
	for _, f := range group {
		dots := strings.Repeat(" .", labelWidth/2)
		c.Text(row, col+1, ui.Green, dots)
		end := max(c.Text(row, col+1, ui.Green, f.Label+" "), col+1+labelWidth)
		c.Text(row, end, ui.Green, ":")
		row = max(row+1, c.Paragraph(row, end+2, ui.Turquoise, f.Text))
	}
	return row
}

package ui

import (
	"strings"
	"unicode"

	"github.com/charmbracelet/x/ansi"
)

type point struct{ row, col int }

func (p point) plus(q point) point  { return point{p.row + q.row, p.col + q.col} }
func (p point) minus(q point) point { return point{p.row - q.row, p.col - q.col} }

func (p point) compare(q point) int {
	if p.row != q.row {
		return p.row - q.row
	}
	return p.col - q.col
}

type cell struct {
	char  rune
	style Style
}

// spot is a run of cells that takes input: a field, a button or a bare tab stop.
type spot struct {
	at      point
	width   int
	field   *Field
	command string
	stop    bool // Tab comes here
}

func (s spot) holds(p point) bool {
	return p.row == s.at.row && p.col >= s.at.col && p.col < s.at.col+s.width
}

// grid is one drawn frame.
type grid struct {
	width, height int
	cells         []cell
	spots         []spot
}

func (g *grid) reset(width, height int) {
	g.width, g.height = width, height
	g.cells, g.spots = g.cells[:0], g.spots[:0]
	for range width * height {
		g.cells = append(g.cells, cell{char: ' '})
	}
}

func (g *grid) find(match func(spot) bool) (spot, bool) {
	for _, s := range g.spots {
		if match(s) {
			return s, true
		}
	}
	return spot{}, false
}

func (g *grid) render(p palette) string {
	var b strings.Builder
	b.Grow(2 * len(g.cells))
	for row := range g.height {
		if row > 0 {
			b.WriteByte('\n')
		}
		var style Style
		for col, c := range g.cells[row*g.width:][:g.width] {
			if col == 0 || c.style != style {
				style = c.style
				p.writeSGR(&b, style)
			}
			b.WriteRune(c.char)
		}
		b.WriteString("\x1b[m")
	}
	return b.String()
}

// displayable keeps control characters from the terminal, and the grid square.
func displayable(r rune) rune {
	const firstCombining = 0x300
	switch {
	case r >= ' ' && r <= '~':
		return r
	case !unicode.IsPrint(r), r >= firstCombining && ansi.StringWidth(string(r)) != 1:
		return '.'
	}
	return r
}

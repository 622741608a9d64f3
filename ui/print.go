package ui

import "strings"

// Print draws on a canvas that is on no terminal, and returns its lines without trailing blanks.
// With plain they hold no escape sequences.
func Print(width, height int, plain bool, draw func(*Canvas)) string {
	var g grid
	g.reset(width, height)
	draw(&Canvas{grid: &g, layer: &layer{}, width: width, height: height})
	var b strings.Builder
	for row := range height {
		line := grid{width: width, height: 1, cells: g.cells[row*width:][:width]}
		for line.width > 0 && line.cells[line.width-1].char == ' ' && line.cells[line.width-1].style&Reverse == 0 {
			line.width--
		}
		if plain {
			for _, c := range line.cells[:line.width] {
				b.WriteRune(c.char)
			}
		} else {
			b.WriteString(line.render(Auto.palette()))
		}
		b.WriteByte('\n')
	}
	return b.String()
}

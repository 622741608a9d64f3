package ui

import (
	"strings"
	"unicode/utf8"
)

// Canvas is a rectangle of cells, one character to a cell, counted from 0.
// What falls outside it is clipped, and what is not printable becomes a full stop.
type Canvas struct {
	grid          *grid
	layer         *layer
	origin        point
	width, height int
}

// Width returns the number of columns.
func (c *Canvas) Width() int { return c.width }

// Height returns the number of rows.
func (c *Canvas) Height() int { return c.height }

// Sub returns a part of the canvas, with coordinates of its own.
func (c *Canvas) Sub(row, col, height, width int) *Canvas {
	row, col = max(row, 0), max(col, 0)
	return &Canvas{
		grid: c.grid, layer: c.layer, origin: c.origin.plus(point{row, col}),
		width: max(0, min(width, c.width-col)), height: max(0, min(height, c.height-row)),
	}
}

func (c *Canvas) holds(row, col int) bool {
	return row >= 0 && row < c.height && col >= 0 && col < c.width
}

// Set paints one cell.
func (c *Canvas) Set(row, col int, style Style, char rune) {
	if c.holds(row, col) {
		c.grid.cells[(c.origin.row+row)*c.grid.width+c.origin.col+col] = cell{displayable(char), style}
	}
}

// Text paints text and returns the column after it.
func (c *Canvas) Text(row, col int, style Style, text string) int {
	for _, r := range text {
		c.Set(row, col, style, r)
		col++
	}
	return col
}

// Right paints text so that it ends just before column end, and returns its first column.
func (c *Canvas) Right(row, end int, style Style, text string) int {
	col := end - length(text)
	c.Text(row, col, style, text)
	return col
}

// Fill paints width cells with char.
func (c *Canvas) Fill(row, col, width int, style Style, char rune) {
	for i := range width {
		c.Set(row, col+i, style, char)
	}
}

// Rule fills a row, but for its margins, with char, and centres any text in it.
func (c *Canvas) Rule(row int, style Style, char rune, text string) {
	c.Fill(row, 1, c.width-2, style, char)
	if text != "" {
		c.Text(row, (c.width-length(text)-1)/2, style, " "+text+" ")
	}
}

// Paragraph paints text from col, wrapped to the right margin, and returns the row after it.
func (c *Canvas) Paragraph(row, col int, style Style, text string) int {
	for _, line := range wrap(text, c.width-col-1) {
		c.Text(row, col, style, line)
		row++
	}
	return row
}

// Field paints an input field, width cells wide, and lets the user type in it.
func (c *Canvas) Field(row, col, width int, f *Field) {
	width = min(width, c.width-col)
	style := Turquoise | Underline
	if f.Quiet {
		style = Red
	}
	c.Fill(row, col, width, style, ' ')
	f.offset = min(f.offset, len(f.text))
	c.Sub(0, 0, c.height, col+width).Text(row, col, style, string(f.text[f.offset:]))
	c.add(row, col, spot{width: width, field: f, stop: true})
}

// Button paints text that enters command when it is clicked, or when Enter is
// pressed on it. It returns the column after the text.
func (c *Canvas) Button(row, col int, style Style, text, command string) int {
	c.add(row, col, spot{width: length(text), command: command})
	return c.Text(row, col, style, text)
}

// Stop makes Tab stop at a cell, for an input area that Frame.Key looks after.
func (c *Canvas) Stop(row, col int) { c.add(row, col, spot{width: 1, stop: true}) }

func (c *Canvas) add(row, col int, s spot) {
	if c.holds(row, col) && s.width > 0 {
		s.at = c.origin.plus(point{row, col})
		c.grid.spots = append(c.grid.spots, s)
	}
}

// Cursor returns the cursor's place, and whether that is on the canvas.
func (c *Canvas) Cursor() (row, col int, ok bool) {
	p := c.layer.cursor.minus(c.origin)
	return p.row, p.col, c.layer.focus == nil && c.holds(p.row, p.col)
}

// MoveCursor is Screen.MoveCursor for a place that is known only while drawing.
func (c *Canvas) MoveCursor(row, col int) { c.layer.place(c.origin.plus(point{row, col})) }

// box clears the canvas, draws a border on its edge and returns the inside.
func (c *Canvas) box(style Style) *Canvas {
	for row := range c.height {
		left, fill, right := '│', ' ', '│'
		switch row {
		case 0:
			left, fill, right = '┌', '─', '┐'
		case c.height - 1:
			left, fill, right = '└', '─', '┘'
		}
		c.Fill(row, 0, c.width, style, fill)
		c.Set(row, 0, style, left)
		c.Set(row, c.width-1, style, right)
	}
	return c.Sub(1, 1, c.height-2, c.width-2)
}

func length(text string) int { return utf8.RuneCountInString(text) }

// wrap breaks text at its newlines, and at blanks so that no line is over width.
func wrap(text string, width int) []string {
	width = max(width, 1)
	var lines []string
	for paragraph := range strings.Lines(strings.ReplaceAll(text, "\t", "  ")) {
		rest := []rune(strings.TrimRight(paragraph, " \n"))
		for len(rest) > width {
			cut := width
			for cut > 0 && rest[cut] != ' ' {
				cut--
			}
			if cut == 0 {
				cut = width
			}
			lines = append(lines, string(rest[:cut]))
			for rest = rest[cut:]; len(rest) > 0 && rest[0] == ' '; {
				rest = rest[1:]
			}
		}
		lines = append(lines, string(rest))
	}
	return lines
}

package edit

import (
	"dslist/internal/editor"
	"dslist/panels/internal/hexview"
	"dslist/ui"
)

// cell is what lies at a place on the screen.
type cell struct {
	editor.Cursor
	row     editor.Row
	input   bool // it is in the line command area or the data, not between or under them
	hexLine bool
	high    bool
}

// cellAt finds the row at a place in the body. The area is CommandLine if there is none.
func (p *picture) cellAt(y, x int) cell {
	y -= p.firstRow()
	for _, row := range p.rows {
		if y < 0 || y >= heightOf(row) {
			y -= heightOf(row)
			continue
		}
		c := cell{Cursor: editor.Cursor{Area: editor.DataArea, Line: row.Line, Col: p.from + x - dataCol}, row: row}
		switch {
		case x < dataCol:
			c.Area, c.Col = editor.PrefixArea, max(min(x-prefixCol, editor.PrefixWidth-1), 0)
			c.input = y == 0 && c.Col == x-prefixCol
		case y == 1 || y == 2:
			digit := p.hex().At(y-1, x-dataCol)
			c.Col, c.high, c.hexLine, c.input = p.from+digit.Offset, digit.High, true, x-dataCol < p.hex().Width
		default:
			c.input = y == 0
		}
		return c
	}
	return cell{}
}

// rowOf returns where a line is in the body.
func (p *picture) rowOf(id editor.LineID) (int, bool) {
	y := p.firstRow()
	for _, row := range p.rows {
		if row.Line == id {
			return y, y < p.height
		}
		y += heightOf(row)
	}
	return 0, false
}

// takeCursor tells the editor where the cursor is.
func (p *panel) takeCursor(s *ui.Screen) {
	var at cell
	if y, x, ok := s.Cursor(); ok {
		at = p.cellAt(y, x)
	}
	p.ed.SetCursor(at.Cursor)
}

// placeCursor puts the cursor where the editor wants it.
func (p *panel) placeCursor(s *ui.Screen) {
	p.refresh()
	c := p.ed.Cursor()
	y, shown := p.rowOf(c.Line)
	switch {
	case c.Area == editor.CommandLine || !shown:
		s.Focus(nil)
	case c.Area == editor.PrefixArea:
		s.MoveCursor(y, prefixCol+c.Col)
	default:
		s.MoveCursor(y, dataCol+max(min(c.Col, p.to)-p.from, 0))
	}
}

// placeOnDigit puts the cursor on a hex digit, whose offset counts from the start of the record.
func (p *panel) placeOnDigit(s *ui.Screen, id editor.LineID, d hexview.Digit) {
	p.ed.Follow(id, d.Offset)
	p.refresh()
	d.Offset = p.ed.Cursor().Col - p.from
	line, x := p.hex().Place(d)
	if y, shown := p.rowOf(id); shown {
		s.MoveCursor(y+1+line, dataCol+x)
	}
}

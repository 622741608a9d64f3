// Package hexview lays out the two lines of digits that HEX ON puts under a record.
package hexview

import "dslist/ui"

// Layout places the digits of the bytes in view.
type Layout struct {
	Width int  // the bytes in view
	Data  bool // HEX DATA: pairs run across the first line and on into the second, not down
}

// Digit is half of a byte, counted from the first in view.
type Digit struct {
	Offset int
	High   bool
}

// Next returns the digit that is typed after d.
func (d Digit) Next() Digit {
	if d.High {
		return Digit{d.Offset, false}
	}
	return Digit{d.Offset + 1, true}
}

// At returns the digit in a column of line 0 or 1.
func (l Layout) At(line, col int) Digit {
	if !l.Data {
		return Digit{col, line == 0}
	}
	n := line*l.Width + col
	return Digit{n / 2, n%2 == 0}
}

// Place is the inverse of At.
func (l Layout) Place(d Digit) (line, col int) {
	if !d.High {
		line = 1
	}
	if !l.Data {
		return line, d.Offset
	}
	n := 2*d.Offset + line
	return n / l.Width, n % l.Width
}

// Draw paints the digits of the bytes in view on two rows, from a corner.
func (l Layout) Draw(c *ui.Canvas, row, col int, style ui.Style, data []byte) {
	const digits = "0123456789ABCDEF"
	for i, b := range data[:min(len(data), l.Width)] {
		line, at := l.Place(Digit{i, true})
		c.Set(row+line, col+at, style, rune(digits[b>>4]))
		line, at = l.Place(Digit{i, false})
		c.Set(row+line, col+at, style, rune(digits[b&15]))
	}
}

// Package listing holds what the data set list and the member list have in
// common: columns, and the SORT, LOCATE, FILTER, FIND and SAVE that work on them.
package listing

import (
	"fmt"
	"slices"
	"strings"

	"dslist/ui"
)

// Column is one field of a list whose rows are of type T.
type Column[T any] struct {
	Names   []string // in commands, the full name first
	Heading string
	Width   int
	Right   bool // aligned to the right
	Falling bool // sorted from high to low unless asked otherwise

	Text func(T) string
	// Number, if set, orders the column. Otherwise Bytes does, or else Text in EBCDIC.
	Number func(T) int64
	Hex    bool // a Number that is typed in hexadecimal
	Bytes  func(T) string
}

// Columns is a set of columns, in the order shown.
type Columns[T any] []Column[T]

// Named finds a column by one of its names, in any letter case.
func (cs Columns[T]) Named(name string) (Column[T], bool) {
	for _, c := range cs {
		if slices.Contains(c.Names, strings.ToUpper(name)) {
			return c, true
		}
	}
	return Column[T]{}, false
}

// Pick returns the columns with the given names, which are parted by blanks.
func (cs Columns[T]) Pick(names string) Columns[T] {
	var picked Columns[T]
	for name := range strings.FieldsSeq(names) {
		if c, ok := cs.Named(name); ok {
			picked = append(picked, c)
		}
	}
	return picked
}

// Fit returns the named columns, and after them as many of the extra ones as fit in width.
func (cs Columns[T]) Fit(names, extra string, width int) Columns[T] {
	picked := cs.Pick(names)
	for _, c := range cs.Pick(extra) {
		if picked.Width()+1+c.Width > width {
			break
		}
		picked = append(picked, c)
	}
	return picked
}

// Names lists the full names, for help and messages.
func (cs Columns[T]) Names() string {
	names := make([]string, len(cs))
	for i, c := range cs {
		names[i] = c.Names[0]
	}
	return strings.Join(names, ", ")
}

// Width returns the cells that the columns take, with one between each two.
func (cs Columns[T]) Width() int {
	width := len(cs) - 1
	for _, c := range cs {
		width += c.Width
	}
	return width
}

func (c Column[T]) pad(text string) string {
	if c.Right {
		return fmt.Sprintf("%*s", c.Width, text)
	}
	return fmt.Sprintf("%-*s", c.Width, text)
}

// Line returns a row's values, side by side.
func (cs Columns[T]) Line(row T) string {
	return cs.join(func(c Column[T]) string { return c.Text(row) })
}

func (cs Columns[T]) join(text func(Column[T]) string) string {
	cells := make([]string, len(cs))
	for i, c := range cs {
		cells[i] = c.pad(text(c))
	}
	return strings.Join(cells, " ")
}

// DrawHeadings paints the headings from col on. Pressing one sorts by it.
func (cs Columns[T]) DrawHeadings(c *ui.Canvas, row, col int) {
	for _, column := range cs {
		col = c.Button(row, col, ui.Blue, column.pad(column.Heading), "SORT "+column.Names[0]) + 1
	}
}

// Report returns the rows as text under their headings, for SAVE.
func (cs Columns[T]) Report(rows []T) []byte {
	text := []byte(strings.TrimRight(cs.join(func(c Column[T]) string { return c.Heading }), " ") + "\n")
	for _, row := range rows {
		text = append(append(text, strings.TrimRight(cs.Line(row), " ")...), '\n')
	}
	return text
}

package editor

import "fmt"

// Area is the part of the screen that holds the cursor.
type Area int

// The areas.
const (
	CommandLine Area = iota
	PrefixArea
	DataArea
)

// Cursor is a place on the screen. Line and Col mean nothing on the command line.
type Cursor struct {
	Area Area
	Line LineID
	Col  int
}

type place struct {
	area     Area
	pos, col int
}

type window struct {
	top, left       int
	height, columns int
	strayed         int // columns that typing has scrolled since the last Enter
	cursor          place
	placed          bool   // a command has put the cursor somewhere during this Enter
	typedAt         Cursor // where the user had it when Enter was pressed
}

// HexHeight is the screen lines that a row takes in hex: text, two of digits, and a gap.
const HexHeight = 4

// PrefixWidth is the width of the line command area.
const PrefixWidth = 6

// Row is one line, or one run of excluded lines, as the screen shows it.
type Row struct {
	Line    LineID
	Kind    Kind
	Prefix  string // PrefixWidth characters
	Flagged bool   // Prefix is a command, label or flag rather than a number
	Data    []byte // the whole record
	Hex     bool
	Hidden  int // the lines that an Excluded row stands for; under HIDE, those that follow this row
}

// Resize sets the size of the data area, in screen lines and columns.
func (e *Editor) Resize(height, columns int) {
	e.height, e.columns = max(height, 1), max(columns, 1)
	e.scrollTo(e.left)
}

// Columns returns the columns in view, as [from, to).
func (e *Editor) Columns() (from, to int) { return e.left, min(e.left+e.columns, e.opts.Width) }

// Rows returns what is in view, from the top.
func (e *Editor) Rows() []Row {
	var rows []Row
	e.top = e.rowStart(e.top)
	number := e.index(e.top) + 1
	for pos, room := e.top, e.room(); pos <= e.bottom() && room > 0; {
		end, ln := e.rowEnd(pos), e.at(pos)
		row := Row{Line: e.order[pos], Kind: ln.kind, Data: ln.data, Hex: e.heightAt(pos) == HexHeight}
		if e.state[pos] == hidden {
			row.Kind, row.Data, row.Hidden = Excluded, nil, end-pos
		}
		row.Prefix, row.Flagged = e.prefixOf(row, number)
		if e.heightAt(pos) > 0 {
			rows = append(rows, row)
		} else if len(rows) > 0 {
			rows[len(rows)-1].Hidden = row.Hidden
		}
		if ln.kind == Data {
			number += end - pos
		}
		pos, room = end, room-e.heightAt(pos)
	}
	return rows
}

// Above returns up to n records from before the window, for a highlighter to find open comments in.
func (e *Editor) Above(n int) [][]byte { return e.dataIn(span{max(e.top-n, 0), e.top}) }

func (e *Editor) prefixOf(row Row, number int) (string, bool) {
	text, flagged := e.restingPrefix(row, number)
	runes := []rune(fmt.Sprintf("%-*s", PrefixWidth, text))
	typed, has := e.pending[row.Line]
	for i, r := range typed {
		if r != 0 {
			runes[i] = r
		}
	}
	return string(runes), flagged || has
}

func (e *Editor) restingPrefix(row Row, number int) (string, bool) {
	ln := e.line(row.Line)
	switch {
	case row.Kind != Data:
		return [...]string{
			Top: "******", Bottom: "******", Excluded: "- - - ", Input: "''''''", Ruler: "=COLS>", Bounds: "=BNDS>",
			Mask: "=MASK>", Tabs: "=TABS>", Profile: "=PROF>", Note: "==MSG>", Info: "======",
		}[row.Kind], row.Kind >= Input
	case ln.flags&flagFresh != 0:
		return "''''''", true
	case e.labels[row.Line] != "":
		return e.labels[row.Line], true
	case ln.flags&flagError != 0:
		return "==ERR>", true
	case ln.flags&flagChanged != 0:
		return "==CHG>", true
	}
	if n, ok := e.shownNumber(ln.data); ok {
		number = n
	}
	return fmt.Sprintf("%06d", number%1_000_000), false
}

// room is the screen lines left for rows.
func (e *Editor) room() int {
	if e.modes.Cols {
		return max(e.height-1, 1)
	}
	return e.height
}

func (e *Editor) heightAt(pos int) int {
	switch ln := e.at(pos); {
	case e.state[pos] == hidden && e.modes.Hide:
		return 0
	case e.state[pos] != hidden && (ln.kind == Data || ln.kind == Input) && (e.modes.Hex || ln.flags&flagHex != 0):
		return HexHeight
	}
	return 1
}

// below returns the first row that does not fit in the given screen lines from pos, or one past Bottom.
func (e *Editor) below(pos, lines int) int {
	for pos <= e.bottom() && lines >= e.heightAt(pos) {
		lines -= e.heightAt(pos)
		pos = e.rowEnd(pos)
	}
	return pos
}

// above returns the highest row that leaves no more than the given screen lines before pos.
func (e *Editor) above(pos, lines int) int {
	for pos = e.rowStart(pos); pos > 0 && lines >= e.heightAt(pos-1); pos = e.rowStart(pos - 1) {
		lines -= e.heightAt(pos - 1)
	}
	return pos
}

// step moves by whole rows, whatever their height.
func (e *Editor) step(pos, rows int) int {
	pos = e.rowStart(pos)
	for rows > 0 && pos < e.bottom() {
		pos = e.rowEnd(pos)
		rows -= min(e.heightAt(pos), 1)
	}
	for rows < 0 && pos > 0 {
		pos = e.rowStart(pos - 1)
		rows += min(e.heightAt(pos), 1)
	}
	return pos
}

func (e *Editor) inView(pos int) bool {
	top := e.rowStart(e.top)
	return pos >= top && (pos == top || pos < e.below(top, e.room()))
}

// reveal makes a line that is out of view the second row, as FIND does.
func (e *Editor) reveal(pos int) {
	if e.inView(pos) {
		return
	}
	if e.top = e.step(pos, -1); !e.inView(pos) {
		e.top = pos
	}
}

// nudge scrolls no more than it takes to show a line.
func (e *Editor) nudge(pos int) {
	if pos < e.top {
		e.top = pos
	} else if !e.inView(pos) {
		e.top = e.above(pos, e.room()-e.heightAt(pos))
	}
}

func (e *Editor) revealColumns(from, to int) {
	if from < e.left || to > e.left+e.columns {
		if lo, _ := e.editable(); from >= lo && to <= lo+e.columns {
			e.scrollTo(lo)
		} else {
			e.scrollTo(from - min(10, e.columns/4))
		}
	}
}

func (e *Editor) scrollTo(left int) {
	lo, _ := e.editable()
	e.left = max(min(left, max(e.opts.Width-e.columns, lo)), 0)
}

// Cursor returns where the cursor belongs.
func (e *Editor) Cursor() Cursor {
	return Cursor{e.cursor.area, e.order[e.rowStart(e.cursor.pos)], e.cursor.col}
}

// SetCursor tells where the user has put the cursor.
func (e *Editor) SetCursor(c Cursor) {
	e.cursor = place{}
	if c.Area == CommandLine {
		return
	}
	if pos := e.position(c.Line); pos >= 0 {
		e.cursor = place{c.Area, pos, max(c.Col, 0)}
	}
}

// Follow puts the cursor on a column of a line and scrolls as little as will show it.
// Enter scrolls the columns back.
func (e *Editor) Follow(id LineID, col int) {
	if e.SetCursor(Cursor{DataArea, id, min(col, e.opts.Width-1)}); e.cursor.area == DataArea {
		left := e.left
		e.nudge(e.cursor.pos)
		e.revealColumns(e.cursor.col, e.cursor.col+1)
		e.strayed += e.left - left
	}
}

func (e *Editor) put(area Area, pos, col int) { e.cursor, e.placed = place{area, pos, col}, true }

// GoTo scrolls so that a record, counted from 1, is the second row, as FIND does.
func (e *Editor) GoTo(record int) { e.top = e.step(e.positionOfIndex(record-1), -1) }

// RulerText returns the scale of COLS for the columns [from, to).
func RulerText(from, to int) string {
	scale := make([]byte, 0, max(to-from, 0))
	for col := from + 1; col <= to; col++ {
		switch {
		case col%10 == 0:
			scale = append(scale, byte('0'+col/10%10))
		case col%5 == 0:
			scale = append(scale, '+')
		default:
			scale = append(scale, '-')
		}
	}
	return string(scale)
}

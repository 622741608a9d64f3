package editor

import (
	"slices"
	"strconv"
	"unicode"

	"dslist/internal/ebcdic"
)

// Type puts a character in a column of a line, over what is there or, with insert, before it.
func (e *Editor) Type(id LineID, col int, r rune, insert bool) error {
	c, err := e.encode(r)
	if err != nil {
		return err
	}
	data, err := e.typable(id, col)
	if err != nil {
		return err
	}
	if !insert {
		return e.overtype(id, data, col, c)
	}
	if err := e.reshapable(); err != nil {
		return err
	}
	end := e.shiftEnd(data, col)
	data = padded(data, col)
	if len(data) >= end {
		if data[end-1] != ebcdic.Blank {
			return refuse("No room on the line", "Inserting would push text past column %d. Delete something first, or split the line with TS.", end)
		}
		data = slices.Delete(data, end-1, end)
	}
	e.store(id, slices.Insert(data, col, c))
	return nil
}

func (e *Editor) encode(r rune) (byte, error) {
	c, ok := e.opts.Page.Byte(r)
	if !ok || unicode.IsControl(r) {
		return 0, refuse("Not in code page "+e.opts.Page.String(), "Code page %s has no character %q (%U). HEX ON lets you type any byte.", e.opts.Page, r, r)
	}
	if e.modes.Caps {
		c = e.opts.Page.Upper(c)
	}
	return c, nil
}

// TypeHex sets the high or the low half of a byte.
func (e *Editor) TypeHex(id LineID, col int, high bool, digit rune) error {
	n, err := strconv.ParseUint(string(digit), 16, 4)
	if err != nil {
		return refuse("Invalid hex character", "Only 0-9 and A-F can be typed on a line of hex digits.")
	}
	data, err := e.typable(id, col)
	if err != nil {
		return err
	}
	old := padded(data, col+1)[col]
	if high {
		return e.overtype(id, data, col, old&0x0F|byte(n)<<4)
	}
	return e.overtype(id, data, col, old&0xF0|byte(n))
}

func (e *Editor) overtype(id LineID, data []byte, col int, c byte) error {
	if err := e.reshapable(); err != nil && col >= len(data) {
		return err
	}
	data = padded(data, col+1)
	data[col] = c
	e.store(id, data)
	return nil
}

// DeleteChar removes the byte in a column and closes the gap.
func (e *Editor) DeleteChar(id LineID, col int) error { return e.cutOut(id, col, 1) }

// EraseEOF blanks a line from a column on.
func (e *Editor) EraseEOF(id LineID, col int) error { return e.cutOut(id, col, e.opts.Width) }

func (e *Editor) cutOut(id LineID, col, n int) error {
	data, err := e.typable(id, col)
	if err == nil {
		err = e.reshapable()
	}
	if err != nil || col >= len(data) {
		return err
	}
	end := min(e.shiftEnd(data, col), len(data))
	n = min(n, end-col)
	out := slices.Concat(data[:col], data[col+n:end])
	if end < len(data) {
		out = slices.Concat(out, blanks(n), data[end:])
	}
	e.store(id, out)
	return nil
}

// shiftEnd is the column up to which inserting and deleting at col move text.
// Card images keep what looks like a sequence field in place even when NUMBER is off.
func (e *Editor) shiftEnd(data []byte, col int) int {
	const card, field = 80, 72
	if col < e.hi && e.hi < e.opts.Width {
		return e.hi
	}
	if e.opts.Format == Fixed && len(data) == card && col < field && !slices.Contains(data[field:], ebcdic.Blank) {
		if _, numeric := digits(data[card-3:]); numeric {
			return field
		}
	}
	_, hi := e.editable()
	return max(hi, col+1)
}

// typable returns a line's data if the column may be typed in.
func (e *Editor) typable(id LineID, col int) ([]byte, error) {
	ln := e.line(id)
	if !ln.kind.Typable() || ln.flags&flagExcluded != 0 {
		return nil, refuse("Protected line", "This line is not data. Type I in the line command area to open a new line.")
	}
	if col < 0 || col >= e.opts.Width {
		return nil, refuse("End of the record", "A record here has at most %d columns.", e.opts.Width)
	}
	if ln.kind == Data || ln.kind == Input {
		return ln.data, e.outsideNumbers(col)
	}
	return ln.data, nil
}

func (e *Editor) outsideNumbers(col int) error {
	if lo, hi := e.editable(); col < lo || col >= hi {
		return refuse("Sequence number field", "Text goes in columns %d to %d. NUMBER OFF lets you change the numbers.", lo+1, hi)
	}
	return nil
}

// LeftMargin is the first column that takes text.
func (e *Editor) LeftMargin() int {
	lo, _ := e.editable()
	return lo
}

// Margin is the column after the last that takes text.
func (e *Editor) Margin() int {
	_, hi := e.editable()
	return hi
}

// Typable reports whether rows of this kind take text.
func (k Kind) Typable() bool { return k == Data || k == Input || k == Bounds || k == Mask || k == Tabs }

// store keeps typed data. An input line becomes a record with its first keystroke.
func (e *Editor) store(id LineID, data []byte) {
	kind := e.line(id).kind
	if kind != Data && !slices.Contains(e.typedOn, id) {
		e.typedOn = append(e.typedOn, id)
	}
	if kind == Input {
		e.makeData(e.position(id))
		e.writable(id).flags |= flagFresh
	}
	e.set(id, e.fit(data))
}

// makeData turns the special line at pos into a record.
func (e *Editor) makeData(pos int) {
	ln := e.writable(e.order[pos])
	ln.kind, ln.data, e.state[pos] = Data, e.fit(ln.data), shown
	e.revision++
	e.open = append(e.open, operation{exchange: &exchange{index: e.index(pos), in: []LineID{e.order[pos]}}})
}

// NextTab returns the first tab stop after a column, when TABS is on.
func (e *Editor) NextTab(col int) (int, bool) {
	for i := col + 1; e.modes.Tabs && i < len(e.tabs); i++ {
		if e.tabs[i] != ebcdic.Blank && (e.opts.Page.Rune(e.tabs[i]) == '*' || e.tabs[i-1] == ebcdic.Blank) {
			return i, true
		}
	}
	return 0, false
}

// settleTyping acts on typed special lines and drops the input lines left empty.
// It reports whether the cursor is on the last of some newly typed lines.
func (e *Editor) settleTyping() (more bool, err error) {
	more = e.cursor.area == DataArea && e.at(e.cursor.pos).flags&flagFresh != 0 &&
		e.at(e.cursor.pos+1).kind != Input && e.at(e.cursor.pos+1).flags&flagFresh == 0 && e.entry == nil
	for _, id := range e.typedOn {
		switch ln := e.writable(id); ln.kind {
		case Mask:
			e.mask = ebcdic.TrimBlanks(ln.data)
		case Tabs:
			e.tabs, e.modes.Tabs = ln.data, true
		case Bounds:
			err = e.readBounds(ln.data)
		default:
			ln.flags &^= flagFresh
		}
	}
	e.typedOn = nil
	e.removeSpecial(e.everything(), func(id LineID) bool {
		return e.line(id).kind == Input && e.pending[id].String() == ""
	})
	e.flowEntry()
	return more, err
}

// openLines adds input lines at pos and puts the cursor on the first, under the text above it.
func (e *Editor) openLines(pos, n int) []LineID {
	ids := make([]LineID, min(n, e.room()))
	for i := range ids {
		ids[i] = e.create(Input, e.mask)
	}
	e.splice(span{pos, pos}, ids)
	lo, hi := e.editable()
	col := max(lo, e.left)
	if above := e.at(pos - 1); above.kind == Data {
		if text := padded(above.data, hi)[min(col, hi):hi]; indent(text) < min(len(text), e.columns) {
			col += indent(text)
		}
	}
	e.put(DataArea, pos, col)
	return ids
}

// OfferInput fills the window of empty data with input lines, as ISPF does for a new member.
func (e *Editor) OfferInput() {
	if e.Len() == 0 && e.reshapable() == nil {
		e.openLines(e.bottom(), max(e.room()-2, 1))
	}
}

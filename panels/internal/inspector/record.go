package inspector

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"dslist/engine"
	"dslist/ui"
	"dslist/volumes"
)

const (
	countSize = 8
	hexCol    = 6 // after the offset
	nameWidth = 12
)

// recordPanel shows a record's bytes beside its fields. The side that the cursor is on leads, and the other follows.
type recordPanel struct {
	spot
	fields  []engine.Field
	bytes   []byte // count, key and data
	lines   []line
	current int // the index of a field

	hexTop, listTop, rows, perRow int
	side                          side // where the cursor was at the last Draw
	reveal                        bool // the next Draw brings the current field into view
}

// line is a row of the list of fields: a field, or the heading of the section that starts with it.
type line struct {
	field   int
	heading bool
}

type side int

const (
	neither side = iota
	hexSide
	listSide
)

func newRecordPanel(sp spot) *recordPanel {
	p := &recordPanel{spot: sp}
	p.arrived = p.explain
	p.explain()
	return p
}

func (p *recordPanel) explain() {
	p.fields, p.bytes, p.lines, p.hexTop, p.listTop, p.reveal = nil, nil, nil, 0, 0, true
	if r := p.record(); r != nil {
		p.fields = r.Fields(p.page())
	}
	for i, f := range p.fields {
		if i == 0 || f.Section != p.fields[i-1].Section {
			p.lines = append(p.lines, line{i, true})
		}
		p.lines, p.bytes = append(p.lines, line{field: i}), append(p.bytes, f.Bytes...)
	}
	p.current = max(slices.IndexFunc(p.fields, func(f engine.Field) bool { return f.Offset == 0 }), 0)
}

func (p *recordPanel) Frame() ui.Frame {
	f := ui.Frame{
		Title: fmt.Sprintf("RECORD - %s %s record %d", p.track.Volume, p.track.Address, p.index+1),
		About: "The bytes of one record are on the left, and what they mean on the right. Put the cursor on either side, and the other shows its match. " +
			"Offsets are decimal, and count from the start of the key.\n\n" +
			"Enter on a field marked → follows the pointer, and F3 comes back. F10 and F11 go to the previous and the next record.",
		Commands: append(p.commands(),
			ui.Command{Name: "LOCATE", Short: []string{"L", "LOC", "FIND", "F"}, Example: "L DS1LSTAR", Run: p.locate,
				Help: "Goes to the next field whose name or value starts so."},
			ui.Command{Name: "TRACK", Help: "Lists the records of this track.",
				Run: func(s *ui.Screen, _ string) error { s.Show(newTrackPanel(p.spot)); return nil }}),
		Enter: p.enter, Scroll: p.scroll, Key: p.key,
	}
	if p.track.Use == engine.UseDataSet {
		f.Status = fmt.Sprintf("TTR %04X%02X", p.track.Relative, p.index+1)
	}
	return f
}

func (p *recordPanel) locate(_ *ui.Screen, text string) error {
	starts := func(s string) bool { return text != "" && strings.HasPrefix(strings.ToUpper(s), strings.ToUpper(text)) }
	for n := range p.fields {
		if i := (p.current + 1 + n) % len(p.fields); starts(p.fields[i].Name) || starts(p.fields[i].Value) {
			p.current, p.reveal = i, true
			return nil
		}
	}
	return ui.Fail("No such field", "Give the start of a field's name or value, as in L DS1LSTAR.")
}

func isPointer(f engine.Field) bool { return f.TTR != 0 || f.Address != volumes.CCHHR{} }

func (p *recordPanel) enter(s *ui.Screen) (err error) {
	if len(p.fields) == 0 || !isPointer(p.fields[p.current]) {
		return nil
	}
	f, in := p.fields[p.current], p.track
	at := engine.Place{Volume: p.track.Volume, CCHHR: f.Address}
	if f.Of != (volumes.CCHH{}) {
		in, err = p.read(s, engine.Place{Volume: at.Volume, CCHHR: volumes.CCHHR{CCHH: f.Of}})
	}
	if f.TTR != 0 && err == nil {
		at, err = placeOf(in, f.TTR)
	}
	if err != nil {
		return err
	}
	return p.follow(s, at)
}

func (p *recordPanel) scroll(s *ui.Screen, by ui.Scroll) error {
	switch {
	case by.Direction == ui.Right && p.index+1 < len(p.track.Records):
		p.index++
		p.explain()
	case by.Direction == ui.Right:
		return p.step(s, 1)
	case by.Direction == ui.Left && p.index > 0 && p.record() != nil:
		p.index--
		p.explain()
	case by.Direction == ui.Left:
		if err := p.step(s, -1); err != nil {
			return err
		}
		p.index = max(len(p.track.Records)-1, 0)
		p.explain()
	case len(p.fields) == 0:
	case p.side == hexSide || len(p.lines) <= p.rows:
		p.hexTop = min(by.Apply(p.hexTop, p.rows, -1, p.hexRows()), max(p.hexRows()-p.rows, 0))
		p.current = p.fieldAt(p.offsetOf(p.hexTop))
	default:
		p.listTop = min(by.Apply(p.listTop, p.rows, -1, len(p.lines)), len(p.lines)-p.rows)
		p.current = p.lines[p.listTop].field
		p.hexTop = min(p.rowOf(p.fields[p.current].Offset), max(p.hexRows()-p.rows, 0))
	}
	return nil
}

// key lets Tab reach every field, and scrolls the side that the cursor is on when the cursor would leave it.
func (p *recordPanel) key(_ *ui.Screen, k ui.Key) bool {
	top, total := &p.listTop, len(p.lines)
	if p.side == hexSide {
		top, total = &p.hexTop, p.hexRows()
	}
	switch {
	case p.side == neither:
		return false
	case k.Name == "tab" && p.current+1 < len(p.fields):
		p.current, p.reveal = p.current+1, true
	case k.Name == "shift+tab" && p.current > 0:
		p.current, p.reveal = p.current-1, true
	case k.Name == "up" && k.Row == 1 && *top > 0:
		*top--
	case k.Name == "down" && k.Row == p.rows && *top+p.rows < total:
		*top++
	default:
		return false
	}
	return true
}

// The count has the first row of the hex to itself.
func (p *recordPanel) hexRows() int { return p.rowOf(len(p.bytes)-countSize-1) + 1 }

func (p *recordPanel) rowOf(offset int) int { return (offset + p.perRow) / p.perRow }

func (p *recordPanel) offsetOf(row int) int { return max((row-1)*p.perRow, -countSize) }

func (p *recordPanel) fieldAt(offset int) int {
	i, _ := slices.BinarySearchFunc(p.fields, offset, func(f engine.Field, at int) int { return cmp.Compare(f.Offset+f.Len-1, at) })
	return min(i, len(p.fields)-1)
}

// digitsAt is the column of a row's nth byte, and charsAt that of its character.
func digitsAt(n int) int                 { return hexCol + 2*n + n/4 }
func (p *recordPanel) charsAt(n int) int { return digitsAt(p.perRow) + n }

func (p *recordPanel) Draw(c *ui.Canvas) {
	const foot = 3
	if p.rows, p.perRow = max(c.Height()-1-foot, 1), 8; c.Width() >= 120 {
		p.perRow = 16
	}
	r := p.record()
	if r == nil {
		c.Text(1, 1, ui.Green, "There is no such record on this track. F10 and F11 go on.")
		return
	}
	col := c.Text(0, 1, ui.White, r.What)
	if p.track.Use == engine.UseDataSet {
		c.Text(0, col+2, ui.Turquoise, "in "+p.env.Spell(p.track.Owner.Name))
	}
	split := p.charsAt(p.perRow) + 1
	dump, list := c.Sub(1, 0, p.rows, split), c.Sub(1, split+1, p.rows, c.Width()-split-2)
	p.link(dump, list)
	p.drawHex(dump)
	p.drawList(list)
	for row := range p.rows {
		c.Set(1+row, split, ui.Blue, '│')
	}
	c.Rule(1+p.rows, ui.Blue, '─', "")
	if c.Set(1+p.rows, split, ui.Blue, '┴'); p.listTop+p.rows < len(p.lines) || p.hexTop+p.rows < p.hexRows() {
		c.Right(1+p.rows, c.Width()-3, ui.White, " More: + ")
	}
	p.drawMeaning(c.Sub(1+p.rows, 0, foot, c.Width()), list.Width()-nameWidth-4)
}

// link makes the field under the cursor current, and scrolls the other side to it.
func (p *recordPanel) link(dump, list *ui.Canvas) {
	p.side = neither
	if row, col, ok := dump.Cursor(); ok && !p.reveal {
		n := 0
		for n+1 < p.perRow && (col >= digitsAt(n+1) && col < p.charsAt(0) || col >= p.charsAt(n+1)) {
			n++
		}
		if row += p.hexTop; row == 0 {
			n = min(n, countSize-1)
		}
		p.side, p.current = hexSide, p.fieldAt(p.offsetOf(row)+n)
	} else if row, _, ok := list.Cursor(); ok && !p.reveal {
		p.side, p.current = listSide, p.lines[min(p.listTop+row, len(p.lines)-1)].field
	}
	f, at := p.fields[p.current], slices.Index(p.lines, line{field: p.current})
	const context = 2 // rows kept in view around the current field
	margin := min(context, (p.rows-1)/2)
	if p.side != listSide {
		p.listTop = max(min(p.listTop, at-margin), min(at+margin, len(p.lines)-1)-p.rows+1, 0)
	}
	if first, last := p.rowOf(f.Offset), p.rowOf(f.Offset+f.Len-1); p.side == listSide || p.reveal {
		p.hexTop = max(min(max(p.hexTop, min(last+margin, p.hexRows()-1)-p.rows+1), first-margin), 0)
	}
	_, _, inDump := dump.Cursor()
	if _, _, inList := list.Cursor(); p.reveal && (inDump || inList) {
		list.MoveCursor(at-p.listTop, 1)
		p.side = listSide
	}
	p.reveal = false
}

// styleOf gives a field the same colour on both sides, and the current one a look that needs none.
func (p *recordPanel) styleOf(i int) ui.Style {
	switch f := p.fields[i]; {
	case i == p.current:
		return ui.White | ui.Reverse
	case f.Name == "-":
		return ui.Blue
	case isPointer(f):
		return ui.Pink | ui.Underline
	}
	return [...]ui.Style{ui.Green, ui.Turquoise, ui.Yellow}[i%3]
}

func (p *recordPanel) drawHex(c *ui.Canvas) {
	page := p.page()
	for row := range min(p.rows, p.hexRows()-p.hexTop) {
		first, label, n := p.offsetOf(p.hexTop+row), "count", countSize
		if first >= 0 {
			label, n = fmt.Sprint(first), p.perRow
		}
		c.Right(row, hexCol-1, ui.Blue, label)
		for i, b := range p.bytes[countSize+first : min(countSize+first+n, len(p.bytes))] {
			style := p.styleOf(p.fieldAt(first + i))
			c.Text(row, digitsAt(i), style, fmt.Sprintf("%02X", b))
			c.Text(row, p.charsAt(i), style&^ui.Underline, page.Display([]byte{b}))
		}
	}
}

func (p *recordPanel) drawList(c *ui.Canvas) {
	for row, l := range p.lines[p.listTop:min(p.listTop+p.rows, len(p.lines))] {
		f, style := p.fields[l.field], p.styleOf(l.field)
		if l.heading {
			c.Text(row, 1, ui.Blue|ui.Bold, f.Section)
			continue
		}
		if c.Stop(row, 1); l.field == p.current {
			c.Set(row, 1, ui.White, '>')
		}
		col := max(c.Text(row, 2, style, f.Name)+1, nameWidth+2)
		if isPointer(f) {
			col = c.Text(row, col, ui.Pink, "→ ")
		}
		c.Text(row, col, style&^(ui.Reverse|ui.Underline), f.Value)
	}
}

// drawMeaning explains the current field under the rule, with its value again if the list had to cut that.
func (p *recordPanel) drawMeaning(c *ui.Canvas, room int) {
	f := p.fields[p.current]
	where := fmt.Sprintf("offset %d", f.Offset)
	if f.Offset < 0 {
		where = "in the count"
	}
	c.Text(0, 2, ui.White, fmt.Sprintf(" %s: %s, length %d ", f.Name, where, f.Len))
	text := f.Meaning + "."
	if isPointer(f) {
		text += " Enter goes there."
	}
	if row := c.Paragraph(1, 1, ui.Green, text); len([]rune(f.Value)) > room {
		c.Text(row, 1, ui.Turquoise, f.Value)
	}
}

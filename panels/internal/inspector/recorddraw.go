package inspector

import (
	"fmt"
	"slices"

	"dslist/engine"
	"dslist/ui"
)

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

package edit

import (
	"fmt"
	"strings"

	"dslist/engine"
	"dslist/internal/editor"
	"dslist/internal/editor/hilite"
	"dslist/internal/editor/search"
	"dslist/panels/internal/hexview"
	"dslist/ui"
)

// The columns of a row.
const (
	prefixCol = 1
	dataCol   = prefixCol + editor.PrefixWidth + 1
)

// The highlighter looks this far back for an open comment, and this far into each line there.
const lookBack, lookAcross = 100, 256

// picture is all that drawing needs to know of the editor.
type picture struct {
	opening   bool // the first frame, which tells the size of the window, is still to be drawn
	height    int
	rows      []editor.Row
	above     [][]byte
	from, to  int // the columns in view
	textStart int
	modes     editor.Modes
	stats     editor.Stats
	page      *engine.CodePage
	highlight *search.Matcher
}

func (p *panel) refresh() {
	p.rows, p.above = p.ed.Rows(), p.ed.Above(lookBack)
	p.from, p.to = p.ed.Columns()
	p.textStart, p.modes, p.stats = p.ed.TextStart(), p.ed.Modes(), p.ed.Stats()
	p.page, p.highlight = p.ed.Page(), p.ed.Highlight()
}

func (p *picture) firstRow() int {
	if p.modes.Cols {
		return 1
	}
	return 0
}

func heightOf(row editor.Row) int {
	if row.Hex {
		return editor.HexHeight
	}
	return 1
}

func (p *picture) hex() hexview.Layout {
	return hexview.Layout{Width: max(p.to-p.from, 1), Data: p.modes.HexData}
}

func (p *panel) Draw(c *ui.Canvas) {
	if p.height = c.Height(); !p.busy {
		p.ed.Resize(c.Height(), c.Width()-dataCol)
		p.ed.SetPage(p.env.CodePage(p.target.DataSet))
		offer := p.opening && p.hold != nil && p.ed.Len() == 0
		if p.opening = false; offer {
			p.ed.OfferInput()
		}
		p.refresh()
	}
	if p.modes.Cols {
		c.Text(0, prefixCol, ui.Blue, "=COLS>")
		c.Text(0, dataCol, ui.White, editor.RulerText(p.from, p.to))
	}
	scanner := hilite.NewScanner(p.modes.Language)
	for _, data := range p.above {
		p.classes(scanner, data, lookAcross)
	}
	at := p.firstRow()
	for _, row := range p.rows {
		p.drawPrefix(c, at, row)
		p.drawRow(c, at, row, scanner)
		at += heightOf(row)
	}
}

func (p *picture) drawPrefix(c *ui.Canvas, at int, row editor.Row) {
	style := ui.Turquoise
	switch {
	case row.Flagged:
		style = ui.Red
	case row.Kind != editor.Data:
		style = ui.Blue
	}
	if row.Hidden > 0 && row.Kind != editor.Excluded {
		style |= ui.Underline
	}
	c.Text(at, prefixCol, style, row.Prefix)
	c.Stop(at, prefixCol)
}

func (p *picture) drawRow(c *ui.Canvas, at int, row editor.Row, scanner *hilite.Scanner) {
	width := c.Width() - dataCol
	switch row.Kind {
	case editor.Top, editor.Bottom:
		text := " Top of Data "
		if row.Kind == editor.Bottom {
			text = " Bottom of Data "
		}
		c.Fill(at, dataCol, width, ui.Blue, '*')
		c.Text(at, dataCol+(width-len(text))/2, ui.Blue, text)
	case editor.Excluded:
		c.Text(at, dataCol, ui.Blue, strings.Repeat(" - ", width/3))
		c.Right(at, c.Width(), ui.Blue, fmt.Sprintf("  %d Line(s) not Displayed", row.Hidden))
	case editor.Ruler:
		c.Text(at, dataCol, ui.White, editor.RulerText(p.from, p.to))
	case editor.Profile, editor.Note:
		c.Text(at, dataCol, ui.White, p.page.Display(row.Data))
	case editor.Data, editor.Input:
		p.drawData(c, at, row, scanner)
	default:
		c.Text(at, dataCol, ui.White, p.page.Display(p.inView(row.Data)))
	}
	if row.Kind.Typable() {
		c.Stop(at, dataCol)
	}
}

func (p *picture) inView(data []byte) []byte {
	return data[min(p.from, len(data)):min(p.to, len(data))]
}

// classes returns the class of each column from textStart on, up to a limit.
func (p *picture) classes(scanner *hilite.Scanner, data []byte, limit int) []hilite.Class {
	if p.modes.Language == hilite.Off {
		return nil
	}
	return scanner.Line([]rune(p.page.Display(data[min(p.textStart, len(data)):min(limit, len(data))])))
}

func (p *picture) drawData(c *ui.Canvas, at int, row editor.Row, scanner *hilite.Scanner) {
	colours := [...]ui.Style{
		hilite.Plain: ui.Green, hilite.Comment: ui.Turquoise, hilite.Keyword: ui.Red, hilite.String: ui.White, hilite.Symbol: ui.Yellow,
	}
	classes := p.classes(scanner, row.Data, p.to+lookAcross)
	var found []int
	if p.highlight != nil {
		found = p.highlight.All(row.Data)
	}
	for i, b := range p.inView(row.Data) {
		col, style, char := p.from+i, ui.Green, p.page.Rune(b)
		if n := col - p.textStart; n >= 0 && n < len(classes) {
			style = colours[classes[n]]
		}
		if !p.page.Printable(b) {
			style, char = ui.Pink, '.'
		}
		for len(found) > 0 && found[0]+p.highlight.Len() <= col {
			found = found[1:]
		}
		if len(found) > 0 && found[0] <= col {
			style = ui.White | ui.Reverse
		}
		c.Set(at, dataCol+i, style, char)
	}
	if row.Hex {
		p.hex().Draw(c, at+1, dataCol, ui.Turquoise, p.inView(row.Data))
		c.Stop(at+1, dataCol)
		c.Stop(at+2, dataCol)
		c.Fill(at+3, dataCol, c.Width()-dataCol, ui.Blue, '-')
	}
}

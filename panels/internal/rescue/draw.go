package rescue

import (
	"fmt"
	"strings"

	"dslist/engine"
	"dslist/internal/ebcdic"
	"dslist/ui"
)

const rowFormat = "%-6s%1s%7s  %-9s %-14s "

func (l *deadList) Draw(c *ui.Canvas) {
	const top, pane = 3, 5
	c.Text(0, 1, ui.Green, "Line commands: B Browse  C Compare  R Restore")
	order, last := "Oldest first", "Begins"
	if !l.of.IsZero() {
		order = "Newest first"
	}
	if l.hits != nil {
		order, last = "With '"+l.sought+"'", "First line found"
	}
	c.Right(0, c.Width()-1, ui.Green, order)
	c.Text(1, 6, ui.Blue, fmt.Sprintf(rowFormat, "TTR", "", "Records", "Guess", "Because")+last)
	c.Rule(2, ui.Blue, '-', "")
	height := c.Height() - top
	if len(l.rows) > 0 && height > 2*pane {
		height -= pane
	}
	if l.table.Draw(c.Sub(top, 0, height, c.Width())); top+height < c.Height() {
		if i, onRow := l.table.Cursor(); onRow {
			l.previewed = i
		} else if l.previewed < l.table.Top || l.previewed >= min(l.table.Top+height, len(l.rows)) {
			l.previewed = l.table.Top
		}
		l.drawPreview(c.Sub(top+height, 0, pane, c.Width()), l.rows[l.previewed])
	}
}

func (l *deadList) drawRow(c *ui.Canvas, i int, line *ui.Line) {
	d := l.rows[i]
	c.Field(0, 1, 4, &line.Command)
	flag, guess, because := "", "", d.Basis
	if d.Fragment != "" {
		flag = "!"
	}
	if !d.Guess.IsZero() {
		guess = d.Guess.Display(l.page()) + "?"
	}
	col := c.Text(0, 6, ui.Turquoise, fmt.Sprintf(rowFormat, d.TTR, flag, fmt.Sprint(d.Records), guess, because))
	c.Text(0, 12, ui.Red|ui.Bold, flag)
	rest := c.Sub(0, col, 1, c.Width()-col-1)
	switch h, found := l.hits[d.TTR]; {
	case l.marks[d.TTR] != "":
		rest.Text(0, 0, ui.Yellow, l.marks[d.TTR])
	case found:
		rest.Text(0, 0, ui.Green, fmt.Sprintf("%d: %s", h.Line, strings.TrimSpace(l.page().Display(h.Record))))
	case len(d.Preview) > 0:
		rest.Text(0, 0, ui.Green, strings.TrimSpace(l.page().Display(d.Preview[0])))
	}
}

func (l *deadList) drawEnd(c *ui.Canvas) {
	switch {
	case len(l.rows) > 0:
		c.Rule(0, ui.Blue, '*', "End of dead members")
	case l.deep:
		c.Text(0, 6, ui.White, "There are no dead members, even past the end of the data.")
	default:
		c.Text(0, 6, ui.White, "There are no dead members. DEEP looks for what a compress left behind.")
	}
}

func (l *deadList) drawPreview(c *ui.Canvas, d engine.DeadMember) {
	title, lines := "First lines of "+d.TTR.String(), d.Preview
	if h, found := l.hits[d.TTR]; found {
		title, lines = fmt.Sprintf("Line %d of %s, the first of %d found", h.Line, d.TTR, h.count), [][]byte{ebcdic.TrimBlanks(h.Record)}
	} else if d.Module {
		title = "Sections of load module " + d.TTR.String()
	}
	c.Rule(0, ui.Blue, '-', title)
	for row, line := range lines {
		c.Text(row+1, 0, ui.Green, l.page().Display(line))
	}
	if d.Fragment != "" {
		c.Text(c.Height()-1, 1, ui.Yellow, "! "+strings.ToUpper(d.Fragment[:1])+d.Fragment[1:]+".")
	} else if d.PastEnd {
		c.Text(c.Height()-1, 1, ui.Yellow, "It lies past the end of the data, where the next save may overwrite it.")
	}
}

package srchfor

import (
	"fmt"
	"strconv"
	"strings"

	"dslist/engine"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/panels/internal/listing"
	"dslist/ui"
)

// Show lists the lines that were found, if there are any.
func (r *Result) Show(s *ui.Screen, env *app.Env) {
	if len(r.hits) == 0 {
		return
	}
	p := &hitsPanel{Result: r, env: env, nameWidth: len("Member")}
	for _, h := range r.hits {
		p.several = p.several || h.in != r.hits[0].in
		p.widest = max(p.widest, len(h.Record))
	}
	for name := range r.Found {
		p.nameWidth = max(p.nameWidth, len([]rune(p.spell(name))))
	}
	p.table = ui.Table[int]{Len: func() int { return len(r.hits) }, Key: func(i int) int { return i }, Row: p.drawRow,
		End: func(c *ui.Canvas) { c.Rule(0, ui.Blue, '*', "End of lines found") }}
	s.Show(p)
}

type hitsPanel struct {
	*Result
	env     *app.Env
	table   ui.Table[int]
	several bool // data sets

	nameWidth, widest int
	left, room        int // the first column of the records on display, and how many are
}

const (
	nameCol   = 4
	lineWidth = 7
)

func hitActions() listing.Actions {
	return listing.Actions{
		app.Opener(app.Browse, app.Doc{Name: "B", Short: []string{"S"}, Label: "Browse", Help: "Browses from this line."}),
		app.Opener(app.Edit, app.Doc{Name: "E", Label: "Edit", Help: "Edits from this line."}),
		app.Opener(app.View, app.Doc{Name: "V", Label: "View", Help: "Views from this line."}),
	}
}

func (p *hitsPanel) spell(n engine.Name) string {
	if p.several {
		return p.env.Spell(n)
	}
	if n.Member.IsZero() {
		return ""
	}
	return n.Member.Display(p.env.System.CodePage(n))
}

func (p *hitsPanel) Frame() ui.Frame {
	return ui.Frame{
		Title: "Search-For - " + p.query.Describe(), Status: p.table.Status(),
		About:        "Each line that holds the string. F10 and F11 scroll the text sideways.",
		LineCommands: hitActions().Help(),
		Commands:     []ui.Command{listing.Save(p.env, p.report)},
		Amount:       &p.env.Profile.Scroll.List,
		Scroll: func(s *ui.Screen, by ui.Scroll) error {
			if by.Vertical() {
				return p.table.Scroll(s, by)
			}
			p.left = min(by.Apply(p.left, p.room, -1, p.widest), max(0, p.widest-p.room))
			return nil
		},
		Enter: func(s *ui.Screen) error {
			return p.table.Run(s, func(i int, command, _ string) error {
				h := p.hits[i]
				a, operands, err := hitActions().Resolve(s, command, p.env.Spell(h.Name))
				if a.Run != nil {
					_, err = a.Run(s, p.env, app.Target{DataSet: *h.in, Member: h.Name.Member, Line: h.Line}, operands)
				}
				return err
			})
		},
	}
}

func (p *hitsPanel) report() []byte {
	var text []byte
	for _, h := range p.hits {
		text = fmt.Appendf(text, "%s:%d:%s\n", p.env.Spell(h.Name), h.Line, strings.TrimRight(p.env.CodePage(*h.in).Display(h.Record), " "))
	}
	return text
}

func (p *hitsPanel) Draw(c *ui.Canvas) {
	where, heading := " in "+p.env.Spell(p.hits[0].in.Name), "Member"
	if p.several {
		where, heading = "", "Name"
	}
	c.Text(0, 1, ui.Green, prose.Count(p.lines, "line")+" found"+where)
	text := nameCol + p.nameWidth + lineWidth + 2
	p.room = max(1, c.Width()-1-text)
	c.Text(1, nameCol, ui.Blue, heading)
	c.Right(1, text-1, ui.Blue, "Line")
	c.Text(1, text, ui.Blue, fmt.Sprintf("Text from column %d", p.left+1))
	p.table.Draw(c.Sub(2, 0, c.Height()-2, c.Width()-1))
}

func (p *hitsPanel) drawRow(c *ui.Canvas, i int, line *ui.Line) {
	h, page := p.hits[i], p.env.CodePage(*p.hits[i].in)
	c.Field(0, 1, 2, &line.Command)
	c.Text(0, nameCol, ui.Turquoise, p.spell(h.Name))
	text := nameCol + p.nameWidth + lineWidth + 2
	c.Right(0, text-1, ui.Blue, strconv.Itoa(h.Line))
	body := c.Sub(0, text, 1, p.room)
	body.Text(0, -p.left, ui.Green, page.Display(h.Record))
	if m, err := p.query.Compile(page); err == nil {
		for _, at := range m.All(h.Record) {
			body.Text(0, at-p.left, ui.White|ui.Bold, page.Display(h.Record[at:min(at+m.Len(), len(h.Record))]))
		}
	}
}

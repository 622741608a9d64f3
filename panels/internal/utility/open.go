package utility

import (
	"dslist/panels/internal/app"
	"dslist/ui"
)

// ViewEntry is option 1.
func ViewEntry(s *ui.Screen, env *app.Env) error {
	p := &openPanel{mode: app.View, title: "View Entry Panel"}
	p.remember(env, "view")
	env.Remember("view.browse", &p.browse.Field)
	s.Show(p)
	return nil
}

// EditEntry is option 2.
func EditEntry(s *ui.Screen, env *app.Env) error {
	p := &openPanel{mode: app.Edit, title: "Edit Entry Panel"}
	p.remember(env, "edit")
	s.Show(p)
	return nil
}

type openPanel struct {
	named
	title  string
	mode   app.Mode
	browse app.Switch
}

func (p *openPanel) Frame() ui.Frame {
	return ui.Frame{Title: p.title, Open: p.focus,
		About: "Type DSN, DSN(MEMBER) or DSN(PATTERN), and press Enter. A library or a pattern gives a member list. " + nameHelp,
		Enter: func(s *ui.Screen) error {
			t, err := p.resolve(s)
			if err != nil {
				return err
			}
			if p.browse.On() {
				return p.env.Open(s, app.Browse, t)
			}
			return p.env.Open(s, p.mode, t)
		}}
}

func (p *openPanel) Draw(c *ui.Canvas) {
	c.Text(1, 1, ui.Blue, "Partitioned or sequential data set, as DSN, DSN(MEMBER) or DSN(AB*):")
	if row := c.Entries(2, 4, p.entries("Name", "Volume serial")...); p.mode == app.View {
		c.Text(row+1, 1, ui.Blue, app.SwitchHeading)
		p.browse.Draw(c, row+2, 4, "Browse Mode")
	}
}

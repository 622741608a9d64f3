package utility

import (
	"context"
	"strings"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/panels/internal/srchfor"
	"dslist/ui"
)

// SearchFor is option 3.14.
func SearchFor(s *ui.Screen, env *app.Env) error {
	p := &searchPanel{text: ui.Field{Max: 255}}
	p.remember(env, "search")
	env.Remember("search.string", &p.text)
	s.Show(p)
	return nil
}

type searchPanel struct {
	named
	text ui.Field
}

const searchHelp = "The name is DSN, DSN(MEMBER), DSN(AB*), or a level such as SYS1.** for several data sets.\n\n" + srchfor.Forms

func (p *searchPanel) Frame() ui.Frame {
	return ui.Frame{Title: "Search-For Utility", About: "Enter lists the lines that hold the string. " + searchHelp, Enter: p.search,
		Open: func(s *ui.Screen) error { s.Focus(&p.text); return nil }}
}

func (p *searchPanel) Draw(c *ui.Canvas) {
	row := c.Entries(1, 1, append([]ui.Entry{{Label: "Search string", Field: &p.text, Width: 56}, {}}, p.entries("Name", "Volume serial")...)...)
	c.Paragraph(row+1, 1, ui.Blue, searchHelp)
}

func (p *searchPanel) search(s *ui.Screen) error {
	if p.text.Value() == "" {
		s.Focus(&p.text)
		return ui.Fail("Enter a string", "Type the string to look for.")
	}
	targets, err := p.targets(s)
	if err != nil {
		return err
	}
	result, err := srchfor.Run(s, p.env, targets, p.text.Value())
	if err == nil {
		result.Show(s, p.env)
		result.Outcome().Say(s)
	}
	return err
}

func (p *searchPanel) targets(s *ui.Screen) (targets []app.Target, err error) {
	level := strings.Trim(p.name.Value(), "'")
	if strings.Contains(level, "(") || !strings.ContainsAny(level, "*%") {
		t, err := p.resolve(s)
		return []app.Target{t}, err
	}
	err = app.Work(s, "Reading the VTOCs", func(ctx context.Context) error {
		found, _, err := p.env.System.List(ctx, engine.Query{Level: level, Volume: p.volume.Value()})
		for _, d := range found {
			targets = append(targets, app.Target{DataSet: d})
		}
		return err
	})
	if err == nil && len(targets) == 0 {
		err = ui.Fail("No data set names found", "No data set fits that level and volume.")
	}
	return targets, err
}

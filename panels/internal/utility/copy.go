package utility

import (
	"slices"
	"strings"

	"dslist/panels/internal/action"
	"dslist/panels/internal/app"
	"dslist/panels/internal/members"
	"dslist/ui"
)

// MoveCopy is option 3.3.
func MoveCopy(s *ui.Screen, env *app.Env) error {
	p := &copyPanel{to: action.NewDestination(env)}
	p.remember(env, "copy")
	s.Show(p)
	return nil
}

type copyPanel struct {
	named
	to *action.Destination
}

const copyHelp = "DSN(MEMBER) takes one member, and DSN(*) the whole library. " +
	"A library alone, or with a pattern, gives a list in which S selects members."

func (p *copyPanel) options() []ui.Command {
	return []ui.Command{
		{Name: "C", Help: "Copy data set or member(s).", Run: func(s *ui.Screen, _ string) error { return p.run(s, "COPY") }},
		{Name: "M", Help: "Move data set or member(s).", Run: func(s *ui.Screen, _ string) error { return p.run(s, "MOVE") }},
	}
}

func (p *copyPanel) Frame() ui.Frame {
	return ui.Frame{Title: "Move/Copy Utility", Prompt: "Option", Commands: p.options(), Other: invalidOption,
		About: copyHelp + " A target that does not exist is allocated like the source. Records are reblocked but never cut, " +
			"and statistics and aliases come along. " + nameHelp,
		Enter: func(s *ui.Screen) error {
			s.Focus(nil)
			return ui.Fail("Enter an option", "Type C to copy or M to move.")
		}}
}

func (p *copyPanel) run(s *ui.Screen, purpose app.Mode) error {
	p.to.Move = purpose == "MOVE"
	t, err := p.resolve(s)
	if err == nil {
		err = p.to.Check(s, p.env)
	}
	switch {
	case err != nil:
		return err
	case t.Pattern == "*":
		t.Pattern = ""
	case t.DataSet.Library && t.Member.IsZero():
		selected := app.Plain(app.Doc{Name: "S", Help: "Selects the member for the " + strings.ToLower(string(purpose)) + "."}, p.to.Take)
		selected.Together = true
		return members.ShowFor(s, p.env, t, purpose, selected)
	}
	done, err := p.to.Take(s, p.env, t)
	done.Say(s)
	return err
}

func (p *copyPanel) Draw(c *ui.Canvas) {
	row := c.Entries(drawOptions(c, p.options()), 1, slices.Concat(p.entries("From name", "From volume"), []ui.Entry{{}}, p.to.Entries())...)
	c.Paragraph(row+1, 1, ui.Blue, copyHelp)
}

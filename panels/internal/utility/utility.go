// Package utility has the panels on which a data set is named by typing: 1, 2, 3.2, 3.3 and 3.14.
package utility

import (
	"strings"

	"dslist/panels/internal/app"
	"dslist/ui"
)

const nameHelp = "Names are written in full, with or without quotes. The volume is needed only to pick among equal names."

// named is the pair of fields that name a data set.
type named struct {
	env          *app.Env
	name, volume ui.Field
}

// remember ties the fields to the profile, under the panel's key.
func (n *named) remember(env *app.Env, key string) {
	n.env = env
	n.name.Upper, n.name.Max, n.volume.Upper, n.volume.Max = true, 120, true, 10
	env.Remember(key+".name", &n.name)
	env.Remember(key+".volume", &n.volume)
}

func (n *named) entries(name, volume string) []ui.Entry {
	return []ui.Entry{
		{Label: name, Field: &n.name, Width: 56},
		{Label: volume, Field: &n.volume, Width: 8, Hint: "(blank for wherever it is)"},
	}
}

func (n *named) focus(s *ui.Screen) error {
	s.Focus(&n.name)
	return nil
}

func (n *named) resolve(s *ui.Screen) (app.Target, error) {
	t, err := n.env.Resolve(s, n.name.Value(), n.volume.Value())
	if err != nil {
		s.Focus(&n.name)
	}
	return t, err
}

// drawOptions paints the commands of a panel in two columns, with the first words of their help.
func drawOptions(c *ui.Canvas, options []ui.Command) int {
	rows := (len(options) + 1) / 2
	for i, o := range options {
		row, col := 1+i%rows, 4+i/rows*36
		c.Button(row, col, ui.White, o.Name, o.Name)
		c.Text(row, col+3, ui.Green, strings.TrimSuffix(o.Help, "."))
	}
	return rows + 2
}

func invalidOption(_ *ui.Screen, text string) error {
	return ui.Fail("Invalid option", text+" is not one of the options on this panel.")
}

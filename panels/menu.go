package panels

import (
	"fmt"

	"dslist/panels/internal/app"
	"dslist/ui"
)

func primaryMenu(env *app.Env, start string) *menu {
	options := app.Gather(env, func(f app.Feature) []app.Option { return f.Options })
	exit := app.Option{Key: "X", Name: "Exit", Help: "End this screen",
		Run: func(s *ui.Screen, _ *app.Env) error { s.Close(); return nil }}
	return &menu{env: env, title: "Primary Option Menu", options: append(options, exit), open: func(s *ui.Screen) error {
		if start != "" {
			s.Enter(start)
		}
		return nil
	}}
}

// menu is a panel of numbered options.
type menu struct {
	env     *app.Env
	title   string
	options []app.Option
	open    func(*ui.Screen) error
}

func (m *menu) Frame() ui.Frame {
	f := ui.Frame{
		Title: m.title, Prompt: "Option", Open: m.open,
		About: "Type an option and press Enter, or click it. From any other panel, = before an option jumps there.",
		Other: func(_ *ui.Screen, text string) error {
			return ui.Fail("Invalid option", fmt.Sprintf("%s is not one of the options on this menu.", text))
		},
	}
	for _, o := range m.options {
		f.Commands = append(f.Commands, ui.Command{Name: o.Key, Help: o.Help + ".",
			Run: func(s *ui.Screen, _ string) error { return o.Run(s, m.env) }})
	}
	return f
}

func (m *menu) Draw(c *ui.Canvas) {
	for i, o := range m.options {
		c.Button(i+1, 1, ui.White, fmt.Sprintf("%-5s", o.Key), o.Key)
		c.Button(i+1, 6, ui.Turquoise, o.Name, o.Key)
		c.Stop(i+1, 6)
		c.Text(i+1, 19, ui.Green, o.Help)
	}
	row := len(m.options) + 2
	c.Text(row, 1, ui.Blue, "F1 explains any panel or message. F3 or Esc goes back.")
}

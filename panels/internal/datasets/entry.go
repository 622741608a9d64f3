package datasets

import (
	"errors"
	"strconv"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/panels/internal/info"
	"dslist/ui"
)

// Entry shows the entry panel of option 3.4.
func Entry(s *ui.Screen, env *app.Env) error {
	s.Show(newEntry(env))
	return nil
}

// Start shows the list of all data sets, with the entry panel beneath it. opened runs over the list.
func Start(s *ui.Screen, env *app.Env, opened func(*ui.Screen) error) {
	p := newEntry(env)
	p.open = func(s *ui.Screen) error {
		l := newList(env, engine.Query{})
		l.opened = func(s *ui.Screen) error {
			if err := opened(s); err != nil || s.Leaving() {
				return err
			}
			return l.load(s)
		}
		if err := l.load(s); err != nil {
			s.Report(opened(s))
			return err
		}
		s.Show(l)
		return nil
	}
	s.Show(p)
}

type entry struct {
	env  *app.Env
	open func(*ui.Screen) error

	level, volume, view       ui.Field
	dataSets, members, longer app.Switch
}

func newEntry(env *app.Env) *entry {
	p := &entry{env: env, level: ui.Field{Upper: true}, volume: ui.Field{Upper: true, Max: 255}}
	p.view.Set("1")
	p.longer.Set(true)
	env.Remember("dslist.level", &p.level)
	env.Remember("dslist.volume", &p.volume)
	env.Remember(viewKey, &p.view)
	env.Remember("dslist.qualifiers", &p.longer.Field)
	confirm := &env.Profile.Confirm
	p.dataSets.Field.Changed = func() { confirm.DataSetDelete = p.dataSets.On() }
	p.members.Field.Changed = func() { confirm.MemberDelete = p.members.On() }
	return p
}

func (p *entry) Frame() ui.Frame {
	return ui.Frame{
		Title: "Data Set List Utility", Prompt: "Option", Open: p.open, Enter: p.list,
		About: "Enter lists the data sets that fit the level and are on the volume. With both blank, it lists everything.\n\n" +
			"In a level, % is one character, * any part of a qualifier or one whole qualifier, and ** any number of qualifiers: " +
			"SYS1, SYS%.*LIB, **.JCL. Several volumes are parted by commas, and may hold * and %.",
		Commands: []ui.Command{{Name: "V", Help: "Shows the VTOC summary of the volume.", Run: func(s *ui.Screen, _ string) error {
			err := info.VTOC(s, p.env, p.volume.Value())
			if err != nil {
				s.Focus(&p.volume)
			}
			return err
		}}},
		Other: func(_ *ui.Screen, text string) error {
			return ui.Fail("Invalid option", text+" is not an option here. Leave it blank for the list, or type V. In the list, SAVE takes the place of printing.")
		},
	}
}

func (p *entry) list(s *ui.Screen) error {
	if n, err := app.Number(&p.view); err != nil || n > len(views()) {
		s.Focus(&p.view)
		return ui.Fail("Invalid view", "The initial view is 1, 2, 3 or 4.")
	}
	err := Show(s, p.env, engine.Query{Level: p.level.Value(), Volume: p.volume.Value(), Exact: !p.longer.On()})
	if errors.Is(err, engine.ErrNotMounted) {
		s.Focus(&p.volume)
	} else if err != nil {
		s.Focus(&p.level)
	}
	return app.Reword(err, engine.ErrInvalid, "Invalid level or volume")
}

func (p *entry) Draw(c *ui.Canvas) {
	c.Text(1, 4, ui.White, "blank")
	c.Text(1, 10, ui.Green, "Display data set list")
	c.Button(2, 8, ui.White, "V", "V")
	c.Text(2, 10, ui.Green, "Display VTOC information")
	c.Text(4, 1, ui.Blue, "Enter one or both of the parameters below, or neither for everything:")
	c.Entries(5, 4,
		ui.Entry{Label: "Dsname Level", Field: &p.level, Width: 46},
		ui.Entry{Label: "Volume serial", Field: &p.volume, Width: 27})
	c.Text(8, 1, ui.Blue, "Data set list options")
	c.Entries(9, 4, ui.Entry{Label: "Initial View", Field: &p.view, Width: 1})
	for i, v := range views() {
		c.Text(9+i, 24, ui.Green, strconv.Itoa(i+1)+". "+v.name)
	}
	// Settings changes these too.
	p.dataSets.Set(p.env.Profile.Confirm.DataSetDelete)
	p.members.Set(p.env.Profile.Confirm.MemberDelete)
	c.Text(9, 40, ui.Blue, app.SwitchHeading)
	p.dataSets.Draw(c, 10, 40, "Confirm Data Set Delete")
	p.members.Draw(c, 11, 40, "Confirm Member Delete")
	p.longer.Draw(c, 12, 40, "Include Additional Qualifiers")
	c.Paragraph(14, 1, ui.Green, `In the list, type "/" beside a name for the actions, or one of them: `+
		"E edits, B browses, M lists members, I gives information, Z compresses.")
}

// Package settings has the panels that change the profile.
package settings

import (
	"fmt"
	"slices"
	"strings"

	"dslist/internal/ebcdic"
	"dslist/panels/internal/app"
	"dslist/ui"
)

const maxUserID = 8

// Show shows the Settings panel.
func Show(s *ui.Screen, env *app.Env) error {
	p := &panel{env: env}
	p.page.Set(env.Page().String())
	p.user.Upper = true
	p.user.Set(env.System.User())
	p.colors.Set(env.Profile.Colors)
	for i, option := range p.options() {
		p.switches[i].Set(*option.value)
	}
	s.Show(p)
	return nil
}

type panel struct {
	env                *app.Env
	page, user, colors ui.Field
	switches           [4]app.Switch
}

type option struct {
	label string
	value *bool
}

func (p *panel) options() []option {
	profile := p.env.Profile
	return []option{
		{"Confirm data set delete", &profile.Confirm.DataSetDelete},
		{"Confirm member delete", &profile.Confirm.MemberDelete},
		{"Confirm a compress that drops dead members", &profile.Confirm.Compress},
		{"Use the mouse (without it, the terminal selects text)", &profile.Mouse},
	}
}

func (p *panel) Frame() ui.Frame {
	return ui.Frame{
		Title: "Settings",
		About: "Enter applies the settings at once, and they are kept for the next run. The code pages are " +
			strings.Join(ebcdic.Names(), ", ") + ". The user id goes into the statistics of the members that you save.",
		Enter: p.apply,
		Commands: []ui.Command{{Name: "END", Help: "Applies the settings and ends. CANCEL ends without.",
			Run: func(s *ui.Screen, _ string) error {
				err := p.apply(s)
				if err == nil {
					s.Close()
				}
				return err
			}}},
		Escape: func(s *ui.Screen) error { s.Close(); return nil },
	}
}

func (p *panel) Draw(c *ui.Canvas) {
	row := c.Entries(1, 1,
		ui.Entry{Label: "Code page", Field: &p.page, Width: 8, Hint: "(037, 1047, 500, 273...; F1 lists them)"},
		ui.Entry{Label: "User id", Field: &p.user, Width: maxUserID, Hint: "(for member statistics)"},
		ui.Entry{Label: "Colours", Field: &p.colors, Width: 8, Hint: "(auto, dark, light or mono)"},
	)
	c.Text(row+1, 1, ui.Blue, app.SwitchHeading)
	for i, option := range p.options() {
		p.switches[i].Draw(c, row+2+i, 1, option.label)
	}
	c.Button(row+len(p.switches)+3, 1, ui.Turquoise, "KEYS changes what the function keys do.", "KEYS")
}

func (p *panel) apply(s *ui.Screen) error {
	theme := strings.ToLower(p.colors.Value())
	if !slices.Contains([]ui.Theme{ui.Auto, ui.Dark, ui.Light, ui.Mono}, ui.Theme(theme)) {
		s.Focus(&p.colors)
		return ui.Fail("Invalid colours", "The choices are auto, dark, light and mono.")
	}
	if _, err := p.env.Page().Encode(p.user.Value()); err != nil {
		s.Focus(&p.user)
		return ui.Fail("Invalid user id", err.Error())
	}
	if p.page.Value() != p.env.Page().String() {
		if err := CodePage(s, p.env, p.page.Value()); err != nil {
			s.Focus(&p.page)
			return err
		}
		p.page.Set(p.env.Page().String())
	}
	if p.user.Value() != p.env.System.User() {
		p.env.Profile.UserID = p.user.Value()
		p.env.System.SetUser(p.user.Value())
	}
	p.env.Profile.Colors = theme
	for i, option := range p.options() {
		*option.value = p.switches[i].On()
	}
	s.Say("Settings saved", "The settings apply now, and are kept for the next run.")
	return p.env.Profile.Save()
}

// CodePage switches the code page, and asks for one if name is empty.
func CodePage(s *ui.Screen, env *app.Env, name string) error {
	if name == "" {
		names := ebcdic.Names()
		choices := make([]string, len(names))
		for i, name := range names {
			choices[i] = "IBM-" + name
		}
		i, ok := s.Choose("Code Page", "", choices...)
		if !ok {
			return nil
		}
		name = names[i]
	}
	page, err := ebcdic.Lookup(name)
	if err != nil {
		return ui.Fail("Invalid code page", err.Error())
	}
	env.System.SetCodePage(page)
	env.Profile.CodePage = page.String()
	s.Say(fmt.Sprintf("Code page %s", page),
		"Names and text are now shown in this code page, except where the catalog remembers another. No stored byte has changed.")
	return env.Profile.Save()
}

package settings

import (
	"fmt"

	"dslist/keys"
	"dslist/panels/internal/app"
	"dslist/ui"
)

const keysPerColumn = 12

// Keys shows the panel that assigns commands to the function keys.
func Keys(s *ui.Screen, env *app.Env) error {
	p := &keysPanel{env: env}
	p.load()
	s.Show(p)
	return nil
}

type keysPanel struct {
	env    *app.Env
	fields [2 * keysPerColumn]ui.Field
}

func keyName(i int) string { return fmt.Sprintf("F%d", i+1) }

func (p *keysPanel) load() {
	for i := range p.fields {
		command := p.env.Profile.Keys[keyName(i)]
		if b, _ := p.env.Keys().Lookup(keyName(i)); i < keysPerColumn {
			command = b.Command
		}
		p.fields[i].Max = 255
		p.fields[i].Set(command)
	}
}

func (p *keysPanel) Frame() ui.Frame {
	return ui.Frame{
		Title: "Key Assignments",
		About: "A key enters its command, followed by whatever is typed on the command line. Any command will do, " +
			"or several joined by ;. A blank field restores the usual command. F13 to F24 are Shift with F1 to F12.",
		Enter: p.apply,
		Commands: []ui.Command{{Name: "END", Help: "Applies the assignments and ends. CANCEL ends without.",
			Run: func(s *ui.Screen, _ string) error { s.Close(); return p.apply(s) }}},
		Escape: func(s *ui.Screen) error { s.Close(); return nil },
	}
}

func (p *keysPanel) Draw(c *ui.Canvas) {
	half := c.Width() / 2
	for i := range p.fields {
		row, col := 1+i%keysPerColumn, 1+i/keysPerColumn*half
		c.Text(row, col, ui.Green, keyName(i))
		c.Field(row, col+5, half-8, &p.fields[i])
	}
	c.Text(keysPerColumn+2, 1, ui.Blue, "Where F13 to F24 are blank, they repeat F1 to F12.")
}

func (p *keysPanel) apply(s *ui.Screen) error {
	clear(p.env.Profile.Keys)
	for i := range p.fields {
		usual, _ := keys.Table{}.Lookup(keyName(i))
		if command := p.fields[i].Value(); command != "" && (i >= keysPerColumn || command != usual.Command) {
			p.env.Profile.Keys[keyName(i)] = command
		}
	}
	p.load()
	s.Say("Keys saved", "The assignments apply now, and are kept for the next run.")
	return p.env.Profile.Save()
}

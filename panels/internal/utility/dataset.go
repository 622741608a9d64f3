package utility

import (
	"errors"

	"dslist/engine"
	"dslist/panels/internal/action"
	"dslist/panels/internal/allocate"
	"dslist/panels/internal/app"
	"dslist/panels/internal/info"
	"dslist/ui"
)

// DataSet is option 3.2.
func DataSet(s *ui.Screen, env *app.Env) error {
	p := &dataSetPanel{}
	p.remember(env, "dataset")
	s.Show(p)
	return nil
}

type dataSetPanel struct{ named }

func (p *dataSetPanel) options() []ui.Command {
	rename := func(s *ui.Screen, env *app.Env, t app.Target) (app.Outcome, error) {
		return action.Rename(s, env, t, "")
	}
	return []ui.Command{
		{Name: "A", Help: "Allocate new data set.", Run: func(s *ui.Screen, _ string) error {
			allocate.New(s, p.env, p.name.Value(), p.volume.Value()).Say(s)
			return nil
		}},
		{Name: "R", Help: "Rename entire data set.", Run: p.on(rename)},
		{Name: "D", Help: "Delete entire data set.", Run: p.on(action.Delete)},
		{Name: "I", Help: "Information (or blank).", Run: p.on(info.Long)},
		{Name: "C", Help: "Catalog data set.", Run: p.on(action.Catalog)},
		{Name: "U", Help: "Uncatalog data set.", Run: p.uncatalog},
		{Name: "S", Help: "Short information.", Run: p.on(info.Short)},
	}
}

func (p *dataSetPanel) on(do app.Act) func(*ui.Screen, string) error {
	return func(s *ui.Screen, _ string) error {
		t, err := p.resolve(s)
		if err != nil {
			return err
		}
		if !t.Member.IsZero() || t.Pattern != "" {
			s.Focus(&p.name)
			return ui.Fail("Whole data set only", "This panel works on entire data sets. Members are in the member list.")
		}
		done, err := do(s, p.env, t)
		done.Say(s)
		return err
	}
}

// uncatalog works on an entry whose data set is out of reach, too.
func (p *dataSetPanel) uncatalog(s *ui.Screen, _ string) error {
	n, err := p.env.ParseName(p.name.Value(), p.volume.Value())
	if err != nil {
		return errors.Join(err, p.focus(s))
	}
	done, err := action.Uncatalog(s, p.env, app.Target{DataSet: engine.DataSet{Name: n}})
	done.Say(s)
	return err
}

func (p *dataSetPanel) Frame() ui.Frame {
	return ui.Frame{Title: "Data Set Utility", Prompt: "Option", Commands: p.options(), Other: invalidOption,
		About: "Type a name and an option, and press Enter. " + nameHelp,
		Enter: func(s *ui.Screen) error { return p.on(info.Long)(s, "") }}
}

func (p *dataSetPanel) Draw(c *ui.Canvas) {
	row := drawOptions(c, p.options())
	c.Text(row, 1, ui.Blue, "Data set:")
	c.Entries(row+1, 4, p.entries("Name", "Volume serial")...)
}

package pdse

import (
	"context"
	"errors"
	"strconv"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/ui"
)

func convert(s *ui.Screen, env *app.Env, t app.Target) (app.Outcome, error) {
	d, err := env.Stat(s, t.DataSet.Name)
	if err != nil {
		return app.Outcome{}, err
	}
	name := env.Spell(d.Name)
	var o engine.ConvertOptions
	kind, agreed, done := engine.PDSE, false, app.Outcome{Mark: "Converted", Short: "Converted to a PDSE"}
	switch d.Kind {
	case engine.PDS:
		agreed = askForPDSE(s, name, &o)
	case engine.PDSE:
		question := name + " becomes a PDS, which MVS can use."
		if o.DropGenerations = d.MaxGenerations > 0; o.DropGenerations {
			question += " A PDS has no generations: only the current version of each member is kept."
		}
		kind, done.Short, agreed = engine.PDS, "Converted to a PDS", s.Confirm("Convert to a PDS", question)
	default:
		return app.Outcome{}, ui.Fail("Not a PDS or a PDSE", name+" cannot be converted: only a PDS and a PDSE on a volume can.")
	}
	if !agreed {
		return app.Outcome{}, nil
	}
	err = app.Work(s, "Converting "+name, func(ctx context.Context) (err error) {
		done.Notes, err = env.System.Convert(ctx, d.Name, kind, o)
		return err
	})
	if errors.Is(err, engine.ErrUnsupported) {
		err = ui.Fail("Cannot be converted", err.Error())
	}
	return done, err
}

func askForPDSE(s *ui.Screen, name string, o *engine.ConvertOptions) bool {
	var generations ui.Field
	generations.Set("0")
	return s.Ask(ui.Form{
		Title:   "Convert to a PDSE",
		Text:    name + " becomes a PDSE of dslist's own, which MVS cannot open until it is converted back. Its dead members are gone for good.",
		Entries: []ui.Entry{{Label: "Generations to keep", Field: &generations, Width: 10}},
		Check: func(*ui.Screen) error {
			n, err := strconv.ParseUint("0"+generations.Value(), 10, 31)
			if o.MaxGenerations = int(n); err != nil {
				return ui.Fail("Enter a number", "Type how many older versions of each member to keep, or 0 for none.")
			}
			return nil
		},
	})
}

package action

import (
	"context"
	"strings"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// Rename renames a data set or a member. It asks for the name unless one is given.
func Rename(s *ui.Screen, env *app.Env, t app.Target, name string) (done app.Outcome, err error) {
	if t.Pattern != "" {
		return done, ui.Fail("Name one member", "A pattern cannot be renamed.")
	}
	if name != "" {
		return rename(s, env, t, name)
	}
	field := ui.Field{Upper: true, Max: 100}
	entry := ui.Entry{Label: "New name", Field: &field, Width: 8}
	if t.Member.IsZero() {
		entry.Width = 46
		field.Set(env.Spell(t.Name()))
	}
	s.Ask(ui.Form{Title: "Rename", Text: "Rename " + env.Spell(t.Name()) + ".", Entries: []ui.Entry{entry},
		Check: func(s *ui.Screen) (err error) {
			done, err = rename(s, env, t, field.Value())
			return err
		}})
	return done, nil
}

func rename(s *ui.Screen, env *app.Env, t app.Target, name string) (_ app.Outcome, err error) {
	from, to, short := t.Name(), t.Name(), "Member renamed"
	if t.Member.IsZero() {
		short = "Data set renamed"
		to, err = env.ParseName(name, from.Volume)
	} else {
		to.Member, err = env.System.ParseMember(strings.TrimSpace(name))
		err = app.Reword(err, engine.ErrInvalid, "Invalid member name")
	}
	if err != nil {
		return app.Outcome{}, err
	}
	done := app.Outcome{Mark: "Renamed", Short: short, Long: env.Spell(from) + " is now " + env.Spell(to) + "."}
	return app.Change(s, "Renaming", done, func(ctx context.Context) (engine.Notes, error) { return env.System.Rename(ctx, from, to) })
}

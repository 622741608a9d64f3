package action

import (
	"context"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// ResetStats resets or deletes the statistics of members, or of a whole library.
func ResetStats(s *ui.Screen, env *app.Env, t app.Target) (done app.Outcome, err error) {
	d := t.DataSet
	if !d.Library {
		return done, app.NotLibrary(env.Spell(d.Name))
	}
	members, err := env.Selected(s, t)
	if err != nil {
		return done, err
	}
	what := "all members"
	if len(members) > 0 {
		what = spell(env, d, members)
	}
	option, user, version := ui.Field{Upper: true}, ui.Field{Upper: true}, ui.Field{}
	option.Set("1")
	s.Ask(ui.Form{Title: "Reset Member Statistics", Text: "For " + what + " in " + env.Spell(d.Name) + ".",
		Entries: []ui.Entry{
			{Label: "Option", Field: &option, Width: 1, Hint: "(1 resets the statistics, 2 deletes them)"},
			{Label: "New user id", Field: &user, Width: 8, Hint: "(blank keeps it)"},
			{Label: "New version", Field: &version, Width: 2, Hint: "(1 to 99; blank keeps it)"},
		},
		Check: func(s *ui.Screen) (err error) {
			reset := engine.StatsReset{Delete: option.Value() == "2", User: user.Value()}
			if !reset.Delete && option.Value() != "1" {
				s.Focus(&option)
				return ui.Fail("Invalid option", "Type 1 to reset the statistics, or 2 to delete them.")
			}
			if reset.Version, err = app.Number(&version); err != nil {
				s.Focus(&version)
				return err
			}
			want := app.Outcome{Mark: "Reset", Short: "Statistics reset", Long: "The statistics of " + what + " start afresh."}
			if reset.Delete {
				want.Short, want.Long = "Statistics deleted", "The statistics of "+what+" are gone."
			}
			done, err = app.Change(s, "Resetting statistics", want,
				func(ctx context.Context) (engine.Notes, error) {
					return env.System.ResetStats(ctx, d.Name, reset, members...)
				})
			return err
		}})
	return done, nil
}

package rescue

import (
	"context"
	"fmt"
	"strings"

	"dslist/engine"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/ui"
)

func verifyDataSet(s *ui.Screen, env *app.Env, t app.Target, _ string) (app.Outcome, error) {
	return verify(s, env, env.Spell(t.DataSet.Name), t.DataSet.Name)
}

func verifyVolumes(s *ui.Screen, env *app.Env, in app.Scope, operands string) error {
	ids := volumesMeant(in, operands)
	title, names := strings.Join(ids, ", "), make([]engine.Name, max(len(ids), 1))
	for i, id := range ids {
		names[i].Volume = id
	}
	if len(ids) == 0 {
		title = "all volumes"
	} else if len(ids) > 4 {
		title = prose.Count(len(ids), "volume")
	}
	outcome, err := verify(s, env, title, names...)
	outcome.Say(s)
	return err
}

// verify checks each name, and shows the findings if there are any.
func verify(s *ui.Screen, env *app.Env, title string, names ...engine.Name) (app.Outcome, error) {
	var all engine.Verdict
	err := app.Work(s, "Verifying "+title, func(ctx context.Context) error {
		for _, n := range names {
			v, err := env.System.Verify(ctx, n)
			if err != nil {
				return err
			}
			all.Volumes, all.DataSets, all.Errors, all.Notes = all.Volumes+v.Volumes, all.DataSets+v.DataSets, all.Errors+v.Errors, all.Notes+v.Notes
			all.Findings = append(all.Findings, v.Findings...)
		}
		return nil
	})
	if err != nil {
		return app.Outcome{}, err
	}
	if len(all.Findings) > 0 {
		s.Show(findings(env, title, all))
	}
	if all.Errors > 0 {
		return app.Outcome{Mark: "Damaged", Short: prose.Count(all.Errors, "error") + " found", Long: all.String()}, nil
	}
	return app.Outcome{Mark: "Verified", Short: "No damage found", Long: all.String()}, nil
}

func findings(env *app.Env, title string, v engine.Verdict) *ui.Page {
	page := &ui.Page{
		Title: "VERIFY " + title, Lines: []ui.Paragraph{{Text: v.String()}},
		About: "An error is damage: MVS could fail on it, or lose data. A note is only odd. Nothing has been changed.",
	}
	heading := ""
	for _, f := range v.Findings {
		about, term := "Volume "+f.Volume, "Note"
		if !f.DataSet.IsZero() {
			about = strings.TrimSuffix(env.Spell(engine.Name{DataSet: f.DataSet, Volume: f.Volume})+" on "+f.Volume, " on ")
		}
		if about != heading {
			heading, page.Lines = about, append(page.Lines, ui.Paragraph{}, ui.Paragraph{Term: about})
		}
		if f.Damage {
			term = "ERROR"
		}
		page.Lines = append(page.Lines, ui.Paragraph{Term: term, Text: fmt.Sprintf("%s: %s.", f.Address, f.Text)})
	}
	return page
}

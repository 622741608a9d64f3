package transfer

import (
	"context"
	"fmt"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/ui"
)

type getForm struct {
	hostSide
	extension       ui.Field
	unnumber, stats app.Switch
}

func get(s *ui.Screen, env *app.Env, t app.Target, path string) (done app.Outcome, _ error) {
	var f getForm
	what := env.Spell(t.Name())
	if len(t.Members) > 1 {
		what = prose.Count(len(t.Members), "member") + " of " + env.Spell(t.DataSet.Name)
	}
	entries := append(f.entries(env, "get.folder", "To folder", path),
		ui.Entry{Label: "Extension", Field: &f.extension, Width: 8, Hint: "(such as cbl; blank for none)"},
		f.unnumber.Entry("Unnumber", "drops sequence numbers"))
	if t.DataSet.Library {
		entries = append(entries, f.stats.Entry("Statistics", "keeps them and aliases, for PUT"))
	}
	s.Ask(ui.Form{Title: "Get", Text: "Write " + what + " to a folder on this computer.", Entries: entries, Check: func(s *ui.Screen) (err error) {
		done, err = f.run(s, env, t)
		return err
	}})
	return done, nil
}

func (f *getForm) run(s *ui.Screen, env *app.Env, t app.Target) (app.Outcome, error) {
	folder, form, err := f.read(s)
	if err != nil {
		return app.Outcome{}, err
	}
	if there, _ := afero.ReadDir(env.System.FS(), folder); len(there) > 0 &&
		!s.Confirm("Folder Not Empty", folder+" has files in it. Replace those that have the same names?") {
		return app.Outcome{}, ui.Fail("Nothing written", "Choose another folder, or press F3.")
	}
	o := engine.GetOptions{
		CatOptions: engine.CatOptions{Form: form, Unnumber: f.unnumber.On()}, Pattern: t.Pattern, Extension: f.extension.Value(), Stats: f.stats.On(),
	}
	members := t.Members
	if len(members) == 0 {
		members = []engine.MemberName{t.Member}
	}
	var all engine.Transfer
	err = app.Work(s, "Writing to "+folder, func(ctx context.Context) error {
		for _, m := range members {
			one, err := env.System.Get(ctx, t.DataSet.Name.With(m), folder, o)
			if err != nil {
				return err
			}
			all.Files, all.Notes = all.Files+one.Files, append(all.Notes, one.Notes...)
		}
		return nil
	})
	if err != nil {
		return app.Outcome{}, err
	}
	files := prose.Count(all.Files, "file")
	return app.Outcome{Mark: "Written", Short: files + " written", Long: fmt.Sprintf("Wrote %s to %s.", files, folder), Notes: all.Notes}, nil
}

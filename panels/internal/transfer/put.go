package transfer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/ui"
)

type putForm struct {
	hostSide
	member, existing, encoding, long ui.Field
	substitute                       app.Switch
}

func put(s *ui.Screen, env *app.Env, t app.Target, path string) (done app.Outcome, _ error) {
	var f putForm
	f.member.Upper, f.existing.Upper, f.long.Upper, f.encoding.Max = true, true, true, 30
	text, label := "Write a file on this computer to "+env.Spell(t.Name())+".", "From file"
	var entries []ui.Entry
	if t.DataSet.Library && t.Member.IsZero() {
		text, label = "Write a file on this computer, or every file of a folder, to "+env.Spell(t.Name())+".", "From path"
		entries = append(entries, ui.Entry{Label: "Member", Field: &f.member, Width: 8, Hint: "(blank to name it after its file)"})
	} else if !t.Member.IsZero() {
		f.existing.Set("REPLACE")
	}
	entries = append(append(f.entries(env, "put.path", label, path), entries...),
		ui.Entry{Label: "If it exists", Field: &f.existing, Width: 8, Hint: "(REPLACE, APPEND; blank refuses)"},
		ui.Entry{Label: "Long lines", Field: &f.long, Width: 8, Hint: "(TRUNCATE, WRAP; blank refuses)"},
		ui.Entry{Label: "Encoding", Field: &f.encoding, Width: 14, Hint: "(blank for UTF-8 or UTF-16)"},
		f.substitute.Entry("Substitute", "writes ? for what the code page lacks"))
	s.Ask(ui.Form{Title: "Put", Text: text, Entries: entries, Check: func(s *ui.Screen) (err error) {
		done, err = f.run(s, env, t)
		return err
	}})
	return done, nil
}

func (f *putForm) run(s *ui.Screen, env *app.Env, t app.Target) (app.Outcome, error) {
	path, form, err := f.read(s)
	if err != nil {
		return app.Outcome{}, err
	}
	existing, badExisting := choose(s, &f.existing, "REPLACE", "APPEND")
	long, badLong := choose(s, &f.long, "TRUNCATE", "WRAP")
	n, badName := f.target(s, env, t, path)
	if err := cmp.Or(badName, badLong, badExisting); err != nil {
		return app.Outcome{}, err
	}
	o := engine.PutOptions{
		WriteOptions: engine.WriteOptions{Append: existing == "APPEND", NoReplace: existing == ""},
		Form:         form, Encoding: f.encoding.Value(), Truncate: long == "TRUNCATE", Wrap: long == "WRAP", Substitute: f.substitute.On(),
	}
	var result engine.Transfer
	err = app.Work(s, "Reading "+path, func(ctx context.Context) (err error) {
		result, err = env.System.Put(ctx, path, n, o)
		return err
	})
	if errors.Is(err, engine.ErrExists) {
		s.Focus(&f.existing)
	}
	if err != nil {
		return app.Outcome{}, err
	}
	files := prose.Count(result.Files, "file")
	return app.Outcome{Mark: "Put", Short: files + " put", Long: fmt.Sprintf("Put %s in %s.", files, env.Spell(n)), Notes: result.Notes}, nil
}

// target gives one file for a library its member.
func (f *putForm) target(s *ui.Screen, env *app.Env, t app.Target, path string) (n engine.Name, err error) {
	n, member := t.Name(), f.member.Value()
	if !t.DataSet.Library || !t.Member.IsZero() {
		return n, nil
	}
	if folder, err := afero.IsDir(env.System.FS(), path); member == "" && err == nil && !folder {
		member = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	}
	if member == "" {
		return n, nil
	}
	if n.Member, err = env.System.ParseMember(member); err != nil {
		s.Focus(&f.member)
	}
	return n, app.Reword(err, engine.ErrInvalid, "Invalid member name")
}

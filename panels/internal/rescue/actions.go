package rescue

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"dslist/engine"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/panels/internal/browse"
	"dslist/ui"
)

func (l *deadList) options(d engine.DeadMember) browse.Options {
	return browse.Options{
		Title: fmt.Sprintf("%s, dead member %s", l.env.Spell(l.library.Name), d.TTR), Page: l.page(),
		About: "This is a dead member: no directory entry leads to it. F3 goes back to the list, where R restores it.",
	}
}

func (l *deadList) browse(s *ui.Screen, d engine.DeadMember) error {
	return browse.Stream(s, l.env, l.options(d), func(context.Context) (*engine.Reader, error) { return l.recovery.Read(d.TTR) })
}

// liveName returns the name that the dead member is guessed to have had, if a live member has it.
func (l *deadList) liveName(d engine.DeadMember) string {
	if name := cmp.Or(l.of, d.Guess); l.recovery.IsLive(name) {
		return l.spell(name)
	}
	return ""
}

func (l *deadList) compare(s *ui.Screen, d engine.DeadMember, name string) error {
	t, ok, err := l.env.Beside(s, "Compare", app.Target{DataSet: l.library}, cmp.Or(name, l.liveName(d)))
	if !ok {
		return err
	}
	var dead, live app.Data
	err = app.Work(s, "Reading", func(ctx context.Context) (err error) {
		if live, err = l.env.Load(ctx, t); err != nil {
			return err
		}
		r, err := l.recovery.Read(d.TTR)
		if err == nil {
			dead, err = l.env.LoadFrom(ctx, r)
		}
		return err
	})
	if err != nil {
		return err
	}
	o := l.options(d)
	o.Title = fmt.Sprintf("%s against %s", d.TTR, l.env.Spell(t.Name()))
	return browse.Diff(s, l.env, o, browse.Side{Title: "dead member " + d.TTR.String(), Records: dead.Records}, browse.Side{Title: l.env.Spell(t.Name()), Records: live.Records})
}

// freeName proposes the guessed name, or one like it that no live member has.
func (l *deadList) freeName(d engine.DeadMember) string {
	guess := cmp.Or(l.of, d.Guess)
	if guess.IsZero() {
		return ""
	}
	stem := []rune(l.spell(guess))
	for n, text := 1, string(stem); n < 100; n++ {
		if name, err := l.env.System.ParseMember(text); err == nil && !l.recovery.IsLive(name) && !slices.Contains(l.restored, name) {
			return text
		}
		text = fmt.Sprint(string(stem[:min(len(stem), 8-len(fmt.Sprint(n)))]), n)
	}
	return ""
}

// restoreForm asks where a dead member is to go.
type restoreForm struct {
	list                        *deadList
	dead                        engine.DeadMember
	name, library, volume, like ui.Field
	outcome                     app.Outcome
	full                        bool // the library's own directory has no room
}

func (l *deadList) restore(s *ui.Screen, d engine.DeadMember, name string) error {
	f := &restoreForm{list: l, dead: d}
	f.name.Set(cmp.Or(name, l.freeName(d)))
	f.library.Set(l.env.Spell(l.library.Name))
	form := ui.Form{
		Title: "Restore Dead Member", Check: f.run,
		Text: fmt.Sprintf("TTR %s, %s. In its own library this only adds a directory entry. Another library is created if need be.", d.TTR, prose.Count(d.Records, "record")),
		Entries: []ui.Entry{
			{Label: "Member name", Field: &f.name, Width: 8}, {Label: "Library", Field: &f.library, Width: 46},
			{Label: "Volume", Field: &f.volume, Width: 8, Hint: "(only to pick one for another library)"},
		},
	}
	if d.Module {
		f.like.Set(l.liveName(d))
		form.Text += " A load module borrows its attributes from a member like it."
		form.Entries = append(form.Entries, ui.Entry{Label: "Attributes of", Field: &f.like, Width: 46})
	}
	for _, e := range form.Entries {
		e.Field.Upper = true
	}
	if s.Ask(form); f.full {
		return l.offerGrowth(s)
	}
	f.outcome.Say(s)
	return nil
}

func (f *restoreForm) run(s *ui.Screen) error {
	l := f.list
	to, o, err := f.read(s)
	if err != nil {
		return err
	}
	var notes engine.Notes
	restore := func(ctx context.Context) (err error) {
		notes, err = l.recovery.Restore(ctx, f.dead.TTR, to, o)
		return err
	}
	if err = app.Work(s, "Restoring", restore); errors.Is(err, engine.ErrExists) {
		if o.Replace = s.Confirm("Confirm Replace", l.env.Spell(to)+" exists. Replace it with the dead member?"); o.Replace {
			err = app.Work(s, "Restoring", restore)
		}
	}
	own := to.DataSet == l.library.Name.DataSet && (to.Volume == "" || to.Volume == l.library.Name.Volume)
	if f.full = own && errors.Is(err, engine.ErrDirectoryFull); f.full {
		return nil
	} else if err != nil {
		return err
	}
	if l.restored, l.marks[f.dead.TTR] = append(l.restored, to.Member), "*Restored as "+l.env.Spell(to); own {
		l.marks[f.dead.TTR] = "*Restored as " + l.spell(to.Member)
	}
	f.outcome = app.Outcome{Short: l.spell(to.Member) + " restored", Long: fmt.Sprintf("TTR %s is now %s.", f.dead.TTR, l.env.Spell(to)), Notes: notes}
	return nil
}

func (f *restoreForm) read(s *ui.Screen) (to engine.Name, o engine.RestoreOptions, err error) {
	env := f.list.env
	if to, err = env.ParseName(f.library.Value(), f.volume.Value()); err != nil {
		s.Focus(&f.library)
		return to, o, err
	}
	if to.Member, err = env.System.ParseMember(f.name.Value()); err != nil {
		s.Focus(&f.name)
		return to, o, app.Reword(err, engine.ErrInvalid, "Invalid member name")
	}
	if f.like.Value() != "" {
		model, _, err := env.Beside(s, "", app.Target{DataSet: f.list.library}, f.like.Value())
		if o.Like = model.Name(); err != nil {
			s.Focus(&f.like)
			return to, o, err
		}
	}
	return to, o, nil
}

// offerGrowth makes room in the directory. That moves members, so the list lets go of them meanwhile.
func (l *deadList) offerGrowth(s *ui.Screen) error {
	if !s.Confirm("Directory Full", "The directory has no room for another name. Grow it? Members in its way get new TTRs, dead ones too, and none is lost."+
		" What lies past the end of the data may be overwritten.") {
		return nil
	}
	l.recovery.Close()
	err := app.Work(s, "Growing the directory", func(ctx context.Context) error {
		_, err := l.env.System.GrowDirectory(ctx, l.library.Name, 0)
		return err
	})
	if failed := l.scan(s); failed != nil {
		s.Close()
		return errors.Join(err, failed)
	}
	if err == nil {
		s.Tell("Directory grown", "There is room now. Type R beside the member again; it may have moved to the end of the list.")
	}
	return err
}

func (l *deadList) dump(s *ui.Screen, name string) error {
	return l.salvage(s, name, "Dump Library", "All members, live and dead, go into a new sequential data set, with a marker record after each.", l.recovery.Dump)
}

func (l *deadList) rebuild(s *ui.Screen, name string) error {
	return l.salvage(s, name, "Rebuild Library",
		"All members go into a new library. A dead one is named after its TTR, with R in front, or F if it may be a fragment.", l.recovery.Rebuild)
}

func (l *deadList) salvage(s *ui.Screen, typed, title, text string, create func(context.Context, engine.Name) (int, engine.Notes, error)) error {
	name, volume := ui.Field{Upper: true}, ui.Field{Upper: true}
	var outcome app.Outcome
	name.Set(typed)
	s.Ask(ui.Form{
		Title: title, Text: text,
		Entries: []ui.Entry{{Label: "New data set", Field: &name, Width: 46}, {Label: "Volume", Field: &volume, Width: 8, Hint: "(blank for any with room)"}},
		Check: func(s *ui.Screen) error {
			to, err := l.env.ParseName(name.Value(), volume.Value())
			if err != nil {
				return err
			}
			return app.Work(s, "Copying", func(ctx context.Context) error {
				members, notes, err := create(ctx, to)
				if err == nil {
					outcome = app.Outcome{Short: prose.Count(members, "member") + " copied", Long: "They are in " + l.env.Spell(to) + ".", Notes: notes}
				}
				return err
			})
		},
	})
	outcome.Say(s)
	return nil
}

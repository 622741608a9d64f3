// Package edit is the Edit and View panel. It draws the model of package editor,
// passes keys to it, and does the reading and writing that the model asks for.
package edit

import (
	"context"
	"errors"
	"fmt"

	"dslist/engine"
	"dslist/internal/editor"
	"dslist/panels/internal/app"
	"dslist/ui"
)

type panel struct {
	env    *app.Env
	target app.Target
	name   string
	ed     *editor.Editor
	hold   *engine.Hold // nil in View
	member engine.Member
	keeper *keeper // nil in View
	moved  []moved
	table  []ui.Command

	picture
	busy   bool          // the editor is at work on another goroutine, so only the picture may be read
	margin editor.Cursor // where the cursor stayed because the last column was typed
}

// Open edits or views a member or a sequential data set, and returns when that has ended.
// A member to edit need not exist. As in ISPF, what cannot be edited is viewed or browsed instead.
func Open(s *ui.Screen, env *app.Env, t app.Target, view bool) error {
	var substitute error
	if !view {
		p, err := hold(s, env, t)
		if err == nil {
			defer p.hold.Release()
			if proceed, err := p.offerRecovery(s); !proceed {
				return err
			}
			return p.show(s)
		}
		if !errors.Is(err, engine.ErrReadOnly) && !errors.Is(err, engine.ErrUnsupported) && !errors.Is(err, engine.ErrDamaged) {
			return inUse(t, err)
		}
		substitute = err
	}
	var p *panel
	err := app.Work(s, "Reading "+env.Spell(t.Name()), func(ctx context.Context) error {
		if errors.Is(substitute, engine.ErrUnsupported) {
			return substitute
		}
		data, err := env.Load(ctx, t)
		if err == nil {
			p = newPanel(env, t, data)
		}
		return err
	})
	switch {
	case errors.Is(err, engine.ErrUnsupported), errors.Is(err, engine.ErrDamaged):
		s.Tell("Browse substituted", err.Error())
		return env.Routes.Browse(s, env, t)
	case err != nil && substitute != nil:
		return substitute
	case err != nil:
		return err
	case substitute != nil:
		s.Tell("View substituted", "Changes cannot be saved here: "+substitute.Error())
	}
	return p.show(s)
}

func inUse(t app.Target, err error) error {
	if t.Member.IsZero() {
		return app.Reword(err, engine.ErrInUse, "Data set in use")
	}
	return app.Reword(err, engine.ErrInUse, "Member in use")
}

// hold begins an edit, which the caller must release.
func hold(s *ui.Screen, env *app.Env, t app.Target) (p *panel, err error) {
	err = app.Work(s, "Reading "+env.Spell(t.Name()), func(ctx context.Context) error {
		h, err := env.System.Hold(ctx, t.Name())
		if err != nil {
			return err
		}
		p = newPanel(env, t, app.Data{Format: h.Format, Member: h.Member, Records: h.Records})
		p.hold, p.keeper, h.Records = h, newKeeper(env, t, h), nil
		return nil
	})
	return p, err
}

func newPanel(env *app.Env, t app.Target, data app.Data) *panel {
	p := &panel{env: env, target: t, name: env.Spell(t.Name()), member: data.Member}
	stats, had := data.Member.Stats()
	o := editor.Options{
		Format: editor.Undefined, Width: data.Format.MaxRecord(), Page: env.CodePage(t.DataSet),
		DataSet: env.Spell(t.DataSet.Name), Clipboard: env.Clipboard, New: !had,
		Habits: editor.Habits{NoAutoSave: env.Profile.Entries[autoSaveKey] == off, NoHilite: env.Profile.Entries[hiliteKey] == off},
		Stats:  editor.Stats{Version: max(stats.Version, 1), Level: stats.Level},
	}
	switch recfm := data.Format.RECFM; {
	case recfm.Fixed():
		o.Format = editor.Fixed
	case recfm.Variable():
		o.Format = editor.Variable
	}
	o.Stats.On = !t.Member.IsZero() && o.Format != editor.Undefined && (had || len(data.Member.UserData) == 0)
	p.ed = editor.New(data.Records, o)
	return p
}

func (p *panel) show(s *ui.Screen) error {
	p.opening, p.table = true, p.commands()
	if p.target.Line > 0 {
		p.ed.GoTo(p.target.Line)
	}
	p.refresh()
	s.Show(p)
	p.rememberHabits()
	if p.keeper != nil {
		return p.keeper.store.Remove(p.keeper.header.Key)
	}
	return nil
}

// The profile's entries for the settings that pass from one edit to the next.
const autoSaveKey, hiliteKey, off = "edit.autosave", "edit.hilite", "OFF"

func (p *panel) rememberHabits() {
	for key, isOff := range map[string]bool{autoSaveKey: p.modes.NoAutoSave, hiliteKey: p.modes.NoHilite} {
		if delete(p.env.Profile.Entries, key); isOff {
			p.env.Profile.Entries[key] = off
		}
	}
}

func (p *panel) mode() app.Mode {
	if p.hold == nil {
		return app.View
	}
	return app.Edit
}

// noun names the data in a short message.
func noun(env *app.Env, t app.Target) string {
	if t.Member.IsZero() {
		return "Data set"
	}
	return "Member " + t.Member.Spell(env.CodePage(t.DataSet))
}

func (p *panel) Frame() ui.Frame {
	title := fmt.Sprintf("%-10s %s", p.mode(), p.name)
	if p.stats.On && !p.target.Member.IsZero() {
		title += fmt.Sprintf(" - %02d.%02d", p.stats.Version, p.stats.Level)
	}
	return ui.Frame{
		Title: title, Status: fmt.Sprintf("Columns %05d %05d", p.from+1, p.to),
		Indicator: p.env.Indicator(p.target.DataSet),
		About:     about(p.mode()), Commands: p.table, LineCommands: lineCommands(), Menus: menus(),
		Scroll: p.scroll, Amount: &p.env.Profile.Scroll.Edit,
		Before: p.before, Key: p.key, Escape: p.escape, Abandon: p.abandon,
		Open:  func(s *ui.Screen) error { p.keep(s); return nil },
		Enter: func(s *ui.Screen) error { return p.run(s, "") },
		Other: p.run,
	}
}

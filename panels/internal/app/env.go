// Package app is what all panels share: the engine, the profile, the wording of
// errors, and the way to open one another without importing one another.
package app

import (
	"context"
	"slices"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/editor"
	"dslist/internal/profile"
	"dslist/keys"
	"dslist/ui"
)

// Env is the world that panels work in.
type Env struct {
	System   *engine.System
	Profile  *profile.Profile
	FS       afero.Fs // holds Home
	Home     string   // the folder of the profile and of edit recovery
	FirstRun bool     // the demo volumes have just been made
	Routes   Routes
	Features []Feature

	Clipboard *editor.Clipboard // of CUT and PASTE; nil gives each edit its own
}

// Routes lead to the panels that many others open. Each returns when its panel has ended.
type Routes struct {
	// Edit and Browse get a member, which for Edit need not exist, or a sequential data set.
	Edit     func(s *ui.Screen, env *Env, t Target, view bool) error
	Browse   func(s *ui.Screen, env *Env, t Target) error
	Members  func(s *ui.Screen, env *Env, t Target, mode Mode) error
	DataSets func(s *ui.Screen, env *Env, q engine.Query) error
	// Inside lists the members of a sequential data set that holds an archive. It may be nil.
	Inside func(s *ui.Screen, env *Env, t Target) error
	// Menu makes the primary menu, which first enters the command string start.
	Menu func(env *Env, start string) ui.Panel
}

// With returns the same world over another system, such as an archive.
func (e *Env) With(system *engine.System) *Env {
	other := *e
	other.System = system
	return &other
}

// Nest runs the real panels, from a primary menu on, on a scratch system, with a
// profile and a home that are not kept. It first enters start, such as "DSLIST"
// or "3.2", and returns when the menu ends. The guide's banner stays in view.
func (e *Env) Nest(s *ui.Screen, system *engine.System, start string, guide ui.Guide) {
	nested := e.With(system)
	nested.Profile, nested.FS, nested.FirstRun = profile.Default(), afero.NewMemMapFs(), false
	guide.Commands = slices.Concat(guide.Commands, nested.Commands())
	s.Nest(e.Routes.Menu(nested, start), guide)
}

// Commands returns the table of the commands for every panel.
func (e *Env) Commands() []ui.Command {
	var table []ui.Command
	for _, c := range Gather(e, func(f Feature) []Command { return f.Commands }) {
		table = append(table, c.Bind(func(s *ui.Screen, operands string) error { return c.Run(s, e, operands) }))
	}
	return table
}

// RunGlobal runs a command for every panel, from a panel whose own command of that name hides it.
func (e *Env) RunGlobal(s *ui.Screen, name, operands string) error {
	c, ok := ui.Find(e.Commands(), name)
	if !ok {
		return ui.Fail("Invalid command", name+" is not a command here.")
	}
	return c.Run(s, operands)
}

// Page returns the active code page.
func (e *Env) Page() *engine.CodePage { return e.System.CodePage(engine.Name{}) }

// CodePage returns the code page of a data set.
func (e *Env) CodePage(d engine.DataSet) *engine.CodePage { return e.System.CodePage(d.Name) }

// Indicator returns the Frame.Indicator of a panel that shows a data set: its code page.
func (e *Env) Indicator(d engine.DataSet) string { return "CP " + e.CodePage(d).String() }

// Spell returns DSN or DSN(MEMBER), in the code page of that data set.
func (e *Env) Spell(n engine.Name) string { return n.Spell(e.System.CodePage(n)) }

// Keys returns the key assignments. One for a key that does not exist has no effect.
func (e *Env) Keys() keys.Table {
	var table keys.Table
	for key, command := range e.Profile.Keys {
		if assigned, err := table.Assign(key, command); err == nil {
			table = assigned
		}
	}
	return table
}

// Remember fills a field with what was last typed in it, and keeps what is typed from now on.
func (e *Env) Remember(key string, f *ui.Field) {
	if last, ok := e.Profile.Entries[key]; ok {
		f.Set(last)
	}
	f.Changed = func() { e.Profile.Entries[key] = f.Value() }
}

// Change runs one engine transaction as Work, and returns done with its notes if it succeeds.
func Change(s *ui.Screen, label string, done Outcome, f func(ctx context.Context) (engine.Notes, error)) (Outcome, error) {
	err := Work(s, label, func(ctx context.Context) (err error) {
		done.Notes, err = f(ctx)
		return err
	})
	if err != nil {
		return Outcome{}, err
	}
	return done, nil
}

// Work is Screen.Work for engine calls, whose progress it shows.
func Work(s *ui.Screen, label string, f func(ctx context.Context) error) error {
	return s.Work(label, func(ctx context.Context, progress func(done, total int64)) error {
		return f(engine.WithProgress(ctx, progress))
	})
}

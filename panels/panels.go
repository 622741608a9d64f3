// Package panels is the full-screen interface: the panels, and the flow between them.
package panels

import (
	"context"
	"errors"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	tea "charm.land/bubbletea/v2"
	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/editor"
	"dslist/internal/profile"
	"dslist/panels/internal/app"
	"dslist/panels/internal/datasets"
	"dslist/ui"
)

// Options says what the panels work on.
type Options struct {
	// System holds the volumes. The caller closes it.
	System *engine.System
	// Home is the folder, on System's file system, of the profile and of edit recovery. If it is empty, nothing is kept.
	Home string
	// KeepCodePage prefers System's code page to the profile's, as when one was named on the command line.
	KeepCodePage bool
	// FirstRun says that the demo volumes have just been made.
	FirstRun bool
}

// Run shows the list of all data sets on the terminal, and returns when the user
// has left the panels, the terminal has closed, or ctx is done.
func Run(ctx context.Context, o Options) error {
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGHUP, syscall.SIGTERM)
	defer stop()
	env, notes := newEnv(o)
	session := ui.NewSession(ctx, configure(env, notes))
	_, err := tea.NewProgram(session, tea.WithContext(ctx), tea.WithFPS(framesPerSecond)).Run()
	session.Close()
	if ctx.Err() != nil || errors.Is(err, tea.ErrInterrupted) {
		err = nil
	}
	return errors.Join(err, env.Profile.Save())
}

// newEnv loads the profile and applies it. The notes say what of it could not be used.
func newEnv(o Options) (*app.Env, engine.Notes) {
	env := &app.Env{System: o.System, FS: o.System.FS(), Home: o.Home, FirstRun: o.FirstRun, Routes: routes(), Features: features()}
	env.Clipboard = new(editor.Clipboard)
	if o.Home == "" {
		env.FS, env.Home = afero.NewMemMapFs(), "home"
	}
	notes := slices.Clone(o.System.Notes())
	var err error
	if env.Profile, err = profile.Load(env.FS, env.Home); err != nil {
		notes = append(notes, err.Error())
	}
	if name := env.Profile.CodePage; name != "" && !o.KeepCodePage {
		if page, err := engine.LookupCodePage(name); err != nil {
			notes = append(notes, "In the profile: "+err.Error())
		} else {
			o.System.SetCodePage(page)
		}
	}
	if id := env.Profile.UserID; id != "" {
		o.System.SetUser(id)
	}
	return env, notes
}

func configure(env *app.Env, notes engine.Notes) ui.Config {
	started := false
	return ui.Config{
		Root: func() ui.Panel {
			m := primaryMenu(env, "")
			if !started {
				started, m.open = true, func(s *ui.Screen) error {
					datasets.Start(s, env, func(s *ui.Screen) error { return start(s, env, notes) })
					return nil
				}
			}
			return m
		},
		Commands: env.Commands(),
		Menus:    actionBar(env),
		Word:     app.Word,
		Settings: func() ui.Settings {
			return ui.Settings{Keys: env.Keys(), Theme: ui.Theme(env.Profile.Colors), NoMouse: !env.Profile.Mouse,
				Indicator: env.Indicator(engine.DataSet{})}
		},
	}
}

func start(s *ui.Screen, env *app.Env, notes engine.Notes) error {
	if len(notes) > 0 {
		s.Tell("Note", strings.Join(notes, "\n"))
	}
	for _, f := range env.Features {
		if f.Start != nil {
			s.Report(f.Start(s, env))
		}
	}
	return nil
}

// actionBar gathers the features' items into pull-downs.
func actionBar(env *app.Env) []ui.Menu {
	var menus []ui.Menu
	for _, item := range app.Gather(env, func(f app.Feature) []app.Item { return f.Items }) {
		i := slices.IndexFunc(menus, func(m ui.Menu) bool { return m.Name == item.Menu })
		if i < 0 {
			i, menus = len(menus), append(menus, ui.Menu{Name: item.Menu})
		}
		menus[i].Items = append(menus[i].Items, ui.Item{Label: item.Label, Command: item.Command})
	}
	return menus
}

// framesPerSecond is the most that Bubble Tea allows. A key waits for the next frame, which at the default
// rate alone can take 16 ms.
const framesPerSecond = 120

// Package datatest gives the tests of panels a volume in memory, and a session on it.
package datatest

import (
	"strings"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/editor"
	"dslist/internal/fixture"
	"dslist/internal/profile"
	"dslist/internal/uitest"
	"dslist/internal/verifytest"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// World is the sample volume IBM001, which is verified when the test ends.
type World struct {
	*app.Env
	t testing.TB
}

const image = "/ibm001.cckd"

// New mounts a fresh copy of the volume.
func New(t testing.TB, routes app.Routes) *World {
	t.Helper()
	w := &World{t: t, Env: &app.Env{
		Profile: profile.Default(), FS: afero.NewMemMapFs(), Home: "/home", Routes: routes, Clipboard: new(editor.Clipboard),
	}}
	w.Must(afero.WriteFile(w.FS, image, fixture.Bytes(t, fixture.IBM001), 0o644))
	return w.Restart(engine.Options{})
}

// Restart mounts the same volume again, as another run of the program does.
func (w *World) Restart(o engine.Options) *World {
	w.t.Helper()
	o.FS, o.Paths, o.User = w.FS, append(o.Paths, image), "TESTER"
	system, err := engine.Open(o)
	w.Must(err)
	verifytest.AtEnd(w.t, system)
	return &World{w.With(system), w.t}
}

// Must ends the test on an error.
func (w *World) Must(err error) {
	w.t.Helper()
	if err != nil {
		w.t.Fatal(err)
	}
}

// Name parses DSN or DSN(MEMBER).
func (w *World) Name(text string) engine.Name {
	w.t.Helper()
	n, err := w.System.ParseName(text)
	w.Must(err)
	return n
}

// Allocate makes a data set with no secondary space: a PDS if it has directory blocks.
func (w *World) Allocate(name, recfm string, lrecl, tracks, directoryBlocks int) {
	w.t.Helper()
	a := engine.Allocation{Name: w.Name(name).DataSet, Space: engine.Space{Primary: tracks}, DirectoryBlocks: directoryBlocks}
	var err error
	a.RECFM, err = engine.ParseRECFM(recfm)
	w.Must(err)
	a.LRECL = lrecl
	_, _, err = w.System.Allocate(w.t.Context(), a)
	w.Must(err)
}

// Write stores records.
func (w *World) Write(name string, records [][]byte) error {
	_, err := w.System.Write(w.t.Context(), w.Name(name), engine.SourceOf(records), engine.WriteOptions{})
	return err
}

// Encode makes records of lines.
func (w *World) Encode(lines ...string) [][]byte {
	w.t.Helper()
	records := make([][]byte, len(lines))
	for i, line := range lines {
		var err error
		records[i], err = w.Page().Encode(line)
		w.Must(err)
	}
	return records
}

// Put stores lines of text.
func (w *World) Put(name string, lines ...string) {
	w.t.Helper()
	w.Must(w.Write(name, w.Encode(lines...)))
}

// Read returns what is stored.
func (w *World) Read(name string) app.Data {
	w.t.Helper()
	n := w.Name(name)
	data, err := w.Load(w.t.Context(), app.Target{DataSet: engine.DataSet{Name: n}, Member: n.Member})
	w.Must(err)
	return data
}

// Want fails the test unless the stored lines are these, apart from trailing blanks.
func (w *World) Want(name string, lines ...string) {
	w.t.Helper()
	var got []string
	for _, record := range w.Read(name).Records {
		got = append(got, strings.TrimRight(w.Page().Decode(record), " "))
	}
	if len(got) != len(lines) || strings.Join(got, "\n") != strings.Join(lines, "\n") {
		w.t.Errorf("%s holds\n%q, want\n%q", name, got, lines)
	}
}

// Session runs a handler of a primary menu, which is titled "Test menu".
func (w *World) Session(open func(*ui.Screen) error) *uitest.Driver {
	w.t.Helper()
	return uitest.New(w.t, ui.Config{Root: func() ui.Panel { return menu(open) }, Word: app.Word})
}

// Open starts a session on a member or a data set.
func (w *World) Open(mode app.Mode, name string) *uitest.Driver {
	w.t.Helper()
	return w.Session(func(s *ui.Screen) error {
		t, err := w.Resolve(s, name, "")
		if err != nil {
			return err
		}
		return w.Env.Open(s, mode, t)
	})
}

type menu func(*ui.Screen) error

func (m menu) Frame() ui.Frame { return ui.Frame{Title: "Test menu", Open: m} }

func (menu) Draw(*ui.Canvas) {}

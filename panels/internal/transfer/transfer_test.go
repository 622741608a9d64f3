package transfer

import (
	"testing"

	"github.com/spf13/afero"

	"dslist/internal/uitest"
	"dslist/panels/internal/app"
	"dslist/panels/internal/datatest"
	"dslist/ui"
)

func start(w *datatest.World, run action, name, path string) *uitest.Driver {
	return w.Session(func(s *ui.Screen) error {
		t, err := w.Resolve(s, name, "")
		if err != nil {
			return err
		}
		outcome, err := run(s, w.Env, t, path)
		outcome.Say(s)
		return err
	})
}

func TestGetAsksBeforeItReplacesFiles(t *testing.T) {
	w := datatest.New(t, app.Routes{})
	w.Put("TEST.SOURCE(PAYUPD)", "STORED")
	w.Must(afero.WriteFile(w.FS, "/out/PAYUPD.cbl", []byte("mine"), 0o644))
	want := func(text string) {
		t.Helper()
		if data, err := afero.ReadFile(w.FS, "/out/PAYUPD.cbl"); string(data) != text {
			t.Errorf("the file has %q, %v; want %q", data, err, text)
		}
	}
	d := start(w, get, "TEST.SOURCE", "/out")
	d.Fill("Extension", "cbl")
	d.Keys("<enter><f3>")
	want("mine")
	d.Keys("<enter><enter>")
	d.Want("14 files written")
	want("STORED\n")
}

func TestPutRefusesUntilItIsTold(t *testing.T) {
	w := datatest.New(t, app.Routes{})
	w.Allocate("NARROW", "FB", 5, 1, 1)
	w.Put("NARROW(PAY)", "OLD")
	w.Must(afero.WriteFile(w.FS, "/pay.cbl", []byte("1234567\r\n"), 0o644))
	d := start(w, put, "NARROW", "'/pay.cbl'")
	d.Keys("<enter>")
	d.Keys("<f1>")
	d.Want("line 1, column 6")
	d.Fill("Long lines", "w")
	d.Keys("<enter>")
	d.Want("already exists")
	w.Want("NARROW(PAY)", "OLD")
	d.Keys("append<enter>")
	d.Want("1 file put", "Wrapped 1 long line")
	w.Want("NARROW(PAY)", "OLD", "12345", "67")
}

func TestPutKeepsSequentialDataUnlessTold(t *testing.T) {
	w := datatest.New(t, app.Routes{})
	w.Put("TEST.SEQ", "OLD")
	w.Must(afero.WriteFile(w.FS, "/new", []byte("NEW"), 0o644))
	d := start(w, put, "TEST.SEQ", "/new")
	d.Keys("<enter>")
	w.Want("TEST.SEQ", "OLD")
	d.Keys("r<enter>")
	w.Want("TEST.SEQ", "NEW")
}

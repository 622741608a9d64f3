package pdse

import (
	"testing"

	"dslist/engine"
	"dslist/internal/uitest"
	"dslist/panels/internal/app"
	"dslist/panels/internal/datatest"
	"dslist/ui"
)

func start(w *datatest.World, name string, action func(*ui.Screen, *app.Env, app.Target) (app.Outcome, error)) *uitest.Driver {
	return w.Session(func(s *ui.Screen) error {
		t, err := w.Resolve(s, name, "")
		if err != nil {
			return err
		}
		done, err := action(s, w.Env, t)
		done.Say(s)
		return err
	})
}

func TestConvertThenBrowseCompareAndRestoreGenerations(t *testing.T) {
	w := datatest.New(t, app.Routes{})
	const name = "TEST.SOURCE(NOTES)"
	w.Put(name, "SAME", "FIRST")
	start(w, name, showGenerations).Want("No generations")

	d := start(w, "TEST.SOURCE", convert)
	d.Fill("Generations to keep", "x")
	d.Keys("<enter>")
	d.Want("Enter a number")
	d.Fill("Generations to keep", "2")
	d.Keys("<enter>")
	d.Want("Converted to a PDSE")
	w.Put(name, "SAME", "SECOND")
	w.Put(name, "SAME", "THIRD")

	d = start(w, name, showGenerations)
	d.Want("2 of at most 2 older versions", "0 current 2 1 01.02", "-2 1 2 1 01.00")
	d.Keys("<tab><tab><tab><tab>b<enter>")
	d.Want("generation -2", "FIRST")
	d.Keys("<f3>c -1<enter>")
	d.Want("- 2 FIRST", "+ 2 SECOND")
	d.Keys("<f3>r<enter>")
	d.Want("Confirm Restore", "-2, is dropped")
	d.Keys("<enter>")
	d.Want("Generation restored", "0 current 2 1 01.00", "-1 3 2 1 01.02")
	w.Want(name, "SAME", "FIRST")

	d = start(w, "TEST.SOURCE", convert)
	d.Want("A PDS has no")
	d.Keys("<enter>")
	if got, err := w.System.Stat(w.Name(name)); err != nil || got.Kind != engine.PDS {
		t.Errorf("converted back, it is %+v, %v", got, err)
	}
	w.Want(name, "SAME", "FIRST")
}

func TestConvertRefusals(t *testing.T) {
	w := datatest.New(t, app.Routes{})
	start(w, "TEST.SEQ", convert).Want("Not a PDS or a PDSE")
	d := start(w, "TEST.LOAD", convert)
	d.Keys("<enter>")
	d.Want("Cannot be converted")
}

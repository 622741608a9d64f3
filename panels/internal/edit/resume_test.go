package edit

import (
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/uitest"
	"dslist/panels/internal/app"
	"dslist/panels/internal/datatest"
	"dslist/ui"
)

func start(w *datatest.World) *uitest.Driver {
	return w.Session(func(s *ui.Screen) error { return Feature().Start(s, w.Env) })
}

// interrupted types in an edit, and then stops the program.
func interrupted(t *testing.T, keys string, lines ...string) *datatest.World {
	w, d := editing(t, lines...)
	d.Keys(keys)
	start(w).WantNot("Edit Recovery")
	d.Hangup()
	return w.Restart(engine.Options{})
}

func wantFiles(t *testing.T, w *datatest.World, want int) {
	t.Helper()
	if files, _ := afero.ReadDir(w.FS, storeOf(w.Env).Dir); len(files) != want {
		t.Errorf("%d recovery files, want %d", len(files), want)
	}
}

func TestResume(t *testing.T) {
	w := interrupted(t, toText+"O", "one")
	start(w).Keys("<f3>")
	d := w.Open(app.Edit, member)
	d.Want("An edit of TEST.EMPTY(MEM) was interrupted")
	d.Keys("3<enter>")
	d = start(w)
	d.WantNot("has been changed since")
	d.Keys("1<enter>")
	d.Want("Edit recovered", "000001 One")
	d.Keys("<f3>")
	w.Want(member, "One")
	wantFiles(t, w, 0)
}

func TestResumeNumbersALineThatWasOnlyTyped(t *testing.T) {
	const gap = "                                                                     "
	w := interrupted(t, toPrefix+"i<enter>new", "one"+gap+"00010000", "two"+gap+"00020000")
	start(w).Keys("1<enter><f3>")
	w.Want(member, "one"+gap+"00010000", "new"+gap+"00011001", "two"+gap+"00020000")
}

func TestDiscardAfterAnotherChange(t *testing.T) {
	w := interrupted(t, toText+"O", "one")
	w.Put(member, "other")
	d := start(w)
	d.Want("has been changed since")
	d.Keys("2<enter>")
	d.Want("Test menu")
	w.Want(member, "other")
	wantFiles(t, w, 0)
}

func TestSalvageWhenTheDataSetIsGone(t *testing.T) {
	w := interrupted(t, toText+"O", "one")
	_, err := w.System.Delete(t.Context(), w.Name("TEST.EMPTY"))
	w.Must(err)
	d := start(w)
	d.Want("It cannot be resumed")
	d.Keys("1<enter>create test.source(saved) .zf .zl<enter><f3>")
	w.Want("TEST.SOURCE(SAVED)", "One")
	wantFiles(t, w, 1)
}

func TestTheFileFollowsTheEdit(t *testing.T) {
	w, d := editing(t, "one")
	for _, step := range []struct {
		command string
		files   int
	}{{"f one", 0}, {"c one two first", 1}, {"save", 0}, {"undo", 1}, {"recovery off", 0}, {"recovery on", 1}, {"can<enter>", 0}} {
		d.Command(step.command)
		wantFiles(t, w, step.files)
	}
}

func TestUnwritableHomeIsReported(t *testing.T) {
	w := world(t)
	w.FS = afero.NewReadOnlyFs(afero.NewMemMapFs())
	d := w.Open(app.Edit, member)
	d.Keys(toText + "x")
	d.Want("Edit recovery is off")
	d.Keys("<f3>")
	d.Want("Member MEM saved")
}

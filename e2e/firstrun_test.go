package e2e

import (
	"os"
	"path/filepath"
	"testing"

	"dslist/internal/termtest"
)

func TestFirstRunMakesTheDemoOnce(t *testing.T) {
	t.Parallel()
	home := termtest.Options{Home: t.TempDir()}
	term := termtest.Start(t, home)
	term.Wait("These are demo volumes", "DEMO.TEXT")
	term.Command("=X")
	term.WaitExit()

	// Without its catalog, the next run finds the volumes again and does not replace them.
	image := filepath.Join(home.Home, "pay001.cckd")
	before, err := os.Stat(image)
	if err == nil {
		err = os.Remove(filepath.Join(home.Home, "catalog.toml"))
	}
	if err != nil {
		t.Fatal(err)
	}
	termtest.Start(t, home).Wait("PAYROLL.COBOL")
	if after, err := os.Stat(image); err != nil || !after.ModTime().Equal(before.ModTime()) {
		t.Errorf("the image was written again: %v", err)
	}
}

package volumes_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/spf13/afero"

	"dslist/internal/fixture"
	"dslist/volumes"
)

func TestUndoRestoresEveryByte(t *testing.T) {
	for _, compressed := range []bool{false, true} {
		fs, img := afero.NewOsFs(), onDisk(t, compressed)
		for seed := 1; seed < 8; seed++ {
			before := content(t, fs, img.Path())
			must(t, change(img, seed, 1, 2, 24, 23, 35))
			if past, err := img.LastChange(); err != nil || past.Label[:6] != "change" {
				t.Fatal(past, err)
			}
			must(t, img.Undo(t.Context()))
			if !bytes.Equal(before, content(t, fs, img.Path())) || namesIn(t, fs, filepath.Dir(img.Path())) != "vol.ckd" {
				t.Fatalf("undoing change %d has left a trace", seed)
			}
			wantError(t, img.Undo(t.Context()), volumes.ErrNothingToUndo, "nothing to undo")
			must(t, change(img, seed, 1, 2, 24, 23, 35))
		}
	}
}

func TestUndoRefusesAfterAnotherWriter(t *testing.T) {
	fs := afero.NewOsFs()
	for offset, hidden := range map[int64]bool{100_000: false, 512 + 4096 + 15: true} {
		img := onDisk(t, false)
		must(t, change(img, 2, 1))
		info, err := os.Stat(img.Path())
		must(t, err)
		poke(t, fs, img.Path(), offset, 0x77)
		written := info.ModTime()
		if !hidden {
			written = written.Add(time.Second)
		}
		must(t, os.Chtimes(img.Path(), written, written))
		wantError(t, img.Undo(t.Context()), volumes.ErrNothingToUndo, "something else has written")
	}
}

func TestUndoTakesBackAllOfAChange(t *testing.T) {
	fs := afero.NewMemMapFs()
	a, _ := fixture.Kind{}.Store(t, fs, "/a/vol", plainImage(t, tiny))
	b, _ := fixture.Kind{Compressed: true}.Store(t, fs, "/b/vol", plainImage(t, tiny))
	must(t, afero.WriteFile(fs, "/c/changed", []byte("old"), 0o640))
	must(t, afero.WriteFile(fs, "/c/removed", []byte("there"), 0o755))
	all := stateOf([]string{a, b}, "", "/c/changed", "/c/removed", "/c/made")
	before, err := all(fs, false)
	must(t, err)
	must(t, changeBoth(t, fs, a, b, func(c *volumes.Change) error {
		must(t, c.WriteFile(fs, "/c/changed", []byte("new")))
		must(t, c.WriteFile(fs, "/c/made", nil))
		return c.RemoveFile(fs, "/c/removed")
	}))
	if got := namesIn(t, fs, "/c"); got != "changed made" {
		t.Errorf("the folder has %s", got)
	}
	img := open(t, fs, b, volumes.Options{})
	wantError(t, img.Undo(t.Context()), volumes.ErrNothingToUndo, "/a/vol.ckd, which is not mounted")
	must(t, img.Undo(t.Context(), open(t, fs, a, volumes.Options{})))
	if after, err := all(fs, false); err != nil || after != before {
		t.Errorf("not all was taken back: %v", err)
	}
	if info, err := fs.Stat("/c/removed"); err != nil || info.Mode().Perm() != 0o755 {
		t.Errorf("the removed file is back as %v, %v", info, err)
	}
}

package volumes_test

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/spf13/afero"

	"dslist/internal/crashfs"
	"dslist/internal/fixture"
	"dslist/volumes"
)

// stateOf reads images and host files. Where it may write, it requires that no journal stays.
func stateOf(paths []string, shadow string, files ...string) func(afero.Fs, bool) (string, error) {
	return func(fs afero.Fs, readOnly bool) (string, error) {
		var all []string
		for _, path := range paths {
			img, err := volumes.Open(fs, path, volumes.Options{Shadow: shadow, ReadOnly: readOnly})
			if err != nil {
				return "", err
			}
			tracks, err := digests(img)
			if err != nil {
				return "", err
			}
			all = append(all, tracks...)
		}
		for _, path := range files {
			data, err := afero.ReadFile(fs, path)
			all = append(all, fmt.Sprint(string(data), err == nil))
		}
		if left, _ := afero.Glob(fs, "/*/*.dslist-[js]*"); len(left) > 0 && !readOnly {
			return "", fmt.Errorf("%v is left", left)
		}
		return strings.Join(all, " "), nil
	}
}

func TestACrashLeavesTheOldStateOrTheNew(t *testing.T) {
	for _, kind := range fixture.Kinds() {
		t.Run(kind.Name, func(t *testing.T) {
			t.Parallel()
			fs := afero.NewMemMapFs()
			path, shadow := kind.Store(t, fs, "/d/vol", plainImage(t, tiny))
			with := func(fn func(*volumes.Image) error) func(afero.Fs) error {
				return func(fs afero.Fs) error {
					img, err := volumes.Open(fs, path, volumes.Options{Shadow: shadow})
					if err != nil {
						return err
					}
					return fn(img)
				}
			}
			trial := crashfs.Trial{Start: fs, State: stateOf([]string{path}, shadow), Tears: 2}
			// The first change makes a compressed file grow, and the second makes it shrink.
			for seed := range 2 {
				trial.Change = with(func(img *volumes.Image) error { return change(img, 1+seed, 24, 2, 3, 30, 23, 1) })
				trial.Run(t)
				must(t, trial.Change(fs))
			}
			trial.Change = with(func(img *volumes.Image) error { return img.Undo(context.Background()) })
			trial.Run(t)
		})
	}
}

func TestAChangeToSeveralImagesAndAFileIsWhole(t *testing.T) {
	for _, withFile := range []bool{false, true} {
		fs := afero.NewMemMapFs()
		a, _ := fixture.Kind{}.Store(t, fs, "/a/vol", plainImage(t, tiny))
		b, _ := fixture.Kind{Compressed: true}.Store(t, fs, "/b/vol", plainImage(t, tiny))
		must(t, afero.WriteFile(fs, "/c/catalog", []byte("old"), 0o644))
		for _, order := range [][]string{{a, b}, {b, a}} {
			crashfs.Trial{Start: fs, State: stateOf(order, "", "/c/catalog"), Tears: 2, Change: func(fs afero.Fs) error {
				return changeBoth(t, fs, a, b, func(c *volumes.Change) error {
					if !withFile {
						return nil
					}
					return c.WriteFile(fs, "/c/catalog", []byte("new"))
				})
			}}.Run(t)
		}
	}
}

func changeBoth(t *testing.T, fs afero.Fs, a, b string, more func(*volumes.Change) error) error {
	images := []*volumes.Image{open(t, fs, a, volumes.Options{}), open(t, fs, b, volumes.Options{})}
	return volumes.Update(t.Context(), "both", images, func(c *volumes.Change) error {
		for _, img := range images {
			if err := scribble(c.Tx(img), 2, 3, 4); err != nil {
				return err
			}
		}
		return more(c)
	})
}

// interrupted returns the files as a kill leaves them when half of a change has reached a plain image.
func interrupted(t *testing.T) (left afero.Fs, path, old string) {
	fs := afero.NewMemMapFs()
	path, _ = fixture.Kind{}.Store(t, fs, "/d/vol", plainImage(t, tiny))
	c, err := crashfs.New(fs)
	must(t, err)
	c.Before = func(op crashfs.Op) (err error) {
		if op.Name == "sync" && op.Path == path && left == nil {
			left, err = c.Crash(rand.New(rand.NewPCG(0, 0)), 1)
		}
		return err
	}
	img := open(t, c, path, volumes.Options{})
	old = state(t, img)
	must(t, change(img, 2, 1, 2, 3, 4))
	return left, path, old
}

func TestAnInterruptedChangeIsTakenBackWithANote(t *testing.T) {
	fs, path, old := interrupted(t)
	img := open(t, fs, path, volumes.Options{})
	if notes := img.Notes(); state(t, img) != old || len(notes) != 1 || !strings.Contains(notes[0], `"change 2" was interrupted, and has been taken back`) {
		t.Errorf("notes %q", notes)
	}
	if !bytes.Equal(content(t, fs, path), plainImage(t, tiny)) {
		t.Error("the image is not as it was")
	}
}

func TestAJournalIsNotReplayedBlindly(t *testing.T) {
	for name, meddle := range map[string]func(fs afero.Fs, path string){
		"a track of the change is written": func(fs afero.Fs, path string) { poke(t, fs, path, 512+2*4096+15, 0x77) },
		"the image is written much later": func(fs afero.Fs, path string) {
			must(t, fs.Chtimes(path, time.Now(), time.Now().Add(time.Hour)))
		},
		"the journal is damaged": func(fs afero.Fs, path string) { poke(t, fs, path+".dslist-journal", 40, 0x77) },
	} {
		t.Run(name, func(t *testing.T) {
			fs, path, _ := interrupted(t)
			meddle(fs, path)
			before := content(t, fs, path)
			img := open(t, fs, path, volumes.Options{})
			wantError(t, img.Writable(), volumes.ErrReadOnly, "was interrupted, and")
			wantError(t, change(img, 2, 9), volumes.ErrReadOnly, "--force")
			if len(img.Notes()) != 1 || !bytes.Equal(before, content(t, fs, path)) {
				t.Errorf("the image has changed, or the notes are %q", img.Notes())
			}
			must(t, change(open(t, fs, path, volumes.Options{Force: true}), 2, 9))
			if got := namesIn(t, fs, "/d"); got != "vol.ckd vol.ckd.dslist-journal.old vol.ckd.dslist-undo" {
				t.Errorf("the folder has %s", got)
			}
		})
	}
}

func FuzzJournal(f *testing.F) {
	fs := afero.NewMemMapFs()
	path, _ := fixture.Kind{Compressed: true}.Store(f, fs, "/vol", plainImage(f, tiny))
	must(f, change(open(f, fs, path, volumes.Options{}), 2, 1, 2))
	image := content(f, fs, path)
	f.Add(content(f, fs, path+".dslist-undo"))
	f.Fuzz(func(t *testing.T, journal []byte) {
		fs := afero.NewMemMapFs()
		must(t, afero.WriteFile(fs, path, image, 0o644))
		must(t, afero.WriteFile(fs, path+".dslist-journal", journal, 0o644))
		state(t, open(t, fs, path, volumes.Options{}))
	})
}

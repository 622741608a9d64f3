package engine_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/volumes"
)

func TestGetGoesOnPastADamagedMemberAndKeepsItsOldFile(t *testing.T) {
	fs, ctx := afero.NewMemMapFs(), t.Context()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	check(engine.InitVolume(fs, "/v", engine.VolumeSpec{Serial: "V", Device: volumes.Device3390, Cylinders: 2}))
	s, err := engine.Open(engine.Options{FS: fs, Paths: []string{"/v"}})
	check(err)
	t.Cleanup(func() { check(s.Close()) })
	library, _ := s.ParseName("LIB")
	recfm, _ := engine.ParseRECFM("FB")
	_, _, err = s.Allocate(ctx, engine.Allocation{
		Name: library.DataSet, Format: engine.Format{RECFM: recfm, LRECL: 80, BlockSize: 8000}, Space: engine.Space{Primary: 10}, DirectoryBlocks: 1,
	})
	check(err)
	// B is too large to wait in memory, and the damage lies on a track of its own, after the first 64 KiB.
	filler := strings.Repeat(strings.Repeat("x", 80)+"\n", 1200)
	for path, text := range map[string]string{"/in/A": "first\n", "/in/B": filler + "HERE\n" + filler, "/in/C": "last\n", "/out/B": "mine"} {
		check(afero.WriteFile(fs, path, []byte(text), 0o644))
	}
	_, err = s.Put(ctx, "/in", library, engine.PutOptions{})
	check(err)
	image, err := afero.ReadFile(fs, "/v")
	check(err)
	copy(image[bytes.Index(image, []byte("\xC8\xC5\xD9\xC5\x40\x40"))-2:], "\xFF\xFF") // the block's length
	check(afero.WriteFile(fs, "/v", image, 0o644))

	done, err := s.Get(ctx, library, "/out", engine.GetOptions{})
	if !errors.Is(err, engine.ErrDamaged) || !strings.Contains(err.Error(), "LIB(B)") || done.Files != 2 {
		t.Errorf("wrote %d files: %v", done.Files, err)
	}
	files, _ := afero.ReadDir(fs, "/out")
	b, _ := afero.ReadFile(fs, "/out/B")
	c, _ := afero.ReadFile(fs, "/out/C")
	if len(files) != 3 || string(b) != "mine" || string(c) != "last\n" {
		t.Errorf("there are %d files; B has %d bytes, and C %q", len(files), len(b), c)
	}

	_, err = s.Get(ctx, library, "/out", engine.GetOptions{CatOptions: engine.CatOptions{KeepGoing: true}})
	b, _ = afero.ReadFile(fs, "/out/B")
	if lines := bytes.Count(b, []byte("\n")); !errors.Is(err, engine.ErrDamaged) || lines != 2401-600 {
		t.Errorf("going on past one track of 600 records gave %d lines, and %v", lines, err)
	}
}

package engine_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/volumes"
)

func TestGetGoesOnPastADamagedMemberAndKeepsItsOldFile(t *testing.T) {
	fs, ctx := afero.NewMemMapFs(), t.Context()
	if err := engine.InitVolume(fs, "/v", engine.VolumeSpec{Serial: "V", Device: volumes.Device3390, Cylinders: 2}); err != nil {
		t.Fatal(err)
	}
	system, err := engine.Open(engine.Options{FS: fs, Paths: []string{"/v"}})
	s := enginetest.System{System: system, T: t} // not verified, since it will be damaged
	s.Must(err)
	t.Cleanup(func() { s.Must(s.Close()) })
	library := s.N("LIB")
	recfm, _ := engine.ParseRECFM("FB")
	s.Alloc("LIB", engine.Allocation{Format: engine.Format{RECFM: recfm, LRECL: 80, BlockSize: 8000}, Space: engine.Space{Primary: 10}, DirectoryBlocks: 1})
	// B is too large to wait in memory, and the damage lies on a track of its own, after the first 64 KiB.
	filler := strings.Repeat(strings.Repeat("x", 80)+"\n", 1200)
	for path, text := range map[string]string{"/in/A": "first\n", "/in/B": filler + "HERE\n" + filler, "/in/C": "last\n", "/out/B": "mine"} {
		s.Must(afero.WriteFile(fs, path, []byte(text), 0o644))
	}
	_, err = system.Put(ctx, "/in", library, engine.PutOptions{})
	s.Must(err)
	image, err := afero.ReadFile(fs, "/v")
	s.Must(err)
	copy(image[bytes.Index(image, []byte("\xC8\xC5\xD9\xC5\x40\x40"))-2:], "\xFF\xFF") // the block's length
	s.Must(afero.WriteFile(fs, "/v", image, 0o644))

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

package engine_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/internal/fixture"
	"dslist/volumes"
)

func TestUndoTakesBackEachKindOfChange(t *testing.T) {
	fs, ctx := sampleInMemory(t, fixture.IBM001), t.Context()
	if err := engine.InitVolume(fs, "/work.ckd", engine.VolumeSpec{Serial: "WORK01", Device: volumes.Device3390, Cylinders: 3}); err != nil {
		t.Fatal(err)
	}
	s := enginetest.Open(t, engine.Options{FS: fs, Paths: []string{patientPath, "/work.ckd"}, Catalog: "/catalog.toml"})
	s.Must(s.Catalog(ctx, s.N("TEST.SEQ")))
	before, err := enginetest.Dump(ctx, s.System)
	s.Must(err)
	for label, change := range map[string]func(){
		"save TEST.SOURCE(AB)":   func() { s.Put("TEST.SOURCE(AB)", enginetest.Lines("AB", 500)) },
		"delete TEST.SOURCE(A1)": func() { s.Done(s.Delete(ctx, s.N("TEST.SOURCE(A1)"))) },
		"delete TEST.SEQ":        func() { s.Done(s.Delete(ctx, s.N("TEST.SEQ"))) },
		"rename TEST.SEQ":        func() { s.Done(s.Rename(ctx, s.N("TEST.SEQ"), s.N("NEW.NAME"))) },
		"allocate MY.NEW":        func() { s.Alloc("WORK01:MY.NEW", engine.Allocation{}) },
		"compress TEST.SOURCE":   func() { _, err := s.Compress(ctx, s.N("TEST.SOURCE")); s.Must(err) },
		"move TEST.SEQ": func() {
			_, err := s.Copy(ctx, s.N("TEST.SEQ"), s.N("WORK01:TEST.SEQ"), engine.CopyOptions{Move: true})
			s.Must(err)
		},
	} {
		change()
		c, err := s.LastChange()
		if s.Must(err); !strings.HasPrefix(c.Label, label) {
			t.Errorf("the last change is %q, want %q", c.Label, label)
		}
		s.Must(s.Undo(ctx, c))
		if after, err := enginetest.Dump(ctx, s.System); err != nil || after != before {
			t.Fatalf("after undoing %s: %v\n%s\nwant\n%s", label, err, after, before)
		}
		if c, err := s.LastChange(); !errors.Is(err, engine.ErrNothingToUndo) {
			t.Errorf("after undoing %s there is still %v, %v", label, c, err)
		}
	}
	if dead := recoveryOf(s, "TEST.SOURCE", false).Dead; len(dead) != 4 {
		t.Errorf("the dead members are now %s", describeDead(dead))
	}
}

func TestUndoRefuses(t *testing.T) {
	fs, ctx := sampleInMemory(t, fixture.IBM001), t.Context()
	s := openPatient(t, fs)
	s.Put("TEST.SOURCE(ONE)", []string{"ONE"})
	first, err := s.LastChange("IBM001")
	s.Must(err)

	hold, err := s.Hold(ctx, s.N("TEST.VB(RAMP)"))
	s.Must(err)
	if err := s.Undo(ctx, first); !errors.Is(err, engine.ErrInUse) {
		t.Errorf("during an edit: %v", err)
	}
	hold.Release()

	s.Put("TEST.SOURCE(TWO)", []string{"TWO"})
	if err := s.Undo(ctx, first); !errors.Is(err, engine.ErrChanged) {
		t.Errorf("after a later change: %v", err)
	}

	second, err := s.LastChange()
	s.Must(err)
	image, err := afero.ReadFile(fs, patientPath)
	s.Must(err)
	other := afero.NewMemMapFs()
	s.Must(afero.WriteFile(other, patientPath, image, 0o644))
	openPatient(t, other).Put("TEST.SEQ", []string{"WRITTEN ELSEWHERE"})
	image, err = afero.ReadFile(other, patientPath)
	s.Must(errors.Join(err, afero.WriteFile(fs, patientPath, image, 0o644)))
	if err := s.Undo(ctx, second); !errors.Is(err, engine.ErrNothingToUndo) {
		t.Errorf("after another program wrote: %v", err)
	}
	if len(s.Text("TEST.SOURCE(TWO)")) != 1 || s.Text("TEST.SEQ")[0] != "WRITTEN ELSEWHERE" {
		t.Error("a refused undo changed the volume")
	}
}

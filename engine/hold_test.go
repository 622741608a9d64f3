package engine_test

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"dslist/engine"
	"dslist/internal/enginetest"
)

func TestAnEditHoldsItsMemberAndKeepsUpStatistics(t *testing.T) {
	s, ctx := inMemory(t), t.Context()
	n := s.N("TEST.SOURCE(PAYUPD)")
	h, err := s.Hold(ctx, n)
	s.Must(err)
	defer h.Release()
	old, _ := h.Member.Stats()
	_, second := s.Hold(ctx, n)
	_, deleting := s.Delete(ctx, n)
	_, deletingAll := s.Delete(ctx, s.N("TEST.SOURCE"))
	for _, err := range []error{second, deleting, deletingAll} {
		if !errors.Is(err, engine.ErrInUse) {
			t.Errorf("got %v, want it to be in use", err)
		}
	}
	s.Put("TEST.SOURCE(OTHER)", enginetest.Lines("OTHER", 3))
	_, err = s.Compress(ctx, s.N("TEST.SOURCE"))
	s.Must(err)
	s.Done(h.Save(ctx, h.Records[:10], engine.SaveOptions{}))
	want := engine.Stats{Version: old.Version, Level: old.Level + 1, Created: old.Created, Changed: enginetest.Noon(), Lines: 10, Initial: old.Initial, Modified: old.Modified, User: "TESTER"}
	if got, _ := h.Member.Stats(); got != want {
		t.Errorf("statistics %+v, want %+v", got, want)
	}
}

func TestALoadModuleIsPatchedAcrossACompress(t *testing.T) {
	s, ctx := inMemory(t), t.Context()
	h, err := s.Hold(ctx, s.N("TEST.LOAD(OVLY)"))
	s.Must(err)
	defer h.Release()
	_, err = s.Compress(ctx, s.N("TEST.LOAD"))
	s.Must(err)
	if _, err := h.Save(ctx, h.Records[1:], engine.SaveOptions{}); !errors.Is(err, engine.ErrRecordLength) {
		t.Errorf("dropping a record gives %v", err)
	}
	h.Records[0][9] ^= 0xFF
	s.Done(h.Save(ctx, h.Records, engine.SaveOptions{}))
	if got := s.Records(s.N("TEST.LOAD(OVLYTOO)"), engine.ReadOptions{}); !slices.EqualFunc(got[:2], h.Records[:2], bytes.Equal) {
		t.Error("the alias does not lead to the patched module")
	}
}

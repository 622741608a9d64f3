// Package verifytest lets a test of writing code end by verifying what it wrote.
package verifytest

import (
	"context"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
)

// Now fails the test for each piece of damage on any volume of s.
func Now(t testing.TB, s *engine.System) {
	t.Helper()
	verdict, err := s.Verify(context.Background(), engine.Name{}) //nolint:usetesting // the test's context has ended by cleanup
	if err != nil {
		t.Errorf("verify: %v", err)
	}
	for _, f := range verdict.Findings {
		if f.Damage {
			t.Errorf("verify: %s %s, %s: %s", f.Volume, f.DataSet, f.Address, f.Text)
		}
	}
}

// AtEnd runs Now when the test ends, and then closes s.
func AtEnd(t testing.TB, s *engine.System) {
	t.Helper()
	t.Cleanup(func() {
		Now(t, s)
		if err := s.Close(); err != nil {
			t.Errorf("close: %v", err)
		}
	})
}

// Images opens images, or folders of them, afresh and runs Now. A nil fs is the host's.
func Images(t testing.TB, fs afero.Fs, paths ...string) {
	t.Helper()
	s, err := engine.Open(engine.Options{FS: fs, Paths: paths, ReadOnly: true})
	if err != nil {
		t.Fatalf("verify: %v", err)
	}
	Now(t, s)
	if err := s.Close(); err != nil {
		t.Errorf("close: %v", err)
	}
}

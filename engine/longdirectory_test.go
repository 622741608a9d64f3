package engine_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/volumes"
)

// A long directory is listed in batches and searched by bisection. Its unused blocks fill whole tracks.
func TestLongDirectoryFromAFolderAndBack(t *testing.T) {
	const count = 3500
	fs, ctx := afero.NewMemMapFs(), t.Context()
	if err := engine.InitVolume(fs, "/v", engine.VolumeSpec{Serial: "V", Device: volumes.Device3390, Cylinders: 12}); err != nil {
		t.Fatal(err)
	}
	s := enginetest.Open(t, engine.Options{FS: fs, Paths: []string{"/v"}})
	recfm, _ := engine.ParseRECFM("FB")
	s.Alloc("LIB", engine.Allocation{Format: engine.Format{RECFM: recfm, LRECL: 80}, Space: engine.Space{Primary: 140}, DirectoryBlocks: 800})
	var want []string
	for i := range count {
		want = append(want, fmt.Sprintf("M%04d", 2*i))
		s.Must(afero.WriteFile(fs, "/in/"+want[i], []byte(want[i]+"\n"), 0o644))
	}
	_, err := s.System.Put(ctx, "/in", s.N("LIB"), engine.PutOptions{})
	s.Must(err)

	listed := func() (all []string) {
		for batch, err := range s.Members(ctx, s.N("LIB"), "") {
			s.Must(err)
			for _, m := range batch {
				if all = append(all, m.Name.String()); m.Alias {
					all = append(all, m.AliasOf.String())
				}
			}
		}
		return all
	}
	if got := listed(); !slices.Equal(got, want) {
		t.Errorf("listed %d names, want %d", len(got), len(want))
	}
	_, err = s.Alias(ctx, s.N("LIB(M0000)"), s.N("LIB(M9999)").Member)
	s.Must(err)
	if got := listed(); !slices.Equal(got, append(want, "M9999", "M0000")) {
		t.Errorf("with an alias the list has %d names, and ends in %v", len(got), got[len(got)-2:])
	}
	// A track holds 270 of these entries, so these are the first and last of each, and their absent neighbours.
	for edge := 540; edge < 2*count; edge += 540 {
		for i := edge - 2; i <= edge; i++ {
			if _, err := s.Member(s.N(fmt.Sprintf("LIB(M%04d)", i))); errors.Is(err, engine.ErrNotFound) != (i%2 == 1) {
				t.Errorf("M%04d: got %v", i, err)
			}
		}
	}

	_, err = s.Get(ctx, s.N("LIB"), "/out", engine.GetOptions{})
	s.Must(err)
	for _, member := range want {
		if data, err := afero.ReadFile(fs, "/out/"+member); string(data) != member+"\n" {
			t.Fatalf("%s has %q, %v", member, data, err)
		}
	}
}

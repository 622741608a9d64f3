package engine_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/verifytest"
	"dslist/volumes"
)

// A long directory is listed in batches and searched by bisection. Its unused blocks fill whole tracks.
func TestLongDirectoryFromAFolderAndBack(t *testing.T) {
	const count = 3500
	fs, ctx := afero.NewMemMapFs(), t.Context()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	check(engine.InitVolume(fs, "/v", engine.VolumeSpec{Serial: "V", Device: volumes.Device3390, Cylinders: 12}))
	s, err := engine.Open(engine.Options{FS: fs, Paths: []string{"/v"}})
	check(err)
	verifytest.AtEnd(t, s)
	name := func(format string, args ...any) engine.Name {
		n, err := s.ParseName(fmt.Sprintf(format, args...))
		check(err)
		return n
	}
	recfm, _ := engine.ParseRECFM("FB")
	_, _, err = s.Allocate(ctx, engine.Allocation{
		Name: name("LIB").DataSet, Format: engine.Format{RECFM: recfm, LRECL: 80}, Space: engine.Space{Primary: 140}, DirectoryBlocks: 800,
	})
	check(err)
	var want []string
	for i := range count {
		want = append(want, fmt.Sprintf("M%04d", 2*i))
		check(afero.WriteFile(fs, "/in/"+want[i], []byte(want[i]+"\n"), 0o644))
	}
	_, err = s.Put(ctx, "/in", name("LIB"), engine.PutOptions{})
	check(err)

	listed := func() (all []string) {
		for batch, err := range s.Members(ctx, name("LIB"), "") {
			check(err)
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
	_, err = s.Alias(ctx, name("LIB(M0000)"), name("LIB(M9999)").Member)
	check(err)
	if got := listed(); !slices.Equal(got, append(want, "M9999", "M0000")) {
		t.Errorf("with an alias the list has %d names, and ends in %v", len(got), got[len(got)-2:])
	}
	// A track holds 270 of these entries, so these are the first and last of each, and their absent neighbours.
	for edge := 540; edge < 2*count; edge += 540 {
		for i := edge - 2; i <= edge; i++ {
			if _, err := s.Member(name("LIB(M%04d)", i)); errors.Is(err, engine.ErrNotFound) != (i%2 == 1) {
				t.Errorf("M%04d: got %v", i, err)
			}
		}
	}

	_, err = s.Get(ctx, name("LIB"), "/out", engine.GetOptions{})
	check(err)
	for _, member := range want {
		if data, err := afero.ReadFile(fs, "/out/"+member); string(data) != member+"\n" {
			t.Fatalf("%s has %q, %v", member, data, err)
		}
	}
}

package engine_test

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/internal/fixture"
	"dslist/volumes"
)

// everythingIn returns the text of MY.LIB's live members by name, and that of its dead ones in sorted order.
func everythingIn(s enginetest.System) (live map[string]string, dead []string) {
	const library = "MY.LIB"
	live = map[string]string{}
	for _, m := range s.Directory(s.N(library)) {
		live[m.Name.String()] = strings.Join(s.Text(library+"("+m.Name.String()+")"), "\n")
	}
	r := recoveryOf(s, library, false)
	defer r.Close()
	return live, slices.Sorted(slices.Values(deadText(s, r)))
}

func TestGrowingLosesNothing(t *testing.T) {
	for seed, device := range volumes.Devices() {
		random := rand.New(rand.NewPCG(uint64(seed), 6))
		s := openPatient(t, emptyPatient(t, device))
		s.Alloc("MY.LIB", engine.Allocation{Format: enginetest.FB80, DirectoryBlocks: 2, Space: engine.Space{Primary: 2, Secondary: 20}})
		for round, blocks := 0, 2; round < 5; round++ {
			for range random.IntN(4) {
				name := fmt.Sprint("M", random.IntN(6))
				s.Put("MY.LIB("+name+")", enginetest.Lines(fmt.Sprint(name, "R", round), []int{0, 1, 30, 200, 700}[random.IntN(5)]/(1+8/(seed+1))))
			}
			live, dead := everythingIn(s)
			blocks += 1 + random.IntN(30)
			s.Done(s.GrowDirectory(t.Context(), s.N("MY.LIB"), blocks))
			if liveNow, deadNow := everythingIn(s); !maps.Equal(live, liveNow) || !slices.Equal(dead, deadNow) {
				t.Fatalf("%s, round %d: %d live and %d dead members became %d and %d, or changed", device, round, len(live), len(dead), len(liveNow), len(deadNow))
			}
			s.Must(verdictOn(s, "MY.LIB").Err())
		}
	}
}

func TestGrowingMovesOnlyWhatIsInTheWay(t *testing.T) {
	path := fixture.Copy(t, fixture.IBM001)
	s := enginetest.Images(t, path)
	before, text := s.Directory(s.N("TEST.SOURCE")), s.Text("TEST.SOURCE(PAYCALC)")
	notes, err := s.GrowDirectory(t.Context(), s.N("TEST.SOURCE"), 40)
	s.Must(err)
	var moved []string
	for i, m := range s.Directory(s.N("TEST.SOURCE")) {
		if m.TTR != before[i].TTR {
			moved = append(moved, m.Name.String())
		}
	}
	if fmt.Sprint(moved) != "[PAYCALC PAYREP]" || !strings.Contains(notes[0], "2 members and 1 dead member") {
		t.Errorf("moved %v: %q", moved, notes)
	}
	s.Done(s.GrowDirectory(t.Context(), s.N("TEST.LOAD"), 100)) // the overlay program moves, and verify checks its note list
	fixture.CheckCCKD(t, path)
	if got := herculesLines(t, "dasdcat", "-i", path, "TEST.SOURCE/PAYCALC:c"); !slices.Equal(got, text) {
		t.Errorf("dasdcat gives %d lines, want %d", len(got), len(text))
	}
}

func TestGrowingWithoutRoomForCopies(t *testing.T) {
	s := openPatient(t, emptyPatient(t, volumes.Device3330))
	s.Alloc("MY.LIB", engine.Allocation{Format: enginetest.FB80, DirectoryBlocks: 1, Space: engine.Space{Primary: 8}})
	s.Put("MY.LIB(BIG)", enginetest.Lines("BIG", 900))
	for _, name := range []string{"A", "A", "B", "C", "D"} {
		s.Put("MY.LIB("+name+")", []string{name})
	}
	if _, err := s.Write(t.Context(), s.N("MY.LIB(E)"), s.Source(nil), engine.WriteOptions{}); !errors.Is(err, engine.ErrDirectoryFull) {
		t.Fatalf("a sixth member: %v", err)
	}
	live, dead := everythingIn(s)
	for blocks, want := range map[int]error{200: engine.ErrNoSpace, 1: engine.ErrInvalid, 1 << 30: engine.ErrInvalid} {
		if _, err := s.GrowDirectory(t.Context(), s.N("MY.LIB"), blocks); !errors.Is(err, want) {
			t.Errorf("%d blocks: %v", blocks, err)
		}
	}
	s.Done(s.GrowDirectory(t.Context(), s.N("MY.LIB"), 0))
	if liveNow, deadNow := everythingIn(s); !maps.Equal(live, liveNow) || !slices.Equal(dead, deadNow) {
		t.Error("the members changed")
	}
	s.Put("MY.LIB(E)", nil)
}

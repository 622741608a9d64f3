package engine_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/internal/fixture"
	"dslist/volumes"
)

// mapOf returns a map, having made sure that its regions cover it, and the units of each use.
func mapOf(s enginetest.System, n engine.Name) (*engine.Map, map[engine.Use]int) {
	s.T.Helper()
	m, err := s.Map(s.T.Context(), n)
	s.Must(err)
	s.Must(m.Problem)
	at, units := int64(0), map[engine.Use]int{}
	for _, r := range m.Regions {
		if r.Start != at || r.Size <= 0 {
			s.T.Fatalf("%s: a region of %d units starts at %d, after one that ends at %d", n, r.Size, r.Start, at)
		}
		at, units[r.Use] = r.End(), units[r.Use]+int(r.Size)
	}
	if at != m.Size() {
		s.T.Fatalf("%s: the regions end at %d of %d", n, at, m.Size())
	}
	return m, units
}

func wantFacts(s enginetest.System, n engine.Name, want map[string]int) {
	s.T.Helper()
	info, err := s.Info(s.T.Context(), n)
	s.Must(err)
	for key, number := range want {
		if i := slices.IndexFunc(info.Facts, func(f engine.Fact) bool { return f.Key == key }); i < 0 || info.Facts[i].Number != number {
			s.T.Errorf("%s: the map has %s = %d, and info %v", n, key, number, info.Facts[max(i, 0)])
		}
	}
}

func TestMapOfAPDSAgreesWithInfoAndRecover(t *testing.T) {
	s := enginetest.Images(t, fixture.Copy(t, fixture.IBM001))
	for name, want := range map[string]string{
		"TEST.SOURCE": "[000103 000409 000609 000701]", "TEST.LOAD": "[000005]", "TEST.VB": "[000003]", "TEST.EMPTY": "[]",
	} {
		m, units := mapOf(s, s.N(name))
		var dead, recovered []engine.TTR
		bytes, blocks := 0, map[engine.Use]int{}
		for _, r := range m.Regions {
			if blocks[r.Use] += r.Blocks; r.Use == engine.UseDead {
				dead, bytes = append(dead, r.At), bytes+int(r.Bytes)
			}
		}
		recovery, err := s.Recover(t.Context(), s.N(name), engine.RecoverOptions{})
		s.Must(err)
		for _, d := range recovery.Dead {
			recovered = append(recovered, d.TTR)
		}
		if recovery.Close(); fmt.Sprint(dead) != want || !slices.Equal(dead, recovered) {
			t.Errorf("%s: the map has dead members at %v and recover at %v, want %s", name, dead, recovered, want)
		}
		// The balance in the DSCB is IBM's own arithmetic.
		unusedTracks := m.Extents.Tracks() - m.Last.Track() - 1
		wantFacts(s, s.N(name), map[string]int{
			"dead_members": len(dead), "dead_bytes": bytes, "tracks": m.Extents.Tracks(), "extents": len(m.Extents),
			"directory_blocks_used": blocks[engine.UseDirectory], "directory_blocks": blocks[engine.UseDirectory] + blocks[engine.UseSpare],
			"trbal": units[engine.UseFree] - unusedTracks*int(m.PerTrack),
		})
	}
}

func TestMapOfAPDSEAgreesWithInfo(t *testing.T) {
	s := enginetest.Images(t, enginetest.NewImage(t, "WORK01", volumes.Device3380, 3, true))
	s.Alloc("LIB", engine.Allocation{Kind: engine.PDSE, Format: enginetest.FB80, MaxGenerations: 1, Space: engine.Space{Primary: 2, Secondary: 2}})
	for _, name := range []string{"A", "B", "C", "D", "A"} {
		s.Put("LIB("+name+")", enginetest.Lines(name, 200))
	}
	reader, err := s.Read(t.Context(), s.N("LIB(B)"), engine.ReadOptions{})
	s.Must(err)
	defer reader.Close()
	s.Done(s.Delete(t.Context(), s.N("LIB(B)")))
	s.Done(s.Delete(t.Context(), s.N("LIB(C)")))
	m, units := mapOf(s, s.N("LIB"))
	if units[engine.UsePending] == 0 || units[engine.UseGeneration] == 0 {
		t.Errorf("pages by use: %v", units)
	}
	wantFacts(s, s.N("LIB"), map[string]int{
		"pages": int(m.Size()), "data_pages": units[engine.UseMember] + units[engine.UseGeneration],
		"directory_pages": units[engine.UseDirectory], "pending_pages": units[engine.UsePending], "free_pages": units[engine.UseFree],
	})
	marks, err := s.Landmarks(t.Context(), s.N("LIB(D)"))
	s.Must(err)
	track, err := s.Track(t.Context(), "WORK01", marks.First.CCHH)
	s.Must(err)
	if what := track.Records[marks.First.Record-1].What; !strings.HasSuffix(what, "data page of D") {
		t.Errorf("D starts at %q", what)
	}
	explainAll(s, "WORK01", 12)
}

func TestMapOfAVolumeAgreesWithItsSummary(t *testing.T) {
	for name, path := range map[string]func(*testing.T) string{
		"ibm001": func(t *testing.T) string { return fixture.Copy(t, fixture.IBM001) },
		"tso003": func(t *testing.T) string { return fixture.Public(t, "tso003.192") },
	} {
		t.Run(name, func(t *testing.T) {
			s := enginetest.Images(t, path(t))
			id := s.Volumes()[0].ID
			m, units := mapOf(s, engine.Name{Volume: id})
			sum, err := s.Summary(id)
			s.Must(err)
			if units[engine.UseFree] != sum.FreeTracks || units[engine.UseVTOC] != sum.VTOCTracks {
				t.Errorf("the map has %v, and the summary %+v", units, sum)
			}
			owned := map[engine.Name]int{}
			for _, r := range m.Regions {
				owned[r.Owner] += int(r.Size)
			}
			list, _, err := s.List(t.Context(), engine.Query{})
			s.Must(err)
			for _, d := range list {
				if owned[d.Name] != d.Tracks {
					t.Errorf("%s has %d tracks on the map, and %d in the list", d.Name, owned[d.Name], d.Tracks)
				}
				if d.DSORG == "VS" {
					mapOf(s, d.Name)
				}
			}
			explainAll(s, id, 60)
		})
	}
}

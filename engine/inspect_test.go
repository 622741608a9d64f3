package engine_test

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/internal/fixture"
	"dslist/volumes"
)

// explainAll makes sure, for a volume's first tracks, that the fields of each record are exactly its bytes.
func explainAll(s enginetest.System, id string, tracks int) {
	s.T.Helper()
	for n := range volumes.TrackNumber(tracks) {
		track, err := s.Track(s.T.Context(), id, s.Volumes()[0].Geometry.Address(n))
		s.Must(err)
		s.Must(track.Problem)
		for _, r := range track.Records {
			var all []byte
			for _, f := range r.Fields(s.CodePage(engine.Name{})) {
				all = append(all, f.Bytes...)
			}
			if !bytes.Equal(all[8:], slices.Concat(r.Key, r.Data)) || volumes.DecodeCCHHR(all) != r.ID {
				s.T.Fatalf("the fields of %s (%s) are not its bytes", r.ID, r.What)
			}
		}
	}
}

func recordAt(s enginetest.System, at engine.Place) (what string, values map[string]string) {
	s.T.Helper()
	track, err := s.Track(s.T.Context(), at.Volume, at.CCHH)
	s.Must(err)
	r, values := track.Records[at.Record-1], map[string]string{}
	for _, f := range slices.Backward(r.Fields(s.CodePage(engine.Name{}))) {
		values[f.Name] = f.Value
	}
	return r.What, values
}

func TestRecordsAreExplained(t *testing.T) {
	s := enginetest.Images(t, fixture.Copy(t, fixture.IBM001))
	s.Alloc("EXT", engine.Allocation{Kind: engine.Extended, Format: enginetest.FB80})
	s.Put("EXT", enginetest.Lines("X", 3))
	for _, c := range []struct {
		name string
		dscb bool
		what string
		want map[string]string
	}{
		{"", false, "VOL1: the volume label", map[string]string{"VOLSERNO": "IBM001", "VOLVTOC": "cyl 0 head 1 record 1"}},
		{"", true, "Format 4 DSCB: the VTOC and the device", map[string]string{"DS4DSTRK": "19", "DS4DEVTK": "13165"}},
		{"TEST.SOURCE", true, "Format 1 DSCB: TEST.SOURCE", map[string]string{
			"DS1LSTAR": "000A05: track 10, record 5", "DS1RECFM": "90 = F: fixed, B: blocked", "DS1EXT1": "cyl 0 head 4 to cyl 0 head 5"}},
		{"TEST.SOURCE", false, "Directory: ", map[string]string{"PDS2NAME": "$README", "Created": "day 365 of 1999", "Time": "23:59", "ID": "TESTER"}},
		{"TEST.LOAD", false, "Directory: 5 entries, BIG-OVLYTOO", map[string]string{"PDS2NAME": "BIG", "PDS2MNM": "BIG"}},
		{"TEST.VB(RAMP)", false, "RAMP: Block of ", map[string]string{"RDW length": "5", "Data": "A"}},
		{"EXT", false, "Block of 3 records and a suffix", map[string]string{"Magic": "DSLX", "Length": "240", "Padding": "zeros"}},
	} {
		n := engine.Name{Volume: "IBM001"}
		if c.name != "" {
			n = s.N(c.name)
		}
		marks, err := s.Landmarks(t.Context(), n)
		if s.Must(err); c.dscb {
			marks.First = marks.DSCB
		}
		what, values := recordAt(s, marks.First)
		if !strings.HasPrefix(what, c.what) {
			t.Errorf("%s: the record is %q, want %q", c.name, what, c.what)
		}
		for name, want := range c.want {
			if values[name] != want {
				t.Errorf("%s: %s is %q, want %q", c.name, name, values[name], want)
			}
		}
	}
	if _, err := s.Track(t.Context(), "IBM001", volumes.CCHH{Head: 19}); !errors.Is(err, engine.ErrInvalid) {
		t.Errorf("a head too many: %v", err)
	}
}

func TestTracksAndMapAgreeOnWhatIsDead(t *testing.T) {
	s := enginetest.Images(t, fixture.Copy(t, fixture.IBM001))
	m, _ := mapOf(s, s.N("TEST.SOURCE"))
	onMap, onTracks := map[engine.Use]int64{}, map[engine.Use]int64{}
	for _, r := range m.Regions {
		onMap[r.Use] += r.Bytes
	}
	for relative := range m.Last.Track() + 1 {
		_, at, err := m.Extents.Locate(relative)
		s.Must(err)
		track, err := s.Track(t.Context(), "IBM001", at)
		if s.Must(err); track.Relative != relative {
			t.Errorf("relative track %d is at %s, which says that it is %d", relative, at, track.Relative)
		}
		for _, r := range track.Records {
			onTracks[r.Use] += int64(len(r.Data))
		}
	}
	for use, want := range onMap {
		if onTracks[use] != want {
			t.Errorf("%s: %d bytes on the tracks, %d on the map", use, onTracks[use], want)
		}
	}
}

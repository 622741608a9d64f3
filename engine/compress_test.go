package engine_test

import (
	"bytes"
	"os"
	"reflect"
	"testing"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/internal/fixture"
)

// endOfData returns DS1LSTAR and DS1TRBAL as they stand in the DSCB.
func endOfData(s enginetest.System, n engine.Name) []byte {
	s.T.Helper()
	marks, err := s.Landmarks(s.T.Context(), n)
	s.Must(err)
	track, err := s.Track(s.T.Context(), marks.DSCB.Volume, marks.DSCB.CCHH)
	s.Must(err)
	return track.Records[marks.DSCB.Record-1].Data[98-44 : 103-44]
}

func TestCompressGivesWhatIEBCOPYGave(t *testing.T) {
	path := fixture.Copy(t, fixture.IBM001)
	ours, theirs := enginetest.Images(t, path), enginetest.Images(t, fixture.Copy(t, fixture.IBM001Compressed))
	for name, dead := range map[string]int{"TEST.SOURCE": 4, "TEST.LOAD": 1, "TEST.VB": 1} {
		n := ours.N(name)
		gain, err := ours.Compress(t.Context(), n)
		ours.Must(err)
		if gain.DeadMembers != dead || gain.TracksAfter >= gain.TracksBefore {
			t.Errorf("%s: %+v, want %d dead members and a gain", name, gain, dead)
		}
		directory := theirs.Directory(n)
		if got := ours.Directory(n); !reflect.DeepEqual(got, directory) {
			t.Errorf("%s has the directory\n%v\nwant\n%v", name, got, directory)
		}
		for _, m := range directory {
			blocks := engine.ReadOptions{Blocks: true}
			if !reflect.DeepEqual(ours.Records(n.With(m.Name), blocks), theirs.Records(n.With(m.Name), blocks)) {
				t.Errorf("the blocks of %s differ", n.With(m.Name))
			}
		}
		if got, want := endOfData(ours, n), endOfData(theirs, n); !bytes.Equal(got, want) {
			t.Errorf("%s has DS1LSTAR and DS1TRBAL %X, want %X", name, got, want)
		}
	}
	fixture.CheckCCKD(t, path)
}

func TestCompressWithoutDeadSpaceWritesNothing(t *testing.T) {
	path := fixture.Copy(t, fixture.IBM001Compressed)
	s := enginetest.Images(t, path)
	for _, name := range []string{"TEST.SOURCE", "TEST.LOAD", "TEST.VB", "TEST.EMPTY"} {
		gain, err := s.Compress(t.Context(), s.N(name))
		if s.Must(err); gain.Moved != 0 || gain.DeadMembers != 0 {
			t.Errorf("%s: %+v", name, gain)
		}
	}
	after, err := os.ReadFile(path)
	if s.Must(err); !bytes.Equal(after, fixture.Bytes(t, fixture.IBM001Compressed)) {
		t.Error("the image has changed")
	}
}

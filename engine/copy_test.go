package engine_test

import (
	"bytes"
	"errors"
	"reflect"
	"slices"
	"testing"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/internal/fixture"
)

func copied(s enginetest.System, from, to string, o engine.CopyOptions) engine.CopyResult {
	s.T.Helper()
	result, err := s.Copy(s.T.Context(), s.N(from), s.N(to), o)
	s.Must(err)
	return result
}

// On the way back the members are laid out as a compress lays them, so IEBCOPY's result is the judge.
func TestALibraryComesBackFromAnotherDeviceAsIEBCOPYWouldLeaveIt(t *testing.T) {
	s, judge := inMemory(t), enginetest.Images(t, fixture.Copy(t, fixture.IBM001Compressed))
	for _, name := range []string{"TEST.LOAD", "TEST.SOURCE", "TEST.VB"} {
		copied(s, name, "WORK01:"+name, engine.CopyOptions{Move: true})
		want := judge.Directory(s.N(name))
		if name == "TEST.LOAD" && reflect.DeepEqual(s.Directory(s.N(name)), want) {
			t.Errorf("%s has the same TTRs on a 3390", name)
		}
		copied(s, name, "IBM001:"+name, engine.CopyOptions{Move: true})
		if got := s.Directory(s.N(name)); !reflect.DeepEqual(got, want) {
			t.Errorf("%s has the directory\n%v\nwant\n%v", name, got, want)
		}
		for _, m := range want {
			n := s.N(name).With(m.Name)
			if !slices.EqualFunc(s.Records(n, engine.ReadOptions{}), judge.Records(n, engine.ReadOptions{}), bytes.Equal) {
				t.Errorf("%s differs", n)
			}
		}
	}
}

func TestCopyReblocksButNeverCuts(t *testing.T) {
	s := inMemory(t)
	for name, format := range map[string]engine.Format{
		"WIDE": {RECFM: 0x90, LRECL: 100}, "VARYING": {RECFM: 0x50, LRECL: 84}, "NARROW": {RECFM: 0x90, LRECL: 72},
	} {
		s.Alloc("WORK01:"+name, engine.Allocation{Format: format, Kind: engine.PDS})
		_, err := s.Copy(t.Context(), s.N("TEST.SOURCE"), s.N(name), engine.CopyOptions{})
		if name == "NARROW" {
			if !errors.Is(err, engine.ErrRecordLength) || len(s.Directory(s.N(name))) > 0 {
				t.Errorf("a copy that would cut records gives %v", err)
			}
			continue
		}
		s.Must(err)
		if !slices.Equal(s.Text(name+"(WIDE80)"), s.Text("TEST.SOURCE(WIDE80)")) {
			t.Errorf("%s(WIDE80) differs", name)
		}
	}
	if _, err := s.Copy(t.Context(), s.N("TEST.LOAD(BIG)"), s.N("WIDE"), engine.CopyOptions{}); !errors.Is(err, engine.ErrInvalid) {
		t.Errorf("copying a load module to text gives %v", err)
	}
}

func TestCopyingMembers(t *testing.T) {
	s := inMemory(t)
	s.Alloc("WORK01:TARGET", engine.Allocation{Like: s.N("TEST.SOURCE")})
	if got := copied(s, "TEST.SOURCE(WITHSSI)", "TARGET", engine.CopyOptions{}).Copied; len(got) != 2 {
		t.Errorf("copied %v, want the member with its alias", got)
	}
	if _, err := s.Copy(t.Context(), s.N("TEST.SOURCE(AB)"), s.N("TARGET(WITHSSI)"), engine.CopyOptions{}); !errors.Is(err, engine.ErrExists) {
		t.Errorf("copying over a member gives %v", err)
	}
	want := s.Text("TEST.SOURCE(AB)")
	copied(s, "TEST.SOURCE(AB)", "TARGET(WITHSSI)", engine.CopyOptions{Replace: true, Move: true})
	if _, err := s.Member(s.N("TEST.SOURCE(AB)")); !errors.Is(err, engine.ErrNotFound) || !slices.Equal(s.Text("TARGET(NICKNAME)"), want) {
		t.Errorf("the member was not moved, or its alias did not follow: %v", err)
	}
	copied(s, "TEST.SEQ", "TARGET(SEQ)", engine.CopyOptions{})
	copied(s, "TARGET(SEQ)", "TARGET(TWIN)", engine.CopyOptions{})
	if !slices.Equal(s.Text("TARGET(TWIN)"), s.Text("TEST.SEQ")) {
		t.Error("sequential data did not arrive in the library")
	}
}

package engine_test

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/volumes"
)

// siteOf mounts a new volume of each device, WORK01 and so on, with a catalog.
func siteOf(t testing.TB, cylinders int, devices ...volumes.Device) enginetest.System {
	t.Helper()
	o := engine.Options{FS: afero.NewMemMapFs(), Catalog: "/site/catalog.toml"}
	for i, device := range devices {
		spec := engine.VolumeSpec{Serial: fmt.Sprintf("WORK%02d", i+1), Device: device, Cylinders: cylinders, Compressed: true}
		o.Paths = append(o.Paths, "/"+spec.Serial+".cckd")
		if err := engine.InitVolume(o.FS, o.Paths[i], spec); err != nil {
			t.Fatal(err)
		}
	}
	return enginetest.Open(t, o)
}

// subject is a library of any kind, named MY.LIB.
type subject struct {
	enginetest.System
	kind   engine.Kind
	static bool // of a host library: its members are entered in the catalog
}

func (s subject) create(name string, f engine.Format) {
	switch {
	case s.static:
		s.Done(s.AddHostLibrary(s.T.Context(), s.N(name).DataSet, engine.HostLibrary{Format: f}))
	case s.kind == engine.Host:
		s.Done(s.AddHostLibrary(s.T.Context(), s.N(name).DataSet, engine.HostLibrary{Folder: "/site/" + name + "/", Extensions: []string{"TXT"}, Format: f}))
	default:
		s.Alloc(name, engine.Allocation{Kind: s.kind, Format: f, Space: engine.Space{Primary: 2, Secondary: 10}, DirectoryBlocks: 60})
	}
}

func (s subject) in(member string) engine.Name { return s.N("MY.LIB(" + member + ")") }

// fill writes members that have n lines each.
func (s subject) fill(n int, members ...string) {
	s.T.Helper()
	s.Done(s.WriteMembers(s.T.Context(), s.N("MY.LIB"), func(yield func(engine.NewMember, error) bool) {
		for _, name := range members {
			if !yield(engine.NewMember{Name: s.in(name).Member, Records: s.Source(enginetest.Lines(name, n))}, nil) {
				return
			}
		}
	}, engine.WriteOptions{}))
}

func (s subject) entry(member string) engine.Member {
	s.T.Helper()
	m, err := s.Member(s.in(member))
	s.Must(err)
	return m
}

// wantNames takes the names in order, an alias as ALIAS>MEMBER.
func wantNames(s enginetest.System, library, want string) {
	s.T.Helper()
	var got []string
	for _, m := range s.Directory(s.N(library)) {
		if got = append(got, m.Name.String()); m.Alias {
			got[len(got)-1] += ">" + m.AliasOf.String()
		}
	}
	if strings.Join(got, " ") != want {
		s.T.Errorf("%s lists %q, want %s", library, got, want)
	}
}

func wantLines(s enginetest.System, name string, want []string) {
	s.T.Helper()
	if got := s.Text(name); !slices.Equal(got, want) {
		s.T.Errorf("%s has %d lines %.60q, want %d lines %.60q", name, len(got), strings.Join(got, "|"), len(want), strings.Join(want, "|"))
	}
}

// refused requires that an operation fails in a given way and changes nothing.
func refused(s enginetest.System, kind error, operation func() (engine.Notes, error)) error {
	s.T.Helper()
	before, err := enginetest.Dump(s.T.Context(), s.System)
	s.Must(err)
	_, refusal := operation()
	after, err := enginetest.Dump(s.T.Context(), s.System)
	if s.Must(err); !errors.Is(refusal, kind) || before != after {
		s.T.Fatalf("got %v, want %v; before:\n%safter:\n%s", refusal, kind, before, after)
	}
	return refusal
}

// hasEntries reports whether the library has a directory of its own. Host files have no place for aliases, user data
// or statistics that are set, so there the suite requires a refusal or a note instead.
func (s subject) hasEntries() bool { return s.kind != engine.Host }

// TestLibraryConformance is what every kind of library must do alike.
func TestLibraryConformance(t *testing.T) {
	for label, kind := range map[string]engine.Kind{"pds": engine.PDS, "pdse": engine.PDSE, "dynamic": engine.Host, "static": engine.Host} {
		for name, check := range map[string]func(subject){
			"order": listsInEBCDICOrder, "replace": replacesAndAppends, "statistics": keepsStatistics, "user data": keepsUserData,
			"aliases": keepsAliases, "rename": renamesAndDeletes, "refusals": refusesWithoutChange, "variable": holdsVariableRecords,
			"note": notesAndPoints, "hold": holdsAMember, "copy": copiesToEveryKind, "many": takesManyMembers, "compress": survivesUpkeep,
		} {
			t.Run(label+"/"+name, func(t *testing.T) {
				s := subject{siteOf(t, 20, volumes.Device3390), kind, label == "static"}
				s.create("MY.LIB", enginetest.FB80)
				check(s)
			})
		}
	}
}

func listsInEBCDICOrder(s subject) {
	wantNames(s.System, "MY.LIB", "")
	s.fill(1, "A1", "Z", "@AT", "AA", "$CASH", "A", "#HASH")
	wantNames(s.System, "MY.LIB", "$CASH #HASH @AT A AA A1 Z")
	var fitting []string
	for r, err := range s.ReadMembers(s.T.Context(), s.N("MY.LIB"), "A%", engine.ReadOptions{}) {
		s.Must(err)
		fitting = append(fitting, r.Member.Name.String())
	}
	if slices.Sort(fitting); !slices.Equal(fitting, []string{"A1", "AA"}) {
		s.T.Errorf("A%% fits %q", fitting)
	}
}

func replacesAndAppends(s subject) {
	s.fill(3, "OTHER")
	for _, n := range []int{1, 700, 0, 39} {
		s.Put("MY.LIB(ONE)", enginetest.Lines("NEW", n))
		wantLines(s.System, "MY.LIB(ONE)", enginetest.Lines("NEW", n))
	}
	s.Done(s.Write(s.T.Context(), s.in("ONE"), s.Source([]string{"", " MORE"}), engine.WriteOptions{Append: true}))
	wantLines(s.System, "MY.LIB(ONE)", append(enginetest.Lines("NEW", 39), "", " MORE"))
	wantLines(s.System, "MY.LIB(OTHER)", enginetest.Lines("OTHER", 3))
	wantNames(s.System, "MY.LIB", "ONE OTHER")
}

func keepsStatistics(s subject) {
	s.fill(5, "ONE")
	s.fill(8, "ONE")
	got, _ := s.entry("ONE").Stats()
	if !s.hasEntries() {
		if got.Lines != 8 || got.Changed.IsZero() {
			s.T.Errorf("after two saves: %+v", got)
		}
		_ = refused(s.System, engine.ErrUnsupported, func() (engine.Notes, error) {
			return s.ResetStats(s.T.Context(), s.N("MY.LIB"), engine.StatsReset{})
		})
		return
	}
	if got.Version != 1 || got.Level != 1 || got.Lines != 8 || got.Initial != 5 || got.User != "TESTER" || !got.Changed.Equal(enginetest.Noon()) {
		s.T.Errorf("after two saves: %+v", got)
	}
	s.Done(s.ResetStats(s.T.Context(), s.N("MY.LIB"), engine.StatsReset{Version: 7, User: "other"}))
	if got, _ = s.entry("ONE").Stats(); got.Version != 7 || got.Level != 0 || got.Initial != 8 || got.User != "OTHER" {
		s.T.Errorf("after a reset: %+v", got)
	}
	s.Done(s.ResetStats(s.T.Context(), s.N("MY.LIB"), engine.StatsReset{Delete: true}))
	if got, has := s.entry("ONE").Stats(); has {
		s.T.Errorf("after deleting them: %+v", got)
	}
	wantLines(s.System, "MY.LIB(ONE)", enginetest.Lines("ONE", 8))
}

func keepsUserData(s subject) {
	userData := bytes.Repeat([]byte{0xFF, 0x00}, 31)
	notes, err := s.WriteMembers(s.T.Context(), s.N("MY.LIB"), func(yield func(engine.NewMember, error) bool) {
		yield(engine.NewMember{Name: s.in("ONE").Member, Records: s.Source([]string{"FIRST"}), UserData: userData}, nil)
	}, engine.WriteOptions{})
	s.Must(err)
	s.fill(2, "ONE")
	s.Done(s.Rename(s.T.Context(), s.in("ONE"), s.in("TWO")))
	if got := s.entry("TWO").UserData; bytes.Equal(got, userData) != s.hasEntries() || strings.Contains(fmt.Sprint(notes), "not kept") == s.hasEntries() {
		s.T.Errorf("the user data is %X, with the notes %q", got, notes)
	}
}

func keepsAliases(s subject) {
	ctx := s.T.Context()
	s.fill(2, "MAIN")
	if !s.hasEntries() {
		_ = refused(s.System, engine.ErrUnsupported, func() (engine.Notes, error) { return s.Alias(ctx, s.in("MAIN"), s.in("ALSO").Member) })
		return
	}
	for _, alias := range []string{"ALSO", "OWN", "TOO"} {
		s.Done(s.Alias(ctx, s.in("MAIN"), s.in(alias).Member))
	}
	s.fill(60, "MAIN")
	s.fill(1, "OWN")
	s.Done(s.Rename(ctx, s.in("MAIN"), s.in("CHIEF")))
	s.Done(s.Delete(ctx, s.in("TOO")))
	wantNames(s.System, "MY.LIB", "ALSO>CHIEF CHIEF OWN")
	wantLines(s.System, "MY.LIB(ALSO)", enginetest.Lines("MAIN", 60))
	if s.entry("ALSO").TTR != s.entry("CHIEF").TTR || s.entry("OWN").TTR == s.entry("CHIEF").TTR {
		s.T.Errorf("the TTRs are %v", s.Directory(s.N("MY.LIB")))
	}
	s.Done(s.Delete(ctx, s.in("CHIEF")))
	wantNames(s.System, "MY.LIB", "OWN")
	wantLines(s.System, "MY.LIB(OWN)", enginetest.Lines("OWN", 1))
}

func renamesAndDeletes(s subject) {
	s.fill(4, "A", "B", "C", "D")
	before := s.entry("A").UserData
	s.Done(s.Rename(s.T.Context(), s.in("A"), s.in("Z")))
	s.Done(s.DeleteMembers(s.T.Context(), s.N("MY.LIB"), s.in("B").Member, s.in("D").Member))
	s.Done(s.Rename(s.T.Context(), s.N("MY.LIB"), s.N("NEW.LIB")))
	wantNames(s.System, "NEW.LIB", "C Z")
	wantLines(s.System, "NEW.LIB(Z)", enginetest.Lines("A", 4))
	if m, err := s.Member(s.N("NEW.LIB(Z)")); err != nil || !bytes.Equal(m.UserData, before) {
		s.T.Errorf("the statistics went from %X to %X, %v", before, m.UserData, err)
	}
}

func refusesWithoutChange(s subject) {
	ctx := s.T.Context()
	s.fill(2, "A", "B")
	write := func(n engine.Name, o engine.WriteOptions, lines ...string) func() (engine.Notes, error) {
		return func() (engine.Notes, error) { return s.Write(ctx, n, s.Source(lines), o) }
	}
	for _, c := range []struct {
		kind      error
		operation func() (engine.Notes, error)
	}{
		{engine.ErrRecordLength, write(s.in("A"), engine.WriteOptions{}, "FITS", strings.Repeat("X", 81))},
		{engine.ErrExists, write(s.in("A"), engine.WriteOptions{NoReplace: true}, "X")},
		{engine.ErrInvalid, write(s.in("1ST"), engine.WriteOptions{}, "X")},
		{engine.ErrInvalid, write(s.N("MY.LIB"), engine.WriteOptions{}, "X")},
		{engine.ErrInvalid, write(s.in("C"), engine.WriteOptions{Format: engine.Format{LRECL: 40}}, "X")},
		{engine.ErrExists, func() (engine.Notes, error) { return s.Rename(ctx, s.in("A"), s.in("B")) }},
		{engine.ErrExists, func() (engine.Notes, error) { return s.Alias(ctx, s.in("A"), s.in("B").Member) }},
		{engine.ErrNotFound, func() (engine.Notes, error) { return s.Alias(ctx, s.in("C"), s.in("D").Member) }},
		{engine.ErrNotFound, func() (engine.Notes, error) {
			return s.DeleteMembers(ctx, s.N("MY.LIB"), s.in("A").Member, s.in("C").Member)
		}},
		{engine.ErrNotFound, func() (engine.Notes, error) {
			_, err := s.Read(ctx, s.in("C"), engine.ReadOptions{})
			return nil, err
		}},
	} {
		_ = refused(s.System, c.kind, c.operation)
	}
}

func holdsVariableRecords(s subject) {
	s.create("MY.VB", engine.Format{RECFM: 0x50, LRECL: 255, BlockSize: 1000})
	var lines []string
	for n := range 252 {
		lines = append(lines, strings.Repeat("V", n))
	}
	s.Put("MY.VB(ONE)", lines)
	for i, rec := range s.Records(s.N("MY.VB(ONE)"), engine.ReadOptions{}) {
		if len(rec) != i {
			s.T.Fatalf("record %d has %d bytes", i, len(rec))
		}
	}
	wantLines(s.System, "MY.VB(ONE)", lines)
	if blocks := s.Records(s.N("MY.VB(ONE)"), engine.ReadOptions{Blocks: true}); len(blocks) != 36 {
		s.T.Errorf("%d blocks, want 36", len(blocks))
	}
}

func notesAndPoints(s subject) {
	s.fill(200, "ONE")
	want := s.Records(s.in("ONE"), engine.ReadOptions{})
	r, err := s.Read(s.T.Context(), s.in("ONE"), engine.ReadOptions{})
	s.Must(err)
	defer r.Close()
	var notes []engine.Position
	for range want {
		notes = append(notes, r.Note())
		_, err := r.Next()
		s.Must(err)
	}
	for i, p := range slices.Backward(notes) {
		s.Must(r.Point(p))
		if got, err := r.Next(); err != nil || !bytes.Equal(got, want[i]) {
			s.T.Fatalf("record %d is %X, %v", i, got, err)
		}
	}
}

func holdsAMember(s subject) {
	ctx := s.T.Context()
	s.fill(3, "HELD", "FREE")
	h, err := s.Hold(ctx, s.in("HELD"))
	s.Must(err)
	defer h.Release()
	_ = refused(s.System, engine.ErrInUse, func() (engine.Notes, error) { return s.Write(ctx, s.in("HELD"), s.Source(nil), engine.WriteOptions{}) })
	_ = refused(s.System, engine.ErrInUse, func() (engine.Notes, error) { return s.Delete(ctx, s.in("HELD")) })
	s.Done(s.Delete(ctx, s.in("FREE")))
	for _, n := range []int{2, 1} {
		s.Done(h.Save(ctx, h.Records[:n], engine.SaveOptions{}))
		wantLines(s.System, "MY.LIB(HELD)", enginetest.Lines("HELD", 3)[:n])
	}
}

func copiesToEveryKind(s subject) {
	ctx := s.T.Context()
	s.fill(70, "A", "B")
	if s.hasEntries() {
		s.Done(s.Alias(ctx, s.in("B"), s.in("C").Member))
	} else {
		s.Put("MY.LIB(C)", enginetest.Lines("B", 70))
	}
	for _, kind := range []engine.Kind{engine.PDS, engine.PDSE, engine.Host} {
		to := "TO." + strings.ToUpper(string(kind))
		subject{System: s.System, kind: kind}.create(to, enginetest.FB80)
		_, err := s.Copy(ctx, s.N("MY.LIB"), s.N(to), engine.CopyOptions{})
		s.Must(err)
		wantNames(s.System, to, map[bool]string{true: "A B C>B", false: "A B C"}[s.hasEntries() && kind != engine.Host])
		wantLines(s.System, to+"(C)", enginetest.Lines("B", 70))
		if m, err := s.Member(s.N(to + "(A)")); err != nil || kind != engine.Host && !bytes.Equal(m.UserData, s.entry("A").UserData) {
			s.T.Errorf("in %s the statistics are %X, %v", to, m.UserData, err)
		}
	}
	_, err := s.Copy(ctx, s.in("A"), s.in("D"), engine.CopyOptions{})
	s.Must(err)
	_, err = s.Copy(ctx, s.in("B"), s.N("TO.PDS"), engine.CopyOptions{Move: true, Replace: true})
	s.Must(err)
	wantNames(s.System, "MY.LIB", map[bool]string{true: "A D", false: "A C D"}[s.hasEntries()]) // an alias goes along
	wantLines(s.System, "MY.LIB(D)", enginetest.Lines("A", 70))
}

func takesManyMembers(s subject) {
	var members []string
	for i := range 250 {
		members = append(members, fmt.Sprintf("M%03d", i*7%250))
	}
	s.fill(2, members...)
	wantNames(s.System, "MY.LIB", strings.Join(slices.Sorted(slices.Values(members)), " "))
	wantLines(s.System, "MY.LIB(M249)", enginetest.Lines("M249", 2))
}

func survivesUpkeep(s subject) {
	s.fill(300, "A", "B", "C")
	s.Done(s.Delete(s.T.Context(), s.in("A")))
	s.fill(10, "C")
	before := s.Directory(s.N("MY.LIB"))
	_, err := s.Compress(s.T.Context(), s.N("MY.LIB"))
	s.Must(err)
	_, _, err = s.Release(s.T.Context(), s.N("MY.LIB"))
	s.Must(err)
	after := s.Directory(s.N("MY.LIB"))
	if !slices.EqualFunc(before, after, func(a, b engine.Member) bool { return a.Name == b.Name && reflect.DeepEqual(a.UserData, b.UserData) }) {
		s.T.Errorf("the directory went from %v to %v", before, after)
	}
	s.fill(900, "D")
	wantLines(s.System, "MY.LIB(B)", enginetest.Lines("B", 300))
	wantLines(s.System, "MY.LIB(D)", enginetest.Lines("D", 900))
}

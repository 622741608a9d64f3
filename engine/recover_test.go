package engine_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/internal/fixture"
	"dslist/volumes"
)

func openPatient(t *testing.T, fs afero.Fs) enginetest.System {
	t.Helper()
	return enginetest.Open(t, engine.Options{FS: fs, Paths: []string{patientPath}})
}

func emptyPatient(t *testing.T, device volumes.Device) afero.Fs {
	t.Helper()
	fs := afero.NewMemMapFs()
	if err := engine.InitVolume(fs, patientPath, engine.VolumeSpec{Serial: "WORK01", Device: device, Cylinders: 20, Compressed: true}); err != nil {
		t.Fatal(err)
	}
	return fs
}

func recoveryOf(s enginetest.System, name string, deep bool) *engine.Recovery {
	s.T.Helper()
	r, err := s.Recover(s.T.Context(), s.N(name), engine.RecoverOptions{Deep: deep})
	s.Must(err)
	s.T.Cleanup(r.Close)
	return r
}

func describeDead(dead []engine.DeadMember) string {
	var parts []string
	for _, d := range dead {
		part := fmt.Sprint(d.TTR, "/", d.Records)
		if !d.Guess.IsZero() {
			part += "=" + d.Guess.String()
		}
		if d.Fragment != "" {
			part += "!"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " ")
}

// deadText returns the text of each dead member.
func deadText(s enginetest.System, r *engine.Recovery) (texts []string) {
	s.T.Helper()
	for _, d := range r.Dead {
		records, err := r.Read(d.TTR)
		s.Must(err)
		var lines []string
		for record, err := range records.All() {
			s.Must(err)
			lines = append(lines, strings.TrimRight(s.CodePage(r.Name).Decode(record), " "))
		}
		texts = append(texts, strings.Join(lines, "\n"))
	}
	return texts
}

func TestDeadMembersOfTheSampleComeBackByteForByte(t *testing.T) {
	for library, want := range map[string]string{
		"TEST.SOURCE": "000103/400=PAYUPD 000409/12=AB 000609/20=NUMBERED 000701/50",
		"TEST.LOAD":   "000005/14=BIG", "TEST.VB": "000003/251=RAMP", "TEST.EMPTY": "",
	} {
		fs := sampleInMemory(t, fixture.IBM001)
		s := openPatient(t, fs)
		r := recoveryOf(s, library, false)
		if got := describeDead(r.Dead); got != want {
			t.Fatalf("%s has %s, want %s", library, got, want)
		}
		if image, _ := afero.ReadFile(fs, patientPath); !bytes.Equal(image, fixture.Bytes(t, fixture.IBM001)) {
			t.Errorf("looking at %s changed the image", library)
		}
		for _, d := range r.Dead {
			var o engine.RestoreOptions
			if d.Module {
				o.Like.Member = d.Guess
			}
			here, there := s.N(library+"(R"+d.TTR.String()+")"), s.N("OTHER.LIB(R"+d.TTR.String()+")")
			written := s.IO().DataWritten
			s.Done(r.Restore(t.Context(), d.TTR, here, o))
			if m, err := s.Member(here); err != nil || m.TTR != d.TTR || s.IO().DataWritten != written {
				t.Errorf("%s is at %s, %v, after %d blocks were written", here, m.TTR, err, s.IO().DataWritten-written)
			}
			s.Done(r.Restore(t.Context(), d.TTR, there, o))
			records := s.Records(here, engine.ReadOptions{})
			if len(records) != d.Records || !slices.EqualFunc(records, s.Records(there, engine.ReadOptions{}), bytes.Equal) {
				t.Errorf("%s and %s differ", here, there)
			}
			// IBM's utilities wrote these three twice over, from the same input.
			if slices.Contains([]string{"PAYUPD", "AB", "RAMP"}, d.Guess.String()) &&
				!slices.EqualFunc(records, s.Records(here.With(d.Guess), engine.ReadOptions{}), bytes.Equal) {
				t.Errorf("%s is not the same as %s", here, d.Guess)
			}
		}
		if left := recoveryOf(s, library, false).Dead; len(left) > 0 {
			t.Errorf("%s still has %s", library, describeDead(left))
		}
	}
}

func TestRestoreReplacesOnlyWhenAsked(t *testing.T) {
	s := openPatient(t, sampleInMemory(t, fixture.IBM001))
	r, ctx := recoveryOf(s, "TEST.SOURCE", false), t.Context()
	for _, c := range []struct {
		at   engine.TTR
		name string
		want error
	}{
		{0x701, "TEST.SOURCE(WITHSSI)", engine.ErrExists}, {0x702, "TEST.SOURCE(NEW)", engine.ErrNotFound}, {0x704, "TEST.SOURCE(NEW)", engine.ErrInvalid},
		{0x701, "TEST.SOURCE(1BAD)", engine.ErrInvalid}, {0x701, "TEST.VB(RAMP)", engine.ErrExists}, {0x701, "TEST.SEQ(NEW)", engine.ErrInvalid},
	} {
		if _, err := r.Restore(ctx, c.at, s.N(c.name), engine.RestoreOptions{}); !errors.Is(err, c.want) {
			t.Errorf("%s as %s: %v", c.at, c.name, err)
		}
	}
	if _, err := s.Compress(ctx, r.Name); !errors.Is(err, engine.ErrInUse) {
		t.Errorf("a compress under an open recovery: %v", err)
	}
	if c, err := s.LastChange(); err == nil {
		t.Errorf("a refusal made the change %v", c)
	}
	s.Done(r.Restore(ctx, 0x701, s.N("TEST.SOURCE(WITHSSI)"), engine.RestoreOptions{Replace: true}))
	if got := s.Text("TEST.SOURCE(NICKNAME)")[0]; got != "DELETED BY MISTAKE, LINE 1" {
		t.Errorf("the alias leads to %q", got)
	}
	if got := describeDead(recoveryOf(s, "TEST.SOURCE", false).Dead); !strings.HasSuffix(got, "000706/1") {
		t.Errorf("the replaced member is not dead: %s", got)
	}
}

// The linkage editor's own entries are the right answer for ours.
func TestLoadModuleEntriesAreRebuiltAsTheLinkageEditorMadeThem(t *testing.T) {
	s, ctx := openPatient(t, sampleInMemory(t, fixture.IBM001)), t.Context()
	_, err := s.Copy(ctx, s.N("TEST.LOAD"), s.N("MODEL.LOAD"), engine.CopyOptions{})
	s.Must(err)
	for _, c := range []struct {
		member, like string
		refusal      string
	}{
		{"BIG", "BIG", ""}, {"GENV", "GENV", ""}, {"OVLY", "OVLY", ""},
		{"BIG", "OVLY", "only one is an overlay"}, {"OVLY", "GENV", "only one is an overlay"}, {"BIG", "LARGE", "not the main entry"}, {"BIG", "", "borrow"},
	} {
		n := s.N("TEST.LOAD(" + c.member + ")")
		want, err := s.Member(n)
		s.Must(err)
		s.Done(s.Delete(ctx, n))
		r := recoveryOf(s, "TEST.LOAD", false)
		var o engine.RestoreOptions
		if c.like != "" {
			o.Like = s.N("MODEL.LOAD(" + c.like + ")")
		}
		if _, err = r.Restore(ctx, want.TTR, n, o); c.refusal != "" {
			if err == nil || !strings.Contains(err.Error(), c.refusal) {
				t.Errorf("%s like %s: %v", c.member, c.like, err)
			}
			_, err = r.Restore(ctx, want.TTR, n, engine.RestoreOptions{Like: s.N("MODEL.LOAD(" + c.member + ")")})
		}
		s.Must(err)
		if got, _ := s.Member(n); got.Pointers != want.Pointers || !bytes.Equal(got.UserData, want.UserData) {
			t.Errorf("%s has\n%X, want\n%X", n, got.UserData, want.UserData)
		}
	}
	// Another program lends its attributes, and none of its sizes.
	notes, err := recoveryOf(s, "TEST.LOAD", false).Restore(ctx, 5, s.N("TEST.LOAD(OLD)"), engine.RestoreOptions{Like: s.N("TEST.LOAD(GENV)")})
	s.Must(err)
	m, _ := s.Member(s.N("TEST.LOAD(OLD)"))
	if got := fmt.Sprintf("%X", m.UserData); !strings.HasPrefix(got, "00000A000000000002F20075381800") || !strings.Contains(strings.Join(notes, " "), "not certain") {
		t.Errorf("user data %s, notes %q", got, notes)
	}
}

func TestGuessesAndHistory(t *testing.T) {
	s := openPatient(t, emptyPatient(t, volumes.Device3390))
	s.Alloc("MY.LIB", engine.Allocation{Kind: engine.PDS, Format: enginetest.FB80})
	random := rand.New(rand.NewPCG(1, 2))
	var prose []string
	for range 400 {
		prose = append(prose, fmt.Sprint("MOVE ", random.Int32(), " TO ", random.Int32()))
	}
	for version := range 4 { // the first and the last have no line in common
		s.Put("MY.LIB(DRIFT)", prose[version*40:version*40+100])
	}
	for _, text := range []string{"//NIGHTLY  JOB (1),CLASS=A", "000100 PROGRAM-ID. PAYROLL.", "SORTER   CSECT", "* NOTHING TO GO BY"} {
		s.Put("MY.LIB(GONE)", []string{"", text})
		s.Done(s.Delete(t.Context(), s.N("MY.LIB(GONE)")))
	}
	r := recoveryOf(s, "MY.LIB", false)
	var guesses []string
	for _, d := range r.Dead {
		guesses = append(guesses, strings.TrimLeft(d.Guess.Display(s.CodePage(r.Name)), "."))
	}
	if want := []string{"DRIFT", "DRIFT", "DRIFT", "NIGHTLY", "PAYROLL", "SORTER", ""}; !slices.Equal(guesses, want) {
		t.Errorf("guessed %q", guesses)
	}
	want := slices.Clone(r.Dead[:3])
	if slices.Reverse(want); describeDead(r.History(s.N("MY.LIB(DRIFT)").Member)) != describeDead(want) {
		t.Errorf("the history is %s", describeDead(r.History(s.N("MY.LIB(DRIFT)").Member)))
	}
}

func TestDumpHoldsEveryRecordInPhysicalOrder(t *testing.T) {
	for _, library := range []string{"TEST.SOURCE", "TEST.VB", "TEST.LOAD"} {
		s := openPatient(t, sampleInMemory(t, fixture.IBM001))
		r := recoveryOf(s, library, false)
		_, _, err := r.Dump(t.Context(), s.N("MY.DUMP"))
		s.Must(err)
		if _, _, err := r.Dump(t.Context(), s.N("MY.DUMP")); !errors.Is(err, engine.ErrExists) {
			t.Errorf("a second dump: %v", err)
		}
		if d, _ := s.Stat(s.N("MY.DUMP")); d.Format != r.Format || d.DSORG != "PS" {
			t.Errorf("the dump of %s is %s %s", r.Format, d.DSORG, d.Format)
		}
		_, _, err = r.Rebuild(t.Context(), s.N("MY.LIB"))
		s.Must(err)
		members := s.Directory(s.N("MY.LIB"))
		slices.SortFunc(members, func(a, b engine.Member) int { return int(a.TTR) - int(b.TTR) })
		rest := s.Text("MY.DUMP")
		for _, m := range slices.DeleteFunc(members, func(m engine.Member) bool { return m.Alias }) {
			from, marker := library, "LIVE "+m.Name.String()
			if !r.IsLive(m.Name) {
				from, marker = "MY.LIB", m.Name.String()[1:]+" DEAD"
			}
			want := s.Text(from + "(" + m.Name.String() + ")")
			if len(rest) <= len(want) || !slices.Equal(rest[:len(want)], want) || !strings.Contains(rest[len(want)], marker) {
				t.Fatalf("the dump of %s does not go on with %s and its marker", library, m.Name)
			}
			rest = rest[len(want)+1:]
		}
		if len(rest) > 0 {
			t.Errorf("the dump of %s has %d records too many", library, len(rest))
		}
	}
}

func TestDeepFindsWhatIBMsCompressLeftBehind(t *testing.T) {
	s := openPatient(t, sampleInMemory(t, fixture.IBM001Compressed))
	if dead := recoveryOf(s, "TEST.SOURCE", false).Dead; len(dead) > 0 {
		t.Errorf("a compressed library has %s", describeDead(dead))
	}
	r := recoveryOf(s, "TEST.SOURCE", true)
	if got := describeDead(r.Dead); got != "000701/50! 000704/25=NUMBERED 000706/1=WITHSSI 000708/400=PAYUPD 000A04/12=AB" {
		t.Fatal(got)
	}
	s.Done(r.Restore(t.Context(), 0x701, s.N("TEST.SOURCE(BACK)"), engine.RestoreOptions{}))
	s.Done(r.Restore(t.Context(), 0x704, s.N("TEST.SOURCE(BACK2)"), engine.RestoreOptions{}))
	s.Put("TEST.SOURCE(NEXT)", enginetest.Lines("NEXT", 300))
	if got := s.Text("TEST.SOURCE(BACK)"); len(got) != 50 || got[49] != "DELETED BY MISTAKE, LINE 50" {
		t.Errorf("after another save, the restored member is %q", got)
	}
	if _, err := r.Restore(t.Context(), 0x708, s.N("TEST.SOURCE(LATE)"), engine.RestoreOptions{}); !errors.Is(err, engine.ErrChanged) {
		t.Errorf("restoring what the save overwrote: %v", err)
	}
}

func TestDeepRebuildsALibraryWhoseDirectoryWasOverwritten(t *testing.T) {
	for _, blocks := range []int{5, 70} { // in the second, the end of the directory survives
		fs := emptyPatient(t, volumes.Device3330)
		s := openUnverified(t, fs)
		s.Alloc("MY.LIB", engine.Allocation{Format: enginetest.FB80, DirectoryBlocks: blocks})
		for i := range 8 {
			s.Put(fmt.Sprintf("MY.LIB(M%d)", i), enginetest.Lines(fmt.Sprint("M", i), 90))
		}
		s.Done(s.Write(t.Context(), s.N("MY.LIB"), s.Source([]string{"OOPS"}), engine.WriteOptions{OverwriteDirectory: true}))
		if _, err := s.Recover(t.Context(), s.N("MY.LIB"), engine.RecoverOptions{}); err == nil || !strings.Contains(err.Error(), "deep") {
			t.Errorf("without deep: %v", err)
		}
		r := recoveryOf(s, "MY.LIB", true)
		if _, err := r.Restore(t.Context(), r.Dead[1].TTR, s.N("MY.LIB(X)"), engine.RestoreOptions{}); err == nil {
			t.Error("a member was restored into no directory")
		}
		_, _, err := r.Rebuild(t.Context(), s.N("MY.NEW"))
		s.Must(err)
		var whole, doubtful []string
		for _, m := range s.Directory(s.N("MY.NEW")) {
			text := s.Text("MY.NEW(" + m.Name.String() + ")")
			tag, _, _ := strings.Cut(text[0], " ")
			if m.Name.String()[0] == 'F' {
				doubtful = append(doubtful, tag)
			} else if whole = append(whole, tag); !slices.Equal(text, enginetest.Lines(tag, 90)) {
				t.Errorf("%s is not flagged, and is not whole", m.Name)
			}
		}
		want := map[int]string{5: "[OOPS M1] [M2 M3 M4 M5 M6 M7]", 70: "[OOPS] [M0 M1 M2 M3 M4 M5 M6 M7]"}[blocks]
		if got := fmt.Sprint(doubtful, whole); got != want {
			t.Errorf("with %d blocks: %s, want %s", blocks, got, want)
		}
		s.Must(verdictOn(s, "MY.NEW").Err())
	}
}

func TestRebuildLeavesOutAndNamesBlocksOfAnotherFormat(t *testing.T) {
	fs := sampleInMemory(t, fixture.IBM001)
	vandalise(t, fs, func(v *vandal) {
		v.tracks[v.absolute("TEST.SOURCE", 0)] = []volumes.Record{{Data: make([]byte, 121)}, {}}
		v.set("TEST.SOURCE", 82, 0x40, 0, 0x94, 0, 0, 121, 0, 121) // as a listing written over it leaves the DSCB
		v.set("TEST.SOURCE", 98, 0, 0, 1)
	})
	s := openUnverified(t, fs)
	r, err := s.Recover(t.Context(), s.N("TEST.SOURCE"), engine.RecoverOptions{Deep: true, RECFM: enginetest.FB80.RECFM, LRECL: 80})
	s.Must(err)
	defer r.Close()
	_, notes, err := r.Rebuild(t.Context(), s.N("MY.NEW"))
	s.Must(err)
	if len(s.Text("MY.NEW(R000103)")) != 400 || !strings.Contains(strings.Join(notes, " "), "the blocks at 000001") {
		t.Errorf("notes %q", notes)
	}
}

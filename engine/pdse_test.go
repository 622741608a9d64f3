package engine_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/internal/fixture"
	"dslist/volumes"
)

func newPDSE(s enginetest.System, space engine.Space, generations int) subject {
	s.Alloc("WORK01:MY.LIB", engine.Allocation{Kind: engine.PDSE, Format: enginetest.FB80, Space: space, MaxGenerations: generations})
	return subject{System: s, kind: engine.PDSE}
}

// pageFacts returns the I panel's facts by key, once it has seen that the pages add up.
func (s subject) pageFacts() map[string]engine.Fact {
	s.T.Helper()
	info, err := s.Info(s.T.Context(), s.N("MY.LIB"))
	s.Must(err)
	facts := map[string]engine.Fact{}
	for _, f := range info.Facts {
		facts[f.Key] = f
	}
	sum := facts["data_pages"].Number + facts["directory_pages"].Number + facts["free_pages"].Number + facts["pending_pages"].Number
	if want := info.Tracks * info.Device.RecordsPerTrack(0, 4096); sum != want || facts["pages"].Number != want {
		s.T.Errorf("the pages add up to %d, want %d: %v", sum, want, info.Facts)
	}
	return facts
}

func TestPDSEGrowsTo123ExtentsAndShrinks(t *testing.T) {
	path := enginetest.NewImage(t, "WORK01", volumes.Device3390, 40, true)
	s, ctx := newPDSE(enginetest.Images(t, path), engine.Space{Primary: 1, Secondary: 1}, 0), t.Context()
	s.fill(1, "SMALL")
	const fitting = (123*12 - 6) * 4064 / 80
	err := refused(s.System, engine.ErrNoSpace, func() (engine.Notes, error) {
		return s.Write(ctx, s.in("BIG"), s.Source(enginetest.Lines("BIG", fitting+1)), engine.WriteOptions{})
	})
	s.fill(fitting, "BIG")
	if facts := s.pageFacts(); engine.Abend(err) != "E37-04" || facts["extents"].Number != 123 || facts["free_pages"].Number != 0 {
		t.Errorf("refused with %v, then %v", err, facts)
	}
	wantLines(s.System, "MY.LIB(BIG)", enginetest.Lines("BIG", fitting))
	fixture.CheckCCKD(t, path)
	s.Done(s.Delete(ctx, s.in("BIG")))
	if freed, _, err := s.Release(ctx, s.N("MY.LIB")); err != nil || freed != 122 {
		t.Errorf("released %d tracks, %v", freed, err)
	}
	wantLines(s.System, "MY.LIB(SMALL)", enginetest.Lines("SMALL", 1))
}

func TestAPDSEListsInBatches(t *testing.T) {
	s := newPDSE(enginetest.Images(t, enginetest.NewImage(t, "WORK01", volumes.Device3390, 3, false)), engine.Space{Primary: 20}, 0)
	var members []string
	for i := range 2000 {
		members = append(members, fmt.Sprintf("M%04d", i))
	}
	s.fill(0, members...)
	s.Done(s.Alias(t.Context(), s.in("M0000"), s.in("M1000A").Member))
	before := s.IO().DirectoryRead
	for batch, err := range s.Members(t.Context(), s.N("MY.LIB"), "") {
		if read := s.IO().DirectoryRead - before; err != nil || len(batch) < 100 || read > 10 {
			t.Errorf("the first batch has %d members, from %d pages, %v", len(batch), read, err)
		}
		break
	}
	wantNames(s.System, "MY.LIB", strings.Join(slices.Insert(members, 1001, "M1000A>M0000"), " "))
	for _, m := range s.Directory(s.N("MY.LIB")) {
		if stats, _ := m.Stats(); stats.User != "TESTER" {
			t.Fatalf("%s has the statistics %+v", m.Name, stats)
		}
	}
}

func TestPDSEIsNeverFullOfDeadSpace(t *testing.T) {
	s := newPDSE(siteOf(t, 5, volumes.Device3390), engine.Space{Primary: 1}, 0)
	for i := range 30 {
		s.Put("MY.LIB(ONE)", enginetest.Lines("ONE", 120+i))
	}
	before, err := enginetest.Dump(t.Context(), s.System.System)
	s.Must(err)
	written := s.IO().DirectoryWritten
	gain, err := s.Compress(t.Context(), s.N("MY.LIB"))
	s.Must(err)
	if after, _ := enginetest.Dump(t.Context(), s.System.System); gain.Needless == "" || after != before || s.IO().DirectoryWritten != written {
		t.Errorf("compress gives %+v", gain)
	}
	err = refused(s.System, engine.ErrNoSpace, func() (engine.Notes, error) {
		return s.Write(t.Context(), s.in("TWO"), s.Source(enginetest.Lines("TWO", 300)), engine.WriteOptions{})
	})
	if engine.Abend(err) != "D37-04" {
		t.Errorf("a full library gives %v", err)
	}
}

func TestHerculesSeesAPDSEAsSequentialPages(t *testing.T) {
	path := enginetest.NewImage(t, "WORK01", volumes.Device3390, 5, false)
	s := subject{System: enginetest.Images(t, path), kind: engine.PDSE}
	s.create("MY.LIB", engine.Format{RECFM: enginetest.FB80.RECFM, LRECL: 64}) // dasdseq cuts each block into whole records
	s.fill(600, "ONE")
	rows := herculesLines(t, "dasdls", "-info", path)
	if i := slices.IndexFunc(rows, func(row string) bool { return strings.HasPrefix(row, "MY.LIB ") }); i < 0 || !strings.Contains(rows[i], " PS ") {
		t.Errorf("dasdls lists %q", rows)
	}
	folder := t.TempDir()
	fixture.Hercules(t, folder, "dasdseq", path, "MY.LIB")
	pages, err := os.ReadFile(filepath.Join(folder, "MY.LIB"))
	if s.Must(err); len(pages) != 24*4096 {
		t.Fatalf("dasdseq gives %d bytes, want two tracks of pages", len(pages))
	}
	var data []byte
	for page := range slices.Chunk(pages[5*4096:], 4096) {
		data = append(data, page[32:32+int(page[10])<<8+int(page[11])]...)
	}
	if !bytes.Equal(data, slices.Concat(s.Records(s.in("ONE"), engine.ReadOptions{})...)) {
		t.Error("the pages after the first five are not the member's records")
	}
}

func TestWritingOverADirectory(t *testing.T) {
	s, ctx := newPDSE(siteOf(t, 5, volumes.Device3390), engine.Space{Primary: 2}, 0), t.Context()
	s.fill(3, "ONE")
	overwrite := func(name string) (engine.Notes, error) {
		return s.Write(ctx, s.N(name), s.Source([]string{"OOPS"}), engine.WriteOptions{OverwriteDirectory: true})
	}
	if err := refused(s.System, engine.ErrInvalid, func() (engine.Notes, error) { return overwrite("MY.LIB") }); engine.Abend(err) != "S213-4C" {
		t.Errorf("a PDSE gives %v", err)
	}
	_, err := s.Copy(ctx, s.N("MY.LIB"), s.N("MY.PDS"), engine.CopyOptions{Kind: engine.PDS})
	s.Must(err)
	s.Done(overwrite("MY.PDS"))
	_, reading := s.Read(ctx, s.N("MY.PDS(ONE)"), engine.ReadOptions{})
	_, writing := s.Write(ctx, s.N("MY.PDS(TWO)"), s.Source(nil), engine.WriteOptions{})
	for _, err := range []error{reading, writing} {
		if !errors.Is(err, engine.ErrDamaged) || !strings.Contains(err.Error(), "overwritten") {
			t.Errorf("the PDS gives %v", err)
		}
	}
	s.Done(s.Delete(ctx, s.N("MY.PDS")))
}

// generationTexts returns a member's versions, the newest first.
func generationTexts(s enginetest.System, name string) (texts []string) {
	s.T.Helper()
	all, err := s.Generations(s.T.Context(), s.N(name))
	s.Must(err)
	for _, g := range all {
		records := s.Records(s.N(name), engine.ReadOptions{Generation: g.Relative})
		if len(records) != g.Records || !reflect.DeepEqual(records, s.Records(s.N(name), engine.ReadOptions{Generation: g.Number})) {
			s.T.Errorf("generation %+v has %d records, or others by its number", g, len(records))
		}
		stats, _ := g.Member.Stats()
		texts = append(texts, fmt.Sprintf("%d:%s:%d", g.Number, strings.Fields(s.CodePage(engine.Name{}).Decode(records[0]))[0], stats.Level))
	}
	return texts
}

func TestGenerations(t *testing.T) {
	s, ctx := newPDSE(siteOf(t, 5, volumes.Device3390), engine.Space{Primary: 5}, 2), t.Context()
	want := func(member, texts string) {
		t.Helper()
		if got := strings.Join(generationTexts(s.System, "MY.LIB("+member+")"), " "); got != texts {
			t.Errorf("%s has %s, want %s", member, got, texts)
		}
	}
	s.Put("MY.LIB(ONE)", []string{"A"})
	s.Done(s.Alias(ctx, s.in("ONE"), s.in("UNO").Member))
	for _, text := range []string{"B", "C", "D"} {
		s.Put("MY.LIB(ONE)", []string{text})
	}
	want("ONE", "0:D:3 3:C:2 2:B:1")
	s.Done(s.RestoreGeneration(ctx, s.in("ONE"), -2))
	s.Done(s.Rename(ctx, s.in("ONE"), s.in("TWO")))
	want("TWO", "0:B:1 4:D:3 3:C:2")
	wantLines(s.System, "MY.LIB(UNO)", []string{"B"})
	_ = refused(s.System, engine.ErrNotFound, func() (engine.Notes, error) { return s.RestoreGeneration(ctx, s.in("TWO"), 2) })
	_ = refused(s.System, engine.ErrNotFound, func() (engine.Notes, error) { return s.RestoreGeneration(ctx, s.in("TWO"), -3) })
	notes, err := s.Delete(ctx, s.in("TWO"))
	if facts := s.pageFacts(); err != nil || !strings.Contains(fmt.Sprint(notes), "generations") || facts["data_pages"].Number != 0 {
		t.Errorf("deleting gives %q, %v and leaves %v", notes, err, facts)
	}
}

func TestCopyingAPDSEToAnotherDeviceKeepsEverything(t *testing.T) {
	s, ctx := newPDSE(siteOf(t, 20, volumes.Device3390, volumes.Device2314, volumes.Device3350, volumes.Device2311), engine.Space{Primary: 6}, 3), t.Context()
	s.fill(100, "D", "C", "B", "A")
	s.fill(1000, "B")
	s.fill(7, "B")
	s.Done(s.Alias(ctx, s.in("A"), s.in("E").Member))
	s.Done(s.Delete(ctx, s.in("C")))
	directory, generations := s.Directory(s.N("MY.LIB")), generationTexts(s.System, "MY.LIB(B)")
	move := func(volume string) (engine.Notes, error) {
		result, err := s.Copy(ctx, s.N("MY.LIB"), s.N(volume+":MY.LIB"), engine.CopyOptions{Move: true})
		return result.Notes, err
	}
	for _, volume := range []string{"WORK02", "WORK03"} {
		s.Done(move(volume))
		if got := s.Directory(s.N(volume + ":MY.LIB")); !reflect.DeepEqual(got, directory) || !slices.Equal(generationTexts(s.System, "MY.LIB(B)"), generations) {
			t.Errorf("on %s the directory is %v, want %v, or the generations differ", volume, got, directory)
		}
		wantLines(s.System, "MY.LIB(E)", enginetest.Lines("A", 100))
		s.pageFacts()
	}
	_ = refused(s.System, engine.ErrUnsupported, func() (engine.Notes, error) { return move("WORK04") })
}

func TestConvertThereAndBack(t *testing.T) {
	path := fixture.Copy(t, fixture.IBM001)
	s, ctx := enginetest.Images(t, path), t.Context()
	contents := func(n engine.Name) (all []string) {
		for _, m := range s.Directory(n) {
			all = append(all, fmt.Sprintf("%s %s %X %X", m.Name, m.AliasOf, m.UserData, s.Records(n.With(m.Name), engine.ReadOptions{})))
		}
		return all
	}
	cat := func() []string { return herculesLines(t, "dasdcat", "-i", path, "TEST.SOURCE/*:c") }
	text := cat()
	for _, name := range []string{"TEST.SOURCE", "TEST.VB", "TEST.EMPTY"} {
		n := s.N(name)
		want := contents(n)
		for _, kind := range []engine.Kind{engine.PDSE, engine.PDS} {
			s.Done(s.Convert(ctx, n, kind, engine.ConvertOptions{}))
			if d, err := s.Stat(n); err != nil || d.Kind != kind || !slices.Equal(contents(n), want) {
				t.Errorf("%s as %s is %+v, %v, or its members differ", name, kind, d, err)
			}
		}
	}
	if got := cat(); len(text) < 10 || !slices.Equal(got, text) {
		t.Errorf("dasdcat gives %d lines that are not the %d from before", len(got), len(text))
	}
	err := refused(s, engine.ErrUnsupported, func() (engine.Notes, error) {
		return s.Convert(ctx, s.N("TEST.LOAD"), engine.PDSE, engine.ConvertOptions{})
	})
	if !strings.Contains(err.Error(), "note lists") {
		t.Errorf("a load library gives %v", err)
	}
	n := s.N("TEST.SOURCE")
	s.Done(s.Convert(ctx, n, engine.PDSE, engine.ConvertOptions{MaxGenerations: 1}))
	s.Put("TEST.SOURCE(NEW)", nil)
	s.Put("TEST.SOURCE(NEW)", nil)
	_ = refused(s, engine.ErrUnsupported, func() (engine.Notes, error) { return s.Convert(ctx, n, engine.PDS, engine.ConvertOptions{}) })
	s.Done(s.Convert(ctx, n, engine.PDS, engine.ConvertOptions{DropGenerations: true}))
	fixture.CheckCCKD(t, path)
}

func TestTokens(t *testing.T) {
	s, ctx := newPDSE(siteOf(t, 5, volumes.Device3390), engine.Space{Primary: 5}, 0), t.Context()
	s.fill(100, "B", "A")
	want := s.Records(s.in("A"), engine.ReadOptions{})
	r, err := s.ReadTTR(ctx, s.N("MY.LIB"), 0x000003)
	s.Must(err)
	defer r.Close()
	for i := range want {
		token, err := r.NoteTTR()
		rec, failure := r.Next()
		if s.Must(errors.Join(err, failure)); token != engine.TTR(0x100001+i) || !bytes.Equal(rec, want[i]) {
			t.Fatalf("record %d has token %s and is %X", i, token, rec)
		}
	}
	s.Must(r.PointTTR(0x10002A))
	if rec, err := r.Next(); err != nil || !bytes.Equal(rec, want[41]) {
		t.Errorf("10002A is %X, %v", rec, err)
	}
	directory, err := s.ReadTTR(ctx, s.N("MY.LIB"), 0x000001)
	s.Must(err)
	defer directory.Close()
	entries := fmt.Sprintf("0062C1404040404040400000030F%XC2404040404040400000020F%XFFFFFFFFFFFFFFFF00000000", s.entry("A").UserData, s.entry("B").UserData)
	if b, err := directory.Next(); err != nil || len(b) != 256 || fmt.Sprintf("%X", b[:0x62]) != entries {
		t.Errorf("the directory block is %X, %v", b, err)
	}
	for token, kind := range map[engine.TTR]error{0: engine.ErrInvalid, 4: engine.ErrNotFound, 0x080000: engine.ErrInvalid, 0x100001: engine.ErrInvalid} {
		if _, err := s.ReadTTR(ctx, s.N("MY.LIB"), token); !errors.Is(err, kind) {
			t.Errorf("token %s gives %v", token, err)
		}
	}
}

// TestVersion1StillReads opens a volume that was written in layout version 1. That file is never written anew.
func TestVersion1StillReads(t *testing.T) {
	s := enginetest.Images(t, fixture.Copy(t, fixture.PDSEVersion1))
	var names []string
	for i := range 150 {
		if name := fmt.Sprintf("M%03d", i); i%2 == 1 || i >= 40 {
			names = append(names, name)
			wantLines(s, "V1.FIXED("+name+")", enginetest.Lines(name, i%7+1))
		}
	}
	wantNames(s, "V1.FIXED", "ALSO>SPREAD EMPTY HISTORY "+strings.Join(names, " ")+" SPREAD")
	wantLines(s, "V1.FIXED(EMPTY)", nil)
	wantLines(s, "V1.FIXED(ALSO)", enginetest.Lines("SPREAD", 1200))
	wantLines(s, "V1.VARIABLE(TEXT)", enginetest.Lines("TEXT", 900))
	if got := generationTexts(s, "V1.FIXED(HISTORY)"); !slices.Equal(got, []string{"0:FOURTH:3", "3:THIRD:2", "2:SECOND:1"}) {
		t.Errorf("the generations are %q", got)
	}
	s.Put("V1.VARIABLE(NEW)", enginetest.Lines("NEW", 5)) // which frees a pending delete whose reader is long gone
	s.Done(s.Delete(t.Context(), s.N("V1.FIXED(SPREAD)")))
}

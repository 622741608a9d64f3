package engine_test

import (
	"bytes"
	"encoding/binary"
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

// portable is a member with each disk address in it replaced by the number of the block that it leads to.
type portable struct {
	Name, AliasOf string
	UserData      []byte
	Records       [][]byte
}

func portableLibrary(s enginetest.System, name engine.Name) (all []portable) {
	s.T.Helper()
	for _, m := range s.Directory(name) {
		p := portable{m.Name.String(), m.AliasOf.String(), append([]byte{}, m.UserData...), s.Records(name.With(m.Name), engine.ReadOptions{})}
		if m.Pointers > 0 {
			ttrs, err := s.BlockAddresses(name.With(m.Name))
			s.Must(err)
			number := func(pointer []byte) int {
				i := slices.Index(ttrs, engine.TTR(binary.BigEndian.Uint32(pointer)>>8))
				if i < 0 {
					s.T.Fatalf("%s points at %X, which is not one of its blocks", m.Name, pointer[:3])
				}
				pointer[0], pointer[1], pointer[2] = 0, 0, byte(i)
				return i
			}
			for pointer := range slices.Chunk(p.UserData[:4*m.Pointers], 4) {
				for note := range slices.Chunk(p.Records[number(pointer)][:4*pointer[3]], 4) {
					if !bytes.Equal(note[:3], []byte{0, 0, 0}) {
						number(note)
					}
				}
			}
		}
		all = append(all, p)
	}
	return all
}

// sameData requires that two data sets have one format, and the same records under the same names.
func sameData(s enginetest.System, gotName, wantName string) {
	s.T.Helper()
	got, err := s.Stat(s.N(gotName))
	s.Must(err)
	want, err := s.Stat(s.N(wantName))
	s.Must(err)
	switch {
	case got.Format != want.Format || got.Library != want.Library:
		s.T.Errorf("%s is %s %s, and %s is %s %s", gotName, got.DSORG, got.Format, wantName, want.DSORG, want.Format)
	case got.Library && !reflect.DeepEqual(portableLibrary(s, got.Name), portableLibrary(s, want.Name)):
		s.T.Errorf("the members of %s differ from those of %s", gotName, wantName)
	case !got.Library && !slices.EqualFunc(s.Records(got.Name, engine.ReadOptions{}), s.Records(want.Name, engine.ReadOptions{}), bytes.Equal):
		s.T.Errorf("the records of %s differ from those of %s", gotName, wantName)
	}
}

func tryReceive(s enginetest.System, where, to string, o engine.CopyOptions) error {
	archive, err := s.OpenArchive(s.T.Context(), where, "")
	if err != nil {
		return err
	}
	defer s.CloseArchive(archive.ID)
	_, err = s.Receive(s.T.Context(), archive.DataSets[0].Name, s.N(to), o)
	return err
}

func receive(s enginetest.System, where, to string) {
	s.T.Helper()
	err := tryReceive(s, where, to, engine.CopyOptions{})
	s.Must(err)
}

func transmit(s enginetest.System, name string, o engine.TransmitOptions) string {
	s.T.Helper()
	path := filepath.Join(s.T.TempDir(), "sent.xmi")
	_, err := s.TransmitFile(s.T.Context(), s.N(name), path, o)
	s.Must(err)
	return path
}

// dasdload makes the volume LOADED from statements such as "A.B xmit a.xmi".
func dasdload(t *testing.T, statements ...string) string {
	t.Helper()
	folder := t.TempDir()
	saveFile(t, filepath.Join(folder, "control"), "LOADED 3390 20\n"+strings.Join(statements, "\n")+"\n")
	stdout, stderr := fixture.Hercules(t, folder, "dasdload", "-z", "control", "loaded.cckd", "1")
	if said := string(stdout) + string(stderr); !strings.Contains(said, "HHCDL016I") || strings.Contains(said, "WARNING") {
		t.Fatalf("dasdload:\n%s", said)
	}
	return filepath.Join(folder, "loaded.cckd")
}

func saveFile(t testing.TB, path, content string) string {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(content), 0o644)); err != nil {
		t.Fatal(err)
	}
	return path
}

func loadFile(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func workVolume(t *testing.T) string {
	return enginetest.NewImage(t, "WORK01", volumes.Device3390, 30, true)
}

func TestReceiveGivesWhatDasdloadGives(t *testing.T) {
	t.Parallel()
	methods := map[string]string{"test_pds.xmi": "xmit", "test_pds_msg.xmi": "xmit", "help_aliases.xmi": "xmit", "manual_vba.xmi": "xmit", "test_seq.xmi": "xmseq"}
	var paths, statements []string
	for file, method := range methods {
		paths = append(paths, fixture.Public(t, file))
		statements = append(statements, fmt.Sprintf("FILE%d %s %s", len(paths)-1, method, paths[len(paths)-1]))
	}
	loaded, work := dasdload(t, statements...), workVolume(t)
	s := enginetest.Images(t, loaded, work)
	for i, path := range paths {
		name := fmt.Sprintf("FILE%d", i)
		receive(s, path, "WORK01:"+name)
		sameData(s, "WORK01:"+name, "LOADED:"+name)
		if strings.HasSuffix(path, "seq.xmi") {
			continue
		}
		ours, _ := fixture.Hercules(t, "", "dasdcat", "-i", work, name+"/*")
		if theirs, _ := fixture.Hercules(t, "", "dasdcat", "-i", loaded, name+"/*"); len(ours) < 1000 || !bytes.Equal(ours, theirs) {
			t.Errorf("%s: dasdcat gives %d bytes of what was received, and %d of what dasdload loaded", path, len(ours), len(theirs))
		}
	}
}

func TestReceiveAPDSE(t *testing.T) {
	t.Parallel()
	s := enginetest.Images(t, workVolume(t))
	receive(s, fixture.Public(t, "pdse_sample.xmi"), "MY.PDSE")
	d, err := s.Stat(s.N("MY.PDSE"))
	members := s.Directory(d.Name)
	if err != nil || d.Kind != engine.PDSE || len(members) != 31 {
		t.Fatalf("%s with %d members, %v", d.Kind, len(members), err)
	}
	// z/OS counted the lines, so this shows that each name has its own data.
	for _, m := range members {
		if stats, ok := m.Stats(); !ok || stats.Lines != len(s.Records(d.Name.With(m.Name), engine.ReadOptions{})) {
			t.Errorf("%s does not have the %d lines of its statistics", m.Name, stats.Lines)
		}
	}
}

func TestDasdloadLoadsWhatWeTransmit(t *testing.T) {
	t.Parallel()
	image, work := fixture.Copy(t, fixture.IBM001), workVolume(t)
	s := enginetest.Images(t, image, work)
	sources := []string{"TEST.SOURCE", "TEST.LOAD", "TEST.VB", "TEST.EMPTY", "TEST.SEQ", "TEST.LOAD.UNLOAD", "PDSE.SOURCE", "PDSE.VB"}
	var statements []string
	for i, name := range sources {
		if last, isNew := strings.CutPrefix(name, "PDSE."); isNew {
			_, err := s.Copy(t.Context(), s.N("TEST."+last), s.N("WORK01:"+name), engine.CopyOptions{Kind: engine.PDSE})
			s.Must(err)
		}
		d, err := s.Stat(s.N(name))
		s.Must(err)
		path := transmit(s, name, engine.TransmitOptions{Message: []string{"A MESSAGE"}[:i%2]})
		statements = append(statements, fmt.Sprintf("THEIRS.%s %s %s", name, map[bool]string{true: "xmit", false: "xmseq"}[d.Library], path))
		receive(s, path, "WORK01:OURS."+name)
		if back, _ := s.Stat(s.N("OURS." + name)); back.Kind != d.Kind {
			t.Errorf("%s came back as %s", name, back.Kind)
		}
	}
	receive(s, transmit(s, "TEST.SPANNED", engine.TransmitOptions{}), "WORK01:SPANNED") // dasdload cannot span records
	sameData(s, "SPANNED", "TEST.SPANNED")
	s = enginetest.Images(t, image, work, dasdload(t, statements...))
	for _, name := range sources {
		sameData(s, "OURS."+name, name)
		sameData(s, "THEIRS."+name, name)
	}
}

func TestIBMsUnloadReloadsEqual(t *testing.T) {
	t.Parallel()
	s := enginetest.Images(t, fixture.Copy(t, fixture.IBM001), workVolume(t))
	receive(s, "TEST.LOAD.UNLOAD", "WORK01:FROM.DISK")
	sameData(s, "FROM.DISK", "TEST.LOAD")
	for name, o := range map[string]engine.CatOptions{
		"BARE": {Form: engine.AsBinary}, "RDW": {Form: engine.AsRDW}, "BDW": {Form: engine.AsBinary, ReadOptions: engine.ReadOptions{Blocks: true}},
	} {
		var file strings.Builder
		s.Done(s.Cat(t.Context(), s.N("TEST.LOAD.UNLOAD"), &file, o))
		receive(s, saveFile(t, filepath.Join(t.TempDir(), "load.unl"), file.String()), "IBM001:"+name)
		sameData(s, name, "TEST.LOAD")
	}
}

func TestArchiveWithinArchive(t *testing.T) {
	t.Parallel()
	image := fixture.Copy(t, fixture.IBM001)
	s := enginetest.Images(t, image)
	inner := transmit(s, "TEST.SOURCE(WITHSSI)", engine.TransmitOptions{Message: []string{"Dear reader,", "", "¢"}, To: "there.you"})
	s.Alloc("MY.LIB", engine.Allocation{Kind: engine.PDS, Format: enginetest.FB80})
	cards := slices.Collect(slices.Chunk([]byte(loadFile(t, inner)), 80))
	s.Done(s.Write(t.Context(), s.N("MY.LIB(INNER)"), engine.SourceOf(cards), engine.WriteOptions{}))

	alone := enginetest.Images(t, transmit(s, "MY.LIB", engine.TransmitOptions{}), "MY.LIB(INNER)")
	info, err := alone.DescribeArchive("XMIT02")
	alone.Must(err)
	if !slices.Equal(info.Message, []string{"Dear reader,", "", "¢"}) || info.From != "DSLIST.TESTER" || info.To != "THERE.YOU" || !info.Sent.Equal(enginetest.Noon()) {
		t.Errorf("the headers say %+v", info)
	}
	if members := alone.Directory(alone.N("TEST.SOURCE")); len(members) != 2 || members[0].AliasOf != members[1].Name {
		t.Errorf("want a member and its alias, got %v", members)
	}
	if got, want := alone.Text("TEST.SOURCE(NICKNAME)"), s.Text("TEST.SOURCE(WITHSSI)"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if _, err := alone.Delete(t.Context(), alone.N("TEST.SOURCE(NICKNAME)")); !errors.Is(err, engine.ErrReadOnly) {
		t.Errorf("deleting from an archive: %v", err)
	}
}

func TestSpoiledArchivesAreRefusedWithTheReason(t *testing.T) {
	t.Parallel()
	work := workVolume(t)
	s := enginetest.Images(t, fixture.Copy(t, fixture.IBM001), work)
	library, sequential := loadFile(t, transmit(s, "TEST.SOURCE", engine.TransmitOptions{})), loadFile(t, transmit(s, "TEST.SEQ", engine.TransmitOptions{}))
	page, before := s.CodePage(engine.Name{}), loadFile(t, work)
	const copyr1, inmcopy = "\xCA\x6D\x0F", "\x00\x07\xC9\xD5\xD4\xC3\xD6\xD7\xE8"
	for _, c := range []struct{ content, says string }{
		{library[:len(library)/2], "cut off after"},
		{library[:100], "cut off after 100 bytes"},
		{sequential[:len(sequential)-200], "cut off after"},
		{page.Decode([]byte(library)), "translated to ASCII"},
		{library[:2000] + "\r\n" + library[2000:], "transferred as text"},
		{strings.Replace(library, "\x00"+copyr1, "\x11"+copyr1, 1), "program objects"},
		{strings.Replace(library, "\x00"+copyr1, "\x80"+copyr1, 1), "incomplete"},
		{strings.Replace(sequential, inmcopy, "\x00\x07\xC9\xC5\xC2\xD6\xE3\xC8\xD9", 1), "the program IEBOTHR"},
		{"plain text, and long enough", "neither an XMIT file nor"},
	} {
		err := tryReceive(s, saveFile(t, filepath.Join(t.TempDir(), "bad.xmi"), c.content), "WORK01:NEW", engine.CopyOptions{})
		if err == nil || !strings.Contains(err.Error(), c.says) || !strings.Contains(err.Error(), "bad.xmi") {
			t.Errorf("want an error that names the file and says %q, got %v", c.says, err)
		}
	}
	if loadFile(t, work) != before {
		t.Error("a refused receive changed the volume")
	}

	// What is whole in a cut-off file can still be had.
	first := slices.MinFunc(s.Directory(s.N("TEST.SOURCE")), func(a, b engine.Member) int { return int(a.TTR) - int(b.TTR) }).Name
	cut := saveFile(t, filepath.Join(t.TempDir(), "cut.xmi"), library[:len(library)-500])
	err := tryReceive(s, cut, "WORK01:SAVED", engine.CopyOptions{Members: []engine.MemberName{first}})
	s.Must(err)
	if got, want := s.Text("SAVED("+first.String()+")"), s.Text("TEST.SOURCE("+first.String()+")"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}

	programs, err := s.OpenArchive(t.Context(), saveFile(t, cut, strings.Replace(library, "\x00"+copyr1, "\x11"+copyr1, 1)), "")
	s.Must(err)
	if d := programs.DataSets[0]; d.DSORG != "PO-E" || len(s.Directory(d.Name)) != 14 {
		t.Errorf("program objects are not listed: %+v", d)
	}
}

func TestTransmitNeverLosesAFile(t *testing.T) {
	t.Parallel()
	image := fixture.Copy(t, fixture.IBM001)
	s := enginetest.Images(t, image)
	folder := t.TempDir()
	kept := saveFile(t, filepath.Join(folder, "kept.xmi"), "precious")
	for _, c := range []struct {
		name, path string
		replace    bool
		want       error
	}{
		{"TEST.VB", kept, false, engine.ErrExists},
		{"TEST.VB(NONE)", kept, true, engine.ErrNotFound},
		{"TEST.VB", image, true, engine.ErrInvalid},
		{"TEST.VB", folder, true, engine.ErrInvalid},
	} {
		if _, err := s.TransmitFile(t.Context(), s.N(c.name), c.path, engine.TransmitOptions{Replace: c.replace}); !errors.Is(err, c.want) {
			t.Errorf("%s to %s: %v, want %v", c.name, c.path, err, c.want)
		}
	}
	if left, _ := os.ReadDir(folder); len(left) != 1 || loadFile(t, kept) != "precious" {
		t.Errorf("the folder has %v", left)
	}
}

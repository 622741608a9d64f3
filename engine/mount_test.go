package engine_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/internal/fixture"
	"dslist/volumes"
)

// mountedAs requires one volume for each want: its ID, or after a ! some words of the reason that it did not open.
func mountedAs(t *testing.T, o engine.Options, want ...string) enginetest.System {
	t.Helper()
	s, err := engine.Open(o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Close() })
	if !slices.EqualFunc(s.Volumes(), want, func(v engine.Volume, want string) bool {
		reason, failed := strings.CutPrefix(want, "!")
		return failed && v.Problem != nil && strings.Contains(v.Problem.Error(), reason) || v.Problem == nil && v.ID == want
	}) {
		t.Fatalf("mounted %v, want %q", s.Volumes(), want)
	}
	return enginetest.System{System: s, T: t}
}

func TestMountAnInstallation(t *testing.T) {
	t.Parallel()
	root := t.TempDir()
	at := func(path string) string { return filepath.Join(root, path) }
	base := string(fixture.Bytes(t, fixture.IBM001))
	saveFile(t, at("dasd/first.150"), base)
	saveFile(t, at("dasd/second.151"), base)
	saveFile(t, at("shadow/first_1.150"), string(fixture.Bytes(t, fixture.IBM001Shadow)))
	saveFile(t, at("dasd/fba.200"), "FBA_C370"+strings.Repeat("\x00", 2000))
	config := saveFile(t, at("conf/mvs.cnf"), `MAINSIZE 16
0150 3330 dasd/first.150 sf=shadow/first_*.150
0151 3330 dasd/second.151 ro
0152 3330 dasd/gone.152
0153 3330 localhost:3990:0153
0154 3330 dasd/../dasd/first.150
0200 3370 dasd/fba.200
${NOT_SET_ANYWHERE:=INCLUDE conf/local.cnf}
`)
	s := mountedAs(t, engine.Options{Paths: []string{config}}, "IBM001", "IBM001:2", "!mvs.cnf line 4", "!another Hercules", "!FBA")
	if notes := s.Notes(); len(notes) != 1 || !strings.Contains(notes[0], "local.cnf is missing") {
		t.Errorf("the notes are %q", notes)
	}
	if _, err := s.Stat(s.N("TEST.SOURCE")); !errors.Is(err, engine.ErrAmbiguous) {
		t.Errorf("a name on two volumes: %v", err)
	}
	second := s.N("TEST.SOURCE")
	second.Volume = "IBM001:2"
	shadowed, _ := s.Stat(s.N("IBM001:TEST.SOURCE"))
	if plain, _ := s.Stat(second); shadowed.UsedTracks == 0 || shadowed.UsedTracks >= plain.UsedTracks {
		t.Errorf("the compress in the shadow file is not seen: %d tracks, and without it %d", shadowed.UsedTracks, plain.UsedTracks)
	}
	if err := s.Writable("IBM001:2"); !errors.Is(err, engine.ErrReadOnly) {
		t.Errorf("a disk that is ro: %v", err)
	}
	s.Put("IBM001:TEST.SOURCE(NEW)", []string{"IN THE SHADOW"})
	if loadFile(t, at("dasd/first.150")) != base {
		t.Error("the base was written")
	}
	if _, err := engine.Open(engine.Options{Paths: []string{root}}); err == nil || !strings.Contains(err.Error(), "name "+config) {
		t.Errorf("the root of the installation: %v", err)
	}
}

func TestMountAFolder(t *testing.T) {
	t.Parallel()
	image := fixture.Copy(t, fixture.IBM001)
	folder := filepath.Dir(image)
	saveFile(t, filepath.Join(folder, "later.cckd"), loadFile(t, workVolume(t))[:700])
	saveFile(t, filepath.Join(folder, "notes.txt"), "not a volume")
	saveFile(t, filepath.Join(folder, "source.xmi"), loadFile(t, transmit(enginetest.Images(t, fixture.Copy(t, fixture.IBM001)), "TEST.SOURCE", engine.TransmitOptions{})))
	_ = os.Symlink(image, filepath.Join(folder, "link.cckd")) // where there are links, it is one volume all the same
	s := mountedAs(t, engine.Options{Paths: []string{folder}}, "IBM001", "!later.cckd", "XMIT01")
	if d, err := s.Stat(s.N("TEST.SOURCE")); err != nil || d.Name.Volume != "IBM001" {
		t.Errorf("a name on a volume and in an archive gives %s, %v", d.Name.Volume, err)
	}
}

func TestShadowTemplateGoesToItsOwnImage(t *testing.T) {
	t.Parallel()
	image, work, shadow := fixture.Copy(t, fixture.IBM001), workVolume(t), fixture.Copy(t, fixture.IBM001Shadow)
	s := mountedAs(t, engine.Options{Paths: []string{work, image}, Shadow: shadow}, "WORK01", "IBM001")
	if d, err := s.Stat(s.N("TEST.LOAD")); err != nil || d.UsedTracks != 5 {
		t.Errorf("%d tracks in use, %v; want the 5 after the compress", d.UsedTracks, err)
	}
	if _, err := engine.Open(engine.Options{Paths: []string{work, image}, Shadow: "other_*.shadow"}); !errors.Is(err, engine.ErrInvalid) {
		t.Errorf("a template that could be for either: %v", err)
	}
	if _, err := engine.Open(engine.Options{Paths: []string{"missing.cckd"}}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a file that is not there: %v", err)
	}
}

func TestEverySampleOpensOrIsExplained(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		file     string
		dataSets int
		refusal  string
	}{
		{file: fixture.IBM001, dataSets: 7}, {file: fixture.IBM001Compressed, dataSets: 7}, {file: fixture.IBM001Shadow, refusal: "is a shadow file"},
		{file: "tso003.192", dataSets: 22}, {file: "smp001.149", dataSets: 1}, {file: "work02.180"}, {file: "sort02.132"},
		{file: "3390.cckd64", dataSets: 2}, {file: "3380.cckd64", refusal: "no VTOC"},
		{file: "test_seq.xmi", dataSets: 1}, {file: "test_pds.xmi", dataSets: 1}, {file: "test_pds_msg.xmi", dataSets: 1},
		{file: "pdse_sample.xmi", dataSets: 1}, {file: "help_aliases.xmi", dataSets: 1}, {file: "manual_vba.xmi", dataSets: 1},
	} {
		t.Run(c.file, func(t *testing.T) {
			find := fixture.Public
			if strings.HasPrefix(c.file, "ibm001") {
				find = fixture.Copy
			}
			o := engine.Options{Paths: []string{find(t, c.file)}}
			if c.refusal != "" {
				if _, err := engine.Open(o); err == nil || !strings.Contains(err.Error(), c.refusal) {
					t.Errorf("got %v, want %q", err, c.refusal)
				}
				return
			}
			s := enginetest.Open(t, o)
			list, notes, err := s.List(t.Context(), engine.Query{})
			if err != nil || len(list) != c.dataSets || len(notes) > 0 {
				t.Errorf("%d data sets, %q, %v; want %d", len(list), notes, err, c.dataSets)
			}
			for _, d := range list {
				if d.Library {
					s.Directory(d.Name)
				} else if d.DSORG == "PS" && d.Tracks > 0 || d.Kind == engine.Archive {
					s.Records(d.Name, engine.ReadOptions{})
				}
			}
		})
	}
}

func BenchmarkMount30Volumes(b *testing.B) {
	root := b.TempDir()
	config := saveFile(b, filepath.Join(root, "conf", "big.cnf"), "0100.30 3390 disk.$(CUU)\n")
	for i := range 30 {
		spec := engine.VolumeSpec{Serial: fmt.Sprintf("VOL%03d", i), Device: volumes.Device3390, Cylinders: 3339, Compressed: true}
		if err := engine.InitVolume(afero.NewOsFs(), filepath.Join(root, fmt.Sprintf("disk.%X", 0x100+i)), spec); err != nil {
			b.Fatal(err)
		}
	}
	for b.Loop() {
		s, err := engine.Open(engine.Options{Paths: []string{config}})
		if err != nil {
			b.Fatal(err)
		}
		if len(s.Notes()) > 0 || len(s.Volumes()) != 30 || s.Close() != nil {
			b.Fatal(s.Volumes(), s.Notes())
		}
	}
}

package engine_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/ebcdic"
	"dslist/internal/enginetest"
	"dslist/internal/fixture"
	"dslist/volumes"
)

const patientPath = "/patient.ckd"

// sampleInMemory returns a file system with a sample volume at patientPath.
func sampleInMemory(t testing.TB, name string) afero.Fs {
	t.Helper()
	fs := afero.NewMemMapFs()
	if err := afero.WriteFile(fs, patientPath, fixture.Bytes(t, name), 0o644); err != nil {
		t.Fatal(err)
	}
	return fs
}

// openUnverified mounts patientPath for a test that leaves it damaged.
func openUnverified(t testing.TB, fs afero.Fs) enginetest.System {
	t.Helper()
	s, err := engine.Open(engine.Options{FS: fs, Paths: []string{patientPath}})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Close() })
	return enginetest.System{System: s, T: t}
}

// vandal changes the tracks of a volume behind the engine's back. It finds its way by the published offsets,
// with none of the engine's code. The DSCBs in use must all be on the VTOC's first track.
type vandal struct {
	t      testing.TB
	tx     *volumes.Tx
	tracks map[volumes.TrackNumber][]volumes.Record
}

func vandalise(t testing.TB, fs afero.Fs, harm func(*vandal)) {
	t.Helper()
	image, err := volumes.Open(fs, patientPath, volumes.Options{})
	if err != nil {
		t.Fatal(err)
	}
	err = volumes.Update(t.Context(), "damage", []*volumes.Image{image}, func(c *volumes.Change) (err error) {
		v := &vandal{t, c.Tx(image), map[volumes.TrackNumber][]volumes.Record{}}
		harm(v)
		for track, records := range v.tracks {
			err = errors.Join(err, v.tx.Write(track, records))
		}
		return err
	})
	if err := errors.Join(err, image.Close()); err != nil {
		t.Fatal(err)
	}
}

func (v *vandal) track(n volumes.TrackNumber) []volumes.Record {
	if v.tracks[n] == nil {
		records, err := v.tx.Read(n)
		if err != nil {
			v.t.Fatal(err)
		}
		v.tracks[n] = records
	}
	return v.tracks[n]
}

func (v *vandal) vtoc() []volumes.Record {
	return v.track(v.tx.Geometry().Track(volumes.DecodeCCHH(v.track(0)[2].Data[11:])))
}

// dscb returns a data set's format 1. Offsets in its data are 44 less than the published ones.
func (v *vandal) dscb(name string) *volumes.Record {
	return &v.vtoc()[slices.IndexFunc(v.vtoc(), func(r volumes.Record) bool { return strings.TrimSpace(ebcdic.Default().Decode(r.Key)) == name })]
}

func (v *vandal) set(name string, offset int, b ...byte) { copy(v.dscb(name).Data[offset-44:], b) }

// absolute finds a relative track in the first three extents.
func (v *vandal) absolute(name string, track int) volumes.TrackNumber {
	for extent := range slices.Chunk(v.dscb(name).Data[105-44:135-44], 10) {
		g := v.tx.Geometry()
		first, last := g.Track(volumes.DecodeCCHH(extent[2:])), g.Track(volumes.DecodeCCHH(extent[6:]))
		if track <= int(last-first) {
			return first + volumes.TrackNumber(track)
		}
		track -= int(last-first) + 1
	}
	v.t.Fatalf("that track of %s is not in its first three extents", name)
	return 0
}

func (v *vandal) block(name string, at engine.TTR) *volumes.Record {
	return &v.track(v.absolute(name, at.Track()))[at.Record()-1]
}

// entry returns a directory from a member's entry on.
func (v *vandal) entry(name, member string) []byte {
	want := make([]byte, 8)
	ebcdic.Default().Fill(want, member)
	for _, r := range v.track(v.absolute(name, 0)) {
		if i := strings.Index(string(r.Data), string(want)); i >= 0 && len(r.Key) == 8 {
			return r.Data[i:]
		}
	}
	v.t.Fatalf("%s has no member %s", name, member)
	return nil
}

func verdictOn(s enginetest.System, name string) engine.Verdict {
	s.T.Helper()
	var n engine.Name
	if name != "" {
		n = s.N(name)
	}
	verdict, err := s.Verify(s.T.Context(), n)
	s.Must(err)
	return verdict
}

func wantFinding(t *testing.T, verdict engine.Verdict, want string) {
	t.Helper()
	var all []string
	for _, f := range verdict.Findings {
		severity := map[bool]string{true: "error", false: "note"}[f.Damage]
		line := fmt.Sprintf("%s %s %s: %s", severity, f.Check, f.Address, f.Text)
		start, part, _ := strings.Cut(want, "...")
		if all = append(all, line); strings.HasPrefix(line, start) && strings.Contains(line, part) {
			if f.Damage && !errors.Is(verdict.Err(), engine.ErrDamaged) {
				t.Errorf("the verdict's error is %v", verdict.Err())
			}
			return
		}
	}
	t.Errorf("no finding is like %q:\n%s", want, strings.Join(all, "\n"))
}

func TestVerifyPassesVolumesFromWorkingSystems(t *testing.T) {
	for _, name := range []string{fixture.IBM001, fixture.IBM001Compressed} {
		if v := verdictOn(openUnverified(t, sampleInMemory(t, name)), ""); len(v.Findings) > 0 || v.DataSets != 7 {
			t.Errorf("%s: %v %v", name, v, v.Findings)
		}
	}
	for _, name := range []string{"tso003.192", "smp001.149", "work02.180", "sort02.132", "3390.cckd64"} {
		t.Run(name, func(t *testing.T) { enginetest.Images(t, fixture.Public(t, name)) })
	}
}

func TestVerifyCatchesEachKindOfDamage(t *testing.T) {
	const source, load, vb, seq = "TEST.SOURCE", "TEST.LOAD", "TEST.VB", "TEST.SEQ"
	for _, c := range []struct {
		name, dataSet, want string
		harm                func(*vandal)
	}{
		{"overfull track", seq, "error track cylinder...of the 13165", func(v *vandal) {
			v.tracks[v.absolute(seq, 0)] = append(v.track(v.absolute(seq, 0)), volumes.Record{Data: make([]byte, 400)})
		}},
		{"record number", seq, "note track...calls itself record 9", func(v *vandal) { v.block(seq, 2).ID.Record = 9 }},
		{"overlap", seq, "error extents cylinder...also belong to TEST.SOURCE", func(v *vandal) { v.set(seq, 105, v.dscb(source).Data[105-44:115-44]...) }},
		{"extent over the VTOC", seq, "error extents...the VTOC", func(v *vandal) { v.set(seq, 105, v.vtoc()[0].Data[105-44:115-44]...) }},
		{"extent off the volume", seq, "error dscb...not on the volume", func(v *vandal) { v.set(seq, 111, 0x7F) }},
		{"broken chain", source, "error dscb...chain leads to", func(v *vandal) { v.set(source, 139, 1) }},
		{"looping chain", source, "error dscb...chain leads to", func(v *vandal) {
			next := v.dscb(source).Data[135-44:]
			copy(v.vtoc()[next[4]-1].Data[135-44:], next)
		}},
		{"lost format 3", "", "note dscb...belongs to no data set", func(v *vandal) { v.set(source, 135, 0, 0, 0, 0, 0) }},
		{"too many extents", seq, "error dscb...counts 4 extents", func(v *vandal) { v.set(seq, 59, 4) }},
		{"too few extents", seq, "error dscb...DS1NOEPV counts 2", func(v *vandal) { v.set(seq, 59, 2) }},
		{"one name twice", "", "error dscb...same name", func(v *vandal) { v.dscb(vb).Key = v.dscb(seq).Key }},
		{"unknown format", "", "error dscb...X'77'", func(v *vandal) { v.set(vb, 44, 0x77) }},
		{"wiped format", "", "error dscb...still has the key TEST.VB", func(v *vandal) { v.set(vb, 44, 0) }},
		{"free DSCBs", "", "error dscb...DS4DSREC", func(v *vandal) { v.vtoc()[0].Data[51-44]++ }},
		{"highest format 1", "", "error dscb...DS4HPCHR", func(v *vandal) { v.vtoc()[0].Data[49-44] = 3 }},
		{"interrupted update", "", "error dscb...middle of changing", func(v *vandal) { v.vtoc()[0].Data[58-44] |= 4 }},
		{"format 5 frees a data set", "", "error free...tracks of TEST.SEQ free", func(v *vandal) {
			copy(v.vtoc()[1].Key[39:], append(binary.BigEndian.AppendUint16(nil, uint16(v.absolute(seq, 0))), 0, 0, 1))
		}},
		{"format 5 loses tracks", "", "error free...lost to MVS", func(v *vandal) { clear(v.vtoc()[1].Key[4:]) }},
		{"format 5 chain", "", "error free...chain is broken", func(v *vandal) { copy(v.vtoc()[1].Data[135-44:], []byte{0, 0, 0, 1, 1}) }},

		{"directory order", source, "error directory TTR 000001...out of order", func(v *vandal) { v.entry(source, "#NOTES")[0] = 0xE9 }},
		{"directory key", source, "error directory TTR 000001...searches by the key", func(v *vandal) { v.block(source, 1).Key[0] = 0x5B }},
		{"directory count", source, "error directory TTR 000001...claims to use", func(v *vandal) { v.block(source, 1).Data[0] = 9 }},
		{"directory end", vb, "error directory...ends the", func(v *vandal) { v.block(vb, 1).Key[7] = 0 }},
		{"no directory", source, "error directory...overwritten", func(v *vandal) { v.block(source, 1).Key = nil }},
		{"TTR past the extents", source, "error ttr TTR 700404...past the data", func(v *vandal) { v.entry(source, "@INDEX")[8] = 0x70 }},
		{"TTR of no record", source, "error ttr TTR 0004F0...no record", func(v *vandal) { v.entry(source, "@INDEX")[10] = 0xF0 }},
		{"TTR in the directory", source, "error ttr TTR 000004...inside the directory", func(v *vandal) { v.entry(source, "@INDEX")[9] = 0 }},
		{"TTR inside a member", source, "note ttr TTR 000402...in the middle", func(v *vandal) { v.entry(source, "@INDEX")[10] = 2 }},
		{"early DS1LSTAR", source, "error lstar TTR 000703...before the end of member AB", func(v *vandal) { v.set(source, 98, 0, 7, 3) }},
		{"DS1LSTAR in the directory", source, "error lstar...inside the directory", func(v *vandal) { v.set(source, 98, 0, 0, 1) }},
		{"late DS1LSTAR", source, "error lstar TTR 000A09...not an end-of-file", func(v *vandal) { v.set(source, 100, 9) }},
		{"high DS1TRBAL", source, "error trbal TTR 000A05...it has 7608", func(v *vandal) { v.set(source, 101, 0x30, 0) }},
		{"low DS1TRBAL", source, "error trbal TTR 000A05", func(v *vandal) { v.set(source, 101, 0, 0) }},
		{"sequential DS1LSTAR", seq, "error lstar TTR 000002...before the end", func(v *vandal) { v.set(seq, 98, 0, 0, 2) }},
		{"late sequential DS1LSTAR", seq, "error lstar...past the end", func(v *vandal) { v.set(seq, 100, 99) }},
		{"sequential DS1TRBAL", seq, "error trbal", func(v *vandal) { v.set(seq, 101, 0, 7) }},
		{"alias without a member", source, "note alias TTR 000701...NICKNAME", func(v *vandal) { v.entry(source, "NICKNAME")[10] = 1 }},
		{"LRECL", source, "error records TTR 000101...multiple of LRECL 80", func(v *vandal) { b := v.block(source, 0x101); b.Data = b.Data[1:] }},
		{"BLKSIZE", seq, "error records TTR 000001...BLKSIZE is 160", func(v *vandal) { v.set(seq, 86, 0, 160) }},
		{"short standard block", seq, "error records TTR 000002...follows a short one", func(v *vandal) {
			v.set(seq, 84, 0x98)
			v.block(seq, 1).Data = v.block(seq, 1).Data[80:]
		}},
		{"variable LRECL", vb, "error records...LRECL is 100", func(v *vandal) { v.set(vb, 88, 0, 100) }},
		{"BDW", "TEST.SPANNED", "error records TTR 000002...BDW says", func(v *vandal) { v.block("TEST.SPANNED", 2).Data[1]-- }},
		{"RDW", "TEST.SPANNED", "error records TTR 000001...RDW at offset 4", func(v *vandal) { v.block("TEST.SPANNED", 1).Data[4] = 9 }},
		{"segment", "TEST.SPANNED", "error records TTR 000001...never began", func(v *vandal) { v.block("TEST.SPANNED", 1).Data[6] = 2 }},
		{"note list", load, "error notelist...note list of member OVLY", func(v *vandal) { v.block(load, 0x404).Data[5] = 7 }},
		{"text TTR", load, "error notelist...user data of member GENV", func(v *vandal) { v.entry(load, "GENV")[13] = 1 }},
	} {
		t.Run(c.name, func(t *testing.T) {
			fs := sampleInMemory(t, fixture.IBM001)
			vandalise(t, fs, c.harm)
			wantFinding(t, verdictOn(openUnverified(t, fs), c.dataSet), c.want)
		})
	}
}

func TestVerifyCatchesDamageToTheImageFile(t *testing.T) {
	for want, harm := range map[string]func(image []byte){
		"error image image file": func(image []byte) { image[512+24] += 8 }, // the total of free space
		"error image cylinder": func(image []byte) { // the last byte of a track's checksum
			table := binary.LittleEndian.Uint32(image[1024:])
			entry := image[table+8*8:]
			image[binary.LittleEndian.Uint32(entry)+uint32(binary.LittleEndian.Uint16(entry[4:]))-1] ^= 0xFF
		},
	} {
		fs, image := afero.NewMemMapFs(), fixture.Bytes(t, fixture.IBM001)
		harm(image)
		if err := afero.WriteFile(fs, patientPath, image, 0o644); err != nil {
			t.Fatal(err)
		}
		verdict := verdictOn(openUnverified(t, fs), "")
		if wantFinding(t, verdict, want); verdict.DataSets != 7 {
			t.Errorf("it went through %d data sets", verdict.DataSets)
		}
	}
}

// smallVolume makes a volume at patientPath with a data set of each kind.
func smallVolume(t testing.TB) afero.Fs {
	fs := afero.NewMemMapFs()
	if err := engine.InitVolume(fs, patientPath, engine.VolumeSpec{Serial: "SMALL", Device: volumes.Device3330, Cylinders: 3, Compressed: true}); err != nil {
		t.Fatal(err)
	}
	s := openUnverified(t, fs)
	for i, kind := range []engine.Kind{engine.PDS, engine.PDSE, engine.Basic, engine.Extended} {
		a := engine.Allocation{Kind: kind, Format: enginetest.FB80, Space: engine.Space{Primary: 6, Secondary: 1}}
		if kind == engine.PDS {
			a.DirectoryBlocks, a.Space.Primary = 3, 1
		}
		s.Alloc([]string{"MY.PDS", "MY.PDSE", "MY.SEQ", "MY.EXT"}[i], a)
	}
	s.Put("MY.SEQ", enginetest.Lines("SEQ", 50))
	s.Put("MY.EXT", enginetest.Lines("EXT", 50))
	s.Put("MY.PDSE(ONE)", enginetest.Lines("ONE", 120))
	for i := range 9 {
		s.Put(fmt.Sprintf("MY.PDS(M%d)", i%8), enginetest.Lines("PDS", 20*i))
	}
	return fs
}

func TestVerifyCatchesDamageInOurOwnLayouts(t *testing.T) {
	for want, harm := range map[string]func(*vandal){
		"error extended": func(v *vandal) { b := v.block("MY.EXT", 1).Data; clear(b[len(b)-40:]) },
		"error pdse": func(v *vandal) {
			for track := range 6 {
				for _, r := range v.track(v.absolute("MY.PDSE", track)) {
					if i := strings.Index(string(r.Data), "\xD3\xC9\xD5\xC5\x40\xF6\xF0"); i >= 0 { // LINE 60
						r.Data[i]++
					}
				}
			}
		},
	} {
		fs := smallVolume(t)
		vandalise(t, fs, harm)
		wantFinding(t, verdictOn(openUnverified(t, fs), ""), want)
	}
}

func TestVerifyCountsWhatItDoesNotList(t *testing.T) {
	fs := sampleInMemory(t, fixture.IBM001)
	vandalise(t, fs, func(v *vandal) { v.set("TEST.SOURCE", 88, 0, 77) })
	if v := verdictOn(openUnverified(t, fs), "TEST.SOURCE"); len(v.Findings) != 10 || v.Errors < 20 || !strings.Contains(v.String(), "not listed") {
		t.Errorf("%v with %d findings", v, len(v.Findings))
	}
}

// fuzzRecords overwrites part of some records of a small volume. Nothing that reads it may then crash or hang,
// and if verify passes it, all of it must be readable.
func fuzzRecords(f *testing.F, records func(*vandal) []volumes.Record) {
	image, err := afero.ReadFile(smallVolume(f), patientPath)
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, record, offset uint8, patch []byte) {
		fs := afero.NewMemMapFs()
		if err := afero.WriteFile(fs, patientPath, image, 0o644); err != nil {
			t.Fatal(err)
		}
		vandalise(t, fs, func(v *vandal) {
			r := &records(v)[int(record)%len(records(v))]
			whole := slices.Concat(r.Key, r.Data)
			copy(whole[min(int(offset), len(whole)):], patch)
			r.Key, r.Data = whole[:len(r.Key)], whole[len(r.Key):]
		})
		s, err := engine.Open(engine.Options{FS: fs, Paths: []string{patientPath}})
		if err != nil {
			return
		}
		defer func() { _ = s.Close() }()
		verdict, err := s.Verify(t.Context(), engine.Name{})
		if err != nil {
			t.Fatalf("verify gave up: %v", err)
		}
		n, _ := s.ParseName("MY.PDS")
		if r, err := s.Recover(t.Context(), n, engine.RecoverOptions{Deep: true}); err == nil {
			_ = r.Search(t.Context(), func([]byte) bool { return false }, nil) // it may fail, so long as it ends
			r.Close()
		}
		if d, err := s.Stat(n); err != nil || d.Kind != engine.PDS || verdict.Errors > 0 || d.Tracks == 0 {
			return
		}
		for r, err := range s.ReadMembers(t.Context(), n, "", engine.ReadOptions{}) {
			for err == nil {
				_, err = r.Next()
			}
			if !errors.Is(err, io.EOF) {
				t.Fatalf("verify passed a library that gives: %v", err)
			}
		}
	})
}

func FuzzVTOC(f *testing.F) {
	for record := range uint8(7) {
		f.Add(record, uint8(135), []byte{0, 0, 0, 1, record + 1})
		f.Add(record, uint8(56), []byte{0xFF, 0xFF, 0x20, 0xFF})
		f.Add(record, uint8(98), []byte{0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0, 0, 1, 0, 0, 0, 0, 0})
	}
	fuzzRecords(f, func(v *vandal) []volumes.Record { return v.vtoc()[:8] })
}

func FuzzDirectory(f *testing.F) {
	f.Add(uint8(0), uint8(8), []byte{0xFF, 0xFF})
	f.Add(uint8(0), uint8(18), []byte{0, 1, 0, 0x7F})
	f.Add(uint8(0), uint8(9), []byte{2})
	f.Add(uint8(1), uint8(0), []byte{0})
	f.Add(uint8(1), uint8(21), []byte{0xE0})
	fuzzRecords(f, func(v *vandal) []volumes.Record { return v.track(v.absolute("MY.PDS", 0))[:3] })
}

func TestCompressMendsTheEndOfTheData(t *testing.T) {
	for _, end := range [][]byte{{0, 7, 3}, {0, 0, 1}, {0, 0x0A, 9}, {0, 0x0A, 5, 0x30, 0}} {
		fs := sampleInMemory(t, fixture.IBM001)
		vandalise(t, fs, func(v *vandal) { v.set("TEST.SOURCE", 98, end...) })
		s := openPatient(t, fs)
		r := recoveryOf(s, "TEST.SOURCE", false)
		if r.Close(); (len(r.Notes) > 0) != (end[1] < 0x0A) {
			t.Errorf("with DS1LSTAR %X a recovery says %q", end, r.Notes)
		}
		_, err := s.Compress(t.Context(), r.Name)
		if s.Must(err); len(s.Text("TEST.SOURCE(PAYUPD)")) != 400 {
			t.Errorf("with DS1LSTAR %X the compress lost data", end)
		}
	}
}

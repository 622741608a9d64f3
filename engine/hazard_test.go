package engine_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"os"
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

// harmed mounts IBM's sample volume after some harm to it.
func harmed(t *testing.T, harm func(*vandal)) enginetest.System {
	t.Helper()
	fs := sampleInMemory(t, fixture.IBM001)
	vandalise(t, fs, harm)
	return openUnverified(t, fs)
}

// attempt runs a change that is given as a command.
func attempt(s enginetest.System, command string) (err error) {
	ctx, words := s.T.Context(), strings.Fields(command)
	switch n := s.N(words[1]); words[0] {
	case "alloc":
		_, _, err = s.Allocate(ctx, engine.Allocation{Name: n.DataSet, Space: engine.Space{Primary: 1}})
	case "put", "append":
		_, err = s.Write(ctx, n, s.Source([]string{"NEW"}), engine.WriteOptions{Append: words[0] == "append"})
	case "edit":
		var h *engine.Hold
		if h, err = s.Hold(ctx, n); err == nil {
			h.Release()
		}
	case "cp", "mv":
		_, err = s.Copy(ctx, n, s.N(words[2]), engine.CopyOptions{Move: words[0] == "mv", Replace: true, Kind: engine.Kind(append(words, "")[3])})
	case "rm":
		_, err = s.Delete(ctx, n)
	case "release":
		_, _, err = s.Release(ctx, n)
	case "compress":
		_, err = s.Compress(ctx, n)
	default:
		s.T.Fatalf("no such command: %s", command)
	}
	return err
}

func TestWhatWouldLoseDataIsRefused(t *testing.T) {
	const source, vb, seq = "TEST.SOURCE", "TEST.VB", "TEST.SEQ"
	keyedMember := func(v *vandal) { v.block(source, 0x101).Key = []byte("KEY") }
	keyedData := func(v *vandal) {
		v.set(seq, 90, 3)
		v.block(seq, 1).Key = []byte("KEY")
	}
	for _, c := range []struct {
		commands, want string
		harm           func(*vandal)
	}{
		{"mv TEST.SOURCE NEW basic,cp TEST.EMPTY NEW extended", "cannot all go", func(*vandal) {}},
		{"mv TEST.SEQ NEW large,release TEST.SEQ", "first track holds data", func(v *vandal) { v.set(seq, 98, 0, 0, 0) }},
		{"mv TEST.SEQ NEW large,append TEST.SEQ,edit TEST.SEQ", "may go on", func(v *vandal) { v.set(seq, 93, 0) }},
		{"release TEST.SEQ", "unmovable", func(v *vandal) { v.set(seq, 82, 0x41) }},
		{"mv TEST.SEQ NEW large", "user labels", func(v *vandal) {
			v.set(seq, 105, 0x40)
			v.set(seq, 59, 2)
			v.set(seq, 98, 0, 0, 1)
		}},
		{"cp TEST.SOURCE NEW", "have keys", keyedMember},
		{"edit TEST.SOURCE(@INDEX),append TEST.SOURCE(@INDEX)", "have keys", func(v *vandal) {
			keyedMember(v)
			copy(v.entry(source, "@INDEX")[8:], []byte{0, 1, 1})
		}},
		{"cp TEST.SEQ TEST.VB(NEW)", "must stay as they are", keyedData},
		{"cp TEST.SEQ TEST.SOURCE(NEW)", "keys of 3 bytes", keyedData},
		{"cp TEST.SOURCE(AB) TEST.SEQ", "keys of 0 bytes", keyedData},
		{"compress TEST.SOURCE", "track overflow", func(v *vandal) { v.set(source, 84, 0xB0) }},
		{"put TEST.SEQ", "encrypted", func(v *vandal) {
			v.set(seq, 61, 0x04)
			v.set(seq, 78, 0x80)
		}},
		{"put SYS1.VTOCIX.IBM001", "index of the VTOC", func(v *vandal) {
			v.vtoc()[0].Data[58-44] = 0x81
			ebcdic.Default().Fill(v.dscb(seq).Key, "SYS1.VTOCIX.IBM001")
		}},
		{"alloc NEW", "more extents than", func(v *vandal) { v.set(seq, 59, 2) }},
		{"alloc NEW", "still has the key TEST.VB", func(v *vandal) { v.set(vb, 44, 0) }},
		{"alloc NEW", "no valid format 4", func(v *vandal) { clear(v.vtoc()[0].Data) }},
		{"rm IBM001:TEST.SEQ", "two data sets", func(v *vandal) { v.dscb("TEST.SPANNED").Key = v.dscb(seq).Key }},
		{"compress TEST.SOURCE,put TEST.SOURCE(NEW)", "disagree", func(v *vandal) { v.block(source, 1).Key = bytes.Repeat([]byte{0xFF}, 8) }},
		{"compress TEST.SOURCE", "disagree", func(v *vandal) { copy(v.entry(source, "AB"), bytes.Repeat([]byte{0xFF}, 8)) }},
		{"compress TEST.SOURCE", "count of bytes ends before", func(v *vandal) { v.block(source, 1).Data[1] = 2 }},
	} {
		for command := range strings.SplitSeq(c.commands, ",") {
			t.Run(command+": "+c.want, func(t *testing.T) {
				s := harmed(t, c.harm)
				before, err := afero.ReadFile(s.FS(), patientPath)
				s.Must(err)
				refusal := attempt(s, command)
				after, err := afero.ReadFile(s.FS(), patientPath)
				if s.Must(err); refusal == nil || !strings.Contains(refusal.Error(), c.want) || !bytes.Equal(before, after) {
					t.Errorf("got %v; unchanged: %v", refusal, bytes.Equal(before, after))
				}
			})
		}
	}
}

func TestAMemberNamedWithZerosIsNotItsLibrary(t *testing.T) {
	s := harmed(t, func(v *vandal) { clear(v.entry("TEST.VB", "RAMP")[:8]) })
	if n, err := s.ParseName("TEST.VB(X'0000000000000000')"); !errors.Is(err, engine.ErrInvalid) {
		t.Errorf("it is read as %s: %v", n, err)
	}
	s.Must(attempt(s, "cp TEST.VB NEW"))
	if got := s.Directory(s.N("NEW")); len(got) != 1 || !got[0].Name.IsZero() {
		t.Errorf("the copy has %v", got)
	}
}

func TestMembersPastAWrongKeyStillListAndRead(t *testing.T) {
	sound := harmed(t, func(*vandal) {})
	s := harmed(t, func(v *vandal) { v.block("TEST.SOURCE", 1).Key = bytes.Repeat([]byte{0xFF}, 8) })
	listed := 0
	var damage error
	for batch, err := range s.Members(t.Context(), s.N("TEST.SOURCE"), "") {
		listed, damage = listed+len(batch), errors.Join(damage, err)
	}
	if listed != 14 || !errors.Is(damage, engine.ErrDamaged) {
		t.Errorf("%d members, and %v", listed, damage)
	}
	wantLines(s, "TEST.SOURCE(WIDE80)", sound.Text("TEST.SOURCE(WIDE80)"))
}

func TestAVolumeWithoutItsFormat4StillListsAndReads(t *testing.T) {
	sound := harmed(t, func(*vandal) {})
	for name, harm := range map[string]func(*vandal){
		"wiped":        func(v *vandal) { clear(v.vtoc()[0].Data) },
		"not a DSCB":   func(v *vandal) { v.vtoc()[0].Key = nil },
		"wrong extent": func(v *vandal) { copy(v.vtoc()[0].Data[105-44:], v.dscb("TEST.SEQ").Data[105-44:115-44]) },
	} {
		s := harmed(t, harm)
		list, notes, err := s.List(t.Context(), engine.Query{})
		if s.Must(err); len(list) != 7 || len(notes) == 0 {
			t.Errorf("%s: %d data sets, and the notes %q", name, len(list), notes)
		}
		wantLines(s, "TEST.SEQ", sound.Text("TEST.SEQ"))
		wantFinding(t, verdictOn(s, ""), "error dscb...no valid format 4")
	}
}

func TestAVolumeWithADamagedLabelStillReads(t *testing.T) {
	path := enginetest.NewImage(t, "WORK01", volumes.Device3330, 2, false)
	sound := enginetest.Images(t, path)
	sound.Alloc("DATA", engine.Allocation{Format: enginetest.FB80, Space: engine.Space{Primary: 1}})
	sound.Put("DATA", enginetest.Lines("DATA", 3))
	const homeAddress, vtocCylinder = 512 + 1, 512 + 236
	for _, at := range []int{homeAddress, vtocCylinder} {
		image, err := os.ReadFile(path)
		sound.Must(err)
		image[at] = 0x77
		fs := afero.NewMemMapFs()
		sound.Must(afero.WriteFile(fs, patientPath, image, 0o644))
		s := openUnverified(t, fs)
		wantLines(s, "WORK01:DATA", enginetest.Lines("DATA", 3))
		wantFinding(t, verdictOn(s, ""), "error...volume label")
		if err := attempt(s, "alloc NEW"); !errors.Is(err, engine.ErrDamaged) {
			t.Errorf("allocating gives %v", err)
		}
	}
}

func TestTrackOverflowIsJoined(t *testing.T) {
	const seq = "TEST.SEQ"
	want := harmed(t, func(*vandal) {}).Text(seq)
	s := harmed(t, func(v *vandal) {
		v.set(seq, 84, 0xB0)
		first, second := v.track(v.absolute(seq, 0)), v.track(v.absolute(seq, 1))
		last := &first[len(first)-1]
		last.ID.Cylinder |= 0x8000
		last.Data, second[0].Data = last.Data[:33], slices.Concat(last.Data[33:], second[0].Data)
	})
	wantLines(s, seq, want)
}

func TestAMoveOrAConversionKeepsDatesAndProtection(t *testing.T) {
	s := harmed(t, func(v *vandal) {
		v.set("TEST.VB", 53, 80, 0, 1, 99, 1, 109)
		v.set("TEST.VB", 93, 0x94)
	})
	s.Done(s.Convert(t.Context(), s.N("TEST.VB"), engine.PDSE, engine.ConvertOptions{}))
	s.Must(attempt(s, "mv TEST.VB NEW pds"))
	vandalise(t, s.FS(), func(v *vandal) {
		if b := v.dscb("NEW").Data; !bytes.Equal(b[53-44:59-44], []byte{80, 0, 1, 99, 1, 109}) || b[93-44] != 0x94 {
			t.Errorf("the DSCB is %X", b)
		}
	})
	for name, want := range map[string]bool{"NEW": true, "TEST.SEQ": false} {
		d, err := s.Stat(s.N(name))
		if s.Must(err); s.Unexpired(d) != want {
			t.Errorf("%s, which expires on %s, counts as unexpired: %v", name, d.Expires, !want)
		}
	}
}

func TestAReaderNeverSeesPartOfAnAppend(t *testing.T) {
	s := inMemory(t)
	r, err := s.Read(t.Context(), s.N("TEST.SEQ"), engine.ReadOptions{})
	s.Must(err)
	defer r.Close()
	if err := attempt(s, "append TEST.SEQ"); !errors.Is(err, engine.ErrInUse) {
		t.Errorf("appending under a reader gives %v", err)
	}
}

// blank mounts a new volume after a change to its format 4 and its first format 5.
func blank(t *testing.T, device volumes.Device, cylinders int, change func(format4 []byte, rest []volumes.Record)) enginetest.System {
	t.Helper()
	fs := afero.NewMemMapFs()
	if err := engine.InitVolume(fs, patientPath, engine.VolumeSpec{Serial: "BLANK", Device: device, Cylinders: cylinders, Compressed: true, VTOCTracks: 1}); err != nil {
		t.Fatal(err)
	}
	vandalise(t, fs, func(v *vandal) { change(v.vtoc()[0].Data, v.vtoc()[1:]) })
	return openUnverified(t, fs)
}

func TestReleaseKeepsACylinderExtentWhole(t *testing.T) {
	s := blank(t, volumes.Device3330, 10, func([]byte, []volumes.Record) {})
	s.Alloc("ROUND", engine.Allocation{Space: engine.Space{Cylinders: true, Primary: 2}})
	vandalise(t, s.FS(), func(v *vandal) { v.set("ROUND", 94, 0x41) }) // in blocks, rounded to cylinders
	if freed, _, err := s.Release(t.Context(), s.N("ROUND")); err != nil || freed != 19 {
		t.Errorf("%d tracks were freed: %v", freed, err)
	}
}

func TestSpareCylindersAreNeitherUsedNorDroppedFromTheFormat5(t *testing.T) {
	s := blank(t, volumes.Device3350, 560, func(format4 []byte, rest []volumes.Record) {
		clear(format4[56-44 : 58-44])
		binary.BigEndian.PutUint16(rest[0].Key[6:], 559) // 559 cylinders and 28 tracks from track 2
	})
	if sum, err := s.Summary("BLANK"); err != nil || sum.FreeTracks != 555*30-2 {
		t.Errorf("%d tracks are free: %v", sum.FreeTracks, err)
	}
	s.Must(attempt(s, "alloc NEW"))
	vandalise(t, s.FS(), func(v *vandal) {
		if got := v.vtoc()[1].Key[4:14]; !bytes.Equal(got, []byte{0, 3, 559 >> 8, 559 & 0xFF, 27, 0, 0, 0, 0, 0}) {
			t.Errorf("the format 5 has %X", got)
		}
	})
}

func TestAFormat5ThatCannotHoldTheFreeSpaceIsMarkedInvalid(t *testing.T) {
	s := blank(t, volumes.Device3390, 5000, func(format4 []byte, rest []volumes.Record) {
		format4[58-44] = 0
		copy(rest[0].Key[4:], []byte{0, 15, 4999 >> 8, 4999 & 0xFF, 0})
	})
	s.Alloc("HUGE", engine.Allocation{Kind: engine.Large, Space: engine.Space{Primary: 66000}})
	vandalise(t, s.FS(), func(v *vandal) {
		if state := v.vtoc()[0].Data[58-44]; state != 0x80 {
			t.Errorf("DS4VTOCI is %02X, and the format 5 has %X", state, v.vtoc()[1].Key[4:9])
		}
	})
}

func TestDSCBsAreLeftForRebuildingTheFormat5(t *testing.T) {
	s := blank(t, volumes.Device3390, 20, func(format4 []byte, _ []volumes.Record) { format4[58-44] = 0x80 })
	s.Alloc("FIRST", engine.Allocation{Space: engine.Space{Primary: 1}})
	// Of the 50 DSCBs, two stay free. The data sets leave more holes than one format 5 holds.
	vandalise(t, s.FS(), func(v *vandal) {
		for i := 3; i < 48; i++ {
			d := v.vtoc()[i]
			copy(d.Data, v.vtoc()[2].Data)
			d.Key[0] = byte(i)
			v.tx.Geometry().Address(volumes.TrackNumber(3 * i)).Put(d.Data[107-44:])
			copy(d.Data[111-44:], d.Data[107-44:111-44])
		}
	})
	s.Must(attempt(s, "alloc SECOND"))
	if err := attempt(s, "alloc THIRD"); !errors.Is(err, engine.ErrNoSpace) {
		t.Errorf("taking the last DSCB gives %v", err)
	}
	s.Must(attempt(s, "rm SECOND"))
}

package engine_test

import (
	"bytes"
	"errors"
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

// inMemory mounts IBM001, and an empty 3390 called WORK01.
func inMemory(t *testing.T) enginetest.System {
	t.Helper()
	fs := afero.NewMemMapFs()
	err := afero.WriteFile(fs, "/v/ibm001.cckd", fixture.Bytes(t, fixture.IBM001), 0o644)
	spec := engine.VolumeSpec{Serial: "WORK01", Device: volumes.Device3390, Cylinders: 20, Compressed: true}
	if err := errors.Join(err, engine.InitVolume(fs, "/v/work01.cckd", spec)); err != nil {
		t.Fatal(err)
	}
	return enginetest.Open(t, engine.Options{FS: fs, Paths: []string{"/v"}})
}

func TestRecordsThatIBMsCodeWrote(t *testing.T) {
	s := inMemory(t)
	var ramp []string
	for n := range 251 {
		ramp = append(ramp, strings.Repeat("ABCDEFGHIJKLMNOPQRSTUVWXYZ", 10)[:n+1])
	}
	for _, name := range []string{"TEST.VB(RAMP)", "TEST.SPANNED"} {
		if !slices.Equal(s.Text(name), ramp) {
			t.Errorf("%s does not hold the ramp", name)
		}
	}
	// Written again, they fall into the blocks that IBM's access method made.
	for name, from := range map[string]string{"WORK01:SPANNED": "TEST.SPANNED", "WORK01:SEQ": "TEST.SEQ"} {
		s.Alloc(name, engine.Allocation{Like: s.N(from)})
		s.Put(name, s.Text(from))
		blocks := engine.ReadOptions{Blocks: true}
		if !slices.EqualFunc(s.Records(s.N(name), blocks), s.Records(s.N(from), blocks), bytes.Equal) {
			t.Errorf("the blocks of %s differ from those of %s", name, from)
		}
	}
}

func TestEveryRecordFormatRoundTrips(t *testing.T) {
	s, random := inMemory(t), rand.New(rand.NewPCG(3, 3))
	for _, c := range []struct {
		recfm            string
		lrecl, blockSize int
	}{
		{"F", 80, 80}, {"FB", 80, 800}, {"FBS", 80, 800}, {"FBA", 133, 1330}, {"FM", 121, 121}, {"V", 100, 104}, {"VB", 255, 700},
		{"VBA", 137, 141}, {"VBM", 125, 27998}, {"VS", 900, 100}, {"VBS", 3000, 211}, {"U", 0, 500},
	} {
		recfm, err := engine.ParseRECFM(c.recfm)
		s.Must(err)
		format, n := engine.Format{RECFM: recfm, LRECL: c.lrecl, BlockSize: c.blockSize}, s.N("WORK01:F"+c.recfm)
		s.Alloc("WORK01:F"+c.recfm, engine.Allocation{Format: format, Space: engine.Space{Primary: 1, Secondary: 3}})
		records := make([][]byte, 120)
		for i := range records {
			if records[i] = make([]byte, format.MaxRecord()); !recfm.Fixed() && i > 0 {
				records[i] = records[i][:max(random.IntN(len(records[i])), min(1, 1-c.lrecl))]
			}
			for j := range records[i] {
				records[i][j] = byte(random.Uint32())
			}
		}
		for part := range slices.Chunk(records, 47) {
			s.Done(s.Write(t.Context(), n, engine.SourceOf(part), engine.WriteOptions{Append: true}))
		}
		long := engine.SourceOf([][]byte{make([]byte, format.MaxRecord()+1)})
		if _, err := s.Write(t.Context(), n, long, engine.WriteOptions{}); !errors.Is(err, engine.ErrRecordLength) {
			t.Errorf("%s: a record that is too long gives %v", c.recfm, err)
		}
		if !slices.EqualFunc(s.Records(n, engine.ReadOptions{}), records, bytes.Equal) {
			t.Errorf("%s: the records came back different", c.recfm)
		}
		if blocks := s.Records(n, engine.ReadOptions{Blocks: true}); c.recfm == "FBS" && len(blocks) != 12 {
			t.Errorf("FBS has %d blocks, so appending left a short one", len(blocks))
		}
	}
}

func TestRunningOutOfRoomLosesNothing(t *testing.T) {
	s := inMemory(t)
	for _, c := range []struct {
		name, abend   string
		secondary     int
		blocks, lines int
	}{{"DIR", "B14-0C", 1, 1, 1}, {"FIXED", "D37", 0, 20, 300}, {"EXTENTS", "E37", 1, 20, 700}, {"VOLUME", "E37", 150, 20, 30000}} {
		lib := "WORK01:" + c.name
		s.Alloc(lib, engine.Allocation{Format: enginetest.FB80, Space: engine.Space{Primary: 2, Secondary: c.secondary}, DirectoryBlocks: c.blocks})
		text := enginetest.Lines(c.name, c.lines)
		var err error
		stored := 0
		for ; err == nil; stored++ {
			_, err = s.Write(t.Context(), s.N(lib+"(M"+string(rune('A'+stored))+")"), s.Source(text), engine.WriteOptions{})
		}
		if !strings.Contains(engine.Abend(err), c.abend) || !strings.Contains(err.Error(), c.abend) {
			t.Errorf("%s: %v, want %s", c.name, err, c.abend)
		}
		if len(s.Directory(s.N(lib))) != stored-1 || !slices.Equal(s.Text(lib+"(MA)"), text) {
			t.Errorf("%s: members were lost", c.name)
		}
		if d, _ := s.Stat(s.N(lib)); c.name == "EXTENTS" && d.Extents != 16 {
			t.Errorf("it stopped at %d extents", d.Extents)
		}
	}
}

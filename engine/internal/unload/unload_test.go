package unload

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
)

// sourceOf is a library with a member for each list of block sizes.
func sourceOf(members [][]int) Source {
	s := Source{Format: record.Format{RECFM: record.U, BlockSize: 100}, Blocks: func(e member.Entry) block.Seq {
		var blocks []block.Block
		for _, size := range members[e.TTR] {
			blocks = append(blocks, block.Block{Data: bytes.Repeat([]byte{byte(e.TTR)}, size)})
		}
		return block.All(block.FromSlice(blocks))
	}}
	for i := range members {
		s.Groups = append(s.Groups, []member.Entry{{Name: names.Member{0xC1, byte(i)}, TTR: block.TTR(i)}, {Name: names.Member{0xC2, byte(i)}, TTR: block.TTR(i), Alias: true}})
	}
	return s
}

// stream writes an unload with 0, 1 or 2 descriptors ahead of each record.
func stream(s Source, descriptors int) (file []byte, _ error) {
	plan, err := NewPlan(s)
	if err != nil {
		return nil, err
	}
	for rec, err := range plan.Records(3120) {
		if err != nil {
			return nil, err
		}
		for n := descriptors; n > 0; n-- {
			file = append(binary.BigEndian.AppendUint16(file, uint16(len(rec)+n*descriptor)), 0, 0)
		}
		file = append(file, rec...)
	}
	return file, nil
}

func TestRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		members := rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(1, block.MaxSize), 0, 8), 0, 30).Draw(t, "members")
		file, err := stream(sourceOf(members), rapid.IntRange(0, 2).Draw(t, "descriptors"))
		if err != nil || !Is(file) {
			t.Fatal("not an unload:", err)
		}
		l, err := Read(Records(bytes.NewReader(file)))
		if err != nil || l.Damage != nil || len(l.Entries) != 2*len(members) {
			t.Fatalf("%+v, %v", l, err)
		}
		for _, e := range l.Entries {
			i := e.Name[1]
			if !slices.EqualFunc(l.Members[e.TTR], members[i], func(b block.Block, size int) bool {
				return size <= l.Format.BlockSize && bytes.Equal(b.Data, bytes.Repeat([]byte{i}, size))
			}) {
				t.Fatalf("%s has other blocks", e.Name)
			}
		}
	})
}

func TestEveryCutIsNoticed(t *testing.T) {
	for descriptors := range 3 {
		file, _ := stream(sourceOf([][]int{{5, 6}, {}, {7}}), descriptors)
		for size := range file {
			if l, err := Read(Records(bytes.NewReader(file[:size]))); err == nil && l.Damage == nil {
				t.Fatalf("the first %d of %d bytes pass for a whole unload", size, len(file))
			}
		}
	}
}

func TestAMemberThatChangesIsNoticed(t *testing.T) {
	members := [][]int{{100}}
	s := sourceOf(members)
	read := s.Blocks
	s.Blocks = func(e member.Entry) block.Seq {
		members[0] = append(members[0], 100)
		return read(e)
	}
	if _, err := stream(s, 0); !errors.Is(err, fault.ErrChanged) {
		t.Errorf("got %v", err)
	}
}

func TestAddressesSpanExtents(t *testing.T) {
	p := parser{Library: &Library{}, heads: 15, copyr2: make([]byte, copyr2Size)}
	extentTracks.SetInt(p.copyr2[extentsAt:], 40)
	extentFirst.SetInt(p.copyr2[extentsAt+extentSize:], 0xFFFF_000E) // the last track below the extended area
	if got := p.address([]byte{0, 1, 0, 0, 0x00, 0x00, 0x00, 0x12, 7, 0, 0, 0}); got != block.At(43, 7) {
		t.Errorf("cylinder 65536 head 2 is at %s", got)
	}
}

func FuzzRead(f *testing.F) {
	for descriptors := range 3 {
		file, _ := stream(sourceOf([][]int{{5, 6}, {}}), descriptors)
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		l, err := Read(Records(bytes.NewReader(file)))
		if err != nil || l.Damage != nil || l.Programs {
			return
		}
		for _, e := range l.Entries {
			if _, whole := l.Members[e.TTR]; !whole {
				t.Errorf("%s has no data, and nothing says so", e.Name)
			}
		}
	})
}

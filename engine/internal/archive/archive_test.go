package archive

import (
	"bytes"
	"io"
	"testing"

	"dslist/engine/internal/block"
	"dslist/engine/internal/library"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/netdata"
	"dslist/engine/internal/record"
	"dslist/engine/internal/unload"
)

func sent(t testing.TB, f netdata.File, records record.Seq) []byte {
	var out bytes.Buffer
	if err := netdata.Write(&out, netdata.Header{Files: []netdata.File{f}}, records); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func open(file []byte) (*Archive, error) {
	return Open(func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(file)), nil }, &Cache{})
}

func TestLooseSendersAreUnderstood(t *testing.T) {
	const fb, vb = record.F | record.B, record.V | record.B
	for _, c := range []struct {
		name   string
		file   netdata.File
		blocks string
		padded int
	}{
		{"several records in one, and a short one", netdata.File{Format: record.Format{RECFM: fb, LRECL: 2, BlockSize: 4}}, "abcd|e@|", 1},
		{"a block size that does not fit", netdata.File{Format: record.Format{RECFM: fb, LRECL: 5, BlockSize: 7}}, "abcde|", 0},
		{"no format", netdata.File{}, "\x00\x0d\x00\x00\x00\x09\x00\x00abcde|", 0},
		{"a message alone", netdata.File{Message: true, Format: record.Format{RECFM: vb, LRECL: 251}}, "\x00\x0d\x00\x00\x00\x09\x00\x00abcde|", 0},
	} {
		a, err := open(sent(t, c.file, record.FromSlice([][]byte{[]byte("abcde")})))
		if err != nil {
			t.Fatal(c.name, err)
		}
		padded, err := a.Files[0].Check()
		r, _ := Sequential{a.Files[0]}.Open(false)
		got := ""
		for b, err := range block.All(r) {
			if err != nil {
				t.Fatal(c.name, err)
			}
			got += string(b.Data) + "|"
		}
		if got != c.blocks || padded != c.padded || err != nil {
			t.Errorf("%s: %q, %d padded, %v", c.name, got, padded, err)
		}
	}
}

func FuzzOpen(f *testing.F) {
	format := record.Format{RECFM: record.F | record.B, LRECL: 2, BlockSize: 4}
	plan, err := unload.NewPlan(unload.Source{Format: format, Groups: [][]member.Entry{{{Name: names.Member{0xC1}}}}, Blocks: func(member.Entry) block.Seq {
		return block.All(block.FromSlice([]block.Block{{Data: []byte("abcd")}}))
	}})
	if err != nil {
		f.Fatal(err)
	}
	f.Add(sent(f, netdata.File{Unloaded: true, Format: format}, plan.Records(3120)))
	f.Add(sent(f, netdata.File{Format: format}, record.FromSlice([][]byte{[]byte("abcde")})))
	f.Fuzz(func(t *testing.T, file []byte) {
		a, err := open(file)
		if err != nil {
			return
		}
		first := a.Files[0]
		if _, err := first.Check(); err != nil || !first.Unloaded {
			return
		}
		entries, _ := library.All(Library{first})
		for _, e := range entries {
			if _, err := (Library{first}).Open(e); err != nil {
				t.Errorf("the archive checks, but %s does not open: %v", e.Name, err)
			}
		}
	})
}

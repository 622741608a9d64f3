package netdata

import (
	"bytes"
	"reflect"
	"slices"
	"testing"
	"time"

	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
	"dslist/internal/ebcdic"
)

func sample(t testing.TB) (h Header, data [][][]byte, file []byte) {
	name, _ := names.ParseDataSet("A.LONG.NAME", ebcdic.Default())
	h = Header{From: Address{"HERE", "ME"}, To: Address{"THERE", "YOU"}, Sent: time.Date(2001, 2, 3, 4, 5, 6, 0, time.UTC), Files: []File{
		{Message: true, Format: record.Format{RECFM: record.V | record.B, LRECL: 251, BlockSize: 3120}, Size: 3},
		{Name: name, Unloaded: true, PDSE: true, Format: record.Format{RECFM: record.U, BlockSize: 6144}, DirectoryBlocks: 70000, Size: 1 << 30},
	}}
	data = [][][]byte{{{1, 2, 3}}, nil}
	for _, size := range []int{0, segmentData - 1, segmentData, segmentData + 1, 2 * segmentData} {
		data[1] = append(data[1], bytes.Repeat([]byte{byte(size)}, size))
	}
	var out bytes.Buffer
	if err := Write(&out, h, record.FromSlice(data[0]), record.FromSlice(data[1])); err != nil {
		t.Fatal(err)
	}
	return h, data, out.Bytes()
}

func TestRoundTrip(t *testing.T) {
	h, data, file := sample(t)
	r, err := NewReader(bytes.NewReader(file))
	if err != nil || !Is(file) || len(file)%cardSize != 0 || !reflect.DeepEqual(r.Header, h) {
		t.Fatalf("%d bytes read as %+v, %v", len(file), r, err)
	}
	for i, want := range data {
		var got [][]byte
		for rec, err := range r.Records(i) {
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, slices.Clone(rec))
		}
		if !slices.EqualFunc(got, want, bytes.Equal) {
			t.Errorf("file %d has %v", i, got)
		}
	}
}

func readLast(file []byte) (size int, _ error) {
	r, err := NewReader(bytes.NewReader(file))
	if err != nil {
		return 0, err
	}
	for rec, err := range r.Records(len(r.Files) - 1) {
		if size += len(rec); err != nil {
			return size, err
		}
	}
	return size, nil
}

func TestEveryCutIsNoticed(t *testing.T) {
	_, _, file := sample(t)
	for size := range len(ebcdic.TrimBlanks(file)) {
		if _, err := readLast(file[:size]); err == nil {
			t.Fatalf("the first %d bytes pass for a whole file", size)
		}
	}
}

func FuzzReader(f *testing.F) {
	_, _, file := sample(f)
	f.Add(file)
	f.Fuzz(func(t *testing.T, file []byte) {
		if size, _ := readLast(file); size > len(file) {
			t.Errorf("%d bytes came out of %d", size, len(file))
		}
	})
}

package recovery

import (
	"bytes"
	"errors"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"
)

func TestRoundTripAndDamage(t *testing.T) {
	s := Store{FS: afero.NewMemMapFs(), Dir: "dir"}
	h := Header{Key: Key{Image: "/a\nb", DataSet: []byte{0xC1}}, Title: "A"}
	records := [][]byte{{}, {0, '\n'}, bytes.Repeat([]byte{0xFF}, 32760)}
	if err := s.Write(h, records); err != nil {
		t.Fatal(err)
	}
	if back, got, err := s.Read(h.Key); err != nil || back.Image != h.Image || !slices.EqualFunc(got, records, bytes.Equal) {
		t.Fatalf("read %+v, %d records, %v", back, len(got), err)
	}
	whole, _ := afero.ReadFile(s.FS, s.Path(h.Key))
	for want, data := range map[string][]byte{
		"checksum":       whole[:len(whole)-1],
		`version "2"`:    bytes.Replace(whole, []byte("recovery 1"), []byte("recovery 2"), 1),
		"does not begin": nil,
	} {
		if _, _, err := decode(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %s", err, want)
		}
	}
	if err := s.Remove(h.Key); err != nil {
		t.Fatal(err)
	}
	if _, _, err := s.Read(h.Key); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("after Remove: %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	var seed bytes.Buffer
	if err := encode(&seed, Header{Title: "A"}, [][]byte{{1}, {2, 3}}); err != nil {
		f.Fatal(err)
	}
	f.Add(seed.Bytes())
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, records, err := decode(data); err == nil && len(slices.Concat(records...)) > len(data) {
			t.Error("more data than the file has")
		}
	})
}

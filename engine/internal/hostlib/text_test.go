package hostlib

import (
	"bytes"
	"slices"
	"testing"
	"unicode/utf8"

	"dslist/engine/internal/record"
	"dslist/engine/internal/vtoc"
	"dslist/internal/ebcdic"
)

// FuzzCompose requires that whatever file is there, the records that are saved over it read back,
// and that saving its own records leaves it as it is.
func FuzzCompose(f *testing.F) {
	for _, seed := range []string{"", "\x00a", "a\x1A\n\n", "a\r\n\tb  \r\n\x1A", "a\r\rb\n\nc\r\r\nd", "\xFF\xFEa\x00\n\x00", "\uFEFFe\u0301\n\n \n", "a\x1A\nb\x1A\x1A\n"} {
		f.Add([]byte(seed), uint8(1))
	}
	l := &Library{Page: ebcdic.Default(), Format: record.Format{RECFM: record.V, LRECL: 255, BlockSize: 259}}
	ed := &Editor{library: l, format: l.Format, update: &vtoc.Update{}}
	read := func(data []byte) (all [][]byte, _ error) {
		for rec, err := range l.records("file", data) {
			if err != nil {
				return nil, err
			}
			all = append(all, slices.Clone(rec))
		}
		return all, nil
	}
	f.Fuzz(func(t *testing.T, old []byte, turn uint8) {
		records, err := read(old)
		if same, _ := ed.compose(old, record.FromSlice(records)); err == nil && utf8.Valid(old) && !bytes.Equal(same, old) {
			t.Fatalf("%q was saved as %q", old, same)
		}
		records = append(records, nil, []byte{turn})
		at := int(turn) % len(records)
		records = slices.Concat(records[at:], records[:at])
		saved, err := ed.compose(old, record.FromSlice(records))
		if err != nil {
			t.Fatal(err)
		}
		if back, err := read(saved); err != nil || !slices.EqualFunc(back, records, bytes.Equal) {
			t.Fatalf("%X over %q gave %q, which reads as %X, %v", records, old, saved, back, err)
		}
	})
}

package record

import (
	"errors"
	"io"
	"testing"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
)

// FuzzReader requires that reading ends, and that it yields every record of blocks that the Checker passes.
func FuzzReader(f *testing.F) {
	f.Add(uint8(F|B), uint16(2), []byte("AABB"), []byte("CCD"))
	f.Add(uint8(U), uint16(0), []byte("A"), []byte("BC"))
	f.Add(uint8(V|B), uint16(9), []byte("\x00\x0D\x00\x00\x00\x05\x00\x00A\x00\x04\x00\x00"), []byte("\x00\x08\x00\x00\x00\x00\x00\x00"))
	f.Add(uint8(V|B|S), uint16(9), []byte("\x00\x09\x00\x00\x00\x05\x01\x00A"), []byte("\x00\x09\x00\x00\x00\x05\x02\x00B"))
	f.Fuzz(func(t *testing.T, recfm uint8, lrecl uint16, first, second []byte) {
		if len(first) == 0 || len(second) == 0 {
			return // an end-of-file mark, which no block reader passes on
		}
		format := Format{RECFM: RECFM(recfm), LRECL: int(lrecl), BlockSize: block.MaxSize}
		checker := Checker{Format: format}
		sound := errors.Join(checker.Block(first), checker.Block(second), checker.End()) == nil

		r := NewReader(format, block.FromSlice([]block.Block{{Data: first}, {Data: second}}))
		for count := range len(first) + len(second) + 1 {
			switch _, err := r.Next(); {
			case errors.Is(err, io.EOF):
				if sound && count != checker.Records {
					t.Fatalf("read %d records of %d", count, checker.Records)
				}
				return
			case err != nil && (sound || !errors.Is(err, fault.ErrDamaged)):
				t.Fatalf("sound is %t, and reading gives: %v", sound, err)
			}
		}
		t.Fatal("more records than bytes")
	})
}

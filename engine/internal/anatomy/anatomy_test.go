package anatomy

import (
	"bytes"
	"slices"
	"testing"

	"dslist/engine/internal/member"
	"dslist/engine/internal/record"
	"dslist/internal/ebcdic"
	"dslist/volumes"
)

// FuzzFields takes any record for each kind of structure. Its fields must be its bytes, once each and in order.
func FuzzFields(f *testing.F) {
	directory := member.PackBlocks([]member.Entry{{TTR: 3, UserData: make([]byte, 30)}})[0]
	f.Add(directory.Key[:], directory.Data, uint16(80))
	f.Add(make([]byte, 44), append([]byte{0xF1}, bytes.Repeat([]byte{1}, 95)...), uint16(1))
	f.Add([]byte{}, []byte{0, 13, 0, 0, 0, 5, 0, 0, 0xC1, 0, 4, 0, 0}, uint16(0))
	f.Add([]byte{0xE5, 0xD6, 0xD3, 0xF1}, []byte{0xFF, 0xFF, 0, 0, 0xFF, 0xFF, 0, 0}, uint16(3))
	f.Add([]byte{}, bytes.Repeat([]byte{6}, 4096), uint16(4096))
	f.Add([]byte{}, []byte{}, uint16(0))
	f.Fuzz(func(t *testing.T, key, data []byte, lrecl uint16) {
		r, page := volumes.Record{Key: key[:min(len(key), 255)], Data: data}, ebcdic.Default()
		check := func(_ string, explain func(*Record)) {
			a := New(r, page)
			if explain != nil {
				explain(a)
			}
			var all []byte
			for _, field := range a.Fields() {
				if field.Offset+CountSize != len(all) {
					t.Fatalf("%s is at offset %d, after %d bytes", field.Name, field.Offset, len(all)-CountSize)
				}
				all = append(all, field.Bytes...)
			}
			if !bytes.Equal(all[CountSize:], slices.Concat(r.Key, r.Data)) {
				t.Fatal("the fields are not the record")
			}
		}
		check(Label(r))
		check(DirectoryBlock(r, page))
		check(Page(r, volumes.Device3390))
		for _, recfm := range []record.RECFM{record.F, record.V, record.U} {
			check(Block(r, record.Format{RECFM: recfm, LRECL: int(lrecl)}))
			check(ExtendedBlock(r, record.Format{RECFM: recfm, LRECL: int(lrecl)}))
		}
		if IsDSCB(r) {
			check(DSCB(r, page))
		}
	})
}

//go:build long

package allocationtest

import (
	"encoding/binary"
	"testing"

	"dslist/engine"
)

func TestWritingPastTrack65535(t *testing.T) {
	const count, size = 65540, 28000
	for _, kind := range []engine.Kind{engine.Large, engine.Extended} {
		r := diskRig(t)
		r.volumes(model9, "BIG001")
		r.alloc("DATA", engine.Allocation{Kind: kind, Format: format("F", size, 0), Space: tracks(65535, 10)})
		r.noted(r.Write(t.Context(), r.name("DATA"), func(engine.Format) engine.Records {
			return func(yield func([]byte, error) bool) {
				rec := make([]byte, size)
				for i := uint32(0); i < count && yield(rec, nil); i++ {
					binary.BigEndian.PutUint32(rec, i+1)
				}
			}
		}, replacing))
		equal(t, "used tracks", r.stat("DATA").UsedTracks, count)
		reader, read := must(r.Read(t.Context(), r.name("DATA"), engine.ReadOptions{})), uint32(0)
		for rec, err := range reader.All() {
			r.ok(err)
			equal(t, "record", binary.BigEndian.Uint32(rec), read)
			read++
		}
		reader.Close()
		equal(t, "records", read, count)
	}
}

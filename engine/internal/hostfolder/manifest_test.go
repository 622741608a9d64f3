package hostfolder

import (
	"bytes"
	"testing"
)

// FuzzManifest requires that a manifest which is accepted is written as one that reads the same.
func FuzzManifest(f *testing.F) {
	f.Add([]byte(`{"version":1,"form":"text","members":[{"name":"A","user_data":"0102","crc32":7,"aliases":[{"name":"X'C1FF'"}]}]}`))
	f.Add([]byte(`{"version":1,"form":"text","members":[null]}`))
	f.Add([]byte(`{"version":2}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		var written [2]bytes.Buffer
		for i := range written {
			m := NewManifest("")
			if err := m.decode(data); err != nil && i == 0 {
				return
			} else if err != nil || m.Write(&written[i]) != nil {
				t.Fatalf("%s: %v", data, err)
			}
			data = written[i].Bytes()
		}
		if written[0].String() != written[1].String() {
			t.Errorf("%s became %s", &written[0], &written[1])
		}
	})
}

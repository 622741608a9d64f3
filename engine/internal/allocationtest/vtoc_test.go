package allocationtest

import (
	"bytes"
	"os"
	"slices"
	"testing"

	"dslist/engine"
	"dslist/internal/fixture"
)

// TestFormat8And9 turns a data set of five extents into what z/OS writes for EATTR=OPT: a format 8, which leads
// to a format 9, which leads to the format 3.
func TestFormat8And9(t *testing.T) {
	const next = 135
	r := newRig(t)
	r.volumes(small2311, "EAV001")
	data := numbered(5, trackful)
	r.alloc("DATA", byTheTrack(engine.Basic))
	r.put("DATA", data, replacing)
	var nine []byte
	r.dscbs("EAV001", func(all [][]byte) {
		eight, free := r.find(all, "DATA"), slices.IndexFunc(all, func(b []byte) bool { return b[44] == 0 })
		nine = all[free]
		copy(nine, []byte{9, 1, 1})
		nine[44], nine[45] = 0xF9, 1
		copy(nine[46:], eight[next:])
		copy(nine[next:], eight[next:])
		eight[44], eight[next+4] = 0xF8, byte(free+1)
		all[0][51]-- // DS4DSREC
	})
	equal(t, "extents", r.stat("DATA").Extents, 5)
	equal(t, "data sets", must(r.Summary("EAV001")).DataSets, 1)
	r.holds("DATA", data)

	slices.Reverse(data)
	r.put("DATA", data, replacing)
	r.holds("DATA", data)
	r.fails(r.tryPut("DATA", data, appending), engine.ErrNoSpace, "format 2 or 9")
	r.alloc("OTHER", byTheTrack(engine.Basic))
	r.dscbs("EAV001", func(all [][]byte) {
		equal(t, "format", r.find(all, "DATA")[44], 0xF8)
		equal(t, "the format 9 is as it was", slices.ContainsFunc(all, func(b []byte) bool { return slices.Equal(b, nine) }), true)
	})
	r.noted(r.Delete(t.Context(), r.name("DATA")))
	equal(t, "free DSCBs", must(r.Summary("EAV001")).FreeDSCBs, 16-3)
}

func TestIndexedVTOCIsWrittenOnlyInsideExtents(t *testing.T) {
	r := newRig(t, "INDEX1", "WORK01")
	on := []string{"INDEX1"}
	r.alloc("SEQ", engine.Allocation{Format: format("FB", 80, 0), Space: tracks(2, 1), Volumes: on})
	r.alloc("LIB", engine.Allocation{Kind: engine.PDS, Format: format("FB", 80, 0), Space: tracks(3, 1), Volumes: on})
	var format4 []byte
	r.dscbs("INDEX1", func(all [][]byte) { all[0][58], format4 = 0x81, all[0] })

	r.put("SEQ", numbered(2*698, 80), replacing)
	r.put("SEQ", cards("INSIDE"), replacing)
	r.put("LIB(A)", cards("OLD"), replacing)
	r.put("LIB(A)", cards("NEW"), replacing)
	r.ok(errOf(r.Compress(t.Context(), r.name("LIB"))))
	r.holds("LIB(A)", cards("NEW"))
	r.unchanged(func() {
		_, _, release := r.Release(t.Context(), r.name("SEQ"))
		for _, err := range []error{
			r.tryAlloc("NEW", engine.Allocation{Volumes: on}),
			r.tryAlloc("NEW", engine.Allocation{Volumes: []string{"WORK01", "INDEX1"}}),
			errOf(r.Delete(t.Context(), r.name("SEQ"))),
			errOf(r.Rename(t.Context(), r.name("SEQ"), r.name("NEW"))),
			release,
			r.tryPut("SEQ", numbered(2*698+1, 80), replacing),
			r.tryPut("LIB(B)", numbered(3*698, 80), replacing),
		} {
			r.fails(err, engine.ErrUnsupported, "indexed")
		}
	}, "INDEX1", "WORK01")
	r.dscbs("INDEX1", func(all [][]byte) { r.same(all[:1], [][]byte{format4}) })
	r.alloc("FILLER", engine.Allocation{Space: tracks(100, 0)})
	equal(t, "the volume that is chosen", r.alloc("NEW", engine.Allocation{}).Name.Volume, "WORK01")
}

func TestRealIndexedVTOC(t *testing.T) {
	r, path := diskRig(t), fixture.Public(t, "3390.cckd64")
	r.noted(r.Mount(t.Context(), engine.MountOptions{}, path))
	equal(t, "indexed", must(r.Summary(r.Volumes()[0].ID)).Indexed, true)
	r.fails(r.tryAlloc("NEW", engine.Allocation{}), engine.ErrUnsupported, "indexed")
	r.ok(r.Unmount(t.Context(), path))
	equal(t, "unchanged", bytes.Equal(must(os.ReadFile(path)), must(os.ReadFile(fixture.Public(t, "3390.cckd64")))), true)
}

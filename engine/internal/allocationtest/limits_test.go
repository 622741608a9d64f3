package allocationtest

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"dslist/engine"
	"dslist/engine/internal/block"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
	"dslist/internal/ebcdic"
	"dslist/internal/fixture"
	"dslist/volumes"
)

// A 2311 track holds one block of this size, so that many tracks are cheap to fill.
const trackful = 1800

var small2311 = engine.VolumeSpec{Device: volumes.Device2311, Cylinders: 13, VTOCTracks: 1}

func byTheTrack(kind engine.Kind, on ...string) engine.Allocation {
	return engine.Allocation{Kind: kind, Format: format("F", trackful, 0), Space: tracks(1, 1), Volumes: on}
}

func TestExtentsOnOneVolume(t *testing.T) {
	for kind, most := range map[engine.Kind]int{engine.Basic: 16, engine.Large: 16, engine.Extended: 123} {
		t.Run(string(kind), func(t *testing.T) {
			r := newRig(t)
			r.volumes(small2311, "WORK01")
			r.alloc("DATA", byTheTrack(kind))
			data := numbered(most, trackful)
			equal(t, "notes at 16 extents", r.put("DATA", data[:16], replacing), "")
			if most > 16 {
				r.says(r.put("DATA", data[16:17], appending), "MVS 3.8j")
				equal(t, "notes once past 16", r.put("DATA", data[17:], appending), "")
			}
			equal(t, "extents", r.stat("DATA").Extents, most)
			r.unchanged(func() {
				r.fails(r.tryPut("DATA", data[:1], appending), engine.ErrNoSpace, "B37", fmt.Sprint(most, " extents"))
			}, "WORK01")
			r.holds("DATA", data)
		})
	}
}

func TestFiftyNineVolumes(t *testing.T) {
	for kind, extents := range map[engine.Kind]int{engine.Basic: 16, engine.Large: 16, engine.Extended: 123} {
		t.Run(string(kind), func(t *testing.T) {
			r := newRig(t)
			r.volumes(small2311, serials(60)...)
			r.fails(r.tryAlloc("DATA", byTheTrack(kind, serials(60)...)), engine.ErrInvalid, "59")
			r.alloc("DATA", byTheTrack(kind, serials(59)...))
			data := numbered(59*extents, trackful)
			r.put("DATA", data, replacing)
			equal(t, "extents", r.stat("DATA").Extents, 59*extents)
			r.fails(r.tryPut("DATA", data[:1], appending), engine.ErrNoSpace, "B37", "VOL059")
			r.holds("DATA", data)
		})
	}
}

func TestFiftyNineStripes(t *testing.T) {
	r := newRig(t)
	r.volumes(small2311, serials(60)...)
	a := byTheTrack(engine.Extended)
	a.Stripes = 60
	r.fails(r.tryAlloc("DATA", a), engine.ErrInvalid, "59")
	a.Stripes = 59
	equal(t, "stripes", r.alloc("DATA", a).Stripes, 59)
	r.put("DATA", numbered(100, trackful), replacing)
	r.holds("DATA", numbered(100, trackful))
}

func TestNoSecondarySpace(t *testing.T) {
	r := newRig(t, "WORK01")
	for _, kind := range []engine.Kind{engine.Basic, engine.Large, engine.Extended} {
		r.alloc(string(kind), engine.Allocation{Kind: kind, Format: format("FB", 80, 0), Space: tracks(1, 0)})
		r.put(string(kind), numbered(698, 80), replacing)
		r.fails(r.tryPut(string(kind), numbered(699, 80), replacing), engine.ErrNoSpace, "D37")
		r.holds(string(kind), numbered(698, 80))
	}
}

func TestSpanningVolumes(t *testing.T) {
	for _, kind := range []engine.Kind{engine.Basic, engine.Large, engine.Extended} {
		t.Run(string(kind), func(t *testing.T) {
			r := newRig(t)
			r.volumes(small2311, serials(3)...)
			a := byTheTrack(kind, serials(3)...)
			a.Space = tracks(2, 0)
			r.alloc("DATA", a)
			data := numbered(6, trackful)
			for i := range data {
				r.put("DATA", data[i:i+1], appending)
				r.holds("DATA", data[:i+1])
			}

			hold := must(r.Hold(t.Context(), r.name("DATA")))
			r.same(hold.Records, data)
			data = data[1:]
			r.noted(hold.Save(t.Context(), data, engine.SaveOptions{}))
			hold.Release()
			r.holds("DATA", data)

			r.ok(r.Unmount(t.Context(), "VOL002"))
			got, err := r.read("DATA", engine.ReadOptions{})
			r.same(got, data[:2])
			r.fails(err, engine.ErrNotMounted, "VOL002")
			r.fails(r.tryPut("DATA", nil, replacing), engine.ErrNotMounted, "VOL002")
			r.fails(errOf(r.Delete(t.Context(), r.name("DATA"))), engine.ErrNotMounted, "VOL002")
			r.noted(r.Mount(t.Context(), engine.MountOptions{}, r.path("VOL002")))

			// The DSCBs name the volumes without the catalog.
			for path, missing := range map[string]string{"VOL001": "VOL002", "VOL003": "VOL001"} {
				alone := &rig{System: must(engine.Open(engine.Options{FS: r.fs, Paths: []string{r.path(path)}})), t: t}
				r.fails(errOf(alone.read("DATA", engine.ReadOptions{})), engine.ErrNotMounted, missing)
				r.ok(alone.Close())
			}

			r.put("DATA", data[:1], replacing)
			r.holds("DATA", data[:1])
			freed, _, err := r.Release(t.Context(), r.name("DATA"))
			r.ok(err)
			equal(t, "tracks freed", freed, 3)
			r.put("DATA", data[1:3], appending)
			r.noted(r.Rename(t.Context(), r.name("DATA"), r.name("NEW")))
			r.holds("NEW", data[:3])
			r.noted(r.Delete(t.Context(), r.name("NEW")))
			for _, serial := range serials(3) {
				equal(t, "data sets on "+serial, must(r.Summary(serial)).DataSets, 0)
			}
		})
	}
}

// TestVolumesThatMVSWrote has no catalog entry and no next serial to go by: only DS1DSSN, DS1VOLSQ and DS1DSIND.
func TestVolumesThatMVSWrote(t *testing.T) {
	r := newRig(t)
	r.volumes(small2311, serials(2)...)
	a, data := byTheTrack(engine.Basic, "VOL002", "VOL001"), numbered(3, trackful)
	a.Space = tracks(2, 0)
	r.alloc("DATA", a)
	r.put("DATA", data, replacing)
	r.ok(r.Uncatalog(t.Context(), r.name("DATA")))
	for _, serial := range serials(2) {
		r.dscbs(serial, func(all [][]byte) { ebcdic.Default().Fill(r.find(all, "DATA")[62:75], "IBMOSVS2") })
	}
	cat := func() string { return r.noted(r.Cat(t.Context(), r.name("DATA"), io.Discard, engine.CatOptions{})) }
	r.holds("DATA", data)
	equal(t, "notes", cat(), "")
	r.ok(r.Unmount(t.Context(), "VOL001"))
	r.says(cat(), "VOL002", "may go on")
}

var model9 = engine.VolumeSpec{Device: volumes.Device3390, Cylinders: 10017}

func TestTracksOnOneVolume(t *testing.T) {
	r := newRig(t)
	r.volumes(model9, "BIG001")
	r.fails(r.tryAlloc("BASIC", engine.Allocation{Space: tracks(65536, 0)}), engine.ErrNoSpace, "65535")
	equal(t, "basic", r.alloc("BASIC", engine.Allocation{Space: tracks(65535, 0)}).Tracks, 65535)
	equal(t, "large", r.alloc("LARGE", engine.Allocation{Kind: engine.Large, Space: tracks(65536, 0)}).DSORG, "PS-L")
	r.noted(r.Delete(t.Context(), r.name("BASIC")))
	r.noted(r.Delete(t.Context(), r.name("LARGE")))
	free := must(r.Summary("BIG001")).FreeTracks
	r.fails(r.tryAlloc("ALL", engine.Allocation{Kind: engine.Extended, Space: tracks(free+1, 0)}), engine.ErrNoSpace, "no room")
	equal(t, "extended", r.alloc("ALL", engine.Allocation{Kind: engine.Extended, Space: tracks(free, 0)}).Tracks, free)

	// No volume is as large as the limit of large format, so only the request can be checked.
	r.ok(errOf(r.Plan(engine.Allocation{Kind: engine.Large, Space: tracks(16777215, 0)})))
	r.fails(errOf(r.Plan(engine.Allocation{Kind: engine.Large, Space: tracks(16777216, 0)})), engine.ErrInvalid, "16777215")
}

// TestTrack65536 starts from a data set whose DS1LSTAR is put near the limit. The long test writes all of it.
func TestTrack65536(t *testing.T) {
	const large, lastTTR, highByte = 61, 98, 104
	r := newRig(t)
	r.volumes(model9, "BIG001")
	r.damaged = true
	data := numbered(3, 30000)
	for _, kind := range []engine.Kind{engine.Basic, engine.Large} {
		r.alloc(string(kind), engine.Allocation{Kind: kind, Format: format("F", 30000, 0), Space: tracks(65534, 1)})
		r.change("BIG001", func(_ *vtoc.Update, v *vtoc.VTOC, tx *volumes.Tx) {
			d := must(v.Find(r.name(string(kind)).DataSet))
			for track := range volumes.TrackNumber(2) {
				r.ok(tx.Write(d.Extents()[0].End()-1-track, []volumes.Record{{Data: data[0]}}))
			}
			d.SetEnd(space.Place{Last: block.At(65533, 1)})
		})
		r.put(string(kind), data[:1], appending)
		equal(t, "used", r.stat(string(kind)).UsedTracks, 65535)
	}
	r.fails(r.tryPut("BASIC", data[:1], appending), engine.ErrNoSpace, "B37", "65535")
	r.put("LARGE", data, appending)
	b := r.dscb("BIG001", "LARGE")
	equal(t, "flag, DS1TTTHI and DS1LSTAR", fmt.Sprintf("%02X %02X %X", b[large], b[highByte], b[lastTTR:lastTTR+3]), "08 01 000101")
	equal(t, "used", r.stat("LARGE").UsedTracks, 65538)
	r.track("BIG001", "LARGE", 65537, func(records []volumes.Record) []volumes.Record {
		r.same([][]byte{records[0].Data}, data[2:])
		return records
	})
}

func TestFormat7OnASparseModel9(t *testing.T) {
	r := diskRig(t)
	r.volumes(model9, "BIG001")
	format7s := func() (all [][]byte) {
		r.dscbs("BIG001", func(dscbs [][]byte) {
			equal(t, "DS4VTOCI and DS4EFLVL", fmt.Sprintf("%02X %02X", dscbs[0][58], dscbs[0][125]), "A0 07")
			equal(t, "the format 5", fmt.Sprintf("%X", dscbs[1]), "05050505"+strings.Repeat("00", 40)+"F5"+strings.Repeat("00", 95))
			all = slices.DeleteFunc(slices.Clone(dscbs), func(b []byte) bool { return b[44] != 0xF7 })
		})
		return all
	}
	r.alloc("LOW", engine.Allocation{Kind: engine.Large, Space: tracks(70000, 0)})
	equal(t, "the free area", fmt.Sprintf("%X", format7s()[0][:20]), fmt.Sprintf("07070707%08X%08X%016X", 70015, 10017*15, 0))

	// A format 7 holds 16 free areas.
	for i := range 32 {
		r.alloc(fmt.Sprint("D", i), engine.Allocation{Format: format("FB", 80, 0), Space: tracks(1, 0)})
	}
	for i := 0; i < 32; i += 2 {
		equal(t, fmt.Sprint("format 7s for ", 1+i/2, " areas"), len(format7s()), 1)
		r.noted(r.Delete(t.Context(), r.name(fmt.Sprint("D", i))))
	}
	equal(t, "format 7s for 17 areas", len(format7s()), 2)
	r.noted(r.Delete(t.Context(), r.name("D31")))
	equal(t, "format 7s for 16 areas", len(format7s()), 1)

	r.put("D29", cards("PAST TRACK 65535"), replacing)
	if size := len(r.file("BIG001")); size > 1<<20 {
		t.Errorf("the image has %d bytes", size)
	}
	fixture.CheckCCKD(t, r.path("BIG001"))
	fixture.Hercules(t, r.home, "dasdseq", "BIG001", "D29")
	r.same([][]byte{[]byte(r.file("D29"))}, cards("PAST TRACK 65535"))
}

func TestFormat5EndsAt65535Tracks(t *testing.T) {
	r := newRig(t)
	for cylinders, state := range map[int]byte{4369: 0, 4370: 0xA0} {
		serial := fmt.Sprint("C", cylinders)
		r.volumes(engine.VolumeSpec{Device: volumes.Device3390, Cylinders: cylinders}, serial)
		r.alloc(serial, engine.Allocation{Volumes: []string{serial}, Space: tracks(65519, 0)})
		r.dscbs(serial, func(all [][]byte) { equal(t, "DS4VTOCI", all[0][58], state) })
		equal(t, "free", must(r.Summary(serial)).FreeTracks, cylinders*15-15-65519)
	}
}

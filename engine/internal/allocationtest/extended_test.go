package allocationtest

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"dslist/engine"
	"dslist/engine/internal/extended"
	"dslist/engine/internal/finding"
	"dslist/engine/internal/vtoc"
	"dslist/internal/fixture"
	"dslist/volumes"
)

func extendedAs(f engine.Format) engine.Allocation {
	return engine.Allocation{Kind: engine.Extended, Format: f}
}

func (r *rig) blockLengths(serial, name string, track int) (lengths []int) {
	r.track(serial, name, track, func(records []volumes.Record) []volumes.Record {
		for _, rec := range records {
			lengths = append(lengths, len(rec.Data))
		}
		return records
	})
	return lengths
}

func TestPhysicalBlocksHaveOneSize(t *testing.T) {
	r := diskRig(t)
	r.volumes(engine.VolumeSpec{Device: volumes.Device3390, Cylinders: 5}, "WORK01")
	r.alloc("DATA", extendedAs(format("U", 0, 1000)))
	data := slices.Concat(noise(1, 1), noise(1, 1000), noise(1, 999))
	r.put("DATA", data, replacing)
	r.holds("DATA", data)
	equal(t, "blocks", fmt.Sprint(r.blockLengths("WORK01", "DATA", 0)), "[1032 1032 1032 0]")
	r.says(r.facts("DATA"), "Organization: PS-E", "Stripe count: 1", "Block with suffix: 1032", "Physical blocks: 3")

	b := r.dscb("WORK01", "DATA")
	equal(t, "IBM's flags", fmt.Sprint(b[61], b[smsFlags]), "0 0")
	listing, _ := fixture.Hercules(t, r.home, "dasdls", "-info", "WORK01")
	r.says(string(listing), "DATA ", " PS ")
	fixture.CheckCCKD(t, r.path("WORK01"))

	r.unchanged(func() {
		r.fails(r.tryPut("DATA", noise(1, 1001), appending), engine.ErrRecordLength, "002-68")
	}, "WORK01")
	r.alloc("LONG", engine.Allocation{Format: format("U", 0, 1001)})
	r.put("LONG", noise(1, 1001), replacing)
	r.fails(errOf(r.Copy(t.Context(), r.name("LONG"), r.name("DATA"), engine.CopyOptions{Replace: true})), engine.ErrRecordLength, "002-68")
}

func TestDamageIsAnErrorAndNeverData(t *testing.T) {
	var stale []byte
	for _, c := range []struct {
		says string
		harm func(all []volumes.Record)
	}{
		{"padding", func(all []volumes.Record) { stale = slices.Clone(all[2].Data); clear(all[2].Data[400:]) }},
		{"padding", func(all []volumes.Record) { all[2].Data[831] = 0 }},
		{"padding", func(all []volumes.Record) { copy(all[2].Data[100:], slices.Repeat([]byte{0x40}, 800)) }},
		{"padding", func(all []volumes.Record) { all[2].Data = all[2].Data[:20] }},
		{"checksum", func(all []volumes.Record) { all[2].Data[7] ^= 1 }},
		{"it is block 2", func(all []volumes.Record) { all[2].Data = all[1].Data }},
		{"older data", func(all []volumes.Record) { all[2].Data = stale }},
		{"not on its track", func(all []volumes.Record) { all[2].Data = nil }},
	} {
		r := newRig(t, "WORK01")
		r.damaged = true
		r.alloc("DATA", extendedAs(format("FB", 80, 800)))
		data := append(cards(c.says), numbered(49, 80)...)
		r.put("DATA", data, replacing)
		r.track("WORK01", "DATA", 0, func(all []volumes.Record) []volumes.Record { c.harm(all); return all })
		got, err := r.read("DATA", engine.ReadOptions{})
		r.fails(err, engine.ErrDamaged, "I/O error in block 3 ", c.says)
		r.same(got, slices.Delete(data, 20, 30))
		r.says(fmt.Sprint(must(r.Verify(t.Context(), r.name("DATA"))).Findings), "block 3 ")
	}
}

func TestTornBlockInCompressedStripes(t *testing.T) {
	r := newRig(t, "WORK01", "WORK02")
	r.damaged = true
	r.alloc("DATA", engine.Allocation{Compressed: true, Stripes: 2, Format: format("F", 10000, 0), Volumes: []string{"WORK01", "WORK02"}})
	data := noise(20, 10000)
	r.put("DATA", data, replacing)

	images := []*volumes.Image{must(volumes.Open(r.fs, r.path("WORK01"), volumes.Options{})), must(volumes.Open(r.fs, r.path("WORK02"), volumes.Options{}))}
	store := extended.Store{Parts: []vtoc.Ref{{Image: images[0], Name: r.name("DATA").DataSet}, {Image: images[1], Name: r.name("DATA").DataSet}}}
	tear := func(n int) error {
		return volumes.Update(t.Context(), "tear", images, func(c *volumes.Change) error { return store.Tear(vtoc.NewUpdate(t.Context(), c), n) })
	}
	problems := func() int {
		var log finding.Log
		r.ok(store.Check(t.Context(), &log))
		return log.Errors
	}
	equal(t, "problems before", problems(), 0)
	r.fails(tear(9), engine.ErrNotFound)
	r.ok(tear(3))
	equal(t, "problems after", problems(), 1)
	r.ok(images[0].Close())
	r.ok(images[1].Close())

	// Block 3 has bytes 55932 to 83897 of the frames, which are 10004 bytes each.
	got, err := r.read("DATA", engine.ReadOptions{})
	r.fails(err, engine.ErrDamaged, "block 3 ", "WORK02", "padding")
	r.same(got, slices.Delete(data, 5, 9))
}

func TestAppendingWithAnotherBlockSize(t *testing.T) {
	r := newRig(t, "WORK01")
	r.alloc("PLAIN", extendedAs(format("FB", 80, 800)))
	r.alloc("PACKED", engine.Allocation{Compressed: true, Format: format("FB", 80, 800)})
	data := numbered(90, 80)
	r.put("PLAIN", data[:30], replacing)
	r.put("PACKED", data[:30], replacing)
	for i, size := range []int{880, 720} {
		o := engine.WriteOptions{Append: true, Format: format("", 0, size)}
		r.fails(r.tryPut("PLAIN", data, o), engine.ErrInvalid, "BLKSIZE")
		r.put("PACKED", data[30+30*i:60+30*i], o)
	}
	r.put("PLAIN", data[30:], engine.WriteOptions{Append: true, Format: format("", 0, 800)})
	r.holds("PLAIN", data)
	r.holds("PACKED", data)
	equal(t, "the longest block", r.stat("PACKED").BlockSize, 880)
}

func TestNeverWrittenReadsAsEmpty(t *testing.T) {
	f, data := format("FB", 80, 0), numbered(2000, 80)
	for _, before := range []engine.Allocation{{Format: f}, extendedAs(f), {Format: f, Compressed: true}} {
		r := newRig(t, "WORK01")
		r.alloc("OLD", before)
		r.put("OLD", data, replacing)
		r.noted(r.Delete(t.Context(), r.name("OLD")))
		r.alloc("NEW", extendedAs(f))
		r.holds("NEW", nil)
		r.same(must(r.read("NEW", engine.ReadOptions{PastEnd: true})), data)

		r.put("NEW", cards("FIRST"), replacing)
		r.holds("NEW", cards("FIRST"))
		if !before.Compressed {
			r.same(must(r.read("NEW", engine.ReadOptions{PastEnd: true})), append(cards("FIRST"), data[698:]...))
		}
	}
}

func TestUserLabelsTakeNoSpace(t *testing.T) {
	r := newRig(t, "WORK01")
	free := must(r.Summary("WORK01")).FreeTracks
	_, notes, err := r.Allocate(t.Context(), engine.Allocation{Name: r.name("DATA").DataSet, Kind: engine.Extended, UserLabels: true, Space: tracks(2, 0)})
	r.says(r.noted(notes, err), "SUL is taken as SL")
	equal(t, "free tracks", must(r.Summary("WORK01")).FreeTracks, free-2)
}

func TestStripesTakeATrackInTurn(t *testing.T) {
	r := newRig(t)
	r.volumes(small2311, serials(4)...)
	a := byTheTrack(engine.Extended, serials(4)...)
	a.Stripes, a.Space = 5, tracks(2, 0)
	r.fails(r.tryAlloc("DATA", a), engine.ErrInvalid, "5 stripes")
	a.Stripes = 2
	r.alloc("DATA", a)
	data := numbered(8, trackful)
	r.put("DATA", data, replacing)
	r.fails(r.tryPut("DATA", data[:1], appending), engine.ErrNoSpace, "D37")
	for serial, held := range map[string][2]int{"VOL001": {0, 2}, "VOL002": {1, 3}, "VOL003": {4, 6}, "VOL004": {5, 7}} {
		for track, n := range held {
			r.track(serial, "DATA", track, func(all []volumes.Record) []volumes.Record {
				r.same([][]byte{all[0].Data[:trackful]}, data[n:n+1])
				return all
			})
		}
	}
	r.ok(r.Unmount(t.Context(), "VOL002"))
	got, err := r.read("DATA", engine.ReadOptions{})
	r.same(got, data[:1])
	r.fails(err, engine.ErrNotMounted, "VOL002")
	r.noted(r.Mount(t.Context(), engine.MountOptions{}, r.path("VOL002")))
}

func TestCompressedBlocksAreIndependentOfBLKSIZE(t *testing.T) {
	r := newRig(t, "WORK01")
	for _, size := range []int{800, 32720} {
		name := fmt.Sprint("B", size)
		r.alloc(name, engine.Allocation{Compressed: true, Format: format("FB", 80, size)})
		r.put(name, numbered(10000, 80), replacing)
		r.holds(name, numbered(10000, 80))
		equal(t, "physical block", r.blockLengths("WORK01", name, 0)[0], 27998)
		if used := r.stat(name).UsedTracks; used > 3 {
			t.Errorf("15 tracks of text take %d", used)
		}
	}
}

func TestLaterVersionIsRefused(t *testing.T) {
	r := newRig(t, "WORK01")
	r.damaged = true
	r.alloc("DATA", extendedAs(format("FB", 80, 0)))
	r.dscbs("WORK01", func(all [][]byte) { r.find(all, "DATA")[62+3] = 0xF2 })
	r.fails(errOf(r.read("DATA", engine.ReadOptions{})), engine.ErrUnsupported, "version 2")
	r.fails(r.tryPut("DATA", nil, replacing), engine.ErrUnsupported, "version 2")
}

// TestSequentialAgainstAModel writes, appends and jumps about, in every shape.
func TestSequentialAgainstAModel(t *testing.T) {
	r := newRig(t)
	r.volumes(engine.VolumeSpec{Device: volumes.Device2311, Cylinders: 20}, serials(4)...)
	generator := rapid.Custom(func(rt *rapid.T) bool {
		a := engine.Allocation{
			Kind:    rapid.SampledFrom([]engine.Kind{engine.Basic, engine.Extended, engine.Extended, engine.Extended}).Draw(rt, "kind"),
			Format:  rapid.SampledFrom([]engine.Format{format("FB", 80, 0), format("FBS", 80, 800), format("VB", 900, 1000), format("VBS", 900, 300), format("U", 0, 900)}).Draw(rt, "format"),
			Volumes: serials(4), Space: tracks(1, 1),
		}
		if a.Kind == engine.Extended {
			a.Stripes, a.Compressed = rapid.IntRange(1, 4).Draw(rt, "stripes"), rapid.Bool().Draw(rt, "compressed")
		}
		r.alloc("DATA", a)
		var model [][]byte
		for range 3 {
			length := 80
			if !a.RECFM.Fixed() {
				length = rapid.IntRange(1, 896).Draw(rt, "length")
			}
			more := rapid.SampledFrom([]func(int, int) [][]byte{numbered, noise}).Draw(rt, "data")(rapid.IntRange(0, 50).Draw(rt, "records"), length)
			o := engine.WriteOptions{Append: rapid.IntRange(0, 3).Draw(rt, "append") > 0}
			if r.put("DATA", more, o); !o.Append {
				model = nil
			}
			model = append(model, more...)
		}
		r.holds("DATA", model)
		reader := must(r.Read(t.Context(), r.name("DATA"), engine.ReadOptions{}))
		places := make([]engine.Position, len(model))
		for i := range model {
			places[i] = reader.Note()
			must(reader.Next())
		}
		for i, place := range slices.Backward(places) {
			r.ok(reader.Point(place))
			r.same([][]byte{must(reader.Next())}, model[i:i+1])
		}
		reader.Close()
		r.noted(r.Delete(t.Context(), r.name("DATA")))
		return true
	})
	for seed := range 60 {
		generator.Example(seed)
	}
}

package allocationtest

import (
	"fmt"
	"testing"

	"dslist/engine"
	"dslist/volumes"
)

const smsFlags, derivedFlag = 78, 0x20

func TestBlockSizeSuitsEachDevice(t *testing.T) {
	r := newRig(t)
	for device, want := range map[volumes.Device][2]int{
		volumes.Device3390: {27998, 27920}, volumes.Device3380: {23476, 23440}, volumes.Device9345: {22928, 22880},
		volumes.Device3375: {17600, 17600}, volumes.Device3350: {19069, 19040}, volumes.Device3340: {8368, 8320},
		volumes.Device3330: {13030, 12960}, volumes.Device2314: {7294, 7280}, volumes.Device2311: {3625, 3600},
	} {
		on := []string{"D" + device.String()}
		r.volumes(engine.VolumeSpec{Device: device, Cylinders: 5}, on...)
		for _, kind := range []engine.Kind{engine.Basic, engine.Large, engine.PDS} {
			for i, f := range []engine.Format{format("VB", 255, 0), format("FB", 80, 0)} {
				equal(t, fmt.Sprint(device, kind, f), must(r.Plan(engine.Allocation{Kind: kind, Format: f, Volumes: on})).BlockSize, want[i])
			}
		}
		equal(t, "extended", must(r.Plan(engine.Allocation{Kind: engine.Extended, Format: format("VB", 255, 0), Volumes: on})).BlockSize, want[0]-32)
		equal(t, "compressed", must(r.Plan(engine.Allocation{Compressed: true, Format: format("FB", 80, 0), Volumes: on})).BlockSize, 32720)
	}
}

func TestPlanShowsTheBlockSizeAndTheTrack(t *testing.T) {
	r := newRig(t, "WORK01")
	for _, c := range []struct {
		a                       engine.Allocation
		size, perTrack, percent int
		derived                 bool
		reason                  string
	}{
		{engine.Allocation{Format: format("FB", 80, 0)}, 27920, 2, 98, true, "half a track"},
		{engine.Allocation{Format: format("FBA", 133, 0)}, 27930, 2, 98, true, "3390"},
		{engine.Allocation{Format: format("F", 80, 0)}, 80, 78, 11, true, "not blocked"},
		{engine.Allocation{Format: format("V", 255, 0)}, 259, 61, 27, true, "not blocked"},
		{engine.Allocation{Format: format("FB", 27998, 0)}, 27998, 2, 98, true, "half a track"},
		{engine.Allocation{Format: format("FB", 27999, 0)}, 27999, 1, 49, true, "longer"},
		{engine.Allocation{Format: format("VB", 27994, 0)}, 27998, 2, 98, true, "half a track"},
		{engine.Allocation{Format: format("VB", 27995, 0)}, 32760, 1, 57, true, "longer"},
		{engine.Allocation{Format: format("VBS", 32760, 0)}, 27998, 2, 98, true, "half a track"},
		{engine.Allocation{Format: format("FB", 80, 3120)}, 3120, 15, 82, false, "given"},
		{engine.Allocation{Kind: engine.PDSE, Format: format("FB", 80, 0)}, 32720, 12, 86, true, "buffers"},
		{engine.Allocation{Kind: engine.PDSE, Format: format("VB", 255, 0)}, 32760, 12, 86, true, "buffers"},
		{engine.Allocation{Compressed: true, Format: format("VB", 255, 0)}, 32760, 2, 98, true, "buffers"},
		{engine.Allocation{Kind: engine.Extended, Format: format("U", 0, 27966)}, 27966, 2, 98, false, "given"},
		{engine.Allocation{Kind: engine.Extended, Format: format("U", 0, 27967)}, 27967, 1, 49, false, "given"},
		{engine.Allocation{Format: format("U", 80, 0)}, 0, 0, 0, false, "RECFM U"},
		{engine.Allocation{DSORG: "DA", Format: format("FB", 80, 0)}, 0, 0, 0, false, "direct"},
		{engine.Allocation{DSORG: "PSU", Format: format("FB", 80, 0)}, 0, 0, 0, false, "unmovable"},
		{engine.Allocation{DSORG: "POU", Format: format("FB", 80, 0)}, 0, 0, 0, false, "unmovable"},
		{engine.Allocation{Format: format("FB", 0, 0)}, 0, 0, 0, false, "first write"},
		{engine.Allocation{Format: format("", 80, 0)}, 0, 0, 0, false, "first write"},
	} {
		p, err := r.Plan(c.a)
		r.ok(err)
		equal(t, fmt.Sprint(c.a.Kind, c.a.DSORG, c.a.Format), fmt.Sprint(p.BlockSize, p.BlocksPerTrack, p.TrackPercent, p.Derived),
			fmt.Sprint(c.size, c.perTrack, c.percent, c.derived))
		r.says(p.Reason, c.reason)
	}
}

func TestBlockSizeLimits(t *testing.T) {
	r := newRig(t, "WORK01")
	r.volumes(engine.VolumeSpec{Device: volumes.Device3350, Cylinders: 5}, "OLD001")
	for _, c := range []struct {
		a    engine.Allocation
		most int
	}{
		{engine.Allocation{Volumes: []string{"WORK01"}}, 32760},
		{engine.Allocation{Volumes: []string{"WORK01"}, Kind: engine.Extended}, 32760},
		{engine.Allocation{Volumes: []string{"OLD001"}}, 19069},
		{engine.Allocation{Volumes: []string{"OLD001"}, Kind: engine.Extended}, 19069 - 32},
		{engine.Allocation{Volumes: []string{"OLD001"}, Compressed: true}, 32760},
	} {
		c.a.Format = format("U", 0, c.most+1)
		r.fails(r.tryAlloc("MOST", c.a), engine.ErrInvalid)
		c.a.BlockSize--
		r.alloc("MOST", c.a)
		r.put("MOST", noise(3, c.most), replacing)
		r.holds("MOST", noise(3, c.most))
		r.noted(r.Delete(t.Context(), r.name("MOST")))
	}
}

func TestDerivedSizeIsMarkedInTheDSCB(t *testing.T) {
	r := newRig(t, "WORK01")
	r.alloc("DERIVED", engine.Allocation{Format: format("FB", 80, 0)})
	r.alloc("GIVEN", engine.Allocation{Format: format("FB", 80, 27920)})
	equal(t, "derived", r.dscb("WORK01", "DERIVED")[smsFlags], derivedFlag)
	equal(t, "given", r.dscb("WORK01", "GIVEN")[smsFlags], 0)
	r.says(r.facts("DERIVED"), "System-determined: YES", "Block size: 27920", "Blocks per track: 2")
}

func TestBlockSizeAtOpenForOutput(t *testing.T) {
	r := newRig(t, "WORK01")
	for i, c := range []struct {
		why                      string
		allocated, brought, want engine.Format
		derived                  bool
	}{
		{"still 0", engine.Format{}, format("FB", 133, 0), format("FB", 133, 27930), true},
		{"half known", format("VB", 0, 0), format("", 100, 0), format("VB", 100, 27998), true},
		{"another LRECL", format("FB", 80, 0), format("", 133, 0), format("FB", 133, 27930), true},
		{"another RECFM", format("FB", 80, 0), format("VB", 0, 0), format("VB", 80, 27998), true},
		{"the writer's size", format("FB", 80, 0), format("", 0, 800), format("FB", 80, 800), false},
		{"a size that was given", format("FB", 80, 800), format("", 40, 0), format("FB", 40, 800), false},
		{"as it is", format("FB", 80, 3120), engine.Format{}, format("FB", 80, 3120), false},
	} {
		for _, kind := range []engine.Kind{engine.Basic, engine.Extended, engine.PDS} {
			name := fmt.Sprintf("T%d.%s", i, kind)
			r.alloc(name, engine.Allocation{Kind: kind, Format: c.allocated, Space: tracks(3, 0)})
			target, want := r.name(name), c.want
			if kind == engine.PDS {
				target = r.name(name + "(ONE)")
			} else if kind == engine.Extended && want.BlockSize == 27998 {
				want.BlockSize -= 32
			}
			source := func(f engine.Format) engine.Records {
				equal(t, c.why+", as the caller sees it", f, want)
				equal(t, c.why+", before it is stored", r.stat(name).LRECL, c.allocated.LRECL)
				return engine.SourceOf(numbered(2, 20))(f)
			}
			r.noted(r.Write(t.Context(), target, source, engine.WriteOptions{Format: c.brought}))
			equal(t, c.why, r.stat(name).Format, want)
			equal(t, c.why+", marked", r.stat(name).Derived, c.derived)
		}
	}
}

func TestNoBlockSizeIsDerivedAtOpen(t *testing.T) {
	r := newRig(t, "WORK01")
	r.alloc("UNDEF", engine.Allocation{Format: format("U", 0, 0)})
	r.alloc("FIXED", engine.Allocation{DSORG: "PSU", Format: format("FB", 80, 0)})
	r.alloc("OPEN", engine.Allocation{})
	r.alloc("OLD", engine.Allocation{Format: format("FB", 80, 0)})
	r.put("OLD", cards("A"), replacing)
	r.unchanged(func() {
		r.fails(r.tryPut("UNDEF", cards("A"), replacing), engine.ErrInvalid, "013-34", "RECFM U")
		r.fails(r.tryPut("FIXED", cards("A"), replacing), engine.ErrInvalid, "013-34", "unmovable")
		r.fails(r.tryPut("OPEN", cards("A"), engine.WriteOptions{Append: true, Format: format("FB", 80, 0)}), engine.ErrInvalid, "extended")
		r.fails(r.tryPut("OLD", cards("A"), engine.WriteOptions{Append: true, Format: format("FB", 40, 0)}), engine.ErrInvalid, "013-60")
		r.holds("OPEN", nil)
	}, "WORK01")
}

func TestUnmovableIsNeitherCompressedNorMoved(t *testing.T) {
	r := newRig(t, "WORK01", "WORK02")
	r.alloc("PINNED", engine.Allocation{DSORG: "POU", Format: format("FB", 80, 800), Volumes: []string{"WORK01"}})
	r.put("PINNED(A)", cards("A"), replacing)
	r.put("PINNED(A)", cards("B"), replacing)
	to := r.name("PINNED")
	to.Volume = "WORK02"
	r.unchanged(func() {
		r.fails(errOf(r.Compress(t.Context(), r.name("PINNED"))), engine.ErrUnsupported, "unmovable")
		r.fails(errOf(r.Copy(t.Context(), r.name("PINNED"), to, engine.CopyOptions{Move: true})), engine.ErrUnsupported, "unmovable")
		r.fails(r.tryAlloc("X", engine.Allocation{DSORG: "PSU", Compressed: true}), engine.ErrInvalid, "PSU")
	}, "WORK01", "WORK02")
}

func TestModelsAndDataClasses(t *testing.T) {
	r := newRig(t, "WORK01", "WORK02")
	r.volumes(engine.VolumeSpec{Device: volumes.Device3350, Cylinders: 5}, "OLD001")
	for name, a := range map[string]engine.Allocation{
		"cards":  {DSORG: "po", Format: format("FB", 80, 0), Space: tracks(4, 2)},
		"SOURCE": {Kind: engine.PDSE, Format: format("VB", 255, 0)},
		"WIDE":   {Stripes: 2, Compressed: true, Format: format("FB", 80, 0)},
	} {
		r.ok(r.DefineDataClass(t.Context(), name, a))
	}
	r.alloc("STRIPED", engine.Allocation{DataClass: "WIDE", Space: tracks(3, 1)})
	r.alloc("GIVEN", engine.Allocation{Format: format("FB", 80, 800), Volumes: []string{"WORK02"}})
	r.alloc("LIB", engine.Allocation{DataClass: "CARDS", DirectoryBlocks: 7, Volumes: []string{"WORK01"}})
	for want, a := range map[string]engine.Allocation{
		"pds FB 80/27920 true trk,4,2 20 0 1":       {DataClass: "Cards"},
		"pds FB 133/27930 true trk,4,2 20 0 1":      {DataClass: "CARDS", Format: format("", 133, 0)},
		"large FB 80/27920 true trk,4,2 0 0 1":      {DataClass: "CARDS", Kind: engine.Large},
		"library VB 255/32760 true trk,15,15 5 0 1": {DataClass: "SOURCE", DirectoryBlocks: 5},
		"basic FB 80/800 false trk,15,15 0 0 1":     {DataClass: "SOURCE", Like: r.name("GIVEN")},
		"basic FB 133/27930 true trk,15,15 0 0 1":   {Like: r.name("GIVEN"), Format: format("", 133, 0)},
		"extended FB 80/800 false trk,15,15 0 2 2":  {Like: r.name("GIVEN"), Stripes: 2},
		"pds FB 80/19040 true trk,4,2 7 0 1":        {Like: r.name("LIB"), Volumes: []string{"OLD001"}},
		"extended FB 80/32720 true trk,3,1 0 2 2":   {Like: r.name("STRIPED")},
		"extended FB 80/32720 true trk,3,1 0 1 1":   {Like: r.name("STRIPED"), Volumes: []string{"WORK02"}},
		"pds FB 80/27920 true trk,3,1 20 0 1":       {Like: r.name("STRIPED"), Kind: engine.PDS},
	} {
		p, err := r.Plan(a)
		r.ok(err)
		equal(t, "plan", fmt.Sprintf("%s %s %t %s %d %d %d", p.Kind, p.Format, p.Derived, p.Space, p.DirectoryBlocks, p.Stripes, len(p.Volumes)), want)
	}
	r.unchanged(func() {
		r.fails(r.DefineDataClass(t.Context(), "NINECHARS", engine.Allocation{}), engine.ErrInvalid, "NINECHARS")
		r.fails(r.DefineDataClass(t.Context(), "BAD", engine.Allocation{Format: format("FB", 80, 100)}), engine.ErrInvalid, "multiple")
		r.fails(r.DefineDataClass(t.Context(), "BAD", engine.Allocation{Kind: engine.PDS, Stripes: 2}), engine.ErrInvalid, "stripes")
	})
	r.ok(r.RemoveDataClass(t.Context(), "cards"))
	r.fails(r.tryAlloc("X", engine.Allocation{DataClass: "cards"}), engine.ErrNotFound, "CARDS")
}

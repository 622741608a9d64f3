package vtoc

import (
	"cmp"
	"fmt"
	"slices"

	"dslist/engine/internal/finding"
	"dslist/engine/internal/names"
	"dslist/engine/internal/space"
	"dslist/volumes"
)

// Check checks the VTOC itself. Each data set's own DSCBs are for [DataSet.Check].
func (v *VTOC) Check(log *finding.Log) {
	for _, err := range v.Damage {
		log.Damagef(finding.DSCB, "VTOC", "%v", err)
	}
	v.checkFormat4(log)
	v.checkUnclaimed(log)
	v.checkFree(log)
}

func (v *VTOC) checkFormat4(log *finding.Log) {
	at := v.VTOC.String()
	if heads := ds4Heads.Int(v.format4); heads != v.geometry.Heads {
		log.Damagef(finding.DSCB, at, "the format 4 gives a cylinder %d tracks, and the image %d", heads, v.geometry.Heads)
	}
	if ds4State.Has(v.format4, interrupted) {
		log.Damagef(finding.DSCB, at, "MVS was stopped in the middle of changing this VTOC; it repairs that when it next allocates here")
	}
	if v.Indexed() || len(v.Damage) > 0 {
		return // the counts are not kept up, or cannot be taken
	}
	highest, free := v.counts()
	if stored := ds4Free.Int(v.format4); stored != free {
		log.Damagef(finding.DSCB, at, "DS4DSREC counts %d free DSCBs, and there are %d", stored, free)
	}
	stored := volumes.DecodeCCHHR(ds4Highest.Bytes(v.format4))
	if len(v.dataSets) > 0 && cmp.Or(cmp.Compare(v.geometry.Track(stored.CCHH), v.geometry.Track(highest.CCHH)), cmp.Compare(stored.Record, highest.Record)) < 0 {
		log.Damagef(finding.DSCB, at, "DS4HPCHR stops a search at %s, so MVS would not find the data set at %s", stored, highest)
	}
}

// checkUnclaimed looks for DSCBs that are neither free nor part of anything.
func (v *VTOC) checkUnclaimed(log *finding.Log) {
	claimed := map[*dscb]bool{}
	for _, d := range v.dataSets {
		for _, link := range d.links {
			claimed[link] = true
		}
	}
	for i := range v.dscbs {
		switch d := &v.dscbs[i]; {
		case d.format() == format3 && !claimed[d]:
			log.Notef(finding.DSCB, d.at.String(), "this format 3 DSCB belongs to no data set")
		case d.wiped():
			log.Addf(!v.Indexed(), finding.DSCB, d.at.String(), "this DSCB is of format 0, which is free, and still has the key %s", names.DataSet(d.record.Key))
		}
	}
}

func (v *VTOC) checkFree(log *finding.Log) {
	recorded, kept, err := v.RecordedFree()
	if !kept {
		return
	}
	c, _ := v.freeChain()
	what := fmt.Sprintf("the format %d", c.format&0xF)
	if err != nil {
		log.Damagef(finding.FreeSpace, c.first.String(), "%s chain is broken: %v", what, err)
		return
	}
	if recorded.Merged().Tracks() != recorded.Tracks() {
		log.Damagef(finding.FreeSpace, c.first.String(), "%s lists some tracks twice", what)
	}
	for _, o := range v.owners() {
		for _, e := range recorded {
			if e.Overlaps(o.Extent) {
				log.Damagef(finding.FreeSpace, v.geometry.Address(max(e.First, o.First)).String(),
					"%s calls tracks of %s free, so MVS could give them out again", what, o.name())
			}
		}
	}
	for _, e := range recorded.Without(space.Extents{{First: 0, Tracks: v.geometry.Tracks()}}) {
		log.Damagef(finding.FreeSpace, v.geometry.Address(e.First).String(), "%s offers %d tracks that the image does not have", what, e.Tracks)
	}
	// Track 1 may be kept for IPL text, and systems differ on which of the last cylinders are spares.
	firstSpare := v.Tracks() - v.geometry.Device.Alternates(v.geometry.Cylinders)*v.geometry.Heads
	for _, e := range v.Unowned().Without(append(recorded, space.Extent{First: 1, Tracks: 1})) {
		log.Addf(int(e.First) < firstSpare, finding.FreeSpace, v.geometry.Address(e.First).String(),
			"%d tracks from here are in no data set and not in %s, so they are lost to MVS", e.Tracks, what)
	}
}

// owner is an extent and whose it is: with no data set, the label's or the VTOC's.
type owner struct {
	space.Extent
	dataSet *DataSet
}

func (o owner) name() string {
	switch {
	case o.dataSet != nil:
		return o.dataSet.Name().String()
	case o.First == 0:
		return "the volume label"
	}
	return "the VTOC"
}

func (v *VTOC) owners() []owner {
	all := []owner{{Extent: space.Extent{First: 0, Tracks: 1}}, {Extent: v.extent}}
	for _, d := range v.dataSets {
		for _, e := range d.Owned() {
			all = append(all, owner{e, d})
		}
	}
	return all
}

// described counts the data extents that the DSCBs hold, whatever DS1NOEPV says.
func (d *DataSet) described() int {
	return len(slices.DeleteFunc(d.slots(), func(slot []byte) bool { return slot[0] == 0 || slot[0] == extentLabels }))
}

func (d *DataSet) split() bool {
	return slices.ContainsFunc(d.descriptors, func(x descriptor) bool { return x[0] == extentSplit })
}

// Check checks the data set's DSCBs, and its extents against everything else on the volume.
func (d *DataSet) Check(log *finding.Log) {
	at := d.Address().String()
	described := d.described()
	if d.Damage != nil {
		log.Damagef(finding.DSCB, at, "%v", d.Damage)
	} else if described > len(d.extents) {
		log.Damagef(finding.DSCB, at, "DS1NOEPV counts %d extents, and the DSCBs describe %d", len(d.extents), described)
	}
	for _, other := range d.vtoc.dataSets {
		if other != d && other.Name() == d.Name() {
			log.Damagef(finding.DSCB, at, "the DSCB at %s has the same name, and only the first can be reached", other.Address())
		}
	}
	owners := d.vtoc.owners()
	for i, own := range owners {
		if own.dataSet != d {
			continue
		}
		for j, o := range owners {
			shared := o.dataSet != nil && d.split() && o.dataSet.split()
			if own.Overlaps(o.Extent) && !shared && (o.dataSet != d || j < i) {
				log.Damagef(finding.Extents, d.vtoc.geometry.Address(max(own.First, o.First)).String(),
					"%d tracks from here also belong to %s", min(own.End(), o.End())-max(own.First, o.First), o.name())
			}
		}
	}
}

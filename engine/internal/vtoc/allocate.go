package vtoc

import (
	"fmt"
	"slices"
	"time"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
	"dslist/engine/internal/space"
)

// Limits of a data set on one volume.
const (
	BasicExtents    = 16
	ExtendedExtents = 123
	BasicTracks     = 65535
	LargeTracks     = 16777215
)

// Spec describes the part of a new data set that goes on one volume.
type Spec struct {
	Name               names.DataSet
	DSORG              DSORG
	Format             record.Format
	Derived, Large     bool
	System             string // one of the System constants
	Cylinders          bool   // the unit of the two quantities
	Primary, Secondary int
	Created            time.Time

	Sequence                int // from 1
	FirstVolume, NextVolume string
}

// beginResize refuses unless names and space can be changed in a way that MVS will accept.
func (v *VTOC) beginResize() error {
	if v.resizing {
		return nil
	}
	refuse := func(kind error, why string) error {
		return fault.Errorf(kind, "data sets on volume %s cannot be created, renamed, deleted or resized: %s", v.Serial, why)
	}
	switch {
	case v.Indexed():
		return refuse(fault.ErrUnsupported, "its VTOC is indexed, and the index would go stale; writing inside existing extents is allowed")
	case ds4SMS.Has(v.format4, 0xC0):
		return refuse(fault.ErrUnsupported, "it is SMS-managed")
	case ds4State.Has(v.format4, interrupted):
		return refuse(fault.ErrDamaged, "MVS was interrupted while it updated the VTOC; allocating a data set there under MVS repairs that")
	case len(v.Damage) > 0:
		return refuse(fault.ErrDamaged, v.Damage[0].Error())
	}
	owned := space.Extents{{First: 0, Tracks: 1}, v.extent}
	for _, d := range v.dataSets {
		if d.Damage != nil {
			return refuse(fault.ErrDamaged, fmt.Sprintf("%s: %v", d.Name(), d.Damage))
		}
		if d.described() > len(d.extents) {
			return refuse(fault.ErrDamaged, fmt.Sprintf("%s has more extents than its DSCB counts, and they could be given out again", d.Name()))
		}
		if d.split() {
			return refuse(fault.ErrUnsupported, "it has split cylinders")
		}
		owned = append(owned, d.Owned()...)
	}
	for i := range v.dscbs {
		if d := &v.dscbs[i]; d.wiped() {
			return refuse(fault.ErrDamaged, fmt.Sprintf("the DSCB at %s passes for free, and still has the key %s", d.at, names.DataSet(d.record.Key)))
		}
	}
	if owned.Merged().Tracks() != owned.Tracks() {
		return refuse(fault.ErrDamaged, "some extents overlap; verify names them")
	}
	recorded, _, err := v.RecordedFree()
	if err != nil {
		return refuse(fault.ErrDamaged, "its record of free space is broken: "+err.Error())
	}
	v.free, v.resizing = v.Free(), true
	v.spare = recorded.Without(slices.Concat(owned, v.free, v.from(v.geometry.Tracks())))
	_, v.freeBefore = v.DSCBs()
	return nil
}

func (v *VTOC) checkUnused(name names.DataSet) error {
	if _, err := v.Find(name); err == nil {
		return fault.Errorf(fault.ErrExists, "data set %s already exists on volume %s", name, v.Serial)
	}
	return nil
}

// Create makes a data set with its primary space. Its tracks keep what they held.
func (v *VTOC) Create(s Spec) (*DataSet, error) {
	if err := v.checkUnused(s.Name); err != nil {
		return nil, err
	}
	if err := v.beginResize(); err != nil {
		return nil, err
	}
	slot, err := v.claim(format1)
	if err != nil {
		return nil, err
	}
	b, unit := slot.b(), unitTracks
	if s.Cylinders {
		unit = unitCylinders
	}
	if s.NextVolume != "" {
		s.System += ">" + s.NextVolume
	}
	copy(ds1Name.Bytes(b), s.Name[:])
	ds1First.SetText(b, s.FirstVolume)
	ds1Sequence.SetInt(b, s.Sequence)
	ds1Created.SetDate(b, s.Created)
	ds1Flags.Turn(b, flagLarge, s.Large)
	ds1System.SetText(b, s.System)
	ds1DSORG.SetInt(b, int(s.DSORG))
	ds1Unit.SetInt(b, unit)
	ds1Secondary.SetInt(b, s.Secondary)
	d := &DataSet{vtoc: v, dscb: slot}
	d.SetFormat(s.Format, s.Derived)
	d.SetEnd(space.Start(v.geometry.Device))
	d.SetEndsHere(true)
	v.dataSets = append(v.dataSets, d)
	return d, d.add(s.Primary, s.Cylinders, "")
}

// limits returns how many extents and tracks the data set may have on its volume.
func (d *DataSet) limits() (extents, tracks int) {
	if code, _ := d.System(); code == SystemPDSE || code == SystemExtended {
		return ExtendedExtents, d.vtoc.geometry.Tracks()
	}
	if d.Large() {
		return BasicExtents - len(d.labels), LargeTracks
	}
	return BasicExtents - len(d.labels), BasicTracks
}

// Extend adds the secondary quantity.
func (d *DataSet) Extend() error {
	quantity, cylinders := d.Secondary()
	if quantity == 0 {
		return fault.Abendf("D37-04", fault.ErrNoSpace, "%s is full, and has no secondary space", d.Name())
	}
	if err := d.beginResize(); err != nil {
		return fault.Abendf("B37-04", fault.ErrNoSpace, "%s is full, and %w", d.Name(), err)
	}
	if code, _ := d.System(); d.DSORG()&Partitioned != 0 || code == SystemPDSE {
		return d.add(quantity, cylinders, "E37-04")
	}
	return d.add(quantity, cylinders, "B37-04")
}

func (d *DataSet) beginResize() error {
	if slices.ContainsFunc(d.links, func(l *dscb) bool { return l.format() != format3 }) {
		return fault.Errorf(fault.ErrUnsupported, "the size of a data set with a format 2 or 9 DSCB is never changed")
	}
	return d.vtoc.beginResize()
}

// add gives the data set more tracks, or changes nothing.
func (d *DataSet) add(quantity int, cylinders bool, abend string) error {
	v := d.vtoc
	tracks, kind := quantity, byte(extentData)
	if cylinders {
		tracks, kind = quantity*v.geometry.Heads, extentCylinders
	}
	maxExtents, maxTracks := d.limits()
	switch {
	case len(d.extents) >= maxExtents:
		return fault.Abendf(abend, fault.ErrNoSpace, "%s is full, and has all %d extents that it may have on volume %s", d.Name(), maxExtents, v.Serial)
	case d.extents.Tracks()+tracks > maxTracks && maxExtents <= BasicExtents:
		return fault.Abendf(abend, fault.ErrNoSpace, "%s may have %d tracks at most on one volume", d.Name(), maxTracks)
	}
	taken, ok := v.take(tracks, cylinders, maxExtents-len(d.extents))
	if !ok {
		return fault.Abendf(abend, fault.ErrNoSpace, "volume %s has no room for %d more tracks of %s (free tracks: %d, free extents: %d)",
			v.Serial, tracks, d.Name(), v.free.Tracks(), len(v.free))
	}
	descriptors := slices.Clone(d.descriptors)
	for _, e := range taken {
		descriptors = append(descriptors, encodeExtent(e, kind, byte(len(descriptors)), v.geometry))
	}
	if err := d.storeExtents(descriptors, slices.Concat(d.extents, taken)); err != nil {
		v.give(taken)
		return fault.Abendf(abend, fault.ErrNoSpace, "%s cannot grow: %w", d.Name(), err)
	}
	if code, _ := d.System(); code == SystemExtended && d.extents.Tracks() > BasicTracks {
		ds1Flags.Turn(d.dscb.b(), flagLarge, true) // DS1LSTAR needs DS1TTTHI, and MVS must know that
	}
	return nil
}

// storeExtents writes the descriptors into the format 1 and as many format 3s as they need.
func (d *DataSet) storeExtents(descriptors []descriptor, extents space.Extents) error {
	need := (max(len(descriptors)-len(ds1Slots), 0) + len(ds3Slots) - 1) / len(ds3Slots)
	links, err := d.vtoc.resizeChain(d.links, need, format3)
	if err != nil {
		return err
	}
	d.links, d.descriptors, d.extents = links, descriptors, extents
	clear(dscbNext.Bytes(d.dscb.b()))
	if need > 0 {
		links[0].at.Put(dscbNext.Bytes(d.dscb.b()))
	}
	for i, slot := range d.slots() {
		if clear(slot); i < len(descriptors) {
			copy(slot, descriptors[i][:])
		}
	}
	ds1Extents.SetInt(d.dscb.b(), len(extents))
	return nil
}

// Release frees all but the first keep tracks, in whole cylinders if the space was asked for that way.
// One track always stays.
func (d *DataSet) Release(keep int) error {
	v := d.vtoc
	if d.DSORG()&Unmovable != 0 {
		return fault.Errorf(fault.ErrUnsupported, "%s is unmovable: programs may use its tracks without keeping DS1LSTAR up, so none is released", d.Name())
	}
	keep = max(keep, 1)
	rest, index, ok := d.extents.From(keep - 1)
	if !ok {
		return nil
	}
	end := int(rest.First) + 1
	// In an extent that is marked as whole cylinders, MVS lets a search run on to the end of the cylinder.
	if _, cylinders := d.Secondary(); cylinders || d.descriptors[len(d.labels)+index][0] == extentCylinders {
		end = min((end+v.geometry.Heads-1)/v.geometry.Heads*v.geometry.Heads, int(rest.End()))
	}
	kept := slices.Clone(d.extents[:index+1])
	kept[index].Tracks = end - int(kept[index].First)
	freed := d.extents.Without(kept)
	if len(freed) == 0 {
		return nil
	}
	if err := d.beginResize(); err != nil {
		return err
	}
	descriptors := slices.Clone(d.descriptors[:len(d.labels)+len(kept)])
	last := &descriptors[len(descriptors)-1]
	*last = encodeExtent(kept[index], last[0], last[1], v.geometry)
	v.give(freed)
	return d.storeExtents(descriptors, kept)
}

// Rename changes the data set's name.
func (d *DataSet) Rename(name names.DataSet) error {
	if err := d.vtoc.checkUnused(name); err != nil {
		return err
	}
	if err := d.vtoc.beginResize(); err != nil {
		return err
	}
	copy(ds1Name.Bytes(d.dscb.b()), name[:])
	return nil
}

// Delete frees the data set's DSCBs and tracks.
func (d *DataSet) Delete() error {
	v := d.vtoc
	if err := v.beginResize(); err != nil {
		return err
	}
	if slices.ContainsFunc(v.dataSets, func(other *DataSet) bool { return other != d && other.Name() == d.Name() }) {
		return fault.Errorf(fault.ErrDamaged, "volume %s has two data sets named %s, and only the first can be reached: rename it to tell them apart", v.Serial, d.Name())
	}
	v.give(d.Owned())
	v.dataSets = slices.DeleteFunc(slices.Clone(v.dataSets), func(other *DataSet) bool { return other == d })
	for _, link := range append(d.links, d.dscb) {
		clear(link.b())
	}
	return nil
}

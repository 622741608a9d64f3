package vtoc

import (
	"slices"
	"strings"
	"time"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
	"dslist/engine/internal/space"
	"dslist/volumes"
)

// DSORG is a data set's organisation, as a DSCB holds it.
type DSORG uint16

// The bits of a DSORG.
const (
	Indexed     DSORG = 0x8000
	Sequential  DSORG = 0x4000
	Direct      DSORG = 0x2000
	Partitioned DSORG = 0x0200
	Unmovable   DSORG = 0x0100
	VSAM        DSORG = 0x0008
)

// What we write in DS1SYSCD. It is how our own layouts are told from plain sequential data sets.
// On all but the last volume of a data set, ">" and the next serial follow, so that a missing volume can be named.
const (
	SystemPlain    = "DSLIST"
	SystemPDSE     = "DSLIST PDSE"
	SystemExtended = "DSX" // what System returns for any ExtendedCode
)

// DataSet is the part of a data set that is on one volume: a format 1 or 8 DSCB and its chain.
type DataSet struct {
	// Damage says why the extents cannot be trusted. Those before the fault can still be read.
	Damage error

	vtoc        *VTOC
	dscb        *dscb
	links       []*dscb
	descriptors []descriptor // the user-label extent, if any, and the data extents
	extents     space.Extents
	labels      space.Extents
}

func (v *VTOC) decodeDataSet(first *dscb) *DataSet {
	d := &DataSet{vtoc: v, dscb: first}
	d.links, d.Damage = v.chain(first.next(), format2, format3, format9)
	want := ds1Extents.Int(first.b())
	for _, slot := range d.slots() {
		if len(d.extents) == want || slot[0] == 0 {
			break
		}
		extent, ok := decodeExtent(slot, v.geometry)
		if !ok {
			d.Damage = fault.Errorf(fault.ErrDamaged, "extent %d in the DSCB at %s is not on the volume", len(d.extents)+1, first.at)
			return d
		}
		if d.descriptors = append(d.descriptors, descriptor(slot)); slot[0] == extentLabels {
			d.labels = append(d.labels, extent)
		} else {
			d.extents = append(d.extents, extent)
		}
	}
	if len(d.extents) < want && d.Damage == nil {
		d.Damage = fault.Errorf(fault.ErrDamaged, "the DSCB at %s counts %d extents and describes %d", first.at, want, len(d.extents))
	}
	return d
}

// slots returns the places for extent descriptors, in order.
func (d *DataSet) slots() [][]byte {
	var all [][]byte
	for i := range ds1Slots {
		all = append(all, ds1Slots[i].Bytes(d.dscb.b()))
	}
	for _, link := range d.links {
		if link.format() == format3 {
			for i := range ds3Slots {
				all = append(all, ds3Slots[i].Bytes(link.b()))
			}
		}
	}
	return all
}

// VTOC is the table that the data set is in.
func (d *DataSet) VTOC() *VTOC { return d.vtoc }

// Tx is the view or change in which the data set was found.
func (d *DataSet) Tx() *volumes.Tx { return d.vtoc.tx }

// Device is the type of its volume.
func (d *DataSet) Device() volumes.Device { return d.vtoc.geometry.Device }

// Address is where its format 1 or 8 is.
func (d *DataSet) Address() volumes.CCHHR { return d.dscb.at }

// Name is the data set's name.
func (d *DataSet) Name() names.DataSet { return names.DataSet(ds1Name.Bytes(d.dscb.b())) }

// Extents is the tracks that hold its data.
func (d *DataSet) Extents() space.Extents { return d.extents }

// Owned is all of its tracks: the data extents and the user-label track.
func (d *DataSet) Owned() space.Extents { return slices.Concat(d.labels, d.extents) }

// DSORG is its organisation.
func (d *DataSet) DSORG() DSORG { return DSORG(ds1DSORG.Int(d.dscb.b())) }

// Format is the record format in the DSCB.
func (d *DataSet) Format() record.Format {
	b := d.dscb.b()
	return record.Format{RECFM: record.RECFM(ds1RECFM.Int(b)), LRECL: ds1LRECL.Int(b), BlockSize: ds1BlockSize.Int(b)}
}

// SetFormat stores the record format, and whether the system determined the block size.
func (d *DataSet) SetFormat(f record.Format, derived bool) {
	b := d.dscb.b()
	ds1RECFM.SetInt(b, int(f.RECFM))
	ds1LRECL.SetInt(b, f.LRECL)
	ds1BlockSize.SetInt(b, f.BlockSize)
	ds1SMS.Turn(b, smsDerived, derived)
}

// Derived reports whether the system determined the block size.
func (d *DataSet) Derived() bool { return ds1SMS.Has(d.dscb.b(), smsDerived) }

// KeyLength is the length of each block's key.
func (d *DataSet) KeyLength() int { return ds1KeyLength.Int(d.dscb.b()) }

// Large reports whether it is a large-format sequential data set.
func (d *DataSet) Large() bool { return ds1Flags.Has(d.dscb.b(), flagLarge) }

// IBMLayout reports which of IBM's unpublished layouts it has, if any.
func (d *DataSet) IBMLayout() (pdse, extended, hfs bool) {
	b := d.dscb.b()
	return ds1SMS.Has(b, smsPDSE), ds1SMS.Has(b, smsExtended), ds1SMS.Has(b, smsHFS)
}

// Dates returns when it was created, expires and was last opened; the zero time means none.
func (d *DataSet) Dates() (created, expires, referred time.Time) {
	b := d.dscb.b()
	return inOurEra(ds1Created.Date(b)), ds1Expires.Date(b), inOurEra(ds1Referred.Date(b))
}

// inOurEra mends a date from MVS 3.8j, which stores 2023 as 23: no disk is from before 1960.
func inOurEra(t time.Time) time.Time {
	if t.IsZero() || t.Year() >= 1960 {
		return t
	}
	return time.Date(t.Year()+100, time.January, t.YearDay(), 0, 0, 0, 0, time.UTC)
}

// System names the system that created it, and the next volume where that is recorded.
func (d *DataSet) System() (code, nextVolume string) {
	code = ds1System.Text(d.dscb.b())
	if ours, next, ok := strings.Cut(code, ">"); ok && ours == SystemPlain {
		return ours, next
	}
	if strings.HasPrefix(code, "DS") {
		if extended := extendedCode.FindStringSubmatch(code); extended != nil {
			return SystemExtended, extended[4]
		}
	}
	return code, ""
}

// Volume says which of the data set's volumes this is, from 1, and on which it begins.
func (d *DataSet) Volume() (sequence int, firstSerial string) {
	return max(ds1Sequence.Int(d.dscb.b()), 1), ds1First.Text(d.dscb.b())
}

// EndsHere reports whether the data is marked as ending on this volume. MVS leaves the mark off
// a data set that was never written, too.
func (d *DataSet) EndsHere() bool { return ds1Indicators.Has(d.dscb.b(), lastVolume) }

// SetEndsHere stores that mark.
func (d *DataSet) SetEndsHere(ends bool) { ds1Indicators.Turn(d.dscb.b(), lastVolume, ends) }

// End is DS1LSTAR and DS1TRBAL.
func (d *DataSet) End() space.Place {
	b := d.dscb.b()
	last := ds1Last.Int(b)
	if d.Large() {
		last |= ds1LastHigh.Int(b) << 24
	}
	return space.Place{Last: block.TTR(last), Balance: ds1Balance.Int(b)}
}

// SetEnd stores DS1LSTAR and DS1TRBAL.
func (d *DataSet) SetEnd(p space.Place) {
	b := d.dscb.b()
	ds1Last.SetInt(b, int(p.Last))
	ds1Balance.SetInt(b, p.Balance)
	if d.Large() {
		ds1LastHigh.SetInt(b, int(p.Last>>24))
	}
}

// UsedTracks counts the tracks up to DS1LSTAR.
func (d *DataSet) UsedTracks() int {
	last := d.End().Last
	if last == 0 {
		return 0
	}
	return min(last.Track()+1, d.extents.Tracks())
}

// SetDirectoryBytes stores DS1NOBDB.
func (d *DataSet) SetDirectoryBytes(n int) { ds1DirBytes.SetInt(d.dscb.b(), n) }

// Secondary returns what each extension adds, in cylinders or else in tracks.
func (d *DataSet) Secondary() (quantity int, cylinders bool) {
	b := d.dscb.b()
	quantity, unit := ds1Secondary.Int(b), ds1Unit.Int(b)
	if unit&unitMask != unitBlocks {
		return quantity, unit&unitMask == unitCylinders
	}
	size := ds1BlockSize.Int(b)
	if unit&unitExtended != 0 && ds1SecondaryUnit.Has(b, 0x80) {
		size = ds1SecondaryValue.Int(b)
	}
	perTrack := max(d.Device().RecordsPerTrack(d.KeyLength(), max(size, 1)), 1)
	return (quantity + perTrack - 1) / perTrack, false
}

// Writable says why writing inside the data set's extents could harm something else.
func (d *DataSet) Writable() error {
	if d.Damage != nil {
		return d.Damage
	}
	switch b := d.dscb.b(); {
	case d.split():
		return fault.Errorf(fault.ErrUnsupported, "%s shares cylinders with other data sets, and is never written", d.Name())
	case d.vtoc.Indexed() && strings.HasPrefix(d.Name().String(), "SYS1.VTOCIX."):
		return fault.Errorf(fault.ErrUnsupported, "%s is the index of the VTOC, and is never written", d.Name())
	case ds1SMS.Has(b, smsManaged) && ds1Flags.Has(b, flagEncrypted):
		return fault.Errorf(fault.ErrUnsupported, "%s is encrypted, and is never written", d.Name())
	}
	clash := func(others space.Extents) bool {
		return slices.ContainsFunc(d.extents, func(e space.Extent) bool { return slices.ContainsFunc(others, e.Overlaps) })
	}
	if clash(space.Extents{{First: 0, Tracks: 1}, d.vtoc.extent}) || d.extents.Merged().Tracks() != d.extents.Tracks() {
		return fault.Errorf(fault.ErrDamaged, "the extents of %s overlap each other, the label or the VTOC, so it is not written", d.Name())
	}
	for _, other := range d.vtoc.dataSets {
		if other != d && (clash(other.extents) || clash(other.labels)) {
			return fault.Errorf(fault.ErrDamaged, "%s and %s claim the same tracks, so neither is written", d.Name(), other.Name())
		}
	}
	return nil
}

// SetKeyLength stores the length of each block's key.
func (d *DataSet) SetKeyLength(n int) { ds1KeyLength.SetInt(d.dscb.b(), n) }

// Inherit takes the dates and the protection of a data set whose place this one takes.
func (d *DataSet) Inherit(from *DataSet) {
	b, old := d.dscb.b(), from.dscb.b()
	copy(ds1Created.Bytes(b), ds1Created.Bytes(old))
	copy(ds1Expires.Bytes(b), ds1Expires.Bytes(old))
	ds1Indicators.SetInt(b, ds1Indicators.Int(b)|ds1Indicators.Int(old)&protection)
}

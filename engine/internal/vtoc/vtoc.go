// Package vtoc reads and changes a volume's label and its table of contents: which data sets there are,
// which tracks they own, and which are free. DSCBs are changed field by field, so unknown bytes survive.
package vtoc

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/names"
	"dslist/engine/internal/space"
	"dslist/volumes"
)

// maxTracks bounds the VTOC that a format 4 can make us read. The largest in real use have some 2,000.
const maxTracks = 8192

// Label is what the VOL1 record says.
type Label struct {
	Serial string
	VTOC   volumes.CCHHR
	lost   error // why the VTOC had to be searched for
}

// ReadLabel reads the VOL1 record.
func ReadLabel(tx *volumes.Tx) (Label, error) {
	records, err := tx.Read(0)
	if err != nil {
		return searchLabel(tx, fmt.Errorf("volume label: %w", err))
	}
	for _, r := range records {
		if len(r.Data) < 80 || volID.Text(r.Data) != "VOL1" {
			continue
		}
		label := Label{Serial: volSerial.Text(r.Data), VTOC: volumes.DecodeCCHHR(volVTOC.Bytes(r.Data))}
		if !tx.Geometry().Contains(label.VTOC.CCHH) {
			if found, err := searchLabel(tx, fault.Errorf(fault.ErrDamaged, "the volume label leads to %s, where no VTOC is", label.VTOC)); err == nil {
				label.VTOC, label.lost = found.VTOC, found.lost
			}
		}
		return label, nil
	}
	return Label{}, fault.Errorf(fault.ErrUnsupported, "the volume has no VOL1 label: it was never initialised, or it is not an MVS volume")
}

// searchLabel does without a damaged track 0. It looks for the format 4 where VTOCs are put: on the first tracks,
// or at the start of a cylinder. The serial is that in a format 1 beside it.
func searchLabel(tx *volumes.Tx, why error) (Label, error) {
	const firstTracks, cylinders = 64, 2000
	g := tx.Geometry()
	for t := 1; t < min(g.Tracks(), cylinders*g.Heads) && errors.Is(why, fault.ErrDamaged); t++ {
		if t > firstTracks && t%g.Heads != 0 {
			continue
		}
		records, _ := tx.Read(volumes.TrackNumber(t)) // One that cannot be read is of no help.
		if len(records) == 0 || !isDSCB(&records[0]) || records[0].Data[0] != format4 {
			continue
		}
		label := Label{Serial: "NOLABL", VTOC: volumes.CCHHR{CCHH: g.Address(volumes.TrackNumber(t)), Record: 1}, lost: why}
		first := dscb{record: &records[0]}
		if extent, ok := decodeExtent(ds4Extent.Bytes(first.b()), g); !ok || int(extent.First) != t {
			continue // a copy of some VTOC, in a data set
		}
		for i := range slices.Backward(records) {
			if d := (dscb{record: &records[i]}); isDSCB(d.record) && d.format() == format1 && ds1Sequence.Int(d.b()) <= 1 {
				label.Serial = cmp.Or(ds1First.Text(d.b()), label.Serial)
			}
		}
		return label, nil
	}
	return Label{}, why
}

// dscb is one slot of the VTOC.
type dscb struct {
	at     volumes.CCHHR
	record *volumes.Record // as it is on the track
	bytes  []byte          // key and data, once they have been asked for
}

// b returns the DSCB's bytes, to read or to change.
func (d *dscb) b() []byte {
	if d.bytes == nil {
		d.bytes = slices.Concat(d.record.Key, d.record.Data)
	}
	return d.bytes
}

func (d *dscb) format() int {
	if d.bytes == nil {
		return int(d.record.Data[0])
	}
	return dscbFormat.Int(d.bytes)
}

// wiped reports whether the DSCB was read as free with a key, as a format 1 that has lost its format byte is.
func (d *dscb) wiped() bool {
	return d.record.Data[0] == 0 && [keySize]byte(d.record.Key) != [keySize]byte{}
}

func (d *dscb) next() volumes.CCHHR { return volumes.DecodeCCHHR(dscbNext.Bytes(d.b())) }

// VTOC is a volume's table of contents within one view or change.
type VTOC struct {
	Label
	// Damage lists what could not be read. The data sets elsewhere in the VTOC are still there.
	Damage []error

	tx         *volumes.Tx
	geometry   volumes.Geometry
	extent     space.Extent
	tracks     [][]volumes.Record
	dscbs      []dscb // in disk order
	format4    []byte
	dataSets   []*DataSet
	free       space.Extents // valid once resizing
	spare      space.Extents // likewise: free to MVS, but never given out by us
	freeBefore int           // likewise: DSCBs
	resizing   bool          // space or names have changed
}

// Read reads the whole VTOC.
func Read(tx *volumes.Tx) (*VTOC, error) { return ReadAsFar(tx, nil) }

// ReadAsFar stops, as a search on MVS does, once it has all the DSCBs of the named data set. So the result is
// good only for reading that one. With no name it reads on to the end.
func ReadAsFar(tx *volumes.Tx, name *names.DataSet) (*VTOC, error) {
	label, err := ReadLabel(tx)
	if err != nil {
		return nil, err
	}
	v := &VTOC{Label: label, tx: tx, geometry: tx.Geometry()}
	if label.lost != nil {
		v.Damage = append(v.Damage, label.lost)
	}
	if v.extent, err = v.locate(); err != nil {
		return nil, err
	}
	for enough := false; len(v.tracks) < v.extent.Tracks && !enough; {
		n := min(v.extent.Tracks-len(v.tracks), 64)
		if name != nil {
			n = min(n, len(v.tracks)+1)
		}
		tracks, err := tx.ReadMany(v.extent.First+volumes.TrackNumber(len(v.tracks)), n)
		enough = name != nil && v.geometry.Track(label.VTOC.CCHH) == v.extent.First && holdsWhole(tracks, *name)
		if v.tracks = append(v.tracks, tracks...); err != nil {
			v.Damage = append(v.Damage, fmt.Errorf("VTOC: %w", err))
			v.tracks = append(v.tracks, nil)
		}
	}
	v.indexDSCBs()
	if first := v.at(label.VTOC); first != nil && v.format4 == nil {
		v.format4 = first.b()
	} else if v.format4 == nil {
		return nil, fault.Errorf(fault.ErrDamaged, "the format 4 DSCB at %s can no longer be read", label.VTOC)
	}
	for i := range v.dscbs {
		switch d := &v.dscbs[i]; d.format() {
		case format1, format8:
			v.dataSets = append(v.dataSets, v.decodeDataSet(d))
		case 0, format2, format3, format4, format5, format6, format7, format9:
		default:
			v.Damage = append(v.Damage, fault.Errorf(fault.ErrDamaged, "the DSCB at %s has the unknown format X'%02X'", d.at, d.format()))
		}
	}
	return v, nil
}

// locate finds the VTOC's extent. Without a format 4, that is the run of tracks that hold DSCBs,
// and a stand-in says that nothing is known of the free space.
func (v *VTOC) locate() (space.Extent, error) {
	extent, why := v.recordedExtent()
	if why == nil || !v.geometry.Contains(v.VTOC.CCHH) || !errors.Is(why, fault.ErrDamaged) && !errors.Is(why, fault.ErrUnsupported) {
		return extent, why
	}
	extent = space.Extent{First: v.geometry.Track(v.VTOC.CCHH)}
	for n := range maxTracks {
		records, err := v.tx.Read(extent.First + volumes.TrackNumber(n))
		if len(records) > 0 && isDSCB(&records[len(records)-1]) {
			extent.Tracks = n + 1
		} else if err == nil || n > extent.Tracks {
			break
		}
	}
	if extent.Tracks == 0 {
		return extent, why
	}
	v.Damage = append(v.Damage, fault.Errorf(fault.ErrDamaged, "there is no valid format 4 DSCB at %s, so the VTOC's size is a guess", v.VTOC))
	v.format4 = make([]byte, dscbSize)
	ds4State.SetInt(v.format4, format5Invalid)
	ds4Heads.SetInt(v.format4, v.geometry.Heads)
	return extent, nil
}

// recordedExtent reads the VTOC's extent in its format 4.
func (v *VTOC) recordedExtent() (space.Extent, error) {
	none := fault.Errorf(fault.ErrUnsupported,
		"volume %s has a label but no VTOC, as dasdinit leaves it; dslist init makes a volume that is ready for use", v.Serial)
	if !v.geometry.Contains(v.VTOC.CCHH) {
		return space.Extent{}, none
	}
	records, err := v.tx.Read(v.geometry.Track(v.VTOC.CCHH))
	if err != nil {
		return space.Extent{}, fmt.Errorf("VTOC: %w", err)
	}
	i := int(v.VTOC.Record) - 1
	if i < 0 || i >= len(records) || !isDSCB(&records[i]) {
		return space.Extent{}, none
	}
	first := dscb{record: &records[i]}
	extent, ok := decodeExtent(ds4Extent.Bytes(first.b()), v.geometry)
	own := space.Extent{First: v.geometry.Track(v.VTOC.CCHH), Tracks: 1}
	if first.format() != format4 || !ok || extent.Tracks > maxTracks || !extent.Overlaps(own) {
		return space.Extent{}, fault.Errorf(fault.ErrDamaged, "the VTOC of volume %s does not start with a valid format 4 DSCB at %s", v.Serial, v.VTOC)
	}
	return extent, nil
}

// holdsWhole reports whether some tracks have a data set's format 1, with no chain that could lead elsewhere.
func holdsWhole(tracks [][]volumes.Record, name names.DataSet) bool {
	for _, records := range tracks {
		for i := range records {
			if d := (dscb{record: &records[i]}); isDSCB(d.record) && d.format() == format1 && names.DataSet(d.record.Key) == name {
				return d.next() == volumes.CCHHR{}
			}
		}
	}
	return false
}

func isDSCB(r *volumes.Record) bool { return len(r.Key) == keySize && len(r.Data) == dataSize }

func (v *VTOC) indexDSCBs() {
	v.dscbs = make([]dscb, 0, len(v.tracks)*len(v.tracks[0]))
	for t, records := range v.tracks {
		track := v.geometry.Address(v.extent.First + volumes.TrackNumber(t))
		for i := range records[:min(len(records), 255)] {
			at := volumes.CCHHR{CCHH: track, Record: uint8(i + 1)}
			if isDSCB(&records[i]) {
				v.dscbs = append(v.dscbs, dscb{at: at, record: &records[i]})
			} else {
				v.Damage = append(v.Damage, fault.Errorf(fault.ErrDamaged, "the record at %s in the VTOC is not a DSCB", at))
			}
		}
	}
}

// at returns the DSCB at an address, or nil.
func (v *VTOC) at(address volumes.CCHHR) *dscb {
	order := func(a volumes.CCHHR) int64 { return int64(a.Cylinder)<<24 | int64(a.Head)<<8 | int64(a.Record) }
	i, found := slices.BinarySearchFunc(v.dscbs, order(address), func(d dscb, want int64) int {
		return int(max(-1, min(order(d.at)-want, 1)))
	})
	if !found {
		return nil
	}
	return &v.dscbs[i]
}

// chain follows the pointers from an address through DSCBs of the given formats. On a bad link it returns
// the part before it too.
func (v *VTOC) chain(from volumes.CCHHR, formats ...int) ([]*dscb, error) {
	var links []*dscb
	seen := map[*dscb]bool{}
	for from != (volumes.CCHHR{}) {
		d := v.at(from)
		if d == nil || !slices.Contains(formats, d.format()) || seen[d] {
			return links, fault.Errorf(fault.ErrDamaged, "a DSCB chain leads to %s, which is not a DSCB that can follow", from)
		}
		links, seen[d], from = append(links, d), true, d.next()
	}
	return links, nil
}

// DataSets lists the data sets in the order of their DSCBs.
func (v *VTOC) DataSets() []*DataSet { return v.dataSets }

// Find returns the data set of that name.
func (v *VTOC) Find(name names.DataSet) (*DataSet, error) {
	for _, d := range v.dataSets {
		if d.Name() == name {
			return d, nil
		}
	}
	return nil, fault.Errorf(fault.ErrNotFound, "data set %s is not on volume %s", name, v.Serial)
}

// Geometry is the shape of the volume.
func (v *VTOC) Geometry() volumes.Geometry { return v.geometry }

// Extent is the tracks of the VTOC itself.
func (v *VTOC) Extent() space.Extent { return v.extent }

// Indexed reports whether MVS keeps names and free space in an index beside the VTOC.
func (v *VTOC) Indexed() bool { return ds4State.Has(v.format4, indexed) }

// DSCBs counts the VTOC's slots, and the free ones among them.
func (v *VTOC) DSCBs() (total, free int) {
	for i := range v.dscbs {
		if v.dscbs[i].format() == 0 {
			free++
		}
	}
	return len(v.dscbs), free
}

// Probe reads the label and makes sure that there is a VTOC, without reading that.
func Probe(tx *volumes.Tx) (Label, error) {
	label, err := ReadLabel(tx)
	if err == nil {
		_, err = (&VTOC{Label: label, tx: tx, geometry: tx.Geometry()}).locate()
	}
	return label, err
}

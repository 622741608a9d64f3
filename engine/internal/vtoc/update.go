package vtoc

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/names"
	"dslist/volumes"
)

// Ref names the part of a data set on one volume. Unlike a DataSet, it outlives a view.
type Ref struct {
	Image *volumes.Image
	Name  names.DataSet
	Meter *block.Meter
}

// View runs fn on the data set as it is now.
func (r Ref) View(fn func(*DataSet) error) error { return r.view(nil, fn) }

// Glance is a quicker View, for a caller that asks nothing about the rest of the volume.
func (r Ref) Glance(fn func(*DataSet) error) error { return r.view(&r.Name, fn) }

func (r Ref) view(asFar *names.DataSet, fn func(*DataSet) error) error {
	return r.Image.View(func(tx *volumes.Tx) error {
		v, err := ReadAsFar(tx, asFar)
		if err != nil {
			return err
		}
		d, err := v.Find(r.Name)
		if err != nil {
			return err
		}
		return fn(d)
	})
}

// Update is a change together with the VTOCs that it has read, which Flush writes after all the data.
type Update struct {
	*volumes.Change
	// Context ends long loops when the user cancels.
	Context context.Context
	// Notes are what the user should be told once the change has succeeded.
	Notes []string

	images []*volumes.Image
	vtocs  map[*volumes.Image]*VTOC
	before map[*DataSet]int // extents
}

// NewUpdate starts on a change.
func NewUpdate(ctx context.Context, c *volumes.Change) *Update {
	return &Update{Change: c, Context: ctx, vtocs: map[*volumes.Image]*VTOC{}, before: map[*DataSet]int{}}
}

// Notef adds a note, unless it is there already.
func (u *Update) Notef(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(u.Notes, note) {
		u.Notes = append(u.Notes, note)
	}
}

// VTOC returns the VTOC of an image in the change.
func (u *Update) VTOC(image *volumes.Image) (*VTOC, error) {
	if v := u.vtocs[image]; v != nil {
		return v, nil
	}
	tx := u.Tx(image)
	if tx == nil {
		return nil, fmt.Errorf("%s is not part of this change", image.Path())
	}
	v, err := Read(tx)
	if err != nil {
		return nil, err
	}
	for _, d := range v.dataSets {
		u.before[d] = len(d.extents)
	}
	u.images, u.vtocs[image] = append(u.images, image), v
	return v, nil
}

// Open returns a data set that is safe to write.
func (u *Update) Open(r Ref) (*DataSet, error) {
	v, err := u.VTOC(r.Image)
	if err != nil {
		return nil, err
	}
	d, err := v.Find(r.Name)
	if err != nil {
		return nil, err
	}
	return d, d.Writable()
}

// Flush writes the DSCBs that have changed.
func (u *Update) Flush() error {
	for _, image := range u.images {
		v := u.vtocs[image]
		for _, d := range v.dataSets {
			if len(d.extents) > BasicExtents && u.before[d] <= BasicExtents {
				u.Notef("%s now has more than 16 extents on a volume: MVS 3.8j does not know such data sets.", d.Name())
			}
		}
		if err := v.flush(); err != nil {
			return err
		}
	}
	return nil
}

func (v *VTOC) flush() error {
	if v.resizing {
		if err := v.storeFree(); err != nil {
			return err
		}
		v.storeCounts()
	}
	// What is pointed at goes before what points at it: format 3, format 1, then the rest.
	phases := map[volumes.TrackNumber]int{}
	for i := range v.dscbs {
		d := &v.dscbs[i]
		if d.bytes == nil || bytes.Equal(d.bytes[:keySize], d.record.Key) && bytes.Equal(d.bytes[keySize:], d.record.Data) {
			continue
		}
		d.record.Key, d.record.Data = slices.Clone(d.bytes[:keySize]), slices.Clone(d.bytes[keySize:])
		track := v.geometry.Track(d.at.CCHH)
		phase, ok := map[int]int{format3: 0, format1: 1, format8: 1}[d.format()]
		if !ok {
			phase = 2
		}
		phases[track] = max(phases[track], phase)
	}
	for phase := range 3 {
		v.tx.Barrier()
		for _, track := range slices.Sorted(maps.Keys(phases)) {
			if phases[track] != phase {
				continue
			}
			if err := v.tx.Write(track, v.tracks[track-v.extent.First]); err != nil {
				return err
			}
		}
	}
	return nil
}

// counts works out what DS4HPCHR and DS4DSREC should say.
func (v *VTOC) counts() (highest volumes.CCHHR, free int) {
	highest = v.dscbs[min(1, len(v.dscbs)-1)].at
	for i := range v.dscbs {
		if f := v.dscbs[i].format(); f == format1 || f == format8 {
			highest = v.dscbs[i].at
		}
	}
	_, free = v.DSCBs()
	return highest, min(free, 0xFFFF)
}

func (v *VTOC) storeCounts() {
	highest, free := v.counts()
	highest.Put(ds4Highest.Bytes(v.format4))
	ds4Free.SetInt(v.format4, free)
}

package engine

import (
	"cmp"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/spf13/afero"

	"dslist/engine/internal/archive"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/vtoc"
	"dslist/volumes"
)

// Volume is something that was mounted.
type Volume struct {
	// ID is what [Name.Volume] takes: the serial, with ":2" and so on for later volumes of the same serial.
	ID     string
	Serial string
	Path   string
	// Format says what kind of file it is.
	Format string
	// Geometry is zero for an archive.
	Geometry volumes.Geometry
	// Problem says why it could not be opened.
	Problem error
}

// volume is an image, or an archive with fixed contents. It does not change once it is mounted.
type volume struct {
	id, serial     string
	path, absolute string
	codePage       string
	problem        error
	image          *volumes.Image
	file           fs.FileInfo // nil if it could not be found
	via            string      // the folder or configuration that named it, as an absolute path
	archive        *archive.Archive
	contents       []*located // of an archive
}

func (s *System) mounted() []*volume {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.volumes)
}

// usable lists the volumes that could be opened.
func (s *System) usable() []*volume {
	return slices.DeleteFunc(s.mounted(), func(v *volume) bool { return v.problem != nil })
}

// add enters a volume under an ID of its own.
func (s *System) add(v *volume) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.identify(v)
	s.volumes = append(s.volumes, v)
}

// identify chooses a volume's ID. The caller holds s.mu.
func (s *System) identify(v *volume) {
	taken := map[string]bool{}
	for _, other := range slices.Concat(s.volumes, s.guests) {
		taken[other.id] = true
	}
	for n := 1; v.archive != nil && (v.serial == "" || taken[v.serial]); n++ {
		v.serial = archiveSerial(n)
	}
	v.id = v.serial
	for n := 2; v.serial != "" && taken[v.id]; n++ {
		v.id = fmt.Sprintf("%s:%d", v.serial, n)
	}
	for _, l := range v.contents {
		l.Name.Volume, l.Volumes = v.id, []string{v.serial}
	}
}

func (s *System) volume(id string) (*volume, error) {
	id = strings.TrimSpace(id)
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, v := range slices.Concat(s.volumes, s.guests) {
		if strings.EqualFold(v.id, id) {
			return v, v.problem
		}
	}
	return nil, fault.Errorf(ErrNotMounted, "volume %s is not mounted", strings.ToUpper(id))
}

func (v *volume) view(fn func(*vtoc.VTOC) error) error { return v.viewAsFar(nil, fn) }

func (v *volume) viewAsFar(name *DataSetName, fn func(*vtoc.VTOC) error) error {
	if v.image == nil {
		return fault.Errorf(ErrUnsupported, "%s is an archive, which has no VTOC", v.path)
	}
	return v.image.View(func(tx *volumes.Tx) error {
		table, err := vtoc.ReadAsFar(tx, name)
		if err != nil {
			return err
		}
		return fn(table)
	})
}

func (v *volume) writable() error {
	if v.image == nil {
		return fault.Errorf(ErrReadOnly, "%s is an archive, which is read-only: receive it onto a volume first", v.path)
	}
	return v.image.Writable()
}

func (v *volume) describe() Volume {
	described := Volume{ID: v.id, Serial: v.serial, Path: v.path, Problem: v.problem}
	if v.archive != nil {
		described.Format = string(v.archive.Form)
	}
	if v.image != nil {
		described.Format, described.Geometry = v.image.Format(), v.image.Geometry()
	}
	return described
}

// Volumes lists what is mounted, in order.
func (s *System) Volumes() []Volume {
	var all []Volume
	for _, v := range s.mounted() {
		all = append(all, v.describe())
	}
	return all
}

// Writable returns nil, or why a volume may not be written just now.
func (s *System) Writable(volumeID string) error {
	v, err := s.volume(volumeID)
	if err != nil {
		return err
	}
	return v.writable()
}

// Summary is how a volume's space and VTOC are used.
type Summary struct {
	Volume
	DataSets                        int
	Tracks, FreeTracks, FreeExtents int
	FreeCylinders                   int // whole ones
	LargestTracks, LargestCylinders int // of one free extent
	VTOCTracks, DSCBs, FreeDSCBs    int
	Indexed                         bool
}

// Summary describes a volume.
func (s *System) Summary(volumeID string) (Summary, error) {
	v, err := s.volume(volumeID)
	if err != nil {
		return Summary{}, err
	}
	sum := Summary{Volume: v.describe()}
	err = v.view(func(table *vtoc.VTOC) error {
		free, heads := table.Free(), sum.Geometry.Heads
		sum.DataSets, sum.Tracks, sum.FreeTracks, sum.FreeExtents = len(table.DataSets()), table.Tracks(), free.Tracks(), len(free)
		for _, e := range free {
			cylinders := max(int(e.End())/heads-(int(e.First)+heads-1)/heads, 0)
			sum.FreeCylinders += cylinders
			sum.LargestTracks, sum.LargestCylinders = max(sum.LargestTracks, e.Tracks), max(sum.LargestCylinders, cylinders)
		}
		sum.VTOCTracks, sum.Indexed = table.Extent().Tracks, table.Indexed()
		sum.DSCBs, sum.FreeDSCBs = table.DSCBs()
		return nil
	})
	return sum, err
}

// VolumeSpec describes a new volume.
type VolumeSpec struct {
	Serial string
	Device volumes.Device
	// Cylinders is 0 for the device's smallest model.
	Cylinders  int
	Compressed bool
	// VTOCTracks is 0 for a size that suits the volume.
	VTOCTracks int
}

// InitVolume creates an image with a label and an empty VTOC. It never replaces a file.
func InitVolume(fs afero.Fs, path string, spec VolumeSpec) error {
	if !slices.Contains(volumes.Devices(), spec.Device) {
		return fault.Errorf(ErrInvalid, "%s is not a known device type", spec.Device)
	}
	g := volumes.Geometry{Device: spec.Device, Cylinders: cmp.Or(spec.Cylinders, spec.Device.Cylinders()), Heads: spec.Device.Heads()}
	if g.Cylinders < 1 || g.Cylinders > 65523 {
		return fault.Errorf(ErrInvalid, "a volume can have 1 to 65523 cylinders, not %d", g.Cylinders)
	}
	// By default the VTOC fills cylinder 0, so that data sets can start on a cylinder boundary.
	tracks := cmp.Or(spec.VTOCTracks, min(g.Heads-1, max(g.Tracks()/16, 1)))
	first, err := vtoc.Initial(g, strings.ToUpper(spec.Serial), tracks)
	if err != nil {
		return err
	}
	return volumes.Create(fs, path, g, spec.Compressed, first)
}

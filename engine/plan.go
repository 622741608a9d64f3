package engine

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"dslist/engine/internal/extended"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/record"
	"dslist/engine/internal/vtoc"
	"dslist/volumes"
)

// Limits that do not depend on a volume.
const (
	maxVolumes     = 59
	extendedSuffix = extended.SuffixSize
)

// Space is an amount of space: what a data set gets at first, and what each extension adds.
type Space struct {
	Cylinders          bool // or else tracks
	Primary, Secondary int
}

// String returns the form that ParseSpace reads.
func (sp Space) String() string {
	unit := "trk"
	if sp.Cylinders {
		unit = "cyl"
	}
	return fmt.Sprintf("%s,%d,%d", unit, sp.Primary, sp.Secondary)
}

// ParseSpace reads trk,PRIMARY[,SECONDARY] or cyl,PRIMARY[,SECONDARY].
func ParseSpace(text string) (Space, error) {
	parts := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return strings.ContainsRune(",() ", r) })
	invalid := fault.Errorf(ErrInvalid, "%q is not an amount of space: write trk,PRIMARY[,SECONDARY] or cyl,PRIMARY[,SECONDARY]", text)
	if len(parts) < 2 || len(parts) > 3 {
		return Space{}, invalid
	}
	cylinders := slices.Contains([]string{"cyl", "cyls", "cylinders"}, parts[0])
	primary, err1 := strconv.Atoi(parts[1])
	secondary, err2 := strconv.Atoi(append(parts, "0")[2])
	if !cylinders && !slices.Contains([]string{"trk", "trks", "tracks"}, parts[0]) || err1 != nil || err2 != nil || primary < 1 || secondary < 0 {
		return Space{}, invalid
	}
	return Space{cylinders, primary, secondary}, nil
}

// Allocation asks for a new data set. What is left zero comes from Like, then from DataClass, then from defaults.
type Allocation struct {
	Name DataSetName
	// Member, as in a DD statement, makes it a library that starts with this member, empty. Its format is FB 80 by default.
	Member MemberName
	// Volumes are volume IDs, in order. None means Like's volume, or else the one with the most free space.
	Volumes []string
	// Kind is Basic by default, or PDS if there are DirectoryBlocks.
	Kind Kind
	// DSORG is needed only for an unmovable or direct data set: PSU, POU, DA or DAU.
	DSORG string
	// Format may be left open for the first writer. A BlockSize of 0 is determined by the system.
	Format
	Space           Space
	DirectoryBlocks int
	Like            Name
	DataClass       string

	Stripes        int  // Extended
	Compressed     bool // Extended
	MaxGenerations int  // PDSE
	// UserLabels is LABEL=SUL. It is taken as SL, with a note.
	UserLabels bool
}

// Plan is an Allocation with nothing left to choose.
type Plan struct {
	Allocation
	Device volumes.Device
	// Derived reports whether the system determined the block size, and Reason says how, or why not.
	Derived bool
	Reason  string
	// BlocksPerTrack and TrackPercent, the share of a track that holds data, are 0 without a block size.
	BlocksPerTrack, TrackPercent int

	dsorg   vtoc.DSORG
	volumes []*volume
}

// Plan works out what Allocate would do, and changes nothing. The name may still be missing.
func (s *System) Plan(a Allocation) (Plan, error) {
	p := Plan{Allocation: a}
	if err := s.inherit(&p.Allocation); err != nil {
		return p, err
	}
	if !p.Member.IsZero() {
		p.Kind, p.RECFM = cmp.Or(p.impliedKind(), PDS), cmp.Or(p.RECFM, record.F|record.B)
		p.Format = withDefaultLength(p.Format)
	}
	if err := p.chooseKind(); err != nil {
		return p, err
	}
	if err := s.chooseVolumes(&p); err != nil {
		return p, err
	}
	if p.Space == (Space{}) {
		p.Space = Space{Primary: 15, Secondary: 15}
	}
	if p.Kind == PDS {
		p.DirectoryBlocks = cmp.Or(p.DirectoryBlocks, 20)
	}
	if p.Kind == Extended {
		p.Stripes = cmp.Or(p.Stripes, 1)
	}
	if p.RECFM == 0 && p.LRECL > 0 && p.BlockSize > 0 && p.BlockSize%p.LRECL == 0 {
		p.RECFM = record.F | record.B
	}
	if err := p.check(); err != nil {
		return p, err
	}
	p.Reason = "The block size is the one given."
	if p.BlockSize == 0 {
		p.BlockSize, p.Reason = p.shape().blockSize(p.Format)
		p.Derived = p.BlockSize > 0
	}
	p.BlocksPerTrack, p.TrackPercent = p.shape().trackUse(p.BlockSize)
	return p, p.shape().check(p.Format)
}

func (p *Plan) chooseKind() error {
	p.DSORG = strings.ToUpper(p.DSORG)
	org, known := map[string]vtoc.DSORG{"": 0, "PS": vtoc.Sequential, "PO": vtoc.Partitioned, "DA": vtoc.Direct}[strings.TrimSuffix(p.DSORG, "U")]
	if !known || p.DSORG == "U" {
		return fault.Errorf(ErrInvalid, "%q is not a DSORG that can be allocated: use PS, PO or DA, with U after it for unmovable", p.DSORG)
	}
	var err error
	if p.Kind, err = ParseKind(string(cmp.Or(p.impliedKind(), Basic))); err != nil {
		return err
	}
	unmovable := strings.HasSuffix(p.DSORG, "U")
	if org != 0 && (org == vtoc.Partitioned) != (p.Kind == PDS || p.Kind == PDSE) || (unmovable || org == vtoc.Direct) && p.Kind != Basic && p.Kind != PDS {
		return fault.Errorf(ErrInvalid, "a data set of type %s cannot have DSORG %s", p.Kind, p.DSORG)
	}
	switch p.dsorg = vtoc.Sequential; {
	case p.Kind == PDS:
		p.dsorg = vtoc.Partitioned
	case org == vtoc.Direct:
		p.dsorg = org
	}
	if unmovable {
		p.dsorg |= vtoc.Unmovable
	}
	return nil
}

func (s *System) chooseVolumes(p *Plan) error {
	if len(p.Volumes) > maxVolumes {
		return fault.Errorf(ErrInvalid, "a data set may be on %d volumes at most, not %d", maxVolumes, len(p.Volumes))
	}
	if len(p.Volumes) == 0 {
		var err error
		if p.Volumes, err = s.roomiest(max(p.Stripes, 1)); err != nil {
			return err
		}
	}
	for _, id := range p.Volumes {
		v, err := s.volume(id)
		switch {
		case err != nil:
			return err
		case v.image == nil:
			return v.writable()
		case slices.ContainsFunc(p.volumes, func(o *volume) bool { return o.serial == v.serial }):
			return fault.Errorf(ErrInvalid, "volume %s is named twice", v.serial)
		}
		if p.Device = cmp.Or(p.Device, v.image.Geometry().Device); p.Device != v.image.Geometry().Device {
			return fault.Errorf(ErrInvalid, "the volumes of a data set must be of one device type: %s is not a %s", v.id, p.Device)
		}
		p.volumes = append(p.volumes, v)
	}
	return nil
}

// roomiest returns up to n writable volumes of one device type, those with the most free space first.
func (s *System) roomiest(n int) ([]string, error) {
	var candidates []Summary
	why := fault.Errorf(ErrNotMounted, "no volume is mounted to allocate on")
	for _, v := range s.usable() {
		sum, err := s.Summary(v.id)
		if err = cmp.Or(v.writable(), err); err != nil {
			why = err
			continue
		}
		if sum.Indexed {
			sum.FreeTracks = 0
		}
		candidates = append(candidates, sum)
	}
	if len(candidates) == 0 {
		return nil, why
	}
	room := func(s Summary) int { return s.FreeTracks * s.Geometry.Device.MaxBlock() }
	slices.SortStableFunc(candidates, func(a, b Summary) int { return cmp.Compare(room(b), room(a)) })
	var ids []string
	for _, c := range candidates {
		if len(ids) < n && c.Geometry.Device == candidates[0].Geometry.Device {
			ids = append(ids, c.ID)
		}
	}
	return ids, nil
}

func (p *Plan) check() error {
	why := ""
	switch {
	case p.Space.Primary < 1 || p.Space.Secondary < 0 || max(p.Space.Primary, p.Space.Secondary) > vtoc.LargeTracks:
		why = "the primary space must be from 1 to 16777215, and the secondary from 0"
	case len(p.volumes) > 1 && (p.Kind == PDS || p.Kind == PDSE):
		why = "a library must be on one volume"
	case p.Kind == Extended && p.Stripes > len(p.volumes) && p.Stripes <= maxVolumes:
		why = fmt.Sprintf("%d stripes need as many volumes of one device type, not %d", p.Stripes, len(p.volumes))
	default:
		return p.checkAttributes()
	}
	return fault.Errorf(ErrInvalid, "%s", why)
}

// checkAttributes makes the checks that need no volume.
func (p *Plan) checkAttributes() error {
	why := ""
	switch {
	case min(p.DirectoryBlocks, p.Stripes, p.MaxGenerations) < 0:
		why = "directory blocks, stripes and generations cannot be negative"
	case p.DirectoryBlocks > 0 && p.Kind != PDS && p.Kind != PDSE:
		why = "only a library has directory blocks"
	case !p.Member.IsZero() && p.Kind != PDS && p.Kind != PDSE:
		why = "only a library has members"
	case (p.Stripes > 0 || p.Compressed) && p.Kind != Extended:
		why = "only extended format has stripes or compression"
	case p.Stripes > maxVolumes:
		why = fmt.Sprintf("a data set may have %d stripes at most", maxVolumes)
	case p.MaxGenerations > 0 && p.Kind != PDSE:
		why = "only a PDSE keeps generations"
	default:
		return nil
	}
	return fault.Errorf(ErrInvalid, "%s", why)
}

func (p *Plan) shape() shape {
	return shape{p.Kind, p.Device, p.Compressed, p.dsorg&(vtoc.Direct|vtoc.Unmovable) != 0}
}

package engine

import (
	"cmp"
	"context"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/pds"
	"dslist/engine/internal/pdse"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
	"dslist/internal/prose"
	"dslist/volumes"
)

// Use is what a part of a volume or a data set is used for.
type Use string

// The uses of space.
const (
	UseLabel      Use = "label"
	UseVTOC       Use = "vtoc"
	UseDataSet    Use = "dataset"
	UseReserved   Use = "reserved" // no DSCB owns it, yet it is not free: IPL text, alternate tracks
	UseFree       Use = "free"
	UseDirectory  Use = "directory"
	UseSpare      Use = "spare" // directory blocks that hold no entries yet
	UseMember     Use = "member"
	UseDead       Use = "dead"
	UseData       Use = "data" // of a data set without members
	UseGeneration Use = "generation"
	UsePending    Use = "pending"
)

// Region is a stretch of a Map with one use and one owner.
type Region struct {
	Use         Use
	Start, Size int64
	// Owner is the data set or member, if there is one.
	Owner Name
	// At is where the region's first block lies in its data set. Unlike a PDSE member's TTR, it is never a token.
	At TTR
	// Blocks and Bytes count the data in it, where that has been read.
	Blocks int
	Bytes  int64
}

// End is the first unit after the region.
func (r Region) End() int64 { return r.Start + r.Size }

// Map is how the space of a volume or a data set is used.
type Map struct {
	// DataSet has, in the map of a volume, only Name.Volume.
	DataSet
	Extents Extents
	// PerTrack is how many of the map's units make a track: the track's capacity in a PDS,
	// its pages in a PDSE, and otherwise 1.
	PerTrack int64
	// Regions are in order, and cover the extents without gap or overlap.
	Regions []Region
	// Last is the DS1LSTAR of a PDS.
	Last TTR
}

// Size is the number of units in the map.
func (m *Map) Size() int64 { return int64(m.Extents.Tracks()) * m.PerTrack }

// add appends a region that runs from the previous one up to end, if that leaves it any room.
func (m *Map) add(r Region, end int64) {
	if n := len(m.Regions); n > 0 {
		r.Start = m.Regions[n-1].End()
	}
	if r.Size = min(end, m.Size()) - r.Start; r.Size > 0 {
		m.Regions = append(m.Regions, r)
	}
}

// Extent is a run of consecutive tracks on a volume.
type Extent struct {
	Volume   string // its ID
	Geometry volumes.Geometry
	First    volumes.TrackNumber
	Tracks   int
}

// Extents is the tracks of a data set, in the order in which relative track numbers count them.
type Extents []Extent

// Tracks is the number of tracks in all.
func (x Extents) Tracks() (n int) {
	for _, e := range x {
		n += e.Tracks
	}
	return n
}

// Locate returns the index of the extent that holds a relative track, and the track's address.
func (x Extents) Locate(track int) (index int, at volumes.CCHH, err error) {
	rest := track
	for i, e := range x {
		if rest >= 0 && rest < e.Tracks {
			return i, e.Geometry.Address(e.First + volumes.TrackNumber(rest)), nil
		}
		rest -= e.Tracks
	}
	return 0, at, fault.Errorf(ErrInvalid, "relative track %d is outside the data set, which has %s", track, prose.Count(x.Tracks(), "track"))
}

func extentsOf(v *volume, d *vtoc.DataSet) Extents {
	var all Extents
	for _, e := range d.Extents() {
		all = append(all, Extent{v.id, d.VTOC().Geometry(), e.First, e.Tracks})
	}
	return all
}

// Map surveys a data set, or the volume n.Volume if n names none. What cannot be read becomes its Problem.
func (s *System) Map(ctx context.Context, n Name) (*Map, error) {
	if n.DataSet.IsZero() {
		return s.mapVolume(n.Volume)
	}
	l, held, err := s.open(ctx, n, using(), reading())
	if err != nil {
		return nil, err
	}
	defer held.release()
	if err := l.onTracks(); err != nil {
		return nil, err
	}
	m := &Map{DataSet: l.DataSet, PerTrack: 1}
	for i, ref := range l.refs {
		err := ref.View(func(d *vtoc.DataSet) error {
			start, part := m.Size(), describe(l.volumes[i], d)
			if m.Extents = append(m.Extents, extentsOf(l.volumes[i], d)...); part.UsedPercent < 0 {
				part.UsedTracks = part.Tracks
			}
			m.add(Region{Use: UseData, Owner: part.Name, At: block.At(int(start), 1)}, start+int64(part.UsedTracks))
			m.add(Region{Use: UseFree}, m.Size())
			if l.Kind == PDS {
				m.Last = d.End().Last
			}
			return nil
		})
		if err != nil {
			return nil, about(l.Name, err)
		}
	}
	switch library := l.library.(type) {
	case *pds.Library:
		err = m.surveyPDS(ctx, library)
	case *pdse.Library:
		err = m.surveyPDSE(ctx, library)
	}
	m.Problem = cmp.Or(m.Problem, err)
	return m, ctx.Err()
}

func (l *located) onTracks() error {
	if len(l.refs) == 0 {
		return fault.Errorf(ErrUnsupported, "%s is kept in host files, not on a volume, so it has no tracks to show", l.Name)
	}
	return nil
}

// surveyPDS measures in track capacity. What a track has left over counts for the member that did not fit in it.
func (m *Map) surveyPDS(ctx context.Context, library *pds.Library) error {
	survey, err := library.Survey(ctx)
	if err != nil {
		return err
	}
	m.Regions, m.PerTrack = nil, int64(m.Device.Capacity())
	place := func(at TTR, taken int) int64 { return int64(at.Track())*m.PerTrack + min(int64(taken), m.PerTrack) }
	dir := survey.Directory
	use := func(u Use, blocks []block.Block, end int64) {
		m.add(Region{Use: u, At: blocks[0].TTR, Blocks: len(blocks), Bytes: int64(len(blocks)) * member.BlockSize}, end)
	}
	if end := place(dir.End, dir.Taken(m.Device)); dir.Used == len(dir.Blocks) {
		use(UseDirectory, dir.Blocks, end)
	} else {
		last := dir.Blocks[dir.Used-1].TTR
		use(UseDirectory, dir.Blocks[:dir.Used], place(last, last.Record()*m.Device.Cost(member.KeySize, member.BlockSize)))
		use(UseSpare, dir.Blocks[dir.Used:], end)
	}
	for _, span := range survey.Spans {
		r := Region{Use: UseDead, At: span.First, Blocks: span.Blocks, Bytes: span.Bytes}
		if len(span.Entries) > 0 {
			r.Use, r.Owner = UseMember, m.Name.With(span.Entries[0].Name)
		}
		m.add(r, place(span.EOF, span.Taken))
	}
	m.add(Region{Use: UseFree}, m.Size())
	return survey.Damage
}

func (m *Map) surveyPDSE(ctx context.Context, library *pdse.Library) error {
	survey, err := library.Survey(ctx)
	if err != nil {
		return err
	}
	m.Regions, m.PerTrack = nil, int64(survey.PerTrack)
	for n, page := range survey.Pages {
		if next := n + 1; next < len(survey.Pages) && survey.Pages[next].Use == page.Use && survey.Pages[next].Member == page.Member {
			continue
		}
		r := Region{Use: pageUse(page)}
		if !page.Member.IsZero() {
			r.Owner = m.Name.With(page.Member)
		}
		m.add(r, int64(n)+1)
	}
	m.add(Region{Use: UseFree}, m.Size())
	for i := range m.Regions {
		m.Regions[i].At = pdse.PageNumber(m.Regions[i].Start).Record(m.Device)
	}
	if len(survey.Problems) > 0 {
		return survey.Problems[0].Err
	}
	return nil
}

func pageUse(page pdse.Page) Use {
	return [...]Use{
		pdse.Free: UseFree, pdse.Directory: UseDirectory, pdse.Data: UseMember, pdse.Older: UseGeneration, pdse.Pending: UsePending, pdse.Lost: UseReserved,
	}[page.Use]
}

func (s *System) mapVolume(id string) (*Map, error) {
	v, err := s.volume(id)
	if err != nil {
		return nil, err
	}
	m := &Map{DataSet: DataSet{Name: Name{Volume: v.id}}, PerTrack: 1}
	err = v.view(func(table *vtoc.VTOC) error {
		g := table.Geometry()
		m.Device, m.Tracks, m.Extents = g.Device, g.Tracks(), Extents{{v.id, g, 0, g.Tracks()}}
		m.Problem = cmp.Or(table.Damage...)
		reached := int64(0)
		for _, r := range claims(v, table) {
			if r.Start < reached && m.Problem == nil {
				m.Problem = fault.Errorf(ErrDamaged, "%s has two owners; the map shows the first", g.Address(volumes.TrackNumber(r.Start)))
			}
			m.add(Region{Use: UseReserved}, r.Start)
			m.add(r, r.End())
			reached = max(reached, r.End())
		}
		m.add(Region{Use: UseReserved}, m.Size())
		return nil
	})
	if err != nil {
		return nil, err
	}
	return m, nil
}

// claims lists all that a VTOC says of the tracks, in order. On a damaged volume they may overlap.
func claims(v *volume, table *vtoc.VTOC) []Region {
	var all []Region
	claim := func(r Region, extents ...space.Extent) {
		for _, e := range extents {
			r.Start, r.Size = int64(e.First), int64(e.Tracks)
			all = append(all, r)
		}
	}
	claim(Region{Use: UseLabel}, space.Extent{Tracks: 1})
	claim(Region{Use: UseVTOC}, table.Extent())
	for _, d := range table.DataSets() {
		claim(Region{Use: UseDataSet, Owner: Name{DataSet: d.Name(), Volume: v.id}}, d.Owned()...)
	}
	claim(Region{Use: UseFree}, table.Free()...)
	slices.SortStableFunc(all, func(a, b Region) int { return cmp.Compare(a.Start, b.Start) })
	return all
}

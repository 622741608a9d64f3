package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/member"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
)

// planTarget plans a data set like the source, with room for what is to be copied on its own device.
func (cp *copier) planTarget(to Name) (Plan, error) {
	from, s := cp.source, cp.system
	a := from.allocation()
	a.Name, a.Kind = to.DataSet, cmp.Or(cp.options.Kind, a.Kind)
	if toLibrary := a.Kind == PDS || a.Kind == PDSE; !cp.as.IsZero() && !toLibrary {
		a.Kind = PDS
	}
	if a.Kind != from.Kind {
		a.DirectoryBlocks, a.MaxGenerations, a.Compressed = 0, 0, false
	}
	if to.Volume != "" {
		a.Volumes = []string{to.Volume}
	} else if len(a.Volumes) == 0 || s.Writable(a.Volumes[0]) != nil {
		var err error
		if a.Volumes, err = s.roomiest(1); err != nil {
			return Plan{}, err
		}
	}
	v, err := s.volume(a.Volumes[0])
	if err == nil {
		err = v.writable()
	}
	if err != nil {
		return Plan{}, err
	}
	sh := shape{kind: a.Kind, device: v.image.Geometry().Device, compressed: a.Compressed}
	if sh.check(a.Format) != nil {
		// The source's block size does not suit this device, or never suited its own records.
		a.BlockSize = 0
		if a.RECFM.Undefined() {
			a.LRECL, a.BlockSize = min(a.LRECL, block.MaxSize), min(from.BlockSize, sh.device.MaxBlock()-sh.overhead(), block.MaxSize)
		}
	}
	if a.Kind == PDS {
		a.DirectoryBlocks = max(a.DirectoryBlocks, 1)
		entries := slices.Concat(cp.groups...)
		slices.SortFunc(entries, func(a, b Member) int { return a.Name.Compare(b.Name) })
		if need := len(member.PackBlocks(entries)); need > a.DirectoryBlocks || from.Kind != PDS {
			a.DirectoryBlocks = need + need/4 + 5
		}
		if from.archived != nil {
			a.DirectoryBlocks = max(a.DirectoryBlocks, min(from.archived.DirectoryBlocks, maxSentDirectory))
		}
	}
	a.Space = Space{Primary: 1}
	p, err := s.planNew(a)
	if err != nil {
		return p, err
	}
	p.Space, err = cp.spaceFor(p)
	if p.Kind == Basic && !p.Space.Cylinders && p.Space.Primary > vtoc.BasicTracks {
		p.Kind = Large
	}
	return p, err
}

// spaceFor returns as much space as the source has, or as the copy needs if that is more.
func (cp *copier) spaceFor(p Plan) (Space, error) {
	from := cp.source
	need, err := cp.tracksNeeded(p)
	if err != nil {
		return Space{}, err
	}
	if len(from.refs) == 0 || !cp.whole() {
		need += need/4 + 1
		return Space{Primary: need, Secondary: max(need/4, 5)}, nil
	}
	scale := func(tracks int) int { return ceilDiv(tracks*from.Device.MaxBlock(), p.Device.MaxBlock()) }
	sp := Space{Primary: max(scale(from.Tracks), need), Secondary: scale(from.Secondary)}
	if from.InCylinders {
		sp = Space{true, ceilDiv(sp.Primary, p.Device.Heads()), ceilDiv(scale(from.Secondary*from.Device.Heads()), p.Device.Heads())}
	}
	if p.Kind != from.Kind {
		sp.Secondary = max(sp.Secondary, sp.Primary/8+1)
	}
	return sp, nil
}

// tracksNeeded lays the copy out without writing it. For our own layouts it errs on the high side.
func (cp *copier) tracksNeeded(p Plan) (int, error) {
	const page, pageData = 4096, 4000
	place, pages := space.Start(p.Device), 16
	for range p.DirectoryBlocks {
		place = place.After(p.Device, member.KeySize, member.BlockSize)
	}
	groups := cp.toRead()
	for _, group := range groups {
		place = place.After(p.Device, 0, 0)
		bytes := 0
		for b, err := range cp.blocks(context.Background(), group, p.Format) {
			if err != nil {
				return 0, err
			}
			size := len(b.Data)
			if bytes += size + 4; p.Kind == Extended {
				size = min(p.BlockSize+extendedSuffix, p.Device.MaxBlock())
			}
			place = place.After(p.Device, len(b.Key), size)
		}
		pages += ceilDiv(bytes, pageData)
	}
	older, err := cp.source.olderVersions()
	if err != nil {
		return 0, err
	}
	for _, g := range older {
		pages += g.Pages
	}
	switch perTrack := p.Device.RecordsPerTrack(0, page); {
	case p.Kind == Extended:
		return place.Last.Track() + 3, nil
	case p.Kind != PDSE:
		return place.After(p.Device, 0, 0).Last.Track() + 1, nil
	case perTrack == 0:
		return 0, fmt.Errorf("%w: a %s track is too short for a PDSE's pages", ErrUnsupported, p.Device)
	default:
		return ceilDiv(pages+pages/50+(len(groups)+len(older))/15, perTrack), nil
	}
}

// locateTarget finds where a copy goes, or nil if that is still to be allocated.
func (s *System) locateTarget(source *located, to Name) (*located, error) {
	target, err := s.locate(to)
	if source.Kind == Archive && to.Volume == "" && (errors.Is(err, ErrAmbiguous) || err == nil && target.Kind == Archive) {
		// The archive's own copy of the name is not meant.
		images := slices.DeleteFunc(s.usable(), func(v *volume) bool { return v.image == nil })
		found, _ := s.gatherNamed(images, to.DataSet)
		switch len(found) {
		case 0:
			return nil, nil
		case 1:
			return found[0], nil
		}
	}
	if errors.Is(err, ErrNotFound) {
		return nil, nil
	}
	return target, err
}

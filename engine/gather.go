package engine

import (
	"cmp"
	"fmt"
	"slices"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/vtoc"
)

// part is what one volume has of a data set.
type part struct {
	DataSet
	volume      *volume
	sequence    int
	first, next string // serials
	endsHere    bool
}

func newPart(v *volume, d *vtoc.DataSet) part {
	p := part{DataSet: describe(v, d), volume: v, endsHere: d.EndsHere()}
	p.sequence, p.first = d.Volume()
	_, p.next = d.System()
	return p
}

// follows reports whether p is the next part after prior.
func (p part) follows(prior part) bool {
	return p.Name.DataSet == prior.Name.DataSet && p.sequence == prior.sequence+1 && p.Kind == prior.Kind && !p.Library &&
		(p.volume.serial == prior.next || prior.next == "" && p.first == prior.first)
}

// gather finds the data sets whose names pass the test on the given volumes, joining their parts.
// It also returns what could not be read.
func (s *System) gather(on []*volume, want func(DataSetName) bool) (found []*located, damage []error) {
	return s.gatherAsFar(on, nil, want)
}

// gatherNamed is gather for one name, which seldom takes reading a whole VTOC.
func (s *System) gatherNamed(on []*volume, name DataSetName) (found []*located, damage []error) {
	return s.gatherAsFar(on, &name, func(other DataSetName) bool { return other == name })
}

func (s *System) gatherAsFar(on []*volume, name *DataSetName, want func(DataSetName) bool) (found []*located, damage []error) {
	var parts []part
	for _, v := range on {
		for _, l := range v.contents {
			if want(l.Name.DataSet) {
				own := *l
				found = append(found, &own)
			}
		}
		if v.image == nil {
			continue
		}
		var faults []error
		err := v.viewAsFar(name, func(table *vtoc.VTOC) error {
			for _, d := range table.DataSets() {
				if want(d.Name()) {
					parts = append(parts, newPart(v, d))
				}
			}
			faults = table.Damage
			return nil
		})
		for _, err := range append(faults, err) {
			if err != nil {
				damage = append(damage, fmt.Errorf("volume %s: %w", v.id, err))
			}
		}
	}
	slices.SortStableFunc(parts, func(a, b part) int {
		return cmp.Or(a.Name.DataSet.Compare(b.Name.DataSet), a.sequence-b.sequence)
	})
	for len(parts) > 0 {
		chain := []part{parts[0]}
		parts = parts[1:]
		for i := 0; i < len(parts) && parts[i].Name.DataSet == chain[0].Name.DataSet; i++ {
			if parts[i].follows(chain[len(chain)-1]) {
				chain, parts = append(chain, parts[i]), slices.Delete(parts, i, i+1)
				i--
			}
		}
		found = append(found, s.join(chain))
	}
	return found, damage
}

// join makes one data set of its parts.
func (s *System) join(chain []part) *located {
	l := &located{DataSet: chain[0].DataSet}
	for i, p := range chain {
		l.volumes = append(l.volumes, p.volume)
		l.refs = append(l.refs, vtoc.Ref{Image: p.volume.image, Name: p.Name.DataSet, Meter: &s.meter})
		if i > 0 {
			l.Volumes = append(l.Volumes, p.volume.serial)
			l.Tracks, l.UsedTracks, l.Extents = l.Tracks+p.Tracks, l.UsedTracks+p.UsedTracks, l.Extents+p.Extents
			l.UsedPercent, l.Problem = percent(l.UsedTracks, l.Tracks), cmp.Or(l.Problem, p.Problem)
		}
	}
	first, last := chain[0], chain[len(chain)-1]
	s.mu.Lock()
	entry := s.catalog.Find(l.Name.DataSet)
	s.mu.Unlock()
	if l.Cataloged = entry != nil && slices.Contains(entry.Volumes, first.volume.serial); l.Cataloged && last.sequence < len(entry.Volumes) && !last.endsHere {
		last.next = cmp.Or(last.next, entry.Volumes[last.sequence])
	}
	if last.next != "" {
		l.Volumes = append(l.Volumes, last.next)
		l.missing = s.absent(l.Name, "continues", last.next)
	}
	// MVS does not record the next volume, and leaves the mark off a data set that it did not close, too.
	l.mayGoOn = last.next == "" && !last.endsHere && (l.Kind == Basic || l.Kind == Large) && last.Tracks > 0 && last.UsedTracks == last.Tracks
	layoutOf(l.Kind).attach(l)
	if first.sequence > 1 && !l.Library && l.Kind != Foreign {
		l.missing = fault.Errorf(ErrNotMounted, "volume %s has only part %d of %s, which begins on volume %s: mount all of its volumes",
			first.volume.serial, first.sequence, l.Name, first.first)
		l.opaque = l.missing
	}
	l.Problem, l.readOnly = cmp.Or(l.Problem, l.missing), cmp.Or(l.readOnly, l.missing)
	return l
}

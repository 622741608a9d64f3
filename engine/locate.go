package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"dslist/engine/internal/archive"
	"dslist/engine/internal/catalog"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/library"
	"dslist/engine/internal/names"
	"dslist/engine/internal/sequential"
	"dslist/engine/internal/vtoc"
	"dslist/internal/ebcdic"
	"dslist/volumes"
)

// located is a data set that has been found, with the way to its contents.
type located struct {
	DataSet
	volumes []*volume      // the mounted ones, in order
	refs    []vtoc.Ref     // its part on each; none for host files and archives
	home    volumes.Folder // of the catalog, for the locks of host files
	missing error          // why it cannot be followed past those
	mayGoOn bool           // it seems to, on a volume that nothing names

	library    library.Library // one of these two is set, unless opaque is
	sequential sequential.Store
	archived   *archive.File // what it is, if it is in an archive
	opaque     error         // why its records cannot be read
	readOnly   error         // why it is never written
	shared     bool          // several members may be written at once
}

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
		err := v.view(func(table *vtoc.VTOC) error {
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

// absent explains why a data set was not found on a volume where it should be.
func (s *System) absent(n Name, verb, serial string) error {
	if _, err := s.volume(serial); err != nil {
		return fault.Errorf(ErrNotMounted, "%s %s on volume %s, which is not mounted", n, verb, serial)
	}
	return fault.Abendf("213-04", ErrNotFound, "%s %s on volume %s, but is not in its VTOC", n, verb, serial)
}

func (l *located) isOn(volumeID string) bool {
	return slices.ContainsFunc(l.volumes, func(v *volume) bool { return strings.EqualFold(v.id, volumeID) })
}

// locate finds a data set: on the volume given, or else through the catalog, or else wherever it is.
func (s *System) locate(n Name) (*located, error) {
	c, err := s.readCatalog()
	if err != nil {
		return nil, err
	}
	n.Member = MemberName{}
	entry, where := c.Find(n.DataSet), strings.TrimSpace(n.Volume)
	if where == "" && entry != nil {
		if len(entry.Volumes) == 0 {
			return s.locateHost(c, n.DataSet), nil
		}
		where = entry.Volumes[0]
	}
	want := func(name DataSetName) bool { return name == n.DataSet }
	if where != "" {
		v, err := s.volume(where)
		if err != nil && n.Volume == "" {
			return nil, s.absent(n, "is cataloged", where)
		} else if err != nil {
			return nil, err
		}
		// Most data sets are whole on their volume, and then no other VTOC is read.
		if found, _ := s.gather([]*volume{v}, want); len(found) > 0 && found[0].missing == nil && (found[0].Library || v.image == nil || len(s.usable()) == 1) {
			return found[0], nil
		}
	}
	found, damage := s.gather(s.usable(), want)
	if where != "" {
		found = slices.DeleteFunc(found, func(l *located) bool { return !l.isOn(where) })
	} else if slices.ContainsFunc(found, func(l *located) bool { return l.Kind != Archive }) {
		// Once it has been received, the name means the one on a volume.
		found = slices.DeleteFunc(found, func(l *located) bool { return l.Kind == Archive })
	}
	switch {
	case len(found) == 1 || len(found) > 1 && where != "":
		return found[0], nil
	case len(found) > 1:
		var places []string
		for _, l := range found {
			places = append(places, fmt.Sprintf("%s (%s)", l.Name.Volume, l.volumes[0].path))
		}
		return nil, fault.Errorf(ErrAmbiguous, "%s is on %s: say which volume", n, strings.Join(places, " and "))
	case len(damage) > 0:
		return nil, fault.Errorf(ErrNotFound, "data set %s was not found, but may be in what cannot be read: %v", n, damage[0])
	case where == "":
		return nil, fault.Errorf(ErrNotFound, "data set %s is not on any mounted volume", n)
	case n.Volume == "":
		return nil, s.absent(n, "is cataloged", where)
	}
	return nil, fault.Abendf("213-04", ErrNotFound, "data set %s is not on volume %s", n, strings.ToUpper(where))
}

// Stat describes a data set. The member in n is ignored.
func (s *System) Stat(n Name) (DataSet, error) {
	l, err := s.locate(n)
	if err != nil {
		return DataSet{}, err
	}
	return l.DataSet, nil
}

// Query selects data sets as the 3.4 panel does.
type Query struct {
	// Level is a Dsname Level, with *, ** and %. Empty selects all.
	Level string
	// Exact leaves out names that have more qualifiers than Level.
	Exact bool
	// Volume is one or more IDs or patterns, separated by commas or blanks. Empty selects all volumes, and the catalog.
	Volume string
}

// List returns data sets in name order. The notes say what could not be read.
func (s *System) List(ctx context.Context, q Query) ([]DataSet, Notes, error) {
	c, err := s.readCatalog()
	if err != nil {
		return nil, nil, err
	}
	level, err := names.ParseLevel(q.Level, q.Exact, s.CodePage(Name{}))
	if err != nil {
		return nil, nil, err
	}
	chosen, err := s.selectVolumes(q.Volume)
	if err != nil {
		return nil, nil, err
	}
	found, damage := s.gather(s.usable(), level.Match)
	if strings.TrimSpace(q.Volume) == "" {
		found = append(found, s.onlyCataloged(c, level, found)...)
	} else {
		found = slices.DeleteFunc(found, func(l *located) bool {
			return !slices.ContainsFunc(l.volumes, func(v *volume) bool { return slices.Contains(chosen, v) })
		})
	}
	var notes Notes
	for _, err := range damage {
		notes = append(notes, err.Error())
	}
	list := make([]DataSet, len(found))
	for i, l := range found {
		list[i] = l.DataSet
	}
	slices.SortStableFunc(list, func(a, b DataSet) int { return a.Name.DataSet.Compare(b.Name.DataSet) })
	return list, notes, ctx.Err()
}

func (s *System) selectVolumes(patterns string) ([]*volume, error) {
	var chosen []*volume
	for text := range strings.FieldsSeq(strings.ReplaceAll(patterns, ",", " ")) {
		if !strings.ContainsAny(text, "*%") {
			v, err := s.volume(text)
			if err != nil {
				return nil, err
			}
			chosen = append(chosen, v)
			continue
		}
		pattern, err := names.ParsePattern(text, ebcdic.Default())
		if err != nil {
			return nil, err
		}
		for _, v := range s.usable() {
			if serial, err := ebcdic.Default().Encode(v.serial); err == nil && pattern.Match(serial) {
				chosen = append(chosen, v)
			}
		}
	}
	return chosen, nil
}

// onlyCataloged returns the catalog's data sets that no volume gave: host libraries, and those that are out of reach.
func (s *System) onlyCataloged(c *catalog.Catalog, level names.Level, found []*located) []*located {
	seen := map[DataSetName]bool{}
	for _, l := range found {
		seen[l.Name.DataSet] = seen[l.Name.DataSet] || l.Cataloged
	}
	var more []*located
	for _, entry := range c.DataSets {
		name, err := names.ParseDataSet(entry.Name, ebcdic.Default())
		switch n := (Name{DataSet: name}); {
		case err != nil || entry.Member != "" || seen[name] || !level.Match(name):
		case len(entry.Volumes) == 0:
			more = append(more, s.locateHost(c, name))
		default:
			more = append(more, &located{DataSet: DataSet{
				Name: n, Volumes: entry.Volumes, Cataloged: true, UsedPercent: -1, Problem: s.absent(n, "is cataloged", entry.Volumes[0]),
			}})
		}
	}
	return more
}

// asLibrary says why the data set's members cannot be used.
func (l *located) asLibrary() error {
	if l.opaque == nil && l.library == nil {
		return fault.Abendf("013-14", ErrInvalid, "%s is not a library, so it has no members", l.Name)
	}
	return l.opaque
}

// writable says why the data set cannot be changed now.
func (l *located) writable() error {
	for _, v := range l.volumes {
		if err := v.writable(); err != nil {
			return err
		}
	}
	return l.readOnly
}

// checkEndsHere refuses a change that would cut the data set off from a part that may be elsewhere.
func (l *located) checkEndsHere() error {
	if l.mayGoOn {
		return fault.Errorf(ErrNotMounted, "%s fills its space and is not marked as ending there, so it may go on: mount its next volume, or work on a copy", l.Name)
	}
	return nil
}

// about puts a name in front of an error from a library, which does not know its own.
func about(n Name, err error) error {
	if err == nil || errors.Is(err, context.Canceled) || strings.Contains(err.Error(), n.DataSet.String()) {
		return err
	}
	return fmt.Errorf("%s: %w", n, err)
}

package engine

import (
	"context"
	"slices"
	"strings"

	"dslist/engine/internal/catalog"
	"dslist/engine/internal/names"
	"dslist/internal/ebcdic"
)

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

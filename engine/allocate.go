package engine

import (
	"context"
	"errors"
	"slices"
	"strings"

	"dslist/engine/internal/block"
	"dslist/engine/internal/catalog"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/names"
	"dslist/engine/internal/vtoc"
)

// Allocate creates an empty data set, with its primary space on each of its volumes, and catalogs it.
func (s *System) Allocate(ctx context.Context, a Allocation) (DataSet, Notes, error) {
	p, err := s.planNew(a)
	if err != nil {
		return DataSet{}, nil, err
	}
	var l *located
	notes, err := s.update(ctx, "allocate "+a.Name.String(), p.volumes, func(c *change) (err error) {
		if l, err = c.allocate(p); err != nil || p.Member.IsZero() {
			return err
		}
		return c.editLibrary(l, p.Member, func(lc *libraryChange) error {
			if err := lc.checkNew(p.Member); err != nil {
				return err
			}
			return lc.Put([]Member{{Name: p.Member}}, block.All(block.FromSlice(nil)))
		})
	})
	if err != nil {
		return DataSet{}, nil, err
	}
	l.Cataloged = s.isCataloged(l)
	return l.DataSet, notes, nil
}

func (s *System) isCataloged(l *located) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	entry := s.catalog.Find(l.Name.DataSet)
	return entry != nil && len(l.Volumes) > 0 && slices.Contains(entry.Volumes, l.Volumes[0])
}

// planNew is Plan for a data set that is really to be made. A name in use may be used again only on a volume that is named.
func (s *System) planNew(a Allocation) (Plan, error) {
	if err := names.CheckDataSet(a.Name); err != nil {
		return Plan{}, err
	}
	if len(a.Volumes) == 0 {
		if l, err := s.locate(Name{DataSet: a.Name}); err == nil && l.Kind != Archive || errors.Is(err, ErrAmbiguous) || errors.Is(err, ErrNotMounted) {
			return Plan{}, fault.Errorf(ErrExists, "data set %s already exists", a.Name)
		}
	}
	return s.Plan(a)
}

func (c *change) allocate(p Plan) (*located, error) {
	spec := vtoc.Spec{
		Name: p.Name, DSORG: p.dsorg, Format: p.Format, Derived: p.Derived, Large: p.Kind == Large, System: vtoc.SystemPlain,
		Cylinders: p.Space.Cylinders, Primary: p.Space.Primary, Secondary: p.Space.Secondary,
		Created: c.system.now(), FirstVolume: p.volumes[0].serial,
	}
	switch p.Kind {
	case PDSE:
		spec.System = vtoc.SystemPDSE
	case Extended:
		spec.System = vtoc.ExtendedCode(p.Stripes, p.Compressed)
	}
	created := make([]*vtoc.DataSet, len(p.volumes))
	for i, v := range p.volumes {
		if spec.Sequence, spec.NextVolume = i+1, ""; i+1 < len(p.volumes) {
			spec.NextVolume = p.volumes[i+1].serial
		}
		table, err := c.VTOC(v.image)
		if err != nil {
			return nil, err
		}
		if created[i], err = table.Create(spec); err != nil {
			return nil, err
		}
	}
	if err := layoutOf(p.Kind).format(c.Update, created, p); errors.Is(err, ErrNoSpace) && p.Space.Secondary == 0 {
		return nil, fault.Errorf(ErrNoSpace, "%s cannot be allocated: its empty directory needs more than the primary space; ask for more", p.Name)
	} else if err != nil {
		return nil, err
	}
	chain := make([]part, len(created))
	for i, d := range created {
		chain[i] = newPart(p.volumes[i], d)
	}
	l := c.system.join(chain)
	if p.UserLabels && p.Kind == Extended {
		c.Notef("Extended format has no user labels: SUL is taken as SL.")
	} else if p.UserLabels {
		c.Notef("dslist writes no user labels, so it keeps no track for them: SUL is taken as SL.")
	}
	serials := strings.Join(l.Volumes, ",")
	if len(l.Volumes) > 1 {
		serials = "(" + serials + ")"
	}
	c.Notef("MVS's own catalog does not know %s: there, give UNIT=%s,VOL=SER=%s or catalog it.", p.Name, p.Device, serials)
	cat, err := c.catalog()
	if cat == nil {
		return l, err
	}
	if entry := cat.Find(p.Name); entry == nil {
		cat.DataSets = append(cat.DataSets, catalog.DataSet{Name: p.Name.String(), Volumes: l.Volumes})
	} else if !slices.Equal(entry.Volumes, l.Volumes) {
		c.Notef("%v, so the new one is not.", alreadyCataloged(entry))
	}
	return l, nil
}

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

// eachPart runs fn on the data set's DSCB on each of its volumes.
func (c *change) eachPart(l *located, fn func(*vtoc.DataSet) error) error {
	for _, ref := range l.refs {
		table, err := c.VTOC(ref.Image)
		if err != nil {
			return err
		}
		d, err := table.Find(ref.Name)
		if err != nil {
			return err
		}
		if err := fn(d); err != nil {
			return err
		}
	}
	return nil
}

// openWhole takes a data set for renaming or deleting.
func (s *System) openWhole(ctx context.Context, n Name) (*located, locks, error) {
	l, held, err := s.openToChange(ctx, n, owning())
	if err != nil && l != nil && l.Kind == Foreign && !unpublished(l.DSORG) {
		return s.open(ctx, n, owning()) // only its DSCB changes
	}
	return l, held, err
}

// openToChange is open for a data set that must be writable. With an error, l is what was found, if anything.
func (s *System) openToChange(ctx context.Context, n Name, claims ...claim) (l *located, held locks, err error) {
	if l, err = s.locate(n); err == nil {
		err = l.writable()
	}
	if err != nil {
		return l, nil, err
	}
	return s.open(ctx, l.Name, claims...)
}

func (s *System) deleteDataSet(ctx context.Context, n Name) (Notes, error) {
	l, held, err := s.openWhole(ctx, n)
	if err != nil {
		return nil, err
	}
	defer held.release()
	return s.update(ctx, "delete "+l.Name.String(), l.volumes, func(c *change) error { return c.delete(l) })
}

func (c *change) delete(l *located) error {
	if err := c.eachPart(l, (*vtoc.DataSet).Delete); err != nil {
		return err
	}
	if l.Kind == Host {
		c.Notef("The host files of %s stay where they are: only its catalog entry is gone.", l.Name)
	} else {
		c.Notef("MVS's own catalog does not know that %s is gone from %s.", l.Name, l.Volumes[0])
	}
	if !l.Cataloged {
		return nil
	}
	cat, err := c.catalog()
	if err == nil {
		cat.Remove(l.Name.DataSet)
	}
	return err
}

func (s *System) renameDataSet(ctx context.Context, n Name, to DataSetName) (Notes, error) {
	if err := names.CheckDataSet(to); err != nil {
		return nil, err
	}
	l, held, err := s.openWhole(ctx, n)
	if err != nil {
		return nil, err
	}
	defer held.release()
	return s.update(ctx, "rename "+l.Name.String()+" to "+to.String(), l.volumes, func(c *change) error {
		if err := c.eachPart(l, func(d *vtoc.DataSet) error { return d.Rename(to) }); err != nil {
			return err
		}
		if l.Kind != Host {
			c.Notef("MVS's own catalog does not know that %s is now %s.", l.Name, to)
		} else if err := s.checkOnNoVolume(to); err != nil {
			return err
		}
		if !l.Cataloged {
			return nil
		}
		cat, err := c.catalog()
		if err != nil {
			return err
		}
		if entry := cat.Find(to); entry != nil {
			return alreadyCataloged(entry)
		}
		cat.Rename(l.Name.DataSet, to)
		return nil
	})
}

// Delete deletes and uncatalogs a data set, or deletes a member as DeleteMembers does.
func (s *System) Delete(ctx context.Context, n Name) (Notes, error) {
	if n.Member.IsZero() {
		return s.deleteDataSet(ctx, n)
	}
	return s.DeleteMembers(ctx, n, n.Member)
}

// Rename renames a data set where it is, or a member within its library.
func (s *System) Rename(ctx context.Context, from, to Name) (Notes, error) {
	switch {
	case from.Member.IsZero() && to.Member.IsZero():
		return s.renameDataSet(ctx, from, to.DataSet)
	case from.Member.IsZero() || to.Member.IsZero() || from.DataSet != to.DataSet:
		return nil, fault.Errorf(ErrInvalid, "%s cannot be renamed to %s: move it instead", from, to)
	}
	return s.renameMember(ctx, from, to.Member)
}

// releaser is a library or store on tracks, which can give back those that it does not use.
type releaser interface {
	Release(u *vtoc.Update) error
}

// Release frees the tracks past the end of a data set's data, and returns how many.
func (s *System) Release(ctx context.Context, n Name) (freed int, _ Notes, _ error) {
	l, held, err := s.openToChange(ctx, n, using(), writing())
	if err != nil {
		return 0, nil, err
	}
	defer held.release()
	contents, ok := contentsAs[releaser](l)
	if !ok {
		return 0, Notes{l.Name.String() + " is not on a volume, so it has no space to release."}, nil
	}
	notes, err := s.update(ctx, "release the free space of "+l.Name.String(), l.volumes, func(c *change) error {
		count := func(sign int) error {
			return c.eachPart(l, func(d *vtoc.DataSet) error {
				freed += sign * d.Extents().Tracks()
				return nil
			})
		}
		return errors.Join(count(1), contents.Release(c.Update), count(-1))
	})
	return freed, notes, err
}

// contentsAs returns the data set's library or sequential store, if that has an optional ability.
func contentsAs[T any](l *located) (T, bool) {
	if ability, ok := l.library.(T); ok {
		return ability, true
	}
	ability, ok := l.sequential.(T)
	return ability, ok
}

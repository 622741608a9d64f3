package engine

import (
	"context"
	"fmt"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/vtoc"
)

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

func (s *System) renameMember(ctx context.Context, n Name, to MemberName) (Notes, error) {
	return s.updateLibrary(ctx, fmt.Sprintf("rename %s to %s", n, to), n, func(lc *libraryChange) error {
		m, err := lc.find(n.Member)
		if err != nil {
			return err
		}
		if err := lc.checkNew(to); err != nil {
			return err
		}
		aliases, err := lc.aliasesOf(m)
		for _, alias := range aliases {
			if err == nil && alias.Pointers > 0 {
				err = lc.Stow(member.WithMain(alias, to))
			}
		}
		if err != nil {
			return err
		}
		return lc.Rename(n.Member, to)
	})
}

// Alias gives the member n another name.
func (s *System) Alias(ctx context.Context, n Name, alias MemberName) (Notes, error) {
	if n.Member.IsZero() {
		return nil, fault.Errorf(ErrInvalid, "only a member can have an alias: name one, as in %s(NAME)", n)
	}
	return s.updateLibrary(ctx, fmt.Sprintf("add alias %s to %s", alias, n), n, func(lc *libraryChange) error {
		m, err := lc.Find(n.Member)
		if err != nil {
			return err
		}
		if err := lc.checkNew(alias); err != nil {
			return err
		}
		return lc.Stow(member.AsAlias(m, alias))
	})
}

package engine

import (
	"context"
	"fmt"

	"dslist/engine/internal/vtoc"
)

// Delete deletes and uncatalogs a data set, or deletes a member as DeleteMembers does.
func (s *System) Delete(ctx context.Context, n Name) (Notes, error) {
	if n.Member.IsZero() {
		return s.deleteDataSet(ctx, n)
	}
	return s.DeleteMembers(ctx, n, n.Member)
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

// DeleteMembers deletes members of the library n. A member's aliases go with it; an alias goes alone.
func (s *System) DeleteMembers(ctx context.Context, n Name, members ...MemberName) (Notes, error) {
	return s.updateLibrary(ctx, "delete "+describeMembers(n, members), n, func(lc *libraryChange) error {
		if lc.in.Kind == Host {
			lc.Notef("Undo does not cover this: it takes back only changes to volumes.")
		}
		gone := map[MemberName]bool{}
		for _, name := range members {
			if gone[name] {
				continue
			}
			m, err := lc.find(name)
			if err != nil {
				return err
			}
			aliases, err := lc.remove(m)
			if err != nil {
				return err
			}
			gone[name] = true
			for _, alias := range aliases {
				gone[alias.Name] = true
				lc.Notef("Alias %s was deleted with %s.", alias.Name, name)
			}
		}
		return nil
	})
}

func describeMembers(n Name, members []MemberName) string {
	if len(members) == 1 {
		return n.With(members[0]).String()
	}
	return fmt.Sprintf("%d members of %s", len(members), n.DataSet)
}

package engine

import (
	"context"
	"slices"
	"strings"

	"dslist/engine/internal/catalog"
	"dslist/engine/internal/fault"
)

// updateCatalog changes the catalog alone.
func (s *System) updateCatalog(ctx context.Context, label string, fn func(*catalog.Catalog) error) error {
	if s.options.Catalog == "" {
		return fault.Errorf(ErrUnsupported, "there is no catalog: the volumes were named directly; give one with --catalog")
	}
	_, err := s.update(ctx, label, nil, func(c *change) error {
		cat, err := c.catalog()
		if err != nil {
			return err
		}
		return fn(cat)
	})
	return err
}

// Catalog enters a data set that is on a mounted volume in the catalog.
func (s *System) Catalog(ctx context.Context, n Name) error {
	l, err := s.locateToCatalog(n)
	if err != nil {
		return err
	}
	return s.updateCatalog(ctx, "catalog "+l.Name.String(), func(c *catalog.Catalog) error {
		if entry := c.Find(n.DataSet); entry != nil {
			return alreadyCataloged(entry)
		}
		c.DataSets = append(c.DataSets, catalog.DataSet{Name: n.DataSet.String(), Volumes: l.Volumes})
		return nil
	})
}

func (s *System) locateToCatalog(n Name) (*located, error) {
	l, err := s.locate(n)
	if err == nil && l.Kind == Archive {
		err = fault.Errorf(ErrUnsupported, "%s is inside an archive: receive it onto a volume first", l.Name)
	}
	return l, err
}

func alreadyCataloged(entry *catalog.DataSet) error {
	if len(entry.Volumes) == 0 {
		return fault.Errorf(ErrExists, "%s is already cataloged, as a library of host files", entry.Name)
	}
	return fault.Errorf(ErrExists, "%s is already cataloged, on volume %s", entry.Name, strings.Join(entry.Volumes, ","))
}

// Uncatalog removes a data set, or a host library's member, from the catalog. The data set or the host files stay.
func (s *System) Uncatalog(ctx context.Context, n Name) error {
	return s.updateCatalog(ctx, "uncatalog "+n.String(), func(c *catalog.Catalog) error {
		serial, _, _ := strings.Cut(strings.ToUpper(n.Volume), ":")
		if entry := c.Find(n.DataSet); entry == nil || serial != "" && !slices.Contains(entry.Volumes, serial) {
			return fault.Errorf(ErrNotFound, "%s is not cataloged", n)
		}
		switch {
		case n.Member.IsZero():
			c.Remove(n.DataSet)
		case c.Members(n.DataSet)[n.Member] == "":
			return fault.Errorf(ErrNotFound, "%s has no entry of its own in the catalog", n)
		default:
			c.SetMember(n.DataSet, n.Member, "")
		}
		return nil
	})
}

// RememberCodePage stores the code page of a data set, which it catalogs if need be, or of the volume n.Volume
// if n names no data set. Nil forgets it.
func (s *System) RememberCodePage(ctx context.Context, n Name, page *CodePage) error {
	if n.DataSet.IsZero() {
		return s.rememberVolumePage(ctx, strings.ToUpper(strings.TrimSpace(n.Volume)), page)
	}
	l, err := s.locateToCatalog(n)
	if err != nil {
		return err
	}
	return s.updateCatalog(ctx, "set the code page of "+l.Name.String(), func(c *catalog.Catalog) error {
		switch entry := c.Find(n.DataSet); {
		case entry == nil:
			c.DataSets = append(c.DataSets, catalog.DataSet{Name: n.DataSet.String(), Volumes: l.Volumes, CodePage: pageName(page)})
		case !l.Cataloged:
			return alreadyCataloged(entry)
		default:
			entry.CodePage = pageName(page)
		}
		return nil
	})
}

func (s *System) rememberVolumePage(ctx context.Context, id string, page *CodePage) error {
	return s.updateCatalog(ctx, "set the code page of volume "+id, func(c *catalog.Catalog) error {
		if page == nil && c.VolumePage(id) == "" {
			return fault.Errorf(ErrNotFound, "the catalog has no code page for volume %s", id)
		}
		if c.Volumes = slices.DeleteFunc(c.Volumes, func(v catalog.Volume) bool { return v.Serial == id }); page == nil {
			return nil
		}
		c.Volumes = append(c.Volumes, catalog.Volume{Serial: id, CodePage: page.String()})
		_, err := s.volume(id)
		return err
	})
}

func pageName(page *CodePage) string {
	if page == nil {
		return ""
	}
	return page.String()
}

package engine

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"dslist/engine/internal/catalog"
	"dslist/engine/internal/fault"
)

// fromCatalog resolves the paths of a catalog's image against the catalog's folder.
func (s *System) fromCatalog(image catalog.Image) catalog.Image {
	for _, path := range []*string{&image.Path, &image.Shadow} {
		if *path != "" && !filepath.IsAbs(*path) {
			*path = filepath.Join(filepath.Dir(s.options.Catalog), filepath.FromSlash(*path))
		}
	}
	return image
}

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
	l, err := s.locate(n)
	if err != nil {
		return err
	}
	if l.Kind == Archive {
		return fault.Errorf(ErrUnsupported, "%s is inside an archive: receive it onto a volume first", l.Name)
	}
	return s.updateCatalog(ctx, "catalog "+l.Name.String(), func(c *catalog.Catalog) error {
		if entry := c.Find(n.DataSet); entry != nil {
			return alreadyCataloged(entry)
		}
		c.DataSets = append(c.DataSets, catalog.DataSet{Name: n.DataSet.String(), Volumes: l.Volumes})
		return nil
	})
}

func alreadyCataloged(entry *catalog.DataSet) error {
	if len(entry.Volumes) == 0 {
		return fault.Errorf(ErrExists, "%s is already cataloged, as a library of host files", entry.Name)
	}
	return fault.Errorf(ErrExists, "%s is already cataloged, on volume %s", entry.Name, strings.Join(entry.Volumes, ","))
}

// Uncatalog removes a data set from the catalog. The data set itself, or its host files, stay.
func (s *System) Uncatalog(ctx context.Context, n Name) error {
	return s.updateCatalog(ctx, "uncatalog "+n.String(), func(c *catalog.Catalog) error {
		serial, _, _ := strings.Cut(strings.ToUpper(n.Volume), ":")
		if entry := c.Find(n.DataSet); entry == nil || serial != "" && !slices.Contains(entry.Volumes, serial) {
			return fault.Errorf(ErrNotFound, "%s is not cataloged", n)
		}
		c.Remove(n.DataSet)
		return nil
	})
}

package engine

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/spf13/afero"

	"dslist/engine/internal/catalog"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/vtoc"
	"dslist/volumes"
)

// change is one transaction over some volumes and the catalog.
type change struct {
	*vtoc.Update
	system *System
	edited *catalog.Catalog
}

// update runs fn as one transaction. The label names it to someone about to undo it.
func (s *System) update(ctx context.Context, label string, on []*volume, fn func(*change) error) (Notes, error) {
	if s.options.ReadOnly {
		return nil, fault.Errorf(ErrReadOnly, "cannot %s: everything was opened read-only", label)
	}
	var images []*volumes.Image
	for _, v := range on {
		if v.image == nil { // An image makes its own checks, just before it is written.
			return nil, v.writable()
		}
		if !slices.Contains(images, v.image) {
			images = append(images, v.image)
		}
	}
	c := &change{system: s}
	err := volumes.Update(ctx, label, images, func(inner *volumes.Change) error {
		c.Update = vtoc.NewUpdate(ctx, inner)
		if err := fn(c); err != nil {
			return err
		}
		if err := c.Flush(); err != nil || c.edited == nil {
			return err
		}
		data, err := c.edited.Encode()
		if err != nil {
			return err
		}
		return c.WriteFile(s.options.FS, s.options.Catalog, data)
	})
	if err != nil {
		return nil, err
	}
	if c.edited != nil {
		s.remember(c.edited)
	}
	return c.Notes, nil
}

// catalog returns the catalog, to be changed with the volumes. Without a catalog file it is nil.
func (c *change) catalog() (*catalog.Catalog, error) {
	o := c.system.options
	if c.edited != nil || o.Catalog == "" {
		return c.edited, nil
	}
	err := o.FS.MkdirAll(filepath.Dir(o.Catalog), 0o755)
	if err == nil {
		c.edited, err = c.system.decodeCatalog(c.ReadFile(o.FS, o.Catalog))
	}
	return c.edited, err
}

// readCatalog reads the catalog afresh. Without a catalog file it is empty.
func (s *System) readCatalog() (*catalog.Catalog, error) {
	c, err := &catalog.Catalog{}, error(nil)
	if s.options.Catalog != "" {
		c, err = s.decodeCatalog(afero.ReadFile(s.options.FS, s.options.Catalog))
	}
	if err == nil {
		s.remember(c)
	}
	return c, err
}

func (s *System) decodeCatalog(data []byte, err error) (c *catalog.Catalog, _ error) {
	if err == nil || errors.Is(err, fs.ErrNotExist) {
		c, err = catalog.Decode(data)
	}
	if err != nil {
		return nil, fmt.Errorf("catalog %s: %w", s.options.Catalog, err)
	}
	return c, nil
}

func (s *System) remember(c *catalog.Catalog) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.catalog = c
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

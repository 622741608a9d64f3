package engine

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"dslist/engine/internal/catalog"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/record"
)

// DefineDataClass enters, or replaces, a data class with the attributes of a: all but its name, volumes and model.
func (s *System) DefineDataClass(ctx context.Context, name string, a Allocation) error {
	class := catalog.DataClass{
		Name: name, DSNType: string(a.Kind), DSORG: strings.ToUpper(a.DSORG), Format: catalogFormat(a.Format),
		DirectoryBlocks: a.DirectoryBlocks, Stripes: a.Stripes, Compressed: a.Compressed, MaxGenerations: a.MaxGenerations,
	}
	if a.Space != (Space{}) {
		class.Space = a.Space.String()
	}
	a, err := allocationOf(class)
	if err != nil {
		return err
	}
	p := Plan{Allocation: a}
	if err := p.chooseKind(); err != nil {
		return err
	}
	if err := p.checkAttributes(); err != nil {
		return err
	}
	return s.updateCatalog(ctx, "define data class "+name, func(c *catalog.Catalog) error {
		if i := c.Class(name); i >= 0 {
			c.DataClasses[i] = class
		} else {
			c.DataClasses = append(c.DataClasses, class)
		}
		return nil
	})
}

// RemoveDataClass removes a data class. Data sets that were allocated with it are not affected.
func (s *System) RemoveDataClass(ctx context.Context, name string) error {
	return s.updateCatalog(ctx, "remove data class "+name, func(c *catalog.Catalog) error {
		i := c.Class(name)
		if i < 0 {
			return noSuchClass(name)
		}
		c.DataClasses = slices.Delete(c.DataClasses, i, i+1)
		return nil
	})
}

func noSuchClass(name string) error {
	return fault.Errorf(ErrNotFound, "there is no data class %s in the catalog", strings.ToUpper(name))
}

func allocationOf(class catalog.DataClass) (Allocation, error) {
	a := Allocation{
		DSORG: class.DSORG, DirectoryBlocks: class.DirectoryBlocks,
		Stripes: class.Stripes, Compressed: class.Compressed, MaxGenerations: class.MaxGenerations,
	}
	var err error
	if a.Format, err = formatOf(class.Format); class.DSNType != "" && err == nil {
		a.Kind, err = ParseKind(class.DSNType)
	}
	if class.Space != "" && err == nil {
		a.Space, err = ParseSpace(class.Space)
	}
	if err != nil {
		return a, fmt.Errorf("data class %s: %w", strings.ToUpper(class.Name), err)
	}
	return a, nil
}

func catalogFormat(f Format) catalog.Format {
	return catalog.Format{RECFM: f.RECFM.String(), LRECL: f.LRECL, BlockSize: f.BlockSize}
}

func formatOf(stored catalog.Format) (f Format, err error) {
	f = Format{LRECL: stored.LRECL, BlockSize: stored.BlockSize}
	if stored.RECFM != "" {
		if f.RECFM, err = ParseRECFM(stored.RECFM); err != nil {
			return f, err
		}
	}
	return f, record.Check(f)
}

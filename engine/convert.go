package engine

import (
	"context"
	"fmt"
	"strings"

	"dslist/engine/internal/fault"
	"dslist/internal/prose"
)

// ConvertOptions says what becomes of generations.
type ConvertOptions struct {
	// MaxGenerations is how many the new PDSE keeps.
	MaxGenerations int
	// DropGenerations lets a PDSE that holds some become a PDS.
	DropGenerations bool
}

// Convert turns a PDS into a PDSE, or a PDSE into a PDS, under the same name on the same volume.
// The volume needs room for both while it lasts.
func (s *System) Convert(ctx context.Context, n Name, kind Kind, o ConvertOptions) (Notes, error) {
	l, held, err := s.openToChange(ctx, n, owning())
	if err != nil {
		return nil, err
	}
	defer held.release()
	switch {
	case kind != PDS && kind != PDSE || l.Kind != PDS && l.Kind != PDSE:
		return nil, fault.Errorf(ErrInvalid, "only a PDS and a PDSE can be converted into each other")
	case l.Kind == kind:
		return Notes{fmt.Sprintf("%s is of that type already.", l.Name)}, nil
	case strings.HasSuffix(l.DSORG, "U"):
		return nil, fault.Errorf(ErrUnsupported, "%s is unmovable", l.Name)
	}
	cp := &copier{system: s, options: CopyOptions{Kind: kind}, source: l}
	if older, err := l.olderVersions(); err != nil {
		return nil, err
	} else if len(older) > 0 && !o.DropGenerations {
		return nil, fault.Errorf(ErrUnsupported, "%s holds %s, which a PDS cannot: it is converted only if they may be dropped", l.Name, prose.Count(len(older), "generation"))
	}
	if err := cp.choose(); err != nil {
		return nil, err
	}
	if cp.plan, err = cp.planTarget(l.Name); err != nil {
		return nil, err
	}
	cp.plan.MaxGenerations = o.MaxGenerations
	if err := cp.plan.check(); err != nil {
		return nil, err
	}
	return s.update(ctx, "convert "+l.Name.String(), l.volumes, func(c *change) error {
		// The old library keeps its tracks, under no name, until the new one is whole.
		old, err := c.Open(l.refs[0])
		if err != nil {
			return err
		}
		if err := old.Rename(DataSetName{}); err != nil {
			return err
		}
		if cp.target, err = c.allocate(cp.plan); err != nil {
			return err
		}
		c.Notes = nil // its name and volume are as they were, so MVS's catalog is still right
		if err := cp.transfer(c); err != nil {
			return err
		}
		if err := cp.handOver(c, old); err != nil {
			return err
		}
		return old.Delete()
	})
}

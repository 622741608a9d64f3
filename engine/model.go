package engine

import (
	"cmp"
	"strings"

	"dslist/engine/internal/pds"
	"dslist/engine/internal/vtoc"
)

// inherit fills in what a model and a data class give.
func (s *System) inherit(a *Allocation) error {
	if !a.Like.DataSet.IsZero() {
		model, err := s.locate(a.Like)
		if err != nil {
			return err
		}
		a.fillFrom(model.asModel())
	}
	if a.DataClass == "" {
		return nil
	}
	c, err := s.readCatalog()
	if err != nil {
		return err
	}
	i := c.Class(a.DataClass)
	if i < 0 {
		return noSuchClass(a.DataClass)
	}
	class, err := allocationOf(c.DataClasses[i])
	if err != nil {
		return err
	}
	a.fillFrom(class)
	return nil
}

// allocation returns what would allocate another data set like l.
func (l *located) allocation() Allocation {
	a := Allocation{Kind: l.Kind, Format: l.Format, Compressed: l.Compressed, MaxGenerations: l.MaxGenerations}
	if l.Derived {
		a.BlockSize = 0
	}
	if l.Kind == Host || l.Kind == Archive || l.Kind == Foreign {
		if a.Kind = Basic; strings.HasPrefix(l.DSORG, "PO") {
			a.Kind = PDS
		}
	}
	if l.Kind == Archive && l.DSORG == "PO-E" {
		a.Kind = PDSE
	}
	if len(l.refs) == 0 {
		return a
	}
	a.Volumes, a.Space = []string{l.Name.Volume}, Space{l.InCylinders, max(l.Tracks, 1), l.Secondary}
	if l.InCylinders {
		a.Space.Primary = ceilDiv(a.Space.Primary, l.Device.Heads())
	}
	if l.Kind == PDS {
		// A model whose directory cannot be read still gives the rest.
		_ = l.refs[0].View(func(d *vtoc.DataSet) error {
			dir, err := pds.ReadDirectory(d)
			if err == nil {
				a.DirectoryBlocks = len(dir.Blocks)
			}
			return err
		})
	}
	return a
}

// asModel is allocation for a data set that is to be spread over the same volumes.
func (l *located) asModel() Allocation {
	a := l.allocation()
	if len(l.volumes) > 0 && l.volumes[0].writable() != nil {
		a.Volumes = nil
	} else if len(l.volumes) > 1 {
		a.Stripes, a.Space.Primary = min(l.Stripes, len(l.volumes)), ceilDiv(a.Space.Primary, len(l.volumes))
		for _, v := range l.volumes[1:] {
			a.Volumes = append(a.Volumes, v.id)
		}
	}
	return a
}

func ceilDiv(n, d int) int { return (n + d - 1) / d }

// impliedKind is the kind that was asked for, in so many words or by an attribute that only one kind has.
func (a *Allocation) impliedKind() Kind {
	org := strings.ToUpper(a.DSORG)
	switch {
	case a.Kind != "":
		return a.Kind
	case a.MaxGenerations > 0:
		return PDSE
	case a.Compressed || a.Stripes > 0:
		return Extended
	case a.DirectoryBlocks > 0 || strings.HasPrefix(org, "PO"):
		return PDS
	case org != "":
		return Basic
	}
	return ""
}

// fillFrom takes from a model what is still open, and suits the kind.
func (a *Allocation) fillFrom(model Allocation) {
	own, other := a.impliedKind(), model.impliedKind()
	// Directory blocks or a plain DSORG leave the choice among libraries, or among sequential formats, to the model.
	refines := a.Kind == "" && !strings.HasSuffix(strings.ToUpper(a.DSORG), "U") &&
		(own == PDS && other == PDSE || strings.EqualFold(a.DSORG, "PS") && own == Basic && (other == Large || other == Extended))
	if own == "" || own == other || refines {
		a.Kind, a.DSORG = other, cmp.Or(a.DSORG, model.DSORG)
		a.DirectoryBlocks, a.MaxGenerations = cmp.Or(a.DirectoryBlocks, model.DirectoryBlocks), cmp.Or(a.MaxGenerations, model.MaxGenerations)
		if a.Compressed = a.Compressed || model.Compressed; len(a.Volumes) == 0 || len(a.Volumes) >= model.Stripes || len(model.Volumes) == 0 {
			a.Stripes = cmp.Or(a.Stripes, model.Stripes)
		}
	}
	a.Space, a.RECFM, a.LRECL = cmp.Or(a.Space, model.Space), cmp.Or(a.RECFM, model.RECFM), cmp.Or(a.LRECL, model.LRECL)
	if (model.RECFM == 0 || a.RECFM == model.RECFM) && (model.LRECL == 0 || a.LRECL == model.LRECL) {
		a.BlockSize = cmp.Or(a.BlockSize, model.BlockSize)
	}
	switch {
	case len(a.Volumes) > 0 || a.Stripes > len(model.Volumes):
	case a.impliedKind() == PDS || a.impliedKind() == PDSE:
		a.Volumes = model.Volumes[:min(len(model.Volumes), 1)]
	default:
		a.Volumes = model.Volumes
	}
}

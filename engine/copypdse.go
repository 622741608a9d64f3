package engine

import (
	"dslist/engine/internal/pdse"
	"dslist/engine/internal/record"
	"dslist/internal/prose"
)

// clonesPDSE reports whether the copy makes a new PDSE of a whole one.
func (cp *copier) clonesPDSE() bool {
	return cp.source.Kind == PDSE && cp.target.Kind == PDSE && cp.result.Created && cp.whole()
}

// clonePDSE copies the members with their tokens and their generations.
func (cp *copier) clonePDSE(lc *libraryChange, f Format) error {
	to := lc.Editor.(*pdse.Editor)
	to.KeepTokens = true
	if err := cp.copyMembers(lc, f); err != nil {
		return err
	}
	older, err := cp.source.olderVersions()
	if err != nil {
		return err
	}
	for _, g := range older {
		r, err := cp.source.read(g.Name, ReadOptions{Generation: g.Number})
		if err != nil {
			return err
		}
		err = to.PutGeneration(g, record.Pack(f, r.All()))
		if r.Close(); err != nil {
			return err
		}
	}
	return nil
}

// noteGenerationsLeft says so if the source has generations that a copy to another kind leaves out.
func (cp *copier) noteGenerationsLeft(c *change) error {
	if !cp.whole() || cp.clonesPDSE() {
		return nil
	}
	older, err := cp.source.olderVersions()
	if len(older) > 0 {
		c.Notef("Only the current version of each member was carried over, and not the %s of %s.", prose.Count(len(older), "generation"), cp.source.Name)
	}
	return err
}

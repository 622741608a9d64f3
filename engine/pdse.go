package engine

import (
	"cmp"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/pdse"
	"dslist/engine/internal/record"
	"dslist/engine/internal/vtoc"
	"dslist/internal/prose"
)

type pdseLayout struct{}

func (pdseLayout) format(u *vtoc.Update, parts []*vtoc.DataSet, p Plan) error {
	if p.DirectoryBlocks > 0 {
		u.Notef("A PDSE's directory grows as it is needed, so the number of directory blocks was not used.")
	}
	return pdse.Format(parts[0], p.MaxGenerations)
}

func (pdseLayout) describe(d *vtoc.DataSet, into *DataSet) error {
	sum, err := pdse.Describe(d)
	if into.UsedPercent = -1; err == nil {
		into.MaxGenerations, into.UsedPercent = sum.MaxGenerations, percent(sum.Data+sum.Directory, sum.Capacity)
	}
	return err
}

func (pdseLayout) attach(l *located) { l.library, l.shared = pdse.New(l.refs[0]), true }

// expect tells a library that reads ahead which members are about to be opened.
func (l *located) expect(members []Member) {
	if lib, ok := l.library.(*pdse.Library); ok {
		lib.Expect(members)
	}
}

// asPDSE returns the library, or says that only a PDSE has what is asked for.
func (l *located) asPDSE(what string) (*pdse.Library, error) {
	if lib, ok := l.library.(*pdse.Library); ok {
		return lib, nil
	}
	return nil, cmp.Or(l.opaque, fault.Errorf(ErrUnsupported, "%s is not a PDSE on a volume, so it has no %s", l.Name, what))
}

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

// olderVersions lists the generations of all members; none unless it is a PDSE.
func (l *located) olderVersions() ([]pdse.Generation, error) {
	lib, ok := l.library.(*pdse.Library)
	if !ok {
		return nil, nil
	}
	older, err := lib.AllGenerations()
	return older, about(l.Name, err)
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

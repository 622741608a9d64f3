package engine

import (
	"cmp"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/pdse"
	"dslist/engine/internal/vtoc"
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

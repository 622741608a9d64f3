package engine

import (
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

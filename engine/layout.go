package engine

import (
	"strings"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/pds"
	"dslist/engine/internal/sequential"
	"dslist/engine/internal/vtoc"
)

// layout is what one kind of data set does with the tracks that the VTOC gives it.
type layout interface {
	// format makes the parts of a new data set, one on each volume, into an empty one.
	format(u *vtoc.Update, parts []*vtoc.DataSet, p Plan) error
	// describe corrects what the DSCB of one part says, from the tracks if need be.
	describe(d *vtoc.DataSet, into *DataSet) error
	// attach sets the library or the sequential store of a data set that has been found. It does no I/O.
	attach(l *located)
}

func layoutOf(kind Kind) layout {
	switch kind {
	case Basic, Large:
		return plainLayout{}
	case PDS:
		return pdsLayout{}
	case PDSE:
		return pdseLayout{}
	case Extended:
		return extendedLayout{}
	}
	return foreignLayout{}
}

type plainLayout struct{}

func (plainLayout) format(_ *vtoc.Update, parts []*vtoc.DataSet, _ Plan) error {
	for _, d := range parts {
		if err := sequential.Format(d); err != nil {
			return err
		}
	}
	return nil
}

func (plainLayout) describe(*vtoc.DataSet, *DataSet) error { return nil }

func (plainLayout) attach(l *located) {
	l.sequential = sequential.Plain{Parts: l.refs, Missing: l.missing}
}

type pdsLayout struct{}

func (pdsLayout) format(_ *vtoc.Update, parts []*vtoc.DataSet, p Plan) error {
	return pds.Format(parts[0], p.DirectoryBlocks)
}

func (pdsLayout) describe(*vtoc.DataSet, *DataSet) error { return nil }

func (pdsLayout) attach(l *located) { l.library = pds.New(l.refs[0]) }

// foreignLayout is for data sets whose structure we do not keep up. Their blocks can be looked at.
type foreignLayout struct{ plainLayout }

func (foreignLayout) describe(_ *vtoc.DataSet, into *DataSet) error {
	if unpublished(into.DSORG) {
		into.UsedPercent = -1
	}
	return nil
}

func (foreignLayout) attach(l *located) {
	l.readOnly = fault.Errorf(ErrUnsupported, "%s is not a sequential or partitioned data set that dslist can keep up, so it is never written", l.Name)
	if unpublished(l.DSORG) {
		l.opaque = fault.Errorf(ErrUnsupported,
			"%s is in IBM's own %s layout, which dslist does not read; its raw blocks and tracks can be viewed", l.Name, l.DSORG)
	}
	plainLayout{}.attach(l)
}

// unpublished reports whether a foreign data set's records cannot be told from its blocks.
func unpublished(dsorg string) bool {
	return strings.HasPrefix(dsorg, "VS") || strings.HasSuffix(dsorg, "-E") || dsorg == "HFS"
}

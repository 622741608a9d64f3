package engine

import (
	"dslist/engine/internal/catalog"
	"dslist/engine/internal/fault"
)

// locateHost finds the library of host files that a catalog entry describes.
func (s *System) locateHost(_ *catalog.Catalog, name DataSetName) *located {
	problem := fault.Errorf(ErrUnsupported, "%s is a library of host files", name)
	return &located{DataSet: DataSet{Name: Name{DataSet: name}, Kind: Host, DSORG: "PO", Cataloged: true, Problem: problem}, opaque: problem, readOnly: problem}
}

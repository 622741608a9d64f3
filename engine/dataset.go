package engine

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/vtoc"
	"dslist/volumes"
)

// Kind is how a data set is stored.
type Kind string

// The kinds of data set. The first five can be allocated, and are spelled as DSNTYPE spells them.
const (
	Basic    Kind = "basic"
	Large    Kind = "large"
	Extended Kind = "extended"
	PDS      Kind = "pds"
	PDSE     Kind = "library"
	Host     Kind = "host"    // a library of host files
	Archive  Kind = "archive" // inside an XMIT file or an unload
	Foreign  Kind = "foreign" // VSAM, direct, or one of IBM's unpublished layouts: listed, never written
)

// ParseKind reads a DSNTYPE.
func ParseKind(text string) (Kind, error) {
	kind := Kind(strings.ToLower(strings.TrimSpace(text)))
	kind = cmp.Or(map[Kind]Kind{"pdse": PDSE, "extreq": Extended, "extpref": Extended}[kind], kind)
	if !slices.Contains([]Kind{Basic, Large, Extended, PDS, PDSE}, kind) {
		return "", fault.Errorf(ErrInvalid, "%q is not a data set type: use basic, large, pds, library or extended", text)
	}
	return kind, nil
}

// DataSet describes a data set. The figures cover all of its volumes that are mounted.
type DataSet struct {
	// Name leads back to this very data set.
	Name Name
	// Volumes has the serial of each of its volumes; none for host files.
	Volumes []string
	Device  volumes.Device // zero where there is none
	Kind    Kind
	// DSORG is what the data set list shows: PO, PO-E, PS, PS-L, PS-E, VS and so on.
	DSORG string
	// Library reports whether it has members that can be listed.
	Library bool
	Format
	// Derived reports whether the system determined the block size.
	Derived   bool
	KeyLength int

	Tracks, UsedTracks, Extents int
	// UsedPercent is -1 where it cannot be known.
	UsedPercent int
	// Secondary is what each extension adds: cylinders if InCylinders, or else tracks.
	Secondary   int
	InCylinders bool

	Stripes, MaxGenerations int
	Compressed              bool

	Created, Expires, Referred time.Time // zero for none
	Cataloged                  bool
	// Problem says why the description is incomplete: damage, or a volume that is not mounted.
	Problem error
}

// Unexpired reports whether MVS would delete the data set only if told to purge it.
// The 365th and 366th day of 1999 mean that it never expires.
func (s *System) Unexpired(d DataSet) bool {
	never := time.Date(1999, time.January, 365, 0, 0, 0, 0, time.UTC)
	return d.Expires.After(s.now()) || d.Expires.Equal(never) || d.Expires.Equal(never.AddDate(0, 0, 1))
}

// kindOf tells from a DSCB how the data set is stored, and what the list shows as its DSORG.
func kindOf(d *vtoc.DataSet) (Kind, string) {
	org, unmovable := d.DSORG(), ""
	if org&vtoc.Unmovable != 0 {
		unmovable = "U"
	}
	pdse, extended, hfs := d.IBMLayout()
	system, _ := d.System()
	switch org &^= vtoc.Unmovable; {
	case hfs:
		return Foreign, "HFS"
	case pdse:
		return Foreign, "PO-E"
	case org&vtoc.VSAM != 0 && extended:
		return Foreign, "VS-E"
	case org&vtoc.VSAM != 0:
		return Foreign, "VS"
	case extended:
		return Foreign, "PS-E"
	case org == vtoc.Partitioned:
		return PDS, "PO" + unmovable
	case org == vtoc.Sequential && system == vtoc.SystemPDSE:
		return PDSE, "PO-E"
	case org == vtoc.Sequential && system == vtoc.SystemExtended:
		return Extended, "PS-E"
	case org == vtoc.Sequential && d.Large():
		return Large, "PS-L"
	case org == vtoc.Sequential:
		return Basic, "PS" + unmovable
	case org == vtoc.Direct:
		return Foreign, "DA" + unmovable
	case org == vtoc.Indexed:
		return Foreign, "IS" + unmovable
	}
	return Foreign, ""
}

// describe describes the part of a data set that is on one volume.
func describe(v *volume, d *vtoc.DataSet) DataSet {
	ds := DataSet{
		Name: Name{DataSet: d.Name(), Volume: v.id}, Volumes: []string{v.serial}, Device: d.Device(),
		Format: d.Format(), Derived: d.Derived(), KeyLength: d.KeyLength(),
		Tracks: d.Extents().Tracks(), UsedTracks: d.UsedTracks(), Extents: len(d.Extents()), Problem: d.Damage,
	}
	ds.Kind, ds.DSORG = kindOf(d)
	ds.Library = ds.Kind == PDS || ds.Kind == PDSE
	ds.Secondary, ds.InCylinders = d.Secondary()
	ds.Created, ds.Expires, ds.Referred = d.Dates()
	ds.UsedPercent = percent(ds.UsedTracks, ds.Tracks)
	if err := layoutOf(ds.Kind).describe(d, &ds); err != nil && ds.Problem == nil {
		ds.Problem = err
	}
	return ds
}

// percent rounds down, but never to 0 when something is used.
func percent(used, total int) int {
	if used == 0 || total == 0 {
		return 0
	}
	return max(100*used/total, 1)
}

package engine

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"dslist/engine/internal/fact"
	"dslist/engine/internal/library"
	"dslist/engine/internal/pds"
	"dslist/engine/internal/vtoc"
	"dslist/internal/prose"
)

// Fact is one line of information: a Group, a Key for programs, a Label and Text for people, and the Number if it is one.
type Fact = fact.Fact

// Info is all that is known of a data set.
type Info struct {
	DataSet
	// Facts says all of it, in the order in which to show it. Which there are depends on the kind.
	Facts []Fact
}

// describer is a library or store with facts of its own.
type describer interface {
	Facts(ctx context.Context) (fact.List, error)
}

// Info describes a data set in full, which for a PDS means reading all of it.
// What cannot be read becomes a fact, not an error.
func (s *System) Info(ctx context.Context, n Name) (Info, error) {
	l, held, err := s.open(ctx, n, using(), reading())
	if err != nil {
		return Info{}, err
	}
	defer held.release()
	facts := l.generalFacts(s.CodePage(l.Name))
	own, err := l.contentFacts(ctx)
	own = append(own, s.archiveFacts(l)...)
	facts = append(append(facts, own...), l.extentFacts()...)
	if problem := cmp.Or(l.Problem, err, l.opaque); problem != nil {
		facts.Text("Problems", "problem", "Problem", problem.Error())
	}
	if why := l.writable(); why != nil && l.Problem == nil && l.opaque == nil {
		facts.Text("Problems", "read_only", "Read-only", why.Error())
	}
	return Info{l.DataSet, facts}, ctx.Err()
}

func (l *located) generalFacts(page *CodePage) fact.List {
	var f fact.List
	if len(l.Volumes) > 0 {
		f.Text(fact.General, "volume", "Volume serial", strings.Join(l.Volumes, ","))
	}
	if l.Device != 0 {
		f.Text(fact.General, "device", "Device type", l.Device.String())
	}
	f.Text(fact.General, "dsorg", "Organization", l.DSORG)
	f.Text(fact.General, "dsntype", "Data set name type", strings.ToUpper(string(l.Kind)))
	f.Text(fact.General, "recfm", "Record format", l.RECFM.String())
	f.Int(fact.General, "lrecl", "Record length", l.LRECL)
	f.Int(fact.General, "blksize", "Block size", l.BlockSize)
	f.Text(fact.General, "system_determined", "System-determined", yesNo(l.Derived))
	if l.KeyLength > 0 {
		f.Int(fact.General, "keylen", "Key length", l.KeyLength)
	}
	f.Text(fact.General, "codepage", "Code page", page.String())
	f.Text(fact.General, "cataloged", "Cataloged", yesNo(l.Cataloged))
	if len(l.refs) == 0 {
		return f
	}
	f.Int(fact.Allocation, "tracks", "Allocated tracks", l.Tracks)
	f.Int(fact.Allocation, "extents", "Allocated extents", l.Extents)
	if l.InCylinders {
		f.Int(fact.Allocation, "secondary_cylinders", "Secondary cylinders", l.Secondary)
	} else {
		f.Int(fact.Allocation, "secondary_tracks", "Secondary tracks", l.Secondary)
	}
	if blocks, _ := l.shape().trackUse(l.BlockSize); blocks > 0 && l.Kind != PDSE {
		f.Int(fact.Allocation, "blocks_per_track", "Blocks per track", blocks)
	}
	f.Text(fact.Dates, "created", "Creation date", dateText(l.Created))
	f.Text(fact.Dates, "referred", "Referenced date", dateText(l.Referred))
	f.Text(fact.Dates, "expires", "Expiration date", dateText(l.Expires))
	if l.UsedPercent >= 0 {
		f.Int(fact.Utilization, "used_tracks", "Used tracks", l.UsedTracks)
		f.Int(fact.Utilization, "used_percent", "Percent used", l.UsedPercent)
	}
	return f
}

func yesNo(b bool) string {
	if b {
		return "YES"
	}
	return "NO"
}

func dateText(t time.Time) string {
	if t.IsZero() {
		return "***None***"
	}
	return t.Format("2006/01/02")
}

func (l *located) contentFacts(ctx context.Context) (fact.List, error) {
	if own, ok := contentsAs[describer](l); ok {
		return own.Facts(ctx)
	}
	var f fact.List
	switch lib := l.library.(type) {
	case nil:
		return nil, nil
	case *pds.Library:
		survey, err := lib.Survey(ctx)
		if err != nil {
			return nil, err
		}
		dead, bytes := survey.Dead()
		f.Int(fact.Utilization, "directory_blocks", "Maximum dir. blocks", len(survey.Directory.Blocks))
		f.Int(fact.Utilization, "directory_blocks_used", "Used dir. blocks", survey.Directory.Used)
		f.Int(fact.Utilization, "members", "Number of members", survey.Entries)
		f.Int(fact.Utilization, "dead_members", "Dead members", dead)
		f.Int(fact.Utilization, "dead_bytes", "Dead bytes", int(bytes))
		return f, survey.Damage
	default:
		all, err := library.All(lib)
		f.Int(fact.Utilization, "members", "Number of members", len(all))
		return f, err
	}
}

func (l *located) extentFacts() fact.List {
	var f fact.List
	count := 0
	for i, ref := range l.refs {
		// A volume that fails here has already given the data set its Problem.
		_ = ref.View(func(d *vtoc.DataSet) error {
			if end := d.End(); len(l.refs) == 1 {
				f.Text(fact.Utilization, "lstar", "Last block (DS1LSTAR)", end.Last.String())
				f.Int(fact.Utilization, "trbal", "Track balance", end.Balance)
			}
			g := d.VTOC().Geometry()
			for _, e := range d.Extents() {
				count++
				first, last := g.Address(e.First), g.Address(e.End()-1)
				f.Text(fact.Extents, "extent_"+strconv.Itoa(count), "Extent "+strconv.Itoa(count), fmt.Sprintf("%s cyl %d head %d to cyl %d head %d, %s",
					l.volumes[i].serial, first.Cylinder, first.Head, last.Cylinder, last.Head, prose.Count(e.Tracks, "track")))
			}
			return nil
		})
	}
	return f
}

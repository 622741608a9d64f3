package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/finding"
	"dslist/engine/internal/record"
	"dslist/engine/internal/sequential"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
	"dslist/internal/prose"
	"dslist/volumes"
)

// Finding is one thing that Verify found: its Volume and DataSet, the Check that found it, whether it is Damage
// or only odd, its Address, and a Text that explains it.
type Finding = finding.Finding

// Verdict is the outcome of Verify.
type Verdict struct {
	Volumes, DataSets int
	// Errors and Notes count every finding. Findings holds the first ten of each kind for each data set.
	Errors, Notes int
	Findings      []Finding
}

// String sums it up.
func (v Verdict) String() string {
	what := prose.Count(v.DataSets, "data set")
	if v.Volumes > 0 {
		what = prose.Count(v.Volumes, "volume") + " with " + what
	}
	text := fmt.Sprintf("Checked %s: %s, %s", what, prose.Count(v.Errors, "error"), prose.Count(v.Notes, "note"))
	if more := v.Errors + v.Notes - len(v.Findings); more > 0 {
		text += fmt.Sprintf("; %d of them are not listed, being like others", more)
	}
	return text + "."
}

// Err returns an [ErrDamaged] that names the first damage, or nil if there is none.
func (v Verdict) Err() error {
	i := slices.IndexFunc(v.Findings, func(f Finding) bool { return f.Damage })
	if i < 0 {
		return nil
	}
	f := v.Findings[i]
	where := f.Volume
	if !f.DataSet.IsZero() {
		where = strings.TrimSpace(where + " " + f.DataSet.String())
	}
	return fault.Errorf(ErrDamaged, "verify found %s; the first is in %s, %s: %s", prose.Count(v.Errors, "error"), where, f.Address, f.Text)
}

// checker is a library or store of a layout that has structures of its own to check.
type checker interface {
	Check(ctx context.Context, log *finding.Log) error
}

// Verify checks a data set; without one in n, the volume n.Volume; without that, everything that is mounted.
// It changes nothing. Damage is in the verdict: the error is for what kept it from looking.
func (s *System) Verify(ctx context.Context, n Name) (Verdict, error) {
	v := &verifier{system: s, report: progressOf(ctx)}
	var err error
	switch {
	case !n.DataSet.IsZero():
		err = v.one(ctx, n)
	case n.Volume != "":
		var on *volume
		if on, err = s.volume(n.Volume); on != nil {
			err = v.all(ctx, []*volume{on})
		}
	default:
		err = v.all(ctx, s.mounted())
	}
	return Verdict{v.volumes, v.dataSets, v.log.Errors, v.log.Notes, v.log.Findings}, err
}

type verifier struct {
	system            *System
	log               finding.Log
	volumes, dataSets int
	report            func(done, total int64)
	done, total       int64 // tracks
}

func (v *verifier) advance(tracks int) {
	v.done += int64(tracks)
	v.report(min(v.done, v.total), v.total)
}

func (v *verifier) one(ctx context.Context, n Name) error {
	l, err := v.system.locate(n)
	if err != nil {
		return err
	}
	v.total = int64(l.Tracks)
	return v.dataSet(ctx, l)
}

func (v *verifier) all(ctx context.Context, on []*volume) error {
	for _, vol := range on {
		v.total += int64(vol.describe().Geometry.Tracks())
	}
	found, _ := v.system.gather(v.system.usable(), func(DataSetName) bool { return true })
	for _, vol := range on {
		v.volumes++
		if err := v.volume(ctx, vol); err != nil {
			return fmt.Errorf("volume %s: %w", vol.id, err)
		}
		for i, l := range found {
			if l == nil || !l.isOn(vol.id) && l.Name.Volume != vol.id {
				continue
			}
			// One that has been deleted since it was listed is no damage.
			if err := v.dataSet(ctx, l); err != nil && !errors.Is(err, ErrNotFound) {
				return err
			}
			found[i] = nil
		}
	}
	return nil
}

// volume checks all that belongs to no data set.
func (v *verifier) volume(ctx context.Context, vol *volume) error {
	v.log.About(cmp.Or(vol.id, filepath.Base(vol.path)), DataSetName{}) // one that does not open has no serial
	if vol.problem != nil {
		v.log.Addf(!errors.Is(vol.problem, ErrUnsupported), finding.Image, "image file", "%v", vol.problem)
	}
	if vol.image == nil {
		return nil
	}
	var own, rest space.Extents
	hasVTOC := vol.problem == nil
	err := vol.image.View(func(tx *volumes.Tx) error {
		for _, text := range tx.Check() {
			v.log.Damagef(finding.Image, "image file", "%s", text)
		}
		if !hasVTOC {
			return nil
		}
		table, err := vtoc.Read(tx)
		if err != nil {
			return err
		}
		table.Check(&v.log)
		own = space.Extents{{First: 0, Tracks: 1}, table.Extent()}
		taken := slices.Clone(own)
		for _, d := range table.DataSets() {
			taken = append(taken, d.Owned()...)
		}
		rest = space.Extents{{First: 0, Tracks: tx.Geometry().Tracks()}}.Without(taken)
		return nil
	})
	if err := v.log.Absorb(finding.DSCB, "VTOC", err); err != nil {
		return err
	}
	if err := space.CheckTracks(ctx, vol.image, own, true, &v.log, v.advance); err != nil {
		return err
	}
	return space.CheckTracks(ctx, vol.image, rest, false, &v.log, v.advance)
}

func (v *verifier) dataSet(ctx context.Context, l *located) error {
	held, err := v.system.take(ctx, l, using(), reading())
	if err != nil {
		return err
	}
	defer held.release()
	v.dataSets++
	for i, ref := range l.refs {
		v.log.About(l.volumes[i].id, l.Name.DataSet)
		var tracks space.Extents
		err := ref.View(func(d *vtoc.DataSet) error {
			d.Check(&v.log)
			tracks = d.Owned()
			return nil
		})
		if err == nil {
			err = space.CheckTracks(ctx, ref.Image, tracks, true, &v.log, v.advance)
		}
		if err != nil {
			return about(l.Name, err)
		}
	}
	v.log.About(l.Name.Volume, l.Name.DataSet)
	return about(l.Name, v.log.Absorb(finding.Records, "data", v.contents(ctx, l)))
}

func (v *verifier) contents(ctx context.Context, l *located) error {
	switch plain, _ := l.sequential.(sequential.Plain); {
	case l.missing != nil:
		v.log.Notef(finding.Extents, "other volumes", "not checked in full: %v", l.missing)
		return nil //nolint:nilerr // a volume that is not mounted is no damage
	case l.Kind == Foreign:
		return nil
	case l.Kind == PDS:
		return v.structures(ctx, l)
	case l.Kind == Basic || l.Kind == Large:
		return plain.CheckBlocks(ctx, &v.log)
	case l.opaque != nil:
		return l.opaque
	}
	before := v.log.Errors
	if err := v.structures(ctx, l); err != nil || v.log.Errors > before {
		return err
	}
	if l.library != nil {
		return v.members(ctx, l)
	}
	blocks, err := l.sequential.Open(false)
	if err != nil {
		return err
	}
	return v.blocks(ctx, l.Format, blocks, "")
}

// structures runs the checks that a layout of our own brings with it.
func (v *verifier) structures(ctx context.Context, l *located) error {
	if own, ok := contentsAs[checker](l); ok {
		return own.Check(ctx, &v.log)
	}
	return nil
}

// members reads every member of a library that is not a PDS.
func (v *verifier) members(ctx context.Context, l *located) error {
	const together = 1 << 16 // The more of a PDSE's members are sorted at once, the fewer tracks are read twice.
	var entries []Member
	for batch, err := range l.library.Entries() {
		if err := v.log.Absorb(finding.Directory, "directory", err); err != nil {
			return err
		}
		if entries = append(entries, batch...); len(entries) >= together {
			if err := v.someMembers(ctx, l, entries); err != nil {
				return err
			}
			entries = nil
		}
	}
	return v.someMembers(ctx, l, entries)
}

func (v *verifier) someMembers(ctx context.Context, l *located, entries []Member) error {
	if l.Kind == PDSE {
		slices.SortStableFunc(entries, func(a, b Member) int { return int(a.TTR) - int(b.TTR) }) // mostly the order of the pages
		l.expect(entries)
	}
	for _, m := range entries {
		if m.Alias && !m.AliasOf.IsZero() {
			continue
		}
		if m.Alias {
			v.log.Notef(finding.Alias, m.TTR.Address(), "alias %s has no member", m.Name)
		}
		blocks, err := l.library.Open(m)
		if err == nil {
			err = v.blocks(ctx, l.Format, blocks, "member "+m.Name.String()+", ")
		}
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err != nil && !errors.Is(err, ErrNotFound): // deleted from a shared library meanwhile
			v.log.Damagef(finding.Records, "member "+m.Name.String(), "%v", err)
		}
	}
	return nil
}

func (v *verifier) blocks(ctx context.Context, f Format, blocks block.Reader, where string) error {
	defer blocks.Close()
	records := record.Checker{Format: f}
	for n := 1; ctx.Err() == nil; n++ {
		b, err := blocks.Next()
		var wrong error
		switch {
		case errors.Is(err, io.EOF):
			wrong = records.End()
		case err != nil:
			return err
		default:
			wrong = records.Block(b.Data)
		}
		if wrong != nil {
			v.log.Damagef(finding.Records, fmt.Sprintf("%sblock %d", where, n), "%v", wrong)
		}
		if err != nil {
			break
		}
	}
	return ctx.Err()
}

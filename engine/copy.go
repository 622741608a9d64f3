package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/sequential"
	"dslist/engine/internal/vtoc"
)

// CopyOptions says what a copy takes, and what it may replace.
type CopyOptions struct {
	// Members are those to take from a library; none means all. Each comes with its aliases.
	Members []MemberName
	// A name or sequential data that is already there is an error, unless it is to be replaced or kept.
	Replace, KeepExisting bool
	// Move deletes what was copied. Within a volume or a library it is only a rename.
	Move bool
	// Kind is that of the target if it has to be created; by default the source's.
	Kind Kind
}

// CopyResult is what a copy did.
type CopyResult struct {
	To Name
	// Created reports whether the target data set is new.
	Created bool
	// Copied lists the names written, aliases included; Replaced those of them that were there before;
	// and Kept those that were left out for KeepExisting.
	Copied, Replaced, Kept []MemberName
	Notes                  Notes
}

// Copy copies or moves a data set or members, as one transaction. A target that does not exist is allocated
// like the source, on to.Volume if that is given. Records are reblocked for the target, but never cut;
// load modules keep their blocks.
func (s *System) Copy(ctx context.Context, from, to Name, o CopyOptions) (CopyResult, error) {
	return patiently(ctx, s, func() (CopyResult, error) { return s.copyOnce(ctx, from, to, o) })
}

func (s *System) copyOnce(ctx context.Context, from, to Name, o CopyOptions) (CopyResult, error) {
	source, err := s.locate(from)
	if err != nil {
		return CopyResult{}, err
	}
	target, err := s.locateTarget(source, to)
	if err != nil {
		return CopyResult{}, err
	}
	if !from.Member.IsZero() {
		o.Members = []MemberName{from.Member}
	}
	cp := &copier{system: s, options: o, source: source, target: target, as: to.Member}
	if cp.isRename(to) {
		notes, err := s.Rename(ctx, source.Name.With(from.Member), to)
		return CopyResult{To: Name{to.DataSet, to.Member, source.Name.Volume}, Notes: notes}, err
	}
	defer cp.held.release()
	if err := cp.open(ctx); err != nil {
		return CopyResult{}, err
	}
	on := cp.changed()
	if target == nil {
		if cp.plan, err = cp.planTarget(to); err != nil {
			return CopyResult{}, err
		}
		on = append(on, cp.plan.volumes...)
	}
	verb := map[bool]string{false: "copy", true: "move"}[o.Move]
	cp.result.Notes, err = s.update(ctx, fmt.Sprintf("%s %s to %s", verb, from, to), on, cp.run)
	cp.result.Notes = append(cp.result.Notes, cp.source.readingNotes()...)
	return cp.result, err
}

type copier struct {
	system         *System
	options        CopyOptions
	source, target *located
	as             MemberName // the one member's new name
	groups         [][]Member // to copy from a library
	plan           Plan       // of a target that is to be allocated
	held           locks
	result         CopyResult
}

// whole reports whether the source is taken as a data set, not as some members.
func (cp *copier) whole() bool { return len(cp.options.Members) == 0 }

func (cp *copier) same() bool { return cp.target != nil && cp.target.Name == cp.source.Name }

// deletesSource reports whether the source data set itself goes.
func (cp *copier) deletesSource() bool {
	return cp.options.Move && cp.whole() && (!cp.source.Library || cp.target == nil || cp.result.Created) && cp.source.Kind != Host
}

func (cp *copier) isRename(to Name) bool {
	o := cp.options
	if o.Move && cp.same() {
		return len(o.Members) == 1 && !cp.as.IsZero() && !o.Replace
	}
	return o.Move && cp.target == nil && cp.whole() && cp.as.IsZero() && cmp.Or(o.Kind, cp.source.Kind) == cp.source.Kind &&
		(to.Volume == "" || strings.EqualFold(to.Volume, cp.source.Name.Volume))
}

func (cp *copier) changed() []*volume {
	var on []*volume
	if cp.target != nil {
		on = append(on, cp.target.volumes...)
	}
	if cp.options.Move {
		on = append(on, cp.source.volumes...)
	}
	return on
}

// open checks the request, takes the locks and chooses the members.
func (cp *copier) open(ctx context.Context) (err error) {
	s, o := cp.system, cp.options
	if err := cp.check(); err != nil {
		return err
	}
	switch {
	case cp.deletesSource():
		cp.source, cp.held, err = s.openToChange(ctx, cp.source.Name, owning())
	case o.Move && !cp.same():
		cp.source, cp.held, err = s.openToChange(ctx, cp.source.Name, using(), reading(), writing())
	default:
		cp.source, cp.held, err = s.open(ctx, cp.source.Name, using(), reading())
	}
	if err == nil && cp.target != nil {
		claims := []claim{using(), writing()}
		if !cp.target.Library {
			claims = append(claims, holding(MemberName{}), moving())
		}
		var more locks
		cp.target, more, err = s.openToChange(ctx, cp.target.Name, claims...)
		cp.held = append(cp.held, more...)
	}
	if err != nil || !cp.source.Library {
		return err
	}
	return cp.choose()
}

func (cp *copier) check() error {
	from, o := cp.source, cp.options
	one := len(o.Members) == 1 || !from.Library
	switch {
	case from.opaque != nil:
		return from.opaque
	case !cp.whole() && !from.Library:
		return from.asLibrary()
	case strings.HasSuffix(from.DSORG, "U") && o.Move:
		return fault.Errorf(ErrUnsupported, "%s is unmovable: programs may hold the absolute addresses of its blocks", from.Name)
	case !one && !cp.as.IsZero():
		return fault.Errorf(ErrInvalid, "several members cannot all be named %s: name one of %s", cp.as, from.Name)
	case cp.same() && (cp.as.IsZero() || !from.Library || cp.as == o.Members[0]):
		return fault.Errorf(ErrInvalid, "%s cannot be copied onto itself", from.Name.With(cp.as))
	case cp.target == nil && !one && o.Kind != "" && o.Kind != PDS && o.Kind != PDSE:
		return fault.Errorf(ErrInvalid, "the members of %s cannot all go to a data set of type %s: name one, or make it a library", from.Name, o.Kind)
	case cp.target == nil:
		return nil
	case o.Move && cp.whole() && cp.as.IsZero() && !o.Replace && !o.KeepExisting:
		return fault.Errorf(ErrExists, "data set %s already exists", cp.target.Name)
	case !cp.as.IsZero() || !one:
		return cp.target.asLibrary()
	case cp.target.Library && !from.Library:
		return fault.Errorf(ErrInvalid, "%s is a library: name the new member, as in %[1]s(NAME)", cp.target.Name)
	case !cp.target.Library && cp.target.UsedTracks > 0 && !o.Replace:
		return fault.Errorf(ErrExists, "%s already holds data", cp.target.Name)
	}
	return nil
}

func (cp *copier) run(c *change) (err error) {
	if cp.target == nil {
		if cp.deletesSource() && cp.source.Cataloged && cp.plan.Name == cp.source.Name.DataSet {
			cat, err := c.catalog()
			if err != nil {
				return err
			}
			cat.Remove(cp.plan.Name) // the entry goes with the data set to its new volume
			cp.source.Cataloged = false
		}
		if cp.target, err = c.allocate(cp.plan); err != nil {
			return err
		}
		cp.result.Created = true
	}
	cp.result.To = cp.target.Name.With(cp.as)
	if err := cp.transfer(c); err != nil || !cp.options.Move || cp.same() {
		return err
	}
	if cp.deletesSource() {
		if err := c.eachPart(cp.source, func(old *vtoc.DataSet) error { return cp.handOver(c, old) }); err != nil {
			return err
		}
		return c.delete(cp.source)
	}
	return c.editLibrary(cp.source, MemberName{}, cp.deleteCopied)
}

// handOver prepares for deleting a part of the source. It refuses if that holds what was not copied,
// and gives a new target its dates and protection.
func (cp *copier) handOver(c *change, old *vtoc.DataSet) error {
	if len(old.Owned()) > len(old.Extents()) {
		return fault.Errorf(ErrUnsupported, "%s has user labels, which would be lost: copy it instead", cp.source.Name)
	}
	if cp.source.Kind == Basic || cp.source.Kind == Large {
		if err := cmp.Or(cp.source.checkEndsHere(), sequential.CheckClosed(old)); err != nil {
			return err
		}
	}
	if !cp.result.Created && cp.plan.Name != cp.source.Name.DataSet {
		return nil
	}
	return c.eachPart(cp.target, func(d *vtoc.DataSet) error {
		d.Inherit(old)
		return nil
	})
}

// transfer writes the target.
func (cp *copier) transfer(c *change) error {
	brought := Format{}
	if cp.target.RECFM == 0 {
		brought = Format{RECFM: cp.source.RECFM, LRECL: cp.source.LRECL}
	}
	if cp.target.BlockSize == 0 && (cp.source.RECFM.Undefined() || cp.target.shape().fixed) {
		brought.BlockSize = cp.source.BlockSize
	}
	f, derived, err := cp.target.outputFormat(brought, false)
	if cp.source.RECFM == 0 && cp.target.RECFM == 0 {
		f, derived, err = cp.target.Format, false, nil
	}
	if err == nil {
		err = cp.noteGenerationsLeft(c)
	}
	if err != nil {
		return err
	}
	if cp.target.Library {
		return c.editLibrary(cp.target, MemberName{}, func(lc *libraryChange) error {
			if err := lc.adoptFormat(f, derived); err != nil {
				return err
			}
			if cp.clonesPDSE() {
				return cp.clonePDSE(lc, f)
			}
			return cp.copyMembers(lc, f)
		})
	}
	var group []Member
	if cp.source.Library {
		group = cp.groups[0]
	}
	if member.HasPointers(group) {
		return fault.Errorf(ErrUnsupported, "%s is a load module, which is of no use without its directory entry: copy it to a library", group[0].Name)
	}
	if cp.source.KeyLength > 0 && cp.result.Created {
		err = c.eachPart(cp.target, func(d *vtoc.DataSet) error {
			d.SetKeyLength(cp.source.KeyLength)
			return nil
		})
	}
	out := sequential.Output{Format: f, Derived: derived, Blocks: cp.blocks(c.Context, group, f)}
	return errors.Join(err, about(cp.target.Name, cp.target.sequential.Write(c.Update, out)))
}

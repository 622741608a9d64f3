package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/library"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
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

// locateTarget finds where a copy goes, or nil if that is still to be allocated.
func (s *System) locateTarget(source *located, to Name) (*located, error) {
	target, err := s.locate(to)
	if source.Kind == Archive && to.Volume == "" && (errors.Is(err, ErrAmbiguous) || err == nil && target.Kind == Archive) {
		// The archive's own copy of the name is not meant.
		images := slices.DeleteFunc(s.usable(), func(v *volume) bool { return v.image == nil })
		found, _ := s.gather(images, func(name DataSetName) bool { return name == to.DataSet })
		switch len(found) {
		case 0:
			return nil, nil
		case 1:
			return found[0], nil
		}
	}
	if errors.Is(err, ErrNotFound) {
		return nil, nil
	}
	return target, err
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

// choose picks the members to copy, each with all its names.
func (cp *copier) choose() error {
	all, err := library.All(cp.source.library)
	if err != nil && (cp.whole() || cp.options.Move || !errors.Is(err, ErrDamaged)) {
		return about(cp.source.Name, err)
	}
	cp.groups = member.Group(all)
	if cp.whole() {
		return nil
	}
	wanted := map[MemberName]bool{}
	for _, name := range cp.options.Members {
		if _, found := slices.BinarySearchFunc(all, name, func(m Member, name MemberName) int { return m.Name.Compare(name) }); !found {
			return about(cp.source.Name, library.NotFound(name))
		}
		wanted[name] = true
	}
	cp.groups = slices.DeleteFunc(cp.groups, func(group []Member) bool {
		return !slices.ContainsFunc(group, func(m Member) bool { return wanted[m.Name] })
	})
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

// toRead returns what is about to be read, in order: a nil group stands for sequential data.
func (cp *copier) toRead() [][]Member {
	if !cp.source.Library {
		return [][]Member{nil}
	}
	cp.source.expect(slices.Concat(cp.groups...))
	return cp.groups
}

func (cp *copier) copyMembers(lc *libraryChange, f Format) error {
	groups := cp.toRead()
	cp.groups = nil
	var taken []string
	report := progressOf(lc.Context)
	for i, group := range groups {
		report(int64(i), int64(len(groups)))
		entries := cp.renamed(group)
		var existing []MemberName
		for _, e := range entries {
			if _, exists, err := lc.lookup(e.Name); err != nil {
				return err
			} else if exists {
				existing = append(existing, e.Name)
			} else if e.Name == cp.as && (group == nil || !cp.as.IsZero()) {
				if err := names.CheckMember(e.Name); err != nil {
					return err
				}
			}
		}
		if len(existing) > 0 && !cp.options.Replace {
			taken = append(taken, existing[0].String())
			cp.result.Kept = append(cp.result.Kept, namesOf(entries)...)
			continue
		}
		if err := lc.put(entries, cp.blocks(lc.Context, group, f)); err != nil {
			return err
		}
		cp.groups = append(cp.groups, group)
		cp.result.Copied, cp.result.Replaced = append(cp.result.Copied, namesOf(entries)...), append(cp.result.Replaced, existing...)
	}
	if len(taken) > 0 && (!cp.options.KeepExisting || !cp.source.Library) {
		return fault.Errorf(ErrExists, "%s already has %s; nothing was copied", cp.target.Name, listSome(taken))
	}
	if cp.options.Move && cp.same() {
		return lc.Delete(cp.options.Members[0])
	}
	return nil
}

// renamed returns the entries that a group gets in the target. A copy under a new name stands alone;
// a move keeps its aliases.
func (cp *copier) renamed(group []Member) []Member {
	switch {
	case group == nil:
		return []Member{{Name: cp.as}}
	case cp.as.IsZero() || cp.as == cp.options.Members[0]:
		return group
	}
	entries := slices.Clone(group)
	i := slices.IndexFunc(entries, func(m Member) bool { return m.Name == cp.options.Members[0] })
	if !cp.options.Move {
		if entries[i].Pointers > 0 {
			i = 0 // an alias's entry is not laid out as a module's own is
		}
		entries[i].Name, entries[i].Alias = cp.as, entries[i].Alias && entries[i].Pointers > 0
		return entries[i : i+1]
	}
	entries[i].Name = cp.as
	for j := range entries {
		if i == 0 && j > 0 {
			entries[j] = member.WithMain(entries[j], cp.as)
		}
	}
	return slices.DeleteFunc(entries, func(m Member) bool { return m.Alias && m.Name == cp.as && i == 0 })
}

func namesOf(entries []Member) []MemberName {
	list := make([]MemberName, len(entries))
	for i, e := range entries {
		list[i] = e.Name
	}
	return list
}

func (cp *copier) deleteCopied(lc *libraryChange) error {
	for _, m := range slices.Concat(cp.groups...) {
		if err := lc.checkFree(m.Name); err != nil {
			return err
		}
		if err := lc.Delete(m.Name); err != nil {
			return err
		}
	}
	return nil
}

// ConvertOptions says what becomes of generations.
type ConvertOptions struct {
	// MaxGenerations is how many the new PDSE keeps.
	MaxGenerations int
	// DropGenerations lets a PDSE that holds some become a PDS.
	DropGenerations bool
}

// Convert turns a PDS into a PDSE, or a PDSE into a PDS, under the same name on the same volume.
// The volume needs room for both while it lasts.
func (s *System) Convert(ctx context.Context, n Name, kind Kind, o ConvertOptions) (Notes, error) {
	l, held, err := s.openToChange(ctx, n, owning())
	if err != nil {
		return nil, err
	}
	defer held.release()
	switch {
	case kind != PDS && kind != PDSE || l.Kind != PDS && l.Kind != PDSE:
		return nil, fault.Errorf(ErrInvalid, "only a PDS and a PDSE can be converted into each other")
	case l.Kind == kind:
		return Notes{fmt.Sprintf("%s is of that type already.", l.Name)}, nil
	case strings.HasSuffix(l.DSORG, "U"):
		return nil, fault.Errorf(ErrUnsupported, "%s is unmovable", l.Name)
	}
	cp := &copier{system: s, options: CopyOptions{Kind: kind}, source: l}
	if older, err := l.olderVersions(); err != nil {
		return nil, err
	} else if len(older) > 0 && !o.DropGenerations {
		return nil, fault.Errorf(ErrUnsupported, "%s holds %s, which a PDS cannot: it is converted only if they may be dropped", l.Name, counted(len(older), "generation"))
	}
	if err := cp.choose(); err != nil {
		return nil, err
	}
	if cp.plan, err = cp.planTarget(l.Name); err != nil {
		return nil, err
	}
	cp.plan.MaxGenerations = o.MaxGenerations
	if err := cp.plan.check(); err != nil {
		return nil, err
	}
	return s.update(ctx, "convert "+l.Name.String(), l.volumes, func(c *change) error {
		// The old library keeps its tracks, under no name, until the new one is whole.
		old, err := c.Open(l.refs[0])
		if err != nil {
			return err
		}
		if err := old.Rename(DataSetName{}); err != nil {
			return err
		}
		if cp.target, err = c.allocate(cp.plan); err != nil {
			return err
		}
		c.Notes = nil // its name and volume are as they were, so MVS's catalog is still right
		if err := cp.transfer(c); err != nil {
			return err
		}
		if err := cp.handOver(c, old); err != nil {
			return err
		}
		return old.Delete()
	})
}

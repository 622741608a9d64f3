package engine

import (
	"errors"
	"slices"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/library"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/internal/prose"
)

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
		return fault.Errorf(ErrExists, "%s already has %s; nothing was copied", cp.target.Name, prose.Some(taken))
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

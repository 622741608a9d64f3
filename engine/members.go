package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/hostlib"
	"dslist/engine/internal/library"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
)

// libraryChange applies the rules that all kinds of library share: who holds a member, and what becomes of aliases.
type libraryChange struct {
	*change
	library.Editor
	in  *located
	own MemberName // the member that the caller holds
}

// editLibrary runs fn on a library within the change.
func (c *change) editLibrary(l *located, own MemberName, fn func(*libraryChange) error) error {
	editor, err := l.library.Edit(c.Update)
	if err == nil {
		err = fn(&libraryChange{c, editor, l, own})
	}
	if err == nil {
		err = editor.Flush()
	}
	if host, ok := editor.(*hostlib.Editor); ok && err == nil {
		err = host.Recatalog(c.catalog)
	}
	return about(l.Name, err)
}

// updateLibrary is one transaction on one library.
func (s *System) updateLibrary(ctx context.Context, label string, n Name, fn func(*libraryChange) error) (Notes, error) {
	return patiently(ctx, s, func() (Notes, error) { return s.updateLibraryOnce(ctx, label, n, fn) })
}

func (s *System) updateLibraryOnce(ctx context.Context, label string, n Name, fn func(*libraryChange) error) (Notes, error) {
	l, held, err := s.openToChange(ctx, n, using(), writing())
	if err != nil {
		return nil, err
	}
	defer held.release()
	if err := l.asLibrary(); err != nil {
		return nil, err
	}
	return s.update(ctx, label, l.volumes, func(c *change) error { return c.editLibrary(l, MemberName{}, fn) })
}

func (lc *libraryChange) checkFree(name MemberName) error {
	if err := lc.Context.Err(); err != nil || name == lc.own {
		return err
	}
	return lc.in.checkNotHeld(name)
}

// find looks up a member that is about to be changed.
func (lc *libraryChange) find(name MemberName) (Member, error) {
	if err := lc.checkFree(name); err != nil {
		return Member{}, err
	}
	return lc.Find(name)
}

// lookup is find for a name that need not exist.
func (lc *libraryChange) lookup(name MemberName) (m Member, exists bool, err error) {
	if m, err = lc.find(name); errors.Is(err, ErrNotFound) {
		return Member{Name: name}, false, nil
	}
	return m, err == nil, err
}

// checkNew refuses a name that is invalid or taken.
func (lc *libraryChange) checkNew(name MemberName) error {
	_, exists, err := lc.lookup(name)
	if exists {
		return fault.Abendf("B14-04", ErrExists, "%s already exists", lc.in.Name.With(name))
	}
	return errors.Join(err, names.CheckMember(name))
}

// aliasesOf returns the aliases that depend on m. An alias has none, nor has a member with a twin.
func (lc *libraryChange) aliasesOf(m Member) ([]Member, error) {
	if m.Alias {
		return nil, nil
	}
	sharing, err := lc.Sharing(m)
	sharing = slices.DeleteFunc(sharing, func(other Member) bool { return other.Name == m.Name })
	if slices.ContainsFunc(sharing, func(other Member) bool { return !other.Alias }) {
		return nil, err
	}
	return sharing, err
}

// put stores a member under all the names in entries. The aliases of one that it replaces go with it.
func (lc *libraryChange) put(entries []Member, data block.Seq) error {
	old, exists, err := lc.lookup(entries[0].Name)
	var aliases []Member
	if exists {
		aliases, err = lc.aliasesOf(old)
	}
	if err != nil {
		return err
	}
	for _, alias := range aliases {
		switch {
		case slices.ContainsFunc(entries, func(e Member) bool { return e.Name == alias.Name }):
		case alias.Pointers > 0 || entries[0].Pointers > 0:
			lc.Notef("Alias %s keeps the old version of %s: its entry point is for that one.", alias.Name, old.Name)
		default:
			entries = append(slices.Clip(entries), alias)
		}
	}
	return lc.Put(entries, data)
}

// remove deletes a member and its aliases, and returns those.
func (lc *libraryChange) remove(m Member) ([]Member, error) {
	aliases, err := lc.aliasesOf(m)
	for _, e := range append(slices.Clip(aliases), m) {
		if err == nil {
			err = lc.checkFree(e.Name)
		}
		if err == nil {
			err = lc.Delete(e.Name)
		}
	}
	return aliases, err
}

// DeleteMembers deletes members of the library n. A member's aliases go with it; an alias goes alone.
func (s *System) DeleteMembers(ctx context.Context, n Name, members ...MemberName) (Notes, error) {
	return s.updateLibrary(ctx, "delete "+describeMembers(n, members), n, func(lc *libraryChange) error {
		if lc.in.Kind == Host {
			lc.Notef("Undo does not cover this: it takes back only changes to volumes.")
		}
		gone := map[MemberName]bool{}
		for _, name := range members {
			if gone[name] {
				continue
			}
			m, err := lc.find(name)
			if err != nil {
				return err
			}
			aliases, err := lc.remove(m)
			if err != nil {
				return err
			}
			gone[name] = true
			for _, alias := range aliases {
				gone[alias.Name] = true
				lc.Notef("Alias %s was deleted with %s.", alias.Name, name)
			}
		}
		return nil
	})
}

func describeMembers(n Name, members []MemberName) string {
	if len(members) == 1 {
		return n.With(members[0]).String()
	}
	return fmt.Sprintf("%d members of %s", len(members), n.DataSet)
}

func (s *System) renameMember(ctx context.Context, n Name, to MemberName) (Notes, error) {
	return s.updateLibrary(ctx, fmt.Sprintf("rename %s to %s", n, to), n, func(lc *libraryChange) error {
		m, err := lc.find(n.Member)
		if err != nil {
			return err
		}
		if err := lc.checkNew(to); err != nil {
			return err
		}
		aliases, err := lc.aliasesOf(m)
		for _, alias := range aliases {
			if err == nil && alias.Pointers > 0 {
				err = lc.Stow(member.WithMain(alias, to))
			}
		}
		if err != nil {
			return err
		}
		return lc.Rename(n.Member, to)
	})
}

// Alias gives the member n another name.
func (s *System) Alias(ctx context.Context, n Name, alias MemberName) (Notes, error) {
	if n.Member.IsZero() {
		return nil, fault.Errorf(ErrInvalid, "only a member can have an alias: name one, as in %s(NAME)", n)
	}
	return s.updateLibrary(ctx, fmt.Sprintf("add alias %s to %s", alias, n), n, func(lc *libraryChange) error {
		m, err := lc.Find(n.Member)
		if err != nil {
			return err
		}
		if err := lc.checkNew(alias); err != nil {
			return err
		}
		return lc.Stow(member.AsAlias(m, alias))
	})
}

// StatsReset says what ResetStats does.
type StatsReset struct {
	// Delete removes the statistics. Otherwise they start afresh: level 0, created now, lines counted.
	Delete bool
	// Version and User are 0 and "" to keep what there is.
	Version int
	User    string
}

// ResetStats resets or deletes the ISPF statistics of members of the library n, or of all when none is given.
// Other user data is never touched.
func (s *System) ResetStats(ctx context.Context, n Name, reset StatsReset, members ...MemberName) (Notes, error) {
	if reset.Version < 0 || reset.Version > 99 {
		return nil, fault.Errorf(ErrInvalid, "a version is from 1 to 99, not %d", reset.Version)
	}
	return s.updateLibrary(ctx, "reset statistics in "+n.DataSet.String(), n, func(lc *libraryChange) error {
		if lc.in.RECFM.Undefined() {
			return fault.Errorf(ErrUnsupported, "members of format U have no ISPF statistics")
		}
		if len(members) == 0 {
			all, err := library.All(lc.in.library)
			if err != nil {
				return err
			}
			for _, m := range all {
				members = append(members, m.Name)
			}
		}
		var others []string
		for _, name := range members {
			m, err := lc.find(name)
			if _, has := m.Stats(); err == nil && !has && len(m.UserData) > 0 {
				others = append(others, name.String())
			} else if err == nil {
				err = lc.resetStats(m, reset)
			}
			if err != nil {
				return err
			}
		}
		if len(others) > 0 {
			lc.Notef("Left as they are, since their user data is not ISPF statistics: %s.", listSome(others))
		}
		return nil
	})
}

func (lc *libraryChange) resetStats(m Member, reset StatsReset) error {
	if reset.Delete {
		m.UserData = nil
		return lc.Stow(m)
	}
	r, err := lc.in.readMember(m, ReadOptions{})
	if err != nil {
		return err
	}
	defer r.Close()
	lines := 0
	for _, err := range r.All() {
		if err != nil {
			return err
		}
		lines++
	}
	old, _ := m.Stats()
	fresh := Stats{Version: reset.Version, User: strings.ToUpper(reset.User)}
	if fresh.Version == 0 {
		fresh.Version = old.Version
	}
	if fresh.User == "" {
		fresh.User = old.User
	}
	return lc.Stow(member.WithStats(m, lc.system.completeStats(fresh, lines)))
}

// listSome joins the first few of a list that may be very long.
func listSome(items []string) string {
	const most = 8
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}

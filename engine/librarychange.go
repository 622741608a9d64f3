package engine

import (
	"context"
	"errors"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/hostlib"
	"dslist/engine/internal/library"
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

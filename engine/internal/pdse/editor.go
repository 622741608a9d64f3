package pdse

import (
	"errors"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/library"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
	"dslist/engine/internal/vtoc"
	"dslist/volumes"
)

// Editor writes data pages at once, and keeps the directory's pages in memory until Flush.
type Editor struct {
	*store
	// KeepTokens makes Put give a member the TTR that its entry brings, if that is free. It is for copies of a PDSE.
	KeepTokens bool

	library      *Library
	update       *vtoc.Update
	data         *vtoc.DataSet
	free, tokens *bitmap
	recent       names.Member // most likely to lead to the data that Stow is asked for

	formatted, outTrack int
	out                 []volumes.Record // of the track being written, or nil
	outPages            []byte
	blank, scratch      [PageSize]byte
}

func newEditor(s *store, d *vtoc.DataSet) *Editor {
	return &Editor{
		store: s, data: d, free: newBitmap(s, freeMapPage), tokens: newBitmap(s, tokenMapPage),
		formatted: ceilDiv(int(s.head.top()), s.perTrack), outPages: make([]byte, s.perTrack*PageSize),
	}
}

// Edit implements library.Library. Its editor is an [*Editor].
func (l *Library) Edit(u *vtoc.Update) (library.Editor, error) {
	ed, err := l.edit(u)
	if err != nil {
		return nil, err
	}
	return ed, nil
}

func (l *Library) edit(u *vtoc.Update) (*Editor, error) {
	d, err := u.Open(l.ref)
	if err != nil {
		return nil, err
	}
	s, err := openStore(d, l.ref.Meter)
	if err != nil {
		return nil, err
	}
	ed := newEditor(s, d)
	ed.library, ed.update = l, u
	return ed, ed.reclaim()
}

// Find implements library.Editor.
func (ed *Editor) Find(name names.Member) (member.Entry, error) {
	it, err := ed.find(name)
	if err == nil {
		ed.recent = name
	}
	return it.Entry, err
}

// Sharing implements library.Editor.
func (ed *Editor) Sharing(e member.Entry) ([]member.Entry, error) {
	group, err := ed.sharers(e.TTR)
	if err != nil || len(group) == 0 {
		return []member.Entry{e}, err
	}
	for i := range group {
		if group[i], err = ed.Find(group[i].Name); err != nil {
			return nil, err
		}
	}
	return group, nil
}

// checkEntry says why an entry cannot stand in a PDSE.
func checkEntry(e member.Entry) error {
	switch {
	case e.Name == member.EndName():
		return fault.Errorf(fault.ErrInvalid, "the name %s is what ends a directory", e.Name)
	case e.Pointers > 0 && hasNoteLists(e):
		return fault.Errorf(fault.ErrUnsupported,
			"member %s is a load module with note lists, which hold disk addresses that a PDSE does not have; keep it in a PDS", e.Name)
	case len(e.UserData) > member.MaxUserData || len(e.UserData)%2 != 0:
		return fault.Errorf(fault.ErrInvalid, "the user data of %s cannot be %d bytes long", e.Name, len(e.UserData))
	}
	return nil
}

// Put implements library.Editor. The new version is written before the old one is given up.
func (ed *Editor) Put(entries []member.Entry, data block.Seq) error {
	for _, e := range entries {
		if err := checkEntry(e); err != nil {
			return err
		}
	}
	v, entries, err := ed.writeMember(entries, data)
	if err != nil {
		return err
	}
	token, err := ed.displace(entries)
	if err != nil {
		return err
	}
	if ed.KeepTokens {
		token = entries[0].TTR
	}
	if token, err = ed.takeToken(token); err != nil {
		return err
	}
	entries = slices.Clone(entries)
	for i := range entries {
		entries[i].TTR = token
		if err := ed.names.set(item{entries[i], v}.appendTo(nil)); err != nil {
			return err
		}
	}
	ed.recent = entries[0].Name
	return ed.share(entries...)
}

// displace readies names to be given other data, and returns the token that the first of them had.
func (ed *Editor) displace(entries []member.Entry) (token block.TTR, _ error) {
	var olds []item
	for i, e := range entries {
		if slices.ContainsFunc(entries[:i], func(other member.Entry) bool { return other.Name == e.Name }) {
			return 0, fault.Errorf(fault.ErrInvalid, "the name %s is given twice", e.Name)
		}
		old, found, err := ed.lookup(e.Name)
		switch {
		case err != nil:
			return 0, err
		case !found:
			ed.head.add(&headNames, 1)
		case old.Alias:
			olds = slices.Insert(olds, 0, old) // so that it is the member that the old version is kept under
		default:
			olds = append(olds, old)
		}
		if i == 0 {
			token = old.TTR
		}
	}
	for _, old := range olds {
		last, err := ed.detach(old.Entry)
		if err == nil && last {
			err = ed.retire(old)
		}
		if err != nil {
			return 0, err
		}
	}
	return token, nil
}

// Stow implements library.Editor.
func (ed *Editor) Stow(e member.Entry) error {
	if err := checkEntry(e); err != nil {
		return err
	}
	holder, found, err := ed.lookup(e.Name)
	if err != nil {
		return err
	}
	group := []member.Entry{e}
	if !found || holder.TTR != e.TTR {
		if holder, err = ed.holderOf(e.TTR, ed.recent); err != nil {
			return err
		}
		if _, err := ed.displace(group); err != nil {
			return err
		}
		group = append(group, holder.Entry)
	} else if group, err = ed.sharers(e.TTR); err != nil {
		return err
	} else if len(group) > 0 {
		group = append(group, e)
	}
	return errors.Join(ed.names.set(item{e, holder.version}.appendTo(nil)), ed.share(group...))
}

// Rename implements library.Editor. Generations go with the name.
func (ed *Editor) Rename(from, to names.Member) error {
	it, err := ed.find(from)
	if err != nil {
		return err
	}
	ed.recent, it.Name = from, to
	if err := ed.Stow(it.Entry); err != nil {
		return err
	}
	if err := ed.renameGenerations(from, to); err != nil {
		return err
	}
	return ed.Delete(from)
}

// Delete implements library.Editor. Generations go with the name.
func (ed *Editor) Delete(name names.Member) error {
	it, err := ed.find(name)
	if err != nil {
		return err
	}
	last, err := ed.detach(it.Entry)
	if err == nil && last {
		err = ed.discard(it)
	}
	if err != nil {
		return err
	}
	dropped, err := ed.trimGenerations(name, 0)
	if err != nil {
		return err
	}
	if dropped > 0 {
		ed.update.Notef("A member that leaves %s takes no generations with it: they were deleted.", ed.data.Name())
	}
	ed.head.add(&headNames, -1)
	return ed.names.remove(name[:])
}

// SetFormat implements library.Editor. It looks for itself, since another writer may just have added the first member.
func (ed *Editor) SetFormat(f record.Format, derived bool) error {
	if old := ed.format; headNames.Int(ed.head) > 0 && (f.RECFM != old.RECFM || f.LRECL != old.LRECL) {
		return fault.Abendf("013-60", fault.ErrInvalid, "it holds members in format %s, which could not be read as %s", old, f)
	}
	ed.format = f
	ed.data.SetFormat(f, derived)
	return nil
}

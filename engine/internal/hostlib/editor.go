package hostlib

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/catalog"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/hosttext"
	"dslist/engine/internal/library"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
	"dslist/engine/internal/vtoc"
)

// Editor implements library.Editor. Its files change with the update, and its catalog entries with Recatalog.
type Editor struct {
	library *Library
	update  *vtoc.Update
	listing
	tokens    block.TTR
	files     map[names.Member]string // the member entries, as they are to be
	format    record.Format
	newFormat *catalog.Format
	decoder   hosttext.Decoder
}

// Edit implements library.Library.
func (l *Library) Edit(u *vtoc.Update) (library.Editor, error) {
	found, err := l.list()
	if err != nil {
		return nil, err
	}
	ed := &Editor{
		library: l, update: u, listing: listing{maps.Clone(found.members), found.others},
		tokens: block.TTR(len(found.members)), files: map[names.Member]string{}, format: l.Format,
	}
	maps.Copy(ed.files, l.Files)
	return ed, nil
}

// Find implements library.Editor.
func (ed *Editor) Find(name names.Member) (member.Entry, error) {
	f, err := ed.find(name)
	if err != nil {
		return member.Entry{}, err
	}
	return member.Entry{Name: name, TTR: f.token}, nil
}

// Sharing implements library.Editor.
func (ed *Editor) Sharing(e member.Entry) ([]member.Entry, error) { return []member.Entry{e}, nil }

// Put implements library.Editor. Each further name gets a copy of the text, so that it still leads there.
func (ed *Editor) Put(entries []member.Entry, data block.Seq) error {
	if member.HasPointers(entries) {
		return fault.Errorf(fault.ErrUnsupported, "%s is a load module, and host files hold only text", entries[0].Name)
	}
	var blocks []block.Block
	size := 0
	for b, err := range data {
		if size += len(b.Data); err == nil && size > maxFile {
			err = tooLarge(entries[0].Name.String())
		}
		if err != nil {
			return err
		}
		blocks = append(blocks, block.Block{Data: slices.Clone(b.Data)})
	}
	for i, e := range entries {
		if i > 0 {
			ed.update.Notef("Host files have no aliases: %s is a copy of %s.", e.Name, entries[0].Name)
		}
		if _, isStats := e.Stats(); !isStats && len(e.UserData) > 0 {
			ed.update.Notef("Host files have no directory entries: the user data of %s is not kept.", e.Name)
		}
		if err := ed.write(e.Name, record.NewReader(ed.format, block.FromSlice(blocks)).All()); err != nil {
			return err
		}
	}
	return nil
}

func (ed *Editor) write(name names.Member, records record.Seq) (err error) {
	var old []byte
	f, exists := ed.members[name]
	switch {
	case !exists:
		f, err = ed.create(name)
	case f.mode&0o200 == 0:
		err = fault.Errorf(fault.ErrReadOnly, "%s is read-only", f.path)
	case f.size > maxFile:
		err = tooLarge(f.path)
	default:
		old, err = ed.update.ReadFile(ed.library.FS, f.path)
	}
	if err != nil {
		return err
	}
	data, err := ed.compose(old, records)
	if err != nil || exists && bytes.Equal(data, old) {
		return err
	}
	ed.members[name] = f
	return ed.update.WriteFile(ed.library.FS, f.path, data)
}

// create chooses the file of a new member.
func (ed *Editor) create(name names.Member) (f file, err error) {
	if err := names.CheckMember(name); err != nil {
		return f, err
	}
	l := ed.library
	ed.tokens++
	switch f = (file{token: ed.tokens, mode: 0o644}); {
	case ed.files[name] != "":
		if f.path, err = catalog.File(l.Home, ed.files[name]); err != nil {
			return f, err
		}
	case l.Dynamic():
		f.path = filepath.Join(l.Folder, name.String())
		if ext := l.Extensions[0]; ext != catalog.NoExtension && ext != catalog.AnyExtension {
			f.path += "." + ext
		}
	default:
		first := filepath.Join(l.ownFolder(), name.String())
		f.path = first
		for n := 2; errors.Is(ed.vacant(f.path), fault.ErrExists); n++ {
			f.path = fmt.Sprint(first, ".", n)
		}
		ed.files[name] = catalog.Spell(l.Home, f.path)
		ed.update.Notef("New members of %s are files in %s.", l.Name, l.ownFolder())
	}
	if err := ed.vacant(f.path); err != nil {
		return f, err
	}
	return f, l.FS.MkdirAll(filepath.Dir(f.path), 0o755)
}

// ownFolder is where a static PDS keeps the members that nobody gave a file for.
func (l *Library) ownFolder() string { return filepath.Join(l.Home, l.Name.String()) }

// vacant refuses a path that leads to something. Where letter case does not count, an ignored file may be there.
func (ed *Editor) vacant(path string) error {
	info, err := ed.library.FS.Stat(path)
	if err != nil || info.Mode().IsRegular() {
		if _, err = ed.update.ReadFile(ed.library.FS, path); errors.Is(err, fs.ErrNotExist) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return fault.Errorf(fault.ErrExists, "%s is there already, though it is not a member: rename or remove it first", path)
}

// Allocate creates an empty member, with an entry in the catalog.
func (ed *Editor) Allocate(name names.Member) error {
	err := ed.write(name, record.FromSlice(nil))
	ed.files[name] = catalog.Spell(ed.library.Home, ed.members[name].path)
	return err
}

// Stow implements library.Editor, by refusing.
func (ed *Editor) Stow(e member.Entry) error {
	if e.Alias {
		return fault.Errorf(fault.ErrUnsupported, "host files cannot have aliases: copy the member instead")
	}
	return fault.Errorf(fault.ErrUnsupported, "the statistics of a host file come from the file itself, and cannot be set")
}

// owns reports whether a member's file is the library's own, and not just one that the catalog points to.
func (ed *Editor) owns(name names.Member, f file) bool {
	l := ed.library
	for other, g := range ed.members {
		if f.rank < 0 && other != name && g.path == f.path {
			return false
		}
	}
	if !l.Dynamic() {
		return filepath.Dir(f.path) == l.ownFolder()
	}
	base := filepath.Base(f.path)
	return f.rank >= 0 || filepath.Dir(f.path) == l.Folder && base[:len(base)-len(filepath.Ext(base))] == name.String()
}

// Rename implements library.Editor. A file in the folder keeps its extension, and any other its whole name.
func (ed *Editor) Rename(from, to names.Member) error {
	f, err := ed.find(from)
	if err != nil {
		return err
	}
	l := ed.library
	if l.Dynamic() && ed.owns(from, f) {
		path := filepath.Join(l.Folder, to.String()+filepath.Base(f.path)[len(from.String()):])
		if err := errors.Join(names.CheckMember(to), ed.vacant(path)); err != nil {
			return err
		}
		if err := ed.move(f, path); err != nil {
			return err
		}
		f.path = path
	}
	delete(ed.files, to)
	if ed.files[from] != "" {
		ed.files[to] = catalog.Spell(l.Home, f.path)
	}
	ed.members[to] = f
	ed.forget(from)
	return nil
}

func (ed *Editor) move(f file, to string) error {
	fsys := ed.library.FS
	if f.link {
		return fault.Errorf(fault.ErrUnsupported, "%s is a link: rename it on the host", f.path)
	} else if f.size > maxFile {
		return tooLarge(f.path)
	}
	data, err := ed.update.ReadFile(fsys, f.path)
	if err == nil {
		err = ed.update.WriteFileMode(fsys, to, data, f.mode)
	}
	if err != nil {
		return err
	}
	return ed.update.RemoveFile(fsys, f.path)
}

// Delete implements library.Editor.
func (ed *Editor) Delete(name names.Member) error {
	f, err := ed.find(name)
	if err != nil {
		return err
	}
	if ed.owns(name, f) {
		err = ed.update.RemoveFile(ed.library.FS, f.path)
	} else {
		ed.update.Notef("The file %s stays where it is: only the catalog entry of %s is gone.", f.path, name)
	}
	ed.forget(name)
	return err
}

func (ed *Editor) forget(name names.Member) {
	delete(ed.members, name)
	delete(ed.files, name)
	if i := slices.IndexFunc(ed.others, func(o other) bool { return o.member == name && o.verdict == hidden }); i >= 0 {
		ed.update.Notef("%s was hidden, and is now member %s.", printable(ed.others[i].name), name)
	}
}

// SetFormat implements library.Editor.
func (ed *Editor) SetFormat(f record.Format, derived bool) error {
	if f.RECFM.Undefined() {
		return fault.Errorf(fault.ErrUnsupported, "host files hold only text, so they cannot have RECFM U")
	}
	if ed.format, ed.newFormat = f, (&catalog.Format{RECFM: f.RECFM.String(), LRECL: f.LRECL}); !derived {
		ed.newFormat.BlockSize = f.BlockSize
	}
	return nil
}

// Flush implements library.Editor.
func (ed *Editor) Flush() error { return nil }

// Recatalog brings the library's entries up to date, and opens the catalog only if they have changed.
func (ed *Editor) Recatalog(open func() (*catalog.Catalog, error)) error {
	l := ed.library
	if ed.newFormat == nil && maps.Equal(ed.files, l.Files) {
		return nil
	}
	c, err := open()
	if err != nil {
		return err
	}
	entry := c.Find(l.Name)
	if entry == nil || entry.DSORG != catalog.Library {
		return fault.Errorf(fault.ErrChanged, "%s has just been uncataloged", l.Name)
	}
	if ed.newFormat != nil {
		entry.Format = *ed.newFormat
	}
	for _, name := range slices.AppendSeq(slices.Collect(maps.Keys(l.Files)), maps.Keys(ed.files)) {
		if ed.files[name] != l.Files[name] {
			c.SetMember(l.Name, name, ed.files[name])
		}
	}
	return nil
}

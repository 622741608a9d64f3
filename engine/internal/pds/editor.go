package pds

import (
	"maps"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/library"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
)

// editor appends members at once and gathers the changes to the directory, so that any number of them
// costs one pass over it.
type editor struct {
	data    *vtoc.DataSet
	meter   *block.Meter
	dir     *Directory
	entries []member.Entry                 // as on disk
	changes map[names.Member]*member.Entry // nil deletes
	byTTR   map[block.TTR][]names.Member   // built on demand; may name entries that have since moved
	writer  *space.Writer
}

// Edit implements library.Library.
func (l *Library) Edit(u *vtoc.Update) (library.Editor, error) {
	d, dir, entries, err := l.openSound(u)
	if err != nil {
		return nil, err
	}
	return &editor{data: d, meter: l.ref.Meter, dir: dir, entries: entries, changes: map[names.Member]*member.Entry{}}, nil
}

func (l *Library) openSound(u *vtoc.Update) (*vtoc.DataSet, *Directory, []member.Entry, error) {
	d, err := u.Open(l.ref)
	if err != nil {
		return nil, nil, nil, err
	}
	dir, err := ReadDirectory(d)
	if err != nil {
		return nil, nil, nil, err
	}
	entries, err := dir.sound()
	return d, dir, entries, err
}

func (ed *editor) index(name names.Member) (int, bool) {
	return slices.BinarySearchFunc(ed.entries, name, func(e member.Entry, name names.Member) int { return e.Name.Compare(name) })
}

func (ed *editor) Find(name names.Member) (member.Entry, error) {
	if e, changed := ed.changes[name]; e != nil {
		return *e, nil
	} else if i, found := ed.index(name); found && !changed {
		return ed.entries[i], nil
	}
	return member.Entry{}, library.NotFound(name)
}

func (ed *editor) Sharing(e member.Entry) ([]member.Entry, error) {
	if ed.byTTR == nil {
		ed.byTTR = map[block.TTR][]names.Member{}
		for _, other := range ed.merged(0) {
			ed.byTTR[other.TTR] = append(ed.byTTR[other.TTR], other.Name)
		}
	}
	var sharing []member.Entry
	for _, name := range slices.Compact(slices.SortedFunc(slices.Values(ed.byTTR[e.TTR]), names.Member.Compare)) {
		if other, err := ed.Find(name); err == nil && other.TTR == e.TTR {
			sharing = append(sharing, other)
		}
	}
	return sharing, nil
}

func (ed *editor) Put(entries []member.Entry, data block.Seq) (err error) {
	if ed.writer == nil {
		if err := checkEnd(ed.data, ed.dir, ed.entries); err != nil {
			return err
		}
		if ed.writer, err = space.NewWriter(ed.data, ed.data.End().Last); err != nil {
			return err
		}
	}
	if entries, err = writeMember(ed.writer, entries, data, ed.meter); err != nil {
		return err
	}
	for _, e := range entries {
		if err := ed.Stow(e); err != nil {
			return err
		}
	}
	return nil
}

// checkEnd makes sure that DS1LSTAR is an end-of-file record with no member beyond it.
func checkEnd(d *vtoc.DataSet, dir *Directory, entries []member.Entry) error {
	last := d.End().Last
	stale := func(why string) error {
		return fault.Errorf(fault.ErrDamaged, "DS1LSTAR of %s is %s, which is %s, so going by it could destroy a member; a compress puts it right",
			d.Name(), last, why)
	}
	if last < dir.End {
		return stale("inside the directory")
	}
	if i := slices.IndexFunc(entries, func(e member.Entry) bool { return e.TTR > last }); i >= 0 {
		return stale("before member " + entries[i].Name.String())
	}
	if b, err := space.NewReader(d.Tx(), d.Extents()).Read(last); err != nil || !b.IsEOF() {
		return stale("not an end-of-file record")
	}
	return nil
}

// Release frees the tracks past DS1LSTAR, once that is known to be the true end.
func (l *Library) Release(u *vtoc.Update) error {
	d, dir, entries, err := l.openSound(u)
	if err != nil {
		return err
	}
	if err := checkEnd(d, dir, entries); err != nil {
		return err
	}
	return d.Release(d.UsedTracks())
}

// writeMember writes blocks and an end-of-file record, and returns the entries as they must be afterwards.
func writeMember(w *space.Writer, entries []member.Entry, data block.Seq, meter *block.Meter) ([]member.Entry, error) {
	entries = slices.Clone(entries)
	if member.HasPointers(entries) {
		// A note list may point forwards, so every block's new place is worked out before any is written.
		blocks, err := block.Collect(data)
		if err != nil {
			return nil, err
		}
		if entries, err = member.Relocate(entries, blocks, w.Place().Moves(w.Device(), blocks)); err != nil {
			return nil, err
		}
		data = block.All(block.FromSlice(blocks))
	}
	var first block.TTR
	write := func(b block.Block) error {
		at, err := w.Write(b.Key, b.Data)
		if first == 0 {
			first = at
		}
		return err
	}
	for b, err := range data {
		if err == nil {
			err = write(b)
		}
		if err != nil {
			return nil, err
		}
		meter.DataWritten.Add(1)
	}
	err := write(block.Block{})
	for i := range entries {
		entries[i].TTR = first
	}
	return entries, err
}

func (ed *editor) Stow(e member.Entry) error {
	if e.Name == member.EndName() {
		return fault.Errorf(fault.ErrInvalid, "the name %s is what ends a directory", e.Name)
	}
	ed.changes[e.Name] = &e
	if ed.byTTR != nil {
		ed.byTTR[e.TTR] = append(ed.byTTR[e.TTR], e.Name)
	}
	return nil
}

func (ed *editor) Rename(from, to names.Member) error {
	e, err := ed.Find(from)
	if err != nil {
		return err
	}
	ed.changes[from], e.Name = nil, to
	return ed.Stow(e)
}

func (ed *editor) Delete(name names.Member) error {
	_, err := ed.Find(name)
	ed.changes[name] = nil
	return err
}

func (ed *editor) SetFormat(f record.Format, derived bool) error {
	ed.data.SetFormat(f, derived)
	return nil
}

// merged returns the entries from index from on, with the changes, none of which sorts before that.
func (ed *editor) merged(from int) []member.Entry {
	rest := ed.entries[from:]
	merged := make([]member.Entry, 0, len(rest)+len(ed.changes))
	for _, name := range slices.SortedFunc(maps.Keys(ed.changes), names.Member.Compare) {
		for ; len(rest) > 0 && rest[0].Name.Compare(name) <= 0; rest = rest[1:] {
			if rest[0].Name != name {
				merged = append(merged, rest[0])
			}
		}
		if e := ed.changes[name]; e != nil {
			merged = append(merged, *e)
		}
	}
	return append(merged, rest...)
}

func (ed *editor) Flush() error {
	if ed.writer != nil {
		ed.data.SetEnd(ed.writer.Place())
		if err := ed.writer.Flush(); err != nil {
			return err
		}
	}
	if len(ed.changes) == 0 {
		return nil
	}
	// Blocks before the one that the lowest changed name belongs in stay as they are, but for the one
	// just before it, which may now have room for that block's first entry.
	first := max(ed.dir.search(slices.MinFunc(slices.Collect(maps.Keys(ed.changes)), names.Member.Compare))-1, 0)
	from := 0
	for _, b := range ed.dir.Blocks[:first] {
		var room [member.BlockSize / member.EntrySize]member.Entry
		kept, _, _ := member.DecodeBlock(room[:0], b.Data)
		if len(kept) > 0 && kept[len(kept)-1].Name != names.Member(b.Key) {
			return fault.Errorf(fault.ErrDamaged, "the key of directory block %s is not its last name; a compress puts it right", b.TTR)
		}
		from += len(kept)
	}
	ed.meter.DirectoryRead.Add(int64(ed.dir.Used - first))
	return ed.dir.store(ed.data, first, ed.merged(from), ed.meter)
}

// Package library is the interface behind which every kind of library stands: PDS, PDSE, host folder, archive.
// Locks between users, statistics and the rules for aliases are the engine's, and the same for all kinds.
package library

import (
	"cmp"
	"iter"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
	"dslist/engine/internal/vtoc"
)

// Library is a set of named members. A value serves one goroutine, and may keep tracks from one call to the next.
type Library interface {
	// Entries lists the directory in name order, in batches, with AliasOf filled in. An error that is
	// fault.ErrDamaged need not end the list: what can still be read comes with it or after it.
	Entries() iter.Seq2[[]member.Entry, error]
	// Find looks one name up. AliasOf need not be filled in.
	Find(names.Member) (member.Entry, error)
	// Open reads the member of an entry from Entries or Find, in whole blocks of the library's format.
	// It also works during a change, where it sees the library as it was before.
	Open(member.Entry) (block.Reader, error)
	// Edit starts changes, which take effect with u.
	Edit(u *vtoc.Update) (Editor, error)
}

// Editor changes a library within one update, and sees its own changes.
type Editor interface {
	// Find looks one name up.
	Find(names.Member) (member.Entry, error)
	// Sharing returns every entry that leads to the same data as e, e included.
	Sharing(e member.Entry) ([]member.Entry, error)
	// Put stores data, and enters or replaces the given names for it. Their TTRs are ignored; those in
	// their user data refer to the TTRs of the blocks, and are relocated. Other names of a replaced
	// member keep the old data.
	Put(entries []member.Entry, data block.Seq) error
	// Stow enters or replaces a name for data that is already there, at e.TTR.
	Stow(e member.Entry) error
	// Rename changes one name. The new one is not in use.
	Rename(from, to names.Member) error
	// Delete removes one name. The data goes with the last.
	Delete(names.Member) error
	// SetFormat records another format, while no member depends on the old one.
	SetFormat(f record.Format, derived bool) error
	// Flush completes the changes. Nothing else is called after it.
	Flush() error
}

// NotFound is the error for a name that is not in a directory.
func NotFound(name names.Member) error {
	return fault.Abendf("013-18", fault.ErrNotFound, "member %s is not in the library", name)
}

// All returns a copy of a whole directory, and the first error if any. After damage it is what could be read.
func All(l Library) (all []member.Entry, first error) {
	var batches [][]member.Entry
	for batch, err := range l.Entries() {
		batches, first = append(batches, batch), cmp.Or(first, err)
	}
	return slices.Concat(batches...), first
}

// Package member holds a library's directory entries: their bytes, what their user data means,
// and the 256-byte blocks that carry them.
package member

import (
	"cmp"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/field"
	"dslist/engine/internal/names"
)

// An entry is 12 bytes and up to 62 of user data.
const (
	EntrySize   = 12
	MaxUserData = 62

	aliasFlag, pointerShift, pointerMask, halfwordMask = 0x80, 5, 0x60, 0x1F
)

var (
	entryName  = field.New("PDS2NAME", 0, 8, field.Text, "The member's name")
	entryTTR   = field.New("PDS2TTRP", 8, 3, field.TTR, "The member's first block")
	entryFlags = field.New("PDS2INDC", 11, 1, field.Flags, "Alias flag, count of TTRs in the user data, and its length in halfwords (low 5 bits)",
		field.On(aliasFlag, "alias"), field.Bit{Mask: pointerMask, Value: 0x20, Meaning: "one TTR in the user data"},
		field.Bit{Mask: pointerMask, Value: 0x40, Meaning: "two TTRs in the user data"}, field.On(pointerMask, "three TTRs in the user data"))

	// EntryLayout is the layout of an entry, up to its user data.
	EntryLayout = field.Layout{entryName, entryTTR, entryFlags}
)

// Entry is a name in a library's directory.
type Entry struct {
	Name names.Member
	// TTR locates the data. An alias and its member have the same.
	TTR   block.TTR
	Alias bool
	// Pointers is how many 4-byte items at the start of UserData are TTRs within the member.
	Pointers uint8
	// AliasOf is, in a listing, the member that an alias stands for; zero if that is gone.
	AliasOf names.Member
	// UserData has an even length of at most 62. It must not be changed in place.
	UserData []byte
}

// Size is the number of bytes that e takes in a directory.
func Size(e Entry) int { return EntrySize + len(e.UserData) }

// Append appends the bytes of e.
func Append(dst []byte, e Entry) []byte {
	var head [EntrySize]byte
	copy(head[:], e.Name[:])
	entryTTR.SetInt(head[:], int(e.TTR))
	entryFlags.SetInt(head[:], int(e.Pointers)<<pointerShift|len(e.UserData)/2)
	entryFlags.Turn(head[:], aliasFlag, e.Alias)
	return append(append(dst, head[:]...), e.UserData...)
}

// Decode reads the entry at the start of b, if all of it is there. Its user data stays in b.
func Decode(b []byte) (e Entry, ok bool) {
	ok = DecodeInto(&e, b)
	return e, ok
}

// DecodeInto is Decode for a long list, where copying each entry would take as long as reading it.
func DecodeInto(e *Entry, b []byte) bool {
	if len(b) < EntrySize {
		return false
	}
	flags := entryFlags.Int(b)
	end := EntrySize + 2*(flags&halfwordMask)
	if end > len(b) {
		return false
	}
	e.Name, e.TTR, e.UserData = names.Member(b), block.TTR(entryTTR.Int(b)), b[EntrySize:end:end]
	e.Alias, e.Pointers = flags&aliasFlag != 0, uint8(flags&pointerMask>>pointerShift)
	return true
}

// ResolveAliases fills in AliasOf, given a whole directory.
func ResolveAliases(entries []Entry) {
	if !slices.ContainsFunc(entries, func(e Entry) bool { return e.Alias }) {
		return
	}
	primary := make(map[block.TTR]names.Member, len(entries))
	for _, e := range slices.Backward(entries) {
		if !e.Alias {
			primary[e.TTR] = e.Name
		}
	}
	for i := range entries {
		if entries[i].Alias {
			entries[i].AliasOf = primary[entries[i].TTR]
		}
	}
}

// ByTTR orders entries by their data, each member ahead of its aliases.
func ByTTR(a, b Entry) int {
	switch {
	case a.TTR != b.TTR:
		return cmp.Compare(a.TTR, b.TTR)
	case a.Alias == b.Alias:
		return a.Name.Compare(b.Name)
	case a.Alias:
		return 1
	}
	return -1
}

// Group gathers the entries that share their data, in the order of ByTTR.
func Group(entries []Entry) [][]Entry { return GroupInPlace(slices.Clone(entries)) }

// GroupInPlace is Group that reorders the entries themselves.
func GroupInPlace(sorted []Entry) [][]Entry {
	slices.SortFunc(sorted, ByTTR)
	groups := make([][]Entry, 0, len(sorted))
	for len(sorted) > 0 {
		n := 1
		for n < len(sorted) && sorted[n].TTR == sorted[0].TTR {
			n++
		}
		groups, sorted = append(groups, sorted[:n:n]), sorted[n:]
	}
	return groups
}

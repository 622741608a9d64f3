package member

import (
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/field"
)

// A pointer in user data, and an item of a note list, is a TTR and one more byte. In user data that byte
// counts the items of the note list that the TTR leads to.
const pointerSize = 4

var (
	pointerTTR   = field.New("TTR", 0, 3, field.TTR, "A block of the member")
	pointerNotes = field.New("N", 3, 1, field.Number, "Items in the note list there")
)

// HasPointers reports whether any entry has TTRs in its user data. Such a member's blocks must stay as they are.
func HasPointers(entries []Entry) bool {
	return slices.ContainsFunc(entries, func(e Entry) bool { return e.Pointers > 0 })
}

// NoteLists returns, for each block that the entries name as a note list, how many items it has.
func NoteLists(entries []Entry) map[block.TTR]int {
	notes := map[block.TTR]int{}
	for _, e := range entries {
		for p := range slices.Chunk(e.UserData[:min(int(e.Pointers), len(e.UserData)/pointerSize)*pointerSize], pointerSize) {
			if at := block.TTR(pointerTTR.Int(p)); at != 0 {
				notes[at] = max(notes[at], pointerNotes.Int(p))
			}
		}
	}
	return notes
}

// Relocate rewrites the TTRs in the entries, in their user data, and in the note lists among blocks,
// for a member whose blocks move as moved says. The note lists are changed in place.
func Relocate(entries []Entry, blocks []block.Block, moved map[block.TTR]block.TTR) ([]Entry, error) {
	entries = slices.Clone(entries)
	notes := NoteLists(entries)
	for i := range entries {
		e := &entries[i]
		if len(e.UserData) < int(e.Pointers)*pointerSize {
			return nil, fault.Errorf(fault.ErrDamaged, "member %s counts %d TTRs in %d bytes of user data", e.Name, e.Pointers, len(e.UserData))
		}
		e.UserData = slices.Clone(e.UserData)
		for p := range slices.Chunk(e.UserData[:int(e.Pointers)*pointerSize], pointerSize) {
			if err := relocate(p, moved, *e, "user data"); err != nil {
				return nil, err
			}
		}
	}
	for _, b := range blocks {
		size := notes[b.TTR] * pointerSize
		if size > len(b.Data) {
			return nil, fault.Errorf(fault.ErrDamaged, "the note list of member %s at %s is shorter than its %d items", entries[0].Name, b.TTR, notes[b.TTR])
		}
		for p := range slices.Chunk(b.Data[:size], pointerSize) {
			if err := relocate(p, moved, entries[0], "note list"); err != nil {
				return nil, err
			}
		}
	}
	return entries, nil
}

func relocate(pointer []byte, moved map[block.TTR]block.TTR, e Entry, where string) error {
	from := block.TTR(pointerTTR.Int(pointer))
	to, ok := moved[from]
	if from == 0 {
		return nil
	}
	if !ok {
		return fault.Errorf(fault.ErrDamaged, "the %s of member %s points at %s, which is not one of its blocks", where, e.Name, from)
	}
	pointerTTR.SetInt(pointer, int(to))
	return nil
}

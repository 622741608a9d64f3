package pdse

import (
	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
)

func hasNoteLists(e member.Entry) bool {
	for _, items := range member.NoteLists([]member.Entry{e}) {
		if items > 0 {
			return true
		}
	}
	return false
}

// writeMember stores a member's data, and turns the TTRs in its entries' user data into record tokens.
// That needs format U, where a block is a record: in any other, a PDSE does not keep the blocks that they lead to.
func (ed *Editor) writeMember(entries []member.Entry, data block.Seq) (version, []member.Entry, error) {
	if !member.HasPointers(entries) {
		v, err := ed.writeVersion(data)
		return v, entries, err
	}
	if !ed.format.RECFM.Undefined() {
		return nil, nil, fault.Errorf(fault.ErrUnsupported,
			"the entry of member %s points at its blocks, which a PDSE keeps only in format U; keep it in a PDS", entries[0].Name)
	}
	tokens, next := map[block.TTR]block.TTR{}, FirstRecord
	v, err := ed.writeVersion(func(yield func(block.Block, error) bool) {
		for b, err := range data {
			if tokens[b.TTR], next = next, next+1; !yield(b, err) {
				return
			}
		}
	})
	if err == nil {
		entries, err = member.Relocate(entries, nil, tokens)
	}
	return v, entries, err
}

package pdse

import (
	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/field"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
)

// The alias tree has a cell for each name of a member that has more than one.
var (
	aliasToken = field.New("Token", 0, 3, field.Hex, "The member's token")
	aliasName  = field.New("Name", 3, 8, field.Text, "One of its names")
	aliasFlag  = field.New("Flags", 11, 1, field.Flags, "What the name is", field.On(isAlias, "alias"))
)

const isAlias = 0x80

func aliasCell(e member.Entry) []byte {
	cell := make([]byte, aliasFlag.End())
	aliasToken.SetInt(cell, int(e.TTR))
	copy(aliasName.Bytes(cell), e.Name[:])
	aliasFlag.Turn(cell, isAlias, e.Alias)
	return cell
}

// sharers returns the names of a member, without their user data, or none if it has only one.
func (s *store) sharers(token block.TTR) ([]member.Entry, error) {
	cells, err := s.aliases.under(aliasToken.Bytes(aliasCell(member.Entry{TTR: token})))
	var group []member.Entry
	for _, c := range cells {
		if len(c) != aliasFlag.End() {
			return nil, damaged("a cell of token %s in the alias tree is malformed", token)
		}
		group = append(group, member.Entry{Name: names.Member(aliasName.Bytes(c)), TTR: token, Alias: aliasFlag.Has(c, isAlias)})
	}
	return group, err
}

// mainOf returns the member that an alias stands for, or the zero name if that is gone.
func (s *store) mainOf(alias member.Entry) (names.Member, error) {
	group, err := s.sharers(alias.TTR)
	for _, e := range group {
		if !e.Alias {
			return e.Name, err
		}
	}
	return names.Member{}, err
}

// holderOf finds an entry with a token. Unless it is under the likely name, that means reading the directory.
func (s *store) holderOf(token block.TTR, likely names.Member) (item, error) {
	found, _, err := s.lookup(likely)
	if err == nil && found.TTR != token {
		err = s.names.scan(nil, func(cell []byte) bool {
			found, _ = decodeItem(namesPage, cell)
			return found.TTR != token
		})
	}
	switch {
	case found.TTR == token && found.version != nil:
		return found, nil
	case err == nil:
		err = fault.Errorf(fault.ErrNotFound, "no member has the token %s", token)
	}
	return item{}, err
}

// share records that entries, if there are several, have the same data.
func (ed *Editor) share(entries ...member.Entry) error {
	if len(entries) < 2 {
		return nil
	}
	for _, e := range entries {
		if err := ed.aliases.set(aliasCell(e)); err != nil {
			return err
		}
	}
	return nil
}

// detach takes a name from its data, and reports whether it was the last, whose token is then free.
func (ed *Editor) detach(e member.Entry) (last bool, _ error) {
	group, err := ed.sharers(e.TTR)
	switch {
	case err != nil:
		return false, err
	case len(group) == 0:
		return true, ed.giveToken(e.TTR)
	case len(group) > 2:
		group = []member.Entry{e}
	}
	for _, gone := range group {
		if err := ed.aliases.remove(aliasCell(gone)); err != nil {
			return false, err
		}
	}
	return false, nil
}

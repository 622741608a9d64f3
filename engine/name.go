package engine

import (
	"strings"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/names"
	"dslist/internal/ebcdic"
)

// Name names a data set, or a member of one.
type Name struct {
	DataSet DataSetName
	Member  MemberName
	// Volume is a [Volume.ID], which picks among equal names. Empty means wherever it is.
	Volume string
}

// With returns the name of another member of the same data set; the zero MemberName gives the data set itself.
func (n Name) With(member MemberName) Name {
	n.Member = member
	return n
}

// Spell returns DSN or DSN(MEMBER), as it can be typed.
func (n Name) Spell(page *CodePage) string {
	if n.Member.IsZero() {
		return n.DataSet.Spell(page)
	}
	return n.DataSet.Spell(page) + "(" + n.Member.Spell(page) + ")"
}

// String spells the name in code page 037.
func (n Name) String() string { return n.Spell(ebcdic.Default()) }

// ParseName reads DSN or DSN(MEMBER), in any letter case, with or without TSO's quotes.
// A name that cannot be typed is given by its bytes, as in X'C1FF'.
func (s *System) ParseName(text string) (Name, error) {
	text = strings.TrimSpace(text)
	if len(text) > 1 && text[0] == '\'' && text[len(text)-1] == '\'' {
		text = text[1 : len(text)-1]
	}
	dataSet, member, hasMember := strings.Cut(text, "(")
	var n Name
	var err error
	if n.DataSet, err = parseInAnyPage(s, dataSet, names.ParseDataSet, names.CheckDataSet); err != nil || !hasMember {
		return n, err
	}
	member, closed := strings.CutSuffix(member, ")")
	if !closed {
		return n, fault.Errorf(ErrInvalid, "%q is not a name: write a member as DSN(MEMBER)", text)
	}
	n.Member, err = s.ParseMember(member)
	return n, err
}

// ParseMember reads a member's name as ParseName does.
func (s *System) ParseMember(text string) (MemberName, error) {
	return parseInAnyPage(s, text, names.ParseMember, names.CheckMember)
}

// MemberFilter returns a test for a pattern, in which * stands for any characters and % for one.
func (s *System) MemberFilter(pattern string) (func(MemberName) bool, error) {
	p, err := names.ParsePattern(pattern, s.CodePage(Name{}))
	return func(m MemberName) bool { return p.Match(m[:]) }, err
}

// parseInAnyPage reads a name in the active code page. If that gives an invalid one, it tries the pages that
// the catalog remembers, in which the lists show such names: $, # and @ differ from page to page.
func parseInAnyPage[N any](s *System, text string, parse func(string, *CodePage) (N, error), check func(N) error) (N, error) {
	name, err := parse(text, s.CodePage(Name{}))
	if err == nil && check(name) == nil {
		return name, nil
	}
	for _, page := range s.rememberedPages() {
		if other, err := parse(text, page); err == nil && check(other) == nil {
			return other, nil
		}
	}
	return name, err
}

// Package names holds data set and member names, their syntax, and the patterns that select them.
// A name is its EBCDIC bytes: real volumes hold names that no keyboard can type.
package names

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"strings"
	"unicode/utf8"

	"dslist/engine/internal/fault"
	"dslist/internal/ebcdic"
)

// Member is a member's name, blank-padded. The zero value means no member.
type Member [8]byte

// ParseMember reads a name in any letter case, or its exact bytes as X'C1C2'.
// It takes more than may be given to a new member: see CheckMember.
func ParseMember(text string, page *ebcdic.CodePage) (Member, error) {
	var m Member
	err := parse(m[:], "member", text, page)
	if err == nil && m.IsZero() { // which would stand for the whole data set
		err = fault.Errorf(fault.ErrInvalid, "a member whose name is eight zero bytes cannot be named alone: get and cp take it with its library")
	}
	return m, err
}

// CheckMember says why MVS would not take m as the name of a new member.
func CheckMember(m Member) error {
	if why := checkWord(ebcdic.TrimBlanks(m[:]), false); why != "" {
		return fault.Errorf(fault.ErrInvalid, "%s is not a valid member name: it %s", m, why)
	}
	return nil
}

// IsZero reports whether m names no member.
func (m Member) IsZero() bool { return m == Member{} }

// Compare orders names as a directory does.
func (m Member) Compare(other Member) int { return bytes.Compare(m[:], other[:]) }

// Display returns the name in at most 8 printable characters.
func (m Member) Display(page *ebcdic.CodePage) string { return page.Display(ebcdic.TrimBlanks(m[:])) }

// Spell returns the name as it can be typed and used as a file name: in hex if it has odd bytes.
func (m Member) Spell(page *ebcdic.CodePage) string {
	return string(m.appendSpelling(make([]byte, 0, 32), page)) // Inlined, this spares a long listing its garbage.
}

func (m Member) appendSpelling(dst []byte, page *ebcdic.CodePage) []byte {
	text := m[:max(len(ebcdic.TrimBlanks(m[:])), 1)]
	start := len(dst)
	for _, b := range text {
		switch r := page.Rune(b); {
		case r >= 'A' && r <= 'Z' || r >= '0' && r <= '9':
			dst = append(dst, byte(r))
		case isWordByte(b) && page.Upper(b) == b && r != '\\':
			dst = utf8.AppendRune(dst, r)
		default:
			return append(dst[:start], spellHex(text)...)
		}
	}
	return dst
}

// String spells the name in code page 037.
func (m Member) String() string { return m.Spell(ebcdic.Default()) }

func spellHex(b []byte) string { return "X'" + strings.ToUpper(hex.EncodeToString(b)) + "'" }

// parse fills a blank-padded name from text.
func parse(into []byte, what, text string, page *ebcdic.CodePage) error {
	text = strings.TrimSpace(text)
	var raw []byte
	var err error
	if digits, isHex := strings.CutPrefix(strings.ToUpper(text), "X'"); isHex && strings.HasSuffix(digits, "'") {
		raw, err = hex.DecodeString(strings.TrimSuffix(digits, "'"))
	} else if i := strings.IndexAny(text, "()'*% \t"); i >= 0 {
		err = fmt.Errorf("it has a %q", text[i])
	} else if raw, err = page.Encode(text); err == nil {
		for i, b := range raw {
			if !isNational(b) {
				raw[i] = page.Upper(b)
			}
		}
	}
	switch {
	case err != nil:
		return fault.Errorf(fault.ErrInvalid, "%q is not a %s name: %w", text, what, err)
	case len(raw) == 0:
		return fault.Errorf(fault.ErrInvalid, "the %s name is missing", what)
	case len(raw) > len(into):
		return fault.Errorf(fault.ErrInvalid, "%q is not a %s name: it is longer than %d characters", text, what, len(into))
	}
	copy(into, ebcdic.Pad(raw, len(into)))
	return nil
}

// isNational reports the three bytes that are $ # @ in the United States and other signs elsewhere.
func isNational(b byte) bool { return b == 0x5B || b == 0x7B || b == 0x7C }

func isLetter(b byte) bool {
	return b >= 0xC1 && b <= 0xC9 || b >= 0xD1 && b <= 0xD9 || b >= 0xE2 && b <= 0xE9 || isNational(b)
}

const hyphen, period = 0x60, 0x4B

func isWordByte(b byte) bool { return isLetter(b) || b >= 0xF0 && b <= 0xF9 || b == hyphen }

// checkWord says what is wrong with a member name or a qualifier, or returns "".
func checkWord(word []byte, hyphens bool) string {
	switch {
	case len(word) == 0:
		return "is empty"
	case len(word) > 8:
		return "is longer than 8 characters"
	case !isLetter(word[0]):
		return "must start with a letter, $, # or @"
	}
	for _, b := range word {
		if !isWordByte(b) || b == hyphen && !hyphens {
			return "may hold only letters, digits, $, # and @"
		}
	}
	return ""
}

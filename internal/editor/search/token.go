// Package search parses the operands of ISPF's FIND, CHANGE and EXCLUDE and
// matches them against EBCDIC records.
//
//	q, err := search.Parse("word 'end if' 8 72 all", previous)
//	m, err := q.Compile(page)
//	at := m.Next(record, 0)
package search

import (
	"fmt"
	"strings"
)

// Error is a mistake in a command, worded as ISPF's short and long message.
type Error struct{ Short, Long string }

func (e *Error) Error() string { return e.Short + ": " + e.Long }

func fail(short, long string, args ...any) error {
	return &Error{short, fmt.Sprintf(long, args...)}
}

// Form is the way a string was written.
type Form byte

// The forms of a string.
const (
	Bare    Form = 0   // abc: any letter case
	Text    Form = 'T' // 'abc' or T'abc': any letter case
	Exact   Form = 'C' // C'abc'
	Hex     Form = 'X' // X'C1C2'
	Picture Form = 'P' // P'@##'
)

// Token is one operand, without its quotes. The zero Token is no operand.
type Token struct {
	Text string
	Form Form
}

// Keyword returns a bare token in upper case, and "" for a quoted one.
func (t Token) Keyword() string {
	if t.Form != Bare {
		return ""
	}
	return strings.ToUpper(t.Text)
}

// String quotes the token as messages show it.
func (t Token) String() string {
	if t.Form == Hex || t.Form == Picture {
		return fmt.Sprintf("%c'%s'", t.Form, t.Text)
	}
	return "'" + t.Text + "'"
}

// Split cuts operands at blanks and commas. A quoted string ends at the first
// matching quote that ends an operand, so 'it's' needs no doubling.
func Split(operands string) ([]Token, error) {
	var tokens []Token
	for {
		operands = strings.TrimLeft(operands, separators)
		if operands == "" {
			return tokens, nil
		}
		token, rest, err := cutToken(operands)
		if err != nil {
			return nil, err
		}
		tokens, operands = append(tokens, token), rest
	}
}

const separators = " ,"

func cutToken(s string) (Token, string, error) {
	form, prefixed := Text, len(s) > 1 && formOf(s[0]) != Bare && isQuote(s[1])
	if prefixed {
		form, s = formOf(s[0]), s[1:]
	}
	if !isQuote(s[0]) {
		end := strings.IndexAny(s+" ", separators)
		return Token{Text: s[:end]}, s[end:], nil
	}
	ends := func(i int) bool { return i == len(s) || strings.IndexByte(separators, s[i]) >= 0 }
	for i := 1; i < len(s); i++ {
		switch {
		case s[i] != s[0]:
		case ends(i + 1):
			return Token{s[1:i], form}, s[i+1:], nil
		case !prefixed && formOf(s[i+1]) != Bare && ends(i+2):
			return Token{s[1:i], formOf(s[i+1])}, s[i+2:], nil
		}
	}
	return Token{}, "", fail("Incomplete string", "The string %s has no closing quote.", s)
}

func isQuote(c byte) bool { return c == '\'' || c == '"' }

func formOf(c byte) Form {
	switch f := Form(c &^ 0x20); f {
	case Text, Exact, Hex, Picture:
		return f
	}
	return Bare
}

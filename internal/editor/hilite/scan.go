package hilite

import (
	"strings"
	"unicode"
)

// Columns of a card, from 0.
const (
	cobolIndicator = 6
	continuation   = 71
	sequenceField  = 72
)

// scan is a line and the classes found for it so far.
type scan struct {
	text    []rune
	classes []Class
}

func (l scan) has(at int, s string) bool {
	for i, r := range s {
		if at+i >= len(l.text) || l.text[at+i] != r {
			return false
		}
	}
	return true
}

// mark classifies [from, to) and returns to.
func (l scan) mark(from, to int, class Class) int {
	for i := from; i < min(to, len(l.text)); i++ {
		l.classes[i] = class
	}
	return to
}

func (l scan) skip(at, end int, while func(rune) bool) int {
	for at < end && while(l.text[at]) {
		at++
	}
	return at
}

func (l scan) quoted(at, end int) int {
	closing := l.skip(at+1, end, func(r rune) bool { return r != l.text[at] })
	return l.mark(at, min(closing+1, end), String)
}

func blank(r rune) bool    { return r == ' ' }
func nonBlank(r rune) bool { return r != ' ' }

func (s *Scanner) inWord(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("@#$_", r) || (r == '-' && s.language == COBOL)
}

// token classifies the word, string or symbol at a column and returns where it ends.
func (s *Scanner) token(l scan, at, end int) int {
	switch r := l.text[at]; {
	case r == '\'' || r == '"':
		return l.quoted(at, end)
	case s.inWord(r):
		to := l.skip(at, end, s.inWord)
		if s.keywords[strings.ToUpper(string(l.text[at:to]))] {
			l.mark(at, to, Keyword)
		}
		return to
	case strings.ContainsRune("=(),+-*/<>&|¬;:", r):
		l.mark(at, at+1, Symbol)
	}
	return at + 1
}

func (s *Scanner) freeForm(l scan, at, end int) {
	for at < end {
		switch {
		case l.has(at, "/*") && (s.depth == 0 || s.language == REXX):
			s.depth++
			at = l.mark(at, at+2, Comment)
		case s.depth > 0 && l.has(at, "*/"):
			s.depth--
			at = l.mark(at, at+2, Comment)
		case s.depth > 0:
			at = l.mark(at, at+1, Comment)
		default:
			at = s.token(l, at, end)
		}
	}
}

func (s *Scanner) cobol(l scan) {
	end := min(len(l.text), sequenceField)
	if l.has(cobolIndicator, "*") || l.has(cobolIndicator, "/") {
		l.mark(cobolIndicator, end, Comment)
		return
	}
	for at := cobolIndicator + 1; at < end; at = s.token(l, at, end) {
		if l.has(at, "*>") {
			l.mark(at, end, Comment)
			return
		}
	}
}

func (s *Scanner) jcl(l scan) {
	end := min(len(l.text), sequenceField)
	switch {
	case l.has(0, "//*"):
		l.mark(0, end, Comment)
	case l.has(0, "//"):
		last := s.statement(l, 2, min(end, continuation))
		s.continued = l.has(last-1, ",")
	}
}

func (s *Scanner) assembler(l scan) {
	end := min(len(l.text), continuation)
	if l.has(0, "*") || l.has(0, ".*") {
		l.mark(0, end, Comment)
		return
	}
	s.statement(l, 0, end)
	s.continued = len(l.text) > continuation && l.text[continuation] != ' '
}

// statement classifies "name operation operands remark" and returns where the operands end.
func (s *Scanner) statement(l scan, at, end int) int {
	at = l.skip(l.skip(at, end, nonBlank), end, blank)
	spaced := false // IF takes an expression with blanks in it
	if !s.continued {
		spaced = s.language == JCL && l.has(at, "IF ")
		at = l.skip(l.mark(at, l.skip(at, end, nonBlank), Keyword), end, blank)
	}
	for at < end && (spaced || l.text[at] != ' ') {
		if s.language == Assembler && l.has(at, "L'") {
			at += 2 // a length attribute opens no string
		} else {
			at = s.token(l, at, end)
		}
	}
	l.mark(at, end, Comment)
	return at
}

// Package hilite classifies the characters of source lines, for colouring.
package hilite

import (
	"regexp"
	"slices"
	"strings"
)

// Language is a set of colouring rules.
type Language int

// The languages.
const (
	Off Language = iota
	JCL
	COBOL
	Assembler
	REXX
	PLI
)

func names() []string { return []string{"OFF", "JCL", "COBOL", "ASM", "REXX", "PLI"} }

func (l Language) String() string { return names()[l] }

// ParseLanguage reads an operand of HILITE, in upper case.
func ParseLanguage(word string) (Language, bool) {
	i := slices.Index(names(), word)
	return Language(max(i, 0)), i >= 0
}

// Class is what a character is part of.
type Class uint8

// The classes.
const (
	Plain Class = iota
	Comment
	Keyword
	String
	Symbol
)

// Detect guesses the language from the first lines, or failing that from the data set's last qualifier.
func Detect(qualifier string, lines []string) Language {
	text := strings.ToUpper(strings.Join(lines, "\n"))
	for _, clue := range []struct {
		language Language
		pattern  string
	}{
		{JCL, `\A\s*//`},
		{REXX, `\A\s*/\*.*REXX`},
		{COBOL, `(?m)^.{6} +(ID|IDENTIFICATION|DATA|PROCEDURE) +DIVISION|^.{6} +\d\d +\S+ +PIC`},
		{PLI, `\A[*%]PROCESS|: *PROC(EDURE)?\b.*;|\b(DCL|DECLARE) .*;`},
		{Assembler, `(?m)^\S* +(CSECT|DSECT|MACRO|USING|START|DC +\d*[A-Z]L?\d*['(])\b`},
	} {
		if regexp.MustCompile(clue.pattern).MatchString(text) {
			return clue.language
		}
	}
	return map[string]Language{
		"JCL": JCL, "CNTL": JCL, "PROCLIB": JCL, "COBOL": COBOL, "COB": COBOL, "CBL": COBOL, "COPYLIB": COBOL,
		"ASM": Assembler, "MACLIB": Assembler, "REXX": REXX, "EXEC": REXX, "PLI": PLI, "PL1": PLI,
	}[qualifier]
}

// Scanner classifies consecutive lines, carrying open comments and continuations from one to the next.
type Scanner struct {
	language  Language
	keywords  map[string]bool
	depth     int  // of open /* comments
	continued bool // the last assembler or JCL statement goes on
}

// NewScanner returns a scanner at the start of a source.
func NewScanner(language Language) *Scanner {
	s := &Scanner{language: language, keywords: map[string]bool{}}
	for word := range strings.FieldsSeq(keywords(language)) {
		s.keywords[word] = true
	}
	return s
}

// Line returns the class of each character of the next line.
func (s *Scanner) Line(text []rune) []Class {
	l := scan{text, make([]Class, len(text))}
	switch s.language {
	case JCL:
		s.jcl(l)
	case Assembler:
		s.assembler(l)
	case COBOL:
		s.cobol(l)
	case REXX, PLI:
		s.freeForm(l, 0, len(text))
	}
	return l.classes
}

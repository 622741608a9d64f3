package search

import (
	"slices"
	"strconv"
	"strings"
)

// Direction says where a search starts and which way it goes.
type Direction int

// The directions.
const (
	Next Direction = iota
	Prev
	First
	Last
	All
)

// Backward reports whether the search goes towards the top.
func (d Direction) Backward() bool { return d == Prev || d == Last }

// Boundary says what must surround the string.
type Boundary int

// The boundaries.
const (
	Chars Boundary = iota
	Prefix
	Suffix
	Word
)

// Scope limits a search by whether lines are excluded.
type Scope int

// The scopes.
const (
	AnyLine Scope = iota
	Excluded
	NotExcluded
)

// Admits reports whether the scope takes in a line.
func (s Scope) Admits(excluded bool) bool { return s == AnyLine || excluded == (s == Excluded) }

// Query is the operands of one FIND, CHANGE or EXCLUDE.
type Query struct {
	Find      Token
	With      Token // CHANGE's second string
	Direction Direction
	Boundary  Boundary
	Scope     Scope
	Columns   []int    // none, the column the string starts in, or the two it lies between; from 1
	Labels    []string // none, or the two that bound the lines, in upper case with their dots
}

// IsZero reports whether q has no string to look for.
func (q Query) IsZero() bool { return q.Find == Token{} }

// Describe names the string as messages do: CHARS 'abc'.
func (q Query) Describe() string { return boundaryNames()[q.Boundary] + " " + q.Find.String() }

func boundaryNames() []string { return []string{"CHARS", "PREFIX", "SUFFIX", "WORD"} }

// Parse reads the operands of FIND or EXCLUDE. A bare * is the string of previous.
func Parse(operands string, previous Query) (Query, error) { return parse(operands, 1, previous) }

// ParseChange reads the operands of CHANGE, which has two strings.
func ParseChange(operands string, previous Query) (Query, error) { return parse(operands, 2, previous) }

func parse(operands string, want int, previous Query) (Query, error) {
	tokens, err := Split(operands)
	if err != nil {
		return Query{}, err
	}
	if len(tokens) < want {
		return Query{}, fail("Required string missing", "Give the string to find and, for CHANGE, the string to put in its place.")
	}
	var q Query
	var found []Token
	for i, isString := range pickStrings(tokens, want) {
		if isString {
			found = append(found, tokens[i])
		} else {
			q.take(tokens[i])
		}
	}
	if len(found) > want {
		return Query{}, fail("Put string in quotes", "%s is not an operand. A string with blanks or commas goes in quotes.", found[want])
	}
	for i, earlier := range []Token{previous.Find, previous.With}[:want] {
		if found[i].Keyword() != "*" {
			continue
		}
		if earlier == (Token{}) {
			return Query{}, fail("No previous string", "* stands for the string used last. Write '*' to mean an asterisk.")
		}
		found[i] = earlier
	}
	q.Find, q.With = found[0], previous.With
	if want == 2 {
		q.With = found[1]
	}
	slices.Sort(q.Columns)
	return q, q.check()
}

func (q Query) check() error {
	switch {
	case q.Find.Text == "":
		return fail("Required string missing", "The string to find cannot be empty.")
	case len(q.Columns) > 2:
		return fail("Put string in quotes", "There are more than two column numbers. A number to find goes in quotes.")
	case len(q.Columns) > 0 && q.Columns[0] == 0:
		return fail("Invalid column", "Columns are numbered from 1.")
	case len(q.Labels) != 0 && len(q.Labels) != 2:
		return fail("Invalid label range", "A range is two labels, such as .A .B or .ZCSR .ZLAST.")
	}
	return nil
}

// pickStrings marks the tokens that are strings. When too few can be nothing
// else, numbers and keywords are taken from the left, as in CHANGE 1 2 ALL;
// directions and labels are the last resort.
func pickStrings(tokens []Token, want int) []bool {
	marks := make([]bool, len(tokens))
	for i, t := range tokens {
		if !new(Query).take(t) {
			marks[i] = true
			want--
		}
	}
	for _, lastResort := range []bool{false, true} {
		for i, t := range tokens {
			_, directs := ParseDirection(t.Keyword())
			if want > 0 && !marks[i] && lastResort == (directs || IsLabel(t.Keyword())) {
				marks[i] = true
				want--
			}
		}
	}
	return marks
}

// take applies t if it can be read as something other than a string.
func (q *Query) take(t Token) bool {
	word := t.Keyword()
	if d, ok := ParseDirection(word); ok {
		q.Direction = d
		return true
	}
	if n, err := strconv.ParseUint(word, 10, 16); err == nil {
		q.Columns = append(q.Columns, int(n))
		return true
	}
	switch word {
	case "CHARS", "CHAR":
		q.Boundary = Chars
	case "PREFIX", "PRE":
		q.Boundary = Prefix
	case "SUFFIX", "SUF":
		q.Boundary = Suffix
	case "WORD":
		q.Boundary = Word
	case "X", "EX":
		q.Scope = Excluded
	case "NX":
		q.Scope = NotExcluded
	default:
		if !IsLabel(word) {
			return false
		}
		q.Labels = append(q.Labels, word)
	}
	return true
}

// ParseDirection reads NEXT, PREV, FIRST, LAST or ALL, in upper case.
func ParseDirection(word string) (Direction, bool) {
	i := slices.Index([]string{"NEXT", "PREV", "FIRST", "LAST", "ALL"}, word)
	return Direction(max(i, 0)), i >= 0
}

// IsLabel reports whether word is a dot and one to eight upper-case letters.
func IsLabel(word string) bool {
	name, dotted := strings.CutPrefix(word, ".")
	return dotted && name != "" && len(name) <= 8 && strings.Trim(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""
}

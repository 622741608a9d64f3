package search

import (
	"encoding/hex"
	"math"
	"unicode"

	"dslist/internal/ebcdic"
)

// byteSet is the bytes that one position of a string accepts.
type byteSet [256]bool

// Matcher finds a query's string in records. It is immutable, so goroutines may share it.
// Positions count from 0.
type Matcher struct {
	sets     []byteSet
	inWord   byteSet
	boundary Boundary
	columns  bool // the query named its own
	lo, hi   int  // the string lies in [lo, hi)
	width    int  // short records count as blank up to here
}

// Compile prepares the query's string, boundary and columns for records in a code page.
func (q Query) Compile(page *ebcdic.CodePage) (*Matcher, error) {
	if err := q.check(); err != nil {
		return nil, err
	}
	m := &Matcher{boundary: q.Boundary, hi: math.MaxInt32, columns: len(q.Columns) > 0}
	literal, err := q.Find.bytes(page)
	if err != nil {
		return nil, err
	}
	m.sets = make([]byteSet, len(literal))
	for b := range 256 {
		c := byte(b)
		m.inWord[c] = unicode.IsLetter(page.Rune(c)) || unicode.IsDigit(page.Rune(c))
		for i, want := range literal {
			m.sets[i][c] = accepts(page, q.Find.Form, want, c)
		}
	}
	switch len(q.Columns) {
	case 1:
		m.lo, m.hi = q.Columns[0]-1, q.Columns[0]-1+len(literal)
	case 2:
		m.lo, m.hi = q.Columns[0]-1, q.Columns[1]
	}
	return m, nil
}

// bytes encodes the token. A picture's symbols are encoded as themselves.
func (t Token) bytes(page *ebcdic.CodePage) ([]byte, error) {
	if t.Form == Hex {
		b, err := hex.DecodeString(t.Text)
		if err != nil {
			return nil, fail("Invalid hex string", "%s must be pairs of the digits 0-9 and A-F.", t)
		}
		return b, nil
	}
	b, err := page.Encode(t.Text)
	if err != nil {
		return nil, fail("Invalid character", "%v.", err)
	}
	return b, nil
}

func accepts(page *ebcdic.CodePage, form Form, want, c byte) bool {
	if form == Exact || form == Hex {
		return c == want
	}
	if r := page.Rune(c); form == Picture {
		switch page.Rune(want) {
		case '=':
			return true
		case '¬', '^':
			return c != ebcdic.Blank
		case '.':
			return !page.Printable(c)
		case '#':
			return unicode.IsDigit(r)
		case '-':
			return !unicode.IsDigit(r)
		case '@':
			return unicode.IsLetter(r)
		case '<':
			return unicode.IsLower(r)
		case '>':
			return unicode.IsUpper(r)
		case '$':
			return page.Printable(c) && c != ebcdic.Blank && !unicode.IsLetter(r) && !unicode.IsDigit(r)
		}
	}
	return page.Upper(c) == page.Upper(want)
}

// Within returns a matcher for an editor: it searches [lo, hi) unless the query
// named columns, and takes short records to be blank up to width.
func (m *Matcher) Within(lo, hi, width int) *Matcher {
	bounded := *m
	bounded.width = width
	if !m.columns {
		bounded.lo, bounded.hi = lo, hi
	}
	return &bounded
}

// Len is the length of every match.
func (m *Matcher) Len() int { return len(m.sets) }

// Matches reports whether the record holds the string.
func (m *Matcher) Matches(record []byte) bool { return m.Next(record, 0) >= 0 }

// Next returns the first match that starts at from or later, or -1.
func (m *Matcher) Next(record []byte, from int) int {
	first := &m.sets[0]
	for at, last := max(from, m.lo), m.lastStart(record); at <= last; at++ {
		if first[byteAt(record, at)] && m.matchesAt(record, at) {
			return at
		}
	}
	return -1
}

// Prev returns the last match that starts before the given position, or -1.
func (m *Matcher) Prev(record []byte, before int) int {
	for at := min(before-1, m.lastStart(record)); at >= m.lo; at-- {
		if m.matchesAt(record, at) {
			return at
		}
	}
	return -1
}

// All returns the starts of the matches that do not overlap, from the left.
func (m *Matcher) All(record []byte) []int {
	var starts []int
	for at := m.Next(record, 0); at >= 0; at = m.Next(record, at+m.Len()) {
		starts = append(starts, at)
	}
	return starts
}

// lastStart tries the blanks beyond a short record only once.
func (m *Matcher) lastStart(record []byte) int {
	return min(min(m.hi, max(len(record), m.width))-m.Len(), max(len(record)-1, m.lo))
}

func (m *Matcher) matchesAt(record []byte, at int) bool {
	for i := range m.sets {
		if !m.sets[i][byteAt(record, at+i)] {
			return false
		}
	}
	begins := at == 0 || (at == m.lo && !m.columns) || !m.inWord[byteAt(record, at-1)]
	end := at + m.Len()
	ends := (end == m.hi && !m.columns) || !m.inWord[byteAt(record, end)]
	switch m.boundary {
	case Prefix:
		return begins && !ends
	case Suffix:
		return ends && !begins
	case Word:
		return begins && ends
	}
	return true
}

func byteAt(record []byte, i int) byte {
	if i < len(record) {
		return record[i]
	}
	return ebcdic.Blank
}

// Replacer compiles CHANGE's second string into a function from the bytes found
// to the bytes that replace them. With upper, text typed bare or in plain quotes
// is put in upper case.
func (q Query) Replacer(page *ebcdic.CodePage, upper bool) (func(found []byte) []byte, error) {
	with, err := q.With.bytes(page)
	if err != nil {
		return nil, err
	}
	if upper && q.With.Form != Exact && q.With.Form != Hex {
		for i, c := range with {
			with[i] = page.Upper(c)
		}
	}
	if q.With.Form != Picture {
		return func([]byte) []byte { return with }, nil
	}
	if find, err := q.Find.bytes(page); err != nil || len(find) != len(with) {
		return nil, fail("Invalid picture string", "A picture that replaces a string must be as long as that string.")
	}
	return func(found []byte) []byte {
		out := make([]byte, len(with))
		for i, c := range with {
			switch page.Rune(c) {
			case '=':
				c = found[i]
			case '>':
				c = page.Upper(found[i])
			case '<':
				c = page.Lower(found[i])
			}
			out[i] = c
		}
		return out
	}, nil
}

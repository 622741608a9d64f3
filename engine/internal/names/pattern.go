package names

import (
	"bytes"
	"slices"
	"strings"

	"dslist/engine/internal/fault"
	"dslist/internal/ebcdic"
)

const star, percent = 0x5C, 0x6C

// Pattern selects members or volumes: * stands for any characters and % for one. Empty selects all.
type Pattern []byte

// ParsePattern reads a member or volume pattern in any letter case.
func ParsePattern(text string, page *ebcdic.CodePage) (Pattern, error) {
	text = strings.TrimSpace(text)
	if exact, err := ParseMember(text, page); err == nil {
		return ebcdic.TrimBlanks(exact[:]), nil
	}
	p, err := page.Encode(strings.ToUpper(text))
	switch {
	case err != nil:
		return nil, fault.Errorf(fault.ErrInvalid, "%q is not a pattern: %w", text, err)
	case len(p)-bytes.Count(p, []byte{star}) > 8:
		return nil, fault.Errorf(fault.ErrInvalid, "%q is not a pattern: it needs more than 8 characters", text)
	}
	return p, nil
}

// Match reports whether the blank-padded name fits the pattern.
func (p Pattern) Match(name []byte) bool {
	return len(p) == 0 || glob(p, ebcdic.TrimBlanks(name),
		func(b byte) bool { return b == star },
		func(want, got byte) bool { return want == got || want == percent })
}

// glob matches with one backtracking point, which keeps it quadratic at worst.
func glob[T any](pattern, name []T, isAny func(T) bool, fits func(want, got T) bool) bool {
	p, n, lastAny, resume := 0, 0, -1, 0
	for n < len(name) {
		switch {
		case p < len(pattern) && isAny(pattern[p]):
			lastAny, resume = p, n
			p++
		case p < len(pattern) && fits(pattern[p], name[n]):
			p++
			n++
		case lastAny >= 0:
			resume++
			p, n = lastAny+1, resume
		default:
			return false
		}
	}
	return !slices.ContainsFunc(pattern[p:], func(t T) bool { return !isAny(t) })
}

// Level is a Dsname Level: a pattern for each qualifier, where ** stands for any number of qualifiers.
type Level [][]byte

func isAnyQualifiers(q []byte) bool { return len(q) == 2 && q[0] == star && q[1] == star }

// ParseLevel reads a Dsname Level. Unless exact, names with further qualifiers match too. Empty selects all.
func ParseLevel(text string, exact bool, page *ebcdic.CodePage) (Level, error) {
	text = strings.Trim(strings.TrimSpace(text), "'")
	if text == "" {
		return Level{{star, star}}, nil
	}
	invalid := func(why string) error {
		return fault.Errorf(fault.ErrInvalid, "%q is not a data set name level: %s", text, why)
	}
	raw, err := page.Encode(strings.ToUpper(text))
	if err != nil {
		return nil, invalid(err.Error())
	}
	level := Level(bytes.Split(raw, []byte{period}))
	for _, q := range level {
		switch {
		case len(q) == 0:
			return nil, invalid("a qualifier is empty")
		case !isAnyQualifiers(q) && bytes.Contains(q, []byte{star, star}):
			return nil, invalid("** must be a whole qualifier")
		case len(q)-bytes.Count(q, []byte{star}) > 8:
			return nil, invalid("a qualifier is longer than 8 characters")
		case strings.ContainsAny(page.Decode(q), "()' "):
			return nil, invalid("it takes no member, quote or blank")
		}
	}
	if !exact {
		level = append(level, []byte{star, star})
	}
	return level, nil
}

// Match reports whether name is under the level.
func (l Level) Match(name DataSet) bool {
	return glob(l, qualifiers(name), isAnyQualifiers, func(want, got []byte) bool { return Pattern(want).Match(got) })
}

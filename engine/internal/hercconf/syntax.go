package hercconf

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// maxLine bounds a statement once its symbols are replaced: each DEFSYM could double the one before.
const maxLine = 4096

// expand replaces $(NAME), ${NAME}, ${NAME=default} and ${NAME:=default}. $$ stands for $ ahead of these.
// A value is not looked at again, but a default may have symbols of its own.
func expand(text string, lookup func(string) string) string {
	var out strings.Builder
	for out.Len() < maxLine {
		before, rest, found := strings.Cut(text, "$")
		if out.WriteString(before); !found {
			break
		}
		end := closing(rest)
		switch {
		case strings.HasPrefix(rest, "$") && closing(strings.TrimLeft(rest, "$")) > 0:
			out.WriteByte('$')
			text = rest[1:]
		case end < 0:
			out.WriteByte('$')
			text = rest
		default:
			name, fallback, _ := strings.Cut(rest[1:end], "=")
			if value := lookup(strings.TrimSuffix(name, ":")); value != "" {
				out.WriteString(value)
			} else {
				out.WriteString(expand(fallback, lookup))
			}
			text = rest[end+1:]
		}
	}
	return out.String()
}

// closing returns the index of the bracket that closes the one at the start of text, or -1.
func closing(text string) int {
	pair := "()"
	if strings.HasPrefix(text, "{") {
		pair = "{}"
	} else if !strings.HasPrefix(text, "(") {
		return -1
	}
	depth := 0
	for i := range len(text) {
		switch text[i] {
		case pair[0]:
			depth++
		case pair[1]:
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return -1
}

// words splits a statement at blanks, up to a word that starts with #. Quotes hold a word together,
// or the value after its =.
func words(statement string) []string {
	var all []string
	for {
		statement = strings.TrimLeftFunc(statement, unicode.IsSpace)
		if statement == "" || statement[0] == '#' || statement[0] == '*' && all == nil {
			return all
		}
		end := strings.IndexFunc(statement, unicode.IsSpace)
		if end < 0 {
			end = len(statement)
		}
		word, rest := statement[:end], statement[end:]
		if at := strings.IndexAny(word, `"'`); at == 0 || at > 0 && word[at-1] == '=' {
			var quoted string
			quoted, rest, _ = strings.Cut(statement[at+1:], word[at:at+1])
			word = word[:at] + quoted
		}
		all, statement = append(all, word), rest
	}
}

// Number is a device number.
type Number uint16

func (n Number) String() string { return fmt.Sprintf("%04X", uint16(n)) }

// symbol gives the symbols by which a statement for several devices tells their files apart.
func (n Number) symbol(name string) (string, bool) {
	format, ok := map[string]string{"CUU": "%03X", "cuu": "%03x", "CCUU": "%04X", "ccuu": "%04x", "DEVN": "%04X", "devn": "%04x"}[name]
	return fmt.Sprintf(format, uint16(n)), ok
}

// maxGroup is the devices of one channel, beyond which a statement cannot reach.
const maxGroup = 256

// numbers reads a list such as 0:0100,0110-011F,0120.8. It is nil for anything else.
func numbers(text string) []Number {
	if set, rest, found := strings.Cut(text, ":"); found {
		if _, err := strconv.ParseUint(set, 10, 8); err != nil {
			return nil
		}
		text = rest
	}
	var all []Number
	for item := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(item, "-")
		from, count, isCount := strings.Cut(from, ".")
		first, err := strconv.ParseUint(from, 16, 16)
		last := first
		if err == nil && isRange {
			last, err = strconv.ParseUint(to, 16, 16)
		} else if err == nil && isCount {
			last, err = strconv.ParseUint(count, 10, 16)
			last += first - 1
		}
		if err != nil || last < first || last > 0xFFFF || len(all)+int(last-first) >= maxGroup {
			return nil
		}
		for n := first; n <= last; n++ {
			all = append(all, Number(n))
		}
	}
	return all
}

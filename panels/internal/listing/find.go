package listing

import (
	"fmt"
	"slices"
	"strings"

	"dslist/ui"
)

// CutString takes the first operand off text. It may be in either kind of quotes.
func CutString(text string) (operand, rest string, err error) {
	text = strings.TrimSpace(text)
	if text == "" || text[0] != '\'' && text[0] != '"' {
		operand, rest, _ = strings.Cut(text, " ")
		return operand, strings.TrimSpace(rest), nil
	}
	operand, rest, closed := strings.Cut(text[1:]+" ", text[:1]+" ")
	if !closed {
		return "", "", ui.Fail("Incomplete string", "The string has no closing quote.")
	}
	return operand, strings.TrimSpace(rest), nil
}

// Find holds the operands of a list's FIND or EXCLUDE.
type Find struct {
	Text  string
	Way   string // NEXT, PREV, FIRST, LAST or ALL
	Part  string // CHARS, PREFIX, SUFFIX or WORD
	Extra string // one of the caller's own keywords, or empty
}

// ParseFind reads a string and its keywords. The string comes first, unless it is
// clear without that which operand it is.
func ParseFind(operands string, isExtra func(word string) bool) (Find, error) {
	f := Find{Way: "NEXT", Part: "CHARS"}
	text, rest, err := CutString(strings.ToUpper(operands))
	if err != nil {
		return f, err
	}
	for word := range strings.FieldsSeq(rest) {
		switch {
		case f.keyword(word, isExtra):
		case f.Text == "" && f.keyword(text, isExtra):
			f.Text, text = word, word
		default:
			return f, ui.Fail("Put string in quotes", fmt.Sprintf("%s is not a keyword here. A string with blanks needs quotes.", word))
		}
	}
	if f.Text = text; text == "" {
		return f, ui.Fail("Enter a string", "Type the string to look for after the command.")
	}
	return f, nil
}

func (f *Find) keyword(word string, isExtra func(string) bool) bool {
	parts := map[string]string{
		"CHARS": "CHARS", "CHAR": "CHARS", "WORD": "WORD", "PREFIX": "PREFIX", "PRE": "PREFIX", "SUFFIX": "SUFFIX", "SUF": "SUFFIX",
	}
	switch {
	case slices.Contains([]string{"NEXT", "PREV", "FIRST", "LAST", "ALL"}, word):
		f.Way = word
	case parts[word] != "":
		f.Part = parts[word]
	case isExtra(word):
		f.Extra = word
	default:
		return false
	}
	return true
}

// Matches reports whether text holds the string. Full stops and blanks part words.
func (f Find) Matches(text string) bool {
	text = " " + strings.ToUpper(text) + " "
	for at := 1; at < len(text); at++ {
		i := strings.Index(text[at:len(text)-1], f.Text)
		if i < 0 {
			break
		}
		at += i
		starts, ends := strings.ContainsAny(text[at-1:at], ". "), strings.ContainsAny(text[at+len(f.Text):][:1], ". ")
		if f.Part == "CHARS" || f.Part == "WORD" && starts && ends ||
			f.Part == "PREFIX" && starts && !ends || f.Part == "SUFFIX" && !starts && ends {
			return true
		}
	}
	return false
}

// Finder remembers a FIND for RFIND.
type Finder struct {
	Find
	found   int // the last row found
	top     int // the first row on display after that
	resumes bool
	wraps   bool
}

// Start begins a new search.
func (r *Finder) Start(f Find) { *r = Finder{Find: f} }

// Next returns the next of n rows that match accepts, with top the first on
// display. After an end of the list has been reported, it starts at the other.
func (r *Finder) Next(n, top int, match func(i int) bool) (int, error) {
	if r.Text == "" {
		return 0, ui.Fail("Enter a FIND command", "RFIND repeats a FIND, and there has been none.")
	}
	step, edge := 1, 0
	if r.Way == "PREV" || r.Way == "LAST" {
		step, edge = -1, n-1
	}
	from := top
	switch {
	case r.wraps, !r.resumes && r.Way != "NEXT" && r.Way != "PREV":
		from = edge
	case r.resumes && r.top == top:
		from = r.found + step
	case step < 0:
		from = top - 1
	}
	for i := from; i >= 0 && i < n; i += step {
		if match(i) {
			r.found, r.top, r.resumes, r.wraps = i, i, true, false
			return i, nil
		}
	}
	r.wraps = true
	switch long := fmt.Sprintf("'%s' was not found. RFIND goes on from the other end.", r.Text); {
	case from == edge:
		return 0, ui.Fail(fmt.Sprintf("No %s '%s' found", r.Part, r.Text), "No row of the list holds that string.")
	case step < 0:
		return 0, ui.Fail("* Top of list reached *", long)
	default:
		return 0, ui.Fail("*Bottom of list reached*", long)
	}
}

// Found returns the message for a successful search.
func (f Find) Found() string { return fmt.Sprintf("%s '%s' found", f.Part, f.Text) }

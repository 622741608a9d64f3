package ui

import (
	"slices"
	"strings"
	"unicode"
)

// Field holds the text of an input field. The zero value is ready for
// Canvas.Field. Its address is its identity, so do not copy one that is in use.
type Field struct {
	Upper   bool   // letters are folded to upper case as they are typed
	Quiet   bool   // not underlined, as suits a column of line commands
	Max     int    // if more than the width drawn, the text scrolls to hold so many characters
	Changed func() // called after each keystroke that alters the text

	text   []rune
	offset int // of the first character shown
}

// Value returns the text without blanks at either end.
func (f *Field) Value() string { return strings.TrimSpace(string(f.text)) }

// Set replaces the text.
func (f *Field) Set(text string) { f.text, f.offset = []rune(text), 0 }

// put types r at index i, and reports whether there was room within limit.
func (f *Field) put(i int, r rune, insert bool, limit int) bool {
	if f.Upper {
		r = unicode.ToUpper(r)
	}
	f.text = []rune(strings.TrimRight(string(f.text), " "))
	if i >= limit || insert && len(f.text) >= limit {
		return false
	}
	for len(f.text) < i {
		f.text = append(f.text, ' ')
	}
	if insert || i == len(f.text) {
		f.text = slices.Insert(f.text, i, r)
	} else {
		f.text[i] = r
	}
	return true
}

func (f *Field) remove(from, to int) {
	f.text = slices.Delete(f.text, min(from, len(f.text)), min(to, len(f.text)))
}

// edit applies a key with the cursor col cells into a field of the given width;
// col equals width after the last cell has been typed. It returns the new col,
// and whether the key was one for a field.
func (f *Field) edit(k Key, col, width int) (newCol int, taken bool, err error) {
	i, before := f.offset+col, string(f.text)
	switch k.Name {
	case "text", "paste":
		i, err = f.enter(k, i, max(width, f.Max))
	case "backspace":
		if i > 0 {
			i--
			f.remove(i, i+1)
		}
	case "delete":
		f.remove(i, i+1)
	case "erase":
		f.remove(i, len(f.text))
	case "ctrl+u":
		f.text, i = nil, 0
	case "end":
		i = length(strings.TrimRight(before, " "))
	case "left":
		if col > 0 || f.offset == 0 {
			return col, false, nil
		}
		i--
	case "right":
		if col < width-1 || i >= len(f.text)-1 {
			return col, false, nil
		}
		i++
	default:
		return col, false, nil
	}
	f.offset = min(f.offset, i)
	if f.Max > width || len(f.text) > width {
		f.offset = max(f.offset, i-width+1)
	}
	if f.Changed != nil && string(f.text) != before {
		f.Changed()
	}
	return i - f.offset, true, err
}

func (f *Field) enter(k Key, i, limit int) (int, error) {
	line, more, _ := strings.Cut(strings.ReplaceAll(k.Text, "\t", " "), "\n")
	for _, r := range line {
		if !f.put(i, r, k.Insert, limit) {
			return i, Fail("Field is full", "The field has no room for more, so the rest was not taken.")
		}
		i++
	}
	if strings.TrimSpace(more) != "" {
		return i, Fail("Some input data ignored", "A field holds one line, so only the first line pasted was taken.")
	}
	return i, nil
}

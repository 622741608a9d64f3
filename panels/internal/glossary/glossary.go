// Package glossary is EXPLAIN: a few lines on each term and abend code.
package glossary

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"dslist/ui"
)

// source has a paragraph for each entry. Its first line is the names, parted by commas.
//
//go:embed terms.txt
var source string

type entry struct {
	names []string
	text  string
}

func entries() (all []entry) {
	for paragraph := range strings.SplitSeq(strings.TrimSpace(strings.ReplaceAll(source, "\r", "")), "\n\n") {
		names, text, _ := strings.Cut(paragraph, "\n")
		all = append(all, entry{strings.Split(names, ", "), strings.ReplaceAll(text, "\n", " ")})
	}
	return all
}

// key makes the spellings of a term alike: S213-4C and 213-4C, dead space and DEAD-SPACES.
func key(term string) string {
	term = strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToUpper(r)
		}
		return -1
	}, term)
	if len(term) >= 4 && term[0] == 'S' && unicode.IsDigit(rune(term[2])) {
		term = term[1:]
	}
	if len(term) > 3 {
		term = strings.TrimSuffix(term, "S")
	}
	return term
}

// lookup returns the entry of that name, or else those with a name that starts so.
func lookup(term string) (found []entry) {
	want := key(term)
	for _, e := range entries() {
		if slices.ContainsFunc(e.names, func(name string) bool { return key(name) == want }) {
			return []entry{e}
		}
		if slices.ContainsFunc(e.names, func(name string) bool { return strings.HasPrefix(key(name), want) }) {
			found = append(found, e)
		}
	}
	return found
}

// Explain shows a term in a window, or on a page all that fit it. Without a term it shows them all.
func Explain(s *ui.Screen, term string) error {
	found := lookup(term)
	switch len(found) {
	case 0:
		return ui.Fail("Term not known", fmt.Sprintf("There is nothing on %s. EXPLAIN alone lists the terms and abend codes.", term))
	case 1:
		s.Show(window{found[0]})
		return nil
	}
	page := &ui.Page{Title: "EXPLAIN - Terms and Abend Codes", About: "EXPLAIN with a term or an abend code shows only that one, on any panel."}
	for _, e := range found {
		page.Lines = append(page.Lines, ui.Paragraph{Term: e.names[0], Text: e.text}, ui.Paragraph{})
	}
	s.Show(page)
	return nil
}

type window struct{ entry }

func (w window) Frame() ui.Frame {
	const width = 72
	height := 0
	ui.Print(width, 0, true, func(c *ui.Canvas) { height = c.Paragraph(2, 1, ui.Green, w.text) })
	return ui.Frame{
		Title: "EXPLAIN - " + strings.Join(w.names[:min(len(w.names), 3)], ", "), About: w.text, Width: width, Height: height,
		Enter: func(s *ui.Screen) error { s.Close(); return nil },
	}
}

func (w window) Draw(c *ui.Canvas) { c.Paragraph(1, 1, ui.Green, w.text) }

package browse

import (
	"fmt"
	"math"

	"dslist/engine"
	"dslist/internal/editor/search"
	"dslist/internal/prose"
	"dslist/ui"
)

// spot is a line, from 1, and a column of its data, from 0.
type spot struct{ line, col int }

// finder is what RFIND remembers.
type finder struct {
	query     search.Query
	highlight *search.Matcher
	ranOut    bool // the last search hit the end, so a repeat starts from the other
}

// searched returns the bytes of a line that a string is matched against.
func (p *panel) searched(l line, page *engine.CodePage) []byte {
	data := p.display.record(l)
	if !p.display.ascii || l.text != nil || p.query.Find.Form == search.Hex {
		return data
	}
	recoded := make([]byte, len(data))
	for i, b := range data {
		recoded[i], _ = page.Byte(rune(b))
	}
	return recoded
}

func (p *panel) findCommand(s *ui.Screen, operands string) error {
	if operands == "" {
		return p.repeatFind(s, "")
	}
	q, err := search.Parse(operands, p.query)
	if err != nil {
		return err
	}
	if q.Scope != search.AnyLine {
		return ui.Fail("Put string in quotes", "Browse has no excluded lines, so X and NX are not operands here.")
	}
	return p.find(s, q)
}

// repeatFind is RFIND, and a FIND that was typed before its key was pressed.
func (p *panel) repeatFind(s *ui.Screen, typed string) error {
	if verb, operands := cutWord(typed); verb == "F" || verb == "FIND" {
		return p.findCommand(s, operands)
	} else if typed != "" {
		return p.findCommand(s, typed)
	}
	if p.query.IsZero() {
		return ui.Fail("Enter a FIND command", "RFIND repeats the last FIND, and there has been none.")
	}
	q := p.query
	_, inData := p.cursor(s)
	switch back, afresh := q.Direction.Backward(), p.ranOut && !inData; {
	case afresh && back:
		q.Direction = search.Last
	case afresh:
		q.Direction = search.First
	case back:
		q.Direction = search.Prev
	default:
		q.Direction = search.Next
	}
	return p.find(s, q)
}

// hunt is one search, among the lines from first to last.
type hunt struct {
	matcher      *search.Matcher
	searched     func(line) []byte
	first, last  int
	found        spot
	times, lines int
}

func (p *panel) find(s *ui.Screen, q search.Query) error {
	page := p.page()
	matcher, err := q.Compile(page)
	if err != nil {
		return err
	}
	h := hunt{matcher: matcher, searched: func(l line) []byte { return p.searched(l, page) }}
	if h.first, h.last, err = p.labelRange(q.Labels); err != nil {
		return err
	}
	p.query, p.highlight = q, matcher
	from, inData := p.cursor(s)
	switch {
	case q.Direction == search.First || q.Direction == search.All:
		from = spot{}
	case q.Direction == search.Last:
		if from.line, err = p.count(s, h.last); err != nil {
			return err
		}
		from.col = math.MaxInt
	case !inData:
		from = spot{p.top, 0}
	case q.Direction == search.Next:
		from.col++
	}
	err = p.scan(s, "Searching for "+q.Describe(), func(scan scanner) error {
		if q.Direction.Backward() {
			return h.backward(scan, from)
		}
		return h.forward(scan, from, q.Direction == search.All)
	})
	if err != nil {
		return err
	}
	if p.ranOut = h.times == 0; p.ranOut {
		s.Report(miss(q, q.Direction == search.Last || q.Direction != search.Prev && from.line <= h.first && from.col == 0))
		s.Focus(nil)
		return nil
	}
	if q.Direction == search.All {
		s.Say(fmt.Sprintf("%d %s", h.times, q.Describe()),
			fmt.Sprintf("%s was found %s in %s.", q.Describe(), prose.Count(h.times, "time"), prose.Count(h.lines, "line")))
	} else {
		s.Say(q.Describe()+" found", fmt.Sprintf("Found in line %d, column %d.", h.found.line, h.found.col+1))
	}
	return p.reveal(s, h.found, matcher.Len())
}

func miss(q search.Query, everywhere bool) error {
	switch {
	case everywhere:
		return ui.Fail("No "+q.Describe()+" found", q.Describe()+" is in none of the lines and columns searched.")
	case q.Direction.Backward():
		return ui.Fail("*Top of data reached*", q.Describe()+" was not found above. RFIND goes on from the bottom.")
	}
	return ui.Fail("*Bottom of data reached*", q.Describe()+" was not found below. RFIND goes on from the top.")
}

func (h *hunt) forward(scan scanner, from spot, all bool) error {
	return scan(max(from.line, h.first), func(n int, l line) bool {
		if n > from.line {
			from.col = 0
		}
		data := h.searched(l)
		if col := h.matcher.Next(data, from.col); col >= 0 && n <= h.last {
			if h.times == 0 {
				h.found = spot{n, col}
			}
			h.times, h.lines = h.times+max(len(h.matcher.All(data)), 1), h.lines+1
		}
		return n < h.last && (all || h.times == 0)
	})
}

// backward reads ever longer stretches before a spot, since records can only be read forward.
func (h *hunt) backward(scan scanner, before spot) error {
	for last, stretch := min(before.line, h.last), 1024; last >= h.first && h.times == 0; last, stretch = last-stretch, 2*stretch {
		err := scan(max(last-stretch+1, h.first), func(n int, l line) bool {
			limit := math.MaxInt
			if n == before.line {
				limit = before.col
			}
			if col := h.matcher.Prev(h.searched(l), limit); col >= 0 {
				h.found, h.times = spot{n, col}, 1
			}
			return n < last
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// reveal puts the cursor on a string, which becomes the second line if it was out of view.
func (p *panel) reveal(s *ui.Screen, at spot, length int) error {
	if at.line < p.top || at.line >= p.top+p.pageLines() {
		if err := p.moveTo(s, at.line-min(p.pageLines()-1, 1)); err != nil {
			return err
		}
	}
	if at.col < p.left || at.col+length > p.left+p.across() {
		if p.left = 0; at.col+length > p.across() {
			p.left = max(min(at.col-10, p.recordWidth()-p.across()), 0)
		}
	}
	s.MoveCursor(p.rowOf(at.line), p.gutter+at.col-p.left)
	return nil
}

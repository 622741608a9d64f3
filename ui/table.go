package ui

import (
	"fmt"
	"slices"
	"strings"
)

// Table is a scrolling list whose rows take line commands. It asks only for the
// rows on display, so the list may be huge, and may grow or be sorted at any
// time: what is typed on a row stays with the row's key.
type Table[K comparable] struct {
	Len func() int
	Key func(i int) K
	// Row paints row i on a canvas of its own, including those fields of line that it wants.
	Row func(c *Canvas, i int, line *Line)
	// End paints the line after the last row.
	End    func(c *Canvas)
	Height int // lines to a row; 1 if zero
	Top    int // the first row on display

	lines  map[K]*Line
	page   int
	cursor int    // the row under the cursor, or -1
	last   string // what = repeats
}

// Line holds the input fields of one row.
type Line struct {
	Command Field
	Prompt  Field // an operand typed in a column of its own

	index int // where the row was last seen
}

func (l *Line) blank() bool { return l.Command.Value() == "" && l.Prompt.Value() == "" }

// Status returns "Row 1 of 2", for Frame.Status.
func (t *Table[K]) Status() string {
	return fmt.Sprintf("Row %d of %d", min(t.Top+1, t.Len()), t.Len())
}

func (t *Table[K]) line(i int) *Line {
	k := t.Key(i)
	l := t.lines[k]
	if l == nil {
		if t.lines == nil {
			t.lines = map[K]*Line{}
		}
		l = &Line{Command: Field{Quiet: true, Max: 80}, Prompt: Field{Quiet: true, Upper: true}}
		t.lines[k] = l
	}
	l.index = i
	return l
}

// Draw paints the rows that fit.
func (t *Table[K]) Draw(c *Canvas) {
	height, n := max(t.Height, 1), t.Len()
	t.page, t.Top, t.cursor = max(1, c.height/height), max(0, min(t.Top, n-1)), -1
	end := min(n, t.Top+t.page)
	for k, l := range t.lines {
		if l.blank() && (l.index < t.Top || l.index >= end || t.Key(l.index) != k) {
			delete(t.lines, k)
		}
	}
	for i := t.Top; i < end; i++ {
		row := c.Sub((i-t.Top)*height, 0, height, c.width)
		if _, _, ok := row.Cursor(); ok {
			t.cursor = i
		}
		t.Row(row, i, t.line(i))
	}
	if end == n && t.End != nil {
		t.End(c.Sub((end-t.Top)*height, 0, 1, c.width))
	}
}

// Cursor returns the row under the cursor, and false if the cursor is on none.
func (t *Table[K]) Cursor() (int, bool) {
	return t.cursor, t.page > 0 && t.cursor >= 0 && t.cursor < t.Len()
}

// Scroll scrolls up or down. It suits Frame.Scroll.
func (t *Table[K]) Scroll(s *Screen, by Scroll) error {
	if !by.Vertical() {
		return notActive("Scrolling sideways")
	}
	top := by.Apply(t.Top, t.page, t.cursor-t.Top, t.Len()+1)
	if top >= t.Len() && by.word != "" {
		top = t.Top // a page further there is nothing to see
	}
	switch top = max(0, min(top, t.Len()-1)); {
	case top != t.Top:
		t.Top = top
	case by.Direction == Up:
		s.Say("* Top of list reached *", "The first row is on display.")
	default:
		s.Say("*Bottom of list reached*", "The last row is on display.")
	}
	return nil
}

// Overruns reports whether a scroll down would show the end of the rows, for a list that has more to come.
func (t *Table[K]) Overruns(by Scroll) bool {
	return by.Apply(t.Top, t.page, t.cursor-t.Top, t.Len())+t.page >= t.Len()
}

// Focus puts the cursor on the command field of row i, scrolling to it if need be.
func (t *Table[K]) Focus(s *Screen, i int) {
	t.Reveal(i)
	s.Focus(&t.line(i).Command)
}

// Reveal scrolls to row i, unless it is on display.
func (t *Table[K]) Reveal(i int) {
	if i < t.Top || i >= t.Top+t.page {
		t.Top = i
	}
}

// Reset drops what is typed on the rows.
func (t *Table[K]) Reset() { t.lines = nil }

// find returns the index of the row with key k, which was last seen at hint, or -1.
func (t *Table[K]) find(k K, hint int) int {
	n := t.Len()
	if hint < n && t.Key(hint) == k {
		return hint
	}
	for i := range n {
		if t.Key(i) == k {
			return i
		}
	}
	return -1
}

// Pending reports whether any row has a line command typed on it.
func (t *Table[K]) Pending() bool {
	for _, l := range t.lines {
		if l.Command.Value() != "" {
			return true
		}
	}
	return false
}

// Ready reports whether there are line commands, and no block lacks its other end.
func (t *Table[K]) Ready() bool {
	open := false
	for _, l := range t.lines {
		open = open != strings.HasPrefix(l.Command.Value(), "//")
	}
	return !open && t.Pending()
}

// order is one line command to run.
type order[K comparable] struct {
	key     K
	index   int
	command string
	prompt  string
}

// Run calls do for each line command typed, from the top down, with = and
// blocks between two // resolved. It stops at the first error, and leaves that
// command and the later ones on their rows. do may change the rows.
func (t *Table[K]) Run(s *Screen, do func(key K, command, prompt string) error) error {
	return t.RunTogether(s, func(string) bool { return false },
		func(keys []K, command, prompt string) error { return do(keys[0], command, prompt) })
}

// RunTogether is Run, but successive rows with the same command and prompt go to
// do in one call, if together says so of the command.
func (t *Table[K]) RunTogether(s *Screen, together func(command string) bool, do func(keys []K, command, prompt string) error) error {
	orders, err := t.orders()
	for len(orders) > 0 && err == nil {
		n := 1
		for first := orders[0]; n < len(orders) && together(first.command) &&
			strings.EqualFold(orders[n].command, first.command) && orders[n].prompt == first.prompt; {
			n++
		}
		err = t.runGroup(s, orders[:n], do)
		last := orders[n-1]
		if orders = orders[n:]; s.Leaving() {
			break
		}
		if i := t.find(last.key, last.index); i >= 0 && err == nil && len(orders) == 0 {
			t.Focus(s, i)
		}
	}
	return err
}

// runGroup runs one command on some rows. If that fails, the command is back on them.
func (t *Table[K]) runGroup(s *Screen, group []order[K], do func(keys []K, command, prompt string) error) error {
	keys := make([]K, len(group))
	for i, o := range group {
		keys[i] = o.key
		delete(t.lines, o.key)
	}
	err := do(keys, group[0].command, group[0].prompt)
	if err == nil {
		t.last = group[0].command
		return nil
	}
	for _, o := range slices.Backward(group) {
		if i := t.find(o.key, o.index); i >= 0 {
			t.Focus(s, i)
			t.line(i).Command.Set(o.command)
			t.line(i).Prompt.Set(o.prompt)
		}
	}
	return err
}

func (t *Table[K]) orders() ([]order[K], error) {
	var typed, orders []order[K]
	for k, l := range t.lines {
		if command := l.Command.Value(); command != "" {
			if i := t.find(k, l.index); i >= 0 {
				typed = append(typed, order[K]{k, i, command, l.Prompt.Value()})
			} else {
				delete(t.lines, k)
			}
		}
	}
	slices.SortFunc(typed, func(a, b order[K]) int { return a.index - b.index })
	var marks []K
	for n := 0; n < len(typed); n++ {
		first, isBlock := strings.CutPrefix(typed[n].command, "//")
		if !isBlock {
			orders = append(orders, typed[n])
			continue
		}
		if n++; n == len(typed) {
			return nil, Fail("Block command incomplete", "Type // on the last row of the block too.")
		}
		second, closes := strings.CutPrefix(typed[n].command, "//")
		first, second = strings.TrimSpace(first), strings.TrimSpace(second)
		command := max(first, second)
		if !closes || command == "" || first != "" && second != "" && !strings.EqualFold(first, second) {
			return nil, Fail("Command conflict", "A block takes one command, typed after either //, and none on the rows between.")
		}
		for i := typed[n-1].index; i <= typed[n].index; i++ {
			orders = append(orders, order[K]{t.Key(i), i, command, ""})
		}
		marks = append(marks, typed[n-1].key, typed[n].key)
	}
	last := t.last
	for i := range orders {
		if orders[i].command == "=" {
			orders[i].command = last
		}
		if last = orders[i].command; last == "" {
			return nil, Fail("No command to repeat", "= repeats the last line command, and there has been none.")
		}
	}
	for _, k := range marks {
		t.lines[k].Command.Set("")
	}
	return orders, nil
}

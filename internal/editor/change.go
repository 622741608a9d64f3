package editor

import (
	"bytes"
	"cmp"
	"slices"

	"dslist/internal/ebcdic"
	"dslist/internal/editor/search"
	"dslist/internal/prose"
)

func (e *Editor) changeCommand(text string) (Message, error) {
	q, err := search.ParseChange(text, e.query)
	if err != nil {
		return Message{}, err
	}
	return e.changeFound(q)
}

func (e *Editor) repeatChange(text string) (Message, error) {
	if verb, rest := cutVerb(text); verb == "CHANGE" {
		return e.changeCommand(rest)
	}
	if e.change.IsZero() {
		return Message{}, refuse("Enter a CHANGE command", "RCHANGE repeats the last CHANGE, and there has been none.")
	}
	return e.changeFound(e.again(e.change))
}

func (e *Editor) changeFound(q search.Query) (Message, error) {
	h, err := e.begin(q)
	if err != nil {
		return Message{}, err
	}
	with, err := q.Replacer(e.opts.Page, e.modes.Caps)
	if err != nil {
		return Message{}, err
	}
	length := len(with(blanks(h.matcher.Len())))
	if err := e.reshapable(); err != nil && length != h.matcher.Len() {
		return Message{}, err
	}
	if n := len(q.Columns); n > 0 {
		last := max(q.Columns[n-1], q.Columns[0]+h.matcher.Len()-1)
		if err := cmp.Or(e.outsideNumbers(q.Columns[0]-1), e.outsideNumbers(min(last, e.opts.Width)-1)); err != nil {
			return Message{}, err
		}
	}
	e.change, e.excluding = q, false
	if q.Direction == search.All {
		return e.changeAll(h, with)
	}
	pos, col, err := e.seek(h, true)
	if err != nil {
		return Message{}, err
	}
	e.show(pos, col, length)
	if !e.changeLine(h, pos, []int{col}, with) {
		return Message{}, noRoomToChange(h, 1)
	}
	if !q.Direction.Backward() {
		e.cursor.col = min(col+length, e.opts.Width)
	}
	return say(q.Describe()+" changed", "Changed to %s in line %d.", q.With, e.index(pos)+1), nil
}

func noRoomToChange(h hunt, lines int) error {
	return regret("Error - "+h.Describe(), "%s marked ==ERR> had no room for %s and stayed unchanged. LOCATE ERROR finds them.", prose.Count(lines, "line"), h.With)
}

func (e *Editor) changeAll(h hunt, with func([]byte) []byte) (Message, error) {
	times, lines, failed := 0, 0, 0
	for pos, ln := range e.recordsIn(h.lines) {
		if !e.admits(h, pos) {
			continue
		}
		starts := h.matcher.All(ln.data)
		if len(starts) == 0 {
			continue
		}
		if e.exclude(pos, false); lines+failed == 0 {
			e.show(pos, starts[0], 1)
		}
		if e.changeLine(h, pos, starts, with) {
			times, lines = times+len(starts), lines+1
		} else {
			failed++
		}
	}
	switch e.ranOut = lines+failed == 0; {
	case failed > 0:
		return Message{}, noRoomToChange(h, failed)
	case lines == 0:
		return Message{}, e.notFound(h)
	}
	return say(h.Describe()+" changed", "Changed to %s %s in %s.", h.With, prose.Count(times, "time"), prose.Count(lines, "line")), nil
}

// changeLine replaces the strings at starts, all or none. When the length differs,
// gaps of two or more blanks give or take the difference, so later columns stay put.
func (e *Editor) changeLine(h hunt, pos int, starts []int, with func([]byte) []byte) bool {
	id, n := e.order[pos], h.matcher.Len()
	last := starts[len(starts)-1] + n
	data := padded(e.line(id).data, last)
	limit := e.shiftEnd(data, last-1)
	end := min(limit, len(data))
	out := slices.Clone(data[:starts[0]])
	for i, at := range starts {
		out = append(out, with(data[at:at+n])...)
		until := end
		if i+1 < len(starts) {
			until = starts[i+1]
		}
		if between := data[at+n : until]; isBlank(data[at : at+n]) {
			out = append(out, between...)
		} else {
			out = append(out, absorb(between, len(out)-(at+n))...)
		}
	}
	if len(ebcdic.TrimBlanks(out)) > limit {
		e.writable(id).flags |= flagError
		return false
	}
	if out = out[:min(len(out), limit)]; end < len(data) {
		out = append(ebcdic.Pad(out, end), data[end:]...)
	}
	if e.opts.Format != Undefined {
		out = e.fit(out)
	}
	e.set(id, out)
	e.writable(id).flags = e.line(id).flags&^flagError | flagChanged
	return true
}

// absorb shortens the gaps in text by excess blanks, or widens the first if excess is negative.
func absorb(text []byte, excess int) []byte {
	var out []byte
	for excess != 0 {
		at := bytes.Index(text, blanks(2))
		if at < 0 {
			break
		}
		gap := indent(text[at:])
		taken := min(excess, gap-1)
		out, text, excess = slices.Concat(out, text[:at], blanks(gap-taken)), text[at+gap:], excess-taken
	}
	return append(out, text...)
}

package editor

import (
	"cmp"
	"maps"
	"slices"

	"dslist/internal/editor/search"
	"dslist/internal/prose"
)

// marks is the kinds of line that LOCATE looks for and RESET clears.
type marks struct{ changed, command, erred, excluded, label, special, info, find, hide bool }

func takeMarks(args *operands) marks {
	return marks{
		changed:  args.take("CHANGE", "CHG", "CHA", "C"),
		command:  args.take("COMMAND", "CMD", "COM"),
		erred:    args.take("ERROR", "ERR"),
		excluded: args.take("EXCLUDED", "EXCLUDE", "EXC", "EX", "X"),
		label:    args.take("LABEL", "LABELS", "LAB"),
		special:  args.take("SPECIAL", "SPE"),
		info:     args.take("INFOLINE", "INFO"),
	}
}

func (e *Editor) marked(m marks, pos int) bool {
	id := e.order[pos]
	ln := e.line(id)
	return (m.changed && ln.flags&flagChanged != 0) || (m.erred && ln.flags&flagError != 0) ||
		(m.excluded && e.state[pos] == hidden && e.state[pos-1] != hidden) ||
		(m.special && ln.kind > Input) || (m.info && ln.kind == Info) ||
		(m.label && e.labels[id] != "") || (m.command && e.pending[id] != prefix{})
}

// locate scrolls to a line number, a label, or the next line of some kind.
func (e *Editor) locate(args *operands) error {
	if n, ok := args.number(); ok {
		if err := args.done(); err != nil {
			return err
		}
		e.top = e.numbered(n)
		return nil
	}
	labels, m := args.labels(), takeMarks(args)
	word, _ := args.takeFunc(func(word string) bool { d, ok := search.ParseDirection(word); return ok && d != search.All })
	if err := args.done(); err != nil {
		return err
	}
	if m == (marks{}) {
		if len(labels) != 1 {
			return refuse("Missing operand", "LOCATE takes a line number, a label, or one of CHANGE, COMMAND, ERROR, EXCLUDED, LABEL and SPECIAL.")
		}
		pos, err := e.labelPosition(labels[0])
		if err == nil {
			e.top = pos
		}
		return err
	}
	lines, err := e.labelSpan(labels)
	if err != nil {
		return err
	}
	pos, way := max(e.top+1, lines.from), 1
	switch direction, _ := search.ParseDirection(word); direction {
	case search.First:
		pos = lines.from
	case search.Last:
		pos, way = lines.to-1, -1
	case search.Prev:
		pos, way = min(e.top, lines.to)-1, -1
	}
	for ; pos >= lines.from && pos < lines.to; pos += way {
		if e.marked(m, pos) {
			e.top = pos
			return nil
		}
	}
	return regret("No such line found", "There is no line of that kind in that direction. FIRST searches from the top.")
}

// numbered finds a line by the number that the screen shows for it, or the line before where it would be.
func (e *Editor) numbered(n int) int {
	if n == 0 || e.Len() == 0 {
		return 0
	}
	if e.numbers == (numbering{}) {
		return e.positionOfIndex(min(n, e.Len()) - 1)
	}
	found := 0
	for pos, ln := range e.recordsIn(e.everything()) {
		if number, _ := e.shownNumber(ln.data); number > n {
			break
		}
		found = pos
	}
	return found
}

func (e *Editor) reset(args *operands) error {
	m := takeMarks(args)
	m.find, m.hide = args.take("FIND", "F"), args.take("HIDE", "H")
	if all := args.take("ALL"); all || m == (marks{}) {
		m = marks{changed: true, command: true, erred: true, excluded: true, special: true, find: true, label: all, hide: all}
	}
	lines, err := e.labelSpan(args.labels())
	if err == nil {
		err = args.done()
	}
	if err != nil {
		return err
	}
	whole := lines == e.everything()
	inside := func(id LineID) bool {
		return whole || slices.Contains(e.order[lines.from:lines.to], id)
	}
	for pos, ln := range e.recordsIn(lines) {
		if m.changed && ln.flags&flagChanged != 0 {
			e.writable(e.order[pos]).flags &^= flagChanged
		}
		if m.erred && ln.flags&flagError != 0 {
			e.writable(e.order[pos]).flags &^= flagError
		}
	}
	maps.DeleteFunc(e.pending, func(id LineID, _ prefix) bool { return m.command && inside(id) })
	maps.DeleteFunc(e.labels, func(id LineID, _ string) bool { return m.label && inside(id) })
	if m.excluded {
		e.excludeAll(lines, false)
	}
	e.removeSpecial(lines, func(id LineID) bool { return m.special || (m.info && e.line(id).kind == Info) })
	if m.find {
		e.highlight = nil
	}
	e.modes.Hide = e.modes.Hide && !m.hide
	e.cursor = place{}
	return nil
}

func (e *Editor) flip(args *operands) error {
	labels := args.labels()
	if len(labels) == 1 {
		labels = append(labels, labels[0])
	}
	lines, err := e.labelSpan(labels)
	if err == nil {
		err = args.done()
	}
	for pos := lines.from; pos < lines.to && err == nil; pos++ {
		e.exclude(pos, e.state[pos] == shown)
	}
	return err
}

// selection is the records of a span that a scope takes in.
type selection struct {
	span
	scope search.Scope
}

func (e *Editor) selects(s selection, pos int) bool {
	return e.state[pos] != special && s.scope.Admits(e.state[pos] == hidden)
}

func (e *Editor) selected(s selection) (ids []LineID) {
	for pos := s.from; pos < s.to; pos++ {
		if e.selects(s, pos) {
			ids = append(ids, e.order[pos])
		}
	}
	return ids
}

func (e *Editor) deleteLines(args *operands) (Message, error) {
	all, scope, labels := args.take("ALL"), args.scope(), args.labels()
	lines, err := e.labelSpan(labels)
	if err = cmp.Or(err, args.done(), e.reshapable()); err != nil {
		return Message{}, err
	}
	if scope == search.AnyLine && labels == nil {
		return Message{}, refuse("Missing operand", "Say which lines: DELETE ALL X, DELETE ALL NX, or DELETE ALL .A .B.")
	}
	left := 1
	if all || labels != nil {
		left = lines.to
	}
	for end := lines.from; end < lines.to; end++ {
		if e.selects(selection{lines, scope}, end) {
			if left--; left == 0 {
				lines.to = end + 1
			}
		}
	}
	n := e.remove(lines, func(pos int) bool { return e.selects(selection{lines, scope}, pos) })
	return say(prose.Count(n, "line")+" deleted", "UNDO brings deleted lines back."), nil
}

func (e *Editor) dataOf(ids []LineID) [][]byte {
	records := make([][]byte, len(ids))
	for i, id := range ids {
		records[i] = e.line(id).data
	}
	return records
}

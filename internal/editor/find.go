package editor

import (
	"fmt"
	"math"

	"dslist/internal/editor/search"
	"dslist/internal/prose"
)

// finder is what RFIND and RCHANGE remember.
type finder struct {
	query     search.Query
	change    search.Query
	excluding bool // the query came from EXCLUDE
	ranOut    bool // the last search hit the end, so a repeat starts from the other
	highlight *search.Matcher
}

func (e *Editor) compile(q search.Query) (*search.Matcher, error) {
	m, err := q.Compile(e.opts.Page)
	if err != nil {
		return nil, err
	}
	if n := len(q.Columns); n > 0 && q.Columns[n-1] > e.opts.Width {
		return nil, refuse("Invalid column", "The records have only %d columns.", e.opts.Width)
	}
	if e.opts.Format == Undefined {
		return m.Within(e.lo, e.hi, 0), nil
	}
	return m.Within(e.lo, e.hi, e.opts.Width), nil
}

// Highlight returns the matcher of the last search, for marking what it finds, or nil.
func (e *Editor) Highlight() *search.Matcher { return e.highlight }

// hunt is one search under way.
type hunt struct {
	search.Query
	matcher *search.Matcher
	lines   span
}

func (e *Editor) begin(q search.Query) (hunt, error) {
	m, err := e.compile(q)
	if err != nil {
		return hunt{}, err
	}
	lines, err := e.labelSpan(q.Labels)
	if err == nil {
		e.query, e.highlight = q, m
	}
	return hunt{q, m, lines}, err
}

func (e *Editor) admits(h hunt, pos int) bool {
	return e.state[pos] != special && h.Scope.Admits(e.state[pos] == hidden)
}

// start is where a search begins: for a forward search the first column that
// may match, for a backward one the column before which a match must start.
func (e *Editor) start(h hunt, atCursor bool) (pos, col int) {
	c := e.cursor
	switch {
	case h.Direction == search.First:
		return 0, 0
	case h.Direction == search.Last:
		return e.bottom(), 0
	case c.area == CommandLine:
		return e.top, 0
	case c.area == PrefixArea:
		return c.pos, 0
	case h.Direction == search.Prev || atCursor:
		return c.pos, c.col
	}
	return c.pos, c.col + 1
}

// seek finds one match, or says why there is none.
func (e *Editor) seek(h hunt, atCursor bool) (pos, col int, err error) {
	pos, col = e.start(h, atCursor)
	way, next, restart, whole := 1, h.matcher.Next, 0, e.index(pos) <= e.index(h.lines.from) && col == 0
	if h.Direction.Backward() {
		way, next, restart, whole = -1, h.matcher.Prev, math.MaxInt, pos >= h.lines.to
	}
	for ; pos >= 0 && pos <= e.bottom(); pos, col = pos+way, restart {
		if pos < h.lines.from || pos >= h.lines.to || !e.admits(h, pos) {
			continue
		}
		if at := next(e.at(pos).data, col); at >= 0 {
			e.ranOut = false
			return pos, at, nil
		}
	}
	e.ranOut = true
	e.put(CommandLine, 0, 0)
	switch {
	case whole:
		return 0, 0, e.notFound(h)
	case way < 0:
		return 0, 0, regret("*Top of data reached*", "%s was not found above. RFIND goes on from the bottom.", h.Describe())
	}
	return 0, 0, regret("*Bottom of data reached*", "%s was not found below. RFIND goes on from the top.", h.Describe())
}

func (e *Editor) notFound(h hunt) error {
	lo, hi := e.lo+1, e.hi
	if n := len(h.Columns); n > 0 {
		lo, hi = h.Columns[0], h.Columns[n-1]
	}
	return regret("No "+h.Describe()+" found", "%s is in none of the lines searched, in columns %d to %d.", h.Describe(), lo, hi)
}

func (e *Editor) show(pos, col, length int) {
	e.exclude(pos, false)
	e.reveal(pos)
	e.revealColumns(col, col+length)
	e.put(DataArea, pos, col)
}

func (e *Editor) find(q search.Query) (Message, error) {
	h, err := e.begin(q)
	if err != nil {
		return Message{}, err
	}
	e.excluding = false
	if q.Direction == search.All {
		return e.findAll(h, false)
	}
	pos, col, err := e.seek(h, false)
	if err != nil {
		return Message{}, err
	}
	e.show(pos, col, h.matcher.Len())
	return say(q.Describe()+" found", "Found in line %d, column %d.", e.index(pos)+1, col+1), nil
}

func (e *Editor) findAll(h hunt, exclude bool) (Message, error) {
	times, lines, first := 0, 0, 0
	for pos, ln := range e.recordsIn(h.lines) {
		if !e.admits(h, pos) {
			continue
		}
		if n := len(h.matcher.All(ln.data)); n > 0 {
			if times, lines = times+n, lines+1; first == 0 {
				first = pos
			}
			e.exclude(pos, exclude)
		}
	}
	if e.ranOut = times == 0; times == 0 {
		return Message{}, e.notFound(h)
	}
	if !exclude {
		e.show(first, h.matcher.Next(e.at(first).data, 0), h.matcher.Len())
	}
	return say(fmt.Sprintf("%d %s", times, h.Describe()), "%s was found %s in %s.", h.Describe(), prose.Count(times, "time"), prose.Count(lines, "line")), nil
}

func (e *Editor) excludeCommand(text string) (Message, error) {
	if args, err := splitOperands(text); err == nil && args.take("ALL") {
		if labels := args.labels(); len(labels) != 1 && args.done() == nil {
			lines, err := e.labelSpan(labels)
			if err == nil {
				e.excludeAll(lines, true)
			}
			return Message{}, err
		}
	}
	q, err := search.Parse(text, e.query)
	if err != nil {
		return Message{}, err
	}
	return e.excludeFound(q)
}

func (e *Editor) excludeFound(q search.Query) (Message, error) {
	h, err := e.begin(q)
	if err != nil {
		return Message{}, err
	}
	e.excluding, h.Scope = true, search.NotExcluded
	if q.Direction == search.All {
		return e.findAll(h, true)
	}
	pos, _, err := e.seek(h, false)
	if err != nil {
		return Message{}, err
	}
	e.exclude(pos, true)
	e.pointAt(pos)
	return say(q.Describe()+" excluded", "Line %d is now excluded.", e.index(pos)+1), nil
}

// again turns a query into its repetition.
func (e *Editor) again(q search.Query) search.Query {
	switch back := q.Direction.Backward(); {
	case e.ranOut && e.cursor.area == CommandLine && back:
		q.Direction = search.Last
	case e.ranOut && e.cursor.area == CommandLine:
		q.Direction = search.First
	case back:
		q.Direction = search.Prev
	default:
		q.Direction = search.Next
	}
	return q
}

// repeatFind is RFIND, and FIND or CHANGE typed before the key was pressed.
func (e *Editor) repeatFind(text string) (Message, error) {
	switch verb, rest := cutVerb(text); {
	case verb == "CHANGE":
		q, err := search.ParseChange(rest, e.query)
		if err != nil {
			return Message{}, err
		}
		e.change = q
		return e.find(q)
	case verb == "FIND":
		return e.findCommand(rest)
	case verb == "EXCLUDE":
		return e.excludeCommand(rest)
	case text != "":
		return e.findCommand(text)
	case e.query.IsZero():
		return Message{}, refuse("Enter a FIND command", "RFIND repeats the last FIND, and there has been none.")
	case e.excluding:
		return e.excludeFound(e.again(e.query))
	}
	return e.find(e.again(e.query))
}

func (e *Editor) findCommand(text string) (Message, error) {
	q, err := search.Parse(text, e.query)
	if err != nil {
		return Message{}, err
	}
	return e.find(q)
}

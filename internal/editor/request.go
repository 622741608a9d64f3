package editor

import (
	"cmp"
	"slices"
	"strings"

	"dslist/internal/editor/search"
	"dslist/internal/prose"
)

// Action is a command that needs the world outside the editor.
type Action int

// The actions, with what the panel does once it has done its part.
const (
	Save    Action = iota // then Editor.Saved
	End                   // save if Editor.Changed, and leave
	Cancel                // leave without saving
	Copy                  // read Name, then Editor.Receive
	Move                  // the same, and Name is to be deleted
	Create                // write Records to Name, which must be new, then Editor.Sent
	Replace               // the same, and Name may exist
	Compare               // read Name, or the stored data if there is none, then Editor.Compare
	Edit                  // open Name on top of this edit
	View
	Browse
)

func actionNames() []string {
	return strings.Fields("SAVE END CANCEL COPY MOVE CREATE REPLACE COMPARE EDIT VIEW BROWSE")
}

func (a Action) String() string { return actionNames()[a] }

// Request asks the panel for an action. The data must not change before it is answered.
type Request struct {
	Action  Action
	Name    string   // MEMBER, DSN or DSN(MEMBER), with quotes if any were typed; or empty
	Records [][]byte // for Create and Replace
	List    bool     // Compare is to list the differences on a panel of their own

	from    source
	to      target
	lines   []int // the first and last line to copy, if not all
	exclude bool  // COMPARE X
}

// source is lines to be taken elsewhere.
type source struct {
	selection
	marks    []lineCommand
	move     bool
	labelled bool
}

// target is a place for lines from elsewhere.
type target struct {
	pos   int
	marks []lineCommand
}

func (e *Editor) request(action Action, args *operands) (*Request, error) {
	r := &Request{Action: action}
	var err error
	switch action {
	case Save, End, Cancel:
		// A function key brings along whatever was on the command line; leaving ignores it.
		return r, nil
	case Copy, Move:
		if r.to, err = e.target(args); err != nil {
			return nil, err
		}
		for n, ok := args.number(); ok && action == Copy; n, ok = args.number() {
			r.lines = append(r.lines, n)
		}
		if len(r.lines) != 0 && (len(r.lines) != 2 || r.lines[0] < 1 || r.lines[0] > r.lines[1]) {
			return nil, refuse("Invalid line range", "Give the first and the last line to copy, as in COPY MEMBER 10 20.")
		}
	case Create, Replace:
		e.commit() // new lines leave with their numbers
		if r.from, err = e.source(args.labels(), search.AnyLine); err != nil {
			return nil, err
		}
		if r.from.marks == nil && !r.from.labelled {
			return nil, refuse("Enter C or M line cmds", "Mark the lines with C or CC (M or MM to move them), or give labels: %s NAME .ZF .ZL.", action)
		}
		r.Records = e.dataOf(e.selected(r.from.selection))
	case Compare:
		r.exclude = args.take("X", "EX", "EXCLUDE")
		r.List = len(args.tokens) > 1 && args.tokens[len(args.tokens)-1].Keyword() == "LIST"
		if r.List {
			args.tokens = args.tokens[:len(args.tokens)-1]
		}
		args.take("*", "SESSION", "/")
	}
	r.Name = args.name()
	return r, args.done()
}

// marks returns the pending line commands for a primary command to use.
func (e *Editor) marks() (plan, error) {
	p, err := e.planLines()
	if err == nil && p.incomplete {
		m := p.waiting()
		return p, refuse(m.Short, "%s", m.Long)
	}
	return p, err
}

// source finds the lines that labels, or C or M, mark. With neither, it is all lines.
func (e *Editor) source(labels []string, scope search.Scope) (source, error) {
	lines, err := e.labelSpan(labels)
	p, markErr := e.marks()
	s := source{selection: selection{lines, scope}, labelled: labels != nil}
	if p.source != nil && labels == nil {
		s.span, s.marks, s.move = p.source.span, []lineCommand{*p.source}, p.source.verb == "M"
	}
	return s, cmp.Or(err, markErr)
}

// target finds the place that AFTER or BEFORE and a label, or A or B, mark.
func (e *Editor) target(args *operands) (target, error) {
	after, before, labels := args.take("AFTER", "AFT"), args.take("BEFORE", "BEF"), args.labels()
	p, err := e.marks()
	switch err = cmp.Or(err, e.reshapable()); {
	case err != nil:
		return target{}, err
	case len(labels) == 1 && after != before:
		pos, err := e.labelPosition(labels[0])
		if after {
			pos = min(pos+1, e.bottom())
		}
		return target{pos: pos}, err
	case labels != nil || after || before:
	case len(p.targets) == 1 && p.targets[0].verb == "A":
		return target{p.targets[0].to, p.targets}, nil
	case len(p.targets) == 1 && p.targets[0].verb == "B":
		return target{p.targets[0].from, p.targets}, nil
	case e.Len() == 0:
		return target{pos: e.bottom()}, nil
	}
	return target{}, refuse("Enter A or B line cmd", "Mark one place with A or B, or add AFTER or BEFORE and a label.")
}

// Receive answers Copy or Move with the records that were read.
func (e *Editor) Receive(r *Request, records [][]byte) Message {
	if r.lines != nil {
		if r.lines[0] > len(records) {
			return warn("Invalid line range", "%s has only %s.", r.Name, prose.Count(len(records), "line"))
		}
		records = records[r.lines[0]-1 : min(r.lines[1], len(records))]
	}
	defer e.commit()
	if err := e.insert(r.to, records); err != nil {
		return Explain(err)
	}
	return say(prose.Count(len(records), "line")+" copied", "They came from %s.", r.Name)
}

func (e *Editor) insert(to target, records [][]byte) error {
	for _, mark := range to.marks {
		if err := e.roomFor(len(records), mark); err != nil {
			return err
		}
		records = slices.Repeat(records, mark.times(1))
	}
	ids, err := e.adopt(records)
	if err == nil {
		e.consume(to.marks...)
		e.splice(span{to.pos, to.pos}, ids)
	}
	return err
}

// Sent answers Create or Replace once the records are stored; lines marked with M go now.
func (e *Editor) Sent(r *Request) {
	e.release(r.from)
	e.commit()
}

func (e *Editor) release(s source) {
	if e.consume(s.marks...); s.move {
		e.remove(s.span, func(pos int) bool { return e.selects(s.selection, pos) })
	}
}

package editor

import (
	"bytes"
	"slices"
)

// operation is an invertible change: one line's data, or which records stand at an index.
type operation struct {
	line          LineID // 0 for a splice
	before, after []byte
	*exchange     // nil unless it is a splice, so that a change to every line costs less
}

type exchange struct {
	index   int
	out, in []LineID
}

func (o operation) inverse() operation {
	if o.before, o.after = o.after, o.before; o.exchange != nil {
		o.exchange = &exchange{o.index, o.in, o.out}
	}
	return o
}

// group is the changes of one Enter.
type group struct {
	ops           []operation
	before, after numbering
	serial        int
}

type history struct {
	open        []operation // since the last Enter
	openNumbers numbering
	done        []group
	undone      []group
	revision    int
	saved       int // the serial of the group that was last done when the data was saved
}

func (h *history) serial() int {
	if len(h.done) == 0 {
		return 0
	}
	return h.done[len(h.done)-1].serial
}

// Changed reports whether there is anything to save, entered or only typed.
func (e *Editor) Changed() bool {
	return len(e.open) > 0 || e.serial() != e.saved || e.stats != e.opts.Stats
}

// Step names the changes of one Enter.
type Step int

// LastStep returns the step that UNDO would take back.
func (e *Editor) LastStep() Step { return Step(e.serial()) }

// Stands reports whether a step is done, rather than undone.
func (e *Editor) Stands(step Step) bool {
	return slices.ContainsFunc(e.done, func(g group) bool { return Step(g.serial) == step })
}

// Revision is a number that differs whenever the data may differ.
func (e *Editor) Revision() int { return e.revision }

// Saved notes that the data as it stands has been stored. UNDO still goes back past it.
func (e *Editor) Saved() {
	e.commit()
	if e.Changed() {
		e.stats, e.levelUp = e.Stats(), false
	}
	e.opts.Stats, e.saved = e.stats, e.serial()
}

// set replaces a line's data.
func (e *Editor) set(id LineID, data []byte) {
	ln := e.writable(id)
	if bytes.Equal(ln.data, data) {
		return
	}
	before := ln.data
	ln.data = data
	if ln.kind != Data {
		return
	}
	e.revision++
	if n := len(e.open); n > 0 && e.open[n-1].line == id {
		e.open[n-1].after = data
		if bytes.Equal(e.open[n-1].before, data) {
			e.open = e.open[:n-1]
		}
		return
	}
	e.open = append(e.open, operation{line: id, before: before, after: data})
}

// splice puts lines in place of a span. Special lines come and go unrecorded.
func (e *Editor) splice(s span, ids []LineID) {
	out, in := e.onlyRecords(e.order[s.from:s.to]), e.onlyRecords(ids)
	if !slices.Equal(out, in) {
		e.revision++
		e.open = append(e.open, operation{exchange: &exchange{e.index(s.from), out, in}})
	}
	e.rearrange(s, ids)
}

// rearrange changes the order and keeps the window and the cursor on their lines.
func (e *Editor) rearrange(s span, ids []LineID) {
	for _, pos := range []*int{&e.top, &e.cursor.pos} {
		if *pos >= s.to {
			*pos += len(ids) - (s.to - s.from)
		} else if *pos >= s.from {
			if i := slices.Index(ids, e.order[*pos]); i >= 0 {
				*pos = s.from + i
			} else {
				*pos = min(*pos, s.from+len(ids))
			}
		}
	}
	e.replace(s.from, s.to, ids)
}

// remove deletes the lines of a span that doomed picks, and counts them.
func (e *Editor) remove(s span, doomed func(pos int) bool) int {
	for s.from < s.to && !doomed(s.from) {
		s.from++
	}
	for s.from < s.to && !doomed(s.to-1) {
		s.to--
	}
	var kept []LineID
	top := -1
	for pos := s.from; pos < s.to; pos++ {
		if pos == e.top {
			top = s.from + len(kept)
		}
		if !doomed(pos) {
			kept = append(kept, e.order[pos])
		}
	}
	e.splice(s, kept)
	if top >= 0 {
		e.top = top
	}
	return s.to - s.from - len(kept)
}

// removeSpecial deletes the special lines of a span that doomed picks.
func (e *Editor) removeSpecial(s span, doomed func(LineID) bool) {
	gone := map[int]bool{}
	found := span{s.to, s.to}
	for pos := s.from; pos < s.to; pos++ {
		i := bytes.IndexByte(e.state[pos:s.to], special)
		if i < 0 {
			break
		}
		if pos += i; doomed(e.order[pos]) {
			gone[pos], found = true, span{min(found.from, pos), pos + 1}
		}
	}
	if len(gone) > 0 {
		e.remove(found, func(pos int) bool { return e.state[pos] == special && gone[pos] })
	}
}

// commit ends a group of changes, numbering the lines that it touched.
func (e *Editor) commit() {
	e.keepNumbers()
	e.closeGroup()
}

func (e *Editor) closeGroup() {
	if len(e.open) > 0 {
		e.done = append(e.done, group{e.open, e.openNumbers, e.numbers, e.revision})
		e.open, e.undone = nil, nil
	}
	e.openNumbers = e.numbers
}

func (e *Editor) undo() (Message, error) {
	e.commit()
	if len(e.done) == 0 {
		return Message{}, regret("No more to UNDO", "The data is as it was when this edit began.")
	}
	g := e.done[len(e.done)-1]
	e.done, e.undone = e.done[:len(e.done)-1], append(e.undone, g)
	for _, op := range slices.Backward(g.ops) {
		e.replay(op.inverse())
	}
	e.finishReplay(g, g.before)
	return say("Change undone", "UNDO again goes further back; REDO makes the change again."), nil
}

func (e *Editor) redo() (Message, error) {
	e.commit()
	if len(e.undone) == 0 {
		return Message{}, regret("No more to REDO", "REDO repeats what UNDO took back, until the data is changed in another way.")
	}
	g := e.undone[len(e.undone)-1]
	e.undone, e.done = e.undone[:len(e.undone)-1], append(e.done, g)
	for _, op := range g.ops {
		e.replay(op)
	}
	e.finishReplay(g, g.after)
	return say("Change redone", "UNDO takes it back again."), nil
}

func (e *Editor) replay(op operation) {
	if op.line != 0 {
		e.writable(op.line).data = op.after
		e.writable(op.line).flags &^= flagChanged
		return
	}
	from := e.positionOfIndex(op.index)
	s := span{from, from}
	if len(op.out) > 0 {
		s.to = e.positionOfIndex(op.index+len(op.out)-1) + 1
	}
	ids := slices.Clone(op.in)
	for pos := s.from; pos < s.to; pos++ {
		if e.state[pos] == special {
			ids = append(ids, e.order[pos])
		}
	}
	e.rearrange(s, ids)
}

// finishReplay brings the place of the change into view.
func (e *Editor) finishReplay(g group, numbers numbering) {
	e.revision++
	if numbers != e.numbers {
		e.setNumbering(numbers)
	}
	e.openNumbers = numbers
	if first := g.ops[0]; first.line != 0 {
		e.reveal(max(e.position(first.line), 0))
	} else {
		e.reveal(e.positionOfIndex(first.index))
	}
}

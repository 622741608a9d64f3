package editor

import (
	"slices"

	"dslist/internal/prose"
)

// renumber counts from the top, by hundreds if the field has room.
func (e *Editor) renumber(f field) {
	step, n := numberStep, 0
	for step > 1 && e.Len()*step > f.limit() {
		step /= 10
	}
	for pos := range e.recordsIn(e.everything()) {
		n += step
		e.setNumber(pos, f, n)
	}
}

// number is NUMBER and RENUM.
func (e *Editor) number(args *operands, afresh bool) (Message, error) {
	n := numbering{std: args.take("STD"), cobol: args.take("COBOL", "COB")}
	args.take("DISPLAY", "DISP", "DIS")
	on, err := args.onOff()
	switch {
	case err != nil:
		return Message{}, err
	case !on:
		e.commit()
		e.setNumbering(numbering{})
		return Message{}, nil
	case !e.canNumber() || (n.cobol && e.opts.Format != Fixed):
		return Message{}, refuse("Cannot be numbered", "Sequence numbers need F or V records of 15 bytes or more, and COBOL numbers need F.")
	case n == numbering{} && e.numbers == numbering{}:
		n.std = true
	case n == numbering{}:
		n = e.numbers
	}
	e.commit()
	n.levels = n.std && e.stats.On && e.Len() < 1_000_000 && (afresh || !e.numbers.std || e.numbers.levels)
	overwritten := 0
	for _, f := range e.fields(n) {
		overwritten += e.fillField(f, afresh)
	}
	e.setNumbering(n)
	e.closeGroup()
	if overwritten > 0 {
		return Message{}, regret("Text replaced by numbers", "%s had text in the sequence field. UNDO brings it back.", prose.Count(overwritten, "line"))
	}
	return Message{}, nil
}

// fillField numbers every line unless the numbers are in order already, and
// counts the lines that lose text by it. Variable records move right if they have room.
func (e *Editor) fillField(f field, afresh bool) (overwritten int) {
	last := -1
	for pos, ln := range e.recordsIn(e.everything()) {
		n, ok := f.read(ln.data)
		afresh, last = afresh || !ok || n <= last, n
		text := padded(ln.data, f.end())[f.at:f.end()]
		if _, numeric := digits(text); numeric {
			continue
		}
		if e.opts.Format == Variable && len(ln.data)+stdWidth <= e.opts.Width {
			e.set(e.order[pos], slices.Concat(blanks(stdWidth), ln.data))
		} else if !isBlank(text) {
			overwritten++
		}
		afresh = true
	}
	if afresh {
		e.renumber(f)
	}
	return overwritten
}

// unnumber blanks the sequence fields; in variable records it closes the gap.
func (e *Editor) unnumber() (Message, error) {
	if e.numbers == (numbering{}) {
		return Message{}, refuse("Not in NUMBER mode", "UNNUM removes the numbers that NUMBER ON keeps up, and there are none.")
	}
	e.commit()
	lo, hi := e.editable()
	for pos, ln := range e.recordsIn(e.everything()) {
		data := padded(ln.data, lo)
		if data = data[lo:min(hi, len(data))]; e.opts.Format == Fixed {
			data = slices.Concat(blanks(lo), data)
		}
		e.set(e.order[pos], e.fit(data))
	}
	e.setNumbering(numbering{})
	return Message{}, nil
}

package editor

import (
	"cmp"
	"slices"
)

// maxLines bounds what a repeat count may create.
const maxLines = 50_000_000

// maxRepeat bounds the lines that one R, A or B may add through its count.
const maxRepeat = 2_000_000

// runLines carries out the line commands that are complete. It goes from the
// bottom up, so that no command moves the lines of one still to come.
func (e *Editor) runLines(p plan) (message Message) {
	commands := p.simple
	var carried []LineID
	if p.source != nil && p.targetsFinal() && !p.incomplete {
		carried = e.onlyRecords(e.order[p.source.from:p.source.to])
		commands = append(commands, p.targets...)
		source := *p.source
		for _, target := range p.targets {
			if err := e.roomFor(len(carried), target); err != nil {
				return Explain(err)
			}
		}
		for _, target := range p.targets {
			if target.verb == "O" && !e.overlay(carried, target.span) && source.verb == "M" {
				source.verb = "C"
				message = warn("Lines not deleted", "Some text had no blank to land on, so the lines to move are still there.")
			}
		}
		commands = append(commands, source)
	}
	slices.SortFunc(commands, func(a, b lineCommand) int { return b.from - a.from })
	e.consume(commands...)
	var typing Cursor // a line opened for typing gets the cursor, whatever else was done
	for _, c := range commands {
		if c.verb == "A" || c.verb == "B" {
			e.deliver(c, carried, p.source.verb == "M" && !c.keep)
		} else if err := e.runLine(c); err != nil {
			message = Explain(err)
		} else if e.placed && e.cursor.area == DataArea {
			typing = e.Cursor()
		}
	}
	if typing.Area == DataArea {
		e.SetCursor(typing)
		e.nudge(e.cursor.pos)
	}
	return message
}

func (e *Editor) roomFor(lines int, c lineCommand) error {
	if n := c.times(1); c.verb != "O" && ((n > 1 && lines*n > maxRepeat) || int(e.used)+lines*n > maxLines) {
		return refuse("Too many lines", "A count may add %d lines at once, and an edit may hold %d.", maxRepeat, maxLines)
	}
	return nil
}

// deliver puts lines after or before a target. Moved lines keep their identity, and so their labels.
func (e *Editor) deliver(target lineCommand, ids []LineID, moved bool) {
	all := e.copies(ids, target.times(1))
	if moved {
		copy(all, ids)
	}
	pos := target.from
	if target.verb == "A" {
		pos = target.to
	}
	e.splice(span{pos, pos}, all)
	e.put(PrefixArea, pos, 0)
}

func (e *Editor) copies(ids []LineID, times int) []LineID {
	out := make([]LineID, 0, len(ids)*times)
	for range times {
		for _, id := range ids {
			out = append(out, e.create(Data, e.line(id).data))
		}
	}
	return out
}

func (e *Editor) runLine(c lineCommand) error {
	switch c.verb {
	case "C":
		return nil
	case "M":
		e.remove(c.span, func(pos int) bool { return e.state[pos] != special })
		return nil
	case "I":
		e.openLines(c.to, c.times(1))
		e.nudge(c.to)
		return nil
	case "TE":
		e.entry = e.openLines(c.to, c.times(e.room()))
		e.put(DataArea, c.to, e.lo)
		e.nudge(c.to)
		return nil
	case "TS":
		return e.split(c)
	}
	defer e.put(PrefixArea, c.from, 0)
	switch c.verb {
	case "D":
		e.splice(c.span, nil)
	case "R":
		ids := e.onlyRecords(e.order[c.from:c.to])
		if err := e.roomFor(len(ids), c); err != nil {
			return err
		}
		e.splice(span{c.to, c.to}, e.copies(ids, c.times(1)))
	case "X":
		e.excludeAll(c.span, true)
	case "F":
		e.excludeAll(span{c.from, min(c.from+c.times(1), c.to)}, false)
	case "L":
		e.excludeAll(span{max(c.to-c.times(1), c.from), c.to}, false)
	case "S":
		e.showOutermost(c.span, c.times(1))
	case "(", ")":
		return e.shiftColumns(c)
	case "<", ">":
		return e.shiftData(c)
	case "UC":
		e.mapBytes(c.span, e.opts.Page.Upper)
	case "LC":
		e.mapBytes(c.span, e.opts.Page.Lower)
	case "TF":
		return e.flowParagraph(c)
	case "HX":
		for pos := range e.recordsIn(c.span) {
			e.writable(e.order[pos]).flags ^= flagHex
		}
	case "MD":
		return e.makeAllData(c.span)
	case "COLS", "BNDS", "MASK", "TABS":
		kind := map[string]Kind{"COLS": Ruler, "BNDS": Bounds, "MASK": Mask, "TABS": Tabs}[c.verb]
		e.splice(span{c.from, c.from}, []LineID{e.settingLine(kind)})
	}
	return nil
}

func (e *Editor) excludeAll(s span, on bool) {
	for pos := s.from; pos < s.to; pos++ {
		e.exclude(pos, on)
	}
}

// showOutermost shows the n least indented lines of an excluded run.
func (e *Editor) showOutermost(s span, n int) {
	type depth struct{ pos, indent int }
	var depths []depth
	for pos, ln := range e.recordsIn(s) {
		depths = append(depths, depth{pos, indent(e.within(ln.data))})
	}
	slices.SortStableFunc(depths, func(a, b depth) int { return cmp.Compare(a.indent, b.indent) })
	for _, d := range depths[:min(n, len(depths))] {
		e.exclude(d.pos, false)
	}
}

func (e *Editor) mapBytes(s span, convert func(byte) byte) {
	for pos, ln := range e.recordsIn(s) {
		data := slices.Clone(ln.data)
		for i := e.lo; i < min(e.hi, len(data)); i++ {
			data[i] = convert(data[i])
		}
		e.set(e.order[pos], data)
	}
}

// makeAllData is MD.
func (e *Editor) makeAllData(s span) error {
	for pos := s.from; pos < s.to; pos++ {
		ln := e.at(pos)
		if ln.kind == Data {
			continue
		}
		if ln.kind == Ruler {
			lo, hi := e.editable()
			ln.data = slices.Concat(blanks(lo), e.text(RulerText(lo, hi)))
		}
		ids, err := e.adopt([][]byte{ln.data})
		if err != nil {
			return err
		}
		e.splice(span{pos, pos + 1}, ids)
	}
	return nil
}

// text encodes words of the editor's own.
func (e *Editor) text(s string) []byte {
	data := make([]byte, len(s))
	e.opts.Page.Fill(data, s)
	return data
}

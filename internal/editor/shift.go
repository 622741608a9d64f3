package editor

import (
	"slices"

	"dslist/internal/ebcdic"
	"dslist/internal/prose"
)

// shiftColumns is ( and ). Text may leave the bounds, as in ISPF, but not without a word.
func (e *Editor) shiftColumns(c lineCommand) error {
	n, cut := min(c.times(2), e.hi-e.lo), 0
	for pos, ln := range e.recordsIn(c.span) {
		text := e.within(ln.data)
		lost, kept := text[:n], text[n:]
		if c.verb == ")" {
			lost, kept = text[len(text)-n:], slices.Concat(blanks(n), text[:len(text)-n])
		}
		if !isBlank(lost) {
			cut++
		}
		if !isBlank(text) {
			e.set(e.order[pos], e.withBounded(ln.data, kept))
		}
	}
	if cut > 0 {
		return refuse("Text shifted out", "%s lost text at the bounds. UNDO brings it back; < and > never lose any.", prose.Count(cut, "line"))
	}
	return nil
}

// shiftData is < and >: the statement moves, and its label and comment stay if they can.
func (e *Editor) shiftData(c lineCommand) (err error) {
	for pos, ln := range e.recordsIn(c.span) {
		text := e.within(ln.data)
		for range c.times(2) {
			from, to := e.statement(text)
			if from == to {
				break
			}
			if !nudgeStatement(text, from, to, c.verb == ">") {
				e.writable(e.order[pos]).flags |= flagError
				err = refuse("Data shifting incomplete", "The lines marked ==ERR> could not move the whole way without losing text.")
				break
			}
		}
		if !slices.Equal(text, e.within(ln.data)) {
			e.set(e.order[pos], e.withBounded(ln.data, text))
		}
	}
	return err
}

// statement finds the text after the label, up to two blanks outside quotes.
func (e *Editor) statement(text []byte) (from, to int) {
	if from = slices.Index(text, ebcdic.Blank); from < 0 {
		return 0, 0
	}
	from += indent(text[from:])
	end, quote := len(ebcdic.TrimBlanks(text)), rune(0)
	for to = from; to < end; to++ {
		switch r := e.opts.Page.Rune(text[to]); {
		case quote != 0 && r == quote:
			quote = 0
		case quote == 0 && (r == '\'' || r == '"'):
			quote = r
		case quote == 0 && r == ' ' && text[to+1] == ebcdic.Blank:
			return from, to
		}
	}
	return from, to
}

func nudgeStatement(text []byte, from, to int, right bool) bool {
	switch {
	case right && to < len(text):
		copy(text[from+1:], text[from:to])
		text[from] = ebcdic.Blank
	case !right && from >= 2 && text[from-2] == ebcdic.Blank:
		copy(text[from-1:], text[from:to])
		text[to-1] = ebcdic.Blank
	default:
		return false
	}
	return true
}

// overlay lays the source lines, over and over, on the blanks of the target
// lines, and reports whether all of their text landed.
func (e *Editor) overlay(source []LineID, target span) bool {
	if len(source) == 0 {
		return true
	}
	whole, n := true, 0
	for pos, ln := range e.recordsIn(target) {
		text, over := e.within(ln.data), e.line(source[n%len(source)]).data
		for i, c := range e.within(over) {
			if text[i] == ebcdic.Blank {
				text[i] = c
			}
			whole = whole && (c == text[i] || c == ebcdic.Blank)
		}
		lo, hi := e.editable()
		over = padded(over, hi)
		whole = whole && isBlank(over[lo:max(lo, e.lo)]) && isBlank(over[min(hi, e.hi):hi])
		e.set(e.order[pos], e.withBounded(ln.data, text))
		n++
	}
	return whole && n >= len(source)
}

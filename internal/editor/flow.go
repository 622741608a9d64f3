package editor

import (
	"bytes"
	"slices"

	"dslist/internal/ebcdic"
)

// split is TS: the text from the cursor on goes to a new line, and input lines open between.
func (e *Editor) split(c lineCommand) error {
	at := e.typedAt
	if at.Area != DataArea || at.Line != e.order[c.from] || at.Col < e.lo || at.Col >= e.hi {
		return refuse("Cursor not on the line", "Type TS, then put the cursor where the line is to be split, inside the bounds.")
	}
	data := e.at(c.from).data
	text, col := e.within(data), at.Col-e.lo
	if rest := text[col:]; !isBlank(rest) {
		rest = slices.Concat(blanks(min(indent(text), col)), rest[indent(rest):])
		e.splice(span{c.from + 1, c.from + 1}, []LineID{e.create(Data, e.withBounded(nil, rest))})
		e.set(at.Line, e.withBounded(data, text[:col]))
	}
	e.openLines(c.from+1, c.times(1))
	e.put(DataArea, c.from, at.Col)
	return nil
}

// flowParagraph is TF. A paragraph ends at a blank line, a change of indentation,
// or a line that starts with a formatter's control character.
func (e *Editor) flowParagraph(c lineCommand) error {
	first := e.within(e.at(c.from).data)
	if isBlank(first) {
		return nil
	}
	texts, hanging := [][]byte{first}, indent(first)
	for pos := c.from + 1; e.state[pos] == shown; pos++ {
		text := e.within(e.at(pos).data)
		if isBlank(text) || (len(texts) > 1 && indent(text) != hanging) || bytes.Contains(e.text(".:&"), text[:1]) {
			break
		}
		texts, hanging = append(texts, text), indent(text)
	}
	right := min(c.times(e.hi), e.hi) - e.lo
	if right <= max(hanging, indent(first)) {
		return refuse("Invalid column", "The number after TF is the last column for text, and must be right of where the text starts.")
	}
	e.rewrite(span{c.from, c.from + len(texts)}, flow(bytes.Join(texts, blanks(1)), indent(first), hanging, right))
	return nil
}

// flow fills lines of the given width with the words of text. A word too long for a line is broken.
func flow(text []byte, first, hanging, width int) [][]byte {
	lines, empty := [][]byte{blanks(first)}, true
	for word := range bytes.SplitSeq(text, blanks(1)) {
		for len(word) > 0 {
			last := &lines[len(lines)-1]
			switch {
			case empty:
				n := min(len(word), width-len(*last))
				*last, word, empty = append(*last, word[:n]...), word[n:], false
			case len(*last)+1+len(word) <= width:
				*last, word = append(append(*last, ebcdic.Blank), word...), nil
			default:
				lines, empty = append(lines, blanks(hanging)), true
			}
		}
	}
	return lines
}

// rewrite puts texts inside the bounds of a span's lines, adding lines or dropping emptied ones.
func (e *Editor) rewrite(s span, texts [][]byte) {
	var ids []LineID
	for i := range max(len(texts), s.to-s.from) {
		if i >= s.to-s.from {
			ids = append(ids, e.create(Data, e.withBounded(nil, texts[i])))
			continue
		}
		id := e.order[s.from+i]
		var text []byte
		if i < len(texts) {
			text = texts[i]
		}
		data := e.withBounded(e.line(id).data, text)
		if lo, hi := e.editable(); text != nil || !isBlank(padded(data, hi)[lo:hi]) {
			e.set(id, data)
			ids = append(ids, id)
		}
	}
	e.splice(s, ids)
}

// Wraps reports whether typing that reaches the edge of the window goes on in the next line, as after TE.
func (e *Editor) Wraps(id LineID) bool { return slices.Contains(e.entry, id) }

// flowEntry flows each run of lines typed after TE. A line typed to its very end runs on into the next.
func (e *Editor) flowEntry() {
	_, edge := e.Columns()
	edge = min(edge, e.hi)
	entry := e.entry
	e.entry = nil
	for len(entry) > 0 {
		s := span{e.position(entry[0]), 0}
		var text []byte
		for s.to = s.from; len(entry) > 0 && s.from >= 0 && e.order[s.to] == entry[0] && e.state[s.to] == shown; s.to++ {
			typed := ebcdic.TrimBlanks(e.within(e.at(s.to).data))
			if text, entry = append(text, typed...), entry[1:]; e.lo+len(typed) != edge {
				text = append(text, ebcdic.Blank)
			}
		}
		if s.to == s.from {
			entry = entry[1:]
		} else if width := edge - e.lo; indent(text) < min(width, len(text)) {
			e.rewrite(s, flow(text, indent(text), 0, width))
		}
	}
}

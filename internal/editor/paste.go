package editor

import (
	"slices"
	"strings"

	"dslist/internal/ebcdic"
)

// PasteText types text at the cursor, all of it or none, and leaves the cursor after it.
// Lines after the first become new lines below, starting in the first column of text.
func (e *Editor) PasteText(text string, insert bool) error {
	id, col := e.order[e.cursor.pos], e.cursor.col
	data, err := e.typable(id, col)
	if err != nil {
		return err
	}
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	lines, err := e.encodeLines(strings.Split(strings.TrimSuffix(text, "\n"), "\n"))
	if err != nil {
		return err
	}
	first, end := lines[0], e.shiftEnd(data, col)
	if err := e.reshapable(); err != nil && (insert || len(lines) > 1 || col+len(first) > len(data)) {
		return err
	}
	data = padded(data, col)
	tail := data[min(end, len(data)):]
	rest := data[col : len(data)-len(tail)]
	if !insert {
		rest = rest[min(len(first), len(rest)):]
	}
	joined := slices.Concat(data[:col], first, rest)
	if len(ebcdic.TrimBlanks(joined)) > end {
		return pastedTooLong(1, end)
	}
	lo, hi := e.editable()
	var ids []LineID
	for i, pasted := range lines[1:] {
		if pasted = ebcdic.TrimBlanks(pasted); lo+len(pasted) > hi {
			return pastedTooLong(i+2, hi)
		}
		ids = append(ids, e.create(Data, e.fit(slices.Concat(blanks(lo), pasted))))
	}
	e.store(id, slices.Concat(joined[:min(end, len(joined))], tail))
	if col += len(first); len(ids) > 0 {
		e.splice(span{e.cursor.pos + 1, e.cursor.pos + 1}, ids)
		id, col = ids[len(ids)-1], lo+len(lines[len(lines)-1])
	}
	e.Follow(id, col)
	return nil
}

func pastedTooLong(line, end int) error {
	return refuse("Pasted text too long", "Line %d of the pasted text would run past column %d, so nothing was pasted.", line, end)
}

// encodeLines expands tabs to every eighth column.
func (e *Editor) encodeLines(texts []string) ([][]byte, error) {
	lines := make([][]byte, len(texts))
	for i, text := range texts {
		for _, r := range text {
			if r == '\t' {
				lines[i] = ebcdic.Pad(lines[i], (len(lines[i])/8+1)*8)
				continue
			}
			c, err := e.encode(r)
			if err != nil {
				m := Explain(err)
				return nil, refuse(m.Short, "Nothing was pasted because of line %d. %s", i+1, m.Long)
			}
			lines[i] = append(lines[i], c)
		}
	}
	return lines, nil
}

package editor

import "strings"

// prefix is what was typed in a line command area. Where nothing was, it holds 0
// and the line number shows through, so its digits are never taken for a count.
type prefix [PrefixWidth]rune

func prefixFor(text string) (p prefix) {
	copy(p[:], []rune(text+strings.Repeat(" ", PrefixWidth)))
	return p
}

func (p prefix) String() string {
	return strings.ToUpper(strings.TrimSpace(strings.ReplaceAll(string(p[:]), "\x00", "")))
}

// TypePrefix puts a character in a column of the line command area; 0 takes one back.
func (e *Editor) TypePrefix(id LineID, col int, r rune) {
	p := e.pending[id]
	p[col] = r
	if e.pending[id] = p; p == (prefix{}) {
		delete(e.pending, id)
	}
}

// DeletePrefix removes n characters from the line command area.
func (e *Editor) DeletePrefix(id LineID, col, n int) {
	p := e.pending[id]
	rest := copy(p[col:], p[min(col+n, PrefixWidth):])
	for i := col + rest; i < PrefixWidth; i++ {
		p[i] = ' '
	}
	e.pending[id] = p
}

package edit

import (
	"slices"
	"strings"

	"dslist/internal/ebcdic"
	"dslist/internal/editor"
	"dslist/panels/internal/hexview"
	"dslist/ui"
)

// key takes the keystrokes that type in the body.
func (p *panel) key(s *ui.Screen, k ui.Key) bool {
	at, full := p.cellAt(k.Row, k.Col), p.margin
	p.margin = editor.Cursor{}
	if command, ok := map[string]string{"ctrl+z": "UNDO", "ctrl+y": "REDO"}[k.Name]; ok {
		s.Enter(command)
		return true
	}
	if k.Name == "tab" && at.input && at.Area == editor.DataArea && !at.hexLine {
		col, ok := p.ed.NextTab(at.Col)
		if ok {
			p.follow(s, at.Line, col)
		}
		return ok
	}
	if !at.input || !slices.Contains([]string{"text", "paste", "backspace", "delete", "erase", "end"}, k.Name) {
		return false
	}
	if at.Cursor == full && (k.Name == "text" || k.Name == "paste" || k.Name == "backspace") {
		at.Col++
		p.margin = full
	}
	var err error
	switch {
	case at.Area == editor.PrefixArea:
		err = p.typePrefix(s, at, k)
	case at.hexLine:
		err = p.typeHex(s, at, k)
	default:
		err = p.typeData(s, at, k)
	}
	s.Report(err)
	p.refresh()
	p.keep(s)
	return true
}

func (p *panel) typePrefix(s *ui.Screen, at cell, k ui.Key) error {
	col := at.Col
	switch k.Name {
	case "text", "paste":
		text := []rune(strings.TrimSuffix(k.Text, "\n"))
		if col+len(text) > editor.PrefixWidth || slices.Contains(text, '\n') {
			return ui.Fail("Not a line command", "That does not fit the line command area, so nothing was pasted. Tab moves on to the data.")
		}
		for _, r := range text {
			p.ed.TypePrefix(at.Line, col, r)
			col++
		}
	case "backspace":
		if col > 0 {
			col--
			p.ed.TypePrefix(at.Line, col, 0)
		}
	case "delete":
		p.ed.DeletePrefix(at.Line, col, 1)
	case "erase":
		p.ed.DeletePrefix(at.Line, col, editor.PrefixWidth)
	}
	if col == editor.PrefixWidth {
		s.MoveCursor(k.Row, dataCol)
	} else {
		s.MoveCursor(k.Row, prefixCol+col)
	}
	return nil
}

func (p *panel) typeData(s *ui.Screen, at cell, k ui.Key) error {
	switch k.Name {
	case "text":
		for _, r := range k.Text {
			if err := p.ed.Type(at.Line, at.Col, r, k.Insert); err != nil {
				return err
			}
			at.Col++
		}
		p.afterTyping(s, at, k.Row)
	case "paste":
		p.ed.SetCursor(at.Cursor)
		if err := p.ed.PasteText(k.Text, k.Insert); err != nil {
			return err
		}
		p.placeCursor(s)
	case "backspace":
		if at.Col <= p.ed.LeftMargin() {
			return nil
		}
		p.margin = editor.Cursor{}
		p.follow(s, at.Line, at.Col-1)
		return p.ed.DeleteChar(at.Line, at.Col-1)
	case "delete":
		return p.ed.DeleteChar(at.Line, at.Col)
	case "erase":
		return p.ed.EraseEOF(at.Line, at.Col)
	case "end":
		text := ebcdic.TrimBlanks(at.row.Data[:min(len(at.row.Data), p.ed.Margin())])
		at.Col = max(len(text), p.ed.LeftMargin())
		p.stopAt(s, at)
	}
	return nil
}

// afterTyping moves the cursor on. After TE it goes from the edge of the window to the next line.
func (p *panel) afterTyping(s *ui.Screen, at cell, y int) {
	next := p.cellAt(y+heightOf(at.row), dataCol)
	if at.Col >= min(p.to, p.ed.Margin()) && p.ed.Wraps(at.Line) && next.input && p.ed.Wraps(next.Line) {
		p.follow(s, next.Line, p.ed.LeftMargin())
		return
	}
	p.stopAt(s, at)
}

// stopAt puts the cursor on a cell. Past the margin it stays on the last column, and
// remembers that, so that the next character is refused rather than typed over that column.
func (p *panel) stopAt(s *ui.Screen, at cell) {
	if at.Col == p.ed.Margin() {
		at.Col--
		p.margin = at.Cursor
	}
	p.follow(s, at.Line, at.Col)
}

func (p *panel) follow(s *ui.Screen, id editor.LineID, col int) {
	p.ed.Follow(id, col)
	p.placeCursor(s)
}

// typeHex moves along its own line of digits in HEX VERT, as a 3270 does. A paste is whole bytes.
func (p *panel) typeHex(s *ui.Screen, at cell, k ui.Key) error {
	digit := hexview.Digit{Offset: at.Col, High: at.high}
	switch k.Name {
	case "text", "paste":
		digits := strings.Join(strings.Fields(k.Text), "")
		if digits == "" || strings.Trim(digits, "0123456789abcdefABCDEF") != "" {
			return ui.Fail("Invalid hex character", "Only 0-9 and A-F can be typed on a line of hex digits.")
		}
		for _, r := range digits {
			if err := p.ed.TypeHex(at.Line, digit.Offset, digit.High, r); err != nil {
				return err
			}
			if p.modes.HexData || k.Name == "paste" {
				digit = digit.Next()
			} else {
				digit.Offset++
			}
		}
		if digit.Offset == p.ed.Margin() {
			digit = hexview.Digit{Offset: digit.Offset - 1, High: digit.High && !p.modes.HexData}
			p.margin = editor.Cursor{Area: editor.DataArea, Line: at.Line, Col: digit.Offset}
		}
		p.placeOnDigit(s, at.Line, digit)
	case "backspace":
		p.margin = editor.Cursor{}
		s.MoveCursor(k.Row, max(k.Col-1, dataCol))
	case "delete", "erase":
		return ui.Fail("Invalid hex character", "Hex digits can only be typed over. Delete bytes on the line of characters above them.")
	}
	return nil
}

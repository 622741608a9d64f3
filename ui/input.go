package ui

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"
)

// input is a keystroke or a mouse action, waiting its turn.
type input struct {
	name string // as Key.Name, or "click" or "wheel"
	text string
	at   point     // of a click
	turn Direction // of the wheel
}

func translate(msg tea.Msg) (input, bool) {
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		if msg.Text != "" {
			return input{name: "text", text: msg.Text}, true
		}
		switch name := msg.Keystroke(); name {
		case "ctrl+k", "ctrl+e", "shift+end", "ctrl+end":
			return input{name: "erase"}, true
		case "pgdown":
			return input{name: "pgdn"}, true
		case "ctrl+h":
			return input{name: "backspace"}, true
		case "ctrl+j":
			return input{name: "enter"}, true
		default:
			return input{name: name}, true
		}
	case tea.PasteMsg:
		return input{name: "paste", text: strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(msg.Content)}, true
	case tea.MouseClickMsg:
		return input{name: "click", at: point{msg.Y, msg.X}}, msg.Button == tea.MouseLeft
	case tea.MouseWheelMsg:
		if msg.Button == tea.MouseWheelUp {
			return input{name: "wheel", turn: Up}, true
		}
		return input{name: "wheel", turn: Down}, msg.Button == tea.MouseWheelDown
	}
	return input{}, false
}

// handle acts on one input, within the screen's coroutine.
func (s *Screen) handle(in input) error {
	l := s.top()
	if p, ok := l.panel.(*pulldown); ok && p.take(s, in) {
		return nil
	}
	if b, ok := s.session.settings().Keys.Lookup(in.name); ok {
		s.press(l.frame().adapt(b).Command)
		return nil
	}
	switch in.name {
	case "enter":
		if b, ok := s.buttonAt(l.cursor); ok && l.command.Value() == "" {
			s.press(b.command)
		} else {
			s.press("")
		}
	case "click":
		if b, ok := s.buttonAt(in.at); ok {
			s.press(b.command)
		} else {
			s.goTo(in.at)
		}
	case "wheel":
		const rowsPerNotch = 3
		if scroll := l.frame().Scroll; scroll != nil {
			return scroll(s, Scroll{Direction: in.turn, count: rowsPerNotch})
		}
	case "insert":
		s.session.insert = !s.session.insert
	default:
		return s.typeKey(Key{Name: in.name, Text: in.text, Insert: s.session.insert})
	}
	return nil
}

func (s *Screen) buttonAt(p point) (spot, bool) {
	return s.session.grid.find(func(b spot) bool { return b.command != "" && b.holds(p) })
}

// typeKey gives a key to the field under the cursor, else to the panel, else to the cursor.
func (s *Screen) typeKey(k Key) error {
	l, g := s.top(), &s.session.grid
	in, ok := g.find(func(f spot) bool { return f.field != nil && f.holds(l.cursor) })
	if !ok {
		in, ok = g.find(func(f spot) bool { return f.field != nil && f.holds(l.cursor.minus(point{col: 1})) })
	}
	if ok {
		col, taken, err := in.field.edit(k, l.cursor.col-in.at.col, in.width)
		if taken {
			l.cursor.col = in.at.col + col
			return err
		}
	} else if hook := l.frame().Key; hook != nil {
		var inBody bool
		if k.Row, k.Col, inBody = s.Cursor(); inBody && hook(s, k) {
			return nil
		}
	}
	switch k.Name {
	case "up":
		s.goTo(point{(l.cursor.row + g.height - 1) % g.height, l.cursor.col})
	case "down":
		s.goTo(point{(l.cursor.row + 1) % g.height, l.cursor.col})
	case "left", "backspace":
		l.cursor.col = (l.cursor.col + g.width - 1) % g.width
	case "right":
		l.cursor.col = (l.cursor.col + 1) % g.width
	case "home":
		l.focus = &l.command
	case "tab", "shift+tab", "shift+enter":
		s.tab(k.Name)
	case "text", "paste":
		return Fail("Not an input field", "Nothing can be typed here. Tab goes to the next field, and Home to the command line.")
	}
	return nil
}

// tab moves to the next stop, the previous one, or the first on a later row.
func (s *Screen) tab(key string) {
	l := s.top()
	stops := slices.DeleteFunc(slices.Clone(s.session.grid.spots), func(f spot) bool { return !f.stop })
	if len(stops) == 0 {
		return
	}
	slices.SortFunc(stops, func(a, b spot) int { return a.at.compare(b.at) })
	ahead := func(f spot) bool { return f.at.compare(l.cursor) > 0 }
	switch key {
	case "shift+tab":
		slices.Reverse(stops)
		ahead = func(f spot) bool { return f.at.compare(l.cursor) < 0 }
	case "shift+enter":
		ahead = func(f spot) bool { return f.at.row > l.cursor.row }
	}
	next := stops[max(0, slices.IndexFunc(stops, ahead))]
	if l.cursor = next.at; next.field != nil {
		next.field.offset = 0
	}
}

package ui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"dslist/keys"
)

// The rows of a full panel, below any banner.
const (
	actionRow = iota
	ruleRow
	titleRow
	commandRow
	bodyRow
)

// drawScreen draws the terminal as it is with screen active.
func (s *Session) drawScreen(screen *Screen) {
	s.grid.reset(s.width, s.height)
	whole := &Canvas{grid: &s.grid, layer: screen.top(), width: s.width, height: s.height}
	if other := screen.other(); other != nil {
		other.drawStack(whole, false)
		whole.Text(s.divider(), 1, Blue, strings.Repeat(". ", s.width/2))
	}
	c := screen.drawStack(whole, true)
	if !s.noLegend {
		screen.drawLegend(c.Sub(c.height-1, 0, 1, c.width))
	}
	if screen.notice.expanded {
		screen.drawLongMessage(c)
	}
	if screen.work != nil && screen.work.visible {
		screen.work.draw(c)
	}
	first, count := s.rows(screen)
	if screen.top().frame().Width > 0 {
		first, count = 0, s.height
	}
	screen.top().settleCursor(&s.grid, first, count)
}

// drawStack draws the topmost full panel and the pop-ups above it, and returns the room that pop-ups have.
// Those of the active screen may cross the divider, so that no question is cut short.
func (s *Screen) drawStack(whole *Canvas, active bool) *Canvas {
	row, count := s.session.rows(s)
	own := whole.Sub(row, 0, count, whole.width)
	own = own.Sub(s.drawBanner(own), 0, count, whole.width)
	room := own
	if active && count < whole.height {
		room = whole
	}
	first := len(s.stack) - 1
	for first > 0 && s.stack[first].frame().Width > 0 {
		first--
	}
	for _, l := range s.stack[first:] {
		whole.grid.spots, own.layer, room.layer = whole.grid.spots[:0], l, l
		f := l.frame()
		if p, ok := l.panel.(*pulldown); ok {
			top := min(own.origin.row-room.origin.row+ruleRow, room.height-f.Height-3)
			l.drawBody(room.Sub(top, min(p.col, room.width-f.Width-2), f.Height+2, f.Width+2).box(Blue))
		} else if f.Width > 0 {
			s.drawWindow(room, l, f)
		} else {
			s.drawFull(own, l)
		}
	}
	return room
}

// settleCursor keeps the cursor within count rows from first.
func (l *layer) settleCursor(g *grid, first, count int) {
	if l.focus != nil {
		at, ok := g.find(func(s spot) bool { return s.field == l.focus })
		if !ok {
			at, _ = g.find(func(s spot) bool { return s.field == &l.command })
		}
		l.cursor, l.focus = at.at, nil
	}
	l.cursor = point{max(first, min(l.cursor.row, first+count-1)), max(0, min(l.cursor.col, g.width-1))}
}

// drawBanner returns the number of rows that it took.
func (s *Screen) drawBanner(c *Canvas) int {
	g := s.top().guide
	if g == nil || g.Banner == nil {
		return 0
	}
	var recap, lines []string
	s.Report(guard(func() error {
		if lines = wrap(strings.Join(g.Banner(), "\n"), c.width-3); g.Recap != nil {
			recap = wrap(g.Recap(), c.width-3)
		}
		return nil
	}))
	lines = lines[:min(len(lines), c.height/3)]
	recap = recap[:min(len(recap), c.height/3-len(lines))]
	for row, line := range recap {
		c.Set(row, 0, Green, '│')
		c.Text(row, 2, Green, line)
	}
	for row, line := range lines {
		c.Set(len(recap)+row, 0, Pink, '▌')
		c.Text(len(recap)+row, 2, Yellow, line)
	}
	return len(recap) + len(lines)
}

func (s *Screen) drawFull(c *Canvas, l *layer) {
	// The body goes first, since the status may depend on the size that it learns.
	rows := c.height - bodyRow - 1
	if s.session.noLegend && c.origin.row+c.height == s.session.height {
		rows++
	}
	l.drawBody(c.Sub(bodyRow, 0, rows, c.width))
	f := l.frame()
	col := 2
	for _, m := range s.menus(f) {
		col = c.Button(actionRow, col, White, m.Name, "ACTIONS "+m.Name) + 2
	}
	if text := s.indicators(f); col+length(text) < c.width {
		c.Right(actionRow, c.width-1, Blue, text)
	}
	c.Rule(ruleRow, Blue, '─', "")
	c.Text(titleRow, 1, Blue|Bold, f.Title)
	s.drawStatus(c.Sub(titleRow, 0, 1, c.width), l, f)
	end := c.width - 1
	if f.Scroll != nil {
		const width = 4
		c.Field(commandRow, end-width, width, &l.amount)
		end = c.Right(commandRow, end-width, Green, " Scroll ===> ")
	}
	l.drawCommandLine(c.Sub(commandRow, 0, 1, end), f)
}

func (s *Screen) drawWindow(c *Canvas, l *layer, f Frame) {
	width, height := min(f.Width+2, c.width), min(f.Height+3, c.height-1)
	window := c.Sub((c.height-height)/2, (c.width-width)/2, height, width)
	in := window.box(Blue)
	window.Sub(0, 0, 1, width-1).Text(0, 1, White, " "+f.Title+" ")
	s.drawStatus(window.Sub(height-1, 1, 1, width-2), l, f)
	l.drawCommandLine(in.Sub(0, 0, 1, in.width-1), f)
	l.drawBody(in.Sub(1, 0, in.height, in.width))
}

// drawStatus draws the short message, or else the panel's status, at the right of c.
func (s *Screen) drawStatus(c *Canvas, l *layer, f Frame) {
	text, style := f.Status, Blue
	if l == s.top() && s.notice.Short != "" {
		if text, style = s.notice.Short, Yellow|Bold; s.notice.alarm {
			style = Red | Bold
		}
	}
	if text != "" {
		c.Text(0, max(0, c.width-length(text)-2), style, " "+text+" ")
	}
}

func (l *layer) drawCommandLine(c *Canvas, f Frame) {
	col := c.Text(0, 1, Green, cmp.Or(f.Prompt, "Command")+" ===> ")
	c.Field(0, col, c.width-col, &l.command)
}

func (l *layer) drawBody(c *Canvas) {
	// The cursor moves with the body, when a resize or a banner shifts that.
	l.cursor = l.cursor.plus(c.origin.minus(l.body.origin))
	l.body = *c
	if err := guard(func() error { l.panel.Draw(c); return nil }); err != nil {
		c.box(Red).Paragraph(0, 1, Red, err.Error())
	}
}

func (s *Screen) indicators(f Frame) string {
	var words []string
	if s.session.insert {
		words = append(words, "Insert")
	}
	if screens := s.session.screens; len(screens) > 1 {
		words = append(words, fmt.Sprintf("Screen %d", slices.Index(screens, s)+1))
	}
	return strings.TrimSpace(strings.Join(append(words, cmp.Or(f.Indicator, s.session.settings().Indicator)), "  "))
}

// drawLegend shows the keys that mean something here, leaving out the least needed until they fit.
func (s *Screen) drawLegend(c *Canvas) {
	f := s.top().frame()
	var legend []keys.Binding
	for _, b := range s.session.settings().Keys.Legend() {
		b = f.adapt(b)
		_, known := s.lookup(f, b.Verb())
		scrolls := slices.Contains([]string{"UP", "DOWN", "LEFT", "RIGHT"}, b.Verb())
		if scrolls && f.Scroll != nil && (b.Verb() != "RIGHT" || !f.Upright) || !scrolls && (known || b.Verb() != "RFIND" && b.Verb() != "RCHANGE") {
			legend = append(legend, b)
		}
	}
	const gap = 2
	var shown []keys.Binding
	for _, spared := range []string{"", "RETURN", "RETURN RETRIEVE", "RETURN RETRIEVE RIGHT", "RETURN RETRIEVE SPLIT SWAP"} {
		shown = slices.DeleteFunc(slices.Clone(legend), func(b keys.Binding) bool { return slices.Contains(strings.Fields(spared), b.Verb()) })
		width := 0
		for _, b := range shown {
			width += len(b.Key) + 1 + length(b.Label()) + gap
		}
		if width <= c.width {
			break
		}
	}
	col := 1
	for _, b := range shown {
		col = c.Button(0, col, Blue, b.Key+"="+b.Label(), b.Command) + gap
	}
}

func (s *Screen) drawLongMessage(c *Canvas) {
	lines := wrap(s.notice.Error(), c.width-6)
	height := min(len(lines)+2, c.height-bodyRow-1)
	in := c.Sub(c.height-1-height, 1, height, c.width-2).box(Blue)
	for row, line := range lines {
		in.Text(row, 1, Yellow, line)
	}
}

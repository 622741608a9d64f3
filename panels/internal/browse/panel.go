package browse

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"dslist/engine"
	"dslist/internal/editor"
	"dslist/panels/internal/app"
	"dslist/panels/internal/hexview"
	"dslist/ui"
)

type panel struct {
	Options
	finder
	env     *app.Env
	target  app.Target // zero for what is not a data set
	format  engine.Format
	source  source
	display display
	labels  map[string]int
	gutter  int // columns

	window        window
	top, left     int // line 0 is Top of Data
	widest        int // of the lines seen so far
	height, width int
}

// window is the lines on the screen, and enough after them for any terminal.
type window struct {
	first int
	lines []line
	last  bool // no more follow
}

const windowLines, windowBytes = 400, 32 << 20

func (w window) end() int { return w.first + len(w.lines) }

func newPanel(env *app.Env, o Options) *panel {
	return &panel{Options: o, env: env, labels: map[string]int{}, display: display{fill: '.'}, height: 19, width: 80}
}

func (p *panel) page() *engine.CodePage {
	if p.Page != nil {
		return p.Page
	}
	return p.env.CodePage(p.target.DataSet)
}

func (p *panel) Frame() ui.Frame {
	from, to := p.columns()
	return ui.Frame{
		Title:  "BROWSE    " + p.Title,
		Status: fmt.Sprintf("Line %08d Col %03d %03d", p.top, from+1, max(to, from+1)),
		About: strings.TrimSpace(p.About + "\n\nBrowse shows data of any size and changes nothing. " +
			"A full stop stands for a byte that has no character; HEX ON shows which it is."),
		Indicator: "CP " + p.page().String(),
		Commands:  slices.Concat(p.Commands, p.commands()),
		Menus: []ui.Menu{{Name: "Display", Items: []ui.Item{
			{Label: "Hexadecimal on or off", Command: "HEX"}, {Label: "Column ruler on or off", Command: "COLS"},
			{Label: "Reset", Command: "RESET"},
		}}},
		Scroll: p.scroll, Amount: &p.env.Profile.Scroll.Browse, Enter: p.enter, Other: p.setLabel,
	}
}

// columns returns those in view, as [from, to).
func (p *panel) columns() (from, to int) {
	return p.left, min(p.left+p.across(), p.recordWidth())
}

func (p *panel) across() int { return max(p.width-p.gutter, 1) }

func (p *panel) recordWidth() int {
	width := p.widest
	if p.format.LRECL > 0 && !p.format.RECFM.Undefined() && !p.format.RECFM.Spanned() {
		width = max(width, p.format.MaxRecord())
	}
	return width + p.display.growth()
}

// firstRow is the row of the top line.
func (p *panel) firstRow() int {
	if p.display.ruler {
		return 1
	}
	return 0
}

func (p *panel) lineHeight() int {
	if p.display.hex {
		return editor.HexHeight
	}
	return 1
}

// rowOf returns the row of a line. Top of Data takes one row even in hex.
func (p *panel) rowOf(n int) int {
	if p.top == 0 && n > 0 {
		return p.firstRow() + 1 + (n-1)*p.lineHeight()
	}
	return p.firstRow() + (n-p.top)*p.lineHeight()
}

// pageLines counts the lines that show whole, not counting the rule under one in hex.
func (p *panel) pageLines() int {
	n := 1
	for p.rowOf(p.top+n)+max(p.lineHeight()-1, 1) <= p.height {
		n++
	}
	return n
}

// cursor returns the line and the column of the data that the cursor is on.
func (p *panel) cursor(s *ui.Screen) (at spot, ok bool) {
	row, col, ok := s.Cursor()
	at = spot{p.top, p.left + max(col-p.gutter, 0)}
	for p.rowOf(at.line+1) <= row {
		at.line++
	}
	return at, ok && row >= p.firstRow()
}

func (p *panel) Draw(c *ui.Canvas) {
	p.height, p.width = c.Height(), c.Width()
	if p.display.ruler {
		c.Text(0, p.gutter, ui.White, editor.RulerText(p.columns()))
	}
	if p.top == 0 {
		banner(c, p.firstRow(), "Top of Data")
	}
	n := max(p.top, 1)
	for ; n < p.window.end() && p.rowOf(n) < p.height; n++ {
		p.drawLine(c, p.rowOf(n), p.window.lines[n-p.window.first])
	}
	if p.window.last && n >= p.window.end() {
		banner(c, p.rowOf(n), "Bottom of Data")
	}
}

func banner(c *ui.Canvas, row int, text string) {
	c.Fill(row, 0, c.Width(), ui.Blue, '*')
	c.Text(row, (c.Width()-len(text))/2-1, ui.Blue, " "+text+" ")
}

func (p *panel) drawLine(c *ui.Canvas, row int, l line) {
	page, data := p.page(), p.display.record(l)
	var found []int
	if p.highlight != nil {
		found = p.highlight.All(p.searched(l, page))
	}
	c.Text(row, 0, l.style, l.gutter)
	for col := p.left; col < min(p.left+p.across(), max(len(data), len(l.text))); col++ {
		for len(found) > 0 && found[0]+p.highlight.Len() <= col {
			found = found[1:]
		}
		style := l.style
		if len(found) > 0 && found[0] <= col {
			style = ui.White | ui.Reverse
		}
		if l.text != nil {
			c.Set(row, p.gutter+col-p.left, style, l.text[col])
		} else {
			c.Set(row, p.gutter+col-p.left, style, p.display.char(page, data[col]))
		}
	}
	if p.display.hex {
		from, to := p.columns()
		hexview.Layout{Width: max(to-from, 1), Data: p.display.hexData}.Draw(c, row+1, p.gutter, ui.Turquoise, data[min(from, len(data)):])
		c.Fill(row+3, 0, c.Width(), ui.Blue, '-')
	}
}

// scan is source.scan as work that shows how far it has come.
func (p *panel) scan(s *ui.Screen, label string, work func(scanner) error) error {
	return s.Work(label, func(ctx context.Context, progress func(done, total int64)) error {
		return work(func(from int, visit func(int, line) bool) error {
			return p.source.scan(ctx, min(from, p.source.known()), func(n int, l line) bool {
				if n%4096 == 0 {
					progress(int64(n), 0)
				}
				return n < from || visit(n, l)
			})
		})
	})
}

type scanner func(from int, visit func(n int, l line) bool) error

// count reads on to line limit, and returns that or the number of the last line.
func (p *panel) count(s *ui.Screen, limit int) (int, error) {
	count := p.source.known()
	if count >= limit {
		return limit, nil
	}
	err := p.scan(s, "Reading lines", func(scan scanner) error {
		return scan(count, func(n int, _ line) bool { count = n; return n < limit })
	})
	return count, err
}

// moveTo makes a line the top one, or the last line if there are too few.
func (p *panel) moveTo(s *ui.Screen, top int) error {
	if w := p.window; w.first > 0 && max(top, 1) >= w.first && (w.last || top+windowLines/2 < w.end()) {
		p.top = min(top, w.end()-1)
		return nil
	}
	top, err := p.count(s, top)
	if err != nil {
		return err
	}
	w, size := window{first: max(top, 1), last: true}, 0
	err = p.scan(s, "Reading lines", func(scan scanner) error {
		return scan(w.first, func(_ int, l line) bool {
			if w.last = len(w.lines) < windowLines && size < windowBytes; w.last {
				l.data = slices.Clone(l.data)
				w.lines, size = append(w.lines, l), size+len(l.data)
			}
			return w.last
		})
	})
	if err != nil {
		return err
	}
	p.window, p.top = w, top
	for _, l := range w.lines {
		p.widest = max(p.widest, len(l.data), len(l.text))
	}
	return nil
}

func (p *panel) scroll(s *ui.Screen, by ui.Scroll) error {
	at, inData := p.cursor(s)
	if !inData {
		at = spot{-1, -1}
	}
	if !by.Vertical() {
		p.left = min(by.Apply(p.left, p.across(), at.col-p.left, p.recordWidth()), max(p.recordWidth()-p.across(), 0))
		return nil
	}
	top := by.Apply(p.top, p.pageLines(), at.line-p.top, math.MaxInt)
	if by.Max() && by.Direction == ui.Down {
		last, err := p.count(s, math.MaxInt)
		if err != nil {
			return err
		}
		top = max(last+1-max((p.height-p.firstRow()-1)/p.lineHeight(), 1), 0)
	}
	return p.moveTo(s, top)
}

func (p *panel) enter(s *ui.Screen) error {
	if at, ok := p.cursor(s); ok && p.Select != nil && at.line > 0 && at.line < p.window.end() {
		return p.Select(s, at.line-1)
	}
	s.Focus(nil)
	return nil
}

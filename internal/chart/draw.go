package chart

import (
	"fmt"
	"hash/crc32"
	"strconv"
	"strings"

	"dslist/engine"
	"dslist/ui"
)

const (
	edge     = '▐' // the first cell of a region, which leaves a gap before it
	boundary = '┃' // between extents
	litChar  = '◆'
)

// Look is how a use of space is drawn and named.
type Look struct {
	Char  rune
	Style ui.Style
	Label string
}

// LookOf returns the look of a use.
func LookOf(use engine.Use) Look {
	switch use {
	case engine.UseLabel:
		return Look{'▓', ui.White, "Label"}
	case engine.UseVTOC:
		return Look{'▓', ui.Yellow, "VTOC"}
	case engine.UseDataSet:
		return Look{'█', ui.Green, "Data sets"}
	case engine.UseReserved:
		return Look{'░', ui.Blue, "Reserved"}
	case engine.UseFree:
		return Look{'·', ui.Blue, "Free"}
	case engine.UseDirectory:
		return Look{'▓', ui.Yellow, "Directory"}
	case engine.UseSpare:
		return Look{'░', ui.Yellow, "Spare"}
	case engine.UseMember:
		return Look{'█', ui.Green, "Live"}
	case engine.UseDead:
		return Look{'▒', ui.Red, "Dead"}
	case engine.UseData:
		return Look{'█', ui.Green, "Data"}
	case engine.UseGeneration:
		return Look{'░', ui.Blue, "Generations"}
	case engine.UsePending:
		return Look{'▒', ui.Pink, "Pending"}
	}
	return Look{}
}

// painter draws the cells of one grid.
type painter struct {
	Grid
	canvas *ui.Canvas
	page   *engine.CodePage
	lit    engine.Name
	colors map[engine.DataSetName]ui.Style
}

// Draw paints the ruler and the cells, with all that lit owns lit up, and returns the cells.
func (g Grid) Draw(c *ui.Canvas, page *engine.CodePage, lit engine.Name) []Cell {
	p := painter{g, c, page, lit, ownerColors(g.Map)}
	cells := g.Cells(lit)
	p.ruler()
	if g.folded {
		line, group := g.Height()-1, Group(g.Map)
		c.Right(line, leftGutter-1, ui.Blue, strconv.FormatInt(g.end()/group, 10))
		c.Sub(line, leftGutter-1, 1, g.Cols+2).Rule(0, ui.Blue, '~', "empty from here on: "+Count((g.Map.Size()-g.end())/group, "cylinder"))
	}
	breaks := p.extents(cells)
	var longest []Cell // of the runs of the present region: its name goes there
	for start, end := 0, 0; start < len(cells); start = end {
		first := cells[start]
		for end++; end < len(cells) && cells[end].Region == first.Region && cells[end].Line == first.Line && !breaks[end] && !breaks[start]; {
			end++
		}
		if run := cells[start:end]; !breaks[start] {
			if p.fill(run, start == 0 || cells[start-1].Region != first.Region); len(run) > len(longest) && (longest == nil || g.Map.Regions[first.Region].Use != engine.UseFree) {
				longest = run
			}
		}
		if end == len(cells) || cells[end].Region != first.Region {
			p.label(longest)
			longest = nil
		}
	}
	return cells
}

// ownerColors gives the data sets of a volume their colours in turn, so that neighbours differ.
func ownerColors(m *engine.Map) map[engine.DataSetName]ui.Style {
	colors := map[engine.DataSetName]ui.Style{}
	for i := 0; IsVolume(m) && i < len(m.Regions); i++ {
		r := &m.Regions[i]
		if _, has := colors[r.Owner.DataSet]; !has && r.Use == engine.UseDataSet {
			colors[r.Owner.DataSet] = [...]ui.Style{ui.Green, ui.Pink, ui.Turquoise, ui.Blue}[len(colors)%4]
		}
	}
	return colors
}

func (p painter) look(c Cell) Look {
	r := &p.Map.Regions[c.Region]
	look := LookOf(r.Use)
	switch {
	case isLit(r, p.lit):
		look.Char, look.Style = litChar, ui.White|ui.Reverse
	case r.Use == engine.UseDataSet:
		look.Style = p.colors[r.Owner.DataSet]
	case r.Use == engine.UseMember && c.Count <= 3: // by name, so that a member keeps its colour when it moves
		look.Style = [...]ui.Style{ui.Green, ui.Turquoise, ui.Blue}[crc32.ChecksumIEEE(r.Owner.Member[:])%3]
	}
	return look
}

func (p painter) fill(run []Cell, begins bool) {
	first, look := run[0], p.look(run[0])
	p.canvas.Fill(first.Line, first.Col, len(run), look.Style, look.Char)
	switch {
	case begins && len(run) > 1 && look.Char == '█':
		p.canvas.Set(first.Line, first.Col, look.Style, edge)
	case begins && len(run) > 3 && look.Char == '▒':
		p.canvas.Set(first.Line, first.Col, look.Style, ' ')
	}
}

// label writes a region's name into a run of its cells, as far as there is room.
func (p painter) label(run []Cell) {
	const shortest = 4
	if len(run) == 0 {
		return
	}
	r, style, room := &p.Map.Regions[run[0].Region], p.look(run[0]).Style|ui.Reverse, len(run)-1
	var text string
	switch r.Use {
	case engine.UseDataSet:
		for text = r.Owner.DataSet.Display(p.page); len(text) > room && strings.Contains(text, "."); {
			_, text, _ = strings.Cut(text, ".")
		}
	case engine.UseMember, engine.UsePending, engine.UseGeneration:
		if !r.Owner.Member.IsZero() {
			text = r.Owner.Member.Display(p.page)
		}
		if r.Use != engine.UseMember && !isLit(r, p.lit) {
			style &^= ui.Reverse // solid is for the living
		}
	case engine.UseData:
		text = fitting(room, "data on "+r.Owner.Volume, r.Owner.Volume)
	case engine.UseLabel:
		text = fitting(room, "VOL1")
	case engine.UseVTOC:
		text = fitting(room, "VTOC")
	case engine.UseDirectory:
		text = fitting(room, "directory", "dir")
	case engine.UseDead:
		text = fitting(room/5, "dead") // only a large one: the living are to stand out
	case engine.UseFree:
		if run[0].From <= r.Start+p.PerRow/int64(p.Cols)*2 && p.Map.Last != 0 && r.End() == p.Map.Size() {
			p.canvas.Text(run[0].Line, run[0].Col, ui.White, fitting(len(run), "◄ DS1LSTAR "+p.Map.Last.String()+" ", "◄ DS1LSTAR", "◄"))
		}
	}
	if chars := []rune(text); len(chars) <= room {
		p.canvas.Text(run[0].Line, run[0].Col+1, style, text)
	} else if room >= shortest {
		p.canvas.Text(run[0].Line, run[0].Col+1, style, string(chars[:room-1])+"…")
	}
}

// fitting returns the first text that is no longer than room.
func fitting(room int, texts ...string) string {
	for _, text := range texts {
		if len([]rune(text)) <= room {
			return text
		}
	}
	return ""
}

// ruler numbers the rows, and marks places along them.
func (p painter) ruler() {
	group, heading := Group(p.Map), "Track"
	if IsVolume(p.Map) {
		heading = "Cyl"
	}
	p.canvas.Right(0, leftGutter-1, ui.Blue, heading)
	for row := range p.Rows {
		p.canvas.Right(1+row*p.pitch, leftGutter-1, ui.Blue, strconv.FormatInt((p.Start+int64(row)*p.PerRow)/group, 10))
	}
	marks, format := p.PerRow/group, "+%d"
	switch {
	case marks > 1:
	case IsVolume(p.Map):
		marks, format = group, "h%d"
	case p.Map.Kind == engine.PDSE:
		marks, format = group, "p%d"
	default:
		marks, format = 100, "%d%%"
	}
	step, room := int64(1), int64(len(fmt.Sprintf(format, marks))+2)
	for i := 0; step*int64(p.Cols) < room*marks; i++ {
		step = step * [...]int64{4, 5, 4}[i%3] / 2 // 1, 2, 5, 10, 20...
	}
	for n := int64(0); n < marks; n += step {
		if col, text := int(ceilDiv(n*int64(p.Cols), marks)), fmt.Sprintf(format, n); col+len(text) <= p.Cols {
			p.canvas.Text(0, leftGutter+col, ui.Blue, text)
		}
	}
}

// extents marks where each begins, and returns the cells that the marks take.
func (p painter) extents(cells []Cell) map[int]bool {
	breaks, named := map[int]bool{}, map[int]bool{}
	at, i := int64(0), 0
	for n, e := range p.Map.Extents {
		start := at
		at += int64(e.Tracks) * p.Map.PerTrack
		for i < len(cells) && cells[i].To <= start {
			i++
		}
		if len(p.Map.Extents) == 1 || i == len(cells) || start < p.Start {
			continue
		}
		c := cells[i]
		switch {
		case c.Col == leftGutter:
			c.Col--
		case p.Cols*p.Rows > 8*len(p.Map.Extents):
			breaks[i] = true
		default:
			continue // so many marks would hide the map
		}
		p.canvas.Set(c.Line, c.Col, ui.White, boundary)
		if room := p.canvas.Width() - leftGutter - p.Cols - 1; !named[c.Line] {
			named[c.Line] = true
			p.canvas.Text(c.Line, leftGutter+p.Cols+1, ui.Blue, fitting(room, fmt.Sprintf("ext %d", n+1), fmt.Sprintf("x%d", n+1)))
		}
	}
	return breaks
}

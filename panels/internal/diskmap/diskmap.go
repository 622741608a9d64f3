// Package diskmap is the panel that shows a volume or a data set as a map, and a compress as it moves the members.
package diskmap

import (
	"context"
	"fmt"
	"slices"

	"dslist/engine"
	"dslist/internal/chart"
	"dslist/panels/internal/app"
	"dslist/panels/internal/inspector"
	"dslist/ui"
	"dslist/volumes"
)

// zoomFactor is how much closer each Enter looks.
const zoomFactor = 12

// subject is what a map panel and its closer views share.
type subject struct {
	env      *app.Env
	name     engine.Name
	legend   chart.Legend // with the map
	selected engine.Name
	film     *film
}

// panel shows size units of the map from start, or all of it if size is 0.
type panel struct {
	*subject
	start, size int64
	open        func(*ui.Screen) error
	// seek asks the next Draw to put the cursor on a unit.
	seek    int64
	seeking bool

	grid    chart.Grid
	pointed *chart.Cell
}

// Show maps the volume n.Volume, or a data set with any member in n lit up.
func Show(s *ui.Screen, env *app.Env, n engine.Name) error {
	p, err := load(s, env, n)
	if err != nil {
		return err
	}
	if !n.Member.IsZero() {
		p.open = func(s *ui.Screen) error { return p.selectOwner(s, p.name.With(n.Member)) }
	}
	s.Show(p)
	return nil
}

func load(s *ui.Screen, env *app.Env, n engine.Name) (*panel, error) {
	p := &panel{subject: &subject{env: env, name: n.With(engine.MemberName{})}}
	return p, p.refresh(s, "")
}

func (sub *subject) refresh(s *ui.Screen, _ string) error {
	var legend chart.Legend
	err := app.Work(s, "Reading the map", func(ctx context.Context) error {
		m, err := sub.env.System.Map(ctx, sub.name)
		if err == nil {
			legend = chart.NewLegend(m)
		}
		return err
	})
	if err == nil {
		sub.legend, sub.name = legend, legend.Map.Name
	}
	return err
}

func (p *panel) Frame() ui.Frame {
	f := ui.Frame{
		Title: "MAP - " + p.env.Spell(p.name), Open: p.open, Enter: p.enter, Commands: p.commands(),
		Before: func(*ui.Screen, string) error { p.film = nil; return nil },
		About: "The map is read like a page, and is drawn from the volume as it is now. The cursor names what it is on: " +
			"move it with Tab, the arrows or the mouse. Enter zooms in, from the volume to a data set to the records of a track, and F3 zooms out.\n\n" +
			"A PDS is measured in track capacity, so the gaps between blocks count too. A bar marks the start of each extent.",
	}
	if chart.IsVolume(p.legend.Map) {
		f.Title = "MAP - Volume " + p.name.Volume
	}
	if p.size > 0 {
		f.Scroll, f.Status = p.scroll, "Zoomed in"
	}
	return f
}

func (p *panel) scroll(_ *ui.Screen, by ui.Scroll) error {
	if !by.Vertical() {
		return ui.Fail("Command not active", "A map scrolls up and down.")
	}
	per := p.grid.PerRow
	page, rows := int((p.size+per-1)/per), int((p.legend.Map.Size()+per-1)/per)
	p.start = per * int64(min(by.Apply(int(p.start/per), page, -1, rows), max(rows-page, 0)))
	return nil
}

func (p *panel) Draw(c *ui.Canvas) {
	legend, lit := p.legend, p.selected
	if p.film != nil {
		legend, lit = p.film.legend, p.film.moving
	}
	m, page := legend.Map, p.env.System.CodePage(p.name)
	c.Text(0, 1, ui.Turquoise, chart.Heading(m))
	foot := c.Height() - 2 - p.legend.Draw(c.Sub(0, 0, 0, c.Width()))
	body := c.Sub(1, 0, foot-1, c.Width())
	if c.Height() > 16 {
		body = c.Sub(1, 0, foot-2, c.Width())
	}
	if p.size == 0 {
		p.grid = chart.FitAll(m, body.Width(), body.Height())
	} else {
		p.grid = chart.Fit(m, p.start, p.size, body.Width(), body.Height())
	}
	p.point(body, p.grid.Cells(lit))
	if p.pointed != nil && p.film == nil && lit == (engine.Name{}) && m.Regions[p.pointed.Region].Use != engine.UseData {
		lit = m.Regions[p.pointed.Region].Owner
	}
	p.grid.Draw(body, page, lit)
	foot = min(foot, p.grid.Height()+2)
	foot += legend.Draw(c.Sub(foot, 0, c.Height(), c.Width()))
	p.drawCaption(c.Sub(min(foot+1, c.Height()-2), 0, 2, c.Width()), m, page)
}

// point gives Tab its stops, and finds the cell under the cursor.
func (p *panel) point(c *ui.Canvas, cells []chart.Cell) {
	p.pointed = nil
	for i, cell := range cells {
		if i == 0 || cells[i-1].Region != cell.Region {
			c.Stop(cell.Line, cell.Col)
		}
		if p.seeking && cell.To > p.seek && (cell.From >= p.seek || p.grid.Map.Regions[cell.Region].End() > p.seek) {
			c.MoveCursor(cell.Line, cell.Col)
			p.seeking = false
		}
	}
	p.seeking = false
	if row, col, ok := c.Cursor(); ok {
		if i := slices.IndexFunc(cells, func(cell chart.Cell) bool { return cell.Line == row && cell.Col == col }); i >= 0 {
			p.pointed = &cells[i]
		}
	}
}

func (p *panel) drawCaption(c *ui.Canvas, m *engine.Map, page *engine.CodePage) {
	region, hint := p.selectedRegion(), "Point with Tab, the arrows or the mouse."
	if m.Library || chart.IsVolume(m) {
		hint += " S name lights one up."
	}
	if m.Kind == engine.PDS {
		hint += " Z compresses."
	}
	switch {
	case p.film != nil:
		c.Text(0, c.Text(0, 1, ui.Yellow, "Sliding down: "), ui.White, p.film.caption(page))
		c.Text(1, 1, ui.Blue, "The compress is done, and this is what it did. Enter skips to the end.")
		return
	case p.pointed != nil:
		region, hint = &m.Regions[p.pointed.Region], p.pointerHint(m)
	case region == nil && m.Problem != nil:
		c.Paragraph(0, 1, ui.Red, m.Problem.Error())
		return
	case region == nil:
		c.Text(0, 1, ui.Blue, hint)
		return
	}
	name, detail := chart.Describe(m, *region, page)
	col := c.Text(0, c.Text(0, 1, ui.White, name)+2, ui.Turquoise, detail)
	if nth, of := pieces(m, region); of > 1 {
		c.Text(0, col, ui.Turquoise, fmt.Sprintf(" (%d of %d)", nth, of))
	}
	c.Text(1, 1, ui.Blue, hint)
}

// pieces says which of its owner's regions r is.
func pieces(m *engine.Map, r *engine.Region) (nth, of int) {
	for i := range m.Regions {
		if other := &m.Regions[i]; other.Use == r.Use && other.Owner == r.Owner && r.Owner.Volume != "" {
			if of++; other == r {
				nth = of
			}
		}
	}
	return nth, of
}

func (p *panel) pointerHint(m *engine.Map) string {
	at, _ := p.place(p.unit())
	hint := fmt.Sprintf("Cylinder %d head %d. Enter ", at.Cylinder, at.Head)
	switch {
	case p.canZoom():
		return hint + "zooms in."
	case m.Regions[p.pointed.Region].Use == engine.UseDataSet:
		return hint + "maps this data set."
	}
	return hint + "inspects this track."
}

// unit is the first one under the cursor that belongs to the region shown there.
func (p *panel) unit() int64 { return max(p.pointed.From, p.grid.Map.Regions[p.pointed.Region].Start) }

// place returns the track that holds a unit, and the record if a region or a page starts there.
func (p *panel) place(unit int64) (engine.Place, error) {
	m := p.legend.Map
	track, record := int(unit/m.PerTrack), 1
	if r := m.Regions[slices.IndexFunc(m.Regions, func(r engine.Region) bool { return r.End() > unit })]; m.Kind == engine.PDSE {
		record += int(unit % m.PerTrack)
	} else if r.At != 0 && r.At.Track() >= track {
		track, record = r.At.Track(), r.At.Record()
	}
	extent, at, err := m.Extents.Locate(track)
	return engine.Place{Volume: m.Extents[extent].Volume, CCHHR: volumes.CCHHR{CCHH: at, Record: uint8(record)}}, err
}

// canZoom reports whether a closer look would tell more about the cell under the cursor.
func (p *panel) canZoom() bool {
	m, cell := p.grid.Map, p.pointed
	return p.grid.PerRow > chart.Group(m) && (cell.To-cell.From > m.PerTrack || cell.Count > 2)
}

func (p *panel) enter(s *ui.Screen) error {
	switch {
	case p.pointed == nil || p.grid.Map != p.legend.Map:
		return nil
	case p.canZoom():
		unit, group := p.unit(), chart.Group(p.legend.Map)
		size := max(p.grid.PerRow/group/zoomFactor, 1) * group * int64(p.grid.Rows)
		s.Show(&panel{subject: p.subject, start: max(min(unit-size/3, p.legend.Map.Size()-size), 0), size: size, seek: unit, seeking: true})
		return nil
	}
	if r := p.legend.Map.Regions[p.pointed.Region]; r.Use == engine.UseDataSet {
		return Show(s, p.env, r.Owner)
	}
	return p.inspectAt(s, p.unit())
}

func (p *panel) inspectAt(s *ui.Screen, unit int64) error {
	at, err := p.place(unit)
	if err != nil {
		return err
	}
	return inspector.ShowTrack(s, p.env, at)
}

package inspector

import (
	"fmt"
	"strconv"

	"dslist/engine"
	"dslist/internal/chart"
	"dslist/internal/prose"
	"dslist/ui"
	"dslist/volumes"
)

// trackPanel lists the records of a track.
type trackPanel struct {
	spot
	top, rows int
	reveal    bool // the next Draw scrolls to the current record
	pointing  bool // the cursor is on a record
}

func newTrackPanel(sp spot) *trackPanel {
	p := &trackPanel{spot: sp, reveal: true}
	p.arrived = func() { p.top, p.reveal = 0, true }
	return p
}

func (p *trackPanel) Frame() ui.Frame {
	return ui.Frame{
		Title: fmt.Sprintf("INSPECT - %s %s", p.track.Volume, p.track.Address), Status: prose.Count(len(p.track.Records), "record"),
		About: "A track is a row of records, each a count, an optional key, and data. Gaps lie between those, so a record " +
			"costs more of the track than its length. The bar shows key and data as solid, and the rest of the cost as shaded.\n\n" +
			"Enter shows the bytes of the record under the cursor, or of the one marked >. F10 and F11 go to the previous and the next track.",
		Commands: append(p.commands(), ui.Command{Name: "SELECT", Short: []string{"S"}, Example: "S 3", Help: "Shows the bytes of a record.", Run: p.open}),
		Enter:    func(s *ui.Screen) error { return p.open(s, "") },
		Scroll:   p.scroll, Key: p.key,
	}
}

func (p *trackPanel) open(s *ui.Screen, number string) error {
	if n, err := strconv.Atoi(number); err == nil && n >= 1 && n <= len(p.track.Records) {
		p.index, p.reveal = n-1, true
	} else if number != "" || p.record() == nil {
		return ui.Fail("No such record", fmt.Sprintf("This track has %s.", prose.Count(len(p.track.Records), "record")))
	}
	s.Show(newRecordPanel(p.spot))
	return nil
}

func (p *trackPanel) scroll(s *ui.Screen, by ui.Scroll) error {
	switch by.Direction {
	case ui.Left:
		return p.step(s, -1)
	case ui.Right:
		return p.step(s, 1)
	}
	n := len(p.track.Records)
	p.top = min(by.Apply(p.top, p.rows, -1, n), max(n-p.rows, 0))
	p.index = max(min(p.index, p.top+p.rows-1), p.top)
	return nil
}

// key scrolls when the cursor would leave the list.
func (p *trackPanel) key(_ *ui.Screen, k ui.Key) bool {
	switch {
	case !p.pointing:
		return false
	case (k.Name == "up" || k.Name == "shift+tab") && p.index == p.top && p.top > 0:
		p.top--
	case (k.Name == "down" || k.Name == "tab") && p.index == p.top+p.rows-1 && p.index+1 < len(p.track.Records):
		p.top++
	default:
		return false
	}
	return true
}

func (p *trackPanel) Draw(c *ui.Canvas) {
	const head = 4
	lines := arithmetic(p.track, p.index+1)
	p.rows = max(c.Height()-head-len(lines)-1, 1)
	if p.reveal && p.record() != nil && (p.index < p.top || p.index >= p.top+p.rows) {
		p.top = min(p.index, max(len(p.track.Records)-p.rows, 0))
	}
	list := c.Sub(head, 0, min(p.rows, len(p.track.Records)-p.top), c.Width())
	row, _, pointing := list.Cursor()
	if p.reveal && pointing && p.record() != nil {
		row = p.index - p.top
		list.MoveCursor(row, 1)
	}
	if p.reveal, p.pointing = false, pointing; pointing {
		p.index = p.top + row
		lines = arithmetic(p.track, p.index+1)
	}
	p.drawOwner(c)
	p.drawBar(c.Sub(1, 1, 2, c.Width()-2))
	c.Text(head-1, 1, ui.Blue, "   R  CCHH      R KL   DL Key  Data  Cost  What it is")
	for i := range list.Height() {
		p.drawRecord(list.Sub(i, 0, 1, c.Width()-1), p.top+i)
	}
	if problem := p.track.Problem; problem != nil {
		c.Sub(0, 0, head+p.rows, c.Width()).Paragraph(head+list.Height(), 1, ui.Red, problem.Error())
	} else if len(p.track.Records) == 0 {
		c.Text(head, 8, ui.Green, "The track is empty: it has only record 0, which holds no data.")
	}
	foot := c.Height() - len(lines)
	if c.Rule(foot-1, ui.Blue, '─', ""); p.record() != nil {
		c.Sub(foot-1, 0, 1, c.Width()-1).Text(0, 2, ui.White, " "+p.record().What+" ")
	}
	if p.top+p.rows < len(p.track.Records) {
		c.Right(foot-1, c.Width()-3, ui.White, " More: + ")
	}
	for i, line := range lines {
		c.Text(foot+i, 1, ui.White, line[0])
		c.Text(foot+i, 19, ui.Green, line[1])
	}
}

func (p *trackPanel) drawOwner(c *ui.Canvas) {
	t := p.track
	if t.Use != engine.UseDataSet {
		c.Text(0, 1, ui.White, map[engine.Use]string{
			engine.UseLabel: "The label track", engine.UseVTOC: "A track of the VTOC",
			engine.UseFree: "A free track", engine.UseReserved: "A track that no data set owns",
		}[t.Use])
		return
	}
	c.Text(0, c.Text(0, 1, ui.White, p.env.Spell(t.Owner.Name))+2, ui.Turquoise,
		fmt.Sprintf("%s %s, relative track %d", t.Owner.DSORG, t.Owner.Format, t.Relative))
}

// drawBar shows the track's capacity from left to right, as its records take it.
func (p *trackPanel) drawBar(c *ui.Canvas) {
	capacity := p.track.Geometry.Device.Capacity()
	col := func(units int) int { return (2*min(units, capacity)*c.Width() + capacity) / (2 * capacity) }
	c.Fill(0, 0, c.Width(), ui.Blue, '·')
	taken, data := 0, 0
	for i, r := range p.track.Records {
		size, style := len(r.Key)+len(r.Data), chart.LookOf(r.Use).Style
		if i == p.index {
			style = ui.White
		}
		from, to := col(taken), col(taken+r.Cost)
		solid := to - from - max(col(r.Cost-size), 1)
		if col(r.Cost) < 3 { // too narrow for a gap each, so the running total keeps the share true
			solid = min(col(data+size)-col(data), to-from)
		}
		c.Fill(0, from, to-from-solid, style, '░')
		c.Fill(0, to-solid, solid, style, '█')
		taken, data = taken+r.Cost, data+size
	}
	taken, at := min(taken, capacity), 0
	for _, part := range []struct {
		char  rune
		label string
		units int
	}{{'█', "Key and data", data}, {'░', "Counts and gaps", taken - data}, {'·', "Left", capacity - taken}} {
		c.Set(1, at, ui.Green, part.char)
		at = c.Text(1, at+2, ui.Green, part.label)
		at = c.Text(1, at+1, ui.White, fmt.Sprintf("%d (%s)", part.units, chart.Percent(int64(part.units), int64(capacity)))) + 2
	}
}

func (p *trackPanel) drawRecord(c *ui.Canvas, i int) {
	r, style := p.track.Records[i], ui.Turquoise
	if c.Stop(0, 1); i == p.index {
		style = ui.White
		c.Set(0, 1, style, '>')
	}
	id := addressBytes(r.ID)
	col := c.Text(0, 2, style, fmt.Sprintf("%3d  %X %X %02X %04X %3d %5d %5d  ", r.ID.Record, id[:4], id[4:], len(r.Key), len(r.Data), len(r.Key), len(r.Data), r.Cost))
	c.Text(0, col, chart.LookOf(r.Use).Style, r.What)
}

func addressBytes(at volumes.CCHHR) []byte {
	b := make([]byte, 5)
	at.Put(b)
	return b
}

// arithmetic works out a record's address step by step, as pairs of a result and how it comes about.
func arithmetic(t *engine.Track, record int) [][2]string {
	g, number := t.Geometry, t.Geometry.Track(t.Address)
	address := [2]string{fmt.Sprintf("CCHHR %X", addressBytes(volumes.CCHHR{CCHH: t.Address, Record: uint8(record)})),
		fmt.Sprintf("Track %d ÷ %d heads = cylinder %d, head %d; record %d", number, g.Heads, t.Address.Cylinder, t.Address.Head, record)}
	index, _, err := t.Extents.Locate(t.Relative)
	if err != nil {
		return [][2]string{address}
	}
	e, before := t.Extents[index], t.Extents[:index].Tracks()
	return [][2]string{
		{fmt.Sprintf("TTR   %04X%02X", t.Relative, record),
			fmt.Sprintf("X'%04X' = relative track %d, X'%02X' = record %d", t.Relative, t.Relative, record, record)},
		{fmt.Sprintf("Extent %d of %d", index+1, len(t.Extents)),
			fmt.Sprintf("Tracks %d-%d start at volume track %d: %[3]d + %d - %[1]d = %[5]d", before, before+e.Tracks-1, e.First, t.Relative, number)},
		address,
	}
}

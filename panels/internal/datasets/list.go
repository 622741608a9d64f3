// Package datasets has option 3.4: its entry panel and the data set list.
package datasets

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"dslist/engine"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/panels/internal/info"
	"dslist/panels/internal/listing"
	"dslist/ui"
)

const (
	nameCol   = 10
	nameWidth = 44
	valuesCol = nameCol + nameWidth
	viewKey   = "dslist.view"
)

// Show lists the data sets that a query selects.
func Show(s *ui.Screen, env *app.Env, q engine.Query) error {
	l := newList(env, q)
	if err := l.load(s); err != nil {
		return err
	}
	if len(l.all) == 0 {
		return ui.Fail("No data set names found", strings.TrimSpace("No data set fits that level and volume.\n"+strings.Join(l.notes, "\n")))
	}
	s.Show(l)
	return nil
}

type list struct {
	env     *app.Env
	query   engine.Query
	opened  func(*ui.Screen) error
	actions listing.Actions
	columns listing.Columns[*row]
	order   listing.Order[*row]
	view    int
	confirm app.Confirmation

	all, shown []*row // in order; shown has one row for each run of excluded ones
	table      ui.Table[*row]
	finder     listing.Finder
	notes      engine.Notes
	warning    string
}

func newList(env *app.Env, q engine.Query) *list {
	l := &list{env: env, query: q, columns: columns(env)}
	l.order = listing.Order[*row]{l.columns[0]}
	l.actions = l.lineCommands()
	if n, err := strconv.Atoi(env.Profile.Entries[viewKey]); err == nil && n >= 1 && n <= len(views()) {
		l.view = n - 1
	}
	l.table = ui.Table[*row]{Len: func() int { return len(l.shown) }, Key: func(i int) *row { return l.shown[i] }, Row: l.drawRow,
		End: func(c *ui.Canvas) { c.Rule(0, ui.Blue, '*', "End of Data Set list") }}
	return l
}

// load reads the list again. Rows keep their marks, and one with a mark stays even if its data set has gone.
func (l *list) load(s *ui.Screen) error {
	var found []engine.DataSet
	var notes engine.Notes
	err := app.Work(s, "Reading the VTOCs", func(ctx context.Context) (err error) {
		found, notes, err = l.env.System.List(ctx, l.query)
		return err
	})
	if err != nil {
		return err
	}
	old := map[engine.Name]*row{}
	for _, r := range l.all {
		old[r.Name], r.gone = r, true
	}
	all := make([]*row, len(found))
	for i, d := range found {
		if all[i] = old[d.Name]; all[i] == nil || !all[i].gone {
			all[i] = &row{}
		}
		if all[i].DataSet, all[i].gone = d, false; all[i].mark == "Deleted" {
			all[i].mark = "" // it is back
		}
	}
	for _, r := range l.all {
		if r.gone && r.mark != "" {
			all = append(all, r)
		}
	}
	slices.SortStableFunc(all, func(a, b *row) int { return a.Name.DataSet.Compare(b.Name.DataSet) })
	l.all, l.notes = l.order.Sorted(all), notes
	l.fold()
	return nil
}

// fold works out the rows to show, and keeps the top one where it is.
func (l *list) fold() {
	var top *row
	if l.table.Top > 0 && l.table.Top < len(l.shown) {
		top = l.shown[l.table.Top]
	}
	l.shown = nil
	for _, r := range l.all {
		r.hides = 0
		if n := len(l.shown); !r.excluded || n == 0 || !l.shown[n-1].excluded {
			l.shown = append(l.shown, r)
		}
		if r.excluded {
			l.shown[len(l.shown)-1].hides++
		}
		if r == top {
			l.table.Top = len(l.shown) - 1
		}
	}
}

// bring shows a row at the top, and returns its place.
func (l *list) bring(r *row) int {
	r.excluded = false
	l.fold()
	l.table.Top = slices.Index(l.shown, r)
	return l.table.Top
}

func (l *list) title() string {
	q := l.query
	if all := l.env.System.Volumes(); q.Volume == "" && len(all) == 1 && !slices.ContainsFunc(l.all, func(r *row) bool { return r.Name.Volume == "" }) {
		q.Volume = all[0].ID
	}
	switch {
	case q.Level != "":
		return "DSLIST - Data Sets Matching " + strings.ToUpper(q.Level)
	case q.Volume != "":
		return "DSLIST - Data Sets on volume " + strings.ToUpper(q.Volume)
	}
	return "DSLIST - Data Sets on all volumes"
}

func (l *list) Frame() ui.Frame {
	f := ui.Frame{
		Title: l.title(), Status: l.table.Status(),
		About: "Type a line command beside a name and press Enter; several may be typed at once. " +
			"F10 and F11 go through the four views. In a line command, /(NAME) or /(AB*) picks members.",
		LineCommands: l.actions.Help(), Commands: l.commands(), Menus: []ui.Menu{l.viewMenu()},
		Amount: &l.env.Profile.Scroll.List, Scroll: l.scroll, Open: l.open, Before: l.before, Enter: l.enter, Refresh: l.load,
	}
	listing.Extend(&f, app.Gather(l.env, func(f app.Feature) []app.ListCommand { return f.DataSetList }), l.runFeature,
		ui.Item{Label: "Allocate a data set", Command: "ALLOCATE"}, ui.Item{Label: "Search the data sets", Command: "SRCHFOR"},
		ui.Item{Label: "Save the list", Command: "SAVE"}, ui.Item{Label: "Refresh the list", Command: "REFRESH"})
	return f
}

func (l *list) open(s *ui.Screen) error {
	s.Go(func(_ context.Context, post func(func())) error {
		warning := info.Warning(l.env.System)
		post(func() { l.warning = warning })
		return nil
	})
	if len(l.notes) > 0 {
		s.Tell("List is incomplete", strings.Join(l.notes, "\n"))
	}
	if l.opened != nil {
		return l.opened(s)
	}
	return nil
}

func (l *list) scroll(s *ui.Screen, by ui.Scroll) error {
	switch n := len(views()); by.Direction {
	case ui.Left:
		l.view = (l.view + n - 1) % n
	case ui.Right:
		l.view = (l.view + 1) % n
	default:
		return l.table.Scroll(s, by)
	}
	return nil
}

func (l *list) total() bool { return views()[l.view].name == "Total" }

// values returns the columns beside the name, and where they start.
func (l *list) values(width int) (listing.Columns[*row], int) {
	v := views()[l.view]
	cs := l.columns.Fit(v.columns, when(width > 80, v.extra), width-2-valuesCol)
	return cs, max(valuesCol+min(1, width-80), 79-cs.Width())
}

func (l *list) details(width int) listing.Columns[*row] {
	return l.columns.Fit(secondLine, "EXPIRES", width-5)
}

func (l *list) Draw(c *ui.Canvas) {
	if l.warning != "" {
		c.Button(0, 1, ui.Yellow, l.warning, "VOLUMES")
	} else if name := views()[l.view].name; name == "Space" || name == "Total" {
		tracks, count := 0, 0
		for _, r := range l.all {
			if !r.gone {
				tracks, count = tracks+r.Tracks, count+1
			}
		}
		c.Text(0, 1, ui.Green, fmt.Sprintf("Total: %s in %s", prose.Count(tracks, "track"), prose.Count(count, "data set")))
	}
	c.Text(1, 1, ui.Blue, `Command - Enter "/" to select action`)
	cs, col := l.values(c.Width())
	cs.DrawHeadings(c, 1, col)
	row := 2
	if l.table.Height = 1; l.total() {
		l.details(c.Width()).DrawHeadings(c, row, 4)
		row, l.table.Height = row+1, 2
	}
	c.Rule(row, ui.Blue, '-', "")
	l.table.Draw(c.Sub(row+1, 0, c.Height()-row-1, c.Width()))
}

func (l *list) drawRow(c *ui.Canvas, i int, line *ui.Line) {
	r := l.shown[i]
	c.Field(0, 1, nameCol-2, &line.Command)
	if r.excluded {
		end := c.Right(0, c.Width()-1, ui.Blue, fmt.Sprintf(" %d data set(s) not displayed", r.hides))
		c.Text(0, nameCol, ui.Blue, strings.Repeat("- ", max(0, end-nameCol)/2))
		return
	}
	name, figures := ui.Turquoise, ui.Green
	switch {
	case r.gone:
		name, figures = ui.Blue, ui.Blue
	case r.Problem != nil:
		name = ui.Red
	}
	c.Text(0, nameCol, name, l.columns[0].Text(r))
	cs, col := l.values(c.Width())
	c.Text(0, col, figures, cs.Line(r))
	if l.total() {
		c.Text(1, 4, figures, l.details(c.Width()).Line(r))
	}
}

// Package members has the member list.
package members

import (
	"fmt"
	"slices"
	"strings"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/panels/internal/listing"
	"dslist/ui"
)

const (
	nameCol     = 11
	promptCol   = 20
	promptWidth = 9
	valuesCol   = promptCol + promptWidth + 1
)

// Show lists the members of a library that fit the target's pattern. S opens one in the given mode.
func Show(s *ui.Screen, env *app.Env, t app.Target, mode app.Mode) error {
	opens := mode
	if mode == app.List {
		opens = app.Browse
	}
	return ShowFor(s, env, t, mode, app.Opener(opens, app.Doc{Help: "Is " + string(opens[0]) + " in this list."}))
}

// ShowFor is Show for any purpose, which stands in the title, and which S carries out.
func ShowFor(s *ui.Screen, env *app.Env, t app.Target, purpose app.Mode, selected app.Action) error {
	l := &list{env: env, library: t.DataSet, pattern: t.Pattern, mode: purpose, marks: map[engine.MemberName]string{}}
	selected.Name = "S"
	l.actions, l.columns = lineCommands(env, selected), l.makeColumns()
	l.order = listing.Order[engine.Member]{l.columns[0]}
	l.table = ui.Table[engine.MemberName]{Len: func() int { return len(l.rows) }, Row: l.drawRow, End: l.drawEnd,
		Key: func(i int) engine.MemberName { return l.rows[i].Name }}
	if err := l.readFirst(s); err != nil {
		return err
	}
	if len(l.all) == 0 && l.pattern != "" && l.pattern != "*" {
		return app.NoMatch(l.pattern)
	}
	s.Show(l)
	return nil
}

type list struct {
	env     *app.Env
	library engine.DataSet
	pattern string
	mode    app.Mode
	actions listing.Actions
	columns listing.Columns[engine.Member]
	confirm app.Confirmation
	layout  int
	values  listing.Columns[engine.Member] // those of the layout that fit, as last drawn

	all     []engine.Member // in name order
	rows    []engine.Member // those that pass the filters, in the order asked for
	marks   map[engine.MemberName]string
	gone    map[engine.MemberName]bool // deleted or renamed, and listed until REFRESH
	order   listing.Order[engine.Member]
	filters []func(engine.Member) bool
	table   ui.Table[engine.MemberName]
	finder  listing.Finder

	loader
}

// take replaces the directory. A row with a mark stays even if its member has gone.
func (l *list) take(all []engine.Member) {
	l.gone = map[engine.MemberName]bool{}
	if len(l.marks) > 0 {
		for name := range l.marks {
			l.gone[name] = true
		}
		for _, m := range all {
			delete(l.gone, m.Name)
			if l.marks[m.Name] == "*Deleted" {
				delete(l.marks, m.Name) // it is back
			}
		}
	}
	if len(l.gone) > 0 {
		all = slices.Concat(all, slices.DeleteFunc(slices.Clone(l.all), func(m engine.Member) bool { return !l.gone[m.Name] }))
		slices.SortStableFunc(all, func(a, b engine.Member) int { return a.Name.Compare(b.Name) })
	}
	l.all = all
	l.arrange()
}

// arrange filters and sorts the rows, and keeps the top one where it is.
func (l *list) arrange() {
	var top engine.MemberName
	if l.table.Top > 0 && l.table.Top < len(l.rows) {
		top = l.rows[l.table.Top].Name
	}
	if l.rows = l.all; len(l.filters) > 0 {
		l.rows = slices.DeleteFunc(slices.Clone(l.all), func(m engine.Member) bool {
			return slices.ContainsFunc(l.filters, func(keep func(engine.Member) bool) bool { return !keep(m) })
		})
	}
	if major := l.order[0]; major.Names[0] != "NAME" || major.Falling {
		l.rows = l.order.Sorted(l.rows)
	}
	if i := l.index(top); i >= 0 {
		l.table.Top = i
	}
}

func (l *list) index(name engine.MemberName) int {
	return slices.IndexFunc(l.rows, func(m engine.Member) bool { return m.Name == name })
}

func (l *list) Frame() ui.Frame {
	title := fmt.Sprintf("%-8s %s", l.mode, l.env.Spell(l.library.Name))
	if l.pattern != "" {
		title += "(" + l.pattern + ")"
	}
	status := l.table.Status()
	if l.partial {
		status += "+"
	}
	f := ui.Frame{
		Title: title, Status: status, Indicator: l.env.Indicator(l.library),
		About: "Type a line command beside a member and press Enter; several may be typed at once. " +
			"F10 and F11 switch between two layouts, and pressing a heading sorts by it.",
		LineCommands: l.actions.Help(), Commands: l.commands(), Menus: []ui.Menu{l.viewMenu()},
		Amount: &l.env.Profile.Scroll.List, Scroll: l.scroll, Before: l.before, Enter: l.enter,
		Open:    func(s *ui.Screen) error { l.reload(s); return nil },
		Refresh: func(s *ui.Screen) error { return l.changing(s, func() error { return nil }) },
	}
	listing.Extend(&f, app.Gather(l.env, func(f app.Feature) []app.ListCommand { return f.MemberList }), l.runFeature,
		ui.Item{Label: "Edit a new member", Command: "EDIT"}, ui.Item{Label: "Search the members", Command: "SRCHFOR"},
		ui.Item{Label: "Save the list", Command: "SAVE"}, ui.Item{Label: "Refresh the list", Command: "REFRESH"})
	return f
}

func (l *list) scroll(s *ui.Screen, by ui.Scroll) error {
	if by.Direction == ui.Down && l.partial && l.table.Overruns(by) {
		if err := await(s, l.read); err != nil {
			return err
		}
	}
	if by.Vertical() {
		return l.table.Scroll(s, by)
	}
	l.layout = 1 - l.layout
	return nil
}

func (l *list) Draw(c *ui.Canvas) {
	var notes []string
	if len(l.filters) > 0 {
		notes = append(notes, fmt.Sprintf("Filtered: %d of %d.", len(l.rows), len(l.all)))
	}
	c.Text(0, 1, ui.Yellow, strings.Join(append(notes, l.note), " "))
	l.columns[:2].DrawHeadings(c, 1, nameCol)
	layout := l.layouts()[l.layout]
	l.values = l.columns.Fit(layout.columns, layout.extra, c.Width()-1-valuesCol)
	l.values.DrawHeadings(c, 1, valuesCol)
	l.table.Draw(c.Sub(2, 0, c.Height()-2, c.Width()))
}

func (l *list) drawRow(c *ui.Canvas, i int, line *ui.Line) {
	m := l.rows[i]
	name, figures := ui.Turquoise, ui.Green
	if l.gone[m.Name] {
		name, figures = ui.Blue, ui.Blue
	}
	line.Command.Quiet = false
	c.Field(0, 1, nameCol-2, &line.Command)
	c.Text(0, nameCol, name, l.columns[0].Text(m))
	if c.Field(0, promptCol, promptWidth-1, &line.Prompt); line.Prompt.Value() == "" {
		c.Sub(0, promptCol, 1, promptWidth).Text(0, 0, ui.White, l.marks[m.Name])
	}
	values := l.values.Line(m)
	if m.Alias && strings.TrimSpace(values) == "" {
		values = strings.TrimSuffix("   Alias of "+l.columns[2].Text(m), " of ")
	}
	c.Text(0, valuesCol, figures, values)
}

func (l *list) drawEnd(c *ui.Canvas) {
	if l.partial {
		return
	}
	if c.Text(0, nameCol, ui.Blue, "**End**"); len(l.all) == 0 {
		c.Text(0, valuesCol, ui.Green, "No members in data set. E NAME starts one.")
	}
}

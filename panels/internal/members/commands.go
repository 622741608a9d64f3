package members

import (
	"fmt"
	"maps"

	"dslist/engine"
	"dslist/panels/internal/action"
	"dslist/panels/internal/app"
	"dslist/panels/internal/listing"
	"dslist/panels/internal/srchfor"
	"dslist/ui"
)

func (l *list) commands() []ui.Command {
	return append([]ui.Command{
		{Name: "SELECT", Short: []string{"SEL", "S"}, Example: "S NEWMEM, or S PAY* D", Run: l.selectMembers,
			Help: "Gives S, or another line command, to a member or to all that fit a pattern. In an Edit list, a new name starts a member."},
		l.opener(app.Edit, "Edits a member, old or new."), l.opener(app.View, "Views a member."), l.opener(app.Browse, "Browses a member."),
		{Name: "LOCATE", Short: []string{"LOC", "L"}, Example: "L PAY", Help: "Scrolls to a value of the field that the list is sorted by.", Run: l.locate},
		{Name: "FIND", Short: []string{"F"}, Example: "F JOE ID", Help: "Finds a string in the names, or in another field.", Run: l.find},
		{Name: "RFIND", Help: "Repeats the FIND.", Run: func(s *ui.Screen, _ string) error { return l.findNext(s) }},
		{Name: "SORT", Example: "SORT CHANGED", Help: "Sorts by one or two fields, each A or D: " + l.columns.Names() + ".", Run: l.sort},
		{Name: "FILTER", Short: []string{"FIL"}, Example: "FILTER SIZE GT 100", Run: l.filter,
			Help: "Keeps the rows in which a field is EQ, NE, LT, LE, GT or GE a value. Filters add up; FILTER alone drops them."},
		{Name: "SRCHFOR", Short: []string{"SRCH"}, Example: "SRCHFOR EXEC", Run: l.search,
			Help: "Marks the members that hold a string, and lists the lines. " + srchfor.Forms},
		{Name: "COMPRESS", Short: []string{"Z"}, Help: "Compresses the library.", Run: l.compress},
		{Name: "REFRESH", Short: []string{"REF"}, Help: "Reads the list again, without marks and filters.", Run: l.refresh},
		{Name: "RESET", Short: []string{"RES"}, Help: "Clears line commands and the Prompt column.", Run: l.reset},
		listing.Confirm(&l.confirm, &l.table, "a member"),
		listing.Save(l.env, func() []byte { return l.columns.Report(l.rows) }),
	}, listing.Absent("MLC", "MLS")...)
}

func (l *list) viewMenu() ui.Menu {
	menu := ui.Menu{Name: "View", Items: []ui.Item{{Label: "Other layout", Command: "RIGHT"}, {Label: "Drop filters", Command: "FILTER"}}}
	for _, c := range l.columns.Pick("NAME SIZE CHANGED ID TTR") {
		menu.Items = append(menu.Items, ui.Item{Label: "Sort by " + c.Heading, Command: "SORT " + c.Names[0]})
	}
	return menu
}

func (l *list) locate(_ *ui.Screen, value string) error {
	i, err := l.order.Locate(l.rows, value, l.env.CodePage(l.library))
	if err == nil {
		l.table.Top = i
	}
	return err
}

func (l *list) find(s *ui.Screen, operands string) error {
	f, err := listing.ParseFind(operands, func(word string) bool { _, ok := l.columns.Named(word); return ok })
	if err != nil {
		return err
	}
	l.finder.Start(f)
	return l.findNext(s)
}

func (l *list) findNext(s *ui.Screen) error {
	field, ok := l.columns.Named(l.finder.Extra)
	if !ok {
		field = l.columns[0]
	}
	i, err := l.finder.Next(len(l.rows), l.table.Top, func(i int) bool { return l.finder.Matches(field.Text(l.rows[i])) })
	if err == nil {
		l.table.Top = i
		l.table.Focus(s, i)
		s.Say(l.finder.Found(), "")
	}
	return err
}

func (l *list) sort(_ *ui.Screen, operands string) error {
	order, err := l.columns.ParseOrder(operands)
	if err == nil {
		l.order, l.table.Top = order, 0
		l.arrange()
	}
	return err
}

func (l *list) filter(s *ui.Screen, operands string) error {
	if operands == "" {
		l.filters = nil
		l.arrange()
		return nil
	}
	keep, err := l.columns.ParseFilter(operands, l.env.CodePage(l.library))
	if err != nil {
		return err
	}
	l.filters, l.table.Top = append(l.filters, keep), 0
	if l.arrange(); len(l.rows) == 0 {
		l.filters = l.filters[:len(l.filters)-1]
		l.arrange()
		return ui.Fail("No members match", "That filter would leave no row, so it was not applied.")
	}
	s.Say(fmt.Sprintf("%d of %d shown", len(l.rows), len(l.all)), "FILTER alone shows all again.")
	return nil
}

func (l *list) search(s *ui.Screen, operands string) error {
	return l.changing(s, func() error {
		result, err := srchfor.Run(s, l.env, []app.Target{{DataSet: l.library, Pattern: l.pattern}}, operands)
		if result == nil {
			return err
		}
		l.clearMarks()
		for name := range result.Found {
			if !name.Member.IsZero() {
				l.marks[name.Member] = "*Found"
			}
		}
		result.Show(s, l.env)
		result.Outcome().Say(s)
		return nil
	})
}

func (l *list) compress(s *ui.Screen, _ string) error {
	return l.changing(s, func() error {
		done, err := action.Compress(s, l.env, app.Target{DataSet: l.library})
		done.Say(s)
		return err
	})
}

func (l *list) clearMarks() {
	maps.DeleteFunc(l.marks, func(name engine.MemberName, _ string) bool { return !l.gone[name] })
}

func (l *list) reset(*ui.Screen, string) error {
	l.table.Reset()
	l.clearMarks()
	return nil
}

func (l *list) refresh(s *ui.Screen, _ string) error {
	return l.changing(s, func() error {
		l.table.Reset()
		clear(l.marks)
		l.filters, l.damage = nil, ""
		return nil
	})
}

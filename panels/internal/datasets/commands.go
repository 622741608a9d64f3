package datasets

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"dslist/internal/prose"
	"dslist/panels/internal/allocate"
	"dslist/panels/internal/app"
	"dslist/panels/internal/listing"
	"dslist/panels/internal/srchfor"
	"dslist/ui"
)

func (l *list) commands() []ui.Command {
	table := []ui.Command{
		{Name: "LOCATE", Short: []string{"LOC", "L"}, Example: "L SYS2", Help: "Scrolls to a value of the field that the list is sorted by.", Run: l.locate},
		{Name: "FIND", Short: []string{"F"}, Example: "F PARM PREFIX", Run: l.find,
			Help: "Finds a string in the names. It takes NEXT, PREV, FIRST, LAST or ALL; CHARS, PREFIX, SUFFIX or WORD; and X or NX."},
		{Name: "RFIND", Help: "Repeats the FIND.", Run: func(s *ui.Screen, _ string) error { return l.findNext(s) }},
		{Name: "EXCLUDE", Short: []string{"EXC", "EX", "X"}, Example: "X ALL;F JCL ALL", Help: "Hides the rows that FIND would find, or ALL.", Run: l.exclude},
		{Name: "RESET", Short: []string{"RES"}, Help: "Shows the excluded rows, and clears messages and line commands.", Run: l.reset},
		{Name: "SORT", Example: "SORT TRACKS", Help: "Sorts by one or two fields, each A or D: " + l.columns.Names() + ".", Run: l.sort},
		{Name: "REFRESH", Short: []string{"REF"}, Help: "Reads the list again.", Run: l.refresh},
		{Name: "MEMBER", Short: []string{"MEM", "M"}, Example: "MEMBER IEA*", Help: "Marks the libraries that have such a member.", Run: l.member},
		{Name: "SRCHFOR", Short: []string{"SRCH"}, Example: "SRCHFOR 'DD DSN'", Run: l.search,
			Help: "Searches the data sets that are not excluded, marks them, and lists the lines. " + srchfor.Forms},
		{Name: "ALLOCATE", Short: []string{"ALLOC", "AL"}, Example: "AL MY.NEW.LIB", Help: "Allocates a data set.", Run: l.allocate},
		listing.Confirm(&l.confirm, &l.table, "a data set"),
		listing.Save(l.env, func() []byte { return l.columns.Report(l.visible()) }),
	}
	for i, v := range views() {
		table = append(table, ui.Command{Name: v.command, Help: "Shows the " + v.name + " view.",
			Run: func(*ui.Screen, string) error { l.view = i; return nil }})
	}
	table = append(table, ui.Command{Name: "VW", Run: func(s *ui.Screen, _ string) error { s.Enter("VV"); return nil }})
	return append(table, listing.Absent("APPEND", "LC", "SHOWCMD")...)
}

func (l *list) viewMenu() ui.Menu {
	menu := ui.Menu{Name: "View"}
	for _, v := range views() {
		menu.Items = append(menu.Items, ui.Item{Label: v.name, Command: v.command})
	}
	return ui.Menu{Name: menu.Name, Items: append(menu.Items,
		ui.Item{Label: "Sort by name", Command: "SORT NAME"}, ui.Item{Label: "Sort by size", Command: "SORT TRACKS"},
		ui.Item{Label: "Show excluded rows", Command: "RESET"})}
}

// visible returns the data sets that are there and not excluded.
func (l *list) visible() []*row {
	return slices.DeleteFunc(slices.Clone(l.all), func(r *row) bool { return r.excluded || r.gone })
}

func (l *list) locate(_ *ui.Screen, value string) error {
	i, err := l.order.Locate(l.all, strings.Trim(value, "'"), l.env.Page())
	if err == nil && i < len(l.all) {
		l.bring(l.all[i])
	}
	return err
}

func parseFind(operands string) (listing.Find, error) {
	return listing.ParseFind(operands, func(word string) bool { return word == "X" || word == "NX" })
}

func (l *list) matches(f listing.Find, r *row) bool {
	return (f.Extra == "" || r.excluded == (f.Extra == "X")) && f.Matches(l.columns[0].Text(r))
}

// top returns the place in all of the first row on display.
func (l *list) top() int {
	if l.table.Top >= len(l.shown) {
		return 0
	}
	return slices.Index(l.all, l.shown[l.table.Top])
}

func (l *list) find(s *ui.Screen, operands string) error {
	f, err := parseFind(operands)
	if err != nil {
		return err
	}
	l.finder.Start(f)
	matching := slices.DeleteFunc(slices.Clone(l.all), func(r *row) bool { return !l.matches(f, r) })
	if err := l.findNext(s); err != nil || f.Way != "ALL" {
		return err
	}
	for _, r := range matching {
		r.excluded = false
	}
	l.fold()
	s.Say(fmt.Sprintf("%d %s", len(matching), f.Found()), "")
	return nil
}

func (l *list) findNext(s *ui.Screen) error {
	i, err := l.finder.Next(len(l.all), l.top(), func(i int) bool { return l.matches(l.finder.Find, l.all[i]) })
	if err == nil {
		l.table.Focus(s, l.bring(l.all[i]))
		s.Say(l.finder.Found(), "")
	}
	return err
}

func (l *list) exclude(s *ui.Screen, operands string) error {
	f, err := parseFind(operands)
	if err != nil {
		return err
	}
	rows := l.all
	switch f.Extra = "NX"; {
	case strings.EqualFold(operands, "ALL"):
	case f.Way == "ALL":
		rows = slices.DeleteFunc(slices.Clone(rows), func(r *row) bool { return !l.matches(f, r) })
	default:
		var finder listing.Finder
		finder.Start(f)
		i, err := finder.Next(len(rows), l.top(), func(i int) bool { return l.matches(f, rows[i]) })
		if err != nil {
			return err
		}
		rows = rows[i : i+1]
	}
	for _, r := range rows {
		r.excluded = true
	}
	l.fold()
	s.Say(prose.Count(len(rows), "data set")+" excluded", "RESET shows them again.")
	return nil
}

func (l *list) reset(*ui.Screen, string) error {
	for _, r := range l.all {
		if r.excluded = false; !r.gone {
			r.mark = ""
		}
	}
	l.table.Reset()
	l.fold()
	return nil
}

func (l *list) refresh(s *ui.Screen, _ string) error {
	for _, r := range l.all {
		r.excluded, r.mark = false, ""
	}
	l.table.Reset()
	l.opened = nil
	if err := l.load(s); err != nil {
		return err
	}
	return l.open(s)
}

func (l *list) sort(_ *ui.Screen, operands string) error {
	order, err := l.columns.ParseOrder(operands)
	if err == nil {
		l.order, l.table.Top = order, 0
		l.all = order.Sorted(listing.Order[*row]{l.columns[0]}.Sorted(l.all))
		l.fold()
	}
	return err
}

func (l *list) allocate(s *ui.Screen, name string) error {
	volume := l.query.Volume
	if strings.ContainsAny(volume, "*%, ") {
		volume = ""
	}
	allocate.New(s, l.env, name, volume).Say(s)
	return l.load(s)
}

// markFound marks the rows that a search found, and puts the first on top. It returns how many there are.
func (l *list) markFound(rows []*row, mark string, found func(*row) bool) (count int) {
	for _, r := range slices.Backward(rows) {
		if r.mark = ""; found(r) {
			r.mark, count = mark, count+1
			l.table.Top = slices.Index(l.shown, r)
		}
	}
	if count > 0 && !strings.Contains(views()[l.view].columns, "MESSAGE") {
		l.view = 0
	}
	return count
}

func (l *list) member(s *ui.Screen, pattern string) error {
	if pattern == "" {
		return ui.Fail("Enter a member name", "MEMBER takes a name or a pattern, as in MEMBER IEA*.")
	}
	if _, err := l.env.System.MemberFilter(pattern); err != nil {
		return err
	}
	rows, has := l.visible(), map[*row]bool{}
	var done app.Outcome
	err := s.Work("Reading the directories", func(ctx context.Context, progress func(done, total int64)) error {
		for i, r := range rows {
			if progress(int64(i), int64(len(rows))); !r.Library {
				continue
			}
			for batch, err := range l.env.System.Members(ctx, r.Name, pattern) {
				if err != nil {
					done.Notes = append(done.Notes, err.Error())
				}
				if has[r] = len(batch) > 0; has[r] {
					break
				}
			}
		}
		return ctx.Err()
	})
	if err != nil {
		return err
	}
	pattern = strings.ToUpper(pattern)
	done.Short = "Member not found"
	if n := l.markFound(rows, "Member: "+pattern[:min(8, len(pattern))], func(r *row) bool { return has[r] }); n > 0 {
		done.Short = "Found in " + prose.Count(n, "data set")
	}
	done.Say(s)
	return nil
}

func (l *list) search(s *ui.Screen, operands string) error {
	rows := l.visible()
	targets := make([]app.Target, len(rows))
	for i, r := range rows {
		targets[i].DataSet = r.DataSet
	}
	result, err := srchfor.Run(s, l.env, targets, operands)
	if result == nil {
		return err
	}
	l.markFound(rows, "SrchFor - Found", func(r *row) bool { return result.Found[r.Name] })
	result.Show(s, l.env)
	result.Outcome().Say(s)
	return l.load(s)
}

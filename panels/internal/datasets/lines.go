package datasets

import (
	"slices"
	"strconv"
	"strings"

	"dslist/engine"
	"dslist/panels/internal/action"
	"dslist/panels/internal/allocate"
	"dslist/panels/internal/app"
	"dslist/panels/internal/info"
	"dslist/panels/internal/listing"
	"dslist/panels/internal/srchfor"
	"dslist/ui"
)

func (l *list) lineCommands() listing.Actions {
	own := listing.Actions{
		app.Opener(app.Edit, app.Doc{Name: "E", Label: "Edit", Example: "E /(PAYUPD)", Help: "Edits the data set, or lists its members to edit."}),
		app.Opener(app.View, app.Doc{Name: "V", Label: "View", Help: "Views it: Edit that does not save."}),
		app.Opener(app.Browse, app.Doc{Name: "B", Label: "Browse", Example: "B /(PAY*)", Help: "Browses it."}),
		app.Opener(app.List, app.Doc{Name: "M", Label: "Member list", Help: "Lists its members."}),
		app.Plain(app.Doc{Name: "D", Short: []string{"DEL", "DELETE"}, Label: "Delete", Help: "Deletes and uncatalogs it."}, action.Delete),
		{Doc: app.Doc{Name: "R", Label: "Rename", Example: "R NEW.NAME", Help: "Renames it."}, Run: action.Rename},
		app.Plain(app.Doc{Name: "I", Label: "Info", Help: "Shows all that is known of it."}, info.Long),
		app.Plain(app.Doc{Name: "S", Label: "Short info", Help: "Shows its format, space and dates."}, whole(info.Short)),
		app.Plain(app.Doc{Name: "Z", Label: "Compress", Help: "Compresses a PDS. It asks first when dead members would go for good."}, whole(action.Compress)),
		app.Plain(app.Doc{Name: "F", Label: "Free unused space", Help: "Gives its unused tracks back to the volume."}, whole(action.Free)),
		{Doc: app.Doc{Name: "CO", Label: "Copy", Example: "CO /(PAY*)", Help: "Copies it, or some of its members."}, Run: action.Copy},
		{Doc: app.Doc{Name: "MO", Label: "Move", Help: "Moves it, or some of its members."}, Run: action.Move},
		app.Plain(app.Doc{Name: "C", Label: "Catalog", Help: "Enters it in the catalog."}, whole(action.Catalog)),
		app.Plain(app.Doc{Name: "U", Label: "Uncatalog", Help: "Takes it out of the catalog."}, whole(action.Uncatalog)),
		app.Plain(app.Doc{Name: "RS", Label: "Reset statistics", Help: "Resets or deletes its members' statistics."}, action.ResetStats),
		{Doc: app.Doc{Name: "SF", Short: []string{"SFE"}, Label: "Search-For", Example: "SF 'DD DSN'", Help: "Lists its lines that hold a string."}, Run: srchfor.Action},
		{Doc: app.Doc{Name: "AL", Label: "Allocate like it", Example: "AL NEW.NAME", Help: "Allocates a data set with this one as the model."}, Run: allocate.Like},
		{Doc: app.Doc{Name: "CP", Label: "Code page", Example: "CP 273", Help: "Has the catalog remember its code page. CP NONE forgets that."}, Run: action.RememberCodePage},
		// These four act on rows, not on data sets: see exclusion.
		{Doc: app.Doc{Name: "X", Label: "Exclude", Example: "X3", Help: "Hides the row, or that many."}},
		{Doc: app.Doc{Name: "NX", Help: "Shows the excluded rows again."}},
		{Doc: app.Doc{Name: "NXF", Example: "NXF2", Help: "Shows the first of the excluded rows, or that many."}},
		{Doc: app.Doc{Name: "NXL", Help: "Shows the last of the excluded rows, or that many."}},
	}
	return append(own, app.Gather(l.env, func(f app.Feature) []app.Action { return f.DataSetLine })...)
}

// whole refuses /(MEMBER) for an action that would go on to the whole data set.
func whole(do app.Act) app.Act {
	return func(s *ui.Screen, env *app.Env, t app.Target) (app.Outcome, error) {
		if !t.Member.IsZero() || t.Pattern != "" {
			return app.Outcome{}, ui.Fail("Whole data set only", "This command takes no member.")
		}
		return do(s, env, t)
	}
}

func (l *list) before(s *ui.Screen, command string) error {
	if listing.LinesFirst(&l.table, l.Frame(), command) {
		return l.enter(s)
	}
	return nil
}

func (l *list) enter(s *ui.Screen) error {
	var said app.Outcome
	stale := false
	do := func(r *row, command, _ string) error {
		if handled, err := l.exclusion(r, command); handled {
			return err
		}
		stale = true
		done, err := l.run(s, r, command)
		said = said.Then(done)
		return err
	}
	var err error
	i, onRow := l.table.Cursor()
	if _, col, _ := s.Cursor(); !l.table.Pending() && onRow && col >= nameCol && !l.shown[i].excluded {
		err = do(l.shown[i], "/", "")
	} else {
		err = l.table.Run(s, do)
	}
	l.fold()
	said.Say(s)
	if stale && !s.Leaving() {
		s.Report(l.load(s))
	}
	return err
}

func (l *list) run(s *ui.Screen, r *row, command string) (done app.Outcome, err error) {
	name := l.env.Spell(r.Name)
	switch {
	case r.excluded:
		return done, ui.Fail("Row is excluded", "Show the rows first, with NX or RESET.")
	case r.gone:
		return done, ui.Fail("Data set not found", name+" is no longer there. REFRESH drops its row.")
	}
	a, operands, err := l.actions.Resolve(s, command, name)
	if a.Run == nil {
		r.excluded = a.Name == "X"
		return done, err
	}
	t := app.Target{DataSet: r.DataSet, Confirm: l.confirm}
	if rest, ok := strings.CutPrefix(strings.TrimPrefix(operands, "/"), "("); ok {
		member, rest, _ := strings.Cut(rest, ")")
		if t, err = l.env.Select(t, member); err != nil {
			return done, err
		}
		if t.Member.IsZero() && t.Pattern == "" {
			return done, ui.Fail("Invalid member name", "Type a member or a pattern between the parentheses.")
		}
		operands = strings.TrimSpace(rest)
	} else if operands == "/" {
		operands = ""
	}
	if done, err = a.Run(s, l.env, t, operands); err != nil {
		return app.Outcome{}, err
	}
	if done.Mark != "" {
		r.mark = done.Mark
	}
	return done, nil
}

// exclusion runs X, NX, NXF and NXL with their counts, and reports whether command was one of them.
// The rows are folded afterwards, so that each command means the rows as the user saw them.
func (l *list) exclusion(r *row, command string) (bool, error) {
	command = strings.ToUpper(command)
	verb := strings.TrimRight(command, "0123456789 ")
	if !slices.Contains([]string{"X", "NX", "NXF", "NXL"}, verb) {
		return false, nil
	}
	count, err := strconv.Atoi(strings.TrimSpace(command[len(verb):]))
	if err != nil {
		count = 1
	}
	rows := l.all[slices.Index(l.all, r):]
	switch {
	case verb == "X":
		rows = rows[:min(count, len(rows))]
	case r.hides == 0 && verb != "NX":
		return true, ui.Fail("Invalid on this line", verb+" belongs on a line that stands for excluded rows.")
	case verb == "NX":
		rows = rows[:r.hides]
	case verb == "NXF":
		rows = rows[:min(count, r.hides)]
	default:
		rows = rows[max(0, r.hides-count):r.hides]
	}
	for _, r := range rows {
		r.excluded = verb == "X"
	}
	return true, nil
}

func (l *list) runFeature(s *ui.Screen, c app.ListCommand, operands string) error {
	var in app.Scope
	i, onRow := l.table.Cursor()
	if in.OnRow = onRow && !l.shown[i].excluded && !l.shown[i].gone; !in.OnRow {
		i = l.table.Top
	}
	rows := l.all
	if i < len(l.shown) {
		in.Target.DataSet = l.shown[i].DataSet
		rows = slices.Concat(l.shown[i:i+1], rows)
	}
	for _, r := range rows {
		if id := r.Name.Volume; id != "" && !slices.Contains(in.Volumes, id) {
			in.Volumes = append(in.Volumes, id)
		}
	}
	if len(rows) == 0 {
		in.Volumes = mounted(l.env.System)
	}
	err := c.Run(s, l.env, in, operands)
	if !s.Leaving() {
		s.Report(l.load(s))
	}
	return err
}

func mounted(system *engine.System) (ids []string) {
	for _, v := range system.Volumes() {
		if v.Problem == nil {
			ids = append(ids, v.ID)
		}
	}
	return ids
}

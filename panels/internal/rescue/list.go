package rescue

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"dslist/engine"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/panels/internal/listing"
	"dslist/ui"
)

// recoverMembers shows the dead members of a library. The operand DEEP looks for them everywhere.
func recoverMembers(s *ui.Screen, env *app.Env, t app.Target, operands string) (app.Outcome, error) {
	l := &deadList{env: env, library: t.DataSet, deep: strings.EqualFold(operands, "DEEP")}
	if operands != "" && !l.deep {
		return app.Outcome{}, ui.Fail("Invalid operand", "RECOVER takes DEEP, or nothing.")
	}
	err := l.scan(s)
	if !l.deep && (errors.Is(err, engine.ErrDamaged) || errors.Is(err, engine.ErrInvalid)) {
		if l.deep = s.Confirm("No Directory", env.Spell(t.DataSet.Name)+
			" has no directory that can be read. A deep search of its tracks finds any members that survive, and changes nothing."); !l.deep {
			return app.Outcome{}, nil
		}
		err = l.scan(s)
	}
	if err != nil {
		return app.Outcome{}, err
	}
	return l.show(s), nil
}

func history(s *ui.Screen, env *app.Env, t app.Target, _ string) (app.Outcome, error) {
	l := &deadList{env: env, library: t.DataSet, of: t.Member}
	if err := l.scan(s); err != nil {
		return app.Outcome{}, err
	}
	if len(l.rows) == 0 {
		l.recovery.Close()
		return app.Outcome{Mark: "No history", Short: "No earlier version",
			Long: fmt.Sprintf("No dead member resembles %s. RECOVER lists all of them.", l.spell(t.Member))}, nil
	}
	return l.show(s), nil
}

// deadList is the panel of RECOVER, and of H.
type deadList struct {
	env      *app.Env
	library  engine.DataSet
	of       engine.MemberName // whose earlier versions it lists; zero for all dead members
	deep     bool
	recovery *engine.Recovery

	table     ui.Table[engine.TTR]
	rows      []engine.DeadMember
	previewed int // the row that the cursor was last on
	sought    string
	hits      map[engine.TTR]hit // of SRCHFOR; nil without one
	marks     map[engine.TTR]string
	restored  []engine.MemberName
}

type hit struct {
	engine.Hit
	count int
}

func (l *deadList) page() *engine.CodePage { return l.env.CodePage(l.library) }

func (l *deadList) spell(m engine.MemberName) string { return m.Spell(l.page()) }

// scan looks for the dead members afresh. If that fails, the list stays as it was.
func (l *deadList) scan(s *ui.Screen) error {
	var found *engine.Recovery
	err := app.Work(s, "Looking for dead members", func(ctx context.Context) (err error) {
		found, err = l.env.System.Recover(ctx, l.library.Name, engine.RecoverOptions{Deep: l.deep})
		return err
	})
	if err != nil {
		return err
	}
	if l.recovery != nil {
		l.recovery.Close()
	}
	l.recovery, l.marks = found, map[engine.TTR]string{}
	l.filter(nil)
	return nil
}

func (l *deadList) filter(hits map[engine.TTR]hit) {
	if l.rows = slices.Clone(l.recovery.Dead); !l.of.IsZero() {
		l.rows = l.recovery.History(l.of)
	}
	l.rows = slices.DeleteFunc(l.rows, func(d engine.DeadMember) bool { return hits != nil && hits[d.TTR].count == 0 })
	l.hits, l.table.Top, l.previewed = hits, 0, 0
}

func (l *deadList) show(s *ui.Screen) app.Outcome {
	l.table.Len = func() int { return len(l.rows) }
	l.table.Key = func(i int) engine.TTR { return l.rows[i].TTR }
	l.table.Row, l.table.End = l.drawRow, l.drawEnd
	defer func() { l.recovery.Close() }()
	if s.Show(l); len(l.restored) == 0 {
		return app.Outcome{}
	}
	return app.Outcome{Mark: "Restored", Short: prose.Count(len(l.restored), "member") + " restored"}
}

const about = `A deleted or replaced member of a PDS stays on the disk until a compress. These are such dead members. ` +
	`Looking at them changes nothing. Their names are gone with their directory entries, so a name with ? is a guess: ` +
	`the live member that the data most resembles, or a name found inside it.

A ! marks what may be only part of a member. Move the cursor to a row to see its first lines.`

func (l *deadList) Frame() ui.Frame {
	title := "RECOVER " + l.env.Spell(l.library.Name)
	if !l.of.IsZero() {
		title = "HISTORY " + l.env.Spell(l.library.Name.With(l.of))
	}
	if l.deep {
		title += " (deep)"
	}
	return ui.Frame{
		Title: title, Status: l.table.Status(), About: about, Scroll: l.table.Scroll, Upright: true,
		LineCommands: l.lineCommands(engine.DeadMember{}),
		Commands: []ui.Command{
			{Name: "SRCHFOR", Short: []string{"SRCH", "FIND", "F"}, Example: "SRCHFOR 'GROSS PAY'", Run: l.search,
				Help: "Lists only the dead members that hold a string, in any letter case, each with the first line that does."},
			{Name: "RESET", Short: []string{"RES"}, Example: "RESET", Help: "Lists all of them again.",
				Run: func(*ui.Screen, string) error { l.filter(nil); return nil }},
			{Name: "REFRESH", Short: []string{"REF"}, Example: "REFRESH", Help: "Looks for them afresh.",
				Run: func(s *ui.Screen, _ string) error { return l.scan(s) }},
			{Name: "DEEP", Example: "DEEP", Run: l.goDeep, Help: "Also looks past the end of the data, for what a compress left behind. The next save may overwrite that."},
			{Name: "DUMP", Example: "DUMP MY.DUMP", Run: l.dump, Help: "Copies all members, live and dead, into a new sequential data set, with a marker after each."},
			{Name: "REBUILD", Example: "REBUILD MY.SOURCE2", Run: l.rebuild, Help: "Copies all members into a new library. The dead ones are named after their TTRs."},
		},
		Open:    func(s *ui.Screen) error { l.sayNotes(s); return nil },
		Before:  l.runLines,
		Abandon: func() { l.recovery.Close() },
	}
}

func (l *deadList) sayNotes(s *ui.Screen) {
	if len(l.recovery.Notes) > 0 {
		app.Outcome{Short: "Damaged library", Notes: l.recovery.Notes}.Say(s)
	}
}

func (l *deadList) goDeep(s *ui.Screen, _ string) error {
	was := l.deep
	l.deep = true
	if err := l.scan(s); err != nil {
		l.deep = was
		return err
	}
	past := slices.DeleteFunc(slices.Clone(l.rows), func(d engine.DeadMember) bool { return !d.PastEnd })
	s.Say(fmt.Sprintf("%d found past the end", len(past)), "The search went on to the end of the data set's tracks.")
	l.sayNotes(s)
	return nil
}

func (l *deadList) search(s *ui.Screen, operands string) error {
	text, rest, err := listing.CutString(operands)
	switch {
	case err != nil:
		return err
	case text == "":
		return ui.Fail("Enter a string", "Type the string to look for after the command.")
	case rest != "":
		return ui.Fail("Put string in quotes", "A string with blanks needs quotes.")
	}
	match, err := engine.MatchText(text, false, l.page())
	if err != nil {
		return err
	}
	hits := map[engine.TTR]hit{}
	err = app.Work(s, "Searching the dead members", func(ctx context.Context) error {
		return l.recovery.Search(ctx, match, func(at engine.TTR, first engine.Hit, count int) { hits[at] = hit{first, count} })
	})
	if err != nil {
		return err
	}
	if l.filter(hits); len(l.rows) == 0 {
		l.filter(nil)
		return ui.Fail("String not found", fmt.Sprintf("No dead member here holds '%s'.", text))
	}
	l.sought = text
	s.Say("Found in "+prose.Count(len(l.rows), "member"), "Only those are listed, each with the first line that has it. RESET lists all again.")
	return nil
}

// runLines runs the line commands. Enter on a row without one opens it.
func (l *deadList) runLines(s *ui.Screen, primary string) error {
	if primary == "END" || primary == "CANCEL" {
		return nil
	}
	if i, onRow := l.table.Cursor(); onRow && primary == "" && !l.table.Pending() {
		return l.runLine(s, l.rows[i], "S")
	}
	recovery := l.recovery
	return l.table.Run(s, func(at engine.TTR, command, _ string) error {
		i := slices.IndexFunc(l.rows, func(d engine.DeadMember) bool { return d.TTR == at })
		if i < 0 || l.recovery != recovery {
			return nil // the members have moved since it was typed
		}
		return l.runLine(s, l.rows[i], command)
	})
}

func (l *deadList) runLine(s *ui.Screen, d engine.DeadMember, text string) error {
	verb, operands, _ := strings.Cut(strings.ToUpper(text), " ")
	table := l.lineCommands(d)
	if verb == "/" {
		i, ok := s.Choose("Dead Member "+d.TTR.String(), "", "Browse", "Compare with a live member", "Restore")
		if !ok {
			return nil
		}
		verb = table[i].Name
	} else if verb == "S" && !l.of.IsZero() {
		verb = "C"
	}
	c, ok := ui.Find(table, verb)
	if !ok {
		return ui.Fail("Invalid line command", "Type B to browse, C to compare, R to restore, or / to choose.")
	}
	return c.Run(s, strings.TrimSpace(operands))
}

func (l *deadList) lineCommands(d engine.DeadMember) []ui.Command {
	return []ui.Command{
		{Name: "B", Short: []string{"S", "V", "BROWSE"}, Example: "B", Help: "Browses it.",
			Run: func(s *ui.Screen, _ string) error { return l.browse(s, d) }},
		{Name: "C", Short: []string{"COMPARE", "DIFF"}, Example: "C PAYUPD", Help: "Compares it with the live member of the guessed name, or with the one named.",
			Run: func(s *ui.Screen, name string) error { return l.compare(s, d, name) }},
		{Name: "R", Short: []string{"RESTORE"}, Example: "R PAYOLD", Help: "Restores it under a name, in this library or another. It asks before it replaces a member.",
			Run: func(s *ui.Screen, name string) error { return l.restore(s, d, name) }},
	}
}

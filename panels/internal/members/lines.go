package members

import (
	"cmp"
	"slices"
	"strings"

	"dslist/engine"
	"dslist/panels/internal/action"
	"dslist/panels/internal/app"
	"dslist/panels/internal/info"
	"dslist/panels/internal/listing"
	"dslist/ui"
)

func lineCommands(env *app.Env, selected app.Action) listing.Actions {
	together := func(a app.Action) app.Action { a.Together = true; return a }
	own := listing.Actions{
		selected,
		app.Opener(app.Edit, app.Doc{Name: "E", Label: "Edit", Help: "Edits the member."}),
		app.Opener(app.View, app.Doc{Name: "V", Label: "View", Help: "Views it: Edit that does not save."}),
		app.Opener(app.Browse, app.Doc{Name: "B", Label: "Browse", Help: "Browses it."}),
		together(app.Plain(app.Doc{Name: "D", Label: "Delete", Help: "Deletes it. Its aliases go with it, after a question."}, action.Delete)),
		{Doc: app.Doc{Name: "R", Label: "Rename", Help: "Renames it to the name in the Prompt column, or asks for one."}, Run: action.Rename},
		together(app.Action{Doc: app.Doc{Name: "C", Label: "Copy", Help: "Copies it with its aliases. A name in the Prompt column is the copy's."}, Run: action.Copy}),
		together(app.Action{Doc: app.Doc{Name: "M", Label: "Move", Help: "Moves it with its aliases."}, Run: action.Move}),
		together(app.Plain(app.Doc{Name: "G", Label: "Reset statistics", Help: "Resets or deletes its statistics."}, action.ResetStats)),
		app.Plain(app.Doc{Name: "I", Label: "Info", Help: "Shows its directory entry."}, info.Long),
	}
	return append(own, app.Gather(env, func(f app.Feature) []app.Action { return f.MemberLine })...)
}

func (l *list) together(command string) bool {
	a, _, _ := l.actions.Lookup(command)
	return a.Together
}

func (l *list) enter(s *ui.Screen) error {
	if !l.table.Pending() {
		i, onRow := l.table.Cursor()
		// The cursor selects a member to open, but a stray Enter never copies or moves one.
		if _, col, _ := s.Cursor(); onRow && col < promptCol && l.mode.Past() != "" && !l.gone[l.rows[i].Name] {
			return l.runOn(s, app.Target{Members: []engine.MemberName{l.rows[i].Name}}, "S")
		}
		return nil
	}
	return l.changing(s, func() error {
		var said app.Outcome
		defer func() { said.Say(s) }()
		return l.table.RunTogether(s, l.together, func(names []engine.MemberName, command, prompt string) error {
			names = slices.DeleteFunc(names, func(n engine.MemberName) bool { return l.gone[n] })
			if len(names) == 0 {
				return ui.Fail("Member not found", "The member is no longer there. REFRESH drops its row.")
			}
			done, err := l.run(s, app.Target{Members: names}, command, prompt)
			said = said.Then(done)
			return err
		})
	})
}

// runOn gives one line command to all of the target's Members.
func (l *list) runOn(s *ui.Screen, t app.Target, command string) error {
	return l.changing(s, func() error {
		var said app.Outcome
		defer func() { said.Say(s) }()
		size := 1
		if l.together(command) {
			size = len(t.Members)
		}
		for names := range slices.Chunk(t.Members, size) {
			t.Members = names
			done, err := l.run(s, t, command, "")
			// Backing out of a question ends the round too: it may be over thousands of members.
			if said = said.Then(done); err != nil || s.Leaving() || done.Mark == "" {
				return err
			}
		}
		return nil
	})
}

func (l *list) run(s *ui.Screen, t app.Target, command, prompt string) (app.Outcome, error) {
	t.DataSet, t.Member, t.Confirm = l.library, t.Members[0], l.confirm
	a, operands, err := l.actions.Resolve(s, command, l.env.Spell(t.Name()))
	if a.Run == nil {
		return app.Outcome{}, err
	}
	if t.Member.IsZero() && (!a.Together || len(t.Members) == 1) { // The action would take it for the library.
		return app.Outcome{}, ui.Fail("Member has no name", "Its name is eight zero bytes. It can be copied with its library, but not used alone.")
	}
	if !a.Together {
		t.Pattern = ""
	}
	done, err := a.Run(s, l.env, t, cmp.Or(operands, prompt))
	if err != nil {
		return app.Outcome{}, err
	}
	for name, mark := range done.Marks {
		l.marks[name] = "*" + mark
	}
	if done.Marks == nil && done.Mark != "" {
		for _, name := range t.Members {
			l.marks[name] = "*" + strings.TrimPrefix(done.Mark, "*")
		}
	}
	return done, nil
}

// selectMembers is SELECT: a member or a pattern, and a line command for it.
func (l *list) selectMembers(s *ui.Screen, operands string) error {
	name, command, _ := strings.Cut(operands, " ")
	if name == "" {
		return ui.Fail("Enter a member name", "SELECT takes a member or a pattern, and then a line command if S is not meant.")
	}
	t, err := l.env.Select(app.Target{DataSet: l.library}, name)
	if err != nil {
		return err
	}
	command = cmp.Or(strings.TrimSpace(command), "S")
	if t.Pattern == "" {
		t.Members = []engine.MemberName{t.Member}
		i := l.index(t.Member)
		if l.mode == app.List && (i < 0 || l.gone[t.Member]) && l.pattern == "" && len(l.filters) == 0 && strings.EqualFold(command, "S") {
			command = "E" // a new member cannot be browsed
		}
		if i >= 0 {
			l.table.Reveal(i)
		}
		return app.Reword(l.runOn(s, t, command), engine.ErrNotFound, "Member not found")
	}
	fits, err := l.env.System.MemberFilter(t.Pattern)
	if err != nil {
		return err
	}
	for _, m := range l.rows {
		if fits(m.Name) && !l.gone[m.Name] {
			t.Members = append(t.Members, m.Name)
		}
	}
	if len(t.Members) == 0 {
		return app.NoMatch(t.Pattern)
	}
	return l.runOn(s, t, command)
}

// opener returns EDIT, VIEW or BROWSE, which are SELECT with that line command.
func (l *list) opener(mode app.Mode, help string) ui.Command {
	letter := string(mode[0])
	return ui.Command{Name: string(mode), Short: []string{letter}, Example: letter + " PAYUPD", Help: help,
		Run: func(s *ui.Screen, name string) error {
			if field := (ui.Field{Upper: true}); name == "" {
				if !s.Ask(ui.Form{Title: "Select a Member", Entries: []ui.Entry{{Label: "Member", Field: &field, Width: 8}}}) || field.Value() == "" {
					return nil
				}
				name = field.Value()
			}
			if strings.Contains(name, " ") {
				return ui.Fail("Invalid member name", string(mode)+" takes one member or pattern.")
			}
			return l.selectMembers(s, name+" "+letter)
		}}
}

func (l *list) runFeature(s *ui.Screen, c app.ListCommand, operands string) error {
	in := app.Scope{Target: app.Target{DataSet: l.library}}
	if id := l.library.Name.Volume; id != "" {
		in.Volumes = []string{id}
	}
	if i, onRow := l.table.Cursor(); onRow && !l.gone[l.rows[i].Name] {
		in.Target.Member, in.OnRow = l.rows[i].Name, true
	}
	return l.changing(s, func() error { return c.Run(s, l.env, in, operands) })
}

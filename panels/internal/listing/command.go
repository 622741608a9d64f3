package listing

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"dslist/panels/internal/app"
	"dslist/ui"
)

// Actions is a list's table of line commands.
type Actions []app.Action

// Lookup finds the action that a line command names, and returns its operands.
func (as Actions) Lookup(command string) (a app.Action, operands string, ok bool) {
	end := strings.IndexAny(command+" ", " (/")
	verb := strings.ToUpper(command[:end])
	i := slices.IndexFunc(as, func(a app.Action) bool { return a.Name == verb || slices.Contains(a.Short, verb) })
	if i < 0 {
		return a, "", false
	}
	return as[i], strings.TrimSpace(command[end:]), true
}

// Resolve is Lookup, with a menu for / about subject. The action has no Run if the user chose none.
func (as Actions) Resolve(s *ui.Screen, command, subject string) (app.Action, string, error) {
	if command == "/" {
		offered := slices.DeleteFunc(slices.Clone(as), func(a app.Action) bool { return a.Label == "" })
		labels := make([]string, len(offered))
		for i, a := range offered {
			labels[i] = fmt.Sprintf("%s (%s)", a.Label, a.Name)
		}
		if i, ok := s.Choose("Actions for "+subject, "", labels...); ok {
			return offered[i], "", nil
		}
		return app.Action{}, "", nil
	}
	a, operands, ok := as.Lookup(command)
	if !ok {
		return a, "", ui.Fail("Invalid line command", strings.ToUpper(command)+
			" is not a line command of this list, and there is no TSO, printer or job queue to pass it to. / on a row offers those that there are.")
	}
	return a, operands, nil
}

// Help returns the actions for Frame.LineCommands, with those that every list has.
func (as Actions) Help() []ui.Command {
	var table []ui.Command
	for _, a := range as {
		table = append(table, a.Bind(nil))
	}
	return append(table,
		ui.Command{Name: "/", Help: "Offers the line commands in a menu."},
		ui.Command{Name: "=", Help: "Repeats the last line command."},
		ui.Command{Name: "//", Example: "//B on one row, // on another", Help: "Marks each end of a block of rows."})
}

// Extend adds the features' primary commands to a frame, and to its Options pull-down.
func Extend(f *ui.Frame, commands []app.ListCommand, run func(s *ui.Screen, c app.ListCommand, operands string) error, own ...ui.Item) {
	menu := ui.Menu{Name: "Options", Items: own}
	for _, c := range commands {
		f.Commands = append(f.Commands, c.Bind(func(s *ui.Screen, operands string) error { return run(s, c, operands) }))
		if c.Label != "" {
			menu.Items = append(menu.Items, ui.Item{Label: c.Label, Command: c.Name})
		}
	}
	f.Menus = slices.Insert(f.Menus, 0, menu)
}

// Absent returns commands of ISPF that only say that they are not here.
func Absent(names ...string) (table []ui.Command) {
	for _, name := range names {
		table = append(table, ui.Command{Name: name, Run: func(*ui.Screen, string) error {
			return ui.Fail(name+" is not available", "dslist does not have this command of ISPF. Press F1 again for those that it has.")
		}})
	}
	return table
}

// Confirm returns the CONFIRM command, which sets *to for as long as the list lasts.
func Confirm(to *app.Confirmation, lines Lines, what string) ui.Command {
	return ui.Command{Name: "CONFIRM", Short: []string{"CON", "C"}, Example: "CONFIRM OFF", Help: "Says whether this list asks before deleting " + what + ".",
		Run: func(s *ui.Screen, operand string) error {
			switch strings.ToUpper(operand) {
			case "", "ON":
				*to = app.ConfirmOn
				s.Say("Confirm is on", "D asks before it deletes "+what+".")
			case "OFF":
				*to = app.ConfirmOff
				s.Say("Confirm is off", "D deletes "+what+" without asking, until this list ends.")
			default:
				return ui.Fail("Invalid operand", "CONFIRM takes ON or OFF.")
			}
			if lines.Ready() {
				s.Enter("")
			}
			return nil
		}}
}

// Lines is the line commands typed on a list.
type Lines interface{ Ready() bool }

// LinesFirst reports whether the line commands are to run ahead of a primary command. They wait while
// the list scrolls or a block is open, RESET and REFRESH drop them, and CONFIRM is meant for them.
func LinesFirst(lines Lines, f ui.Frame, command string) bool {
	_, own := ui.Find(f.Commands, command)
	return own && lines.Ready() && !slices.Contains([]string{"RESET", "REFRESH", "CONFIRM"}, command)
}

// Save returns the SAVE command, which writes a report to a new host file.
func Save(env *app.Env, report func() []byte) ui.Command {
	return ui.Command{Name: "SAVE", Example: "SAVE list.txt", Help: "Writes the list, with all its columns, to a new host file.",
		Run: func(s *ui.Screen, path string) error {
			if path = strings.Trim(path, `'"`); path != "" {
				return save(s, env, path, report())
			}
			var err error
			field := ui.Field{Max: 255}
			if s.Ask(ui.Form{Title: "Save List", Entries: []ui.Entry{{Label: "New host file", Field: &field, Width: 48}}}) && field.Value() != "" {
				err = save(s, env, field.Value(), report())
			}
			return err
		}}
}

func save(s *ui.Screen, env *app.Env, path string, text []byte) error {
	err := app.Work(s, "Saving the list", func(context.Context) error {
		f, err := env.System.FS().OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return err
		}
		_, err = f.Write(text)
		return errors.Join(err, f.Close())
	})
	if errors.Is(err, fs.ErrExist) {
		return ui.Fail("File already exists", path+" is there already, and SAVE replaces no file. Give another name.")
	} else if err == nil {
		s.Say("List saved", "The list is in "+path+".")
	}
	return err
}

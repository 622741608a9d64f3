// Package transfer is the pop-ups that get data sets into host files and put host files into data sets.
package transfer

import (
	"strings"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// Feature returns GET and PUT, for both lists.
func Feature() app.Feature {
	getDoc := app.Doc{Name: "GET", Label: "Get to host files", Example: "GET", Help: "Writes it to a folder on this computer, a file for each member."}
	putDoc := app.Doc{Name: "PUT", Label: "Put from host files", Example: "PUT", Help: "Writes a file on this computer to it, or a folder's files as members."}
	line := func(doc app.Doc, run action, together bool) app.Action {
		a := app.Plain(doc, func(s *ui.Screen, env *app.Env, t app.Target) (app.Outcome, error) { return run(s, env, t, "") })
		a.Together = together
		return a
	}
	primary := func(doc app.Doc, run action, example, help string) app.ListCommand {
		doc.Example, doc.Help = example, help
		return app.ListCommand{Doc: doc, Run: func(s *ui.Screen, env *app.Env, in app.Scope, path string) error {
			outcome, err := run(s, env, app.Target{DataSet: in.Target.DataSet}, path)
			outcome.Say(s)
			return err
		}}
	}
	return app.Feature{
		DataSetLine: []app.Action{line(getDoc, get, false), line(putDoc, put, false)},
		MemberLine:  []app.Action{line(getDoc, get, true), line(putDoc, put, false)},
		MemberList: []app.ListCommand{
			primary(getDoc, get, "GET ~/cobol", "Writes every member of the library to a folder on this computer."),
			primary(putDoc, put, "PUT ~/cobol/payroll.cbl", "Makes a member of a file on this computer, or of each file in a folder."),
		},
	}
}

// An action asks for the details, offering a path if there is one, and does the transfer.
type action func(s *ui.Screen, env *app.Env, t app.Target, path string) (app.Outcome, error)

// hostSide is the fields that both directions have.
type hostSide struct{ path, form ui.Field }

func (h *hostSide) entries(env *app.Env, key, label, path string) []ui.Entry {
	h.path.Max, h.form.Upper = 1024, true
	if env.Remember(key, &h.path); path != "" {
		h.path.Set(path)
	}
	h.form.Set("TEXT")
	return []ui.Entry{{Label: label, Field: &h.path, Width: 50}, {Label: "Form", Field: &h.form, Width: 8, Hint: "(TEXT, BINARY or RDW)"}}
}

// read checks the fields.
func (h *hostSide) read(s *ui.Screen) (path string, form engine.Form, err error) {
	if path = app.HostPath(h.path.Value()); path == "" {
		s.Focus(&h.path)
		return "", "", ui.Fail("Enter a path", "Type a path on this computer. A relative one starts in the folder in which dslist was started.")
	}
	choice, err := choose(s, &h.form, "TEXT", "BINARY", "RDW")
	return path, map[string]engine.Form{"BINARY": engine.AsBinary, "RDW": engine.AsRDW}[choice], err
}

// choose returns the word that a field abbreviates, or "" if it is blank.
func choose(s *ui.Screen, f *ui.Field, words ...string) (string, error) {
	if f.Value() == "" {
		return "", nil
	}
	for _, word := range words {
		if strings.HasPrefix(word, f.Value()) {
			return word, nil
		}
	}
	s.Focus(f)
	return "", ui.Fail("Invalid choice", f.Value()+" is none of "+strings.Join(words, ", ")+".")
}

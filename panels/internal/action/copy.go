package action

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"dslist/engine"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// Destination is the part of a form that says where a copy or move goes.
type Destination struct {
	Move bool

	name, volume, kind ui.Field
	replace            app.Switch
}

// NewDestination returns one that starts with the name last typed.
func NewDestination(env *app.Env) *Destination {
	d := &Destination{name: ui.Field{Upper: true, Max: 120}, volume: ui.Field{Upper: true, Max: 10}, kind: ui.Field{Upper: true}}
	env.Remember("copy.to", &d.name)
	return d
}

// Entries returns its fields.
func (d *Destination) Entries() []ui.Entry {
	return []ui.Entry{
		{Label: "To name", Field: &d.name, Width: 56},
		{Label: "To volume", Field: &d.volume, Width: 8, Hint: "(blank for wherever it is)"},
		d.replace.Entry("Replace", "replaces like-named members, or data"),
		{Label: "Type if new", Field: &d.kind, Width: 8, Hint: "(PDS, LIBRARY...; blank as the source)"},
	}
}

func (d *Destination) verb() (present, past string) {
	if d.Move {
		return "Move", "Moved"
	}
	return "Copy", "Copied"
}

// Copy asks where to copy a data set or members, and does so. The operand is offered as the name.
func Copy(s *ui.Screen, env *app.Env, t app.Target, operand string) (app.Outcome, error) {
	return askCopy(s, env, t, operand, false)
}

// Move is Copy that deletes the source.
func Move(s *ui.Screen, env *app.Env, t app.Target, operand string) (app.Outcome, error) {
	return askCopy(s, env, t, operand, true)
}

func askCopy(s *ui.Screen, env *app.Env, t app.Target, operand string, move bool) (done app.Outcome, err error) {
	if t.Members, err = env.Selected(s, t); err != nil {
		return done, err
	}
	d := NewDestination(env)
	d.Move = move
	verb, _ := d.verb()
	library := env.Spell(t.DataSet.Name)
	text := fmt.Sprintf("%s %s. A target that does not exist is allocated like it.", verb, library)
	if len(t.Members) > 0 {
		text = fmt.Sprintf("%s %s from %s.", verb, spell(env, t.DataSet, t.Members), library)
	}
	if len(t.Members) == 1 {
		text += " DSN(NAME) gives it another name."
	}
	switch operand = strings.ToUpper(operand); {
	case operand == "":
	case len(t.Members) == 1 && !strings.ContainsAny(operand, ".("):
		last, _, _ := strings.Cut(d.name.Value(), "(")
		d.name.Set(cmp.Or(last, library) + "(" + operand + ")")
	default:
		d.name.Set(operand)
	}
	s.Ask(ui.Form{Title: verb, Text: text, Entries: d.Entries(), Check: func(s *ui.Screen) (err error) {
		done, err = d.Take(s, env, t)
		return err
	}})
	return done, nil
}

// Check says what is wrong with the fields, if anything.
func (d *Destination) Check(s *ui.Screen, env *app.Env) error {
	_, _, err := d.parse(s, env)
	return err
}

func (d *Destination) parse(s *ui.Screen, env *app.Env) (to engine.Name, kind engine.Kind, err error) {
	if to, err = env.ParseName(d.name.Value(), d.volume.Value()); err != nil {
		s.Focus(&d.name)
	} else if d.kind.Value() != "" {
		if kind, err = engine.ParseKind(d.kind.Value()); err != nil {
			s.Focus(&d.kind)
		}
	}
	return to, kind, err
}

// Take copies or moves a target to the destination.
func (d *Destination) Take(s *ui.Screen, env *app.Env, t app.Target) (app.Outcome, error) {
	to, kind, err := d.parse(s, env)
	if err != nil {
		return app.Outcome{}, err
	}
	members, err := env.Selected(s, t)
	if err != nil {
		return app.Outcome{}, err
	}
	if len(members) > 0 {
		// Members usually go to a library that is there, so a name that is not may be mistyped.
		if _, err := env.Stat(s, to); errors.Is(err, engine.ErrNotFound) &&
			!s.Confirm("Allocate Target", env.Spell(to.With(engine.MemberName{}))+" does not exist. Allocate it like "+env.Spell(t.DataSet.Name)+"?") {
			return app.Outcome{}, ui.Fail("Data set not found", "Nothing was allocated or copied.")
		}
	}
	o := engine.CopyOptions{Members: members, Move: d.Move, Kind: kind, Replace: d.replace.On()}
	o.KeepExisting = !o.Replace && t.DataSet.Library && (len(members) > 0 || !d.Move)
	var result engine.CopyResult
	verb, _ := d.verb()
	err = app.Work(s, verb+" to "+env.Spell(to), func(ctx context.Context) (err error) {
		result, err = env.System.Copy(ctx, t.DataSet.Name, to, o)
		return err
	})
	if err != nil {
		return app.Outcome{}, err
	}
	return d.outcome(env, t.DataSet, members, result), nil
}

func (d *Destination) outcome(env *app.Env, from engine.DataSet, members []engine.MemberName, r engine.CopyResult) app.Outcome {
	_, past := d.verb()
	done := app.Outcome{Mark: past, Short: "Data set " + strings.ToLower(past), Notes: r.Notes, Marks: map[engine.MemberName]string{},
		Long: fmt.Sprintf("%s to %s.", past, env.Spell(r.To))}
	if r.Created {
		done.Long += " It was allocated on volume " + r.To.Volume + "."
	}
	for _, m := range members {
		done.Marks[m] = past
	}
	if len(members) == 1 && !r.To.Member.IsZero() {
		// The result has the new name, and the list the old one.
		r.Copied, r.Replaced, r.Kept = members[:min(1, len(r.Copied))], members[:min(1, len(r.Replaced))], members[:min(1, len(r.Kept))]
	}
	for _, m := range r.Copied {
		done.Marks[m] = past
	}
	for _, m := range r.Replaced {
		if !d.Move {
			done.Marks[m] = "Repl"
		}
	}
	for _, m := range r.Kept {
		done.Marks[m] = "No-Repl"
	}
	switch {
	case len(r.Kept) > 0 && len(r.Copied) == 0:
		done.Mark, done.Short, done.Long = "Not replaced", "Nothing "+strings.ToLower(past), ""
	case len(members) > 0 || len(r.Kept) > 0:
		done.Short = prose.Count(max(len(r.Copied), 1), "member") + " " + strings.ToLower(past)
	}
	if len(r.Kept) > 0 {
		done.Notes = append(done.Notes, "Left out, because the target has the name and Replace is not selected: "+spell(env, from, r.Kept)+".")
	}
	return done
}

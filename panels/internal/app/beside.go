package app

import (
	"context"
	"errors"
	"slices"
	"strings"

	"dslist/engine"
	"dslist/ui"
)

// Beside finds the target of a command that was given while from is open: a bare
// name is a member of the same library, and any other a data set. Without a name
// it asks for one, under a title. It reports false if there is no target.
func (e *Env) Beside(s *ui.Screen, title string, from Target, name string) (t Target, ok bool, err error) {
	return e.BesideOrNew(s, title, from, name, nil)
}

// BesideOrNew is Beside for a target that is to be written. If the data set is not there, allocate may make it.
func (e *Env) BesideOrNew(s *ui.Screen, title string, from Target, name string, allocate func(engine.Name) error) (t Target, ok bool, err error) {
	find := func(s *ui.Screen, name string) (err error) {
		member := strings.TrimSuffix(strings.TrimPrefix(name, "("), ")")
		if from.DataSet.Library && (!strings.ContainsAny(member, ".('") || strings.HasPrefix(member, "X'")) {
			t, err = e.Select(Target{DataSet: from.DataSet}, member)
			return err
		}
		// Among equal names, the one on the same volume is meant.
		if t, err = e.Resolve(s, name, from.DataSet.Name.Volume); err != nil {
			t, err = e.Resolve(s, name, "")
		}
		if n, invalid := e.ParseName(name, ""); allocate != nil && invalid == nil && errors.Is(err, engine.ErrNotFound) {
			if err = allocate(n); err == nil {
				t, err = e.Resolve(s, name, "")
			}
		}
		return err
	}
	if name != "" {
		err = find(s, name)
		return t, err == nil, err
	}
	field, text := ui.Field{Upper: true}, "Name a data set, as DSN or DSN(MEMBER)."
	if from.DataSet.Library {
		text = "Name a member of " + e.Spell(from.DataSet.Name) + ", or a data set as DSN or DSN(MEMBER)."
	}
	ok = s.Ask(ui.Form{Title: title, Text: text, Entries: []ui.Entry{{Label: "Name", Field: &field, Width: 56}},
		Check: func(s *ui.Screen) error { return find(s, field.Value()) }})
	return t, ok, nil
}

// OpenBeside opens the target that Beside finds.
func (e *Env) OpenBeside(s *ui.Screen, mode Mode, from Target, name string) error {
	t, ok, err := e.Beside(s, string(mode[0])+strings.ToLower(string(mode[1:])), from, name)
	if !ok {
		return err
	}
	return e.Open(s, mode, t)
}

// NotFound words the error of a target that is not there, and leaves others alone.
func (t Target) NotFound(err error) error {
	if t.Member.IsZero() {
		return Reword(err, engine.ErrNotFound, "Data set not found")
	}
	return Reword(err, engine.ErrNotFound, "Member not found")
}

// Data is all of a member or a sequential data set.
type Data struct {
	Format  engine.Format
	Member  engine.Member
	Records [][]byte
}

// Load reads a target into memory, without holding it. It is for Work.
func (e *Env) Load(ctx context.Context, t Target) (Data, error) {
	if t.Pattern != "" {
		return Data{}, ui.Fail("Invalid member name", "This takes one member, not a pattern.")
	}
	r, err := e.System.Read(ctx, t.Name(), engine.ReadOptions{})
	if err != nil {
		return Data{}, t.NotFound(err)
	}
	return e.LoadFrom(ctx, r)
}

// LoadFrom is Load for a reader, which it closes.
func (e *Env) LoadFrom(ctx context.Context, r *engine.Reader) (Data, error) {
	const most, recordCost = 1 << 30, 32
	defer r.Close()
	data, size := Data{Format: r.Format, Member: r.Member}, 0
	for record, err := range r.All() {
		if size += len(record) + recordCost; err == nil && size > most {
			err = ui.Fail("Data is too large", e.Spell(r.Name)+" is larger than the 1 GB that can be kept in memory. It can be browsed.")
		}
		if err == nil {
			err = ctx.Err()
		}
		if err != nil {
			return Data{}, err
		}
		data.Records = append(data.Records, slices.Clone(record))
	}
	return data, nil
}

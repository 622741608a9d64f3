package edit

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"dslist/engine"
	"dslist/internal/ebcdic"
	"dslist/internal/editor"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/panels/internal/browse"
	"dslist/ui"
)

// moved is a member or data set that MOVE has brought in. It is deleted only once its lines are saved.
type moved struct {
	target  app.Target
	step    editor.Step
	records [][]byte
}

// other finds the one member or sequential data set that a request names. create may be nil.
func (p *panel) other(s *ui.Screen, r *editor.Request, create func(engine.Name) error) (t app.Target, ok bool, err error) {
	verb := r.Action.String()
	t, ok, err = p.env.BesideOrNew(s, verb[:1]+strings.ToLower(verb[1:]), p.target, r.Name, create)
	switch {
	case !ok:
		return t, false, err
	case t.Pattern != "":
		return t, false, ui.Fail("Invalid member name", verb+" takes one member, not a pattern.")
	case t.DataSet.Library && t.Member.IsZero() && r.Action == editor.Compare && !p.target.Member.IsZero():
		t.Member = p.target.Member
	case t.DataSet.Library && t.Member.IsZero():
		return t, false, ui.Fail("Enter a member name", fmt.Sprintf("%s is a library. Write %s %[1]s(NAME).", p.env.Spell(t.Name()), verb))
	}
	r.Name = p.env.Spell(t.Name())
	return t, true, nil
}

func (p *panel) read(s *ui.Screen, t app.Target) (data app.Data, err error) {
	err = app.Work(s, "Reading "+p.env.Spell(t.Name()), func(ctx context.Context) error {
		data, err = p.env.Load(ctx, t)
		return err
	})
	return data, err
}

// unpadded drops the blanks that only fill out fixed-length records.
func unpadded(records [][]byte, from engine.Format) [][]byte {
	if !from.RECFM.Fixed() {
		return records
	}
	out := make([][]byte, len(records))
	for i, record := range records {
		out[i] = record[:max(len(ebcdic.TrimBlanks(record)), min(len(record), 1))]
	}
	return out
}

// fetch is COPY and MOVE.
func (p *panel) fetch(s *ui.Screen, r *editor.Request) error {
	move := r.Action == editor.Move
	if move && p.hold == nil {
		return ui.Fail("MOVE is not for View", "View does not save, so the lines would be lost. Use COPY.")
	}
	t, ok, err := p.other(s, r, nil)
	if !ok {
		return err
	}
	if move && t.Name() == p.target.Name() {
		return ui.Fail("Cannot move to itself", "That is the data being edited. Use COPY.")
	}
	data, err := p.read(s, t)
	if err != nil || move && !s.Confirm("Confirm Move", r.Name+" will be deleted when this edit is saved.") {
		return err
	}
	before := p.ed.LastStep()
	if err := p.finish(s, p.ed.Receive(r, unpadded(data.Records, data.Format))); err != nil || !move {
		return err
	}
	if step := p.ed.LastStep(); step != before {
		p.moved = append(p.moved, moved{t, step, data.Records})
		s.Say(noun(p.env, t)+" moved", r.Name+" will be deleted when this edit is saved, unless UNDO takes the move back.")
	}
	return nil
}

func (p *panel) deleteMoved(s *ui.Screen) (notes engine.Notes) {
	for _, m := range p.moved {
		if !p.ed.Stands(m.step) {
			continue
		}
		name := p.env.Spell(m.target.Name())
		err := app.Work(s, "Deleting "+name, func(ctx context.Context) error {
			now, err := p.env.Load(ctx, m.target)
			if err != nil {
				return err
			}
			if !sameRecords(now.Records, m.records) {
				return errors.New("it has been changed since")
			}
			more, err := p.env.System.Delete(ctx, m.target.Name())
			notes = append(notes, more...)
			return err
		})
		if err != nil {
			notes = append(notes, fmt.Sprintf("%s was moved here, but not deleted: %s", name, app.Word(err).Long))
		}
	}
	p.moved = nil
	return notes
}

func sameRecords(a, b [][]byte) bool { return slices.EqualFunc(a, b, slices.Equal) }

// send is CREATE and REPLACE.
func (p *panel) send(s *ui.Screen, r *editor.Request) error {
	var allocated engine.Notes
	t, ok, err := p.other(s, r, func(n engine.Name) (err error) {
		allocated, err = p.allocate(s, n, r.Records)
		return err
	})
	if !ok {
		return err
	}
	if p.hold != nil && t.Name() == p.target.Name() {
		return ui.Fail("That is being edited", "SAVE stores this data under its own name.")
	}
	taken, err := p.occupied(s, t)
	switch {
	case err != nil:
		return err
	case taken && r.Action == editor.Create:
		return ui.Fail(noun(p.env, t)+" exists", r.Name+" has data already. REPLACE writes over it.")
	case taken && !s.Confirm("Confirm Replace", fmt.Sprintf("What is in %s will be replaced by %s.", r.Name, prose.Count(len(r.Records), "line"))):
		return nil
	}
	records := unpadded(r.Records, p.target.DataSet.Format)
	if t.DataSet.RECFM.Undefined() {
		records = r.Records
	}
	notes, err := p.store(s, t, func(ctx context.Context) (engine.Notes, error) {
		return p.env.System.Write(ctx, t.Name(), engine.SourceOf(records), engine.WriteOptions{NoReplace: !taken})
	})
	if err != nil {
		return inUse(t, err)
	}
	p.ed.Sent(r)
	p.placeCursor(s)
	past := " created"
	if taken {
		past = " replaced"
	}
	app.Outcome{Short: noun(p.env, t) + past, Long: r.Name + " now has " + prose.Count(len(records), "line") + ".", Notes: append(allocated, notes...)}.Say(s)
	return nil
}

// occupied reports whether a member exists, or a sequential data set has a record.
func (p *panel) occupied(s *ui.Screen, t app.Target) (bool, error) {
	err := app.Work(s, "Reading "+p.env.Spell(t.Name()), func(ctx context.Context) error {
		r, err := p.env.System.Read(ctx, t.Name(), engine.ReadOptions{})
		if err != nil {
			return err
		}
		defer r.Close()
		if t.Member.IsZero() {
			_, err = r.Next()
		}
		return err
	})
	if errors.Is(err, engine.ErrNotFound) || errors.Is(err, io.EOF) {
		return false, nil
	}
	return true, err
}

func (p *panel) compare(s *ui.Screen, r *editor.Request) error {
	t := p.target
	if r.Name != "" {
		named, ok, err := p.other(s, r, nil)
		if t = named; !ok {
			return err
		}
	}
	data, err := p.read(s, t)
	if err != nil {
		return err
	}
	if name := p.env.Spell(t.Name()); r.List {
		return browse.Diff(s, p.env, browse.Options{Title: "Changes from " + name, Page: p.page},
			browse.Side{Title: name, Records: data.Records}, browse.Side{Title: "this edit", Records: p.ed.Records()})
	}
	var m editor.Message
	if err := p.compute(s, true, func() { m = p.ed.Compare(r, data.Records) }); err != nil {
		return err
	}
	return p.finish(s, m)
}

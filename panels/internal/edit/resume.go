package edit

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/panels/internal/edit/recovery"
	"dslist/ui"
)

// Feature offers interrupted edits when the program starts.
func Feature() app.Feature { return app.Feature{Start: resumeAll} }

// resumeAll leaves the edits of volumes that are not mounted for a start that has them.
func resumeAll(s *ui.Screen, env *app.Env) error {
	headers, problems := storeOf(env).List()
	for _, h := range headers {
		if n, mounted := nameOf(env, h.Key); mounted && !s.Leaving() {
			problems = errors.Join(problems, resume(s, env, n, h))
		}
	}
	return problems
}

func nameOf(env *app.Env, k recovery.Key) (n engine.Name, mounted bool) {
	copy(n.DataSet[:], k.DataSet)
	copy(n.Member[:], k.Member)
	if k.Image == "" {
		d, err := env.System.Stat(n)
		return n, err == nil && d.Name.Volume == ""
	}
	for _, v := range env.System.Volumes() {
		if n.Volume = v.ID; v.Problem == nil && imageOf(env, v.ID) == k.Image {
			return n, true
		}
	}
	return n, false
}

func resume(s *ui.Screen, env *app.Env, n engine.Name, h recovery.Header) error {
	t := app.Target{Member: n.Member}
	var p *panel
	var err error
	if t.DataSet, err = env.Stat(s, n); err == nil {
		p, err = hold(s, env, t)
	}
	switch {
	case errors.Is(err, engine.ErrInUse), errors.Is(err, context.Canceled):
		return nil // that edit is still going on, or this one can wait
	case err != nil:
		t.DataSet.Name = n.With(engine.MemberName{})
		return salvage(s, env, t, h.Key, err)
	}
	defer p.hold.Release()
	if proceed, err := p.offerRecovery(s); !proceed || !p.ed.Changed() {
		return err
	}
	return p.show(s)
}

func readKept(s *ui.Screen, store recovery.Store, k recovery.Key) (h recovery.Header, records [][]byte, err error) {
	err = app.Work(s, "Reading edit recovery", func(context.Context) error {
		h, records, err = store.Read(k)
		return err
	})
	return h, records, err
}

// The choices about an interrupted edit.
const (
	takeUp = iota
	discard
	later
)

func ask(s *ui.Screen, h recovery.Header, remark, takeUpLabel string) int {
	text := fmt.Sprintf("An edit of %s was interrupted. Its changes up to %s were not saved.", h.Title, h.Time.Local().Format("2006/01/02 15:04"))
	if remark != "" {
		text += "\n\n" + remark
	}
	choice, ok := s.Choose("Edit Recovery", text, takeUpLabel, "Discard the changes", "Decide later")
	if !ok {
		return later
	}
	return choice
}

// offerRecovery asks about an interrupted edit of the data, if there was one. It reports
// whether this edit may go ahead, which would write over that one's recovery file.
func (p *panel) offerRecovery(s *ui.Screen) (bool, error) {
	k := p.keeper
	h, records, err := readKept(s, k.store, k.header.Key)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return true, nil
	case err != nil && s.Confirm("Edit Recovery", "An edit was interrupted, but "+err.Error()+".\n\nDelete that file?"):
	case err != nil:
		return false, err
	case !sameRecords(records, p.ed.Records()):
		remark := ""
		if h.Base != recovery.Sum(k.base.Load()) {
			remark = "The stored data has been changed since then. Before you save, COMPARE shows how the two differ."
		}
		switch ask(s, h, remark, "Resume the edit") {
		case later:
			return false, nil
		case takeUp:
			if err := p.ed.Restore(records); err != nil {
				return false, salvage(s, p.env, p.target, h.Key, err)
			}
			s.Say("Edit recovered", "The changes are not saved yet. COMPARE shows them, and UNDO takes them all back.")
			return true, nil
		}
	}
	err = k.store.Remove(k.header.Key)
	return err == nil, err
}

// salvage offers in View the data of an edit that cannot be resumed. Its file stays until it is discarded.
func salvage(s *ui.Screen, env *app.Env, t app.Target, k recovery.Key, why error) error {
	h, records, err := readKept(s, storeOf(env), k)
	if err != nil {
		return err
	}
	switch ask(s, h, "It cannot be resumed: "+app.Word(why).Long, "View the data, to store it elsewhere with CREATE") {
	case later:
		return nil
	case discard:
		return storeOf(env).Remove(k)
	}
	format := engine.Format{LRECL: min(h.Width, maxLRECL), BlockSize: min(h.Width, maxLRECL)}
	if format.RECFM, err = engine.ParseRECFM(h.RECFM); err != nil {
		return err
	}
	t.DataSet.Format = format
	return newPanel(env, t, app.Data{Format: format, Records: records}).show(s)
}

const maxLRECL = 32760

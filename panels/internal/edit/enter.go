package edit

import (
	"context"
	"math"
	"slices"

	"dslist/internal/editor"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// manyLines is the size from which a command may take long enough to be noticed.
const manyLines = 50_000

// before takes in the typing ahead of a scroll, as Enter would. The mouse wheel does not come this way.
func (p *panel) before(s *ui.Screen, command string) error {
	if !slices.Contains([]string{"UP", "DOWN", "LEFT", "RIGHT", "TOP", "BOTTOM"}, command) {
		return nil
	}
	p.takeCursor(s)
	defer p.keep(s)
	return p.finish(s, p.ed.Settle().Message)
}

func (p *panel) scroll(s *ui.Screen, by ui.Scroll) error {
	way := map[ui.Direction]editor.Way{ui.Up: editor.Up, ui.Down: editor.Down, ui.Left: editor.Left, ui.Right: editor.Right}[by.Direction]
	if p.takeCursor(s); by.Max() {
		p.ed.ScrollMax(way)
	} else {
		p.ed.Scroll(way, func(page, cursor int) int {
			const middle = math.MaxInt / 2
			to := by.Apply(middle, page, cursor, math.MaxInt)
			return max(to-middle, middle-to)
		})
	}
	p.placeCursor(s)
	return nil
}

// run presses Enter with a command, which may be empty.
func (p *panel) run(s *ui.Screen, command string) error {
	defer p.keep(s)
	p.takeCursor(s)
	p.margin = editor.Cursor{}
	var result editor.Result
	if err := p.compute(s, command != "", func() { result = p.ed.Enter(command) }); err != nil {
		return err
	}
	if err := p.finish(s, result.Message); err != nil || result.Request == nil {
		return err
	}
	return p.serve(s, result.Request)
}

// compute runs f, which uses the editor. If that may be slow, the terminal stays alive meanwhile.
func (p *panel) compute(s *ui.Screen, throughout bool, f func()) error {
	if !throughout || p.ed.Len() < manyLines {
		f()
		return nil
	}
	p.busy = true
	defer func() { p.busy = false }()
	return app.Work(s, "Going through the lines; UNDO takes back a change", func(context.Context) error { f(); return nil })
}

// finish shows what the editor has done. It returns the error of a command that needs mending.
func (p *panel) finish(s *ui.Screen, m editor.Message) error {
	p.placeCursor(s)
	switch {
	case m.Error && !m.Ran:
		return ui.Fail(m.Short, m.Long)
	case m.Error:
		s.Report(ui.Fail(m.Short, m.Long))
	case m.Short != "":
		s.Say(m.Short, m.Long)
	}
	return nil
}

func (p *panel) serve(s *ui.Screen, r *editor.Request) error {
	switch r.Action {
	case editor.Save:
		return p.save(s)
	case editor.End:
		return p.end(s)
	case editor.Cancel:
		return p.cancel(s)
	case editor.Copy, editor.Move:
		return p.fetch(s, r)
	case editor.Create, editor.Replace:
		return p.send(s, r)
	case editor.Compare:
		return p.compare(s, r)
	}
	return p.env.OpenBeside(s, app.Mode(r.Action.String()), p.target, r.Name)
}

// Package browse is the Browse panel: any records or lines, of any number, to
// scroll and search but not to change.
//
// Each of its functions shows the panel, and returns when that has ended.
package browse

import (
	"bytes"
	"context"
	"fmt"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// Options describes what is browsed. Only Title is required.
type Options struct {
	Title string           // after the word BROWSE
	Page  *engine.CodePage // nil for the active one
	About string           // goes before Browse's own help
	// Commands join Browse's own, and hide those of the same name.
	Commands []ui.Command
	// Select runs when Enter is pressed with the cursor on a line, counted from 0.
	Select func(s *ui.Screen, line int) error
}

// Open browses a member or a sequential data set. One whose layout is not known shows its raw blocks.
func Open(s *ui.Screen, env *app.Env, t app.Target) error {
	raw := t.DataSet.Kind == engine.Foreign
	p := newPanel(env, Options{Title: env.Spell(t.Name())})
	if p.target = t; raw {
		p.Title += " - raw blocks"
	}
	err := p.stream(s, func(ctx context.Context) (*engine.Reader, error) {
		return env.System.Read(ctx, t.Name(), engine.ReadOptions{Blocks: raw})
	})
	return t.NotFound(err)
}

// Stream browses the reader that open returns, and closes it. open runs as Screen.Work.
func Stream(s *ui.Screen, env *app.Env, o Options, open func(context.Context) (*engine.Reader, error)) error {
	return newPanel(env, o).stream(s, open)
}

// Lines browses text, such as a listing or messages.
func Lines(s *ui.Screen, env *app.Env, o Options, texts []string) error {
	p := newPanel(env, o)
	lines := make(memory, len(texts))
	for i, text := range texts {
		lines[i] = textLine(p.page(), ui.Green, text)
	}
	return p.show(s, lines)
}

func (p *panel) stream(s *ui.Screen, open func(context.Context) (*engine.Reader, error)) error {
	var r *engine.Reader
	var lines source
	defer func() {
		if r != nil {
			r.Close()
		}
	}()
	err := app.Work(s, "Reading "+p.Title, func(ctx context.Context) (err error) {
		if r, err = open(ctx); err == nil {
			lines, err = sourceOf(ctx, r)
		}
		return err
	})
	if err != nil {
		return err
	}
	if stats, ok := r.Member.Stats(); ok {
		p.Title += fmt.Sprintf(" - %02d.%02d", stats.Version, stats.Level)
	}
	if p.format = r.Format; r.Format.RECFM.Control() && !r.Format.RECFM.Undefined() {
		p.display.noControl = true
		s.Say("Carriage control hidden", "The first byte of each record steers a printer. DISPLAY CC shows it.")
	}
	return p.show(s, lines)
}

func (p *panel) show(s *ui.Screen, lines source) error {
	p.source = lines
	if err := p.moveTo(s, max(p.target.Line-1, 0)); err != nil {
		return err
	}
	if p.window.last && len(p.window.lines) == 0 {
		s.Say("Empty data set or member", "There are no records to show.")
	}
	if len(p.window.lines) > 0 && startsXMIT(p.window.lines[0].data) {
		s.Say("XMIT file: OPEN lists it", "These are the bytes of an XMIT file. OPEN beside its name shows what it holds, and RECEIVE unpacks it.")
	}
	s.Show(p)
	return nil
}

// startsXMIT reports whether a record has INMR01 behind the two bytes that begin a segment.
func startsXMIT(record []byte) bool {
	return len(record) > 2 && bytes.HasPrefix(record[2:], []byte("\xC9\xD5\xD4\xD9\xF0\xF1"))
}

package ui

import (
	"context"
	"iter"
	"sync"

	"dslist/keys"
)

// Screen is one logical screen: a stack of panels, with its message and its
// pending commands. Its methods are for handlers, and concern the top panel.
type Screen struct {
	session *Session
	stack   []*layer
	notice  notice
	chain   []string // commands still to run
	unwind  *unwind
	work    *work
	guiding bool // Guide.After is running
	unseen  bool // a command has run that Guide.After has not looked at

	resume func() (struct{}, bool)
	yield  func(struct{}) bool
	input  input // what resumed the coroutine
}

// layer is a panel on the stack.
type layer struct {
	panel   Panel
	guide   *Guide
	base    bool // RETURN and jumps stop here
	closed  bool
	command Field
	failed  string // the command that was left on the command line after an error
	amount  Field
	saved   string // the last valid scroll amount

	cursor point
	focus  *Field // where the cursor goes at the next draw
	placed bool   // the running command has chosen the cursor's place
	body   Canvas // as last drawn

	ctx   context.Context
	tasks sync.WaitGroup
}

// unwind is a RETURN, jump or QUIT on its way down the stack.
type unwind struct {
	quit bool
}

func newScreen(session *Session, chain []string) *Screen {
	s := &Screen{session: session, chain: chain}
	// The coroutine is never stopped: unwinding it would run the clean-up of
	// panels that did not end, such as dropping an edit's recovery data.
	s.resume, _ = iter.Pull(func(yield func(struct{}) bool) {
		s.yield = yield
		s.run(&layer{panel: session.config.Root(), base: true})
	})
	return s
}

func (s *Screen) top() *layer { return s.stack[len(s.stack)-1] }

// Show puts a panel on the stack, and returns when it has ended.
func (s *Screen) Show(p Panel) { s.run(&layer{panel: p, guide: s.top().guide}) }

// Nest is Show for a panel that acts as a primary menu of its own, which RETURN
// and jumps do not pass. The guide applies to it and to every panel above it.
func (s *Screen) Nest(root Panel, g Guide) {
	s.unseen = true
	s.run(&layer{panel: root, guide: &g, base: true})
}

// Close ends the top panel once the running handler returns.
func (s *Screen) Close() { s.top().closed = true }

// Leaving reports whether RETURN, a jump or Ctrl+C is ending the panels. A
// handler that works through a list of actions should then stop.
func (s *Screen) Leaving() bool { return s.unwind != nil }

// Enter runs a command string, such as "=3.4", once the running handler returns.
func (s *Screen) Enter(command string) { s.chain = append(splitChain(command), s.chain...) }

// Cursor returns the cursor's place in the body, and whether it is in the body.
func (s *Screen) Cursor() (row, col int, ok bool) {
	if l := s.top(); l.body.layer != nil {
		return l.body.Cursor()
	}
	return 0, 0, false
}

// MoveCursor puts the cursor at a place in the body. Without it or Focus, the
// cursor returns to the command line after a typed command, and otherwise stays.
func (s *Screen) MoveCursor(row, col int) {
	l := s.top()
	l.place(l.body.origin.plus(point{row, col}))
}

// Focus puts the cursor on a field, or with nil on the command line.
func (s *Screen) Focus(f *Field) {
	l := s.top()
	if f == nil {
		f = &l.command
	}
	l.focus, l.placed = f, true
}

func (s *Screen) run(l *layer) {
	var cancel context.CancelFunc
	l.ctx, cancel = context.WithCancel(s.session.ctx)
	l.command.Max, l.amount.Upper, l.focus = 255, true, &l.command
	s.stack = append(s.stack, l)
	defer func() {
		cancel()
		l.tasks.Wait()
		s.stack = s.stack[:len(s.stack)-1]
	}()
	s.Report(guard(func() error {
		f := l.frame()
		l.amount.Set(l.savedAmount(f))
		if f.Open == nil {
			return nil
		}
		return f.Open(s)
	}))
	for !l.closed {
		s.Report(guard(s.step))
	}
}

// step does the next thing that the top panel has to do, or waits for the user.
func (s *Screen) step() error {
	l := s.top()
	switch {
	case s.unwind != nil && l.base && !s.unwind.quit:
		s.unwind = nil
	case s.unwind != nil:
		return s.unwindOne()
	case len(s.chain) > 0:
		text := s.chain[0]
		s.chain = s.chain[1:]
		s.session.drawScreen(s) // scrolling needs to know what would be on display
		s.submit(text, text)
	case s.unseen && !s.guiding && l.guide != nil && l.guide.After != nil:
		s.unseen, s.guiding = false, true
		defer func() { s.guiding = false }()
		return l.guide.After(s)
	default:
		s.yield(struct{}{})
		return s.handle(s.input)
	}
	return nil
}

// unwindOne asks the top panel to end. What it shows meanwhile is shown as usual.
func (s *Screen) unwindOne() error {
	l, u, chain := s.top(), s.unwind, s.chain
	s.unwind, s.chain = nil, nil
	command := "END"
	if u.quit {
		command = "BACK"
	}
	err := s.execute(command)
	s.unwind = nil
	if l.closed {
		s.unwind, s.chain = u, chain
	}
	return err
}

func (l *layer) place(p point) { l.cursor, l.focus, l.placed = p, nil, true }

// frame asks the panel for its frame. One that panics gets a bare frame, so that it can still be ended.
func (l *layer) frame() (f Frame) {
	if err := guard(func() error { f = l.panel.Frame(); return nil }); err != nil {
		return Frame{Title: "Internal error", About: err.Error()}
	}
	return f
}

// adapt gives two keys the second meaning that they have in ISPF.
func (f Frame) adapt(b keys.Binding) keys.Binding {
	switch {
	case retrieves(b.Command) && f.Width > 0:
		b.Command = "CANCEL"
	case b.Command == "LEFT" && (f.Scroll == nil || f.Upright) && f.Width == 0:
		b.Command = "ACTIONS"
	}
	return b
}

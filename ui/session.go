package ui

import (
	"context"
	"slices"
	"sync"

	tea "charm.land/bubbletea/v2"

	"dslist/keys"
)

// Config describes a session. Only Root is required.
type Config struct {
	// Root makes the primary menu, once for each logical screen.
	Root func() Panel
	// Commands work on every panel.
	Commands []Command
	// Menus are in every action bar. A panel's own come after the first of them.
	Menus []Menu
	// Settings is asked at every keystroke, so changes apply at once.
	Settings func() Settings
	// Word puts into words the errors that are not a Message.
	Word func(error) Message
}

// Settings are the user's preferences.
type Settings struct {
	Keys      keys.Table
	Theme     Theme
	Indicator string // at the right of the action bar
	NoMouse   bool   // leaves the mouse to the terminal, for selecting text
}

// Session is the Bubble Tea model that runs panels on one or two logical screens.
type Session struct {
	config   Config
	ctx      context.Context
	cancel   context.CancelFunc
	screens  []*Screen
	active   int
	splitAt  int // the row of the last SPLIT
	history  history
	insert   bool
	noLegend bool

	queue      []input // type-ahead
	events     chan event
	background int // calls of Screen.Go that have not ended
	running    sync.WaitGroup

	width, height int
	detected      Theme
	grid          grid
}

// event is a change that another goroutine wants made between keystrokes.
type event func()

// NewSession returns a session of 80 columns by 24 rows, until told its size.
// Call Close when the program that runs it has ended.
func NewSession(ctx context.Context, config Config) *Session {
	s := &Session{config: config, events: make(chan event), width: 80, height: 24}
	s.ctx, s.cancel = context.WithCancel(ctx)
	s.screens = []*Screen{newScreen(s, nil)}
	return s
}

// Close cancels background work, waits for it, and abandons the panels still open.
func (s *Session) Close() {
	s.cancel()
	s.running.Wait()
	for _, screen := range s.screens {
		for _, l := range slices.Backward(screen.stack) {
			if abandon := l.frame().Abandon; abandon != nil {
				abandon()
			}
		}
	}
	s.screens = nil
}

// Idle reports whether no work is running and no keystroke is waiting.
func (s *Session) Idle() bool {
	return len(s.screens) == 0 || s.background == 0 && s.screens[s.active].work == nil
}

// Ended reports whether the last screen has ended.
func (s *Session) Ended() bool { return len(s.screens) == 0 }

// Cell returns what is drawn at a place, which must be on the terminal.
func (s *Session) Cell(row, col int) (rune, Style) {
	c := s.grid.cells[row*s.grid.width+col]
	return c.char, c.style
}

// Init implements tea.Model.
func (s *Session) Init() tea.Cmd {
	return tea.Batch(s.pump(), s.listen, tea.RequestBackgroundColor)
}

// Update implements tea.Model.
func (s *Session) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var listen tea.Cmd
	switch msg := msg.(type) {
	case event:
		msg()
		listen = s.listen
	case tea.WindowSizeMsg:
		if msg.Width > 0 && msg.Height > 0 {
			s.width, s.height = msg.Width, msg.Height
		}
	case tea.BackgroundColorMsg:
		if s.detected = Light; msg.IsDark() {
			s.detected = Dark
		}
	default:
		in, ok := translate(msg)
		if !ok {
			return s, nil
		}
		s.accept(in)
	}
	return s, tea.Batch(s.pump(), listen)
}

// View implements tea.Model.
func (s *Session) View() tea.View {
	settings := s.settings()
	theme := settings.Theme
	if theme != Dark && theme != Light && theme != Mono {
		theme = s.detected
	}
	v := tea.NewView(s.grid.render(theme.palette()))
	v.AltScreen = true
	if !settings.NoMouse {
		v.MouseMode = tea.MouseModeCellMotion
	}
	if !s.Ended() && len(s.screens[s.active].stack) > 0 {
		at := s.screens[s.active].top().cursor
		if v.Cursor = tea.NewCursor(at.col, at.row); s.insert {
			v.Cursor.Shape = tea.CursorBar
		}
	}
	return v
}

func (s *Session) settings() Settings {
	if s.config.Settings == nil {
		return Settings{}
	}
	return s.config.Settings()
}

func (s *Session) listen() tea.Msg {
	select {
	case e := <-s.events:
		return e
	case <-s.ctx.Done():
		return nil
	}
}

func (s *Session) post(ctx context.Context, e event) {
	select {
	case s.events <- e:
	case <-ctx.Done():
	}
}

// accept queues an input. One that cancels work drops the type-ahead too, which
// was meant for the screen that the work would have led to.
func (s *Session) accept(in input) {
	if s.Ended() {
		return
	}
	if w := s.screens[s.active].work; w != nil && w.visible && (in.name == "esc" || in.name == "ctrl+c") {
		w.cancel()
		w.cancelled, s.queue, s.screens[s.active].chain = true, nil, nil
		return
	}
	s.queue = append(s.queue, in)
}

// pump runs the active screen until it waits for work or for the user.
func (s *Session) pump() tea.Cmd {
	for !s.Ended() {
		screen := s.screens[s.active]
		switch {
		case len(screen.stack) == 0, screen.work != nil && screen.work.finished:
		case screen.work == nil && (screen.unwind != nil || len(screen.chain) > 0):
			screen.input = input{} // the other screen has passed it something to do
		case screen.work == nil && len(s.queue) > 0:
			s.drawScreen(screen) // a key acts on the fields as they would be on display
			screen.input, s.queue = s.queue[0], s.queue[1:]
		default:
			s.drawScreen(screen)
			return nil
		}
		if _, alive := screen.resume(); !alive {
			s.remove(screen)
		}
	}
	return tea.Quit
}

func (s *Session) remove(ended *Screen) {
	s.screens = slices.DeleteFunc(s.screens, func(screen *Screen) bool { return screen == ended })
	if s.active = 0; !s.Ended() && ended.unwind != nil && ended.unwind.quit {
		s.screens[0].unwind = ended.unwind
	}
}

// Package uitest drives a ui.Session without a terminal: keys in, screen text out.
//
//	d := uitest.New(t, config)
//	d.Command("3.4")
//	d.At("TEST.SOURCE", -9)
//	d.Keys("e<enter>")
//	d.Want("Row 1 of 7")
package uitest

import (
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	tea "charm.land/bubbletea/v2"

	"dslist/ui"
)

const patience = 30 * time.Second

// Driver is a user at a terminal. Its actions return once the session is idle.
type Driver struct {
	t             testing.TB
	session       *ui.Session
	messages      chan tea.Msg
	width, height int
}

// New starts a session at 80x24, and closes it when the test ends.
func New(t testing.TB, config ui.Config) *Driver {
	t.Helper()
	d := &Driver{t: t, session: ui.NewSession(t.Context(), config), messages: make(chan tea.Msg), width: 80, height: 24}
	t.Cleanup(d.session.Close)
	d.start(d.session.Init())
	d.Until(d.session.Idle)
	return d
}

// Show starts a session whose primary menu shows nothing but the title
// "Test menu", and runs open as a handler of that menu.
func Show(t testing.TB, open func(*ui.Screen) error) *Driver {
	t.Helper()
	return New(t, ui.Config{Root: func() ui.Panel {
		m := menu{open}
		open = nil // a second screen starts at the menu
		return m
	}})
}

type menu struct{ open func(*ui.Screen) error }

func (m menu) Draw(*ui.Canvas) {}

func (m menu) Frame() ui.Frame {
	exit := ui.Command{Name: "X", Run: func(s *ui.Screen, _ string) error { s.Close(); return nil }}
	return ui.Frame{Title: "Test menu", Open: m.open, Commands: []ui.Command{exit}}
}

func (d *Driver) start(cmd tea.Cmd) {
	if cmd == nil {
		return
	}
	ctx := d.t.Context()
	go func() {
		select {
		case d.messages <- cmd():
		case <-ctx.Done():
		}
	}()
}

// Send delivers one message without waiting for the work that it starts.
func (d *Driver) Send(msg tea.Msg) {
	if batch, ok := msg.(tea.BatchMsg); ok {
		for _, cmd := range batch {
			d.start(cmd)
		}
		return
	}
	_, cmd := d.session.Update(msg)
	d.start(cmd)
}

// Until lets background work go on until done reports true.
func (d *Driver) Until(done func() bool) {
	d.t.Helper()
	timeout := time.After(patience)
	for !done() {
		select {
		case msg := <-d.messages:
			d.Send(msg)
		case <-timeout:
			d.t.Fatalf("still waiting, with this screen:\n%s", d.Screen())
		}
	}
}

func (d *Driver) act(msg tea.Msg) {
	d.t.Helper()
	d.Send(msg)
	d.Until(d.session.Idle)
}

// Keys types text, in which <enter>, <f3>, <tab>, <shift+tab>, <ctrl+k> and the
// like are keys. Any other < stands for itself.
func (d *Driver) Keys(text string) {
	d.t.Helper()
	for _, k := range parseKeys(text) {
		d.act(k)
	}
}

// TypeAhead is Keys without the waiting.
func (d *Driver) TypeAhead(text string) {
	for _, k := range parseKeys(text) {
		d.Send(k)
	}
}

// Command replaces what is on the command line with text, and presses Enter.
func (d *Driver) Command(text string) {
	d.t.Helper()
	d.Keys("<home><ctrl+k>" + text + "<enter>")
}

// Paste pastes text.
func (d *Driver) Paste(text string) { d.act(tea.PasteMsg{Content: text}) }

// Click clicks a cell.
func (d *Driver) Click(row, col int) { d.act(tea.MouseClickMsg{X: col, Y: row, Button: tea.MouseLeft}) }

// Resize changes the size of the terminal.
func (d *Driver) Resize(width, height int) {
	d.width, d.height = width, height
	d.act(tea.WindowSizeMsg{Width: width, Height: height})
}

// Locate returns the first place where text is on the screen.
func (d *Driver) Locate(text string) (row, col int) {
	d.t.Helper()
	for row, line := range d.Lines() {
		if before, _, ok := strings.Cut(line, text); ok {
			return row, utf8.RuneCountInString(before)
		}
	}
	d.t.Fatalf("%q is not on the screen:\n%s", text, d.Screen())
	return 0, 0
}

// At clicks offset columns from the start of text.
func (d *Driver) At(text string, offset int) {
	d.t.Helper()
	row, col := d.Locate(text)
	d.Click(row, col+offset)
}

// Fill replaces the text of the field that follows a label.
func (d *Driver) Fill(label, text string) {
	d.t.Helper()
	d.At(label, 0)
	d.Keys("<tab><ctrl+k>" + text)
}

// Lines returns the rows of the screen, without trailing blanks.
func (d *Driver) Lines() []string {
	lines := make([]string, d.height)
	for row := range lines {
		chars := make([]rune, d.width)
		for col := range chars {
			chars[col], _ = d.session.Cell(row, col)
		}
		lines[row] = strings.TrimRight(string(chars), " ")
	}
	return lines
}

// Screen returns the whole screen as text.
func (d *Driver) Screen() string { return strings.Join(d.Lines(), "\n") }

// View returns what would go to the terminal.
func (d *Driver) View() tea.View { return d.session.View() }

// Style returns the style of a cell.
func (d *Driver) Style(row, col int) ui.Style {
	_, style := d.session.Cell(row, col)
	return style
}

// Cursor returns the cursor's place on the screen.
func (d *Driver) Cursor() (row, col int) {
	c := d.View().Cursor
	return c.Y, c.X
}

// Ended reports whether the user has left the program.
func (d *Driver) Ended() bool { return d.session.Ended() }

// Hangup ends the session as the closing of its terminal does.
func (d *Driver) Hangup() { d.session.Close() }

// Shows reports whether text is on the screen. Any run of blanks matches any other.
func (d *Driver) Shows(text string) bool {
	squeeze := func(s string) string { return strings.Join(strings.Fields(s), " ") }
	return strings.Contains(squeeze(d.Screen()), squeeze(text))
}

// Want ends the test unless the screen shows all of texts.
func (d *Driver) Want(texts ...string) {
	d.t.Helper()
	for _, text := range texts {
		if !d.Shows(text) {
			d.t.Fatalf("want %q on the screen:\n%s", text, d.Screen())
		}
	}
}

// WantNot ends the test if the screen shows any of texts.
func (d *Driver) WantNot(texts ...string) {
	d.t.Helper()
	for _, text := range texts {
		if d.Shows(text) {
			d.t.Fatalf("do not want %q on the screen:\n%s", text, d.Screen())
		}
	}
}

func parseKeys(text string) []tea.KeyPressMsg {
	var keys []tea.KeyPressMsg
	for text != "" {
		if name, rest, ok := strings.Cut(text[1:], ">"); ok && text[0] == '<' {
			if k, ok := namedKey(name); ok {
				keys, text = append(keys, k), rest
				continue
			}
		}
		r, size := utf8.DecodeRuneInString(text)
		keys, text = append(keys, tea.KeyPressMsg{Code: r, Text: string(r)}), text[size:]
	}
	return keys
}

func namedKey(name string) (k tea.KeyPressMsg, ok bool) {
	if letter, ok := strings.CutPrefix(name, "ctrl+"); ok && len(letter) == 1 {
		return tea.KeyPressMsg{Code: rune(letter[0]), Mod: tea.ModCtrl}, true
	}
	if name, ok = strings.CutPrefix(name, "shift+"); ok {
		k.Mod = tea.ModShift
	}
	if digits, ok := strings.CutPrefix(name, "f"); ok {
		n, err := strconv.Atoi(digits)
		k.Code = tea.KeyF1 + rune(n-1)
		return k, err == nil
	}
	k.Code, ok = map[string]rune{
		"enter": tea.KeyEnter, "tab": tea.KeyTab, "esc": tea.KeyEscape, "home": tea.KeyHome, "end": tea.KeyEnd,
		"up": tea.KeyUp, "down": tea.KeyDown, "left": tea.KeyLeft, "right": tea.KeyRight,
		"pgup": tea.KeyPgUp, "pgdown": tea.KeyPgDown,
		"insert": tea.KeyInsert, "delete": tea.KeyDelete, "backspace": tea.KeyBackspace,
	}[name]
	return k, ok
}

// Pause lets background work go on for a while, as between a user's keystrokes. It is for benchmarks.
func (d *Driver) Pause(length time.Duration) {
	for end := time.After(length); ; {
		select {
		case msg := <-d.messages:
			d.Send(msg)
		case <-end:
			return
		}
	}
}

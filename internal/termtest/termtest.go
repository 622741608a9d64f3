// Package termtest runs the real binary in a pseudo-terminal, and reads its
// screen through a terminal emulator.
//
//	term := termtest.Start(t, termtest.Options{}, image)
//	term.Wait("TEST.SOURCE")
//	term.At("TEST.SOURCE", -9)
//	term.Keys("e<enter>")
package termtest

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

const patience = 30 * time.Second

// build makes the binary once for all tests of a process. It stays in the
// checkout's bin folder, so that it is not linked again until the sources change.
var build = sync.OnceValues(func() (string, error) {
	root, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}").Output()
	if err != nil {
		return "", err
	}
	path := filepath.Join(strings.TrimSpace(string(root)), "bin", "test", "dslist")
	if out, err := exec.Command("go", "build", "-o", path, "dslist").CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w: %s", err, out)
	}
	return path, nil
})

// Binary returns the path of the program, built from the sources under test.
func Binary(t testing.TB) string {
	t.Helper()
	path, err := build()
	if err != nil {
		t.Fatalf("build dslist: %v", err)
	}
	return path
}

// Options describe a run. The zero value is 80x24 with a new, empty home folder.
type Options struct {
	Width, Height int
	Home          string   // DSLIST_HOME
	Env           []string // more of the environment
}

// Terminal is a running program and its screen.
type Terminal struct {
	t       testing.TB
	cmd     *exec.Cmd
	tty     *os.File
	changed chan struct{}
	exited  chan struct{}
	exitErr error

	mu     sync.Mutex
	screen *vt.Emulator
	output []byte
}

// Start runs dslist with args. It is killed, if need be, when the test ends.
func Start(t testing.TB, o Options, args ...string) *Terminal {
	t.Helper()
	width, height := cmp.Or(o.Width, 80), cmp.Or(o.Height, 24)
	cmd := exec.Command(Binary(t), args...)
	cmd.Env = append([]string{
		"TERM=xterm-256color", "USER=tester", "PATH=" + os.Getenv("PATH"), "DSLIST_HOME=" + cmp.Or(o.Home, t.TempDir()),
	}, o.Env...)
	tty, err := pty.StartWithSize(cmd, &pty.Winsize{Cols: uint16(width), Rows: uint16(height)})
	if errors.Is(err, pty.ErrUnsupported) {
		t.Skip("this system has no pseudo-terminals")
	} else if err != nil {
		t.Fatal(err)
	}
	term := &Terminal{t: t, cmd: cmd, tty: tty, screen: vt.NewEmulator(width, height),
		changed: make(chan struct{}, 1), exited: make(chan struct{})}
	go func() {
		// The emulator blocks until its answers to the program's queries are read.
		if _, err := io.Copy(tty, term.screen); err != nil {
			_, _ = io.Copy(io.Discard, term.screen)
		}
	}()
	go func() {
		_, _ = io.Copy(feed{term}, tty) // ends with an error when the program does
		term.exitErr = cmd.Wait()
		close(term.exited)
	}()
	t.Cleanup(func() {
		term.Signal(os.Kill)
		if replies, ok := term.screen.InputPipe().(io.Closer); ok {
			err = replies.Close()
		}
		if err := errors.Join(err, tty.Close()); err != nil {
			t.Error(err)
		}
	})
	return term
}

type feed struct{ *Terminal }

func (f feed) Write(p []byte) (int, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.output = append(f.output, p...)
	select {
	case f.changed <- struct{}{}:
	default:
	}
	return f.screen.Write(p)
}

// Screen returns the text on the screen.
func (term *Terminal) Screen() string {
	term.mu.Lock()
	defer term.mu.Unlock()
	return term.screen.String()
}

// Output returns every byte that the program has sent to the terminal.
func (term *Terminal) Output() string {
	term.mu.Lock()
	defer term.mu.Unlock()
	return string(term.output)
}

// Until waits for a screen of which done reports true, and returns it. what names it in a failure.
func (term *Terminal) Until(what string, done func(screen string) bool) string {
	term.t.Helper()
	timeout := time.After(patience)
	for exited := false; ; {
		screen := term.Screen()
		if done(screen) {
			return screen
		}
		if exited {
			term.t.Fatalf("the program ended (%v) without showing %s:\n%s", term.exitErr, what, screen)
		}
		select {
		case <-term.changed:
		case <-time.After(100 * time.Millisecond): // done may look at more than the screen
		case <-term.exited:
			exited = true
		case <-timeout:
			term.t.Fatalf("still waiting for %s:\n%s", what, screen)
		}
	}
}

// Wait waits until all of texts are on the screen. Any run of blanks matches any other.
func (term *Terminal) Wait(texts ...string) {
	term.t.Helper()
	squeeze := func(s string) string { return strings.Join(strings.Fields(s), " ") }
	term.Until(fmt.Sprintf("%q", texts), func(screen string) bool {
		for _, text := range texts {
			if !strings.Contains(squeeze(screen), squeeze(text)) {
				return false
			}
		}
		return true
	})
}

// At waits for text, and clicks offset columns from its start.
func (term *Terminal) At(text string, offset int) {
	term.t.Helper()
	screen := term.Until(text, func(screen string) bool { return strings.Contains(screen, text) })
	before, _, _ := strings.Cut(screen, text)
	row := strings.Count(before, "\n")
	col := utf8.RuneCountInString(before[strings.LastIndex(before, "\n")+1:]) + offset
	term.Click(row, col)
}

// Click clicks a cell, counted from 0.
func (term *Terminal) Click(row, col int) {
	term.t.Helper()
	term.send(fmt.Sprintf("\x1b[<0;%[1]d;%[2]dM\x1b[<0;%[1]d;%[2]dm", col+1, row+1))
}

// Keys types text, in which <enter>, <f3>, <tab>, <ctrl+k> and the like are keys. It does not wait.
func (term *Terminal) Keys(text string) {
	term.t.Helper()
	term.send(strings.NewReplacer(
		"<enter>", "\r", "<tab>", "\t", "<shift+tab>", "\x1b[Z", "<backspace>", "\x7f", "<esc>", "\x1b[27u",
		"<up>", "\x1b[A", "<down>", "\x1b[B", "<right>", "\x1b[C", "<left>", "\x1b[D", "<home>", "\x1b[H", "<end>", "\x1b[F",
		"<insert>", "\x1b[2~", "<delete>", "\x1b[3~", "<pgup>", "\x1b[5~", "<pgdown>", "\x1b[6~",
		"<ctrl+c>", "\x03", "<ctrl+k>", "\x0b",
		"<f1>", "\x1bOP", "<f2>", "\x1bOQ", "<f3>", "\x1bOR", "<f4>", "\x1bOS", "<f5>", "\x1b[15~", "<f6>", "\x1b[17~",
		"<f7>", "\x1b[18~", "<f8>", "\x1b[19~", "<f9>", "\x1b[20~", "<f10>", "\x1b[21~", "<f11>", "\x1b[23~", "<f12>", "\x1b[24~",
	).Replace(text))
}

// Command replaces what is on the command line with text, and presses Enter.
func (term *Terminal) Command(text string) {
	term.t.Helper()
	term.Keys("<home><ctrl+k>" + text + "<enter>")
}

// Paste pastes text.
func (term *Terminal) Paste(text string) { term.send("\x1b[200~" + text + "\x1b[201~") }

func (term *Terminal) send(text string) {
	term.t.Helper()
	if _, err := term.tty.WriteString(text); err != nil {
		term.t.Fatal(err)
	}
}

// Signal sends a signal that ends the program, and waits for that.
func (term *Terminal) Signal(sig os.Signal) {
	term.t.Helper()
	if err := term.cmd.Process.Signal(sig); err != nil && !errors.Is(err, os.ErrProcessDone) {
		term.t.Error(err)
	}
	term.await()
}

// WaitExit waits for the program to end with status 0.
func (term *Terminal) WaitExit() {
	term.t.Helper()
	if term.await(); term.exitErr != nil {
		term.t.Fatalf("%v:\n%s", term.exitErr, term.Screen())
	}
}

func (term *Terminal) await() {
	term.t.Helper()
	select {
	case <-term.exited:
	case <-time.After(patience):
		term.t.Fatalf("the program did not end:\n%s", term.Screen())
	}
}

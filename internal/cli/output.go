package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"

	"dslist/engine"
)

// write puts bytes on standard output. A failure is remembered, and reported when the command ends.
func (a *app) write(b []byte) {
	if a.toTerminal {
		a.meter.stop() // the result is progress enough
	}
	_, _ = a.out.Write(b)
}

// say prints one line of a command's result, unless JSON was asked for.
func (a *app) say(format string, args ...any) {
	if !a.json {
		a.write([]byte(printable(fmt.Sprintf(format, args...)) + "\n"))
	}
}

// result prints what a command achieved: a sentence, or with --json the value.
func (a *app) result(value any, format string, args ...any) error {
	if a.json {
		return a.printJSON(value)
	}
	a.say(format, args...)
	return nil
}

// notes shows the engine's notes on standard error.
func (a *app) notes(notes engine.Notes) {
	for _, note := range notes {
		a.remark("note: " + note)
	}
}

// done ends a change that has no more to say than its notes.
func (a *app) done(notes engine.Notes, err error) error {
	if err == nil {
		a.notes(notes)
	}
	return err
}

// warn shows an error in one line. A command that goes on after one returns errReported in the end.
func (a *app) warn(err error) { a.remark(err.Error()) }

func (a *app) remark(text string) {
	a.meter.clear()
	_ = a.out.Flush() // keeps the two streams in order; a failure shows again at the end
	_, _ = fmt.Fprintln(a.stderr, "dslist: "+printable(strings.ReplaceAll(text, "\n", "; ")))
}

// printable replaces what a terminal would obey.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return '.'
		}
		return r
	}, text)
}

// printJSON prints a value. Give a list as a slice that is not nil.
func (a *app) printJSON(value any) error {
	data, err := encodeJSON(value, "  ")
	a.write(data)
	return err
}

func encodeJSON(value any, indent string) ([]byte, error) {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	if err := encoder.Encode(value); err != nil {
		return nil, err
	}
	// JSON lets DEL and the C1 controls stand as they are, but terminals obey them.
	data := b.Bytes()
	for r := rune(0x7F); r <= 0x9F && bytes.ContainsFunc(data, func(c rune) bool { return c >= r && c <= 0x9F }); r++ {
		data = bytes.ReplaceAll(data, []byte(string(r)), fmt.Appendf(nil, `\u%04x`, r))
	}
	return data, nil
}

// jsonList prints an array an element at a time, for lists of any length.
type jsonList struct {
	app   *app
	count int
}

func (l *jsonList) add(value any) error {
	data, err := encodeJSON(value, "")
	if l.count++; l.count == 1 {
		l.app.write([]byte("[\n  "))
	} else {
		l.app.write([]byte(",\n  "))
	}
	l.app.write(bytes.TrimSpace(data))
	return err
}

func (l *jsonList) end() {
	if l.count == 0 {
		l.app.write([]byte("[]\n"))
	} else {
		l.app.write([]byte("\n]\n"))
	}
}

// printTable prints rows under their headings. A heading that starts with > is right-aligned.
func (a *app) printTable(headings []string, rows [][]string) {
	titles, widths := make([]string, len(headings)), make([]int, len(headings))
	for i, heading := range headings {
		titles[i] = strings.TrimPrefix(heading, ">")
	}
	rows = append([][]string{titles}, rows...)
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			width := -widths[i]
			if strings.HasPrefix(headings[i], ">") {
				width = widths[i]
			}
			line += fmt.Sprintf("%*s  ", width, cell)
		}
		a.say("%s", strings.TrimRight(line, " "))
	}
}

// spell returns a name as it can be typed, in its own code page.
func spell(s *engine.System, n engine.Name) string { return n.Spell(s.CodePage(n)) }

func isTerminal(stream io.Writer) bool {
	f, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

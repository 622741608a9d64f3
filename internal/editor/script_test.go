package editor

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"dslist/internal/ebcdic"
)

// session drives an editor by a script of steps parted by " ; ". Rows count from Top of Data, which is 0.
//
//	2:dd        types dd in the line command area of row 2
//	2,5=text    types over row 2 from column 5; + inserts; no text only puts the cursor there
//	2,5-        deletes a character; $ erases to the end
//	>command    presses Enter with a command, or with none
type session struct {
	*Editor
	t      testing.TB
	result Result
}

func encode(t testing.TB, text string, opts Options) [][]byte {
	t.Helper()
	var records [][]byte
	for line := range strings.SplitSeq(text, "|") {
		record, err := ebcdic.Default().Encode(line)
		if err != nil {
			t.Fatal(err)
		}
		if opts.Format == Fixed {
			record = ebcdic.Pad(record, opts.Width)
		}
		if text != "" {
			records = append(records, record)
		}
	}
	return records
}

func open(t testing.TB, text string, opts Options) *session {
	t.Helper()
	return &session{Editor: New(encode(t, text, opts), opts), t: t}
}

func (s *session) run(script string) *session {
	s.t.Helper()
	for step := range strings.SplitSeq(script, " ; ") {
		if command, ok := strings.CutPrefix(step, ">"); ok {
			if command != "" && !strings.HasPrefix(command, "r") {
				s.SetCursor(Cursor{})
			}
			s.result = s.Enter(command)
			continue
		}
		at := strings.IndexAny(step, ":=+-$")
		rowText, colText, _ := strings.Cut(step[:at], ",")
		row, _ := strconv.Atoi(rowText)
		col, _ := strconv.Atoi(colText)
		if err := s.key(s.Rows()[row].Line, col-1, step[at], step[at+1:]); err != nil {
			s.result = Result{Message: Explain(err)}
		}
	}
	return s
}

func (s *session) key(id LineID, col int, op byte, text string) error {
	switch op {
	case ':':
		s.DeletePrefix(id, len(text), PrefixWidth)
		for i, r := range text {
			s.TypePrefix(id, i, r)
		}
		s.SetCursor(Cursor{PrefixArea, id, 0})
		return nil
	case '-':
		return s.DeleteChar(id, col)
	case '$':
		return s.EraseEOF(id, col)
	}
	for _, r := range text {
		if err := s.Type(id, col, r, op == '+'); err != nil {
			return err
		}
		col++
	}
	s.SetCursor(Cursor{DataArea, id, col})
	return nil
}

// show is the rows between Top and Bottom: (3) for excluded lines, and prefixes that are not numbers.
func (s *session) show() string {
	var lines []string
	top := s.top
	s.top = 0
	for _, row := range s.Rows() {
		text := s.Page().Decode(row.Data)
		if s.opts.Format == Fixed || row.Kind != Data {
			text = strings.TrimRight(text, " ")
		}
		switch {
		case row.Kind == Top || row.Kind == Bottom:
			continue
		case row.Kind == Excluded:
			text = fmt.Sprintf("(%d)", row.Hidden)
		case row.Flagged && row.Prefix != "==CHG>":
			text = "[" + strings.TrimSpace(row.Prefix) + "]" + text
		}
		lines = append(lines, text)
	}
	s.top = top
	return strings.Join(lines, "|")
}

func (s *session) want(text, message string) {
	s.t.Helper()
	if got := s.show(); got != text {
		s.t.Errorf("rows\n got %q\nwant %q", got, text)
	}
	if got := s.result.Message; got.Short != message && (message != "" || got.Error) {
		s.t.Errorf("message %+v, want %q", got, message)
	}
}

// A scenario gives lines, a script, and the rows and short message that must result.
type scenario struct{ text, script, want, message string }

// play also requires that undoing everything gives back the original bytes.
func play(t *testing.T, opts Options, scenarios []scenario) {
	for _, c := range scenarios {
		t.Run(c.script, func(t *testing.T) {
			s := open(t, c.text, opts).run(c.script)
			s.want(c.want, c.message)
			undoAll(s.Editor)
			if !sameRecords(s.Records(), encode(t, c.text, opts)) {
				t.Errorf("after undoing everything: %q", s.show())
			}
		})
	}
}

func undoAll(e *Editor) (steps int) {
	e.Enter("RESET")
	for !e.Enter("UNDO").Message.Error {
		steps++
	}
	return steps
}

func sameRecords(a, b [][]byte) bool { return slices.EqualFunc(a, b, slices.Equal) }

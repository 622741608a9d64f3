package editor

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

const (
	lineCommands = "i i3 d d2 dd r r2 rr c cc m mm m2 a b ak a2 o oo o3 x xx x3 f l s ( ) (( )) < > >> uc lc ts tf tf9 te2 hx md md9 cols bnds mask tabs .a .b"
	commands     = "||||undo|redo|reset|f a|rfind|c a bbb all|c ' ' '' all|c p'=' x 3|rchange|x a all|x all|flip|hide x|del all x|del .a .b|" +
		"sort|sort d nx|cut|cut x|paste|paste after .a|num on|num on cobol|num off|renum|unnum|bnds 10 14|bnds|prof|hex|l 3|l special|compare|copy m|cre m"
)

func samples(t testing.TB) []*session {
	return []*session{
		open(t, "a b  c|  \x00a||lab op  x|zz", Options{Width: 24}),
		open(t, "a               00010000|b a             00010100|c               99999900", Options{Width: 24, Stats: Stats{true, 1, 1}}),
		open(t, "a  || b a|abcdefghijklmnopqrstuvwx", Options{Format: Variable, Width: 24}),
		open(t, "00000100a|00000101|00000102 b ", Options{Format: Variable, Width: 24}),
		open(t, "a b|\x00\x01a", Options{Format: Undefined, Width: 24}),
		open(t, "", Options{Width: 1}),
	}
}

// enter presses Enter, and answers a request with the editor's own lines in reverse.
func enter(e *Editor, command string) {
	r := e.Enter(command).Request
	if r == nil {
		return
	}
	records := e.Records()
	slices.Reverse(records)
	switch r.Action {
	case Copy:
		e.Receive(r, records)
	case Create:
		e.Sent(r)
	case Compare:
		e.Compare(r, records)
	}
}

type failer interface{ Fatalf(string, ...any) }

// checkHistory requires legal record lengths, and that undo and redo lead to the two ends exactly.
func checkHistory(t failer, e *Editor, original [][]byte) {
	e.Enter("RESET")
	final := e.Records()
	for i, record := range final {
		if len(record) > e.opts.Width || (e.opts.Format == Fixed && len(record) != e.opts.Width) ||
			(e.opts.Format == Undefined && (len(final) != len(original) || len(record) != len(original[i]))) {
			t.Fatalf("record %d has %d bytes", i, len(record))
		}
	}
	if e.numbers.std && !e.detectNumbers().std && len(final) > 0 {
		t.Fatalf("sequence numbers are out of order: %X", final)
	}
	steps := undoAll(e)
	if !sameRecords(e.Records(), original) {
		t.Fatalf("undone: %X\nwant:   %X", e.Records(), original)
	}
	for range steps {
		e.Enter("REDO")
	}
	if !sameRecords(e.Records(), final) {
		t.Fatalf("redone: %X\nwant:   %X", e.Records(), final)
	}
}

func TestAnythingCanBeUndoneAndRedone(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		for _, s := range samples(t) {
			original := s.Records()
			for range rapid.IntRange(1, 40).Draw(r, "steps") {
				rows := s.Rows()
				if len(rows) == 0 {
					break
				}
				id, col := rapid.SampledFrom(rows).Draw(r, "row").Line, rapid.IntRange(0, 24).Draw(r, "column")
				s.SetCursor(Cursor{DataArea, id, col})
				// Refusals are part of the exercise.
				switch op := rapid.SampledFrom([]byte(":::>>>>=+-$hp")).Draw(r, "action"); op {
				case ':':
					_ = s.key(id, 0, op, rapid.SampledFrom(strings.Fields(lineCommands)).Draw(r, "line command"))
				case '>':
					enter(s.Editor, rapid.SampledFrom(strings.Split(commands, "|")).Draw(r, "command"))
				case 'h':
					_ = s.TypeHex(id, col, col%2 == 0, '1')
				case 'p':
					_ = s.PasteText("p\nq", col%2 == 0)
				default:
					_ = s.key(id, col, op, "a <")
				}
			}
			checkHistory(r, s.Editor, original)
		}
	})
}

func FuzzCommands(f *testing.F) {
	lines := strings.Fields(lineCommands)
	for i, command := range strings.Split(commands, "|") {
		f.Add(lines[i%len(lines)], lines[i*7%len(lines)], command, uint8(i))
	}
	f.Fuzz(func(t *testing.T, first, second, command string, where uint8) {
		all := samples(t)
		s := all[int(where)%len(all)]
		original, rows := s.Records(), s.Rows()
		for i, text := range []string{first, second} {
			for col, r := range []rune(text + "    ")[:4] {
				s.TypePrefix(rows[(int(where)/8+i)%len(rows)].Line, col, r)
			}
		}
		for command := range strings.SplitSeq(command, ";") {
			if s.Len() < 10_000 {
				enter(s.Editor, command)
				s.Rows()
			}
		}
		checkHistory(t, s.Editor, original)
	})
}

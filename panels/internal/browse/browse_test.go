package browse

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/uitest"
	"dslist/panels/internal/app"
	"dslist/panels/internal/datatest"
	"dslist/ui"
	"dslist/volumes"
)

func world(t *testing.T) *datatest.World { return datatest.New(t, app.Routes{Browse: Open}) }

func numbered(n int) []string {
	lines := make([]string, n)
	for i := range lines {
		lines[i] = fmt.Sprintf("record %d.", i+1)
	}
	return lines
}

func wantCursorOn(t *testing.T, d *uitest.Driver, text string) {
	t.Helper()
	if row, col := d.Cursor(); !strings.HasPrefix(string([]rune(d.Lines()[row] + strings.Repeat(" ", col))[col:]), text) {
		t.Fatalf("the cursor is at %d,%d, not on %q:\n%s", row, col, text, d.Screen())
	}
}

// The larger size is streamed, and the smaller read whole.
func TestScrollLocateAndFind(t *testing.T) {
	for _, n := range []int{1000, 40_000} {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			w := world(t)
			w.Allocate("MANY", "FB", 80, 300, 0)
			w.Put("MANY", numbered(n)...)
			d := w.Open(app.Browse, "MANY")
			d.Want("BROWSE MANY", "Line 00000000 Col 001 080", "Top of Data", "record 18.")
			d.Keys("<f8>")
			d.Want("Line 00000019", "record 19.", "record 37.")
			d.Command("L 999999")
			d.Want(fmt.Sprintf("Line %08d", n), "Bottom of Data")
			d.Keys("m<f7>m<f8>")
			d.Want(fmt.Sprintf("Line %08d", n-17), fmt.Sprintf("record %d.", n), "Bottom of Data")
			d.Command("f 'RECORD 5.' prev")
			wantCursorOn(t, d, "record 5.")
			d.Keys("<f5>")
			d.Want("*Top of data reached*")
			d.Keys("<f5>")
			wantCursorOn(t, d, "record 5.")
			d.Command("l 700;.a;l 800;.b;top;f p'#0.' all .a .b")
			d.Want("No CHARS P'#0.' found")
			d.Command("f 0. all .a .b")
			d.Want("11 CHARS '0.'", "record 700.")
			d.Keys("<f5>")
			d.Want("CHARS '0.' found")
			d.Command("f record last")
			wantCursorOn(t, d, fmt.Sprintf("record %d.", n))
			d.Keys("<home>f x'F9F9F94B' first<f5>")
			wantCursorOn(t, d, "999.")
			d.Command("f c'RECORD' first")
			d.Want("No CHARS 'RECORD' found")
			d.Command("l b")
			d.Want("Line 00000800")
		})
	}
}

func TestHexAndDisplay(t *testing.T) {
	w := world(t)
	w.Allocate("PRINT", "VBA", 137, 1, 0)
	w.Must(w.Write("PRINT", [][]byte{{0xF1, 0xC1, 0x27, 0xC2}, {0x40, 'h', 'i'}}))
	d := w.Open(app.Browse, "PRINT")
	for _, c := range []struct{ command, want string }{
		{"reset", "A.B"},
		{"dis ? cc", "1A?B"},
		{"hex on", "1A?B\nFC2C\n1172\n-----"},
		{"hex data", "1A?B\nF1C127C2\n"},
		{"dis rdw", "????1A?B\n00080000F1C127C2"},
		{"hex off;dis nordw nocc ascii;f HI", "hi"},
		{"cols", "----+----1----+----2"},
	} {
		if d.Command(c.command); !strings.Contains(strings.Join(d.Lines(), "\n"), "\n"+c.want) {
			t.Fatalf("%s: no line %q in\n%s", c.command, c.want, d.Screen())
		}
	}
	for command, message := range map[string]string{
		"dis": "Invalid parameter", "hex maybe": "Invalid parameter", "l .no": "Label not found", ".z": "Invalid label",
		"f 'open": "Incomplete string", "f x'1'": "Invalid hex string", "change a b": "Invalid command", "bro no.such": "Data set not found",
	} {
		d.Command(command)
		d.Want(message)
	}
}

func TestSidewaysOverSpannedRecords(t *testing.T) {
	d := world(t).Open(app.Browse, "TEST.SPANNED")
	d.Command("bottom")
	d.Keys("<f11>")
	d.Want("Col 081 160")
	d.Keys("m<f11>")
	d.Want("Col 172 251")
	d.Command("top;f a 235")
	d.Command("left 0")
	d.Want("Line 00000234")
}

func TestLinesKeepCharactersThatTheCodePageLacks(t *testing.T) {
	w, chosen := world(t), -1
	o := Options{Title: "Results", Select: func(_ *ui.Screen, line int) error { chosen = line; return nil }}
	d := w.Session(func(s *ui.Screen) error { return Lines(s, w.Env, o, []string{"one", "→ two\x1b[2J"}) })
	d.Want("BROWSE Results", "→ two.[2J")
	d.Command("f TWO")
	if d.Keys("<enter>"); chosen != 1 {
		t.Errorf("Enter chose line %d", chosen)
	}
}

func TestCompare(t *testing.T) {
	w, lines := world(t), numbered(30)
	w.Put("TEST.EMPTY(OLD)", lines...)
	lines[14] = "changed"
	w.Put("TEST.EMPTY(NEW)", append(lines, "added")...)
	d := w.Open(app.Browse, "TEST.EMPTY(NEW)")
	d.Resize(132, 43)
	d.Command("compare old")
	d.Want("- 1 line only in TEST.EMPTY(OLD)", "+ 2 lines only in TEST.EMPTY(NEW)", "11 equal lines",
		"12 record 12.", "- 15 record 15.", "+ 15 changed", "9 equal lines", "+ 31 added")
	d.Keys("<f3>")
	d.Command("compare new")
	d.Want("The data is the same.")
}

func TestSmallDataDoesNotHoldUpACompress(t *testing.T) {
	w := world(t)
	d := w.Open(app.Browse, "TEST.VB(RAMP)")
	_, err := w.System.Compress(t.Context(), w.Name("TEST.VB"))
	w.Must(err)
	d.Command("l 3")
	d.Want("ABC")
}

func TestMarksStayFew(t *testing.T) {
	w := world(t)
	w.Allocate("MANY", "FB", 80, 500, 0)
	w.Put("MANY", numbered(2*maxMarks)...)
	r, err := w.System.Read(t.Context(), w.Name("MANY"), engine.ReadOptions{})
	w.Must(err)
	defer r.Close()
	s := &stream{reader: r, marks: []mark{{1, r.Note()}}, spacing: 80 + lineCost}
	w.Must(s.scan(t.Context(), 1, func(int, line) bool { return true }))
	if len(s.marks) > maxMarks {
		t.Errorf("%d marks", len(s.marks))
	}
	for _, want := range []int{1, 2, 777, maxMarks + 1, 2 * maxMarks} {
		got := ""
		w.Must(s.scan(t.Context(), want, func(_ int, l line) bool { got = w.Page().Decode(l.data); return false }))
		if !strings.HasPrefix(got, fmt.Sprintf("record %d.", want)) {
			t.Errorf("line %d is %q", want, got)
		}
	}
}

func TestADamagedBlockIsFlaggedAndTheRestShown(t *testing.T) {
	const image = "/plain.2311"
	w := world(t)
	mount := func() {
		system, err := engine.Open(engine.Options{FS: w.FS, Paths: []string{image}})
		w.Must(err)
		t.Cleanup(func() { w.Must(system.Close()) })
		w.Env = w.With(system)
	}
	w.Must(engine.InitVolume(w.FS, image, engine.VolumeSpec{Serial: "PLAIN", Device: volumes.Device2311, Cylinders: 3}))
	mount()
	w.Allocate("TEXT", "V", 84, 2, 0)
	w.Put("TEXT", "first", "second", "third")
	data, err := afero.ReadFile(w.FS, image)
	w.Must(err)
	const descriptors = 8
	data[bytes.Index(data, w.Encode("second")[0])-descriptors] = 0x7F
	w.Must(afero.WriteFile(w.FS, image, data, 0o644))
	mount()
	d := w.Open(app.Browse, "TEXT")
	d.Want("first", "*** Damaged:", "BDW", "third")
	d.WantNot("second")
}

package editor

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"dslist/internal/ebcdic"
)

func TestLevelRisesOnce(t *testing.T) {
	s := open(t, "a       00010000|b       00020000", Options{Width: 16, Stats: Stats{true, 1, 0}})
	for _, step := range []struct {
		script     string
		save       bool
		level, mod int
	}{
		{">f a", false, 0, 0},
		{"1,1=x ; >", false, 1, 1},
		{">undo", false, 0, 0},
		{">redo", true, 1, 1},
		{"2,1=y ; >", true, 1, 2},
		{">level 7", false, 7, 2},
	} {
		if s.run(step.script); step.save {
			s.Saved()
		}
		if s.Stats().Level != step.level || s.ModifiedLines() != step.mod {
			t.Errorf("after %q: level %d, mod %d; want %d, %d", step.script, s.Stats().Level, s.ModifiedLines(), step.level, step.mod)
		}
	}
}

func TestChangedFollowsTheSavePoint(t *testing.T) {
	s := open(t, five, Options{Width: 8})
	for _, step := range []struct {
		script  string
		changed bool
	}{{"1:x ; 2:i ; > ; >", false}, {"2,1=b", false}, {"2,1=x", true}, {"save", false}, {">undo", true}, {">redo", false}} {
		if step.script == "save" {
			s.Saved()
		} else {
			s.run(step.script)
		}
		if s.Changed() != step.changed {
			t.Errorf("after %q: Changed() = %v", step.script, s.Changed())
		}
	}
}

func TestRequests(t *testing.T) {
	opts := Options{Width: 4}
	s := open(t, five, opts).run("2:m2 ; >create new")
	if r := s.result.Request; r.Action != Create || r.Name != "NEW" || !sameRecords(r.Records, encode(t, "b|c", opts)) {
		t.Fatalf("request %+v", r)
	}
	s.want("a|[M2]b|c|d|e", "")
	s.Sent(s.result.Request)
	s.run("1:a ; >copy 'x.y(z)' 2 3")
	r := s.result.Request
	if m := s.Receive(r, encode(t, "1|12345|3", opts)); m.Short != "Lines too long" || r.Name != "'x.y(z)'" {
		t.Errorf("%+v from %s", m, r.Name)
	}
	s.Receive(r, encode(t, "1|2     |3|4", opts))
	s.want("a|2|3|d|e", "")
	s.run(">replace old").want("a|2|3|d|e", "Enter C or M line cmds")
}

func TestCompare(t *testing.T) {
	opts := Options{Width: 4}
	s := open(t, five, opts).run(">compare other")
	s.Compare(s.result.Request, encode(t, "a|x|c|d", opts))
	s.want("a|[======]x|[.OAAAA]b|c|d|[.OAAAB]e", "")
	if s.Changed() {
		t.Error("comparing changed the data")
	}
	s.run("2:md ; 3:d ; 6:d ; >compare other")
	if m := s.Compare(s.result.Request, encode(t, "a|x|c|d", opts)); m.Short != "Data is the same" {
		t.Errorf("%+v with %s", m, s.show())
	}
}

func TestPasteText(t *testing.T) {
	for _, c := range []struct {
		text   string
		insert bool
		want   string
		fails  bool
	}{
		{"x", false, "axc|z", false},
		{"x\r\n\ty\n", true, "axbc|        y|z", false},
		{"x\n12345678901", false, "abc|z", true},
		{"12345678", true, "abc|z", true},
		{"x\n€", false, "abc|z", true},
	} {
		s := open(t, "abc|z", Options{Width: 10}).run("1,2=")
		if err := s.PasteText(c.text, c.insert); (err != nil) != c.fails || s.show() != c.want {
			t.Errorf("pasting %q gave %q, %v", c.text, s.show(), err)
		}
	}
}

func TestUnkeptSequenceFieldStaysInPlace(t *testing.T) {
	card := func(text string) string { return fmt.Sprintf("%-72sABC00010", text) }
	open(t, card("abc"), Options{Width: 80}).run("1,1- ; 1,1+xy ; >c c 123").want(card("xyb123"), "CHARS 'c' changed")
}

func TestSnapshotIsUnaffectedByLaterEdits(t *testing.T) {
	s := open(t, five, Options{Width: 4})
	snapshot := s.Snapshot()
	s.run("1,1=x ; 2:d ; >")
	if !sameRecords(snapshot.Records(), encode(t, five, Options{Width: 4})) {
		t.Errorf("snapshot is now %q", snapshot.Records())
	}
}

func TestCodePageSwitchKeepsBytes(t *testing.T) {
	s := open(t, "[a", Options{Width: 4})
	page, err := ebcdic.Lookup("1047")
	if err != nil {
		t.Fatal(err)
	}
	s.SetPage(page)
	if s.run("1,2=["); !slices.Equal(s.Records()[0][:2], []byte{0xBA, 0xAD}) {
		t.Errorf("record is %X", s.Records()[0])
	}
}

func TestWindow(t *testing.T) {
	var lines []string
	for i := range 100 {
		lines = append(lines, fmt.Sprint("line ", i+1))
	}
	s := open(t, strings.Join(lines, "|"), Options{Width: 200})
	s.Resize(10, 72)
	page := func(page, _ int) int { return page }
	for i, step := range []struct {
		do  func()
		top string
	}{
		{func() { s.Scroll(Down, page) }, "000010"},
		{func() { s.run(">f 'line 50'") }, "000049"},
		{func() { s.run(">f 'line 55'") }, "000049"},
		{func() { s.Scroll(Down, func(_, cursor int) int { return cursor }) }, "000055"},
		{func() { s.run("1:x30 ; >"); s.Scroll(Down, page) }, "000094"},
		{func() { s.Scroll(Up, page) }, "000055"},
		{func() { s.ScrollMax(Down) }, "000092"},
		{func() { s.run(">l x first") }, "- - - "},
		{func() { s.run(">l 7 ; >hex on"); s.Scroll(Down, page) }, "000009"},
		{func() { s.ScrollMax(Up) }, "******"},
	} {
		if step.do(); s.Rows()[0].Prefix != step.top {
			t.Fatalf("step %d: top is %s, want %s", i, s.Rows()[0].Prefix, step.top)
		}
	}
	if s.ScrollMax(Right); s.left != 128 {
		t.Errorf("left is %d", s.left)
	}
}

// BenchmarkMillionLines times one action and the rows that follow it.
func BenchmarkMillionLines(b *testing.B) {
	records := make([][]byte, 1_000_000)
	for i := range records {
		records[i] = encode(b, fmt.Sprintf("line %07d", i), Options{Width: 80})[0]
	}
	for _, setup := range []string{"RESET", "X ALL;F 00000 ALL 8", "NUMBER ON"} {
		e := New(records, Options{Width: 80})
		for command := range strings.SplitSeq(setup+";L 500001", ";") {
			e.Enter(command)
		}
		line := func(command rune) {
			e.TypePrefix(e.Rows()[0].Line, 0, command)
			e.Enter("")
		}
		for _, action := range []struct {
			name string
			do   func(i int)
		}{
			{"type", func(i int) { _ = e.Type(e.Rows()[0].Line, 20, rune('a'+i%26), false) }},
			{"scroll", func(i int) { e.Settle(); e.Scroll(Way(i%2), func(page, _ int) int { return page }) }},
			{"repeat or delete", func(i int) { line([]rune("rd")[i%2]) }},
			{"snapshot", func(int) { e.Snapshot() }},
		} {
			b.Run(setup+"/"+action.name, func(b *testing.B) {
				e.Enter("L 500001")
				for i := 0; b.Loop(); i++ {
					action.do(i)
					e.Rows()
				}
			})
		}
	}
}

package ui_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"dslist/internal/uitest"
	"dslist/ui"
)

// custom is a panel made of a frame and a function.
type custom struct {
	frame ui.Frame
	draw  func(*ui.Canvas)
}

func (p *custom) Frame() ui.Frame { return p.frame }

func (p *custom) Draw(c *ui.Canvas) {
	if p.draw != nil {
		p.draw(c)
	}
}

func command(name string, run func(*ui.Screen) error) ui.Command {
	return ui.Command{Name: name, Help: "Does " + name + ".", Run: func(s *ui.Screen, _ string) error { return run(s) }}
}

func withCommands(commands ...ui.Command) *custom {
	return &custom{frame: ui.Frame{Title: "Custom", Commands: commands}}
}

func TestFieldEditing(t *testing.T) {
	for keys, want := range map[string]string{
		"x": "XBC", "<right><insert>x": "AXBC", "<delete>": "BC", "<end><backspace>z": "ABZ", "<right><ctrl+k>": "A",
		"1234567": "12345", "12345<backspace>": "1234", "<insert>123": "12ABC", "<right><right><right><right>q": "ABC Q",
		"<left>x": "ABC", "<tab><shift+tab>y": "YBC",
	} {
		f := &ui.Field{Upper: true}
		f.Set("ABC")
		d := show(t, &custom{draw: func(c *ui.Canvas) { c.Field(1, 10, 5, f) }})
		if d.Keys("<tab>" + keys); f.Value() != want {
			t.Errorf("%s gives %q, want %q", keys, f.Value(), want)
		}
	}
}

func TestLongCommandScrollsAndPasteTakesOneLine(t *testing.T) {
	var got string
	d := show(t, &custom{frame: ui.Frame{Other: func(_ *ui.Screen, text string) error { got = text; return nil }}})
	long := "f ';" + strings.Repeat("x", 100) + "'"
	d.Paste(long + "\r\nsecond")
	d.Want("Some input data ignored")
	if d.Keys("<enter>"); got != long {
		t.Errorf("got %q", got)
	}
}

func TestControlCharactersNeverReachTheTerminal(t *testing.T) {
	const hostile = "a\x1b]0;t\x07\u009b2J\n\u202e漢b"
	d := show(t, &custom{frame: ui.Frame{Title: hostile}, draw: func(c *ui.Canvas) { c.Text(0, 0, ui.Green, hostile) }})
	d.Want("a.]0;t..2J...b")
	if view := d.View().Content; strings.ContainsAny(view, "\x07\u009b\u202e") || strings.Contains(view, "\x1b]") {
		t.Errorf("view %q", view)
	}
}

func TestMessagesHelpAndRetrieve(t *testing.T) {
	d := show(t, withCommands(command("PING", func(s *ui.Screen) error { s.Say("Pong", "The long pong."); return nil })))
	d.Command("ping")
	d.WantNot("The long pong.")
	d.Keys("<f1>")
	d.Want("Pong", "The long pong.")
	d.Keys("<f1>")
	d.Want("Help - Custom", "PING Does PING.")
	d.Keys("<f3>")
	d.Command("nope;ping")
	d.Want("Invalid command", "===> nope")
	d.Keys("<f12><f12>")
	d.Want("===> ping")
	d.At("F3=Exit", 0)
	d.Want("Test menu")
}

func TestEveryWayOutGoesThroughThePanel(t *testing.T) {
	for keys, want := range map[string]struct{ calls, ended string }{
		"<f3>": {"end", "menu"}, "<f4>": {"end", "menu"}, "=x<enter>": {"end", "program"}, "cancel<f3>": {"", "menu"},
		"<esc><esc>": {"escape", ""}, "<esc><enter>": {"escape", "menu"},
		"<ctrl+c><f3>": {"escape", ""}, "<ctrl+c><enter>": {"escape", "program"}, "<f2><ctrl+c><enter>": {"escape", "program"},
	} {
		calls := ""
		p := withCommands(command("END", func(s *ui.Screen) error { calls += "end"; s.Close(); return nil }))
		p.frame.Escape = func(s *ui.Screen) error {
			if calls += "escape"; s.Confirm("Leave", "Sure?") {
				s.Close()
			}
			return nil
		}
		d := show(t, p)
		d.Keys(keys)
		ended := ""
		if d.Ended() {
			ended = "program"
		} else if d.Shows("Test menu") {
			ended = "menu"
		}
		if calls != want.calls || ended != want.ended {
			t.Errorf("%s called %q and ended %q, want %v", keys, calls, ended, want)
		}
	}
}

func TestPanelThatStaysOpenStopsAJump(t *testing.T) {
	abandoned := false
	p := withCommands(command("END", func(*ui.Screen) error { return errors.New("no room") }))
	p.frame.Abandon = func() { abandoned = true }
	d := show(t, p)
	d.Command("=x")
	d.Want("Custom", "Failed")
	if d.Hangup(); !abandoned {
		t.Error("the panel was not told of the hang-up")
	}
}

func TestChainDoesNotAnswerAQuestion(t *testing.T) {
	d := show(t, withCommands(command("ASK", func(s *ui.Screen) error { s.Confirm("Q", "Sure?"); return nil })))
	d.Command("ask;;end")
	d.Want("Sure?")
}

func TestSplitScreensAreIndependent(t *testing.T) {
	d := show(t, newList(100))
	d.Keys("<f8><f2>")
	d.Want("Test menu", "Screen 2")
	d.Keys("<f9>")
	d.Want("Row 20 of 100", "Screen 1")
	d.Command("swap;x")
	d.Want("Row 20 of 100")
	d.WantNot("Screen 1")
}

func TestSplitAtTheCursor(t *testing.T) {
	d := show(t, newList(100))
	d.Click(11, 40)
	d.Keys("<f2>")
	d.Want("Row 1 of 100", "Screen 1", "Test menu", "Screen 2")
	if line := d.Lines()[11]; !strings.HasPrefix(line, " . . . ") {
		t.Errorf("the divider is %q", line)
	}
	if row, _ := d.Cursor(); row != 15 {
		t.Errorf("the cursor is on row %d, not on the lower command line", row)
	}
	d.Keys("<up><up><up><up><f8>")
	d.Want("Row 8 of 100", "Test menu")
	d.Resize(80, 15)
	d.WantNot("Test menu")
	d.Resize(80, 24)
	d.Want("Test menu")
	d.Keys("<home><f2>")
	d.WantNot("Test menu")
	d.Keys("<f9>")
	d.Want("Test menu")
}

func TestKeysOffAndCursorRetrieve(t *testing.T) {
	d := show(t, newList(100))
	d.Command("pfshow off;down")
	d.Want("Row 21 of 100")
	d.WantNot("F1=Help")
	d.Command("fka")
	d.Want("F1=Help")
	d.Command("cretriev")
	d.Want("===> fka")
}

func TestPullDowns(t *testing.T) {
	p := withCommands(command("PING", func(s *ui.Screen) error { s.Say("Pong", ""); return nil }))
	p.frame.Menus = []ui.Menu{{Name: "Tools", Items: []ui.Item{{Label: "Leave", Command: "END"}, {Label: "Send ping", Command: "PING"}}}}
	d := show(t, p)
	d.Keys("<f10><down><enter>")
	d.Want("Pong")
	d.At("Tools", 0)
	d.Keys("<right>")
	d.At("This panel", 0)
	d.Want("Help - Custom")
}

func TestWorkQueuesTypeAheadAndCancels(t *testing.T) {
	release := make(chan struct{})
	l := newList(100)
	l.extra = []ui.Command{command("SLOW", func(s *ui.Screen) error {
		return s.Work("Toiling", func(ctx context.Context, progress func(done, total int64)) error {
			progress(1, 4)
			select {
			case <-release:
				return nil
			case <-ctx.Done():
				return ui.Fail("Cancelled", "")
			}
		})
	})}
	d := show(t, l)
	d.TypeAhead("slow<enter><f8><tab><tab>a<enter>")
	release <- struct{}{}
	d.Until(func() bool { return len(l.log) == 1 && l.log[0] == "a20" })
	d.TypeAhead("<home>slow<enter><f8>")
	d.Until(func() bool { return d.Shows("25%") })
	d.Keys("<esc>")
	d.Want("Cancelled", "ROW20.")
}

func TestRowsArriveInBatches(t *testing.T) {
	l, more := newList(0), make(chan int)
	l.extra = []ui.Command{command("LOAD", func(s *ui.Screen) error {
		s.Go(func(ctx context.Context, post func(func())) error {
			for {
				select {
				case n := <-more:
					post(func() { l.rows += n })
				case <-ctx.Done():
					return nil
				}
			}
		})
		return nil
	})}
	d := show(t, l)
	d.TypeAhead("load<enter>")
	more <- 50
	d.Until(func() bool { return d.Shows("Row 1 of 50") })
	d.TypeAhead("<f8>")
	d.Want("Row 20 of 50")
	d.Keys("<f3>")
	d.Want("Test menu")
}

func TestPanicsAreContained(t *testing.T) {
	p := withCommands(
		command("A", func(*ui.Screen) error { panic("in a handler") }),
		command("B", func(s *ui.Screen) error {
			return s.Work("", func(context.Context, func(int64, int64)) error { panic("in work") })
		}))
	d := show(t, p)
	for _, name := range []string{"a", "b"} {
		d.Command(name)
		d.Want("Internal error")
	}
	p.draw = func(*ui.Canvas) { panic("in drawing") }
	d.Keys("<left>")
	d.Want("in drawing")
	d.Keys("<f3>")
	d.Want("Test menu")
}

func TestGuideShowsBannerAndBoundsJumps(t *testing.T) {
	step := "Open the list"
	l := newList(3)
	root := withCommands(command("1", func(s *ui.Screen) error { s.Show(l); return nil }))
	d := uitest.Show(t, func(s *ui.Screen) error {
		s.Nest(root, ui.Guide{
			Banner:   func() []string { return []string{step} },
			Commands: []ui.Command{command("HINT", func(s *ui.Screen) error { s.Say("A hint", ""); return nil })},
			After: func(*ui.Screen) error {
				if len(l.log) > 0 {
					step = "Well done"
				}
				return nil
			}})
		return nil
	})
	d.Command("1;hint")
	d.Want("Open the list", "A hint", "ROW1.")
	d.Keys("<tab><tab>s<enter><f4>")
	d.Want("Well done", "Custom")
}

func FuzzAnyKeysAtAnySize(f *testing.F) {
	f.Add("<f1><f8><f3><f10><left><enter>", uint8(1), uint8(1))
	f.Add("'a;;=;&<enter><tab>9999<f8><tab>//<f2><f9><esc>", uint8(20), uint8(6))
	f.Fuzz(func(t *testing.T, keys string, width, height uint8) {
		d := show(t, newList(30))
		d.Resize(int(width)+1, int(height)+1)
		d.Keys(keys)
		d.Resize(80, 24)
		if !d.Ended() && d.Shows("Internal error") && !strings.Contains(keys, "Internal") {
			t.Fatal(d.Screen())
		}
	})
}

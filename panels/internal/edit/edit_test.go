package edit

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"dslist/engine"
	"dslist/internal/uitest"
	"dslist/panels/internal/app"
	"dslist/panels/internal/browse"
	"dslist/panels/internal/datatest"
	"dslist/ui"
)

const member = "TEST.EMPTY(MEM)"

func world(t testing.TB) *datatest.World {
	return datatest.New(t, app.Routes{Edit: Open, Browse: browse.Open})
}

func editing(t *testing.T, lines ...string) (*datatest.World, *uitest.Driver) {
	w := world(t)
	w.Put(member, lines...)
	return w, w.Open(app.Edit, member)
}

// The cursor starts on the command line. Tab leads to Scroll, Top of Data, and the first line's command area and text.
const toPrefix, toText = "<home><tab><tab><tab>", toPrefix + "<tab>"

func TestTyping(t *testing.T) {
	long := strings.Repeat("x", 80)
	for name, c := range map[string]struct{ keys, want, message string }{
		"overtype":            {toText + "ON", "ONe|two", ""},
		"insert":              {toText + "<insert>a ", "a one|two", ""},
		"delete and erase":    {toText + "<delete><down><right><ctrl+k>", "ne|t", ""},
		"end and backspace":   {toText + "<end>ss<backspace>", "ones|two", ""},
		"Enter goes on":       {toText + "1<enter>2", "1ne|2wo", ""},
		"new lines":           {toPrefix + "i<enter>  a<enter>b<enter><enter>", "one|  a|  b|two", ""},
		"block and target":    {toPrefix + "m<enter><down>a<enter>", "two|one", ""},
		"command taken back":  {toPrefix + "d<backspace><enter>", "one|two", ""},
		"split":               {toPrefix + "ts<tab><right><enter><home><enter>", "o|ne|two", ""},
		"undo key":            {toText + "1<enter>2<ctrl+z>", "1ne|two", "Change undone"},
		"past the window":     {toText + long, long + "|two", ""},
		"past the margin":     {toText + long + "yz", long + "|two", "End of the record"},
		"back from a margin":  {toText + long + "<backspace>y", long[1:] + "y|two", ""},
		"no such character":   {toText + "€", "one|two", "Not in code page 037"},
		"hex":                 {"hex on<enter>" + toText + "<down>CC<down><left><left>12", "ABe|two", ""},
		"hex data":            {"hex data<enter>" + toText + "<down>f1F2", "12e|two", ""},
		"not hex":             {"hex on<enter>" + toText + "<down>g", "one|two", "Invalid hex character"},
		"find and change":     {"c o 0<f5><f5><f6>", "one|tw0", "CHARS 'o' changed"},
		"scrolling is Enter":  {toPrefix + "d<f8>", "two", ""},
		"tab stops":           {toPrefix + "tabs<enter><tab>    *<enter><home><tab><tab><tab><tab><tab><tab><tab><tab>x", "one x|two", ""},
		"text entry wraps":    {toPrefix + "te<enter>" + strings.Repeat("word ", 15) + "<enter>", "one|" + strings.Repeat("word ", 13) + "word|word|two", ""},
		"unknown line action": {toPrefix + "qq<enter>", "one|two", "Command not recognized"},
	} {
		t.Run(name, func(t *testing.T) {
			w, d := editing(t, "one", "two")
			d.Keys(c.keys)
			d.Want(c.message)
			d.Command("reset;end")
			d.Want("Test menu")
			w.Want(member, strings.Split(c.want, "|")...)
		})
	}
}

func TestNewMemberTakesAPaste(t *testing.T) {
	w := world(t)
	d := w.Open(app.Edit, member)
	d.Want("EDIT TEST.EMPTY(MEM) - 01.00", "''''''")
	d.Keys(toText)
	d.Paste("first\n€")
	d.Want("Not in code page")
	d.Paste("first\r\n\tsecond\n")
	d.Keys("<f3>")
	d.Want("Member MEM saved")
	w.Want(member, "first", "        second")
	if stats, _ := w.Read(member).Member.Stats(); stats.Version != 1 || stats.Level != 0 || stats.Lines != 2 || stats.User != "TESTER" {
		t.Errorf("statistics %+v", stats)
	}
}

func TestUntouchedNewMemberIsNotMade(t *testing.T) {
	w := world(t)
	w.Open(app.Edit, member).Keys("<f3>")
	w.Open(app.View, member).Want("Member not found")
}

func TestStatistics(t *testing.T) {
	w, d := editing(t, "one")
	d.Command("c one two;save;c two three;save")
	d.Want("MEM) - 01.01", "Member MEM saved")
	d.Command("version 7;level 3;save")
	if stats, _ := w.Read(member).Member.Stats(); stats.Version != 7 || stats.Level != 3 {
		t.Errorf("statistics %+v", stats)
	}
	if d.Command("stats off;save"); len(w.Read(member).Member.UserData) != 0 {
		t.Error("STATS OFF kept the statistics")
	}
}

func TestOtherUserDataSurvives(t *testing.T) {
	const name = "TEST.SOURCE(WITHSSI)"
	w := world(t)
	before := w.Read(name).Member.UserData
	w.Open(app.Edit, name).Keys(toPrefix + "r<f3>")
	if after := w.Read(name).Member.UserData; len(before) == 0 || !bytes.Equal(before, after) {
		t.Errorf("user data %X became %X", before, after)
	}
}

func TestLeaving(t *testing.T) {
	for name, c := range map[string]struct{ keys, screen, stored string }{
		"Esc asks":           {"<esc>", "Unsaved Changes", "one"},
		"Esc, save":          {"<esc>1<enter>", "Test menu", "One"},
		"Esc, discard":       {"<esc>2<enter>", "Test menu", "one"},
		"Esc twice":          {"<esc><esc>", "000001 One", "one"},
		"Ctrl+C twice":       {"<ctrl+c><ctrl+c>", "000001 One", "one"},
		"CANCEL":             {"<home>can<enter><enter>", "Test menu", "one"},
		"CANCEL with F3":     {"<home>can<f3><f3>", "000001 One", "one"},
		"RETURN saves":       {"<f4>", "Test menu", "One"},
		"AUTOSAVE OFF stays": {"<home>autosave off<enter><f3>", "Data changed-SAVE/CANCEL", "one"},
	} {
		t.Run(name, func(t *testing.T) {
			w, d := editing(t, "one")
			d.Keys(toText + "O" + c.keys)
			d.Want(c.screen)
			w.Want(member, c.stored)
		})
	}
}

func TestHabitsPassToTheNextEdit(t *testing.T) {
	w, d := editing(t, "//STEP EXEC PGM=X")
	d.Command("autosave off;hilite off;end")
	d = w.Open(app.Edit, member)
	d.Command("profile")
	d.Want("AUTOSAVE OFF....HILITE OFF")
	d.Command("cut mine;cut display")
	d.Want("1 clipboard in use")
}

func TestOpenAtALine(t *testing.T) {
	w := world(t)
	for mode, want := range map[app.Mode]string{app.View: "000099 ", app.Browse: "Line 00000099"} {
		d := w.Session(func(s *ui.Screen) error {
			target, err := w.Resolve(s, "TEST.VB(RAMP)", "")
			if target.Line = 100; err != nil {
				return err
			}
			return w.Env.Open(s, mode, target)
		})
		d.Want(want)
		d.WantNot("000098")
	}
}

func TestViewNeverSaves(t *testing.T) {
	w, _ := editing(t, "one")
	w.Open(app.Edit, member).Want("Member in use")
	d := w.Open(app.View, member)
	d.Command("c one two;save")
	d.Want("SAVE is not for View")
	d.Command("create copy .zf .zl")
	d.Keys("<f3>")
	d.Want("View Warning")
	d.Keys("<enter>")
	w.Want(member, "one")
	w.Want("TEST.EMPTY(COPY)", "two")
}

func TestReadOnlyVolumeIsViewed(t *testing.T) {
	world(t).Restart(engine.Options{ReadOnly: true}).Open(app.Edit, "TEST.SEQ").Want("VIEW TEST.SEQ", "View substituted", "Changes cannot be saved")
}

func TestPatchLoadModule(t *testing.T) {
	const name = "TEST.LOAD(OVLY)"
	w := world(t)
	want := w.Read(name).Records
	d := w.Open(app.Edit, name)
	d.Keys(toPrefix + "d<enter>")
	d.Want("Length cannot change")
	d.Command("reset")
	d.Keys(toText + "<down><right>A<down><left>B<f3>")
	d.Want("Member OVLY saved")
	want[0][1] = 0xAB
	got := w.Read("TEST.LOAD(OVLYTOO)").Records
	// The last record is the note list, whose addresses move with the module.
	if len(got) != len(want) || !sameRecords(got[:len(got)-1], want[:len(want)-1]) {
		t.Error("the alias does not lead to the module with one byte changed")
	}
}

func TestBytesWithoutACharacterSurvive(t *testing.T) {
	w := world(t)
	w.Must(w.Write("TEST.VB(ODD)", [][]byte{{0x81, 0x00, 0x27, 0x15, 0xFF, 0x40}}))
	d := w.Open(app.Edit, "TEST.VB(ODD)")
	d.Want("000001 a....")
	d.Keys(toText + "<insert>b<f3>")
	if got := w.Read("TEST.VB(ODD)").Records; !sameRecords(got, [][]byte{{0x82, 0x81, 0x00, 0x27, 0x15, 0xFF, 0x40}}) {
		t.Errorf("stored %X", got)
	}
}

func TestColours(t *testing.T) {
	_, d := editing(t, "//STEP EXEC PGM=X,PARM='TEXT'", "//* REMARK")
	d.Command("f pgm")
	for text, want := range map[string]ui.Style{"EXEC": ui.Red, "'TEXT'": ui.White, "REMARK": ui.Turquoise, "PGM": ui.White | ui.Reverse} {
		if got := d.Style(d.Locate(text)); got != want {
			t.Errorf("%s has style %d, want %d", text, got, want)
		}
	}
}

func TestAnySizeOfWindow(t *testing.T) {
	_, d := editing(t, slices.Repeat([]string{"line"}, 50)...)
	for _, size := range [][2]int{{132, 43}, {9, 7}, {1, 1}, {80, 24}} {
		d.Resize(size[0], size[1])
		d.Keys("<home>hex;cols;f line<enter>x<down>1<f8><f11><f7>")
		d.WantNot("Internal error")
	}
	d.Want("Columns")
}

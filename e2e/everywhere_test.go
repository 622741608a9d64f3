package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestScrollingAndSystemCommands(t *testing.T) {
	j := prepare(t)
	files := t.TempDir()
	for i := range 100 {
		if err := os.WriteFile(filepath.Join(files, fmt.Sprintf("m%03d", i+1)), []byte("TEXT\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	work := j.addVolume("WORK01", "3390")
	j.run("-i", work, "alloc", "MANY", "--recfm", "FB", "--lrecl", "80", "--dirblks", "30")
	j.run("-i", work, "put", files, "MANY")
	j.start(work)
	j.line("MANY", "m")
	for _, step := range [][2]string{
		{"<f8>", "M018"}, {"half<f8>", "M026"}, {"data<f7>", "M010"}, {"5<f8>", "M015"}, {"m<f8>", "M085"}, {"top<enter>", "M001"},
		{"bottom;up 4<enter>", "M081"}, {"<f12><enter><pgup>", "M064"},
	} {
		j.Keys(step[0])
		j.first(step[1])
	}
	j.fill("Scroll ===", "csr")
	j.At("M070", 0)
	j.Keys("<f8>")
	j.first("M070")

	j.Keys("<f2>")
	j.Wait("Primary Option Menu", "Screen 2")
	j.Command("3.4;;")
	j.Wait("Data Set List Utility")
	j.Keys("<f9>")
	j.Wait("Screen 1", "Row 70 of 100")
	j.Command("swap;=x")
	j.gone("Screen")

	j.Command("frob")
	j.Wait("Invalid command")
	j.Keys("<f1>")
	j.Wait("FROB is not a command of this panel")
	j.Keys("<esc>")
	j.gone("FROB is not")
	j.Keys("<f1><f1>")
	j.Wait("Help - DSLIST MANY", "Line commands")
	j.Keys("<f3>")
	j.Wait("Row 70 of 100")
	j.At("Utilities", 0)
	j.At("Move/Copy", 0)
	j.Wait("Move/Copy Utility")
	j.Keys("<f4>")
	j.Wait("Primary Option Menu")
	j.Command("x")
	j.WaitExit()
}

func TestSettingsAndEntriesPersist(t *testing.T) {
	j := begin(t)
	j.line("TEST.SOURCE", "b /(SYMBOLS)")
	j.Wait("CP 037", "brackets [x]")
	j.Command("cp 1047")
	j.Wait("CP 1047", "brackets Ýx¨")
	j.Command("=0")
	j.fill("User id", "keeper<enter>")
	j.Wait("Settings saved")
	j.Command("keys")
	j.fill("F6 ", "volumes<f3>")
	j.Command("=3.4")
	j.fill("Dsname Level", "test.s*")
	j.At("Confirm Data Set Delete", -3)
	j.Keys(" ")
	j.fill("Initial View", "3<enter>")
	j.Wait("Matching TEST.S*")
	j.quit()

	j.start(j.image)
	j.Wait("CP 1047", "Dsorg Recfm")
	j.line("TEST.EMPTY", "d")
	j.Wait("Data set deleted")
	j.line("TEST.SOURCE", "e /(AB)")
	j.At("000001 ", 7)
	j.Keys("X<f3><f3>")
	j.Wait("Dsname Level . . TEST.S*")
	j.Keys("<f6>")
	j.Wait("1 volume mounted")
	j.quit()
	holds(t, j.run("-i", j.image, "members", "TEST.SOURCE", "AB"), "KEEPER")
}

// Each panel shows all of its content, keeps its margin, and has its legend on the last row.
func TestEveryPanelFits(t *testing.T) {
	for _, size := range [][2]int{{80, 24}, {132, 43}} {
		t.Run(fmt.Sprint(size[0], "x", size[1]), func(t *testing.T) {
			j := prepare(t)
			j.options.Width, j.options.Height = size[0], size[1]
			j.start(j.image)
			for _, p := range everyPanel() {
				j.Command(p.command)
				if j.Wait(p.texts...); p.wide != "" && size[0] > 80 {
					j.Wait(p.wide)
				}
				j.Until(fmt.Sprintf("%q within its frame", p.command), func(screen string) bool { return framed(screen, size[0], size[1]) })
			}
		})
	}
}

func framed(screen string, width, height int) bool {
	rows := strings.Split(screen, "\n")
	for _, row := range rows {
		// Only the rules of Edit and Browse reach the last column.
		if len([]rune(strings.TrimRight(row, " "))) >= width && !strings.Contains(row, " of Data ***") {
			return false
		}
	}
	return len(rows) >= height && strings.HasPrefix(rows[height-1], " F1=Help") && strings.Count(rows[1], "─") == width-2
}

type panel struct {
	command, wide string
	texts         []string
}

func everyPanel() []panel {
	p := func(command, wide string, texts ...string) panel { return panel{command, wide, texts} }
	return []panel{
		p("vv", "TEST.SOURCE IBM001 12 91 6 PO FB 80 3120", "Message Volume", "TEST.VB IBM001"),
		p("vs", "XT Device Volume Created Referred Message", "TEST.VB 6 100 3"),
		p("va", "Blksz Volume Created Expires Message", "TEST.VB PO VB 255 3120"),
		p("vt", "Referred Expires", "Blksz Created Referred", "TEST.VB"),
		p("srchfor brackets", "tilde ~", "SYMBOLS 1 brackets"),
		p("help panel", "", "Help - Search-For"),
		p("volumes", "", "1 volume mounted"),
		p("vtoc", "", "Free extents", "compressed"),
		p("keys", "", "F12 RETRIEVE F24"),
		p("cp", "", "IBM-037", "IBM-1149"),
		p("cancel;return", "", "Primary Option Menu", "X Exit", "F1 explains"),
		p("3", "", "Utility Selection Panel", "14 Search-For"),
		p("=0", "", "User id", "KEYS changes"),
		p("=3.2", "", "Short information", "(blank for wherever it is)"),
		p("a", "", `("/" = on)`, "(PSU...)", "BASIC on IBM001"),
		p("=3.3", "", "blank as the source)", "S selects members."),
		p("=3.14", "", "columns after it."),
		p("=3.4", "", "Include Additional Qualifiers", "Z compresses."),
		p("=3.2<enter><tab>test.source", "Extent 6", "Dead members", "Expiration date"),
		p("=1<enter><ctrl+k>test.load", "AM RM Attributes SSI", "OVLYTOO OVLY 00002018", "**End**"),
		p("=2<enter><ctrl+k>test.source", "ID VV.MM Init Mod TTR Alias-of", "WIDE80 40", "**End**"),
		p("right", "Alias-of TTR Changed", "NICKNAME ALIAS WITHSSI"),
		p("s ab i", "", "Member Information", "Modified lines"),
		p("end;s ab v", "", "VIEW TEST.SOURCE(AB)", "AB 3 FROM"),
		p("end;s ab b", "", "BROWSE TEST.SOURCE(AB)", "AB 3 FROM"),
		p("end;s ab e", "", "EDIT TEST.SOURCE(AB)", "AB 3 FROM"),
		p("end;s ab c", "", "To name", "blank as the source)"),
	}
}

package panels

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/uitest"
)

// startAtHome runs the panels without volumes, with their home on fs.
func startAtHome(t *testing.T, fs afero.Fs, firstRun bool) *uitest.Driver {
	t.Helper()
	system, err := engine.Open(engine.Options{FS: fs})
	if err != nil {
		t.Fatal(err)
	}
	return uitest.New(t, configure(newEnv(Options{System: system, Home: "/home", FirstRun: firstRun})))
}

// play makes moves, parted by " | ". One is a command; or keys, if it has a <; or "NAME: line command"; or "Label=text" for a field.
func play(d *uitest.Driver, moves string) {
	for move := range strings.SplitSeq(moves, " | ") {
		name, line, isLine := strings.Cut(move, ": ")
		label, text, isField := strings.Cut(move, "=")
		switch {
		case isLine:
			row := slices.IndexFunc(d.Lines(), func(l string) bool { return strings.HasPrefix(strings.TrimSpace(l)+" ", name+" ") })
			d.Click(row, 1)
			d.Keys(line + "<enter>")
		case isField:
			d.Fill(label, text)
		case strings.Contains(move, "<"):
			d.Keys(move)
		default:
			d.Command(move)
		}
	}
}

const (
	fillAndSave   = "COPY MEM001 | <f3>"
	changeAndSave = "C EDITION VERSION | <f3>"
)

// walkthroughs has, for each step of each lesson, moves that must not pass and moves that must.
var walkthroughs = [][]struct{ wrong, right string }{
	{
		{"MAP LEARN.SOURCE | <f3>", "MAP"},
		{"ANSWER 1", "S LEARN.REPORT | ANSWER 3"},
		{"INSPECT | <f3>", "RESET | INSPECT"},
		{"VOL1 | L VOLSERNO | <enter>", "L VOLVTOC | <enter>"},
		{"<f11><f11> | L DS1EXT2 | <enter> | <f3>", "L DS1EXT1 | <enter>"},
		{"TRACK | TTR 000302", "TTR 000502"},
	},
	{
		{"ANSWER 20", "INSPECT LEARN.BARE | ANSWER 21"},
		{"ANSWER 21", "INSPECT LEARN.FAT | ANSWER 3"},
		{"<enter>", "INSPECT LEARN.STATS | <enter>"},
		{"MAP | E MEM01 | " + changeAndSave, "E ONEMORE | COPY MEM01 | <f3>"},
		{"<f3>", "<f3> | <enter>"},
	},
	{
		{"E MMMM | " + fillAndSave, "E ZZZZ | " + fillAndSave},
		{"E AAAA | CANCEL", "E AAAA | " + fillAndSave},
		{"MAP LAB.PDSE", "E ZZZZ | " + fillAndSave},
		{"E BBBB | " + fillAndSave, "E AAAA | " + fillAndSave},
		{"LAB | DELETE ZZZZ", "DELETE AAAA"},
	},
	{
		{"E PAYROLL | <f3>", "E PAYROLL | " + changeAndSave},
		{"E PAYROLL | SAVE", "SAVE | SAVE | SAVE"},
		{"<f3>", "CANCEL"},
		{"ANSWER 5", "ANSWER 4"},
		{"Z | <f3>", "Z | <enter>"},
	},
	{
		{"LEARN.PDS: M | PAYROLL: D | <f3>", "PAYROLL: D | <enter>"},
		{"REFRESH", "RECOVER"},
		{"<tab><tab>R<enter> | <f3>", "<home><tab><tab>R<enter> | <enter>"},
		{"<f3> | PAYROLL: D | <enter>", "<f3> | LEARN.PDS: Z | <enter>"},
		{"LEARN.PDS: RECOVER | ANSWER 1", "ANSWER 0"},
	},
	{
		{"ANSWER 698", "INSPECT D3390.B80 | ANSWER 78"},
		{"ANSWER 13", "INSPECT D3390.B3120 | ANSWER 15"},
		{"DSLIST | ALLOC D3390.HALF | Volume serial=VOL380 | <enter> | D3390.HALF: D | <enter>", "ALLOC D3390.HALF | Volume serial=VOL390 | Record format=FB | Record length=80 | <enter>"},
		{"INSPECT D3390.HALF | <f3>", "D3390.B80: CO | To name=D3390.HALF | <enter> | INSPECT D3390.HALF"},
		{"ANSWER 2", "INSPECT D3380.B27920 | ANSWER 1"},
		{"ANSWER 23476", "INSPECT D3380.HALF | ANSWER 23,440"},
	},
	{
		{"E BETA | C EDITION VERSION", "SAVE"},
		{"CANCEL | <enter> | MAP LEARN.PDSE | E BETA | <f3>", "E BETA | " + changeAndSave},
		{"B ALPHA | <f3>", "E ALPHA"},
		{"E BETA | C VERSION EDITION | <f3>", "E GAMMA | " + changeAndSave},
		{"REFRESH", "RUN"},
	},
	{
		{"ANSWER S213-4C", "RUN"},
		{"REFRESH", "RUN"},
		{"INSPECT LEARN.PDSE | <f3>", "INSPECT LEARN.PDS"},
		{"<f3> | LEARN.PDS: RECOVER | <f3>", "LEARN.PDS: RECOVER | <enter>"},
		{"REBUILD LEARN.SAVED | <f3>", "REBUILD LEARN.SAVED | <enter>"},
	},
	{
		{"ANSWER 000001", "INSPECT OLD.PDS(TAXES) | ANSWER 000504"},
		{"<f3> | OLD.PDS: CO | To name=NEW.PDS | To volume=OLD380 | <enter> | REFRESH | NEW.PDS: D | <enter>", "OLD.PDS: CO | To volume=NEW390 | <enter>"},
		{"ANSWER 000504", "INSPECT NEW.PDS(TAXES) | ANSWER 000409"},
		{"<f3> | OLD.PDSE: CO | <f3>", "OLD.PDSE: CO | To name=NEW.PDSE | To volume=NEW390 | <enter>"},
		{"ANSWER 000409", "NEW.PDSE: M | TAXES: I | ANSWER 000008"},
	},
	{
		{"ANSWER 800", "INSPECT LEARN.EXT | ANSWER 832"},
		{"<enter> | L MAGIC", "RUN"},
		{"DSLIST | LEARN.STRIPED: B | <f3>", "LEARN.BASIC: B"},
		{"<f3> | LEARN.BASIC: B", "<f3> | LEARN.EXT: B"},
		{"ANSWER 1", "MAP LEARN.STRIPED | ANSWER 3"},
		{"REFRESH", "RUN"},
		{"ANSWER 1", "RUN | MAP LEARN.EXT | ANSWER 53"},
	},
	{
		{"ANSWER 4", "HOST.SOURCE: M | ANSWER 2"},
		{"PAYREP: E | " + changeAndSave, "PAYUPD: E | " + changeAndSave},
		{"E OTHER | COPY PAYREP | <f3>", "E NEWPGM | COPY PAYREP | <f3>"},
		{"REFRESH", "RUN"},
		{"REFRESH | PAYUPD: C | To name=LEARN.PDS | <enter>", "TAXES: C | <enter>"},
	},
}

func TestEveryLessonPlaysToItsEndAndNoWrongStepPasses(t *testing.T) {
	for i, steps := range walkthroughs {
		t.Run(strconv.Itoa(i+1), func(t *testing.T) {
			fs := afero.NewMemMapFs()
			d := startAtHome(t, fs, false)
			d.Command(fmt.Sprint("LEARN ", i+1))
			look := func(want string) {
				t.Helper()
				t.Log("\n" + d.Screen())
				d.Want(want)
				d.WantNot("(unknown)", "Mistake in the lesson", "Internal error")
				if row, _ := d.Locate("  Menu  "); row > 5 {
					t.Errorf("the banner takes %d rows, which leaves too few for the panel", row)
				}
			}
			for n, step := range steps {
				here := fmt.Sprintf("Step %d of %d:", n+1, len(steps))
				look(here)
				play(d, step.wrong)
				d.Want(here)
				play(d, step.right)
			}
			look("Lesson complete")
			d.Command("LEAVE")
			look("Press Enter.")
			d.Keys("<enter>")
			d.WantNot("Lesson complete")

			again := startAtHome(t, fs, false)
			again.Command("LEARN")
			again.Want(fmt.Sprintf("✓ %d ", i+1), fmt.Sprint(len(walkthroughs), " A folder"))
			if n := strings.Count(again.Screen(), "✓"); n != 1 {
				t.Errorf("%d lessons are marked as done", n)
			}
		})
	}
}

func TestAStepStartsOnTheCommandLine(t *testing.T) {
	d := startAtHome(t, afero.NewMemMapFs(), false)
	play(d, "LEARN 5 | LEARN.PDS: M | PAYROLL: D | <enter> | RECOVER<enter>")
	d.Want("Step 3 of 5")
	play(d, "LEAVE | LEARN 7 | E BETA<enter> | C EDITION VERSION<enter> | <home>SAVE<enter> | CANCEL<enter> | <enter>")
	d.Want("MAP - LEARN.PDS")
}

func TestAPendingDeleteShowsBesideTheLitMember(t *testing.T) {
	d := startAtHome(t, afero.NewMemMapFs(), false)
	play(d, "LEARN 7 | E BETA | C EDITION VERSION | SAVE | CANCEL | <enter> | MAP LEARN.PDSE | E BETA | "+changeAndSave)
	play(d, "E ALPHA | E GAMMA | "+changeAndSave)
	d.Want("Step 5 of 5", "◆GAMMA◆", "▒▒▒▒")
}

func TestCompressingTooEarlyNeedsARestart(t *testing.T) {
	d := startAtHome(t, afero.NewMemMapFs(), false)
	play(d, "LEARN | 5 | LEARN.PDS: M | PAYROLL: D | <enter> | <f3> | LEARN.PDS: Z | <enter>")
	d.Want("can no longer be done")
	play(d, "RESTART | LEARN.PDS: M")
	d.Want("Step 1 of 5", "PAYROLL")
	play(d, "SPLIT")
	d.Want("Not in a lesson")
	play(d, "LEAVE")
	d.Want("LEARN - Lessons", "1/5")
}

func TestOnlyExtendedFormatNoticesATornBlock(t *testing.T) {
	d := startAtHome(t, afero.NewMemMapFs(), false)
	play(d, "LEARN 10 | ANSWER 832 | RUN | LEARN.BASIC: B")
	d.Want("LINE 5 OF REPORT ........", "LINE 11 OF REPORT")
	play(d, "<f3> | LEARN.EXT: B")
	d.Want("I/O error in block 1")
	play(d, "INSPECT LEARN.EXT")
	d.Want("Damaged: it ends in padding", "Block of 10 records and a suffix")
}

func TestATeacherAddsLessons(t *testing.T) {
	fs := afero.NewMemMapFs()
	for name, text := range map[string]string{
		"a.toml": `version = 1
title = "Our own"
setup = ["volume OURS01 device=3350", "alloc OUR.LIB dsntype=pds", "write OUR.LIB(OLD)"]
[[step]]
text = "Delete OLD, which is at {OUR.LIB(OLD) ttr}."
check = ["OUR.LIB(OLD) exists = no"]
[[step]]
text = "This one is misspelled."
check = ["OUR.LIB membrs = 0"]`,
		"b.toml": "version = 2",
	} {
		if err := afero.WriteFile(fs, "/home/lessons/"+name, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	d := startAtHome(t, fs, true)
	d.Want("Type LEARN")
	play(d, "LEARN | 13 | <f1>")
	d.Want("12 Our own", "b.toml: it is version 2")
	play(d, "12")
	d.Want("Delete OLD, which is at 000016.")
	play(d, "OUR.LIB: M | OLD: D | <enter> | <enter> | <f1>")
	d.Want("Step 2 of 2", "OUR.LIB membrs: there is no such fact")
}

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"dslist/internal/ebcdic"
	"dslist/internal/fixture"
	"dslist/internal/termtest"
)

// atBothSizes runs a journey on the smallest terminal and on a large one.
func atBothSizes(t *testing.T, travel func(j *journey)) {
	t.Parallel()
	for _, size := range [][2]int{{80, 24}, {132, 43}} {
		t.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(t *testing.T) {
			j := prepare(t)
			j.options.Width, j.options.Height = size[0], size[1]
			travel(j)
		})
	}
}

// store puts lines in TEST.EMPTY(MEM).
func (j *journey) store(lines ...string) {
	j.t.Helper()
	path := filepath.Join(j.t.TempDir(), "text")
	if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o644); err != nil {
		j.t.Fatal(err)
	}
	j.run("-i", j.image, "put", path, "TEST.EMPTY(MEM)")
}

// edit starts the panels and edits a member.
func (j *journey) edit(library, member string) {
	j.t.Helper()
	j.start(j.image)
	j.line(library, "e")
	j.Wait("EDIT " + library)
	j.Command("s " + member)
	j.Wait(library+"("+member+")", "Top of Data")
}

// do enters a command, and waits for its result.
func (j *journey) do(command string, want ...string) {
	j.t.Helper()
	j.Command(command)
	j.Wait(want...)
}

// mark types a line command beside the line that begins with text.
func (j *journey) mark(text, command string) {
	j.t.Helper()
	j.At(" "+text, -6)
	j.Keys(command)
}

// stored fails the test unless Hercules reads just these lines in a member of TEST.EMPTY.
func (j *journey) stored(member string, want ...string) {
	j.t.Helper()
	fixture.CheckCCKD(j.t, j.image)
	var got []string
	for data := []byte(j.hercules("dasdcat", "-i", j.image, "TEST.EMPTY/"+member)); len(data) >= 80; data = data[80:] {
		got = append(got, strings.TrimRight(ebcdic.Default().Decode(data[:80]), " "))
	}
	if !slices.Equal(got, want) {
		j.t.Errorf("Hercules reads %s as\n%q, want\n%q", member, got, want)
	}
}

func TestEditLineCommands(t *testing.T) {
	atBothSizes(t, func(j *journey) {
		filler := slices.Repeat([]string{"filler"}, 60)
		j.store(slices.Concat([]string{"alpha", "beta", "gamma", "delta", "     epsilon"}, filler, []string{"omega"})...)
		j.edit("TEST.EMPTY", "MEM")
		j.Wait(fmt.Sprintf("Columns 00001 %05d", min(j.options.Width-8, 80)), fmt.Sprintf("%06d filler", j.options.Height-6))
		j.mark("alpha", "mm")
		j.Keys("<enter>")
		j.Wait("Block command incomplete")
		j.mark("beta", "d")
		j.mark("gamma", "mm<enter>")
		j.Wait("Command conflict")
		j.Keys(" <home>m<f8>")
		j.Wait("MOVE/COPY is pending", "Bottom of Data")
		j.mark("omega", "a<enter>")
		j.do("top", "000001 delta")
		j.mark("filler", "d60")
		j.mark("delta", "m")
		j.mark("     epsilon", "o<enter>")
		j.Wait("000001 deltaepsilon", "000002 omega")
		j.mark("omega", "uc")
		j.mark("alpha", "r2")
		j.mark("beta", ")3")
		j.mark("gamma", "i<enter>new<enter><enter>")
		j.Wait("000008 new")
		j.Keys("<f3>")
		j.Wait("MEM *Edited")
		j.quit()
		j.stored("MEM", "deltaepsilon", "OMEGA", "alpha", "alpha", "alpha", "   beta", "gamma", "new")
	})
}

func TestEditFindChangeAndUndo(t *testing.T) {
	atBothSizes(t, func(j *journey) {
		j.store("pear 30", "apple 20", "pineapple 10", "plum", "Apple 40")
		j.edit("TEST.EMPTY", "MEM")
		j.do("x all;f word apple all", "2 WORD 'apple'", "2 Line(s) not Displayed")
		j.do("flip;c p'#' 9 all nx", "==CHG> pear 99", "==CHG> pineapple 99")
		j.do("undo", "Change undone", "pear 30")
		j.do("redo", "Change redone", "pear 99")
		j.do("reset;c c'apple' lime first", "lime 20")
		j.Keys("<f6>")
		j.Wait("pinelime 99")
		j.Keys("<f6>")
		j.Wait("*Bottom of data reached*")
		j.do("x x'97' 1 all;x plum all x", "No CHARS 'plum' found")
		j.do("reset;x plum all;del all x;sort 1 4 d", "4 lines sorted")
		j.quit()
		j.stored("MEM", "Apple 40", "pinelime 99", "pear 99", "lime 20")
	})
}

func TestEditBetweenMembers(t *testing.T) {
	atBothSizes(t, func(j *journey) {
		j.store("one", "two", "three")
		j.edit("TEST.EMPTY", "MEM")
		j.mark("two", "m")
		j.do("cut", "1 line cut")
		j.do("edit other", "TEST.EMPTY(OTHER)", "''''''")
		j.do("paste;end", "Member OTHER saved")
		j.mark("three", "a")
		j.do("copy other", "000003 two")
		j.do("compare *", "Changes are shown", "======")
		j.do("reset;create whole .zf .zl", "Member WHOLE created")
		j.do("compare other list", "2 lines only in this edit", "+ 2 three")
		j.Keys("<f3>")
		j.do("cancel", "Confirm Cancel")
		j.Keys("<enter>")
		j.gone("Top of Data")
		j.quit()
		j.stored("MEM", "one", "two", "three")
		j.stored("OTHER", "two")
		j.stored("WHOLE", "one", "three", "two")
	})
}

func TestEditSequenceNumbers(t *testing.T) {
	atBothSizes(t, func(j *journey) {
		card := func(text, number string) string { return fmt.Sprintf("%-72s%s", text, number) }
		j.store(card("FIRST", "00010000"), card("SECOND", "00020000"))
		j.edit("TEST.EMPTY", "MEM")
		j.mark("FIRST", "i<enter>middle<enter><enter>")
		j.Wait("000110 MIDDLE", "MEM) - 01.01")
		j.do("save", "Member MEM saved")
		j.do("create copy .zf .zl;renum", "000300 SECOND")
		j.do("save;unnum;create bare .zf .zl;undo", "Change undone")
		j.quit()
		j.stored("COPY", card("FIRST", "00010000"), card("MIDDLE", "00011001"), card("SECOND", "00020000"))
		j.stored("MEM", card("FIRST", "00010000"), card("MIDDLE", "00020001"), card("SECOND", "00030000"))
		j.stored("BARE", "FIRST", "MIDDLE", "SECOND")
	})
}

func TestEditPasteHexAndHilite(t *testing.T) {
	atBothSizes(t, func(j *journey) {
		j.edit("TEST.EMPTY", "JOB")
		j.At("''''''", 7)
		j.Paste(strings.Repeat("x", 81))
		j.Wait("Pasted text too long")
		j.Keys("€")
		j.Wait("Not in code page 037")
		j.Paste("//J JOB\n//S EXEC PGM=X\n")
		j.do("hilite auto", "HILITE JCL", "000002 //S EXEC PGM=X")
		j.do("hex on", "66D4DDC4", "1110162")
		j.At("66D4DDC4", 7)
		j.Keys("2<down><left>7<enter>")
		j.do("hex off;c job JOBS", "//J JOBS.")
		j.quit()
		j.stored("JOB", "//J JOBS\x1b", "//S EXEC PGM=X")
	})
}

func TestPatchALoadModule(t *testing.T) {
	atBothSizes(t, func(j *journey) {
		before := j.hercules("dasdcat", "-i", j.image, "TEST.LOAD/BIG")
		j.edit("TEST.LOAD", "BIG")
		j.do("c large lg", "Length cannot change")
		j.do("c large x'C8E4C7C540'", "HUGE")
		j.quit()
		want := strings.Replace(before, "\xD3\xC1\xD9\xC7\xC5", "\xC8\xE4\xC7\xC5\x40", 1)
		if got := j.hercules("dasdcat", "-i", j.image, "TEST.LOAD/LARGE"); got != want || got == before {
			j.t.Error("the alias does not lead to the module with just those bytes changed")
		}
	})
}

func TestASaveThatDoesNotFit(t *testing.T) {
	atBothSizes(t, func(j *journey) {
		j.run("-i", j.image, "alloc", "TEST.TIGHT", "--recfm", "fb", "--lrecl", "80", "--blksize", "3120", "--space", "trk,3", "--dirblks", "1")
		j.edit("TEST.TIGHT", "MEM")
		j.At("''''''", 7)
		j.Paste(strings.Repeat("line\n", 170))
		j.do("save;c line LINE first;save;c line last last;save", "Compress it, and save again?", "Its 1 dead member")
		j.Keys("<enter>")
		j.Wait("Member MEM saved", "TEST.TIGHT was compressed")
		j.quit()
		if got := strings.Fields(j.member(j.image, "TEST.TIGHT", "MEM")); len(got) != 170 || got[0] != "LINE" || got[169] != "last" {
			j.t.Errorf("Hercules reads %q", got)
		}
	})
}

func TestEditRecovery(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGHUP} {
		t.Run(signal.String(), func(t *testing.T) {
			atBothSizes(t, func(j *journey) {
				j.store("one")
				j.edit("TEST.EMPTY", "MEM")
				j.do("c one unsaved", "==CHG> unsaved")
				j.Keys("<ctrl+c>")
				j.Until("a question and a recovery file", func(screen string) bool {
					files, _ := filepath.Glob(filepath.Join(j.options.Home, "recovery", "*.edit"))
					return len(files) == 1 && strings.Contains(screen, "Unsaved Changes")
				})
				j.Signal(signal)
				j.stored("MEM", "one")
				j.Terminal = termtest.Start(j.t, j.options, j.image)
				j.Wait("An edit of TEST.EMPTY(MEM) was interrupted")
				j.Keys("1<enter>")
				j.Wait("Edit recovered", "000001 unsaved")
				j.quit()
				j.stored("MEM", "unsaved")
				j.start(j.image)
				j.quit()
			})
		})
	}
}

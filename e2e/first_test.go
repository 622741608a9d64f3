package e2e

import (
	"bytes"
	"os"
	"testing"

	"dslist/internal/fixture"
)

func TestEditAMemberAndCompress(t *testing.T) {
	j := prepare(t)
	before, names := j.member(j.image, "TEST.SOURCE", "AB"), j.directory(j.image, "TEST.SOURCE")
	other := j.member(j.image, "TEST.SOURCE", "PAYUPD")
	j.start(j.image)
	j.Wait("Data Sets on volume IBM001", "Row 1 of 7")
	j.line("TEST.SOURCE", "e")
	j.Wait("EDIT TEST.SOURCE", "Row 1 of 14")
	j.line("AB", "s")
	j.At("000001 ", 7)
	j.Keys("CHANGED!<f3>")
	j.Wait("AB *Edited", "TESTER")
	j.Keys("<f3>")
	j.Wait("TEST.SOURCE Edited")
	j.line("TEST.SOURCE", "z")
	j.Wait("Confirm Compress", "5 dead members")
	j.Keys("<enter>")
	j.Wait("Compress successful", "TEST.SOURCE Compressed", "Gained", "Removed 5 dead members")
	j.quit()

	fixture.CheckCCKD(t, j.image)
	if got, want := j.member(j.image, "TEST.SOURCE", "AB"), "CHANGED!"+before[8:]; got != want {
		t.Errorf("Hercules reads\n%s\nwant\n%s", got, want)
	}
	if j.member(j.image, "TEST.SOURCE", "PAYUPD") != other || other == "" {
		t.Error("another member changed")
	}
	if got := j.directory(j.image, "TEST.SOURCE"); got != names {
		t.Errorf("the directory has %s, want %s", got, names)
	}
}

func TestLookingAndBackingOutChangeNothing(t *testing.T) {
	j := begin(t)
	for _, question := range [][2]string{{"z", "Confirm Compress"}, {"d", "Confirm Delete"}, {"r", "New name"}, {"mo", "To name"}, {"rs", "New user id"}} {
		j.line("TEST.SOURCE", question[0])
		j.Wait(question[1])
		j.Keys("<esc>")
		j.gone(question[1])
	}
	j.line("TEST.SOURCE", "b /(AB)")
	j.Wait("BROWSE TEST.SOURCE(AB)")
	j.quit()
	image, err := os.ReadFile(j.image)
	if err != nil || !bytes.Equal(image, fixture.Bytes(t, fixture.IBM001)) {
		t.Errorf("the image changed (%v)", err)
	}
	if files, err := os.ReadDir(j.dir); err != nil || len(files) != 1 {
		t.Errorf("the folder holds %v (%v)", files, err)
	}
}

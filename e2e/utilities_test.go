package e2e

import (
	"testing"

	"dslist/internal/fixture"
)

func TestAllocateFollowsTheTyping(t *testing.T) {
	j := prepare(t)
	big, small := j.addVolume("BIG001", "3390"), j.addVolume("OLD001", "3380")
	j.start(j.dir)
	j.Command("=3.2;a")
	j.Wait("Allocate New Data Set")
	j.fill("Data set name", "my.lib")
	j.fill("Volume serial", "big001")
	j.fill("Record format", "fb")
	j.fill("Record length", "80")
	j.Wait("BASIC on BIG001 (3390)", "Block size 27920, 2 blocks a track, 98% data")
	j.fill("Block size", "80")
	j.Wait("Block size 80, 78 blocks a track, 11% data")
	j.fill("Block size", "8x")
	j.Wait("8X is not a whole number")
	j.fill("Block size", "")
	j.fill("Volume serial", "old001")
	j.fill("Directory blocks", "5")
	j.Wait("PDS on OLD001 (3380)", "Block size 23440")
	j.Keys("<enter>")
	j.Wait("Data set allocated")
	j.Command("dslist my")
	j.line("MY.LIB", "al my.other")
	j.Wait("Directory blocks . . . 5")
	j.fill("Volume serial", "big001<enter>")
	j.Wait("MY.LIB Allocated", "MY.OTHER BIG001")
	j.quit()

	fixture.CheckCCKD(t, big)
	holds(t, j.hercules("dasdls", "-info", small), "MY.LIB", "23440")
	holds(t, j.hercules("dasdls", "-info", big), "MY.OTHER", "27920")
}

func TestOptionsThatTakeAName(t *testing.T) {
	j := begin(t)
	j.Command("=1")
	j.fill("Name", "'test.source(ab)'<enter>")
	j.Wait("VIEW TEST.SOURCE(AB)")
	j.Command("=2")
	j.Wait("Edit Entry Panel")
	j.fill("Name", "no.such<enter>")
	j.Wait("Data set not found")
	j.fill("Name", "test.source(pay*)<enter>")
	j.Wait("EDIT TEST.SOURCE(PAY*)", "Row 1 of 3")

	j.Command("=3.14")
	j.fill("Search string", "'PAYUPD 2 ' 1")
	j.fill("Name  ", "test.s*<enter>")
	j.Wait("TEST.SEQ 3 PAYUPD 2", "TEST.SOURCE(PAYUPD) 3 PAYUPD 2")

	j.Command("=3.3")
	j.fill("From name", "test.source")
	j.fill("To name", "test.empty")
	j.Command("c")
	j.Wait("COPY TEST.SOURCE")
	j.line("SYMBOLS", "s")
	j.Wait("SYMBOLS *Copied")
	j.Keys("<f3>")
	j.fill("From name", "test.seq")
	j.fill("To name", "test.moved")
	j.Command("m")
	j.Wait("Data set moved")

	j.Command("=3;2")
	j.fill("Name  ", "test.vb<enter>")
	j.Wait("Data Set Information", "TEST.VB")
	j.Command("end;r")
	j.fill("New name", "test.spanned<enter>")
	j.Wait("Name already exists")
	j.fill("New name", "test.ramp<enter>")
	j.Wait("Data set renamed")
	j.fill("Name  ", "test.spanned")
	j.Command("d<enter>")
	j.Wait("Data set deleted")
	j.quit()

	listed := j.hercules("dasdls", j.image)
	holds(t, listed, "TEST.MOVED", "TEST.RAMP")
	lacks(t, listed, "TEST.SEQ", "TEST.VB", "TEST.SPANNED")
	holds(t, j.member(j.image, "TEST.EMPTY", "SYMBOLS"), "Mixed Case")
}

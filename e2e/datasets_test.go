package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"dslist/internal/fixture"
)

func TestDataSetListViewsAndCommands(t *testing.T) {
	j := begin(t)
	j.Keys("<f11>")
	j.Wait("Tracks %Used XT", "TEST.SOURCE 12 91 6", "42 tracks in 7 data sets")
	j.Keys("<f11>")
	j.Wait("Dsorg Recfm Lrecl Blksz", "TEST.SPANNED PS VBS 255 200")
	j.Keys("<f11>")
	j.Wait("Created Referred", "TEST.LOAD IBM001 9 88 4")
	j.Keys("<f11><f10>")
	j.Command("vv;sort tracks")
	j.first("TEST.SOURCE")
	j.Command("sort dsorg d lrecl a")
	j.first("TEST.SEQ")
	j.Command("sort weight")
	j.Wait("Invalid SORT operand")
	j.Command("sort;l test.sp")
	j.first("TEST.SPANNED")
	j.Command("f load first word")
	j.Wait("WORD 'LOAD' found")
	j.first("TEST.LOAD")
	j.Keys("<f5>")
	j.first("TEST.LOAD.UNLOAD")
	j.Keys("<f5>")
	j.Wait("*Bottom of list reached*")
	j.Command("top;x all;f load all")
	j.Wait("2 CHARS 'LOAD' found", "TEST.LOAD.UNLOAD", "4 data set(s) not displayed")
	list := filepath.Join(t.TempDir(), "list")
	j.Command("save " + list)
	j.Wait("List saved")
	saved, err := os.ReadFile(list)
	if err != nil {
		t.Fatal(err)
	}
	holds(t, string(saved), "TEST.LOAD.UNLOAD", "6164")
	lacks(t, string(saved), "TEST.SOURCE")
	j.Command("save " + list)
	j.Wait("File already exists")
	j.Command("reset;member pay*")
	j.Wait("Found in 1 data set", "TEST.SOURCE Member: PAY*")
	j.Command("srchfor c'Mixed Case'")
	j.Wait("SYMBOLS 2 Mixed Case stays Mixed")
	j.Keys("<f3>")
	j.Wait("TEST.SOURCE SrchFor - Found")
	j.Command("showcmd on")
	j.Wait("SHOWCMD is not available")
}

func TestExcludingRows(t *testing.T) {
	j := begin(t)
	j.beside("TEST.LOAD", "//x")
	j.line("TEST.SPANNED", "//")
	j.Wait("5 data set(s) not displayed TEST.VB")
	j.At("- - -", -9)
	j.Keys("nxf<enter>")
	j.Wait("TEST.LOAD IBM001", "4 data set(s)")
	j.At("- - -", -9)
	j.Keys("nxl2<enter>")
	j.Wait("2 data set(s) not displayed TEST.SOURCE")
	j.At("- - -", -9)
	j.Keys("d<enter>")
	j.Wait("Row is excluded")
	j.Keys("nx<enter>")
	j.gone("not displayed")
	j.line("TEST.SEQ", "p")
	j.Wait("Invalid line command")
}

func TestDataSetLineCommands(t *testing.T) {
	j := begin(t)
	j.beside("TEST.EMPTY", "d")
	j.beside("TEST.LOAD", "s")
	j.beside("TEST.SEQ", "=")
	j.line("TEST.VB", "r test.ramp")
	j.Wait("Delete data set TEST.EMPTY from volume IBM001")
	j.Keys("<enter>")
	j.Wait("Data Set Information", "TEST.LOAD", "Block size . . . . . . : 6144")
	j.Keys("<f3>")
	j.Wait("Data Set Information", "TEST.SEQ")
	j.Keys("<f3>")
	j.Wait("TEST.EMPTY Deleted", "TEST.LOAD Info - S", "TEST.SEQ Info - S", "TEST.VB Renamed", "TEST.RAMP IBM001")
	j.line("TEST.SOURCE", "/")
	j.Wait("Actions for TEST.SOURCE")
	j.At("Info (I)", 0)
	j.Wait("Number of members . . : 14", "Dead members . . . . . : 4")
	j.Keys("<f3>")
	j.Wait("TEST.SOURCE Info - I")
	j.line("TEST.SOURCE", "rs /(PAY*)")
	j.fill("New user id", "audit<enter>")
	j.Wait("Statistics reset", "TEST.SOURCE Reset")
	j.line("TEST.LOAD", "z<enter>")
	j.Wait("TEST.LOAD Compressed")
	j.line("TEST.LOAD", "f")
	j.Wait("TEST.LOAD Free Completed", "tracks freed")
	j.line("TEST.SOURCE", "sf brackets")
	j.Wait("1 line found")
	j.At("SYMBOLS", -3)
	j.Keys("b<enter>")
	j.Wait("BROWSE TEST.SOURCE(SYMBOLS)")
	j.Keys("<f3><f3>")
	j.Wait("TEST.SOURCE Found")
	j.line("TEST.SOURCE", "d /(NONE*)")
	j.Wait("No members match")
	j.Command("refresh;confirm off")
	j.gone("TEST.EMPTY", "TEST.VB")
	j.line("TEST.SPANNED", "d")
	j.Wait("TEST.SPANNED Deleted")
	j.quit()

	fixture.CheckCCKD(t, j.image)
	listed := j.hercules("dasdls", j.image)
	holds(t, listed, "TEST.RAMP", "TEST.SOURCE")
	lacks(t, listed, "TEST.EMPTY", "TEST.VB", "TEST.SPANNED")
	if members := j.run("-i", j.image, "members", "TEST.SOURCE"); len(regexp.MustCompile(`(?m)^PAY.*AUDIT$`).FindAllString(members, -1)) != 3 {
		t.Errorf("want three members reset:\n%s", members)
	}
}

func TestCopyAndMoveBetweenVolumes(t *testing.T) {
	j := prepare(t)
	work := j.addVolume("WORK01", "3390")
	module, names := j.hercules("dasdcat", "-i", j.image, "TEST.LOAD/BIG"), j.directory(j.image, "TEST.LOAD")
	j.start(j.dir)
	j.line("TEST.SOURCE", "co new.source")
	j.fill("To volume", "work01<enter>")
	j.Wait("TEST.SOURCE Copied", "NEW.SOURCE WORK01")
	j.line("TEST.LOAD", "mo test.load")
	j.fill("To volume", "work01<enter>")
	j.Wait("TEST.LOAD Moved IBM001", "TEST.LOAD WORK01")
	j.line("TEST.VB", "co /(RAMP) new.source")
	j.Keys("<enter>")
	j.Wait("Record does not fit")
	j.Keys("<f3>")
	j.quit()

	fixture.CheckCCKD(t, work)
	if j.directory(work, "NEW.SOURCE") != j.directory(j.image, "TEST.SOURCE") ||
		j.member(work, "NEW.SOURCE", "PAYUPD") != j.member(j.image, "TEST.SOURCE", "PAYUPD") {
		t.Error("the copy differs from its source")
	}
	if j.directory(work, "TEST.LOAD") != names || j.hercules("dasdcat", "-i", work, "TEST.LOAD/BIG") != module || module == "" {
		t.Error("the moved library differs from what it was")
	}
	lacks(t, j.hercules("dasdls", j.image), "TEST.LOAD ")
}

func TestEntryPanel(t *testing.T) {
	j := prepare(t)
	j.run("-i", j.addVolume("WORK01", "3380"), "alloc", "MY.LOAD", "--recfm", "U", "--blksize", "6144")
	j.start(j.dir)
	j.Keys("<f3>")
	for _, c := range [][3]string{
		{"**.load", "", "Row 1 of 3"}, {"test.%%", "", "Row 1 of 1"}, {"*.s*", "ibm*", "Row 1 of 3"}, {"", "w%rk*", "MY.LOAD WORK01"}, {"", "ibm001,work01", "Row 1 of 8"},
	} {
		j.fill("Dsname Level", c[0])
		j.fill("Volume serial", c[1]+"<enter>")
		j.Wait("DSLIST", c[2])
		j.Keys("<f3>")
	}
	j.fill("Dsname Level", "te**st<enter>")
	j.Wait("Invalid level")
	j.fill("Dsname Level", "nothing<enter>")
	j.Wait("No data set names found")
	j.Command("v")
	j.Wait("Enter one volume serial")
	j.fill("Volume serial", "work01")
	j.Command("v")
	j.Wait("VTOC Summary", "Unit . . . . . . . . . : 3380", "Tracks . . . . . . . . : 300")
}

func TestCatalogAndUncatalog(t *testing.T) {
	j := prepare(t)
	catalog := filepath.Join(t.TempDir(), "catalog.toml")
	j.start("--catalog", catalog, j.image)
	j.beside("TEST.SEQ", "c")
	j.line("TEST.VB", "c")
	j.Wait("TEST.SEQ Cataloged", "TEST.VB Cataloged")
	j.line("TEST.SEQ", "u")
	j.Wait("TEST.SEQ Uncataloged")
	j.line("TEST.SOURCE", "cp 1047")
	j.Wait("TEST.SOURCE Code page 1047", "CP 037")
	j.line("TEST.SOURCE", "m")
	j.Wait("Row 1 of 14", "CP 1047")
	j.quit()
	text, err := os.ReadFile(catalog)
	if err != nil {
		t.Fatal(err)
	}
	holds(t, string(text), "TEST.VB")
	lacks(t, string(text), "TEST.SEQ")
}

func TestVolumesThatFailAreExplained(t *testing.T) {
	j := prepare(t)
	cut := filepath.Join(t.TempDir(), "cut.cckd")
	if err := os.WriteFile(cut, fixture.Bytes(t, fixture.IBM001)[:600], 0o600); err != nil {
		t.Fatal(err)
	}
	j.start("--read-only", j.image, cut)
	j.Wait("1 volume did not open. 1 volume cannot be written.")
	j.line("TEST.SOURCE", "z")
	j.Wait("Volume is read-only")
	j.Command("volumes")
	j.Wait("Not opened", "cut", "Read-only:")
}

func TestARealVolume(t *testing.T) {
	tso, smp := fixture.Public(t, "tso003.192"), fixture.Public(t, "smp001.149")
	j := prepare(t)
	j.start(tso, smp)
	j.Command("vt;sort tracks")
	j.Wait("NJE38.NETSPOOL.DATA TSO003 1500 ? 1 3390 VS U 0 4096 2023/07/17")
	j.line("SYS1.SMPACDS", "m")
	j.Command("bottom")
	j.Wait("of 23097", "**End**")
	j.Keys("<tab><tab>b<enter>")
	j.Wait("BROWSE SYS1.SMPACDS(X'")
}

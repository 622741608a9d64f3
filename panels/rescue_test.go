package panels

import (
	"fmt"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/internal/fixture"
	"dslist/internal/uitest"
)

// rescuing opens the data set list of the sample volume.
func rescuing(t *testing.T) (enginetest.System, *uitest.Driver) {
	t.Helper()
	fs := afero.NewMemMapFs()
	if err := afero.WriteFile(fs, "/v.cckd", fixture.Bytes(t, fixture.IBM001), 0o644); err != nil {
		t.Fatal(err)
	}
	s := enginetest.Open(t, engine.Options{FS: fs, Paths: []string{"/v.cckd"}})
	return s, uitest.New(t, configure(newEnv(Options{System: s.System})))
}

func besideDataSet(d *uitest.Driver, name, command string) {
	d.At(name, -9)
	d.Keys(command + "<enter>")
}

func besideDead(d *uitest.Driver, ttr, command string) {
	d.At(ttr, -5)
	d.Keys(command + "<enter>")
}

func TestRecoveryPanel(t *testing.T) {
	s, d := rescuing(t)
	besideDataSet(d, "TEST.SOURCE", "recover")
	d.Want("RECOVER TEST.SOURCE", "000103 400 PAYUPD? 100% like it PAYUPD 0", "000409 12 AB?", "000701 50 DELETED BY MISTAKE")
	besideDead(d, "000701", "b")
	d.Want("dead member 000701", "DELETED BY MISTAKE, LINE 12")
	d.Keys("<f3>")
	d.Want("First lines of 000701", "DELETED BY MISTAKE, LINE 3")
	besideDead(d, "000409", "c")
	d.Want("against TEST.SOURCE(AB)", "The data is the same")
	d.Keys("<f3>")
	d.Command("srchfor 'no such text'")
	d.Want("String not found", "000103")
	d.Command("srchfor 'mistake, line 44'")
	d.Want("Found in 1 member", "44: DELETED BY MISTAKE")
	d.WantNot("000103")

	besideDead(d, "000701", "r ab")
	d.Keys("<enter>")
	d.Want("TEST.SOURCE(AB) exists")
	d.Keys("<f3>")
	d.Fill("Member name", "back")
	d.Keys("<enter>")
	d.Want("*Restored as BACK")
	d.Command("reset")
	besideDead(d, "000103", "r")
	d.Want("PAYUPD1")
	d.Fill("Library", "my.lib")
	d.Keys("<enter>")
	d.Want("*Restored as MY.LIB(PAYUPD1)")
	if got := fmt.Sprint(len(s.Text("TEST.SOURCE(AB)")), len(s.Text("TEST.SOURCE(BACK)")), len(s.Text("MY.LIB(PAYUPD1)"))); got != "12 50 400" {
		t.Errorf("AB, BACK and PAYUPD1 have %s records", got)
	}
}

func TestRestoringALoadModuleAndIntoAFullDirectory(t *testing.T) {
	s, d := rescuing(t)
	for i := 0; ; i++ {
		if _, err := s.Alias(t.Context(), s.N("TEST.LOAD(GENV)"), s.N(fmt.Sprintf("X(A%d)", i)).Member); err != nil {
			break
		}
	}
	besideDataSet(d, "TEST.LOAD", "recover")
	besideDead(d, "000005", "r a0x")
	d.Want("Attributes of . . BIG")
	d.Keys("<enter>")
	d.Want("Directory Full")
	d.Keys("<enter>")
	d.Want("Directory grown")
	d.At("BIG?", -21)
	d.Keys("r<enter><enter>")
	d.Want("*Restored as BIG1")
}

func TestHistoryAndTheOfferBeforeCompress(t *testing.T) {
	_, d := rescuing(t)
	besideDataSet(d, "TEST.SOURCE", "m")
	d.Want("4 dead members")
	d.Command("s paycalc h")
	d.Want("No earlier version")
	d.Command("s numbered h")
	d.Want("HISTORY TEST.SOURCE(NUMBERED)", "Row 1 of 1")
	besideDead(d, "000609", "")
	d.Want("- 1 FIRST VERSION, LINE 1")
	d.Keys("<f3><f3><f3>")

	besideDataSet(d, "TEST.SOURCE", "z")
	d.Want("2. Look at the dead members first")
	d.Keys("2<enter>")
	d.Want("Row 1 of 4")
	d.Keys("<f3><enter>")
	d.Want("Compress successful")
	d.Command("")
	besideDataSet(d, "TEST.SOURCE", "recover")
	d.Want("There are no dead members")
	d.Command("deep")
	d.Want("5 found past the end", "000701! 50", "overwritten its beginning")
	d.Keys("<f3>")

	d.Command("undo")
	d.Want("compress TEST.SOURCE")
	d.Keys("<enter>")
	d.Want("Change undone")
	d.Command("undo")
	d.Want("Nothing to undo")
	d.Command("")
	besideDataSet(d, "TEST.SOURCE", "m")
	d.Want("4 dead members")
}

func TestVerifyAndRebuildAfterADirectoryIsOverwritten(t *testing.T) {
	s, d := rescuing(t)
	d.Command("verify")
	d.Want("No damage found")
	s.Done(s.Write(t.Context(), s.N("TEST.SOURCE"), s.Source([]string{"OOPS"}), engine.WriteOptions{OverwriteDirectory: true}))
	besideDataSet(d, "TEST.SOURCE", "verify")
	d.Want("VERIFY TEST.SOURCE", "ERROR TTR 000001: the directory of TEST.SOURCE has been overwritten")
	d.Keys("<f3>")
	d.Want("1 error found", "Damaged")
	besideDataSet(d, "TEST.SOURCE", "recover")
	d.Want("No Directory")
	d.Keys("<enter>")
	d.Want("(deep)", "000001! 1 OOPS")
	d.Command("rebuild my.lib")
	d.Keys("<enter>")
	d.Want("17 members copied")
	d.Keys("<f3>")
	if got := len(s.Text("MY.LIB(R000708)")); got != 400 {
		t.Errorf("the rebuilt PAYUPD has %d records", got)
	}
	s.Done(s.Delete(t.Context(), s.N("TEST.SOURCE")))
}

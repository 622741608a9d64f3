package panels

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"dslist/internal/enginetest"
	"dslist/internal/fixture"
	"dslist/internal/uitest"
	"dslist/ui"
	"dslist/volumes"
)

func startOn(t *testing.T, path string) *uitest.Driver {
	t.Helper()
	return uitest.New(t, configure(newEnv(Options{System: enginetest.Images(t, path).System})))
}

func TestEnterZoomsFromTheVolumeToAField(t *testing.T) {
	path := fixture.Copy(t, fixture.IBM001)
	d := startOn(t, path)
	play(d, "MAP | <tab><tab><tab>")
	d.Want("MAP - Volume IBM001", "TEST.SOURCE 2 tracks, cyl 0 head 4 to cyl 0 head 5 (1 of 6)", "Free 99%", "empty from here on")
	play(d, "<enter> | S NICKNAME")
	d.Want("MAP - TEST.SOURCE", "WITHSSI TTR 000706", "Dead 27% (4)", "◄ DS1LSTAR", "ext 6")
	play(d, "RESET")
	d.At("PAYUPD", 0)
	d.Want("PAYUPD◆◆◆", "32,000 bytes")
	play(d, "<enter> | TTR 000A05")
	d.Want("X'000A' = relative track 10, X'05' = record 5", "Extent 6 of 6", "AB: End of file")
	play(d, "TTR 000C01")
	d.Want("TTR is past the end")
	play(d, "CCHHR 0 1 3 | <enter> | L DS1LSTAR")
	d.Want("Format 1 DSCB: TEST.SOURCE", "DS1LSTAR: offset 98, length 3", "The last record in use")
	play(d, "<enter>")
	d.Want("TTR 000A05", "AB: End of file")
	play(d, "<f3> | L PTRDS | <enter>")
	d.Want("Format 3 DSCB")
	if now, err := os.ReadFile(path); err != nil || !bytes.Equal(now, fixture.Bytes(t, fixture.IBM001)) {
		t.Errorf("looking changed the image: %v", err)
	}
}

func TestTheCursorLinksHexAndFields(t *testing.T) {
	d := startOn(t, fixture.Copy(t, fixture.IBM001))
	play(d, "INSPECT | VOL1")
	d.At("C9C2D4F0", 3)
	d.Want(">VOLSERNO IBM001", "The volume serial.")
	d.At("VOLLABI", 0)
	row, col := d.Locate("E5D6D3F1 E5D6D3F1")
	if d.Style(row, col)&ui.Reverse != 0 || d.Style(row, col+9)&ui.Reverse == 0 {
		t.Errorf("the bytes of VOLLABI are not the ones lit:\n%s", d.Screen())
	}
	play(d, "VTOC")
	d.At("DS4KEYID", 0)
	d.WantNot("DS4DCYL")
	d.Keys(strings.Repeat("<tab>", 22))
	d.Want(">DS4DCYL", "offset 132, length 4")
	d.At("DS4DCYL", 0)
	d.Keys(strings.Repeat("<up>", 22))
	d.Want(">DS4KEYID")
}

func TestTheLargestVolumeZoomsToATrack(t *testing.T) {
	d := startOn(t, enginetest.NewImage(t, "BIG054", volumes.Device3390, 65520, true))
	play(d, "ALLOC HUGE | Data set type=LARGE | Space units=CYLS | Primary quantity=50000 | <enter> | MAP")
	d.Want("982,800 tracks", "Data sets 76% (1)")
	d.At("HUGE", 9)
	for zooms := 0; d.Shows("Enter zooms in"); zooms++ {
		if d.Keys("<enter>"); zooms > 4 {
			t.Fatalf("still zooming:\n%s", d.Screen())
		}
	}
	d.Want("Zoomed in", "Enter maps this data set")
}

func TestACompressIsWatchedAfterItIsDone(t *testing.T) {
	d := startOn(t, fixture.Copy(t, fixture.IBM001))
	play(d, "TEST.SOURCE: Z")
	d.Want("3. Compress, and watch it on the map")
	d.TypeAhead("3<enter>")
	d.Until(func() bool { return d.Shows("Sliding down: ") && d.Shows("◆◆") })
	d.Want("Compress successful", "▒▒▒▒")
	d.Keys("<enter>")
	d.Want("Dead 0%")
	d.WantNot("Sliding", "▒▒")
	d.Keys("<f3>")
	d.Want("TEST.SOURCE Compressed")
}

func TestTheLabCountsBothSides(t *testing.T) {
	d := startAtHome(t, afero.NewMemMapFs(), false)
	play(d, "LAB | ADD AAAA 100")
	// 31 entries with statistics take 6 blocks. 8,000 bytes are 3 blocks of 3,120, or 2 pages.
	d.Want("Added AAAA, 100 lines Added AAAA, 100 lines", "Directory 6 6 6/6", "Data 0 3 0/3 Data 0 2 0/2")
	play(d, "HOLD AAAA | R AAAA 100")
	d.Want("8,000 dead bytes", "Pending 1%")
	play(d, "Z")
	d.Want("In use", "Nothing to compress")
	play(d, "RELEASE | Z")
	d.Want("Moved 1 member", "Pending 0%")
	play(d, "R AAAA 4000 | R AAAA 4000")
	d.Want("Out of space (D37-04)")
	play(d, "D AAAA | F AAAA")
	d.Want("Not found (013-18) Not found (013-18)")
	play(d, "RANDOM 120")
	d.Want("120 actions, full 0 times")
	if strings.Count(d.Screen(), "full 0 times") != 1 {
		t.Errorf("only the PDS should have been full:\n%s", d.Screen())
	}
}

func TestExplain(t *testing.T) {
	d := startAtHome(t, afero.NewMemMapFs(), false)
	play(d, "EXPLAIN gas")
	d.Want("A PDS never reuses space", "bring them back.")
	play(d, "<enter> | EXPLAIN 013")
	d.Want("013-14", "013-18")
	play(d, "EXPLAIN nothing")
	d.Want("Term not known")
}

func TestTeachingPanelsTakeAnySize(t *testing.T) {
	d := startOn(t, fixture.Copy(t, fixture.IBM001))
	for _, moves := range []string{"MAP", "MAP TEST.LOAD(BIG)", "INSPECT TEST.VB(RAMP) | <f8>", "<enter> | BOTTOM", "CCHHR 9 9 9", "LAB", "LEARN", "EXPLAIN TTR"} {
		play(d, moves)
		for _, size := range [][2]int{{1, 1}, {30, 7}, {50, 12}, {200, 60}, {80, 24}} {
			d.Resize(size[0], size[1])
			d.Keys("<tab><tab><down><up>")
			d.WantNot("defect", "Internal error")
		}
	}
}

package edit

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"dslist/engine"
	"dslist/panels/internal/app"
)

func TestFullLibraryOffersACompress(t *testing.T) {
	const name = "TIGHT(MEM)"
	w, lines := world(t), slices.Repeat([]string{"old"}, 100)
	w.Allocate("TIGHT", "FB", 80, 3, 1)
	dead := -1
	for w.Write(name, w.Encode(lines...)) == nil {
		dead++
	}
	d := w.Open(app.Edit, name)
	d.Command("c old new first;end")
	d.Want("Out of space", "Compress it, and save again?", fmt.Sprintf("Its %d dead members", dead))
	d.Keys("<f3><f1>")
	d.Want("was not saved, and the edit is still open", "==CHG> new")
	w.Want(name, lines...)
	d.Command("end")
	d.Keys("<enter>")
	d.Want("Test menu", "Member MEM saved", "TIGHT was compressed")
	lines[0] = "new"
	w.Want(name, lines...)

	d = w.Open(app.Edit, name)
	d.Keys(toPrefix + "r9999<f3><enter>")
	d.Want("Out of space", "EDIT TIGHT(MEM)")
	d.WantNot("Compress it")
	w.Want(name, lines...)
}

func TestFullDirectoryOffersToGrow(t *testing.T) {
	w := world(t)
	w.Allocate("TIGHT", "FB", 80, 3, 1)
	var err error
	for i := 0; err == nil; i++ {
		err = w.Write(fmt.Sprintf("TIGHT(M%d)", i), w.Encode(fmt.Sprint(i)))
	}
	if !errors.Is(err, engine.ErrDirectoryFull) {
		t.Fatal(err)
	}
	d := w.Open(app.Edit, "TIGHT(NEW)")
	d.Keys(toText + "text<f3>")
	d.Want("No space in directory", "Enlarge it")
	d.Keys("<enter>")
	d.Want("Member NEW saved")
	w.Want("TIGHT(NEW)", "text")
	w.Want("TIGHT(M3)", "3")
}

func TestCreateAllocates(t *testing.T) {
	w, d := editing(t, "one", "two")
	d.Command("create new.lib(first) .zf .zl")
	d.Want("NEW.LIB does not exist")
	d.Keys("<f3>")
	d.Want("Data set not found")
	d.Keys("<enter><enter>")
	d.Want("Member FIRST created")
	w.Want("NEW.LIB(FIRST)", "one", "two")
	d.Command("create new.seq .zf .zf")
	d.Keys("2<enter>")
	d.Fill("Record format", "vb")
	d.Fill("Record length", "40")
	d.Keys("<enter>")
	d.Want("Data set created")
	if got := w.Read("NEW.SEQ").Records; !sameRecords(got, w.Encode("one")) {
		t.Errorf("stored %X", got)
	}
}

func TestCopyCreateAndReplace(t *testing.T) {
	w, d := editing(t, "one", "two")
	w.Put("TEST.VB(SHORT)", "a", "b", "c")
	d.Keys(toPrefix + "a<home>copy 'test.vb(short)' 2 3<enter>")
	d.Want("2 lines copied")
	d.Keys(toPrefix + "a<home>copy test.vb(ramp)<enter>")
	d.Want("Lines too long")
	d.Command("reset")
	d.Keys(toPrefix + "m2<home>create<enter>part<enter>")
	d.Want("Member PART created")
	w.Want("TEST.EMPTY(PART)", "one", "b")
	d.Command("create part .zf .zl")
	d.Want("Member PART exists")
	d.Command("replace test.vb(short) .zf .zl")
	d.Keys("<enter>")
	d.Want("Member SHORT replaced")
	if got := w.Read("TEST.VB(SHORT)").Records; !sameRecords(got, w.Encode("c", "two")) {
		t.Errorf("stored %X", got)
	}
	d.Command("create test.seq .zf .zl")
	d.Want("Data set exists")
	d.Command("replace mem .zf .zl")
	d.Want("That is being edited")
}

func TestMoveDeletesOnlyWhatIsSaved(t *testing.T) {
	w, d := editing(t, "one")
	w.Put("TEST.EMPTY(OTHER)", "two")
	d.Keys("move other after .zl<enter><enter>")
	d.Command("undo;save")
	w.Want("TEST.EMPTY(OTHER)", "two")
	d.Keys("move other after .zl<enter><enter>")
	w.Want("TEST.EMPTY(OTHER)", "two")
	d.Keys("<f3>")
	w.Want(member, "one", "two")
	w.Open(app.View, "TEST.EMPTY(OTHER)").Want("Member not found")
}

func TestCutAndPasteBetweenEdits(t *testing.T) {
	w, d := editing(t, "one", "two")
	d.Keys(toPrefix + "c<home>cut;edit other<enter>")
	d.Want("EDIT TEST.EMPTY(OTHER)")
	d.Command("paste;end")
	d.Want("EDIT TEST.EMPTY(MEM)", "Member OTHER saved")
	w.Want("TEST.EMPTY(OTHER)", "one")
	d.Command("compare other list")
	d.Want("+ 2 two")
	d.Keys("<f3>c one 1;compare *<enter>")
	d.Want("====== one", ".OAAAA 1")
}

func TestALargeEditWorksInTheBackground(t *testing.T) {
	w := world(t)
	w.Allocate("LARGE", "FB", 16, 100, 0)
	w.Put("LARGE", slices.Repeat([]string{"old"}, manyLines)...)
	d := w.Open(app.Edit, "LARGE")
	d.TypeAhead("c all old new<enter><home>c new last last<enter><f3>")
	d.Until(func() bool { return d.Shows("Data set saved") })
	w.Want("LARGE", append(slices.Repeat([]string{"new"}, manyLines-1), "last")...)
}

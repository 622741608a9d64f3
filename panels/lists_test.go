package panels

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/internal/uitest"
	"dslist/panels/internal/app"
	"dslist/ui"
	"dslist/volumes"
)

// libraryOf returns a system in memory with one library, BIG, of members M00001 and so on.
func libraryOf(t testing.TB, members int) *engine.System {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	fs := afero.NewMemMapFs()
	device, err := volumes.ParseDevice("3390")
	must(err)
	must(engine.InitVolume(fs, "/v.cckd", engine.VolumeSpec{Serial: "MEM001", Device: device, Cylinders: 200, Compressed: true}))
	system, err := engine.Open(engine.Options{FS: fs, Paths: []string{"/v.cckd"}})
	must(err)
	t.Cleanup(func() { must(system.Close()) })
	name, err := system.ParseName("BIG")
	must(err)
	recfm, err := engine.ParseRECFM("FB")
	must(err)
	_, _, err = system.Allocate(t.Context(), engine.Allocation{Name: name.DataSet, Format: engine.Format{RECFM: recfm, LRECL: 80},
		Space: engine.Space{Primary: members/20 + 5}, DirectoryBlocks: members/5 + 2})
	must(err)
	_, err = system.WriteMembers(t.Context(), name, func(yield func(engine.NewMember, error) bool) {
		for i := range members {
			m, err := system.ParseMember(fmt.Sprintf("M%05d", i+1))
			if !yield(engine.NewMember{Name: m, Records: engine.SourceOf([][]byte{m[:]})}, err) {
				return
			}
		}
	}, engine.WriteOptions{})
	must(err)
	return system
}

func drivePanels(t testing.TB, system *engine.System, features ...app.Feature) *uitest.Driver {
	t.Helper()
	env, notes := newEnv(Options{System: system})
	env.Features = append([]app.Feature{coreFeature()}, features...)
	return uitest.New(t, configure(env, notes))
}

func TestCommandsTypedAheadSeeTheWholeList(t *testing.T) {
	d := drivePanels(t, libraryOf(t, 1500))
	d.At("BIG", -9)
	d.Keys("m<enter>l m01499<enter>")
	d.Want("Row 1499 of 1500", "**End**")
	d.Command("s m00* d")
	d.Want("M00012 and 987 more")
	d.Keys("<enter>")
	d.Want("999 members deleted")
	d.Command("top")
	d.Want("Row 1 of 1500", "M00001 *Deleted")
	d.Command("refresh")
	d.Want("of 501")
}

func TestLineCommandsRunWithAPrimaryCommand(t *testing.T) {
	d := drivePanels(t, libraryOf(t, 5))
	d.At("BIG", -9)
	d.Keys("m<home>sort name<enter>")
	d.At("M00001", -10)
	d.Keys("d<home>confirm off<enter>")
	d.Want("M00001 *Deleted")
	d.At("M00002", -10)
	d.Keys("//d<home>sort name<enter>")
	d.Want("//d M00002")
	d.At("M00003", -10)
	d.Keys("//<home>sort name d<enter>")
	d.Want("M00003 *Deleted", "M00002 *Deleted")
	d.At("M00004", -10)
	d.Keys("d<home>reset<enter>")
	d.WantNot("M00004 *Deleted", "d M00004")

	d.Keys("<f3>")
	d.At("BIG", -9)
	d.Keys("m<enter>s m00004 d<enter>")
	d.Want("Confirm Member Delete") // CONFIRM OFF ended with its list
}

func TestLineCommandInAListThatIsStillBeingRead(t *testing.T) {
	d := drivePanels(t, libraryOf(t, 1500))
	d.At("BIG", -9)
	d.Keys("m<enter><f8><tab><tab>d<enter><enter><home>bottom<enter>")
	d.Want("of 1500", "M01500", "**End**")
	d.Command("top;down")
	d.Want("M00018 *Deleted")
}

func TestUserLabelsAndUnreadableModules(t *testing.T) {
	system := libraryOf(t, 1)
	d := drivePanels(t, system)
	d.Command("al ext")
	d.Fill("Data set type", "extended")
	d.Fill("Label type", "sul")
	d.Keys("<enter>")
	d.Want("SUL is taken as SL")

	d.Command("al load")
	d.Fill("Data set type", "pds")
	d.Fill("Record format", "u")
	d.Fill("Block size", "6144")
	d.Keys("<enter>")
	name, err := system.ParseName("LOAD(BARE)")
	if err == nil {
		_, err = system.Write(t.Context(), name, engine.SourceOf([][]byte{{1}}), engine.WriteOptions{NoStats: true})
	}
	if err != nil {
		t.Fatal(err)
	}
	d.Command("refresh")
	d.At("LOAD", -9)
	d.Keys("m<enter>")
	d.Want("BARE ? 000016 ? ? ?") // behind 20 directory blocks and their end-of-file record
}

func TestASlowNoteHoldsNothingUp(t *testing.T) {
	system := libraryOf(t, 2)
	first, err := system.ParseMember("M00001")
	if err != nil {
		t.Fatal(err)
	}
	d := drivePanels(t, system, app.Feature{MemberNote: func(ctx context.Context, env *app.Env, library engine.DataSet) string {
		if _, err := env.System.Member(library.Name.With(first)); err == nil {
			<-ctx.Done()
		}
		return "One is left."
	}})
	d.At("BIG", -9)
	d.TypeAhead("m<enter>")
	d.Until(func() bool { return d.Shows("M00002") })
	d.TypeAhead("s m00001 d<enter><enter>")
	d.Until(func() bool { return d.Shows("One is left.") })
	d.Want("M00001 *Deleted")
}

func TestNestedPanelsKeepToTheirOwnSystem(t *testing.T) {
	scratch := libraryOf(t, 3)
	d := drivePanels(t, libraryOf(t, 1), app.Feature{Commands: []app.Command{{Doc: app.Doc{Name: "NEST"},
		Run: func(s *ui.Screen, env *app.Env, _ string) error {
			env.Nest(s, scratch, "DSLIST", ui.Guide{Banner: func() []string { return []string{"Do this."} }})
			return nil
		}}}})
	d.Command("nest")
	d.Command("confirm off")
	d.At("BIG", -9)
	d.Keys("d<enter>")
	d.Want("Do this.", "BIG Deleted")
	d.Command("=x")
	d.Command("refresh")
	d.At("BIG", -9)
	d.Keys("d<enter>")
	d.Want("Confirm Delete")
	d.WantNot("Do this.")
}

func TestStrayOperandsAreRefused(t *testing.T) {
	d := drivePanels(t, libraryOf(t, 2))
	d.Command("confirm off")
	d.At("BIG", -9)
	d.Keys("d other<enter>")
	d.Want("Invalid operand")
	d.Keys("<ctrl+k>d /()<enter>")
	d.Want("Invalid member name")
	d.Keys("<ctrl+k>z /(M00001)<enter>")
	d.Want("Whole data set only")
	d.Keys("<ctrl+k>m<enter>")
	d.At("M00001", -10)
	d.Keys("d<tab>new<enter>")
	d.Want("Invalid operand")
}

func TestAMemberNamedWithZerosDoesNotStandForItsLibrary(t *testing.T) {
	system := libraryOf(t, 1)
	name, err := system.ParseName("BIG")
	if err == nil {
		_, err = system.WriteMembers(t.Context(), name, func(yield func(engine.NewMember, error) bool) {
			yield(engine.NewMember{Records: engine.SourceOf(nil), AnyName: true}, nil)
		}, engine.WriteOptions{})
	}
	if err != nil {
		t.Fatal(err)
	}
	d := drivePanels(t, system)
	d.At("BIG", -9)
	d.Keys("m<enter>")
	d.At("M00001", -10)
	d.Keys("<up>r<enter>")
	d.Want("Member has no name")
}

func TestDeletingAnUnexpiredDataSetAlwaysAsks(t *testing.T) {
	path := enginetest.NewImage(t, "WORK01", volumes.Device3330, 2, false)
	s := enginetest.Images(t, path)
	s.Alloc("KEPT", engine.Allocation{Space: engine.Space{Primary: 1}})
	image, err := afero.ReadFile(s.FS(), path)
	s.Must(err)
	name := s.N("KEPT").DataSet
	image[bytes.Index(image, name[:])+56] = 250 // DS1EXPDT, in years from 1900
	s.Must(afero.WriteFile(s.FS(), path, image, 0o644))
	d := drivePanels(t, s.System)
	d.Command("confirm off")
	d.At("KEPT", -9)
	d.Keys("d<enter>")
	d.Want("2150/01/01")
}

// BenchmarkMemberListKey measures from a key to its frame, in a list of 30,000.
func BenchmarkMemberListKey(b *testing.B) {
	d := drivePanels(b, libraryOf(b, 30_000))
	d.Resize(132, 43)
	d.At("BIG", -9)
	d.Keys("m<enter>")
	d.Want("Row 1 of 30000")
	keys := []string{"<f8>", "<f11>", "l", " ", "m", "2", "<enter>", "<f7>", "<down>", "<home>"}
	var times []time.Duration
	for b.Loop() {
		start := time.Now()
		d.Keys(keys[len(times)%len(keys)])
		d.View()
		times = append(times, time.Since(start))
	}
	slices.Sort(times)
	b.ReportMetric(times[len(times)*99/100].Seconds()*1000, "p99-ms")
}

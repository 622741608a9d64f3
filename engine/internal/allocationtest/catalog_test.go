package allocationtest

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"dslist/engine"
)

// list returns NAME@VOLUMES for each data set, with a * if it is cataloged.
func (r *rig) list(q engine.Query) string {
	r.t.Helper()
	found, _, err := r.List(r.t.Context(), q)
	r.ok(err)
	var words []string
	for _, d := range found {
		words = append(words, fmt.Sprint(d.Name, "@", strings.Join(d.Volumes, ","), map[bool]string{true: "*"}[d.Cataloged]))
	}
	return strings.Join(words, " ")
}

func on(n engine.Name, volume string) engine.Name {
	n.Volume = volume
	return n
}

func TestCatalogAndUncatalog(t *testing.T) {
	r := newRig(t, "WORK01", "WORK02")
	ctx, twin := t.Context(), r.name("TWIN")
	r.alloc("TWIN", engine.Allocation{Volumes: []string{"WORK01"}})
	r.fails(r.tryAlloc("TWIN", engine.Allocation{}), engine.ErrExists)
	equal(t, "the catalog decides", r.alloc("TWIN", engine.Allocation{Volumes: []string{"WORK02"}}).Name.Volume, "WORK01")
	r.noted(r.AddHostLibrary(ctx, r.name("HOST").DataSet, engine.HostLibrary{}))
	equal(t, "list", r.list(engine.Query{}), "HOST@* TWIN@WORK01* TWIN@WORK02")
	equal(t, "list of a volume", r.list(engine.Query{Volume: "WORK02"}), "TWIN@WORK02")

	r.fails(r.Catalog(ctx, on(twin, "WORK02")), engine.ErrExists, "WORK01")
	r.fails(r.Uncatalog(ctx, on(twin, "WORK02")), engine.ErrNotFound)
	r.ok(r.Uncatalog(ctx, twin))
	r.fails(errOf(r.AddHostLibrary(ctx, twin.DataSet, engine.HostLibrary{})), engine.ErrExists)
	r.fails(errOf(r.Rename(ctx, r.name("HOST"), twin)), engine.ErrExists)
	r.fails(errOf(r.Stat(twin)), engine.ErrAmbiguous)
	r.ok(r.Catalog(ctx, on(twin, "WORK02")))
	equal(t, "list", r.list(engine.Query{Level: "TWIN"}), "TWIN@WORK01 TWIN@WORK02*")

	r.ok(r.Unmount(ctx, "work02"))
	equal(t, "list", r.list(engine.Query{Level: "TWIN"}), "TWIN@WORK01 TWIN@WORK02*")
	r.fails(errOf(r.Stat(twin)), engine.ErrNotMounted, "WORK02")
	r.ok(r.Uncatalog(ctx, twin))
	equal(t, "list", r.list(engine.Query{Level: "TWIN"}), "TWIN@WORK01")
}

func TestMVSCatalogDoesNotKnow(t *testing.T) {
	r := newRig(t, "WORK01")
	_, notes, err := r.Allocate(t.Context(), engine.Allocation{Name: r.name("OLD").DataSet})
	r.says(r.noted(notes, err), "MVS's own catalog", "VOL=SER=WORK01")
	r.says(r.noted(r.Rename(t.Context(), r.name("OLD"), r.name("NEW"))), "MVS's own catalog")
	equal(t, "list", r.list(engine.Query{}), "NEW@WORK01*")
	r.says(r.noted(r.Delete(t.Context(), r.name("NEW"))), "MVS's own catalog")
	equal(t, "list", r.list(engine.Query{}), "")
}

func TestChangesAreAllOrNothing(t *testing.T) {
	r := newRig(t, "WORK01", "WORK02")
	both := []string{"WORK01", "WORK02"}
	r.alloc("FULL", engine.Allocation{Volumes: both[1:], Space: tracks(270, 0)})
	r.alloc("SPAN", engine.Allocation{Volumes: both, Format: format("FB", 80, 0), Space: tracks(1, 0)})
	r.noted(r.AddHostLibrary(t.Context(), r.name("TAKEN").DataSet, engine.HostLibrary{}))
	r.unchanged(func() {
		r.fails(r.tryAlloc("NEW", engine.Allocation{Volumes: both, Space: tracks(100, 0)}), engine.ErrNoSpace, "WORK02")
		r.fails(r.tryPut("SPAN", numbered(2*698+1, 80), replacing), engine.ErrNoSpace)
		r.fails(errOf(r.Rename(t.Context(), r.name("SPAN"), r.name("FULL"))), engine.ErrExists)
		r.fails(errOf(r.Rename(t.Context(), r.name("SPAN"), r.name("TAKEN"))), engine.ErrExists)
		r.fails(errOf(r.Rename(t.Context(), r.name("TAKEN"), r.name("FULL"))), engine.ErrExists)
	}, both...)
}

func TestNoCatalogChangeIsLost(t *testing.T) {
	r := diskRig(t)
	var users sync.WaitGroup
	for user := range 4 {
		users.Go(func() {
			s := must(engine.Open(engine.Options{Catalog: r.path("catalog.toml")}))
			defer func() { _ = s.Close() }()
			for i := range 3 {
				if err := s.DefineDataClass(t.Context(), fmt.Sprint("C", user, "N", i), engine.Allocation{}); err != nil {
					t.Error(err)
				}
			}
		})
	}
	users.Wait()
	equal(t, "entries", len(must(r.CatalogEntries())), 12)
}

func TestMountAndUnmount(t *testing.T) {
	r := newRig(t, "WORK01")
	ctx := t.Context()
	r.says(r.file("catalog.toml"), "version = 1", "path = 'WORK01'")
	r.create("notes.txt", "not an image")
	r.ok(r.fs.MkdirAll(r.path("more"), 0o755))
	r.ok(engine.InitVolume(r.fs, r.path("more/a.3390"), engine.VolumeSpec{Serial: "MORE01", Device: 0x3390, Cylinders: 2, Compressed: true}))
	r.unchanged(func() {
		if _, err := r.Mount(ctx, engine.MountOptions{}, r.path("more"), r.path("notes.txt")); err == nil {
			t.Error("a text file was mounted")
		}
		r.fails(r.Unmount(ctx, "WORK01", "NOSUCH"), engine.ErrNotMounted, "NOSUCH")
	})
	r.noted(r.Mount(ctx, engine.MountOptions{ReadOnly: true}, r.path("more"), r.path("WORK01")))
	equal(t, "entries", len(must(r.CatalogEntries())), 2)
	r.fails(r.Writable("WORK01"), engine.ErrReadOnly)
	r.fails(r.Unmount(ctx, "MORE01"), engine.ErrInvalid, "folder")
	r.ok(r.Unmount(ctx, r.path("more")))
	equal(t, "volumes", len(r.Volumes()), 1)
}

func TestCodePagesAreRemembered(t *testing.T) {
	r := newRig(t, "WORK01", "WORK02")
	r.alloc("A", engine.Allocation{Volumes: []string{"WORK01"}})
	r.alloc("B", engine.Allocation{Volumes: []string{"WORK01"}})
	r.alloc("C", engine.Allocation{Volumes: []string{"WORK02"}})
	r.ok(r.RememberCodePage(t.Context(), engine.Name{Volume: "work01"}, must(engine.LookupCodePage("cp273"))))
	r.ok(r.RememberCodePage(t.Context(), r.name("B"), must(engine.LookupCodePage("IBM-1047"))))
	r.fails(r.RememberCodePage(t.Context(), engine.Name{Volume: "NOSUCH"}, must(engine.LookupCodePage("500"))), engine.ErrNotMounted)
	r.noted(r.Rename(t.Context(), r.name("B"), r.name("D")))
	pages := func(override *engine.CodePage) string {
		s := must(engine.Open(engine.Options{FS: r.fs, Catalog: r.path("catalog.toml"), CodePage: override}))
		defer func() { _ = s.Close() }()
		return fmt.Sprint(s.CodePage(r.name("A")), s.CodePage(r.name("D")), s.CodePage(r.name("C")))
	}
	equal(t, "pages", pages(nil), "273 1047 037")
	equal(t, "pages with one given", pages(must(engine.LookupCodePage("500"))), "500 500 500")
	r.ok(r.RememberCodePage(t.Context(), engine.Name{Volume: "WORK01"}, nil))
	equal(t, "pages", pages(nil), "037 1047 037")
}

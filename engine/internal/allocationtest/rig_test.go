// Package allocationtest tests allocation, the sequential formats, the catalog and host libraries, through the engine.
package allocationtest

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/engine/internal/vtoc"
	"dslist/internal/ebcdic"
	"dslist/internal/verifytest"
	"dslist/volumes"
)

// rig is a catalog and its volumes.
type rig struct {
	*engine.System
	t       *testing.T
	fs      afero.Fs
	home    string
	damaged bool // on purpose, so it is not verified
}

// newRig makes small 3390s in memory.
func newRig(t *testing.T, serials ...string) *rig {
	r := rigOn(t, afero.NewMemMapFs(), filepath.Join(t.TempDir(), "home"))
	r.volumes(engine.VolumeSpec{Device: volumes.Device3390, Cylinders: 20}, serials...)
	return r
}

// diskRig is for what only real files show, and for Hercules to judge.
func diskRig(t *testing.T) *rig { return rigOn(t, afero.NewOsFs(), t.TempDir()) }

func rigOn(t *testing.T, fs afero.Fs, home string) *rig {
	r := &rig{t: t, fs: fs, home: home}
	r.ok(fs.MkdirAll(home, 0o755))
	r.System = must(engine.Open(engine.Options{FS: fs, Catalog: r.path("catalog.toml"), User: "TESTER"}))
	t.Cleanup(func() {
		if !r.damaged && !t.Failed() {
			verifytest.Now(t, r.System)
		}
		r.ok(r.Close())
	})
	return r
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func (r *rig) ok(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
}

// fails requires an error of that kind, which says each of the words.
func (r *rig) fails(err, kind error, words ...string) {
	r.t.Helper()
	if !errors.Is(err, kind) {
		r.t.Fatalf("got %v, want %v", err, kind)
	}
	r.says(err.Error(), words...)
}

func (r *rig) says(text string, words ...string) {
	r.t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			r.t.Errorf("%q does not say %q", text, word)
		}
	}
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func errOf[T any](_ T, err error) error { return err }

func (r *rig) path(name string) string { return filepath.Join(r.home, filepath.FromSlash(name)) }

func (r *rig) volumes(spec engine.VolumeSpec, serials ...string) {
	r.t.Helper()
	var paths []string
	for _, serial := range serials {
		spec.Serial, spec.Compressed = serial, true
		r.ok(engine.InitVolume(r.fs, r.path(serial), spec))
		paths = append(paths, r.path(serial))
	}
	r.ok(errOf(r.Mount(r.t.Context(), engine.MountOptions{}, paths...)))
}

func serials(n int) []string {
	all := make([]string, n)
	for i := range all {
		all[i] = fmt.Sprintf("VOL%03d", i+1)
	}
	return all
}

func (r *rig) name(text string) engine.Name { return must(r.ParseName(text)) }

func format(recfm string, lrecl, blockSize int) engine.Format {
	f := engine.Format{LRECL: lrecl, BlockSize: blockSize}
	if recfm != "" {
		f.RECFM = must(engine.ParseRECFM(recfm))
	}
	return f
}

func tracks(primary, secondary int) engine.Space {
	return engine.Space{Primary: primary, Secondary: secondary}
}

func (r *rig) tryAlloc(name string, a engine.Allocation) error {
	a.Name = r.name(name).DataSet
	_, _, err := r.Allocate(r.t.Context(), a)
	return err
}

func (r *rig) alloc(name string, a engine.Allocation) engine.DataSet {
	r.t.Helper()
	r.ok(r.tryAlloc(name, a))
	return r.stat(name)
}

func (r *rig) stat(name string) engine.DataSet {
	r.t.Helper()
	d, err := r.Stat(r.name(name))
	r.ok(err)
	return d
}

func (r *rig) tryPut(name string, records [][]byte, o engine.WriteOptions) error {
	return errOf(r.Write(r.t.Context(), r.name(name), engine.SourceOf(records), o))
}

// put writes, and returns the notes.
func (r *rig) put(name string, records [][]byte, o engine.WriteOptions) string {
	r.t.Helper()
	return r.noted(r.Write(r.t.Context(), r.name(name), engine.SourceOf(records), o))
}

func (r *rig) noted(notes engine.Notes, err error) string {
	r.t.Helper()
	r.ok(err)
	return strings.Join(notes, " ")
}

var (
	replacing = engine.WriteOptions{}
	appending = engine.WriteOptions{Append: true}
)

// read returns all the records that can be read, and the errors.
func (r *rig) read(name string, o engine.ReadOptions) (records [][]byte, _ error) {
	reader, err := r.Read(r.t.Context(), r.name(name), o)
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	var errs []error
	for {
		switch rec, err := reader.Next(); {
		case err == nil:
			records = append(records, slices.Clone(rec))
		case errors.Is(err, io.EOF):
			return records, errors.Join(errs...)
		case errors.Is(err, engine.ErrDamaged):
			errs = append(errs, err)
		default:
			return records, err
		}
	}
}

func (r *rig) holds(name string, want [][]byte) {
	r.t.Helper()
	got, err := r.read(name, engine.ReadOptions{})
	r.ok(err)
	r.same(got, want)
}

func (r *rig) same(got, want [][]byte) {
	r.t.Helper()
	if !slices.EqualFunc(got, want, bytes.Equal) {
		r.t.Fatalf("read %d records, which are not the %d that were written", len(got), len(want))
	}
}

// numbered returns records that differ, and compress well.
func numbered(n, length int) [][]byte {
	all := make([][]byte, n)
	for i := range all {
		all[i] = make([]byte, length)
		ebcdic.Default().Fill(all[i], fmt.Sprintf("RECORD %d", i+1))
	}
	return all
}

// noise returns records that do not compress.
func noise(n, length int) [][]byte {
	source, all := rand.NewChaCha8([32]byte{}), make([][]byte, n)
	for i := range all {
		all[i] = make([]byte, length)
		must(source.Read(all[i]))
	}
	return all
}

func cards(lines ...string) (all [][]byte) {
	for _, line := range lines {
		all = append(all, ebcdic.Pad(must(ebcdic.Default().Encode(line)), 80))
	}
	return all
}

// facts returns what the I panel shows, a line for each fact.
func (r *rig) facts(name string) string {
	r.t.Helper()
	info, err := r.Info(r.t.Context(), r.name(name))
	r.ok(err)
	var lines strings.Builder
	for _, f := range info.Facts {
		fmt.Fprintf(&lines, "%s: %s\n", f.Label, f.Text)
	}
	return lines.String()
}

// change opens an image behind the engine's back.
func (r *rig) change(serial string, fn func(*vtoc.Update, *vtoc.VTOC, *volumes.Tx)) {
	r.t.Helper()
	image := must(volumes.Open(r.fs, r.path(serial), volumes.Options{}))
	r.ok(volumes.Update(r.t.Context(), "test", []*volumes.Image{image}, func(c *volumes.Change) error {
		u := vtoc.NewUpdate(r.t.Context(), c)
		fn(u, must(u.VTOC(image)), c.Tx(image))
		return u.Flush()
	}))
	r.ok(image.Close())
}

// dscbs passes fn the DSCBs on the first track of a VTOC, key and data together, and stores what it changes.
func (r *rig) dscbs(serial string, fn func(all [][]byte)) {
	r.t.Helper()
	r.change(serial, func(_ *vtoc.Update, v *vtoc.VTOC, tx *volumes.Tx) {
		records := slices.Clone(must(tx.Read(v.Extent().First)))
		all := make([][]byte, len(records))
		for i, rec := range records {
			all[i] = slices.Concat(rec.Key, rec.Data)
			records[i].Key, records[i].Data = all[i][:44], all[i][44:]
		}
		fn(all)
		r.ok(tx.Write(v.Extent().First, records))
	})
}

func (r *rig) find(all [][]byte, name string) []byte {
	key := r.name(name).DataSet
	return all[slices.IndexFunc(all, func(b []byte) bool { return bytes.HasPrefix(b, key[:]) })]
}

func (r *rig) dscb(serial, name string) (b []byte) {
	r.dscbs(serial, func(all [][]byte) { b = r.find(all, name) })
	return b
}

// track passes fn the records on one of a data set's tracks, and stores what it returns.
func (r *rig) track(serial, name string, track int, fn func([]volumes.Record) []volumes.Record) {
	r.change(serial, func(_ *vtoc.Update, v *vtoc.VTOC, tx *volumes.Tx) {
		rest, _, _ := must(v.Find(r.name(name).DataSet)).Extents().From(track)
		records := slices.Clone(must(tx.Read(rest.First)))
		for i := range records {
			records[i].Data = slices.Clone(records[i].Data)
		}
		r.ok(tx.Write(rest.First, fn(records)))
	})
}

// unchanged requires that fn leaves the catalog and the given files as they are.
func (r *rig) unchanged(fn func(), files ...string) {
	r.t.Helper()
	read := func() (all string) {
		for _, name := range append(files, "catalog.toml") {
			all += r.file(name)
		}
		return all
	}
	before := read()
	if fn(); read() != before {
		r.t.Errorf("the catalog or %v changed", files)
	}
}

func (r *rig) file(name string) string {
	r.t.Helper()
	data, err := afero.ReadFile(r.fs, r.path(name))
	r.ok(err)
	return string(data)
}

func (r *rig) create(name, text string) {
	r.t.Helper()
	r.ok(r.fs.MkdirAll(filepath.Dir(r.path(name)), 0o755))
	r.ok(afero.WriteFile(r.fs, r.path(name), []byte(text), 0o644))
}

func (r *rig) exists(name string) bool { return must(afero.Exists(r.fs, r.path(name))) }

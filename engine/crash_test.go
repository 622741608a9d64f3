package engine_test

import (
	"context"
	"errors"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/crashfs"
	"dslist/internal/enginetest"
	"dslist/internal/fixture"
	"dslist/volumes"
)

// shop is two small volumes and a catalog, with a data set of each kind.
type shop struct {
	fs      afero.Fs
	options engine.Options
}

func (sh shop) open(fs afero.Fs, readOnly bool) (*engine.System, error) {
	o := sh.options
	o.FS, o.ReadOnly, o.Now, o.User = fs, readOnly, enginetest.Noon, "TESTER"
	return engine.Open(o)
}

func newShop(t *testing.T, kind fixture.Kind) shop {
	t.Helper()
	fs := afero.NewMemMapFs()
	for path, spec := range map[string]engine.VolumeSpec{
		"/draft": {Serial: "ONE", Device: volumes.Device2314, Cylinders: 3}, "/two/vol": {Serial: "TWO", Device: volumes.Device2314, Cylinders: 2, Compressed: true},
	} {
		if err := engine.InitVolume(fs, path, spec); err != nil {
			t.Fatal(err)
		}
	}
	system, err := shop{options: engine.Options{Paths: []string{"/draft", "/two/vol"}, Catalog: "/home/catalog.toml"}}.open(fs, false)
	s := enginetest.System{System: system, T: t}
	s.Must(err)
	space := engine.Space{Primary: 2, Secondary: 1}
	s.Alloc("ONE:PDS", engine.Allocation{Format: enginetest.FB80, Space: space, DirectoryBlocks: 2})
	s.Alloc("ONE:PDSE", engine.Allocation{Format: enginetest.FB80, Space: engine.Space{Primary: 12, Secondary: 2}, Kind: engine.PDSE})
	s.Alloc("ONE:SEQ", engine.Allocation{Format: enginetest.FB80, Space: engine.Space{Primary: 5, Secondary: 1}})
	s.Alloc("STRIPED", engine.Allocation{Format: enginetest.FB80, Space: space, Kind: engine.Extended, Stripes: 2, Volumes: []string{"ONE", "TWO"}})
	for i, name := range []string{"PDS(A)", "PDS(B)", "PDS(A)", "PDS(C)", "PDSE(A)", "PDSE(B)", "SEQ", "STRIPED"} {
		s.Put(name, enginetest.Lines(name, 40+i))
	}
	plain, err := afero.ReadFile(fs, "/draft")
	s.Must(errors.Join(err, fs.Remove("/draft"), fs.Remove("/draft.dslist-undo")))
	path, shadow := kind.Store(t, fs, "/one/vol", plain)
	system, err = shop{options: engine.Options{Catalog: "/home/catalog.toml"}}.open(fs, false)
	s.Must(err)
	s.Done(system.Mount(t.Context(), engine.MountOptions{Shadow: shadow}, path))
	s.Done(system.Mount(t.Context(), engine.MountOptions{}, "/two/vol"))
	return shop{fs, engine.Options{Catalog: "/home/catalog.toml"}}
}

// survives crashes and fails a write at each of its steps.
func (sh shop) survives(t *testing.T, tears int, write func(context.Context, enginetest.System) error) {
	t.Helper()
	crashfs.Trial{
		Start: sh.fs, Tears: tears,
		Change: func(fs afero.Fs) error {
			s, err := sh.open(fs, false)
			if err != nil {
				return err
			}
			return write(t.Context(), enginetest.System{System: s, T: t})
		},
		State: func(fs afero.Fs, readOnly bool) (string, error) {
			s, err := sh.open(fs, readOnly)
			if err != nil {
				return "", err
			}
			return enginetest.Dump(t.Context(), s)
		},
	}.Run(t)
}

func failure[T any](_ T, err error) error { return err }

func everyWrite() map[string]func(context.Context, enginetest.System) error {
	type system = enginetest.System
	write := func(name string, o engine.WriteOptions) func(context.Context, system) error {
		return func(ctx context.Context, s system) error {
			return failure(s.Write(ctx, s.N(name), s.Source(enginetest.Lines("NEW", 200)), o))
		}
	}
	return map[string]func(context.Context, system) error{
		"save":          write("PDS(B)", engine.WriteOptions{}),
		"save in PDSE":  write("PDSE(B)", engine.WriteOptions{}),
		"replace":       write("SEQ", engine.WriteOptions{}),
		"append":        write("SEQ", engine.WriteOptions{Append: true}),
		"write stripes": write("STRIPED", engine.WriteOptions{}),
		"compress":      func(ctx context.Context, s system) error { return failure(s.Compress(ctx, s.N("PDS"))) },
		"grow":          func(ctx context.Context, s system) error { return failure(s.GrowDirectory(ctx, s.N("PDS"), 30)) },
		"delete member": func(ctx context.Context, s system) error { return failure(s.Delete(ctx, s.N("PDS(A)"))) },
		"delete":        func(ctx context.Context, s system) error { return failure(s.Delete(ctx, s.N("STRIPED"))) },
		"rename":        func(ctx context.Context, s system) error { return failure(s.Rename(ctx, s.N("PDS"), s.N("OTHER"))) },
		"alias": func(ctx context.Context, s system) error {
			return failure(s.Alias(ctx, s.N("PDS(A)"), s.N("X(Z)").Member))
		},
		"convert": func(ctx context.Context, s system) error {
			return failure(s.Convert(ctx, s.N("PDSE"), engine.PDS, engine.ConvertOptions{}))
		},
		"move": func(ctx context.Context, s system) error {
			return failure(s.Copy(ctx, s.N("PDS"), s.N("TWO:PDS"), engine.CopyOptions{Move: true}))
		},
		"allocate": func(ctx context.Context, s system) error {
			_, _, err := s.Allocate(ctx, engine.Allocation{Name: s.N("NEW").DataSet, Like: s.N("PDS")})
			return err
		},
		"release": func(ctx context.Context, s system) error {
			_, _, err := s.Release(ctx, s.N("SEQ"))
			return err
		},
	}
}

// The long tests try every write on every kind of image.
func TestWritesSurviveAFailureAtEachStep(t *testing.T) {
	for _, kind := range fixture.Kinds()[:2] {
		sh := newShop(t, kind)
		for _, name := range []string{"save", "compress"} {
			t.Run(kind.Name+" "+name, func(t *testing.T) {
				t.Parallel()
				sh.survives(t, 1, everyWrite()[name])
			})
		}
	}
}

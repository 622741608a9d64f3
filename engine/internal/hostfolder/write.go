package hostfolder

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/spf13/afero"

	"dslist/engine/internal/fault"
)

const (
	smallFile = 64 << 10
	batchSize = 64 // small files
	workers   = 2  // more would only wait for the folder's lock
)

// Writer writes files into a folder, small ones in the background. A file that fails leaves nothing behind,
// and one that it replaces stays until the new one is whole.
type Writer struct {
	fs        afero.Fs
	folder    string
	protected []fs.FileInfo
	created   bool

	batch   []small
	batches chan []small
	running sync.WaitGroup
	failed  atomic.Pointer[error]
}

type small struct {
	name string
	data []byte
}

// NewWriter returns a Writer that never replaces the protected files. Call Wait in the end.
func NewWriter(fsys afero.Fs, folder string, protected []string) *Writer {
	w := &Writer{fs: fsys, folder: folder, batches: make(chan []small, workers)}
	for _, path := range protected {
		if info, err := fsys.Stat(path); err == nil {
			w.protected = append(w.protected, info)
		}
	}
	for range workers {
		w.running.Go(func() {
			for batch := range w.batches {
				if err := w.writeBatch(batch); err != nil {
					w.failed.CompareAndSwap(nil, &err)
				}
			}
		})
	}
	return w
}

// Create makes the folder. Write does so too.
func (w *Writer) Create() error {
	if w.created {
		return nil
	}
	w.created = true
	return failure("create the folder", w.fs.MkdirAll(w.folder, 0o777))
}

// Write makes a file of what fill writes. The error may be that of an earlier file.
func (w *Writer) Write(name string, fill func(io.Writer) error) error {
	if err := cmp.Or(w.Create(), w.failure()); err != nil {
		return err
	}
	c := content{writer: w, name: name}
	err := fill(&c)
	if c.file != nil {
		return c.file.finish(err)
	}
	if err == nil {
		if w.batch = append(w.batch, small{name, c.data}); len(w.batch) == batchSize {
			w.batches <- w.batch
			w.batch = nil
		}
	}
	return err
}

// Wait returns when all files are written.
func (w *Writer) Wait() error {
	w.batches <- w.batch
	close(w.batches)
	w.running.Wait()
	return w.failure()
}

func (w *Writer) failure() error {
	if err := w.failed.Load(); err != nil {
		return *err
	}
	return nil
}

func (w *Writer) writeBatch(batch []small) error {
	for _, s := range batch {
		f, err := w.open(s.name)
		if err != nil {
			return err
		}
		_, err = f.Write(s.data)
		if err := f.finish(err); err != nil {
			return err
		}
	}
	return nil
}

// content keeps a file in memory until it proves to be large.
type content struct {
	writer *Writer
	name   string
	data   []byte
	file   *newFile
}

func (c *content) Write(p []byte) (_ int, err error) {
	if c.file == nil {
		if len(c.data)+len(p) < smallFile {
			c.data = append(c.data, p...)
			return len(p), nil
		}
		if c.file, err = c.writer.open(c.name); err != nil {
			return 0, err
		}
		if _, err := c.file.Write(c.data); err != nil {
			return 0, err
		}
	}
	return c.file.Write(p)
}

// newFile is a file that is being written: in its place, or beside the one that it replaces.
type newFile struct {
	afero.File
	fs       afero.Fs
	replaces string
	mode     fs.FileMode
}

// open never follows a link, which could lead out of the folder: it replaces the link.
func (w *Writer) open(name string) (*newFile, error) {
	path := filepath.Join(w.folder, name)
	file, err := w.fs.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	f := &newFile{fs: w.fs}
	if errors.Is(err, fs.ErrExist) {
		f.replaces, f.mode = path, 0o644
		if old, err := w.fs.Stat(path); err == nil {
			if f.mode = old.Mode().Perm(); old.IsDir() || slices.ContainsFunc(w.protected, func(p fs.FileInfo) bool { return os.SameFile(p, old) }) {
				return nil, fault.Errorf(fault.ErrExists, "%s is a folder or a mounted image, and is not replaced: choose another folder or extension", path)
			}
		}
		file, err = afero.TempFile(w.fs, w.folder, ".dslist-get-")
	}
	if err != nil {
		return nil, failure("write", err)
	}
	f.File = file
	return f, nil
}

// finish puts the file in its place, or after an error removes it.
func (f *newFile) finish(err error) error {
	if err = cmp.Or(err, f.Close()); err == nil && f.replaces != "" {
		if err = f.fs.Chmod(f.Name(), f.mode); err == nil {
			err = f.fs.Rename(f.Name(), f.replaces)
		}
	}
	if err != nil {
		_ = f.fs.Remove(f.Name()) // the first error is the one to tell
	}
	return failure("write", err)
}

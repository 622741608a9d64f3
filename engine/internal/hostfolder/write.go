package hostfolder

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"syscall"

	"github.com/spf13/afero"

	"dslist/engine/internal/fault"
	"dslist/internal/task"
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

	batch         *batch
	batches, free chan *batch
	running       task.Group
	failed        atomic.Pointer[error]
}

// batch is small files, end to end.
type batch struct {
	data  []byte
	files []small
}

type small struct {
	name       string
	start, end int
}

// NewWriter returns a Writer that never replaces the protected files. Call Wait in the end.
func NewWriter(fsys afero.Fs, folder string, protected []string) *Writer {
	w := &Writer{fs: fsys, folder: folder, batch: &batch{}, batches: make(chan *batch, workers), free: make(chan *batch, 2*workers+2)}
	for _, path := range protected {
		if info, err := fsys.Stat(path); err == nil {
			w.protected = append(w.protected, info)
		}
	}
	for range workers {
		w.running.Go(func() {
			for b := range w.batches {
				w.running.Do(func() { // A worker that ended would leave Write waiting.
					if err := w.writeBatch(b); err != nil {
						w.failed.CompareAndSwap(nil, &err)
					}
				})
				b.data, b.files = b.data[:0], b.files[:0]
				w.free <- b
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
	b := w.batch
	c := content{writer: w, name: name, start: len(b.data)}
	err := fill(&c)
	if c.file != nil {
		err = c.file.finish(err)
	}
	if c.file != nil || err != nil {
		b.data = b.data[:c.start]
		return err
	}
	if b.files = append(b.files, small{name, c.start, len(b.data)}); len(b.files) == batchSize {
		w.batches <- b
		select {
		case w.batch = <-w.free:
		default:
			w.batch = &batch{}
		}
	}
	return nil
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

func (w *Writer) writeBatch(b *batch) error {
	for _, s := range b.files {
		f, err := w.open(s.name)
		if err != nil {
			return err
		}
		_, err = f.Write(b.data[s.start:s.end])
		if err := f.finish(err); err != nil {
			return err
		}
	}
	return nil
}

// content keeps a file in the batch until it proves to be large.
type content struct {
	writer *Writer
	name   string
	start  int // in the batch
	file   *newFile
}

func (c *content) Write(p []byte) (_ int, err error) {
	if c.file == nil {
		b := c.writer.batch
		if len(b.data)-c.start+len(p) < smallFile {
			b.data = append(b.data, p...)
			return len(p), nil
		}
		if c.file, err = c.writer.open(c.name); err != nil {
			return 0, err
		}
		if _, err := c.file.Write(b.data[c.start:]); err != nil {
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
	file, err := w.fs.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL|syscall.O_NONBLOCK, 0o666) // Without O_NONBLOCK, Go spends four calls on setting and clearing it.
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

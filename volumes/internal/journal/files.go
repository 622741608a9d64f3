package journal

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/afero"

	"dslist/volumes/internal/disk"
)

// hostFile is a file that a change has looked at. Its new content is staged beside it, and renamed over it.
type hostFile struct {
	fs            afero.Fs
	path          string
	staged        string // empty until it is written or removed; for a removal that file is empty
	mode          fs.FileMode
	before, after string
	installed     bool
}

type hostFiles struct {
	list    []*hostFile
	byPath  map[string]*hostFile
	folders map[string]func()
	staged  int
}

func stagedName(id string, n int) string { return fmt.Sprintf(".dslist-%s-%d", id, n+1) }

func isStagedName(name, id string) bool {
	return strings.HasPrefix(name, ".dslist-"+id+"-") && filepath.Base(name) == name
}

func digest(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// current returns a file's content and digest. The digest of no file is empty.
func current(fsys afero.Fs, path string) ([]byte, string, error) {
	data, err := afero.ReadFile(fsys, path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, "", nil
	}
	return data, digest(data), err
}

// touch enters a file in the change, and keeps other changes out of its folder.
func (h *hostFiles) touch(ctx context.Context, fsys afero.Fs, path string, follow bool) (*hostFile, error) {
	if path = filepath.Join(disk.Resolve(fsys, filepath.Dir(path)), filepath.Base(path)); follow && h.byPath[path] == nil {
		path = disk.Resolve(fsys, path)
	}
	if f := h.byPath[path]; f != nil {
		return f, nil
	}
	if h.byPath == nil {
		h.byPath, h.folders = map[string]*hostFile{}, map[string]func(){}
	}
	if folder := filepath.Dir(path); h.folders[folder] == nil {
		err := disk.Wait(ctx, disk.Patience, "the folder "+folder, func() (bool, error) {
			release, err := disk.TryFolder(fsys, folder)
			if release != nil {
				h.folders[folder] = release
			}
			return release != nil, err
		})
		if err != nil {
			return nil, err
		}
	}
	_, sum, err := current(fsys, path)
	if err != nil {
		return nil, err
	}
	f := &hostFile{fs: fsys, path: path, before: sum, after: sum}
	if info, err := fsys.Stat(path); err == nil {
		f.mode = info.Mode().Perm()
	}
	h.list, h.byPath[path] = append(h.list, f), f
	return f, nil
}

func (h *hostFiles) unlock() {
	for _, release := range h.folders {
		release()
	}
	h.folders = nil
}

// ReadFile returns a host file as the change has left it so far.
func (c *Change) ReadFile(ctx context.Context, fsys afero.Fs, path string) ([]byte, error) {
	f, err := c.files.touch(ctx, fsys, path, true)
	switch {
	case err != nil:
		return nil, err
	case f.after == "":
		return nil, &fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist}
	case f.staged != "":
		return afero.ReadFile(fsys, f.staged)
	}
	return afero.ReadFile(fsys, f.path)
}

// WriteFile replaces or creates a host file. Mode 0 keeps the mode that it has.
func (c *Change) WriteFile(ctx context.Context, fsys afero.Fs, path string, data []byte, mode fs.FileMode) error {
	return c.stage(ctx, fsys, path, data, digest(data), mode)
}

// RemoveFile removes a host file.
func (c *Change) RemoveFile(ctx context.Context, fsys afero.Fs, path string) error {
	return c.stage(ctx, fsys, path, nil, "", 0)
}

func (c *Change) stage(ctx context.Context, fsys afero.Fs, path string, data []byte, sum string, mode fs.FileMode) error {
	f, err := c.files.touch(ctx, fsys, path, sum != "")
	if err != nil || f.after == sum {
		return err
	}
	if f.staged == "" {
		c.files.staged++
		f.staged = filepath.Join(filepath.Dir(f.path), stagedName(c.id, c.files.staged))
	}
	if mode == 0 {
		mode = f.mode
	}
	f.after = sum
	err = disk.WriteNew(fsys, f.staged, 0o666, func(out afero.File) error {
		if mode != 0 {
			if err := fsys.Chmod(f.staged, mode); err != nil {
				return err
			}
		}
		_, err := out.Write(data)
		return err
	})
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func (h *hostFiles) changed() []*hostFile {
	return slices.DeleteFunc(slices.Clone(h.list), func(f *hostFile) bool { return f.staged == "" })
}

func (h *hostFiles) lastWritten() *hostFile {
	for _, f := range slices.Backward(h.changed()) {
		if f.after != "" {
			return f
		}
	}
	return nil
}

// unchanged returns what the file held, provided that it still does.
func (f *hostFile) unchanged() ([]byte, error) {
	data, sum, err := current(f.fs, f.path)
	if err == nil && sum != f.before {
		err = fmt.Errorf("%s was changed by another program just now, so nothing was written: try again", f.path)
	}
	return data, err
}

// describe enters the changed files in a journal.
func (h *hostFiles) describe(w *Writer) (files []fileChange, err error) {
	for _, f := range h.changed() {
		data, err := f.unchanged()
		if err != nil {
			return nil, err
		}
		files = append(files, fileChange{relative(w.image, f.path), filepath.Base(f.staged), f.mode, f.before, f.after, w.Add(data)})
	}
	return files, nil
}

// commitAlone is for a change to no image. Each file is replaced whole; a crash may fall between two.
func (h *hostFiles) commitAlone() error {
	for _, f := range h.changed() {
		if _, err := f.unchanged(); err != nil {
			return err
		}
	}
	return h.install()
}

// install writes before it removes, so that a renamed file is never lost.
func (h *hostFiles) install() error {
	files := h.changed()
	for _, removals := range []bool{false, true} {
		some := slices.DeleteFunc(slices.Clone(files), func(f *hostFile) bool { return (f.after == "") != removals })
		for _, f := range some {
			if err := f.install(); err != nil {
				return err
			}
		}
		if err := syncFolders(some); err != nil {
			return err
		}
	}
	return nil
}

func (f *hostFile) install() (err error) {
	switch {
	case f.installed:
	case f.after != "":
		err = f.fs.Rename(f.staged, f.path)
	default:
		if err = disk.Remove(f.fs, f.path); err == nil {
			err = f.fs.Remove(f.staged)
		}
	}
	f.installed = err == nil
	return err
}

func (f *hostFile) unstage() {
	if f != nil && f.staged != "" && !f.installed {
		_ = f.fs.Remove(f.staged) // One that stays is a hidden file that nothing reads.
	}
}

func syncFolders(files []*hostFile) error {
	done := map[string]bool{}
	for _, f := range files {
		if f == nil || done[filepath.Dir(f.staged)] {
			continue
		}
		done[filepath.Dir(f.staged)] = true
		if err := disk.SyncFolder(f.fs, f.staged); err != nil {
			return err
		}
	}
	return nil
}

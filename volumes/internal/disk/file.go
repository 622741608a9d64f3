// Package disk is what images need from the operating system: durable files, locks, and who has a file open.
// On a file system other than the host's, files are taken to be private to this process.
package disk

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"

	"github.com/spf13/afero"

	"dslist/volumes/internal/problem"
)

// IsHost reports whether other processes can see the files of a file system.
func IsHost(fsys afero.Fs) bool {
	switch fsys.(type) {
	case *afero.OsFs, afero.OsFs:
		return true
	}
	return false
}

// Open opens an existing file in a way by which other dslist processes know that it is one of them.
func Open(fsys afero.Fs, path string, flag int) (afero.File, error) {
	if IsHost(fsys) {
		flag |= signature
	}
	return fsys.OpenFile(path, flag, 0)
}

// Resolve returns the name that every route to a file agrees on.
func Resolve(fsys afero.Fs, path string) string {
	if IsHost(fsys) {
		if target, err := filepath.EvalSymlinks(path); err == nil {
			path = target
		}
		if absolute, err := filepath.Abs(path); err == nil {
			path = absolute
		}
	}
	return filepath.Clean(path)
}

// Exists reports whether a file is there. One that cannot be examined is an error, not absent.
func Exists(fsys afero.Fs, path string) (bool, error) {
	_, err := fsys.Stat(path)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENAMETOOLONG) {
		return false, nil
	}
	return err == nil, err
}

// Remove removes a file that may be gone already.
func Remove(fsys afero.Fs, path string) error {
	if err := fsys.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// SyncFolder makes the creation, renaming or removal of path durable.
func SyncFolder(fsys afero.Fs, path string) error {
	if runtime.GOOS == "windows" {
		return nil // A folder cannot be synced there; NTFS logs its changes in order.
	}
	folder, err := fsys.Open(filepath.Dir(path))
	if err != nil {
		return err
	}
	if err = folder.Sync(); errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		err = nil // Some network file systems have no such call.
	}
	return errors.Join(err, folder.Close())
}

// WriteNew writes and syncs a file that is not in use yet, and leaves none if that fails.
func WriteNew(fsys afero.Fs, path string, mode fs.FileMode, fill func(afero.File) error) error {
	f, err := Create(fsys, path, mode)
	if err != nil {
		return err
	}
	if err = fill(f); err == nil {
		err = f.Sync()
	}
	if err = errors.Join(err, f.Close()); err != nil {
		_ = fsys.Remove(path) // The first error is the one to report.
	}
	return err
}

// Create makes an empty file in the place of any leftover, and never follows a link there.
func Create(fsys afero.Fs, path string, mode fs.FileMode) (afero.File, error) {
	if err := Remove(fsys, path); err != nil {
		return nil, err
	}
	return fsys.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
}

// Section is a file's content, read by offset.
type Section struct {
	Path   string
	Reader io.ReaderAt
	Size   int64
}

// Read returns n bytes. A range that the file does not have is damage.
func (s Section) Read(offset int64, n int) ([]byte, error) {
	if err := s.check(offset, n); err != nil {
		return nil, err
	}
	b := make([]byte, n)
	return b, s.Fill(b, offset)
}

// Fill is Read into the caller's buffer.
func (s Section) Fill(b []byte, offset int64) error {
	if err := s.check(offset, len(b)); err != nil || len(b) == 0 {
		return err
	}
	n, err := s.Reader.ReadAt(b, offset)
	if n == len(b) {
		return nil
	}
	if err == nil || errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return fmt.Errorf("reading offset %d of %s: %w", offset, s.Path, err)
}

func (s Section) check(offset int64, n int) error {
	if offset < 0 || n < 0 || offset > s.Size-int64(n) {
		return problem.Damagedf("%d bytes at offset %d lie past the end of %s", n, offset, s.Path)
	}
	return nil
}

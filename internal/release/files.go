package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// file is one file to ship. Its name has forward slashes.
type file struct {
	name       string
	data       []byte
	executable bool
}

func (f file) mode() fs.FileMode {
	if f.executable {
		return 0o755
	}
	return 0o644
}

// under returns the files with a prefix before each name.
func under(prefix string, files ...file) []file {
	moved := make([]file, len(files))
	for i, f := range files {
		f.name = prefix + f.name
		moved[i] = f
	}
	return moved
}

// readFiles reads the files of a folder that fit the patterns.
func readFiles(dir string, patterns ...string) ([]file, error) {
	var files []file
	folder := os.DirFS(dir)
	for _, pattern := range patterns {
		names, err := fs.Glob(folder, pattern)
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			if info, err := fs.Stat(folder, name); err == nil && info.IsDir() {
				continue
			}
			data, err := fs.ReadFile(folder, name)
			if err != nil {
				return nil, err
			}
			files = append(files, file{name: name, data: data})
		}
	}
	return files, nil
}

func writeFiles(dir string, files []file) error {
	for _, f := range files {
		path := filepath.Join(dir, f.name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(path, f.data, f.mode()); err != nil {
			return err
		}
	}
	return nil
}

// tarGz gives each folder an entry before its files, which dpkg needs.
func tarGz(files []file, date time.Time) ([]byte, error) {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	var errs []error
	enter := func(kind byte, name string, mode fs.FileMode, data []byte) {
		header := w.WriteHeader(&tar.Header{
			Typeflag: kind, Name: name, Mode: int64(mode), Size: int64(len(data)),
			ModTime: date, Uname: "root", Gname: "root", Format: tar.FormatGNU,
		})
		_, body := w.Write(data)
		errs = append(errs, header, body)
	}
	entered := map[string]bool{}
	for _, f := range files {
		for i, c := range f.name {
			if c == '/' && !entered[f.name[:i]] {
				entered[f.name[:i]] = true
				enter(tar.TypeDir, f.name[:i+1], 0o755, nil)
			}
		}
		enter(tar.TypeReg, f.name, f.mode(), f.data)
	}
	if err := errors.Join(append(errs, w.Close())...); err != nil {
		return nil, err
	}
	return gzipped(out.Bytes()), nil
}

func gzipped(data []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write(data) // A buffer takes everything.
	_ = w.Close()
	return out.Bytes()
}

func zipped(files []file, date time.Time) ([]byte, error) {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, f := range files {
		header := &zip.FileHeader{Name: f.name, Method: zip.Deflate, Modified: date}
		header.SetMode(f.mode())
		entry, err := w.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		if _, err := entry.Write(f.data); err != nil {
			return nil, err
		}
	}
	err := w.Close()
	return out.Bytes(), err
}

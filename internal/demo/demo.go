// Package demo makes the volumes of a first run: a small shop that runs a payroll.
package demo

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/afero"

	"dslist/engine"
)

// CatalogName is the catalog's file, in the folder of the volumes.
const CatalogName = "catalog.toml"

// Create writes the volumes and their catalog into a folder. It replaces nothing: that is [fs.ErrExist].
// They are built in memory, which spares a sync for each of a hundred small changes.
func Create(ctx context.Context, fsys afero.Fs, folder string) error {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return err
	}
	memory := afero.NewMemMapFs()
	if err := build(ctx, memory, folder); err != nil {
		return fmt.Errorf("make the demo volumes: %w", err)
	}
	catalog := filepath.Join(folder, CatalogName)
	var paths []string
	err = afero.Walk(memory, folder, func(path string, info fs.FileInfo, err error) error {
		if err == nil && !info.IsDir() && path != catalog && !isJournal(path) {
			paths = append(paths, path)
		}
		return err
	})
	if err != nil {
		return err
	}
	return copyNew(memory, fsys, append(paths, catalog)) // the catalog last: it says that all is there
}

// isJournal reports the files beside an image that would let undo take a part of the shop away.
func isJournal(path string) bool {
	return slices.ContainsFunc(shopVolumes(), func(v engine.VolumeSpec) bool {
		name := filepath.Base(path)
		return name != imageName(v) && strings.Contains(name, imageName(v))
	})
}

// copyNew copies all of the files, or none.
func copyNew(from, to afero.Fs, paths []string) error {
	for _, path := range paths {
		if _, err := to.Stat(path); err == nil {
			return fmt.Errorf("%s: %w", path, fs.ErrExist)
		}
	}
	for i, path := range paths {
		if err := copyFile(from, to, path); err != nil {
			for _, written := range paths[:i] {
				err = errors.Join(err, to.Remove(written))
			}
			return err
		}
	}
	return nil
}

func copyFile(from, to afero.Fs, path string) error {
	data, err := afero.ReadFile(from, path)
	if err != nil {
		return err
	}
	if err := to.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := to.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		return errors.Join(err, to.Remove(path))
	}
	return nil
}

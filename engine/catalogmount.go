package engine

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"dslist/engine/internal/catalog"
	"dslist/engine/internal/fault"
	"dslist/internal/prose"
)

// MountOptions says how the catalog mounts a path.
type MountOptions struct {
	Shadow   string // as in [Options]
	ReadOnly bool
	// CodePage is that of its volumes. Nil means none of their own.
	CodePage *CodePage
}

// Mount enters paths in the catalog, or changes their options there, and mounts them. Each may be anything that
// [Options.Paths] takes, as long as something in it opens. The notes name what does not.
func (s *System) Mount(ctx context.Context, o MountOptions, paths ...string) (notes Notes, err error) {
	var entries []catalog.Image
	for _, path := range paths {
		trial, err := Open(Options{FS: s.options.FS, Paths: []string{path}, Shadow: o.Shadow, ReadOnly: true})
		if err != nil {
			return nil, err
		}
		for _, v := range trial.Volumes() {
			if v.Problem != nil {
				notes = append(notes, v.Problem.Error())
			}
		}
		if err := trial.Close(); err != nil {
			return nil, err
		}
		entries = append(entries, catalog.Image{Path: s.catalogPath(path), Shadow: s.catalogPath(o.Shadow), ReadOnly: o.ReadOnly, CodePage: pageName(o.CodePage)})
	}
	err = s.updateCatalog(ctx, "mount "+prose.Some(paths), func(c *catalog.Catalog) error {
		for n, entry := range entries {
			if i := s.findImage(c, paths[n]); i >= 0 {
				c.Images[i] = entry
			} else {
				c.Images = append(c.Images, entry)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for n, entry := range entries {
		err = errors.Join(err, s.drop(paths[n]))
		s.mountPath(s.fromCatalog(entry), false)
		if v := s.volumeAt(paths[n]); v != nil && v.id != v.serial {
			notes = append(notes, fmt.Sprintf("Another volume has the serial %s, so this one goes by %s.", v.serial, v.id))
		}
	}
	return notes, err
}

// Unmount takes paths, or the images of volumes, out of the catalog. No file is touched, and data sets stay cataloged.
func (s *System) Unmount(ctx context.Context, pathsOrVolumes ...string) error {
	var gone []catalog.Image
	err := s.updateCatalog(ctx, "unmount "+prose.Some(pathsOrVolumes), func(c *catalog.Catalog) error {
		for _, what := range pathsOrVolumes {
			i, err := s.findMounted(c, what)
			if err != nil {
				return err
			}
			gone = append(gone, s.fromCatalog(c.Images[i]))
			c.Images = slices.Delete(c.Images, i, i+1)
		}
		return nil
	})
	for i := 0; i < len(gone) && err == nil; i++ {
		err = s.drop(gone[i].Path)
	}
	return err
}

// findMounted finds an image entry by its path, by the catalog's spelling of that, or by its volume.
func (s *System) findMounted(c *catalog.Catalog, what string) (int, error) {
	i := s.findImage(c, what)
	if i < 0 {
		i = slices.IndexFunc(c.Images, func(image catalog.Image) bool { return image.Path == what })
	}
	if i >= 0 {
		return i, nil
	}
	v := s.volumeAt(what)
	if v == nil {
		return i, fault.Errorf(ErrNotMounted, "%s is neither a path that the catalog mounts nor a mounted volume", what)
	}
	if i = s.findImage(c, v.path); i < 0 {
		return i, fault.Errorf(ErrInvalid, "volume %s has no entry of its own in the catalog: unmount the folder or configuration that mounts %s", v.id, v.path)
	}
	return i, nil
}

func (s *System) volumeAt(pathOrID string) *volume {
	for _, v := range s.mounted() {
		if v.id != "" && strings.EqualFold(v.id, pathOrID) || v.absolute == absolute(pathOrID) {
			return v
		}
	}
	return nil
}

// drop closes the image at a path, or those in it.
func (s *System) drop(path string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	var errs []error
	path = absolute(path)
	s.volumes = slices.DeleteFunc(s.volumes, func(v *volume) bool {
		gone := v.absolute == path || v.via == path
		if gone && v.image != nil {
			errs = append(errs, v.image.Close())
		}
		return gone
	})
	return errors.Join(errs...)
}

func (s *System) findImage(c *catalog.Catalog, path string) int {
	return slices.IndexFunc(c.Images, func(image catalog.Image) bool { return absolute(s.fromCatalog(image).Path) == absolute(path) })
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

// catalogFolder is what relative paths in the catalog start from.
func (s *System) catalogFolder() string { return filepath.Dir(absolute(s.options.Catalog)) }

// catalogPath spells a path for an image entry: from the catalog's folder if it is in that, so that both can move.
func (s *System) catalogPath(path string) string {
	if path == "" {
		return ""
	}
	if rel, ok := catalog.Inside(s.catalogFolder(), absolute(path)); ok {
		return rel
	}
	return absolute(path)
}

// fromCatalog resolves the paths of a catalog's image against the catalog's folder.
func (s *System) fromCatalog(image catalog.Image) catalog.Image {
	for _, path := range []*string{&image.Path, &image.Shadow} {
		if full, err := catalog.File(s.catalogFolder(), *path); err == nil {
			*path = full
		} else if *path != "" {
			*path = filepath.Join(filepath.Dir(s.options.Catalog), filepath.FromSlash(*path))
		}
	}
	return image
}

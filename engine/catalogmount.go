package engine

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"dslist/engine/internal/catalog"
	"dslist/engine/internal/fault"
)

// MountOptions says how the catalog mounts a path.
type MountOptions struct {
	Shadow   string // as in [Options]
	ReadOnly bool
	// CodePage is that of its volumes. Nil means none of their own.
	CodePage *CodePage
}

// Mount enters a path in the catalog, or changes its options there, and mounts it. It may be anything that
// [Options.Paths] takes, as long as something in it opens. The notes name what does not.
func (s *System) Mount(ctx context.Context, path string, o MountOptions) (Notes, error) {
	entry := catalog.Image{Path: s.catalogPath(path), Shadow: s.catalogPath(o.Shadow), ReadOnly: o.ReadOnly, CodePage: pageName(o.CodePage)}
	trial, err := Open(Options{FS: s.options.FS, Paths: []string{path}, Shadow: o.Shadow, ReadOnly: true})
	if err != nil {
		return nil, err
	}
	var notes Notes
	for _, v := range trial.Volumes() {
		if v.Problem != nil {
			notes = append(notes, v.Problem.Error())
		}
	}
	err = errors.Join(trial.Close(), s.updateCatalog(ctx, "mount "+path, func(c *catalog.Catalog) error {
		if i := s.findImage(c, path); i >= 0 {
			c.Images[i] = entry
		} else {
			c.Images = append(c.Images, entry)
		}
		return nil
	}))
	if err != nil {
		return nil, err
	}
	err = s.drop(path)
	s.mountPath(s.fromCatalog(entry), false)
	return notes, err
}

// Unmount takes a path, or the image of a volume, out of the catalog. No file is touched, and data sets stay cataloged.
func (s *System) Unmount(ctx context.Context, pathOrVolume string) error {
	var path string
	err := s.updateCatalog(ctx, "unmount "+pathOrVolume, func(c *catalog.Catalog) error {
		i := s.findImage(c, pathOrVolume)
		if i < 0 {
			i = slices.IndexFunc(c.Images, func(image catalog.Image) bool { return image.Path == pathOrVolume })
		}
		if v := s.volumeAt(pathOrVolume); i < 0 && v != nil {
			if i = s.findImage(c, v.path); i < 0 {
				return fault.Errorf(ErrInvalid,
					"volume %s has no entry of its own in the catalog: unmount the folder or configuration that mounts %s", v.id, v.path)
			}
		}
		if i < 0 {
			return fault.Errorf(ErrNotMounted, "%s is neither a path that the catalog mounts nor a mounted volume", pathOrVolume)
		}
		path = s.fromCatalog(c.Images[i]).Path
		c.Images = slices.Delete(c.Images, i, i+1)
		return nil
	})
	if err != nil {
		return err
	}
	return s.drop(path)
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
		gone := v.absolute == path || filepath.Dir(v.absolute) == path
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

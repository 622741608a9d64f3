package engine

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/afero"

	"dslist/engine/internal/catalog"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/vtoc"
	"dslist/volumes"
)

// mountAll mounts what Options and the catalog name.
func (s *System) mountAll(c *catalog.Catalog) error {
	for _, path := range s.options.Paths {
		s.mountPath(catalog.Image{Path: path, Shadow: s.options.Shadow}, s.options.NewShadow)
	}
	given := s.mounted()
	if len(s.options.Paths) > 0 && !slices.ContainsFunc(given, func(v *volume) bool { return v.problem == nil }) {
		if len(given) == 0 {
			return fault.Errorf(ErrNotFound, "there is no disk image in %s", s.options.Paths[0])
		}
		return given[0].problem
	}
	for _, image := range c.Images {
		s.mountPath(s.fromCatalog(image), false)
	}
	return nil
}

// mountPath mounts an image, or every image in a folder.
func (s *System) mountPath(what catalog.Image, newShadow bool) {
	files, err := afero.ReadDir(s.options.FS, what.Path)
	if err != nil {
		s.mountImage(what, newShadow)
		return
	}
	for _, file := range files {
		one := what
		one.Path = filepath.Join(what.Path, file.Name())
		if kind := volumes.Sniff(s.options.FS, one.Path); kind == volumes.KindImage || kind == volumes.KindUnusable {
			s.mountImage(one, newShadow)
		}
	}
}

func (s *System) mountImage(what catalog.Image, newShadow bool) {
	path, err := filepath.Abs(what.Path)
	if err != nil || slices.ContainsFunc(s.mounted(), func(v *volume) bool { return v.absolute == path }) {
		return
	}
	v := &volume{path: what.Path, absolute: path, codePage: what.CodePage}
	v.image, v.problem = volumes.Open(s.options.FS, what.Path, volumes.Options{
		ReadOnly: s.options.ReadOnly || what.ReadOnly, Force: s.options.Force, Shadow: what.Shadow, NewShadow: newShadow,
	})
	if v.problem == nil {
		v.problem = v.image.View(func(tx *volumes.Tx) error {
			label, err := vtoc.Probe(tx)
			if v.serial = label.Serial; err != nil {
				return fmt.Errorf("%s: %w", what.Path, err)
			}
			return nil
		})
	}
	s.add(v)
}

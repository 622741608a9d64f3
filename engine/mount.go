package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/afero"

	"dslist/engine/internal/catalog"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/hercconf"
	"dslist/engine/internal/vtoc"
	"dslist/internal/task"
	"dslist/volumes"
)

// mounting is a file that is about to be mounted.
type mounting struct {
	catalog.Image
	// via is the folder or configuration that named it, if any.
	via     string
	archive bool
	problem error // known before it is opened
}

// mountAll mounts what Options and the catalog name.
func (s *System) mountAll(c *catalog.Catalog) error {
	var given, cataloged []mounting
	var stored []string
	for _, path := range s.options.Paths {
		if s.isStoredName(path) {
			stored = append(stored, path)
		} else {
			given = append(given, s.expand(catalog.Image{Path: path})...)
		}
	}
	if err := applyShadow(given, s.options.Shadow); err != nil {
		return err
	}
	s.mountEach(given, s.options.NewShadow)
	if first := s.mounted(); len(first) > 0 && len(s.usable()) == 0 {
		if len(first) > 1 {
			return fmt.Errorf("none of the %d volumes opens: %w", len(first), first[0].problem)
		}
		return first[0].problem
	}
	if s.options.Shadow != "" && !slices.ContainsFunc(s.usable(), func(v *volume) bool { return v.image != nil && v.image.HasShadows() }) {
		s.notes = append(s.notes, "No shadow file fits "+s.options.Shadow+", so the image itself is read and written; --new-shadow starts one.")
	}
	for _, image := range c.Images {
		cataloged = append(cataloged, s.expand(s.fromCatalog(image))...)
	}
	s.mountEach(cataloged, false)
	for _, path := range stored {
		v, err := s.findArchive(context.Background(), path, "")
		if err != nil && len(s.usable()) == 0 {
			return err
		} else if err != nil {
			v = &volume{path: path, problem: err}
		}
		s.add(v)
	}
	return nil
}

// mountPath mounts an image, an archive, or what a folder or a configuration has.
func (s *System) mountPath(what catalog.Image, newShadow bool) {
	s.mountEach(s.expand(what), newShadow)
}

// applyShadow gives a template to the one image that it belongs to: over any other, its tracks would be garbage.
func applyShadow(all []mounting, template string) error {
	var images, alike []*mounting
	for i := range all {
		if m := &all[i]; !m.archive {
			stem, _, _ := strings.Cut(filepath.Base(m.Path), ".")
			if images = append(images, m); stem != "" && strings.HasPrefix(filepath.Base(template), stem) {
				alike = append(alike, m)
			}
		}
	}
	switch {
	case template == "" || len(all) == 0:
	case len(images) == 1:
		images[0].Shadow = template
	case len(alike) == 1:
		alike[0].Shadow = template
	default:
		return fault.Errorf(ErrInvalid, "the shadow template %s is for one image, and there are %d: name that image alone", template, len(images))
	}
	return nil
}

// expand says what files a path stands for. There is always one, if only to carry the reason that there are none.
func (s *System) expand(what catalog.Image) []mounting {
	one := mounting{Image: what}
	info, err := s.options.FS.Stat(what.Path)
	switch {
	case err != nil:
	case info.IsDir():
		return s.expandFolder(what)
	case !info.Mode().IsRegular():
		one.problem = fault.Errorf(ErrInvalid, "%s is a pipe or a device: save it as a file first", what.Path)
	case s.isArchiveFile(what.Path):
		one.archive = true
	case volumes.Sniff(s.options.FS, what.Path) == volumes.KindOther:
		config, err := hercconf.Read(s.options.FS, what.Path, os.Getenv)
		if len(config.Disks) > 0 {
			return s.expandConfig(what, config)
		}
		if isConfigName(what.Path) {
			why := strings.Join(append([]string{what.Path + " is a Hercules configuration without disks"}, config.Notes...), "; ")
			one.problem = cmp.Or(err, fault.Errorf(ErrNotFound, "%s", strings.TrimSuffix(why, ".")))
		}
	}
	return []mounting{one}
}

func isConfigName(path string) bool {
	return slices.Contains([]string{".cnf", ".conf", ".cfg"}, strings.ToLower(filepath.Ext(path)))
}

func (s *System) expandFolder(what catalog.Image) []mounting {
	files, err := afero.ReadDir(s.options.FS, what.Path)
	var all []mounting
	for _, file := range files {
		m := mounting{Image: what, via: what.Path}
		m.Path, m.Shadow = filepath.Join(what.Path, file.Name()), ""
		// Stat follows links, and keeps us from waiting on a pipe.
		if info, err := s.options.FS.Stat(m.Path); err != nil || !info.Mode().IsRegular() || strings.HasPrefix(file.Name(), ".") {
			continue
		}
		kind := volumes.Sniff(s.options.FS, m.Path)
		if m.archive = kind != volumes.KindImage && s.isArchiveFile(m.Path); m.archive || kind == volumes.KindImage || kind == volumes.KindUnusable {
			all = append(all, m)
		}
	}
	if len(all) == 0 {
		err = cmp.Or(err, fault.Errorf(ErrNotFound, "there is no disk image or XMIT file in %s%s", what.Path, s.configHint(what.Path)))
	}
	if err = cmp.Or(err, applyShadow(all, what.Shadow)); err != nil {
		return []mounting{{Image: what, problem: err}}
	}
	return all
}

// configHint points someone who named the root of an installation at its fullest configuration.
func (s *System) configHint(root string) string {
	hint, most := "", 0
	for _, folder := range []string{root, filepath.Join(root, "conf")} {
		files, _ := afero.ReadDir(s.options.FS, folder) // it need not exist
		for _, file := range files {
			if path := filepath.Join(folder, file.Name()); isConfigName(path) {
				if config, _ := hercconf.Read(s.options.FS, path, os.Getenv); len(config.Disks) > most {
					hint, most = "; for the installation's volumes, name "+path, len(config.Disks)
				}
			}
		}
	}
	return hint
}

func (s *System) expandConfig(what catalog.Image, config hercconf.Config) []mounting {
	s.mu.Lock()
	s.notes = append(s.notes, config.Notes...)
	s.mu.Unlock()
	var all []mounting
	for _, disk := range config.Disks {
		m := mounting{Image: what, via: what.Path}
		m.Path, m.Shadow, m.ReadOnly = disk.Path, disk.Shadow, what.ReadOnly || disk.ReadOnly
		switch info, err := s.options.FS.Stat(disk.Path); {
		case disk.Remote:
			m.problem = fault.Errorf(ErrUnsupported, "disk %s is served by another Hercules, at %s (%s)", disk.Number, disk.Path, disk.Where)
		case errors.Is(err, fs.ErrNotExist):
			m.problem = fault.Errorf(ErrNotFound, "%s does not exist (disk %s, %s)", disk.Path, disk.Number, disk.Where)
		case err == nil && !info.Mode().IsRegular():
			m.problem = fault.Errorf(ErrInvalid, "%s is not a file (disk %s, %s)", disk.Path, disk.Number, disk.Where)
		}
		all = append(all, m)
	}
	return all
}

// mountEach opens files side by side, and enters them in their order. One that is mounted already is passed over.
func (s *System) mountEach(all []mounting, newShadow bool) {
	const atOnce = 8
	var openings []func()
	known := s.mounted()
	before := len(known)
	for _, m := range all {
		v := &volume{path: m.Path, absolute: absolute(m.Path), codePage: m.CodePage, problem: m.problem}
		if m.via != "" {
			v.via = absolute(m.via)
		}
		v.file, _ = s.options.FS.Stat(m.Path) // opening it says what is wrong
		if slices.ContainsFunc(known, v.sameFile) {
			continue
		}
		if known = append(known, v); v.problem == nil {
			openings = append(openings, func() {
				if m.archive {
					v.problem = s.openArchiveFile(v)
				} else {
					v.problem = s.openImage(v, m.Image, newShadow)
				}
			})
		}
	}
	task.Each(len(openings), atOnce, func(i int) { openings[i]() })
	for _, v := range known[before:] {
		s.add(v)
	}
}

// sameFile sees through links, so that no file has two writers in one process.
func (v *volume) sameFile(other *volume) bool {
	return v.absolute == other.absolute || os.SameFile(v.file, other.file)
}

func (s *System) openImage(v *volume, what catalog.Image, newShadow bool) (err error) {
	v.image, err = volumes.Open(s.options.FS, what.Path, volumes.Options{
		ReadOnly: s.options.ReadOnly || what.ReadOnly, Force: s.options.Force, Shadow: what.Shadow, NewShadow: newShadow && !what.ReadOnly,
	})
	if err != nil {
		return err
	}
	return v.image.View(func(tx *volumes.Tx) error {
		label, err := vtoc.Probe(tx)
		if v.serial = label.Serial; err != nil {
			return fmt.Errorf("%s: %w", what.Path, err)
		}
		return nil
	})
}

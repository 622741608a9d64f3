package volumes

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/afero"

	"dslist/volumes/internal/cckd"
	"dslist/volumes/internal/ckd"
	"dslist/volumes/internal/disk"
	"dslist/volumes/internal/problem"
)

const maxShadows = 8

func stem(path string) string {
	name, _, _ := strings.Cut(filepath.Base(path), ".")
	return name
}

func defaultTemplate(path string) string {
	return filepath.Join(filepath.Dir(path), stem(path)+"_*.shadow")
}

// shadowNames returns the names of all eight files. Hercules 4 numbers them before the last dot
// of the template, and Hercules 3 before the first: what exists decides, and then where a * stands.
func (img *Image) shadowNames() []string {
	template := img.options.Shadow
	series := func(find func(s, substr string) int) (names []string) {
		for n := range byte(maxShadows) {
			names = append(names, numbered(template, find, '1'+n))
		}
		return names
	}
	newer, older := series(strings.LastIndex), series(strings.Index)
	if newer[0] == older[0] || img.exists(newer[0]) {
		return newer
	}
	if img.exists(older[0]) || numbered(template, strings.Index, '*') == template {
		return older
	}
	return newer
}

// exists counts a file that cannot be examined, so that opening it gives the reason.
func (img *Image) exists(path string) bool {
	there, err := disk.Exists(img.fs, path)
	return there || err != nil
}

// HasShadows reports whether any file of the shadow template exists. Without one, changes go to the image itself.
func (img *Image) HasShadows() bool { return img.options.Shadow != "" && len(img.shadowPaths()) > 0 }

// shadowPaths lists the shadow files up to the highest that exists.
func (img *Image) shadowPaths() []string {
	names := img.shadowNames()
	for len(names) > 0 && !img.exists(names[len(names)-1]) {
		names = names[:len(names)-1]
	}
	return names
}

func (f *files) addShadows(img *Image) error {
	if img.options.Shadow == "" {
		return nil
	}
	base := f.headers[0]
	for i, path := range img.shadowPaths() {
		if !img.exists(path) {
			return problem.Errorf(ErrNotImage, "shadow file %s is missing, though a later one exists: the volume cannot be read without it", path)
		}
		if err := f.add(img, path); err != nil {
			return err
		}
		switch h := f.headers[i+1]; {
		case h.Form != ckd.Shadow || !h.SameDevice(base):
			return problem.Errorf(ErrNotImage, "%s is not a shadow file of %s", path, img.path)
		case h.Wide != base.Wide:
			return problem.Errorf(ErrNotImage, "%s and its shadow file %s mix 32-bit and 64-bit formats: convert one of them", img.path, path)
		}
	}
	return nil
}

func (img *Image) addShadow() error {
	if img.options.ReadOnly {
		return problem.Errorf(ErrReadOnly, "cannot start a shadow file for %s: it was opened read-only", img.path)
	}
	// A shared lock on the writer's turn keeps changes out, and needs no permission to write the base.
	tx, err := img.begin(context.Background(), turnResource, false)
	if err != nil {
		return err
	}
	defer tx.end()
	chain, ok := tx.store.(*cckd.Chain)
	n := len(tx.files.headers) - 1
	switch {
	case !ok:
		return problem.Errorf(ErrNotImage, "%s is a plain image, and only a compressed one can have shadow files", img.path)
	case n == maxShadows:
		return fmt.Errorf("%s already has %d shadow files, the most that Hercules reads", img.path, n)
	case tx.crash != nil:
		return problem.Errorf(ErrReadOnly, "cannot start a shadow file while %s has an interrupted change", img.path)
	}
	if err := img.inUse(tx); err != nil {
		return err
	}
	path := img.shadowNames()[n]
	err = createFile(img.fs, path, tx.files.mode(), func(f afero.File) error {
		_, err := f.Write(chain.NewShadow())
		return err
	})
	if err != nil {
		return err
	}
	img.note(fmt.Sprintf("Changes to %s now go to the shadow file %s. To see them again, give --shadow '%s'.", img.path, path, img.options.Shadow))
	return img.withFiles(func(*files) error { return nil })
}

func (img *Image) shadowWarning(shadow string) string {
	return fmt.Sprintf("%s seems to be a shadow file of %s, holding later changes: give --shadow %s to use it", shadow, img.path, shadow)
}

// unlistedShadow looks near a compressed image for a shadow file that we were not told about. Nothing in
// either names the other, so it goes by geometry and name. With orphans, one whose name fits no image counts too.
func (img *Image) unlistedShadow(f *files, orphans bool) string {
	if f.plain() || len(f.headers) > 1 {
		return ""
	}
	home := filepath.Dir(img.path)
	neighbours := img.namesIn(home)
	for _, folder := range []string{".", "shadow", "shadows", "../shadow", "../shadows"} {
		folder, names := filepath.Join(home, folder), neighbours
		if folder != home {
			names = img.namesIn(folder)
		}
		for _, name := range names {
			ours := namedAfter(name, img.path)
			if !isNumbered(name) || !ours && !orphans {
				continue
			}
			path := filepath.Join(folder, name)
			if h, ok := readHeader(img.fs, path); !ok || h.Form != ckd.Shadow || !h.SameDevice(f.headers[0]) {
				continue
			}
			if ours || folder == home && !slices.ContainsFunc(neighbours, func(base string) bool {
				return namedAfter(name, base) && Sniff(img.fs, filepath.Join(home, base)) == KindImage
			}) {
				return path
			}
		}
	}
	return ""
}

func (img *Image) namesIn(folder string) []string {
	f, err := img.fs.Open(folder)
	if err != nil {
		return nil
	}
	names, _ := f.Readdirnames(-1) // What cannot be listed holds no shadow that we could know of.
	_ = f.Close()
	slices.Sort(names)
	return names
}

// isNumbered reports whether a name could be that of a first shadow file.
func isNumbered(name string) bool {
	return strings.Contains(name, "1.") || strings.HasSuffix(name, "1")
}

// namedAfter reports whether a shadow's name continues a base's, as work_1.sf does that of work.cckd or work_0.cckd.
func namedAfter(shadow, base string) bool {
	shadow, prefix := strings.ToLower(shadow), strings.ToLower(strings.TrimSuffix(stem(base), "_0"))
	rest, ok := strings.CutPrefix(shadow, prefix)
	if !ok || rest == "" {
		return false
	}
	return rest == "1" || strings.HasPrefix(rest, "1.") || !unicode.IsLetter(rune(rest[0])) && !unicode.IsDigit(rune(rest[0]))
}

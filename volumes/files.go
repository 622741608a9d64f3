package volumes

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"dslist/volumes/internal/cckd"
	"dslist/volumes/internal/ckd"
	"dslist/volumes/internal/disk"
	"dslist/volumes/internal/journal"
	"dslist/volumes/internal/problem"
)

// files are the open files of an image: the parts of a plain one, or a compressed base and then its shadows.
type files struct {
	headers  []ckd.Header
	contents []disk.Section
	infos    []snapshot
	closers  []io.Closer
	top      string
}

// partMarks are the characters that number the files of a split image.
const partMarks = "123456789ABCDEFGHIJKLMNOPQR"

func (img *Image) openFiles() (*files, error) {
	f := &files{}
	err := f.add(img, img.path)
	if err == nil {
		switch h := f.headers[0]; {
		case h.Form == ckd.Shadow:
			err = problem.Errorf(ErrNotImage, "%s is a shadow file, which holds only changes: open its base image, with --shadow %s", img.path, img.path)
		case h.Form == ckd.Compressed:
			err = f.addShadows(img)
		case h.Part > 1:
			err = problem.Errorf(ErrNotImage, "%s is file %d of a split image: open %s", img.path, h.Part, numbered(img.path, strings.Index, '1'))
		default:
			err = f.addParts(img)
		}
	}
	if err != nil {
		f.close()
		return nil, err
	}
	f.top = disk.Resolve(img.fs, f.targets()[0].Path)
	img.mu.Lock()
	defer img.mu.Unlock()
	img.top, img.format = f.top, f.format()
	return f, nil
}

func (f *files) add(img *Image, path string) error {
	file, err := disk.Open(img.fs, path, os.O_RDONLY)
	if err != nil {
		return err
	}
	f.closers = append(f.closers, file)
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if info.IsDir() {
		return problem.Errorf(ErrNotImage, "%s is a folder, not a disk image", path)
	}
	content := disk.Section{Path: path, Reader: file, Size: info.Size()}
	start, err := content.Read(0, int(min(content.Size, ckd.HeaderSize)))
	if err != nil {
		return err
	}
	if !ckd.HasHeader(start) {
		what, _ := describeOther(start)
		return problem.Errorf(ErrNotImage, "%s is %s", path, what)
	}
	h, err := ckd.DecodeHeader(start)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	f.headers, f.contents, f.infos = append(f.headers, h), append(f.contents, content), append(f.infos, snapshot{info, info.Size(), info.ModTime()})
	return nil
}

// snapshot holds a FileInfo still: those of a file system in memory follow the file.
type snapshot struct {
	fs.FileInfo
	size     int64
	modified time.Time
}

func (s snapshot) Size() int64        { return s.size }
func (s snapshot) ModTime() time.Time { return s.modified }

func (f *files) addParts(img *Image) error {
	first := f.headers[0]
	if img.options.Shadow != "" && len(img.shadowPaths()) > 0 {
		return problem.Errorf(ErrNotImage, "%s is a plain image, and only a compressed one can have shadow files", img.path)
	}
	// The first file may well end with cylinder 0, but dasdinit never makes one so small.
	for h := first; h.Part > 0 && h.LastCylinder > 0; {
		n := len(f.headers)
		if n == len(partMarks) {
			return problem.Damagedf("%s claims to go on past %d files", img.path, n)
		}
		path := numbered(img.path, strings.Index, partMarks[n])
		if err := f.add(img, path); errors.Is(err, fs.ErrNotExist) {
			return problem.Errorf(ErrNotImage, "%s is the start of a split image, whose file %s is missing", img.path, path)
		} else if err != nil {
			return err
		}
		if h = f.headers[n]; h.Form != ckd.Plain || h.Part != n+1 || h.Wide != first.Wide || !h.SameDevice(first) {
			return problem.Errorf(ErrNotImage, "%s is not file %d of the split image %s", path, n+1, img.path)
		}
	}
	return nil
}

// numbered replaces the character before the dot that find picks, or else the last of the name.
func numbered(path string, find func(s, substr string) int, mark byte) string {
	folder, name := filepath.Split(path)
	at := find(name, ".")
	if at < 1 {
		at = len(name)
	}
	return folder + name[:max(at-1, 0)] + string(mark) + name[at:]
}

func (f *files) close() {
	for _, c := range f.closers {
		_ = c.Close() // They were only read.
	}
}

func (f *files) plain() bool { return f.headers[0].Form == ckd.Plain }

// firstTarget is the first of the files that writes go to.
func (f *files) firstTarget() int {
	if f.plain() {
		return 0
	}
	return len(f.contents) - 1
}

func (f *files) targets() []disk.Section { return f.contents[f.firstTarget():] }

func pathsOf(sections []disk.Section) (paths []string) {
	for _, s := range sections {
		paths = append(paths, s.Path)
	}
	return paths
}

// written is when a target last was.
func (f *files) written() (latest time.Time) {
	for _, info := range f.infos[f.firstTarget():] {
		if info.ModTime().After(latest) {
			latest = info.ModTime()
		}
	}
	return latest
}

func (f *files) stamps() (stamps []journal.Stamp) {
	for _, info := range f.infos {
		stamps = append(stamps, journal.StampOf(info))
	}
	return stamps
}

// mode is for the files made beside the image, which hold its data and so should be no more public.
func (f *files) mode() fs.FileMode { return f.infos[f.firstTarget()].Mode().Perm()&0o666 | 0o600 }

func (f *files) store() (ckd.Store, error) {
	if f.plain() {
		return ckd.OpenPlain(f.headers, f.contents)
	}
	return cckd.Open(f.headers, f.contents)
}

func (f *files) format() string {
	text := "compressed CKD"
	if f.plain() {
		text = "plain CKD"
	}
	if f.headers[0].Wide {
		text += ", 64-bit"
	}
	switch n := len(f.headers); {
	case n > 1 && f.plain():
		text += fmt.Sprintf(", in %d files", n)
	case n == 2:
		text += ", 1 shadow file"
	case n > 2:
		text += fmt.Sprintf(", %d shadow files", n-1)
	}
	return text
}

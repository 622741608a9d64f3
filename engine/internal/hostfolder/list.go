// Package hostfolder is the folder that get fills and put empties into a library: which file is which member,
// how files are written, and the dot file that keeps what files cannot.
package hostfolder

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/afero"
	"golang.org/x/text/unicode/norm"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/names"
	"dslist/internal/ebcdic"
)

// File is a file that is to become a member.
type File struct {
	Path   string
	Member names.Member
	// InHex reports a name given by its bytes, which need not be one that MVS would take.
	InHex bool
}

// List returns a folder's files in the order of their members, and notes on what it passed over.
// If any name is invalid or shared, the error lists them.
func List(fsys afero.Fs, folder string, page *ebcdic.CodePage) (files []File, notes []string, _ error) {
	entries, err := afero.ReadDir(fsys, folder)
	if err != nil {
		return nil, nil, Unreadable(err)
	}
	var problems, passed []string
	for _, info := range entries {
		name := info.Name()
		path := filepath.Join(folder, name)
		if strings.HasPrefix(name, ".") {
			if name != ManifestName {
				passed = append(passed, name)
			}
			continue
		}
		if info.Mode()&fs.ModeSymlink != 0 {
			if target, err := fsys.Stat(path); err == nil {
				info = target
			}
		}
		file, ok := fileOf(path, page)
		switch {
		case info.IsDir():
			passed = append(passed, name)
		case !info.Mode().IsRegular():
			problems = append(problems, name+" is not a regular file")
		case !ok:
			problems = append(problems, name+" gives no valid name")
		default:
			files = append(files, file)
		}
	}
	slices.SortStableFunc(files, func(a, b File) int { return a.Member.Compare(b.Member) })
	for i := 1; i < len(files); i++ {
		if a, b := files[i-1], files[i]; a.Member == b.Member {
			problems = append(problems, fmt.Sprintf("%s and %s would both be %s", filepath.Base(a.Path), filepath.Base(b.Path), a.Member.Spell(page)))
		}
	}
	switch {
	case len(problems) > 0:
		return nil, nil, fault.Errorf(fault.ErrInvalid, "nothing was taken from %s: %s; a member's name is 1 to 8 letters, digits, $, # or @, and does not start with a digit",
			folder, some(problems, "; ", 100))
	case len(files) == 0:
		return nil, nil, fault.Errorf(fault.ErrNotFound, "there is no file to put in %s (dot files and folders are passed over)", folder)
	}
	if len(passed) > 0 {
		notes = append(notes, "Passed over dot files and folders: "+some(passed, ", ", 8)+".")
	}
	return files, notes, nil
}

func fileOf(path string, page *ebcdic.CodePage) (File, bool) {
	stem := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	member, err := names.ParseMember(norm.NFC.String(stem), page) // macOS decomposes file names
	file := File{path, member, strings.HasSuffix(stem, "'")}
	if err != nil || member.IsZero() || member == lastName || stem != strings.TrimSpace(stem) {
		return file, false
	}
	return file, file.InHex || names.CheckMember(member) == nil
}

// lastName ends a directory, so that no member may have it.
var lastName = names.Member{0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF}

func some(items []string, separator string, most int) string {
	if len(items) > most {
		return fmt.Sprintf("%s%sand %d more", strings.Join(items[:most], separator), separator, len(items)-most)
	}
	return strings.Join(items, separator)
}

// Unreadable words the failure to open a host file without the name of the system call.
func Unreadable(err error) error { return failure("read", err) }

func failure(verb string, err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot %s %s: %w", verb, failed.Path, failed.Err)
	}
	return err
}

package hostlib

import (
	"errors"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/afero"

	"dslist/engine/internal/block"
	"dslist/engine/internal/catalog"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/library"
	"dslist/engine/internal/names"
	"dslist/internal/ebcdic"
)

// file is a member's file.
type file struct {
	path    string
	token   block.TTR
	size    int64
	mode    fs.FileMode
	changed time.Time
	link    bool
	// rank is the place of its extension in the list, or -1 if the catalog names it.
	rank int
}

func newFile(path string, info fs.FileInfo, rank int) file {
	return file{path: path, size: info.Size(), mode: info.Mode().Perm(), changed: info.ModTime(), rank: rank}
}

// Why a file is not a member.
const hidden, ignored, missing = "Hidden", "Ignored", "Missing"

// other is a file that is not a member, though it may be meant as member.
type other struct {
	verdict, name, why string
	member             names.Member
}

// listing is the files at one time.
type listing struct {
	members map[names.Member]file
	others  []other
}

func (found *listing) find(name names.Member) (file, error) {
	if f, ok := found.members[name]; ok {
		return f, nil
	}
	for _, o := range found.others {
		if o.member == name && o.verdict != hidden {
			return file{}, fault.Abendf("013-18", fault.ErrNotFound, "member %s is not in the library; %s is %s: %s",
				name, printable(o.name), strings.ToLower(o.verdict), o.why)
		}
	}
	return file{}, library.NotFound(name)
}

// list looks at the files afresh.
func (l *Library) list() (*listing, error) {
	found := &listing{members: map[names.Member]file{}}
	for _, name := range slices.SortedFunc(maps.Keys(l.Files), names.Member.Compare) {
		if f, err := l.cataloged(name); err != nil {
			found.others = append(found.others, other{missing, l.Files[name], err.Error(), name})
		} else {
			found.members[name] = f
		}
	}
	if l.Dynamic() {
		if err := l.listFolder(found); err != nil {
			return nil, err
		}
	}
	for i, name := range slices.SortedFunc(maps.Keys(found.members), names.Member.Compare) {
		f := found.members[name]
		f.token = block.TTR(i + 1)
		found.members[name] = f
	}
	l.listing = found
	return found, nil
}

func (l *Library) cataloged(name names.Member) (file, error) {
	path, err := catalog.File(l.Home, l.Files[name])
	if err != nil {
		return file{}, err
	}
	info, err := l.FS.Stat(path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && !info.Mode().IsRegular() {
		err = errors.New("the catalog names it for " + name.String() + ", but there is no such file")
	}
	if err != nil {
		return file{}, err
	}
	return newFile(path, info, -1), nil
}

func (l *Library) listFolder(found *listing) error {
	infos, err := afero.ReadDir(l.FS, l.Folder)
	if err != nil {
		return err
	}
	candidates := map[names.Member][]file{}
	for _, info := range infos {
		path := filepath.Join(l.Folder, info.Name())
		link := info.Mode()&fs.ModeSymlink != 0
		if link {
			if target, err := l.FS.Stat(path); err == nil {
				info = target
			}
		}
		if name, rank, why := l.classify(filepath.Base(path), info); why != "" {
			found.others = append(found.others, other{ignored, filepath.Base(path), why, name})
		} else if found.members[name].path != path {
			f := newFile(path, info, rank)
			f.link = link
			candidates[name] = append(candidates[name], f)
		}
	}
	for _, name := range slices.SortedFunc(maps.Keys(candidates), names.Member.Compare) {
		files := candidates[name]
		slices.SortStableFunc(files, func(a, b file) int { return a.rank - b.rank })
		winner, inCatalog := found.members[name]
		why := "the catalog gives " + filepath.Base(winner.path) + " for " + name.String()
		if !inCatalog {
			found.members[name], why = files[0], filepath.Base(files[0].path)+" is found first"
			files = files[1:]
		}
		for _, f := range files {
			found.others = append(found.others, other{hidden, filepath.Base(f.path), why, name})
		}
	}
	slices.SortStableFunc(found.others, func(a, b other) int { return strings.Compare(a.verdict, b.verdict) })
	return nil
}

// classify says which member a file in the folder is for, and the rank of its extension, or why it is ignored.
func (l *Library) classify(fileName string, info fs.FileInfo) (name names.Member, rank int, why string) {
	stem, ext, dotted := strings.Cut(fileName, ".")
	if !dotted {
		ext = catalog.NoExtension
	}
	name, err := names.ParseMember(stem, ebcdic.Default())
	rank = slices.IndexFunc(l.Extensions, func(want string) bool {
		return want == catalog.AnyExtension || ext == want || ext == strings.ToUpper(want) || l.AnyCase && strings.EqualFold(ext, want)
	})
	switch {
	case info.IsDir():
		why = "it is a folder"
	case !info.Mode().IsRegular():
		why = "it is not a plain file"
	case stem == "":
		why = "its name starts with a dot"
	case rank < 0 && !slices.ContainsFunc(l.Extensions, func(want string) bool { return strings.EqualFold(ext, want) }):
		why = "its extension is not in the list"
	case err != nil || names.CheckMember(name) != nil || !strings.EqualFold(name.String(), stem):
		why = "its name is not a valid member name"
	case rank < 0 || name.String() != stem && !l.AnyCase:
		why = "its name is not in upper case"
	}
	return name, rank, why
}

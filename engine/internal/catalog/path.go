package catalog

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"dslist/engine/internal/fault"
)

// Home starts a path in the catalog's own folder.
const Home = "<CATALOGFOLDER>"

// The two extensions that are not spelled out.
const (
	NoExtension  = "."
	AnyExtension = "*"
)

// These are compiled when they are needed, not at each start.
var (
	variable  = lazily(`\$[A-Za-z_]\w*|\$\{[^}]*\}?|\$\([^)]*\)?|%[A-Za-z_]\w*%`)
	extension = lazily(`^[\pL\pN_$#@+-]+$`)
)

func lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

func isSeparator(r rune) bool { return r == '/' || r == '\\' }

// Folder returns the host's path for the folder of a dynamic PDS, given the catalog's own.
func Folder(home, text string) (string, error) {
	refuse := func(why string) (string, error) {
		return "", fault.Errorf(fault.ErrInvalid, "%s cannot be the folder of a dynamic PDS: %s", text, why)
	}
	if name := variable().FindString(text); name != "" {
		return refuse(name + " is an environment variable, and those are not supported; give the full path, or start it with " + Home)
	}
	path, ok := resolve(home, strings.ReplaceAll(text, `\`, "/"))
	switch {
	case !ok:
		return refuse("the path must be absolute, or start with " + Home + " and a separator")
	case strings.TrimRightFunc(text, isSeparator) == text:
		return refuse(`the path must end with a separator, / or \`)
	}
	return path, nil
}

// File returns the host's path for the file of a member entry.
func File(home, text string) (string, error) {
	path, ok := resolve(home, text)
	if !ok {
		return "", fault.Errorf(fault.ErrInvalid, "%s cannot be the file of a member: the path must be absolute, or start with %s and a separator", text, Home)
	}
	return path, nil
}

func resolve(home, text string) (string, bool) {
	if len(text) > len(Home) && strings.EqualFold(text[:len(Home)], Home) && isSeparator(rune(text[len(Home)])) {
		return filepath.Join(home, strings.ReplaceAll(text[len(Home):], `\`, "/")), true
	}
	return filepath.Clean(text), filepath.IsAbs(text)
}

// Inside returns an absolute path as seen from the catalog's folder, if it lies in that.
func Inside(home, path string) (string, bool) {
	rel, err := filepath.Rel(home, path)
	return filepath.ToSlash(rel), err == nil && filepath.IsLocal(rel)
}

// Spell is the reverse of File. A path in the catalog's folder is spelled so that the two can move together.
func Spell(home, path string) string {
	if rel, ok := Inside(home, path); ok && !strings.Contains(rel, `\`) {
		return Home + "/" + rel
	}
	return path
}

// Extensions reads lists of file name extensions, with or without their dots.
func Extensions(lists []string) ([]string, error) {
	var all []string
	for ext := range strings.FieldsSeq(strings.ReplaceAll(strings.Join(lists, " "), ",", " ")) {
		if ext != NoExtension && ext != AnyExtension {
			typed := ext
			if ext = strings.TrimPrefix(strings.TrimPrefix(ext, "*"), "."); !extension().MatchString(ext) {
				return nil, fault.Errorf(fault.ErrInvalid, "%q is not a file name extension", typed)
			}
		}
		if !slices.Contains(all, ext) {
			all = append(all, ext)
		}
	}
	if len(all) == 0 {
		return nil, fault.Errorf(fault.ErrInvalid, "a dynamic PDS needs a list of extensions, such as 'CBL CPY'; %s stands for none, and %s for any", NoExtension, AnyExtension)
	}
	return all, nil
}

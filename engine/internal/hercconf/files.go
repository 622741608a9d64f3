package hercconf

import (
	"net/netip"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/spf13/afero"
	"golang.org/x/text/encoding/charmap"
)

// files finds what a configuration names. Many were written on Windows, with its slashes,
// its code page and its disregard of case.
type files struct {
	fs   afero.Fs
	root string
}

// resolve returns the path of a file, and whether it exists.
func (f files) resolve(name string) (string, bool) {
	path := filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	if !filepath.IsAbs(path) {
		path = filepath.Join(f.root, path)
	}
	path, exists := f.anyCase(filepath.Clean(path))
	if decoded, err := charmap.Windows1252.NewDecoder().String(name); !exists && err == nil && !utf8.ValidString(name) {
		return f.resolve(decoded)
	}
	return path, exists
}

// anyCase returns a path as it is spelled on the disk. Of one that does not exist, it corrects the folders that do.
func (f files) anyCase(path string) (string, bool) {
	if _, err := f.fs.Stat(path); err == nil || filepath.Dir(path) == path {
		return path, err == nil
	}
	folder, exists := f.anyCase(filepath.Dir(path))
	name := filepath.Base(path)
	var matches []string
	if exists {
		for _, other := range f.names(folder) {
			if other == name {
				return filepath.Join(folder, name), true
			} else if strings.EqualFold(other, name) {
				matches = append(matches, other)
			}
		}
	}
	if len(matches) == 1 {
		name = matches[0]
	}
	return filepath.Join(folder, name), len(matches) == 1
}

// names is empty for a folder that cannot be read.
func (f files) names(folder string) []string {
	if isFolder, _ := afero.IsDir(f.fs, folder); !isFolder {
		return nil
	}
	dir, err := f.fs.Open(folder)
	if err != nil {
		return nil
	}
	defer func() { _ = dir.Close() }() // only read
	names, _ := dir.Readdirnames(-1)
	return names
}

// template resolves a shadow file template. To miss a shadow over its letter case would show stale data,
// so the spelling of a file that differs only in that, and in having the digit 1, is taken over.
func (f files) template(name string) string {
	path, _ := f.resolve(name)
	folder, base := filepath.Split(path)
	spelled := base
	for _, other := range f.names(filepath.Clean(folder)) {
		for i := range min(len(other), len(base)) {
			if other[i] != '1' || i+1 < len(other) && other[i+1] != '.' {
				continue
			}
			if candidate := other[:i] + base[i:i+1] + other[i+1:]; candidate == base {
				return path
			} else if strings.EqualFold(candidate, base) {
				spelled = candidate
			}
		}
	}
	return folder + spelled
}

// isAddress reports host[:port[:device]], where that cannot be a file's name.
func isAddress(name string) bool {
	host, _, hasPort := strings.Cut(name, ":")
	_, err := netip.ParseAddr(host)
	return !strings.ContainsAny(name, `/\`) && (err == nil || host == "localhost" || hasPort && len(host) > 1)
}

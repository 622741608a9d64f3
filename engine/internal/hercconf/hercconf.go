// Package hercconf finds the disks in a Hercules configuration file. It runs nothing and connects to nothing.
package hercconf

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/afero"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"dslist/engine/internal/fault"
)

// Bounds far above any real configuration, for those that include each other without end.
const (
	maxFile, maxIncludes, maxDisks = 1 << 20, 200, 4096
)

// Disk is a device statement for one disk.
type Disk struct {
	Number Number
	// Path and Shadow, the sf= template, lead to the files from the working folder.
	Path, Shadow string
	ReadOnly     bool
	// Remote reports that Path is the address of a shared device server.
	Remote bool
	// Where is the statement's file and line.
	Where string
}

// Config is the disks of a configuration, in its order.
type Config struct {
	Disks []Disk
	// Notes say what was passed over that may have been about disks.
	Notes []string
}

// Read reads a configuration and those that it includes. env looks up environment variables.
//
// Hercules resolves paths against the folder in which it is started, and the file does not say which that is.
// So each likely folder is tried, and the first under which most of the files exist is taken.
func Read(fs afero.Fs, path string, env func(string) string) (Config, error) {
	text, err := readText(fs, path)
	if err != nil {
		return Config{}, err
	}
	folder := filepath.Dir(path)
	roots := []string{folder, filepath.Join(folder, ".."), filepath.Join(folder, "..", ".."), "."}
	if absolute, err := filepath.Abs(folder); err == nil && strings.EqualFold(filepath.Base(absolute), "conf") {
		roots[0], roots[1] = roots[1], roots[0]
	}
	var best *parser
	for _, root := range roots {
		p := &parser{files: files{fs, root}, env: env, symbols: map[string]string{}}
		// Once an installation has been found, a fuller one further away must not be taken for it.
		if p.parse(path, text); best == nil || p.found > best.found {
			best = p
		}
		if best.disksFound > 0 {
			break
		}
	}
	return best.Config, nil
}

// readText reads a file as editors on any host may have saved it.
func readText(fs afero.Fs, path string) (string, error) {
	if info, err := fs.Stat(path); err != nil {
		return "", err
	} else if !info.Mode().IsRegular() || info.Size() > maxFile {
		return "", fault.Errorf(fault.ErrInvalid, "%s is not a Hercules configuration, which is a text file of at most 1 MB", path)
	}
	data, err := afero.ReadFile(fs, path)
	if err != nil {
		return "", err
	}
	unmarked := encoding.Nop // a path is its bytes
	switch {
	case len(data) > 1 && data[0] != 0 && data[1] == 0:
		unmarked = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case len(data) > 1 && data[0] == 0 && data[1] != 0:
		unmarked = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	data, err = io.ReadAll(transform.NewReader(bytes.NewReader(data), unicode.BOMOverride(unmarked.NewDecoder())))
	if data = bytes.TrimRight(data, "\x00"); err != nil || bytes.IndexByte(data, 0) >= 0 {
		return "", fault.Errorf(fault.ErrInvalid, "%s is not a Hercules configuration: it has zero bytes, which text does not", path)
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x1a", "", "\ufeff", "").Replace(string(data)), nil
}

type parser struct {
	Config
	files
	env      func(string) string
	symbols  map[string]string
	open     []string // the files being read, outermost first
	includes int
	// found counts the includes and disks that exist under the root.
	found, disksFound int
}

func (p *parser) lookup(name string) string {
	if value, defined := p.symbols[name]; defined {
		return value
	}
	return p.env(name)
}

func (p *parser) notef(where, format string, args ...any) {
	p.Notes = append(p.Notes, where+": "+fmt.Sprintf(format, args...))
}

func (p *parser) parse(path, text string) {
	p.open = append(p.open, filepath.Clean(path))
	for i, line := range strings.Split(text, "\n") {
		where := fmt.Sprintf("%s line %d", path, i+1)
		if len(line) > maxLine {
			p.notef(where, "it is longer than %d characters, and is left out.", maxLine)
			continue
		}
		switch w := p.statement(line, p.lookup); {
		case len(w) < 2:
		case strings.EqualFold(w[0], "DEFSYM"):
			p.symbols[w[1]] = strings.Join(w[2:], " ")
		case strings.EqualFold(w[0], "INCLUDE"):
			p.include(where, w[1])
		case isDisk(w[1]):
			p.device(where, line, w[0])
		}
	}
	p.open = p.open[:len(p.open)-1]
}

// statement returns the words of a line. The ATTACH command is a device statement by another name.
func (p *parser) statement(line string, lookup func(string) string) []string {
	w := words(expand(line, lookup))
	if len(w) > 0 && strings.EqualFold(w[0], "ATTACH") {
		return w[1:]
	}
	return w
}

func (p *parser) include(where, name string) {
	path, exists := p.resolve(name)
	if exists {
		p.found++
	} else if beside, ok := (files{p.fs, filepath.Dir(p.open[len(p.open)-1])}).resolve(name); ok {
		path, exists = beside, true
	}
	switch p.includes++; {
	case !exists:
		p.notef(where, "the included file %s is missing.", path)
	case slices.Contains(p.open, path):
		p.notef(where, "%s includes itself, and is read only once.", path)
	case p.includes > maxIncludes:
		p.notef(where, "%s is not read: there are more than %d includes.", path, maxIncludes)
	default:
		text, err := readText(p.fs, path)
		if err != nil {
			p.notef(where, "%v.", err)
		}
		p.parse(path, text)
	}
}

// isDisk reports the CKD and FBA device types, with or without a model. An FBA disk is listed with the reason that it does not open.
func isDisk(deviceType string) bool {
	deviceType, _, _ = strings.Cut(deviceType, "-")
	return slices.Contains([]string{
		"2305", "2311", "2314", "3330", "3340", "3350", "3375", "3380", "3390", "9345",
		"0671", "3310", "3370", "9313", "9332", "9335", "9336",
	}, deviceType)
}

func (p *parser) device(where, line, group string) {
	devices := numbers(group)
	if devices == nil && group != "" && strings.ContainsRune("0123456789", rune(group[0])) {
		p.notef(where, "%q is not a device number, so this disk is left out.", group)
	}
	for _, n := range devices {
		w := p.statement(line, func(name string) string {
			if value, ok := n.symbol(name); ok {
				return value
			}
			return p.lookup(name)
		})
		switch {
		case len(w) < 3 || w[2] == "":
			p.notef(where, "disk %s has no file.", n)
			return
		case len(p.Disks) == maxDisks:
			p.notef(where, "disks beyond the first %d are left out.", maxDisks)
			return
		}
		p.Disks = append(p.Disks, p.disk(where, n, w[2], w[3:]))
	}
}

func (p *parser) disk(where string, n Number, file string, options []string) Disk {
	d, exists := Disk{Number: n, Where: where}, false
	if d.Path, exists = p.resolve(file); exists {
		p.found, p.disksFound = p.found+1, p.disksFound+1
	} else if isAddress(file) {
		d.Path, d.Remote = file, true
	}
	for _, option := range options {
		switch name, value, _ := strings.Cut(option, "="); strings.ToLower(name) {
		case "sf":
			if value != "" {
				d.Shadow = p.template(value)
			}
		case "ro", "rdonly", "readonly", "fakewrite", "fakewrt", "fw":
			d.ReadOnly = true
		}
	}
	return d
}

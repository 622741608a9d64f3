// Package lessons runs hands-on lessons over the real panels, on scratch volumes. docs/learning.md describes their files.
package lessons

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

const (
	formatVersion = 1
	largestFile   = 1 << 20
)

//go:embed course/*.toml
var course embed.FS

// lesson is one file.
type lesson struct {
	Version int      `toml:"version"`
	Title   string   `toml:"title"`
	Summary string   `toml:"summary"`
	Intro   string   `toml:"intro"`
	Closing string   `toml:"closing"`
	Start   string   `toml:"start"`
	Setup   []string `toml:"setup"`
	Steps   []step   `toml:"step"`

	id      string // the file's name, without its extension
	problem error  // why it cannot be run
}

type step struct {
	Text   string   `toml:"text"`
	Hint   string   `toml:"hint"`
	Then   string   `toml:"then"`
	Before []string `toml:"before"`
	Job    []string `toml:"job"`
	Check  []string `toml:"check"`
	Answer string   `toml:"answer"`
	Stuck  []string `toml:"stuck"`
}

// load reads the built-in lessons and then a teacher's, each in the order of their names.
// A teacher's file replaces a built-in one of the same name.
func load(own fs.FS) []lesson {
	builtIn, _ := fs.Sub(course, "course")
	var all []lesson
	for _, folder := range []fs.FS{builtIn, own} {
		names, _ := fs.Glob(folder, "*.toml") // a folder that is not there has no lessons
		for _, name := range names {
			l := readLesson(folder, name)
			if i := slices.IndexFunc(all, func(other lesson) bool { return other.id == l.id }); i >= 0 {
				all[i] = l
			} else {
				all = append(all, l)
			}
		}
	}
	return all
}

func readLesson(folder fs.FS, name string) (l lesson) {
	var data []byte
	info, err := fs.Stat(folder, name)
	if err == nil && (info.Size() > largestFile || !info.Mode().IsRegular()) {
		err = errors.New("it is not a file of at most 1 MB")
	}
	if err == nil {
		data, err = fs.ReadFile(folder, name)
	}
	if err == nil {
		l, err = parse(data)
	}
	if err != nil {
		l = lesson{Title: name, problem: fmt.Errorf("lesson %s: %w", name, err)}
	}
	l.id = strings.TrimSuffix(name, path.Ext(name))
	return l
}

func parse(data []byte) (l lesson, err error) {
	err = toml.NewDecoder(bytes.NewReader(data)).DisallowUnknownFields().Decode(&l)
	if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := syntax.Position()
		if err = fmt.Errorf("line %d: %w", line, syntax); len(syntax.Key()) > 0 {
			err = fmt.Errorf("%w (%s)", err, strings.Join(syntax.Key(), "."))
		}
	}
	switch _, unread := errors.AsType[*toml.DecodeError](err); {
	case l.Version != formatVersion && (l.Version != 0 || !unread):
		return l, fmt.Errorf("it is version %d, and this program reads version %d", l.Version, formatVersion)
	case err != nil:
		return l, err
	case l.Title == "" || len(l.Steps) == 0:
		return l, errors.New("it needs a title and at least one step")
	}
	if err := each(l.Setup, parseAction); err != nil {
		return l, fmt.Errorf("setup: %w", err)
	}
	for i, s := range l.Steps {
		if err := s.validate(); err != nil {
			return l, fmt.Errorf("step %d: %w", i+1, err)
		}
	}
	return l, nil
}

func (s step) validate() error {
	switch {
	case s.Text == "":
		return errors.New("it has no text")
	case s.Answer == "" && len(s.Check)+len(s.Job) == 0:
		return errors.New("it needs a check, an answer or a job")
	case s.Answer != "" && len(strings.Fields(s.Answer)) != 2:
		return fmt.Errorf("the answer %q is not a subject and a fact", s.Answer)
	}
	return errors.Join(each(slices.Concat(s.Before, s.Job), parseAction), each(slices.Concat(s.Check, s.Stuck), parseCheck))
}

// each returns the first error of parsing the lines.
func each[T any](lines []string, parse func(string) (T, error)) error {
	for _, line := range lines {
		if _, err := parse(line); err != nil {
			return err
		}
	}
	return nil
}

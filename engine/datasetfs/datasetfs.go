// Package datasetfs shows mounted volumes as a read-only [fs.FS]:
//
//	VOLUME/DATA.SET           a sequential data set
//	VOLUME/LIBRARY/MEMBER     a member, or an alias
//
// VOLUME is an [engine.Volume.ID]. Names are spelled as the engine spells them, in upper case, and as X'C1FF'
// where they have bytes that cannot be typed. Files can seek, so [net/http.FileServerFS] can serve them.
//
// A data set whose records cannot be read, such as a VSAM cluster, is listed, and reading it gives the reason.
// FileInfo.Sys returns the [engine.Volume], [engine.DataSet] or [engine.Member]. FileInfo.Size reads the whole
// file, since a volume does not record it.
package datasetfs

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"slices"
	"strings"

	"dslist/engine"
)

// New returns a view of the volumes of s, in which files have the given form. It is safe for concurrent use.
func New(s *engine.System, form engine.Form) fs.FS { return &view{s, form} }

type view struct {
	system *engine.System
	form   engine.Form
}

// Open implements fs.FS.
func (v *view) Open(name string) (fs.File, error) {
	n, err := v.find(name)
	switch {
	case err != nil:
		return nil, pathError("open", name, err)
	case n.IsDir():
		return &folder{node: n, path: name}, nil
	}
	return &file{node: n, path: name}, nil
}

func pathError(op, path string, err error) error {
	if errors.Is(err, engine.ErrNotFound) {
		err = fs.ErrNotExist
	}
	return &fs.PathError{Op: op, Path: path, Err: err}
}

func (v *view) find(path string) (n *node, err error) {
	if !fs.ValidPath(path) {
		return nil, fs.ErrInvalid
	}
	if n = (&node{view: v, base: ".", level: rootLevel}); path == "." {
		return n, nil
	}
	for base := range strings.SplitSeq(path, "/") {
		if n, err = v.child(n, base); err != nil {
			return nil, err
		}
		// The engine takes several spellings of a name, and a file has only one.
		if n.base != base {
			return nil, fs.ErrNotExist
		}
	}
	return n, nil
}

func (v *view) child(parent *node, base string) (*node, error) {
	switch parent.level {
	case rootLevel:
		all := v.volumes()
		if i := slices.IndexFunc(all, func(n *node) bool { return n.base == base }); i >= 0 {
			return all[i], nil
		}
	case volumeLevel:
		if name, err := v.system.ParseName(base); err == nil {
			name.Volume = parent.name.Volume
			d, err := v.system.Stat(name)
			return v.dataSet(d), err
		}
	case libraryLevel:
		if name, err := v.system.ParseMember(base); err == nil {
			m, err := v.system.Member(parent.name.With(name))
			return v.member(parent, m), err
		}
	}
	return nil, fs.ErrNotExist
}

// children lists a folder. With an error it still has what could be read.
func (v *view) children(parent *node) (all []*node, err error) {
	switch parent.level {
	case rootLevel:
		all = v.volumes()
	case volumeLevel:
		var list []engine.DataSet
		list, _, err = v.system.List(context.Background(), engine.Query{Volume: parent.name.Volume})
		for _, d := range list {
			all = append(all, v.dataSet(d))
		}
	default:
		for batch, failure := range v.system.Members(context.Background(), parent.name, "") {
			for _, m := range batch {
				all = append(all, v.member(parent, m))
			}
			err = errors.Join(err, failure)
		}
	}
	slices.SortStableFunc(all, func(a, b *node) int { return strings.Compare(a.base, b.base) })
	return slices.CompactFunc(all, func(a, b *node) bool { return a.base == b.base }), err
}

// isPlain reports whether a name can be an element of a path as it is.
func isPlain(name string) bool {
	return name != "." && fs.ValidPath(name) && !strings.ContainsAny(name, `/\`)
}

func (v *view) volumes() (all []*node) {
	for _, volume := range v.system.Volumes() {
		base := volume.ID
		if !isPlain(base) {
			base = strings.ReplaceAll(url.PathEscape(base), ".", "%2E")
		}
		if volume.Problem == nil && base != "" {
			all = append(all, &node{view: v, base: base, level: volumeLevel, name: engine.Name{Volume: volume.ID}, sys: volume})
		}
	}
	return all
}

func (v *view) dataSet(d engine.DataSet) *node {
	n := &node{view: v, base: d.Name.DataSet.Spell(v.system.CodePage(engine.Name{})), level: fileLevel, name: d.Name, modified: d.Created, sys: d}
	if !isPlain(n.base) {
		n.base = fmt.Sprintf("X'%X'", d.Name.DataSet[:])
	}
	if d.Library {
		n.level = libraryLevel
	}
	return n
}

func (v *view) member(library *node, m engine.Member) *node {
	n := &node{view: v, base: m.Name.Spell(v.system.CodePage(engine.Name{})), level: fileLevel, name: library.name.With(m.Name), modified: library.modified, sys: m}
	if stats, ok := m.Stats(); ok {
		n.modified = stats.Changed
	}
	return n
}

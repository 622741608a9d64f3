// Package pdse is dslist's own paged library, which behaves as IBM's PDSE does but is not laid out like it.
// docs/pdse.md describes the bytes. Pages are changed in place: the volume's journal makes a change all or nothing.
package pdse

import (
	"dslist/engine/internal/block"
	"dslist/engine/internal/library"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/vtoc"
	"dslist/volumes"
)

// cachedPages bounds what is kept of the trees between calls.
const cachedPages = 2048

// Library is a PDSE. Others may change it at any time between two calls.
type Library struct {
	ref  vtoc.Ref
	last *store

	expected []member.Entry // see Expect
	ready    []*reader      // for the first of them; nil for one that is to be opened as usual
}

// New returns the PDSE at ref.
func New(ref vtoc.Ref) *Library { return &Library{ref: ref} }

// view runs fn on the library as it is now. While the header stays the same, so does everything else.
func (l *Library) view(fn func(*store) error) error {
	return l.ref.Image.View(func(tx *volumes.Tx) error {
		if s := l.last; s != nil && s.loaded < cachedPages && s.resume(tx) {
			return fn(s)
		}
		table, err := vtoc.ReadAsFar(tx, &l.ref.Name)
		if err != nil {
			return err
		}
		d, err := table.Find(l.ref.Name)
		if err != nil {
			return err
		}
		s, err := openStore(d, l.ref.Meter)
		if err != nil {
			return err
		}
		l.last = s
		return fn(s)
	})
}

func (s *store) lookup(name names.Member) (it item, found bool, err error) {
	cell, err := s.names.get(name[:])
	if cell != nil {
		it, err = decodeItem(namesPage, cell)
	}
	return it, cell != nil && err == nil, err
}

func (s *store) find(name names.Member) (item, error) {
	it, found, err := s.lookup(name)
	if err == nil && !found {
		err = library.NotFound(name)
	}
	return it, err
}

// Find implements library.Library.
func (l *Library) Find(name names.Member) (member.Entry, error) {
	var it item
	err := l.view(func(s *store) (err error) {
		it, err = s.find(name)
		return err
	})
	return it.Entry, err
}

// Open implements library.Library. It reads the version that the name has by now, and keeps that until Close.
// The marks of the reader are record tokens.
func (l *Library) Open(e member.Entry) (block.Reader, error) {
	if r := l.takeReady(e.Name); r != nil {
		return r, nil
	}
	return l.open(func(s *store) (item, error) { return s.find(e.Name) })
}

// FindToken returns an entry of the member with a token: its own name rather than an alias, if it has one.
func (l *Library) FindToken(token block.TTR) (member.Entry, error) {
	var it item
	err := l.view(func(s *store) error {
		main, err := s.mainOf(member.Entry{TTR: token})
		if err == nil {
			it, err = s.holderOf(token, main)
		}
		return err
	})
	return it.Entry, err
}

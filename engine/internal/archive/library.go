package archive

import (
	"cmp"
	"errors"
	"io"
	"iter"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/library"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/sequential"
	"dslist/engine/internal/vtoc"
)

var (
	errReadOnly = fault.Errorf(fault.ErrReadOnly, "an archive is read-only: receive it onto a volume first")
	errPrograms = fault.Errorf(fault.ErrUnsupported,
		"its members are program objects, whose format IBM does not publish: they can be listed, but only z/OS can load them, into a PDSE")
)

// Library is a file that is Unloaded.
type Library struct{ File *File }

// Entries implements library.Library.
func (l Library) Entries() iter.Seq2[[]member.Entry, error] {
	return func(yield func([]member.Entry, error) bool) {
		c, err := l.File.contents()
		if err != nil {
			yield(nil, err)
			return
		}
		yield(slices.Clone(c.library.Entries), c.library.Damage)
	}
}

// Find implements library.Library.
func (l Library) Find(name names.Member) (member.Entry, error) {
	c, err := l.File.contents()
	if err != nil {
		return member.Entry{}, err
	}
	i, found := slices.BinarySearchFunc(c.library.Entries, name, func(e member.Entry, name names.Member) int { return e.Name.Compare(name) })
	if !found {
		return member.Entry{}, library.NotFound(name)
	}
	return c.library.Entries[i], nil
}

// Open implements library.Library.
func (l Library) Open(e member.Entry) (block.Reader, error) {
	if l.File.Programs {
		return nil, errPrograms
	}
	c, err := l.File.contents()
	if err != nil {
		return nil, err
	}
	blocks, whole := c.library.Members[e.TTR]
	if !whole {
		return nil, cmp.Or(c.library.Damage, library.NotFound(e.Name))
	}
	return block.FromSlice(blocks), nil
}

// Edit implements library.Library, by refusing.
func (Library) Edit(*vtoc.Update) (library.Editor, error) { return nil, errReadOnly }

// Sequential is a file that is not Unloaded.
type Sequential struct{ File *File }

// Open implements sequential.Store.
func (s Sequential) Open(bool) (block.Reader, error) {
	c, err := s.File.contents()
	if err != nil {
		return nil, err
	}
	return &endingIn{Reader: block.FromSlice(c.blocks), damage: c.damage}, nil
}

// Write implements sequential.Store, by refusing.
func (Sequential) Write(*vtoc.Update, sequential.Output) error { return errReadOnly }

// endingIn reports damage, if there is any, once before the end.
type endingIn struct {
	block.Reader
	damage   error
	reported bool
}

func (r *endingIn) Next() (block.Block, error) {
	b, err := r.Reader.Next()
	if errors.Is(err, io.EOF) && r.damage != nil && !r.reported {
		r.reported = true
		return b, r.damage
	}
	return b, err
}

func (r *endingIn) Point(m block.Mark) error {
	r.reported = false
	return r.Reader.Point(m)
}

package pdse

import (
	"cmp"
	"errors"
	"iter"
	"slices"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/internal/task"
)

// A listing's first look at the directory fills a screen. Later ones take more, and pass it on in batches.
const firstLook, laterLook, batchSize = 200, 1 << 16, 1024

// Entries implements library.Library. No lock waits for the caller.
func (l *Library) Entries() iter.Seq2[[]member.Entry, error] {
	return func(yield func([]member.Entry, error) bool) {
		var place listing
		background := New(l.ref) // The caller may use l meanwhile.
		for look := place.next(l, firstLook); ; look = task.Ahead(place.next(background, laterLook)) {
			for batch, err := range look {
				if !yield(batch, err) || err != nil && !errors.Is(err, fault.ErrDamaged) {
					return
				}
			}
			if place.from == nil {
				return
			}
		}
	}
}

// listing is how far a listing has come.
type listing struct {
	from []byte // the next name; nil at the start and at the end
}

// next takes one look at the directory, for so many entries. The last batch comes after the view has ended.
func (place *listing) next(l *Library, count int) iter.Seq2[[]member.Entry, error] {
	return func(yield func([]member.Entry, error) bool) {
		var rest []member.Entry
		from, wanted := place.from, true
		place.from = nil
		err := l.view(func(s *store) (err error) {
			rest, place.from, err = s.list(from, count, func(batch []member.Entry) bool {
				wanted = yield(batch, nil)
				return wanted
			})
			return err
		})
		if wanted {
			yield(rest, err)
		}
	}
}

// list passes up to count entries from a name on to full, in whole batches. It returns the rest of them, and
// the name after them if there is one.
func (s *store) list(from []byte, count int, full func([]member.Entry) bool) (batch []member.Entry, next []byte, first error) {
	size := min(count, batchSize, headNames.Int(s.head))
	batch = make([]member.Entry, 0, size)
	var arena []byte // for the user data
	s.borrowing = true
	defer func() { s.borrowing = false }()
	err := s.names.scan(from, func(cell []byte) bool {
		if count == 0 {
			next = slices.Clone(s.names.key(cell))
			return false
		}
		if len(batch) == batchSize {
			if !full(batch) {
				return false
			}
			batch = make([]member.Entry, 0, size)
		}
		batch = append(batch, member.Entry{})
		e := &batch[len(batch)-1]
		_, err := decodeCell(e, namesPage, cell)
		if err != nil {
			batch = batch[:len(batch)-1]
		} else {
			if e.Alias {
				e.AliasOf, err = s.mainOf(*e)
			}
			if len(e.UserData) > cap(arena)-len(arena) {
				arena = make([]byte, 0, 4*PageSize)
			}
			start := len(arena)
			arena = append(arena, e.UserData...)
			e.UserData = arena[start:len(arena):len(arena)]
			count--
		}
		if first == nil {
			first = err
		}
		return true
	})
	return batch, next, cmp.Or(err, first)
}

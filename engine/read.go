package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/hostlib"
	"dslist/engine/internal/library"
	"dslist/engine/internal/record"
)

// ReadOptions changes what a Reader returns.
type ReadOptions struct {
	// Blocks returns each block as one record, descriptors and all. It also reads IBM's own layouts, which are otherwise refused.
	Blocks bool
	// PastEnd reads on past the end of a sequential data set, into what its tracks held before.
	PastEnd bool
	// Generation makes Read open an older version of a PDSE's member: by its number, or counting back from -1.
	Generation int
}

// Reader reads the records of a member or a sequential data set, in little memory whatever their number.
// Until it is closed it keeps the version that it opened. It serves one goroutine at a time.
type Reader struct {
	Name   Name
	Format Format
	Member Member // zero for sequential data

	blocks  block.Reader
	records *record.Reader
	keyed   bool // a block so far has had a key
	held    locks
	notes   func() Notes // what reading has done to the data so far
}

// Read opens a member or a sequential data set.
func (s *System) Read(ctx context.Context, n Name, o ReadOptions) (*Reader, error) {
	l, held, err := s.open(ctx, n, using(), reading())
	if err != nil {
		return nil, err
	}
	r, err := l.read(n.Member, o)
	if err != nil {
		held.release()
		return nil, err
	}
	r.held = held
	return r, nil
}

// read opens the data without taking locks.
func (l *located) read(name MemberName, o ReadOptions) (*Reader, error) {
	if o.Generation != 0 {
		return l.readGeneration(name, o)
	}
	if !name.IsZero() {
		if err := l.asLibrary(); err != nil {
			return nil, err
		}
		m, err := l.library.Find(name)
		if err != nil {
			return nil, about(l.Name, err)
		}
		return l.readMember(m, o)
	}
	raw := o.Blocks && l.Kind == Foreign
	switch {
	case l.opaque != nil && !raw:
		return nil, l.opaque
	case l.sequential == nil:
		return nil, fault.Errorf(ErrInvalid, "%s is a library: name a member, as in %[1]s(NAME)", l.Name)
	}
	blocks, err := l.sequential.Open(o.PastEnd || l.opaque != nil)
	if err != nil {
		return nil, about(l.Name, err)
	}
	return l.newReader(Member{}, blocks, o), nil
}

func (l *located) readMember(m Member, o ReadOptions) (*Reader, error) {
	blocks, err := l.library.Open(m)
	if err != nil {
		return nil, about(l.Name.With(m.Name), err)
	}
	return l.newReader(m, blocks, o), nil
}

func (l *located) newReader(m Member, blocks block.Reader, o ReadOptions) *Reader {
	f := l.Format
	if o.Blocks {
		f = Format{RECFM: record.U, BlockSize: block.MaxSize}
	}
	r := &Reader{Name: l.Name.With(m.Name), Format: f, Member: m, blocks: blocks, notes: l.readingNotes}
	r.records = record.NewReader(f, keyWatch{blocks, &r.keyed})
	return r
}

// keyWatch notices keys, which records leave out.
type keyWatch struct {
	block.Reader
	seen *bool
}

func (w keyWatch) Next() (block.Block, error) {
	b, err := w.Reader.Next()
	*w.seen = *w.seen || len(b.Key) > 0
	return b, err
}

func keysLost(n Name) error {
	return fault.Errorf(ErrUnsupported, "the blocks of %s have keys, which writing records would lose", n)
}

// Next returns a record, valid until the next call, or [io.EOF]. After [ErrDamaged] it may be called again,
// to go on past the damage.
func (r *Reader) Next() ([]byte, error) {
	rec, err := r.records.Next()
	if err != nil && !errors.Is(err, io.EOF) {
		err = about(r.Name, err)
	}
	return rec, err
}

// All streams the remaining records, up to the first error.
func (r *Reader) All() Records {
	return func(yield func([]byte, error) bool) {
		for rec, err := range r.records.All() {
			if err != nil {
				err = about(r.Name, err)
			}
			if !yield(rec, err) {
				return
			}
		}
	}
}

// Note returns the position of the record that Next would return.
func (r *Reader) Note() Position { return r.records.Note() }

// Point goes to a position that Note gave.
func (r *Reader) Point(p Position) error { return about(r.Name, r.records.Point(p)) }

// Close lets go of the data. It may be called more than once.
func (r *Reader) Close() {
	if r.blocks != nil {
		r.blocks.Close()
		r.blocks = nil
	}
	r.held.release()
}

// ReadMembers opens each member that fits a pattern, aliases included, in the order that is quickest to read.
// Each Reader is closed for the caller. A member or directory block that cannot be read comes as an error,
// and the others still follow.
func (s *System) ReadMembers(ctx context.Context, n Name, pattern string, o ReadOptions) iter.Seq2[*Reader, error] {
	return func(yield func(*Reader, error) bool) {
		l, held, err := s.openLibrary(ctx, n, using(), reading())
		if err != nil {
			yield(nil, err)
			return
		}
		defer held.release()
		fits, err := s.MemberFilter(pattern)
		if err != nil {
			yield(nil, err)
			return
		}
		all, err := library.All(l.library)
		if err != nil && !yield(nil, about(l.Name, err)) {
			return
		}
		all = slices.DeleteFunc(all, func(m Member) bool { return !fits(m.Name) })
		slices.SortStableFunc(all, func(a, b Member) int { return cmp.Compare(a.TTR, b.TTR) })
		report := progressOf(ctx)
		l.expect(all)
		for i, m := range all {
			if err := ctx.Err(); err != nil {
				yield(nil, err)
				return
			}
			report(int64(i), int64(len(all)))
			r, err := l.readMember(m, o)
			if errors.Is(err, ErrNotFound) {
				continue // deleted from a shared library since it was listed
			}
			more := yield(r, err)
			if r != nil {
				r.Close()
			}
			if !more {
				return
			}
		}
	}
}

// readingNotes says how what has been read may differ from the data.
func (l *located) readingNotes() Notes {
	if host, ok := l.library.(*hostlib.Library); ok {
		return host.Notes()
	} else if l.mayGoOn {
		return Notes{fmt.Sprintf("%s fills its space on volume %s and is not marked as ending there: it may go on, on a volume that is not mounted.",
			l.Name, l.Volumes[len(l.Volumes)-1])}
	}
	return nil
}

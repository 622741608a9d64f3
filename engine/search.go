package engine

import (
	"bytes"
	"context"
	"iter"

	"dslist/engine/internal/fault"
)

// Hit is a record that a search found.
type Hit struct {
	Name   Name
	Line   int    // from 1
	Record []byte // the caller's to keep
}

// MatchText returns a test for records that contain text. Unless exact, letter case is ignored.
func MatchText(text string, exact bool, page *CodePage) (func(record []byte) bool, error) {
	want, err := page.Encode(text)
	if err != nil {
		return nil, fault.Errorf(ErrInvalid, "cannot search for %q: %w", text, err)
	}
	var fold [256]byte
	for b := range fold {
		if fold[b] = byte(b); !exact {
			fold[b] = page.Upper(byte(b))
		}
	}
	folded := func(dst, src []byte) []byte {
		for _, b := range src {
			dst = append(dst, fold[b])
		}
		return dst
	}
	want = folded(nil, want)
	var scratch []byte
	return func(record []byte) bool {
		scratch = folded(scratch[:0], record)
		return bytes.Contains(scratch, want)
	}, nil
}

// Search streams the matching records of a sequential data set, of a member, or of those of a library's members
// that fit a pattern. What cannot be read comes as an error, and the search goes on.
func (s *System) Search(ctx context.Context, n Name, pattern string, match func(record []byte) bool) iter.Seq2[Hit, error] {
	return func(yield func(Hit, error) bool) {
		scan := func(r *Reader, err error) bool {
			if err != nil {
				return yield(Hit{Name: n}, err)
			}
			defer r.Close()
			line := 0
			for rec, err := range r.All() {
				if line++; err == nil && line%4096 == 0 {
					err = ctx.Err()
				}
				if err != nil {
					return yield(Hit{Name: r.Name, Line: line}, err)
				}
				if match(rec) && !yield(Hit{r.Name, line, bytes.Clone(rec)}, nil) {
					return false
				}
			}
			return true
		}
		if d, err := s.Stat(n); err != nil || !d.Library || !n.Member.IsZero() {
			scan(s.Read(ctx, n, ReadOptions{}))
			return
		}
		s.ReadMembers(ctx, n, pattern, ReadOptions{})(scan)
	}
}

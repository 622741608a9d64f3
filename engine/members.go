package engine

import (
	"cmp"
	"context"
	"iter"
	"slices"
)

// Members lists those of a library's members that fit a pattern, in name order. They come in batches, so that
// the first can be shown at once. A batch may come with [ErrDamaged], and more may follow.
func (s *System) Members(ctx context.Context, n Name, pattern string) iter.Seq2[[]Member, error] {
	return func(yield func([]Member, error) bool) {
		l, held, err := s.openLibrary(ctx, n, using())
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
		for batch, err := range l.library.Entries() {
			if pattern != "" {
				batch = slices.DeleteFunc(slices.Clone(batch), func(m Member) bool { return !fits(m.Name) })
			}
			if !yield(batch, cmp.Or(about(l.Name, err), ctx.Err())) || ctx.Err() != nil {
				return
			}
		}
	}
}

func (s *System) openLibrary(ctx context.Context, n Name, claims ...claim) (*located, locks, error) {
	l, held, err := s.open(ctx, n, claims...)
	if err == nil {
		if err = l.asLibrary(); err != nil {
			held.release()
		}
	}
	return l, held, err
}

// Member looks one member up. AliasOf is not filled in.
func (s *System) Member(n Name) (Member, error) {
	l, _, err := s.openLibrary(context.Background(), n)
	if err != nil {
		return Member{}, err
	}
	m, err := l.library.Find(n.Member)
	return m, about(l.Name, err)
}

// Aliases lists the aliases that would go if the member were deleted.
func (s *System) Aliases(ctx context.Context, n Name) ([]MemberName, error) {
	var aliases []MemberName
	for batch, err := range s.Members(ctx, n, "") {
		if err != nil {
			return nil, err
		}
		for _, m := range batch {
			if m.AliasOf == n.Member {
				aliases = append(aliases, m.Name)
			}
		}
	}
	return aliases, nil
}

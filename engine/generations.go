package engine

import (
	"context"
	"fmt"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/pdse"
)

// Generation is one version of a PDSE's member.
type Generation struct {
	// Member is the directory entry as it was then.
	Member Member
	// Relative is 0 for the current version, -1 for the one before, and so on.
	// Number counts older versions from 1 and never changes; it is 0 for the current one.
	Relative, Number int
	Records, Pages   int
}

func (l *located) generationsOf(name MemberName) (*pdse.Library, error) {
	lib, err := l.asPDSE("generations")
	switch {
	case err != nil:
	case name.IsZero():
		err = fault.Errorf(ErrInvalid, "only a member has generations: name one, as in %s(NAME)", l.Name)
	case l.MaxGenerations == 0 && l.Problem == nil:
		err = fault.Errorf(ErrUnsupported, "%s keeps no generations: it was allocated without MAXGENS", l.Name)
	}
	return lib, err
}

// Generations lists a member's current version, and then the older ones that its PDSE keeps, the newest first.
// [ReadOptions.Generation] reads them.
func (s *System) Generations(ctx context.Context, n Name) ([]Generation, error) {
	l, held, err := s.open(ctx, n, using())
	if err != nil {
		return nil, err
	}
	defer held.release()
	lib, err := l.generationsOf(n.Member)
	if err != nil {
		return nil, err
	}
	versions, err := lib.Generations(n.Member)
	all := make([]Generation, len(versions))
	for i, g := range versions {
		all[i] = Generation{g.Entry, -i, g.Number, g.Records, g.Pages}
	}
	return all, about(l.Name, err)
}

func (l *located) readGeneration(name MemberName, o ReadOptions) (*Reader, error) {
	lib, err := l.generationsOf(name)
	if err != nil {
		return nil, err
	}
	m, blocks, err := lib.OpenGeneration(name, o.Generation)
	if err != nil {
		return nil, about(l.Name, err)
	}
	return l.newReader(m, blocks, o), nil
}

// RestoreGeneration makes a copy of an older version, with its statistics, the member's current one. The version
// that it replaces becomes a generation. The number is as in [ReadOptions.Generation].
func (s *System) RestoreGeneration(ctx context.Context, n Name, generation int) (Notes, error) {
	if generation == 0 {
		return nil, fault.Errorf(ErrInvalid, "generation 0 is the current version of %s: there is nothing to restore", n)
	}
	l, held, err := s.openToChange(ctx, n, using(), holding(n.Member))
	if err != nil {
		return nil, err
	}
	defer held.release()
	return s.update(ctx, fmt.Sprintf("restore generation %d of %s", generation, l.Name.With(n.Member)), l.volumes, func(c *change) error {
		old, err := l.read(n.Member, ReadOptions{Generation: generation})
		if err != nil {
			return err
		}
		defer old.Close()
		return c.editLibrary(l, n.Member, func(lc *libraryChange) error {
			// The pin must be gone by the time that this version may be pushed out.
			return lc.put([]Member{{Name: n.Member, UserData: old.Member.UserData}}, func(yield func(block.Block, error) bool) {
				defer old.Close()
				block.All(old.blocks)(yield)
			})
		})
	})
}

// olderVersions lists the generations of all members; none unless it is a PDSE.
func (l *located) olderVersions() ([]pdse.Generation, error) {
	lib, ok := l.library.(*pdse.Library)
	if !ok {
		return nil, nil
	}
	older, err := lib.AllGenerations()
	return older, about(l.Name, err)
}

package engine

import (
	"cmp"
	"context"
	"strings"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/library"
	"dslist/engine/internal/member"
	"dslist/internal/prose"
)

// StatsReset says what ResetStats does.
type StatsReset struct {
	// Delete removes the statistics. Otherwise they start afresh: level 0, created now, lines counted.
	Delete bool
	// Version and User are 0 and "" to keep what there is.
	Version int
	User    string
}

// ResetStats resets or deletes the ISPF statistics of members of the library n, or of all when none is given.
// Other user data is never touched.
func (s *System) ResetStats(ctx context.Context, n Name, reset StatsReset, members ...MemberName) (Notes, error) {
	if reset.Version < 0 || reset.Version > 99 {
		return nil, fault.Errorf(ErrInvalid, "a version is from 1 to 99, not %d", reset.Version)
	}
	return s.updateLibrary(ctx, "reset statistics in "+n.DataSet.String(), n, func(lc *libraryChange) error {
		if lc.in.RECFM.Undefined() {
			return fault.Errorf(ErrUnsupported, "members of format U have no ISPF statistics")
		}
		if len(members) == 0 {
			all, err := library.All(lc.in.library)
			if err != nil {
				return err
			}
			for _, m := range all {
				members = append(members, m.Name)
			}
		}
		var others []string
		for _, name := range members {
			m, err := lc.find(name)
			if _, has := m.Stats(); err == nil && !has && len(m.UserData) > 0 {
				others = append(others, name.String())
			} else if err == nil {
				err = lc.resetStats(m, reset)
			}
			if err != nil {
				return err
			}
		}
		if len(others) > 0 {
			lc.Notef("Left as they are, since their user data is not ISPF statistics: %s.", prose.Some(others))
		}
		return nil
	})
}

func (lc *libraryChange) resetStats(m Member, reset StatsReset) error {
	if reset.Delete {
		m.UserData = nil
		return lc.Stow(m)
	}
	r, err := lc.in.readMember(m, ReadOptions{})
	if err != nil {
		return err
	}
	defer r.Close()
	lines := 0
	for _, err := range r.All() {
		if err != nil {
			return err
		}
		lines++
	}
	old, _ := m.Stats()
	fresh := Stats{Version: reset.Version, User: strings.ToUpper(reset.User)}
	if fresh.Version == 0 {
		fresh.Version = old.Version
	}
	if fresh.User == "" {
		fresh.User = old.User
	}
	return lc.Stow(member.WithStats(m, lc.system.completeStats(fresh, lines)))
}

func (s *System) completeStats(stats Stats, lines int) Stats {
	if stats.Changed.IsZero() {
		stats.Changed = s.now()
	}
	if stats.Created.IsZero() {
		stats.Created, stats.Initial = stats.Changed, lines
	}
	if stats.User == "" {
		stats.User = s.User()
	}
	stats.Version, stats.Lines = cmp.Or(stats.Version, 1), lines
	return stats
}

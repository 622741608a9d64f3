package chart

import (
	"context"

	"dslist/engine"
)

// Owner returns the name under which a member's regions are on a map: its own, or for an alias that of its member.
func Owner(ctx context.Context, s *engine.System, member engine.Name) engine.Name {
	if m, err := s.Member(member); err != nil || !m.Alias {
		return member
	}
	for batch, err := range s.Members(ctx, member, "") {
		if err != nil && len(batch) == 0 {
			break
		}
		for _, m := range batch {
			if m.Name == member.Member && !m.AliasOf.IsZero() {
				return member.With(m.AliasOf)
			}
		}
	}
	return member
}

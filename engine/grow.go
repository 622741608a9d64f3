package engine

import (
	"context"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/pds"
)

// GrowDirectory gives a PDS that many directory blocks, or with 0 about twice what it has, moving members out of the way.
func (s *System) GrowDirectory(ctx context.Context, n Name, blocks int) (Notes, error) {
	l, _, err := s.openLibrary(ctx, n)
	if err != nil {
		return nil, err
	}
	now := l.allocation().DirectoryBlocks
	if blocks == 0 {
		blocks = 2*now + 1
	}
	if blocks <= now {
		return nil, fault.Errorf(ErrInvalid, "the directory of %s already has %d blocks", l.Name, now)
	}
	gain, err := s.compress(ctx, n, blocks, func(pds.Step) {})
	return Notes{gain.String()}, err
}

package engine

import "dslist/engine/internal/block"

// BlockAddresses returns the TTR of each of a member's blocks, for tests that follow the addresses in load modules.
func (s *System) BlockAddresses(n Name) (ttrs []TTR, _ error) {
	l, err := s.locate(n)
	if err != nil {
		return nil, err
	}
	r, err := l.read(n.Member, ReadOptions{})
	if err != nil {
		return nil, err
	}
	defer r.Close()
	blocks, err := block.Collect(block.All(r.blocks))
	for _, b := range blocks {
		ttrs = append(ttrs, b.TTR)
	}
	return ttrs, err
}

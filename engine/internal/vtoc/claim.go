package vtoc

import (
	"slices"

	"dslist/engine/internal/fault"
)

// claim turns the first free DSCB into an empty one of the given format.
func (v *VTOC) claim(format int) (*dscb, error) {
	for i := range v.dscbs {
		if d := &v.dscbs[i]; d.format() == 0 {
			reset(d.b(), format)
			return d, nil
		}
	}
	return nil, v.full()
}

func (v *VTOC) full() error {
	return fault.Errorf(fault.ErrNoSpace, "the VTOC of volume %s is full: delete a data set", v.Serial)
}

func reset(b []byte, format int) {
	clear(b)
	if dscbFormat.SetInt(b, format); format != format1 {
		copy(b, slices.Repeat([]byte{byte(format & 0xF)}, 4))
	}
}

// resizeChain makes links a chain of n empty DSCBs, or changes nothing.
func (v *VTOC) resizeChain(links []*dscb, n, format int) ([]*dscb, error) {
	if _, free := v.DSCBs(); n-len(links) > free {
		return nil, v.full()
	}
	for _, spare := range links[min(n, len(links)):] {
		clear(spare.b())
	}
	links = slices.Clone(links[:min(n, len(links))])
	for len(links) < n {
		d, err := v.claim(format)
		if err != nil {
			return nil, err
		}
		links = append(links, d)
	}
	for i, d := range links {
		if reset(d.b(), format); i+1 < n {
			links[i+1].at.Put(dscbNext.Bytes(d.b()))
		}
	}
	return links, nil
}

package pdse

import (
	"maps"
	"math/bits"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/field"
)

// mapSpan is how many pages or tokens one page of a map covers.
const mapSpan = 8 * bodySize

// bitmap is the free map or the token map. A bit is on for what is taken; the first is the top bit of a byte.
type bitmap struct {
	store *store
	kind  pageType
	pages map[int][]byte
	dirty map[int]bool
}

func newBitmap(s *store, kind pageType) *bitmap {
	return &bitmap{s, kind, map[int][]byte{}, map[int]bool{}}
}

// freeMapAt is where page i of the free map lies: first among the pages that it covers, but for the header.
func freeMapAt(i int) PageNumber { return PageNumber(max(i*mapSpan, 1)) }

// at returns where page i of the map lies, or 0 if there is none.
func (m *bitmap) at(i int) PageNumber {
	switch {
	case m.kind == tokenMapPage:
		return PageNumber(headTokenMap(i).Int(m.store.head))
	case freeMapAt(i) < m.store.head.top():
		return freeMapAt(i)
	}
	return 0
}

func (m *bitmap) page(i int) ([]byte, error) {
	if page := m.pages[i]; page != nil {
		return page, nil
	}
	page := newPage(m.kind)
	pageUsed.SetInt(page, bodySize)
	pageIndex.SetInt(page, i)
	if n := m.at(i); n != 0 {
		stored, err := m.store.read(n, m.kind)
		if err != nil {
			return nil, err
		}
		if pageIndex.Int(stored) != i {
			return nil, badPage(n, m.kind, "it is another part of the map")
		}
		copy(page[prefixSize:], stored[prefixSize:])
	}
	m.pages[i] = page
	return page, nil
}

func (m *bitmap) taken(n int) (bool, error) {
	page, err := m.page(n / mapSpan)
	return err == nil && page[prefixSize+n%mapSpan/8]&(0x80>>(n%8)) != 0, err
}

// mark turns a bit over. If it already is as wanted, the map disagrees with the trees, and going on would do harm.
func (m *bitmap) mark(n int, taken bool) error {
	if was, err := m.taken(n); err != nil {
		return err
	} else if was == taken {
		return damaged("the %s is wrong about number %d; verify says more", m.kind, n)
	}
	m.pages[n/mapSpan][prefixSize+n%mapSpan/8] ^= 0x80 >> (n % 8)
	m.dirty[n/mapSpan] = true
	return nil
}

// firstFree returns the lowest free number from n on, or else limit.
func (m *bitmap) firstFree(n, limit int) (int, error) {
	for n < limit {
		page, err := m.page(n / mapSpan)
		if err != nil {
			return 0, err
		}
		for _, b := range page[prefixSize+n%mapSpan/8:] {
			b |= ^byte(0xFF >> (n % 8))
			if n &^= 7; b != 0xFF {
				return min(n+bits.LeadingZeros8(^b), limit), nil
			}
			n += 8
		}
	}
	return limit, nil
}

func (m *bitmap) changed() []int { return slices.Sorted(maps.Keys(m.dirty)) }

// takePage takes the first free page, extending the data set if need be, and adds it to a count in the header.
func (ed *Editor) takePage(count *field.Field) (PageNumber, error) {
	top := int(ed.head.top())
	n, err := ed.free.firstFree(headFreeHint.Int(ed.head), top)
	for err == nil && n >= ed.capacity() {
		err = ed.data.Extend()
		ed.extents = ed.data.Extents()
	}
	if err == nil {
		err = ed.free.mark(n, true)
	}
	if err != nil {
		return 0, err
	}
	headFreeHint.SetInt(ed.head, n+1)
	headTop.SetInt(ed.head, max(top, n+1))
	if PageNumber(n) == freeMapAt(n/mapSpan) {
		ed.head.add(&headDirectory, 1)
		return ed.takePage(count)
	}
	ed.head.add(count, 1)
	return PageNumber(n), nil
}

func (ed *Editor) takeDirectoryPage() (PageNumber, error) { return ed.takePage(&headDirectory) }

// givePages frees a run, and takes it off a count in the header.
func (ed *Editor) givePages(r run, count *field.Field) error {
	for n := range r.count {
		if err := ed.free.mark(int(r.first)+n, false); err != nil {
			return err
		}
	}
	headFreeHint.SetInt(ed.head, min(headFreeHint.Int(ed.head), int(r.first)))
	ed.head.add(count, -r.count)
	return nil
}

// lowerTop leaves the free pages at the end out of the map, with any page of the map that then covers only itself.
func (ed *Editor) lowerTop() error {
	for {
		last := ed.head.top() - 1
		i := int(last) / mapSpan
		if i > 0 && last == freeMapAt(i) {
			if err := ed.givePages(run{last, 1}, &headDirectory); err != nil {
				return err
			}
			delete(ed.free.dirty, i)
		} else if taken, err := ed.free.taken(int(last)); err != nil || taken || last <= freeMapAt(0) {
			return err
		}
		headTop.SetInt(ed.head, int(last))
		headFreeHint.SetInt(ed.head, min(headFreeHint.Int(ed.head), int(last)))
	}
}

// takeToken takes the wanted token if that is free, or else the lowest.
func (ed *Editor) takeToken(wanted block.TTR) (block.TTR, error) {
	if wanted >= FirstMember && wanted <= LastMember {
		if taken, err := ed.tokens.taken(int(wanted)); err != nil {
			return 0, err
		} else if !taken {
			return wanted, ed.tokens.mark(int(wanted), true)
		}
	}
	n, err := ed.tokens.firstFree(max(headTokenHint.Int(ed.head), int(FirstMember)), int(LastMember)+1)
	if err != nil {
		return 0, err
	}
	if n > int(LastMember) {
		return 0, fault.Errorf(fault.ErrNoSpace, "a PDSE holds %d members at most, and every token up to %s is taken: delete one, or use another library", MaxMembers, LastMember)
	}
	headTokenHint.SetInt(ed.head, n+1)
	return block.TTR(n), ed.tokens.mark(n, true)
}

func (ed *Editor) giveToken(token block.TTR) error {
	headTokenHint.SetInt(ed.head, min(headTokenHint.Int(ed.head), int(token)))
	return ed.tokens.mark(int(token), false)
}

package pdse

import (
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
)

// model is what a library should hold. Names with the same pointer share their data.
type model struct {
	*rig
	random *rand.Rand
	data   map[int]*[][]byte
	alias  map[int]bool
	older  map[int][][][]byte
}

const keptInModel = 2

func (m *model) shared(n int) bool {
	for other, data := range m.data {
		if other != n && data == m.data[n] {
			return true
		}
	}
	return false
}

func (m *model) step(ed *Editor, growing bool) {
	n, to := m.random.IntN(500), m.random.IntN(500)
	switch op := m.random.IntN(10); {
	case growing && op < 6 || op == 0:
		records := m.content(m.random.IntN(1000), m.random.IntN(8)*m.random.IntN(8))
		if m.data[n] != nil && !m.shared(n) {
			m.older[n] = slices.Insert(m.older[n][:min(len(m.older[n]), keptInModel-1)], 0, *m.data[n])
		}
		m.put(ed, n, records)
		m.data[n], m.alias[n] = &records, false
	case m.data[n] == nil:
	case op == 6 && m.data[to] == nil:
		e, err := ed.Find(nameOf(n))
		m.must(err)
		m.must(ed.Stow(member.AsAlias(e, nameOf(to))))
		m.data[to], m.alias[to] = m.data[n], true
	case op == 7 && m.data[to] == nil:
		m.must(ed.Rename(nameOf(n), nameOf(to)))
		m.data[to], m.alias[to], m.older[to] = m.data[n], m.alias[n], m.older[n]
		delete(m.data, n)
		delete(m.older, n)
	default:
		m.must(ed.Delete(nameOf(n)))
		delete(m.data, n)
		delete(m.older, n)
	}
}

func (m *model) compare() {
	m.sound()
	list, want := m.list(), slices.Sorted(maps.Keys(m.data))
	if len(list) != len(want) {
		m.t.Fatalf("%d names, want %d", len(list), len(want))
	}
	m.Expect(list)
	for i, n := range want {
		var main names.Member
		for _, other := range slices.Backward(want) {
			if m.alias[n] && !m.alias[other] && m.data[other] == m.data[n] {
				main = nameOf(other)
			}
		}
		if e := list[i]; e.Name != nameOf(n) || e.Alias != m.alias[n] || e.AliasOf != main {
			m.t.Fatalf("entry %d is %+v, want %s of %q", i, e, nameOf(n), main)
		}
		m.wantRecords(m.opened(nameOf(n)), *m.data[n])
	}
	older, err := m.AllGenerations()
	m.must(err)
	for _, n := range slices.Backward(want) {
		for i, records := range m.older[n] {
			if older = older[:len(older)-1]; n%8 == 0 {
				_, blocks, err := m.OpenGeneration(nameOf(n), -1-i)
				m.must(err)
				m.wantRecords(blocks, records)
			}
		}
	}
	if len(older) > 0 {
		m.t.Fatalf("%d generations too many", len(older))
	}
}

func TestRandomChangesAgreeWithAModel(t *testing.T) {
	for seed, f := range []record.Format{fb80, vb} {
		m := &model{newRig(t, f, 60, keptInModel), rand.New(rand.NewPCG(uint64(seed), 1)), map[int]*[][]byte{}, map[int]bool{}, map[int][][][]byte{}}
		for round := range 12 {
			m.change(func(ed *Editor) {
				for range 1 + m.random.IntN(500) {
					m.step(ed, round%6 < 4)
				}
			})
			if round%2 == 1 {
				before := m.sound()
				m.must(m.update(m.Release))
				if after := m.sound(); after.Directory > before.Directory || after.Capacity > before.Capacity {
					t.Errorf("a release takes it from %+v to %+v", before, after)
				}
				m.compare()
			}
		}
		m.change(func(ed *Editor) {
			for n := range m.data {
				m.must(ed.Delete(nameOf(n)))
			}
		})
		if u := m.sound(); u.Data != 0 || u.Directory != 5 {
			t.Errorf("emptied, it has %+v", u)
		}
	}
}

func TestChurnLeavesTheDirectoryNoLargerThanAFreshOne(t *testing.T) {
	for name, doomed := range map[string]func(random *rand.Rand, n int) bool{
		"a tenth":         func(random *rand.Rand, _ int) bool { return random.IntN(10) == 0 },
		"half":            func(random *rand.Rand, _ int) bool { return random.IntN(2) == 0 },
		"every third":     func(_ *rand.Rand, n int) bool { return n%3 == 0 },
		"nearly all":      func(random *rand.Rand, _ int) bool { return random.IntN(100) > 0 },
		"all but islands": func(_ *rand.Rand, n int) bool { return n%1000 > 60 },
	} {
		t.Run(name, func(t *testing.T) {
			random, churned := rand.New(rand.NewPCG(5, 5)), newRig(t, fb80, 20, 0)
			live := map[int]bool{}
			for round := range 3 {
				churned.change(func(ed *Editor) {
					for range 12000 >> (2 * round) {
						n := random.IntN(40000)
						churned.put(ed, n, nil)
						live[n] = true
					}
				})
				churned.change(func(ed *Editor) {
					for _, n := range slices.Sorted(maps.Keys(live)) {
						if doomed(random, n) {
							churned.must(ed.Delete(nameOf(n)))
							delete(live, n)
						}
					}
				})
				got := churned.sound().Directory
				fresh := newRig(t, fb80, 20, 0)
				fresh.change(func(ed *Editor) {
					for n := range live {
						fresh.put(ed, n, nil)
					}
				})
				if want := fresh.sound().Directory; got > want {
					t.Errorf("round %d: %d members take %d directory pages, and %d in a fresh library", round, len(live), got, want)
				}
			}
		})
	}
}

func TestFreedPagesAreReusedFirstFit(t *testing.T) {
	r := newRig(t, fb80, 150, 0)
	const holes = 600 // more runs than one page lists
	r.change(func(ed *Editor) {
		for n := range 2 * holes {
			r.put(ed, n, r.content(n, 1))
		}
	})
	first := r.pagesOf(nameOf(0))[0]
	r.change(func(ed *Editor) {
		for n := range holes {
			r.must(ed.Delete(nameOf(2 * n)))
		}
	})
	before, long := r.sound(), r.content(1, 50*(holes-10))
	r.change(func(ed *Editor) { r.put(ed, 9999, long) })
	pages := r.pagesOf(nameOf(9999))
	if after := r.sound(); pages[0] != first || pages[1] != first+2 || after.Capacity != before.Capacity || len(pages) != ceilDiv(80*len(long), bodySize)+2 {
		t.Errorf("the member took %d pages from %v on, and the library went from %+v to %+v", len(pages), pages[:2], before, after)
	}
	r.wantRecords(r.opened(nameOf(9999)), long)
	r.change(func(ed *Editor) { r.must(ed.Delete(nameOf(9999))) })
	if after := r.sound(); after.Data != before.Data || after.Pending != 0 {
		t.Errorf("after its deletion the library has %+v, want %+v", after, before)
	}
	r.change(func(ed *Editor) { r.put(ed, 9998, r.content(2, 1)) })
	if pages := r.pagesOf(nameOf(9998)); pages[0] != first {
		t.Errorf("the next member took page %d, want %d", pages[0], first)
	}
}

func TestAReaderKeepsItsVersion(t *testing.T) {
	for _, pages := range []int{2, wholePages + 50} {
		r := newRig(t, fb80, 100, 0)
		old := r.content(1, pages*bodySize/80)
		r.change(func(ed *Editor) { r.put(ed, 1, old) })
		first, second := r.opened(nameOf(1)), r.opened(nameOf(1))
		r.change(func(ed *Editor) { r.put(ed, 1, r.content(2, 3)) })
		r.change(func(ed *Editor) { r.must(ed.Delete(nameOf(1))) })
		r.wantRecords(first, old)
		r.change(func(ed *Editor) { r.put(ed, 2, r.content(3, 500)) })
		if u := r.sound(); u.Pending != pages || len(u.Held) != 1 || u.Held[0].Member != nameOf(1) {
			t.Errorf("with one reader left: %+v", u)
		}
		r.wantRecords(second, old)
		if u := r.sound(); u.Pending != 0 {
			t.Errorf("with no reader left: %+v", u)
		}
	}
}

func TestAReaderThatComesDuringAChangeKeepsItsVersion(t *testing.T) {
	for _, pages := range []int{wholePages, wholePages + 1} {
		r := newRig(t, fb80, 100, 0)
		old := r.content(1, pages*bodySize/80)
		r.change(func(ed *Editor) { r.put(ed, 1, old) })
		var late block.Reader
		r.change(func(ed *Editor) {
			r.must(ed.Delete(nameOf(1)))
			r.put(ed, 2, r.content(2, len(old)))
			late = r.opened(nameOf(1))
		})
		r.change(func(ed *Editor) { r.put(ed, 3, r.content(3, len(old))) })
		r.wantRecords(late, old)
		r.sound()
	}
}

func TestPointReachesEveryRecord(t *testing.T) {
	for _, f := range []record.Format{fb80, vb, {RECFM: record.U, BlockSize: 8000}, {RECFM: record.V | record.B | record.S, LRECL: 9004, BlockSize: 500}} {
		r := newRig(t, f, 20, 0)
		records := r.content(7, 300)
		r.change(func(ed *Editor) { r.put(ed, 1, records) })
		blocks := r.opened(nameOf(1))
		for i := len(records); i >= 0; i-- {
			r.must(blocks.Point(block.Mark(FirstRecord) + block.Mark(i)))
			if i%50 == 0 {
				r.wantRecords(blocks, records[i:])
			} else if rec, err := record.NewReader(f, blocks).Next(); err != nil || string(rec) != string(records[i]) {
				t.Fatalf("%s: record %d is %.20q, %v", f, i, rec, err)
			}
		}
		for _, token := range []block.TTR{FirstRecord - 1, FirstRecord + 301} {
			if err := blocks.Point(block.Mark(token)); !errors.Is(err, fault.ErrInvalid) {
				t.Errorf("%s: pointing at %s gives %v", f, token, err)
			}
		}
	}
}

func TestTheLastTokenIsTheLimit(t *testing.T) {
	r := newRig(t, fb80, 10, 0)
	err := r.try(func(ed *Editor) error {
		for token := FirstMember; token < LastMember; token++ {
			r.must(ed.tokens.mark(int(token), true))
		}
		for range 2 {
			r.put(ed, 1, nil) // replacing needs no other token
		}
		if e, err := ed.Find(nameOf(1)); err != nil || e.TTR != 0x07FFFF {
			t.Errorf("the last member is %+v, %v", e, err)
		}
		return ed.Put(entry(2), r.blocks(nil))
	})
	if !errors.Is(err, fault.ErrNoSpace) || !strings.Contains(err.Error(), "524286") {
		t.Errorf("one more gives %v", err)
	}
}

func TestTheLastRecordTokenIsTheLimit(t *testing.T) {
	r := newRig(t, record.Format{RECFM: record.F | record.B, LRECL: 1, BlockSize: 32760}, 50, 0)
	put := func(count int) error {
		return r.try(func(ed *Editor) error {
			return ed.Put(entry(1), func(yield func(block.Block, error) bool) {
				for data := make([]byte, 32760); count > 0 && yield(block.Block{Data: data[:min(count, len(data))]}, nil); {
					count -= len(data)
				}
			})
		})
	}
	if err := put(15_728_640); !errors.Is(err, fault.ErrNoSpace) || !strings.Contains(err.Error(), "15728639") {
		t.Errorf("one record too many gives %v", err)
	}
	r.must(put(15_728_639))
	blocks := r.opened(nameOf(1))
	r.must(blocks.Point(0xFFFFFF))
	r.wantRecords(blocks, [][]byte{{0}})
}

func TestTheFreeMapGrowsAndShrinks(t *testing.T) {
	r := newRig(t, record.Format{RECFM: record.F, LRECL: bodySize, BlockSize: bodySize}, 250, 0)
	small := r.content(1, 9)
	r.change(func(ed *Editor) { r.put(ed, 1, slices.Repeat([][]byte{make([]byte, bodySize)}, mapSpan-10)) })
	for range 2 {
		r.change(func(ed *Editor) { r.put(ed, 2, small) })
		r.wantRecords(r.opened(nameOf(2)), small)
		if pages := r.pagesOf(nameOf(2)); pages[4] != mapSpan-1 || pages[5] != mapSpan+1 {
			t.Errorf("the member lies on %v, and page %d is the map's", pages, mapSpan)
		}
		r.change(func(ed *Editor) { r.must(ed.Delete(nameOf(2))) })
	}
	if u := r.sound(); u.Directory != 5 {
		t.Errorf("afterwards it has %+v", u)
	}
}

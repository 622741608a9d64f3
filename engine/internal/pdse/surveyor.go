package pdse

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/field"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
)

type surveyor struct {
	Survey
	*store
	library *Library
	ctx     context.Context
	deep    bool
	failure error // not damage: it ends the survey
	partial bool  // something could not be followed, so the totals cannot agree

	serials  []uint32                     // by token, the low bits of its version's serial plus one; 0 if it is not in use
	shared   map[block.TTR][]member.Entry // what the alias tree says, less the names that have been met
	expected []stamp                      // by page, what a data page must say of itself
	cells    [pendingPage + 1]int
	counts   [abandoned + 1]int
}

func (v *surveyor) report(name names.Member, err error) {
	switch {
	case err == nil:
	case !errors.Is(err, fault.ErrDamaged):
		v.failure = err
	case len(v.Problems) < maxProblems:
		v.Problems = append(v.Problems, Problem{name, err})
	}
}

func (v *surveyor) reportf(format string, args ...any) {
	v.report(names.Member{}, damaged(format, args...))
}

func (v *surveyor) run() {
	v.Pages, v.Capacity, v.PerTrack = make([]Page, v.head.top()), v.capacity(), v.perTrack
	if v.deep {
		v.expected = make([]stamp, len(v.Pages))
	}
	v.claim(0, Page{Use: Directory, kind: headerPage})
	free, tokens := newBitmap(v.store, freeMapPage), newBitmap(v.store, tokenMapPage)
	for i := 0; free.at(i) != 0; i++ {
		v.claim(free.at(i), Page{Use: Directory, kind: freeMapPage})
	}
	for i := range tokenMaps {
		if n := tokens.at(i); n != 0 {
			v.claim(n, Page{Use: Directory, kind: tokenMapPage})
		}
	}
	v.follow(&v.aliases, v.visitAlias)
	v.follow(&v.names, v.visitName)
	v.follow(&v.generations, v.visitGeneration)
	v.follow(&v.pending, v.visitPending)
	v.readData()
	v.compareFreeMap(free)
	if !v.partial && v.failure == nil {
		v.compareTokens(tokens)
		v.compareCounts()
	}
}

// claim records the use of a page, and reports whether it had none yet.
func (v *surveyor) claim(n PageNumber, p Page) bool {
	if int(n) >= len(v.Pages) {
		v.report(p.Member, badPage(n, p.kind, "it is past the last page in use"))
		return false
	}
	if other := v.Pages[n]; other.Use != Free {
		whose := "the directory"
		if !other.Member.IsZero() {
			whose = other.Member.String()
		}
		v.report(p.Member, damaged("%s page %d is also a %s page of %s", p.kind, n, other.kind, whose))
		v.Pages[n].Damaged, v.partial = true, true
		return false
	}
	v.Pages[n] = p
	v.counts[p.Use]++
	return true
}

func (v *surveyor) follow(t *tree, visit func(cell []byte) error) {
	t.walk(bounds{}, func(n *node, err error) bool {
		if err != nil {
			v.partial = true
			v.report(names.Member{}, err)
			return v.failure == nil
		}
		if n.page != 0 {
			v.claim(n.page, Page{Use: Directory, kind: t.kind})
		}
		for i := 0; n.level == 0 && i < len(n.cells) && v.failure == nil; i++ {
			v.cells[t.kind]++
			if err := cmp.Or(v.ctx.Err(), visit(n.cells[i])); err != nil {
				v.partial = true
				v.report(names.Member{}, err)
			}
		}
		return v.failure == nil
	})
}

func (v *surveyor) visitAlias(cell []byte) (err error) {
	if token := block.TTR(aliasToken.Int(cell)); v.shared[token] == nil {
		if v.shared[token], err = v.sharers(token); err == nil && len(v.shared[token]) < 2 {
			v.reportf("the alias tree has only one name for token %s", token)
		}
	}
	return err
}

func (v *surveyor) visitName(cell []byte) error {
	it, err := decodeItem(namesPage, cell)
	if err != nil {
		return err
	}
	if missing := int(it.TTR) + 1 - len(v.serials); missing > 0 {
		v.serials = append(v.serials, make([]uint32, missing)...)
	}
	group, serial := v.shared[it.TTR], uint32(it.version.serial())+1
	i := slices.IndexFunc(group, func(e member.Entry) bool { return e.Name == it.Name && e.Alias == it.Alias })
	if i >= 0 {
		v.shared[it.TTR] = slices.Delete(group, i, i+1)
	}
	switch seen := v.serials[it.TTR]; {
	case seen == 0:
		v.serials[it.TTR] = serial
		if main, err := v.mainOf(it.Entry); err == nil && !main.IsZero() {
			it.Name = main
		}
		v.visitVersion(it, Data)
	case seen != serial:
		v.report(it.Name, damaged("another member has its token, %s", it.TTR))
		v.visitVersion(it, Data)
	case i < 0 && !v.partial:
		v.report(it.Name, damaged("the alias tree does not know that it shares token %s", it.TTR))
	}
	return nil
}

func (v *surveyor) visitGeneration(cell []byte) error {
	it, err := decodeItem(generationsPage, cell)
	if err == nil {
		v.visitVersion(it, Older)
	}
	return err
}

func (v *surveyor) visitPending(cell []byte) error {
	it, err := decodeItem(pendingPage, cell)
	switch {
	case err != nil:
	case len(v.library.readers(it.version)) > 0:
		v.visitVersion(it, Pending)
	default:
		v.visitVersion(it, abandoned)
	}
	return err
}

func (v *surveyor) visitVersion(it item, use Use) {
	if it.version.serial() > headSerial.Int(v.head) {
		v.reportIn(it.Name, use, damaged("its serial number, %d, has not been given out", it.version.serial()))
	}
	runs, list, err := v.locate(it.version)
	if v.reportIn(it.Name, use, err); err != nil {
		v.partial = true
	}
	for _, n := range list {
		v.claim(n, Page{Member: it.Name, Use: use, kind: runListPage})
	}
	index := 0
	for _, r := range runs {
		for n := r.first; n < r.first+PageNumber(r.count); n, index = n+1, index+1 {
			if !v.claim(n, Page{Member: it.Name, Use: use, kind: dataPage}) || v.failure != nil {
				return
			}
			if v.deep && use != abandoned {
				v.expected[n] = it.version.stamp(index)
			}
		}
	}
}

// readData checks the data pages, in the order of their tracks.
func (v *surveyor) readData() {
	for n := 0; n < len(v.expected) && v.failure == nil; n++ {
		if p := &v.Pages[n]; v.expected[n] != (stamp{}) {
			_, err := v.readOwned(PageNumber(n), dataPage, v.expected[n])
			p.Damaged = p.Damaged || err != nil
			v.reportIn(p.Member, p.Use, cmp.Or(v.ctx.Err(), err))
		}
	}
}

func (v *surveyor) reportIn(name names.Member, use Use, err error) {
	if err != nil && use != Data {
		err = fmt.Errorf("in an older version, %w", err)
	}
	v.report(name, err)
}

func (v *surveyor) compareFreeMap(free *bitmap) {
	var lost []int
	for n := 0; n < len(v.Pages) && v.failure == nil; n++ {
		taken, err := free.taken(n)
		p := &v.Pages[n]
		switch {
		case err != nil:
			v.report(names.Member{}, err)
			v.Pages[freeMapAt(n/mapSpan)].Damaged = true
			n += mapSpan - 1
		case taken && p.Use == Free:
			p.Use, lost = Lost, append(lost, n)
		case !taken && p.Use != Free:
			v.report(p.Member, damaged("the free map says that %s page %d is free", p.kind, n))
		case !taken && n < headFreeHint.Int(v.head):
			v.reportf("page %d is free, but lies below the header's free hint", n)
		}
	}
	for n, p := range v.Pages {
		if p.Use == abandoned {
			v.Pages[n] = Page{}
		}
	}
	if len(lost) > 0 {
		v.reportf("%d of the pages that the free map has as taken belong to nothing that can be read; the first is page %d", len(lost), lost[0])
	}
}

func (v *surveyor) compareTokens(tokens *bitmap) {
	end := len(v.serials)
	for i := range tokenMaps {
		if tokens.at(i) != 0 {
			end = max(end, (i+1)*mapSpan)
		}
	}
	for token := FirstMember; int(token) < end; token++ {
		taken, err := tokens.taken(int(token))
		if err != nil {
			v.report(names.Member{}, err)
			return
		}
		if taken != (int(token) < len(v.serials) && v.serials[token] != 0) || !taken && int(token) < headTokenHint.Int(v.head) {
			v.reportf("the token map or its hint is wrong about token %s", token)
		}
	}
	for _, token := range slices.Sorted(maps.Keys(v.shared)) {
		for _, e := range v.shared[token] {
			v.report(e.Name, damaged("the alias tree gives it token %s, and the directory does not", token))
		}
	}
}

func (v *surveyor) compareCounts() {
	compare := func(f *field.Field, found int) {
		if f.Int(v.head) != found {
			v.reportf("the header counts %d %s, and there are %d", f.Int(v.head), strings.ToLower(f.Name), found)
		}
	}
	compare(&headNames, v.cells[namesPage])
	compare(&headGenerations, v.cells[generationsPage])
	compare(&headDirectory, v.counts[Directory])
	compare(&headData, v.counts[Data]+v.counts[Older])
	compare(&headPending, v.counts[Pending]+v.counts[abandoned])
}

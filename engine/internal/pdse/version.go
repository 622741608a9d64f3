package pdse

import (
	"slices"

	"dslist/engine/internal/field"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
)

const (
	nameSize    = member.KeySize
	runSize     = 8
	inlineRuns  = 8
	runsPerPage = bodySize / runSize
)

var (
	versionSerial  = field.New("Serial", 0, 6, field.Number, "Tells this version from every other; each of its pages repeats it")
	versionBytes   = field.New("Bytes", 6, 5, field.Number, "The length of its data")
	versionRecords = field.New("Records", 11, 3, field.Number, "How many records it has")
	versionWidth   = field.New("Width", 14, 2, field.Number, "The length of every record, or 0 if each follows its own 4-byte length")
	versionRuns    = field.New("Runs", 16, 4, field.Number, "In how many runs of adjacent pages it lies")
	versionList    = field.New("Run list page", 20, 4, field.Number, "Where the runs are listed, since there are more than 8")

	runFirst = field.New("First page", 0, 4, field.Number, "Where a run of the member's pages starts")
	runCount = field.New("Length", 4, 4, field.Number, "How many pages the run has")
)

// run is some adjacent pages.
type run struct {
	first PageNumber
	count int
}

func appendRuns(dst []byte, runs []run) []byte {
	for _, r := range runs {
		var b [runSize]byte
		runFirst.SetInt(b[:], int(r.first))
		runCount.SetInt(b[:], r.count)
		dst = append(dst, b[:]...)
	}
	return dst
}

// version says where one version of a member's data lies. It never changes; an alias has a copy.
type version []byte

func (v version) serial() int  { return versionSerial.Int(v) }
func (v version) records() int { return versionRecords.Int(v) }

func (v version) dataPages() int { return ceilDiv(versionBytes.Int(v), bodySize) }

func (v version) listPages() int {
	if runs := versionRuns.Int(v); runs > inlineRuns {
		return ceilDiv(runs, runsPerPage)
	}
	return 0
}

func (v version) pages() int { return v.dataPages() + v.listPages() }

func (v version) wellFormed() bool {
	if len(v) < versionRuns.End() {
		return false
	}
	if runs := versionRuns.Int(v); runs <= inlineRuns {
		return len(v) == versionRuns.End()+runSize*runs
	}
	return len(v) == versionList.End()
}

// item is a directory entry and its version: a cell of the name tree, and the end of a generation's or pending cell.
type item struct {
	member.Entry
	version version
}

func (it item) appendTo(dst []byte) []byte {
	return append(member.Append(slices.Grow(dst, member.Size(it.Entry)+len(it.version)), it.Entry), it.version...)
}

// decodeItem reads the item in a leaf's cell.
func decodeItem(t pageType, cell []byte) (it item, err error) {
	if it.version, err = decodeCell(&it.Entry, t, cell); err != nil {
		return item{}, err
	}
	return it, nil
}

func decodeCell(e *member.Entry, t pageType, cell []byte) (version, error) {
	b := cell[itemOffset(t):]
	if member.DecodeInto(e, b) && e.TTR >= FirstMember && e.TTR <= LastMember {
		if v := version(b[member.EntrySize+len(e.UserData):]); v.wellFormed() {
			return v, nil
		}
	}
	var name names.Member
	copy(name[:], b)
	return nil, damaged("the cell of member %s in the %s is malformed", name, t)
}

func itemOffset(t pageType) int {
	if t == namesPage {
		return 0
	}
	return t.keySize()
}

// locate returns the runs of a version's data pages, and the pages that list them.
func (s *store) locate(v version) (runs []run, list []PageNumber, err error) {
	listed := []byte(v[versionRuns.End():])
	if v.pages() >= int(s.head.top()) {
		return nil, nil, damaged("it claims %d pages, more than are in use", v.pages())
	}
	if v.listPages() > 0 {
		listed = nil
		for next := PageNumber(versionList.Int(v)); len(list) < v.listPages(); {
			page, err := s.readOwned(next, runListPage, v.stamp(len(list)))
			if err != nil {
				return nil, list, err
			}
			list, listed, next = append(list, next), append(listed, body(page)...), PageNumber(pageNext.Int(page))
		}
	}
	total := 0
	for ; len(listed) >= runSize; listed = listed[runSize:] {
		r := run{PageNumber(runFirst.Int(listed)), runCount.Int(listed)}
		if r.count == 0 || r.first == 0 || r.first+PageNumber(r.count) > s.head.top() {
			return nil, list, damaged("its %d pages from page %d on are not among those in use", r.count, r.first)
		}
		runs, total = append(runs, r), total+r.count
	}
	if total != v.dataPages() {
		return nil, list, damaged("it lists %d pages, and needs %d", total, v.dataPages())
	}
	return runs, list, nil
}

// stamp is what one page of a version says of itself.
type stamp struct {
	serial      int
	index, used uint32
}

func (v version) stamp(index int) stamp {
	return stamp{v.serial(), uint32(index), uint32(min(versionBytes.Int(v)-index*bodySize, bodySize))}
}

// readOwned reads what must be a given page of a version.
func (s *store) readOwned(n PageNumber, t pageType, want stamp) ([]byte, error) {
	page, err := s.read(n, t)
	switch {
	case err != nil:
		return nil, err
	case pageOwner.Int(page) != want.serial || pageIndex.Int(page) != int(want.index):
		return nil, badPage(n, t, "it holds other data than this member's")
	case t == dataPage && (pageUsed.Int(page) != int(want.used) || pageLead.Int(page) > pageUsed.Int(page)):
		return nil, badPage(n, t, "its lengths do not fit the member's")
	}
	return page, nil
}

package pdse

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"sort"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/record"
	"dslist/volumes"
)

const (
	windowPages = 96       // read at a time from a long version
	maxRecord   = 16 << 20 // the longest spanned record
	descriptors = 4        // of a variable block, and of each record in it
)

// cursor is the start of a record.
type cursor struct{ record, offset int }

// loadedPage is a data page, or why there is none.
type loadedPage struct {
	bytes []byte
	err   error
}

// reader gathers the records of one version into blocks.
type reader struct {
	library *Library
	pin     *volumes.Lock
	version version
	format  record.Format
	runs    []run
	ends    []int // the index of the page after each run

	window []loadedPage
	base   int // the index of its first page

	at      cursor
	data    []byte
	records [][]byte      // of a variable block, in data
	queue   []block.Block // the rest of a spanned record
}

// open pins the version that choose returns.
func (l *Library) open(choose func(*store) (item, error)) (block.Reader, error) {
	r := &reader{library: l}
	err := l.view(func(s *store) error {
		it, err := choose(s)
		if err != nil {
			return err
		}
		if r.pin, err = l.ref.Image.Lock(l.pinName(it.version), volumes.Shared); err != nil {
			return err
		}
		return r.start(s, it.version)
	})
	if err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

func (r *reader) start(s *store, v version) (err error) {
	r.version, r.format = v, s.format
	if r.format.BlockSize == 0 {
		r.format.BlockSize = block.MaxSize
	}
	width := versionWidth.Int(v)
	if width != widthOf(r.format) || width > 0 && v.records()*width != versionBytes.Int(v) {
		return damaged("its records were not written in the data set's format, %s", s.format)
	}
	if r.runs, _, err = s.locate(v); err != nil {
		return err
	}
	end := 0
	for _, run := range r.runs {
		end += run.count
		r.ends = append(r.ends, end)
	}
	if v.pages() <= wholePages {
		r.load(s, 0, wholePages)
	}
	return nil
}

func (r *reader) pageNumber(index int) PageNumber {
	i := sort.SearchInts(r.ends, index+1)
	return r.runs[i].first + PageNumber(index-r.ends[i]+r.runs[i].count)
}

func (r *reader) load(s *store, base, count int) {
	r.base, r.window = base, r.window[:0]
	for i := base; i < min(base+count, r.version.dataPages()); i++ {
		page, err := s.readOwned(r.pageNumber(i), dataPage, r.version.stamp(i))
		r.window = append(r.window, loadedPage{page, err})
	}
}

// page returns a page of the version. If it has to be read, count pages are.
func (r *reader) page(index, count int) ([]byte, error) {
	if index < r.base || index >= r.base+len(r.window) {
		err := r.library.view(func(s *store) error {
			r.load(s, index, count)
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	p := r.window[index-r.base]
	return p.bytes, p.err
}

// take appends the next n bytes to r.data.
func (r *reader) take(n int) error {
	if r.at.offset+n > versionBytes.Int(r.version) {
		r.at.offset = versionBytes.Int(r.version)
		return damaged("record %d runs past the end of the member", r.at.record+1)
	}
	for n > 0 {
		page, err := r.page(r.at.offset/bodySize, windowPages)
		if err != nil {
			return err
		}
		part := body(page)[r.at.offset%bodySize:]
		part = part[:min(n, len(part))]
		r.data, r.at.offset, n = append(r.data, part...), r.at.offset+len(part), n-len(part)
	}
	return nil
}

// takeRecord appends the next record to r.data, and returns its length.
func (r *reader) takeRecord() (int, error) {
	size := versionWidth.Int(r.version)
	if size == 0 {
		start := len(r.data)
		if err := r.take(lengthSize); err != nil {
			return 0, err
		}
		size, r.data = int(binary.BigEndian.Uint32(r.data[start:])), r.data[:start]
		if size > maxRecord || size == 0 && r.format.RECFM.Undefined() {
			return 0, damaged("record %d claims %d bytes", r.at.record+1, size)
		}
	}
	if err := r.take(size); err != nil {
		return 0, err
	}
	r.at.record++
	return size, nil
}

// Next implements block.Reader. After damage it goes on with the first record that begins on a later, sound page.
func (r *reader) Next() (block.Block, error) {
	if len(r.queue) == 0 {
		token := FirstRecord + block.TTR(r.at.record)
		if data := r.wholeBlock(); data != nil {
			return block.Block{TTR: token, Data: data}, nil
		}
		if err := r.gather(); err != nil {
			return block.Block{}, err
		}
		if !r.format.RECFM.Variable() {
			return block.Block{TTR: token, Data: r.data}, nil
		}
		for b, err := range record.Pack(r.format, record.FromSlice(r.records)) {
			if err != nil {
				return b, damaged("the record at %s does not fit the data set's format, %s", token, r.format)
			}
			r.queue = append(r.queue, block.Block{TTR: token, Data: slices.Clone(b.Data)})
		}
	}
	b := r.queue[0]
	r.queue = r.queue[1:]
	return b, nil
}

// wholeBlock takes a block of fixed-length records at one go. It leaves the end, and any trouble, to gather.
func (r *reader) wholeBlock() []byte {
	width, before := widthOf(r.format), r.at
	if width == 0 || r.format.RECFM&record.B == 0 || before.record >= r.version.records() {
		return nil
	}
	count := min(max(r.format.BlockSize/width, 1), r.version.records()-before.record)
	if start, size := before.offset%bodySize, count*width; start+size <= bodySize && before.offset+size <= versionBytes.Int(r.version) {
		page, err := r.page(before.offset/bodySize, windowPages)
		if err != nil {
			return nil
		}
		r.at = cursor{before.record + count, before.offset + size}
		return body(page)[start:][:size:size]
	}
	if r.data = slices.Grow(r.data[:0], count*width); r.take(count*width) != nil {
		r.at = before
		return nil
	}
	r.at.record += count
	return r.data
}

// gather takes as many records as fit in a block, and at least one.
func (r *reader) gather() error {
	r.data, r.records = r.data[:0], r.records[:0]
	overhead, blocked := 0, r.format.RECFM&record.B != 0 && (r.format.RECFM.Variable() || widthOf(r.format) > 0)
	if r.format.RECFM.Variable() {
		overhead = descriptors
	}
	for used := overhead; r.at.record < r.version.records() && (blocked || len(r.records) == 0); {
		before, start := r.at, len(r.data)
		size, err := r.takeRecord()
		if used += overhead + size; len(r.records) > 0 && (err != nil || used > r.format.BlockSize) {
			r.at, r.data = before, r.data[:start]
			break
		}
		if errors.Is(err, fault.ErrDamaged) {
			r.skipDamage(before)
			return err
		} else if err != nil {
			r.at = before
			return err
		}
		r.records = append(r.records, r.data[start:])
	}
	if len(r.records) == 0 {
		return io.EOF
	}
	return nil
}

// firstOn returns the first record that begins on a page, if one does and the page can be read.
func (r *reader) firstOn(index, count int) (cursor, bool) {
	page, err := r.page(index, count)
	if err != nil || pageLead.Int(page) == pageUsed.Int(page) {
		return cursor{}, false
	}
	return cursor{pageBefore.Int(page), index*bodySize + pageLead.Int(page)}, true
}

func (r *reader) skipDamage(failed cursor) {
	index := r.at.offset/bodySize + 1
	r.at = cursor{r.version.records(), versionBytes.Int(r.version)}
	for ; index < r.version.dataPages(); index++ {
		if at, ok := r.firstOn(index, windowPages); ok && at.record > failed.record {
			r.at = at
			return
		}
	}
}

func (r *reader) Note() block.Mark { return block.Mark(FirstRecord) + block.Mark(r.at.record) }

// Point goes to any record, not only one that began a block.
func (r *reader) Point(m block.Mark) error {
	if m < block.Mark(FirstRecord) || m-block.Mark(FirstRecord) > block.Mark(r.version.records()) {
		return fault.Errorf(fault.ErrInvalid, "%s is not the token of one of its %d records, which begin at %s", block.TTR(m), r.version.records(), FirstRecord)
	}
	want := int(m - block.Mark(FirstRecord))
	r.queue = nil
	if width := versionWidth.Int(r.version); width > 0 || want == r.version.records() {
		r.at = cursor{want, want * width}
		return nil
	}
	r.at = cursor{}
	for low, high := 0, r.version.dataPages(); low < high; {
		middle := (low + high) / 2
		at, ok := r.firstOn(middle, 1)
		for next := middle + 1; !ok && next < high; next++ {
			at, ok = r.firstOn(next, 1)
		}
		if ok && at.record <= want {
			r.at, low = at, at.offset/bodySize+1
		} else {
			high = middle
		}
	}
	for r.at.record < want {
		before := r.at
		r.data = r.data[:0]
		if _, err := r.takeRecord(); err != nil {
			r.at = before
			return err
		}
	}
	return nil
}

func (r *reader) Close() {
	if r.pin != nil {
		r.pin.Release()
		r.pin = nil
	}
}

// HasTokens reports whether r reads a PDSE's member, so that its marks are record tokens.
func HasTokens(r block.Reader) bool {
	_, ok := r.(*reader)
	return ok
}

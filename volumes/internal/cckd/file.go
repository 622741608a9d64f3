package cckd

import (
	"bytes"

	"dslist/volumes/internal/ckd"
	"dslist/volumes/internal/disk"
	"dslist/volumes/internal/problem"
)

// file is a base image or one shadow file.
type file struct {
	header
	content disk.Section
	shadow  bool

	// The secondary table that was last read.
	cached int
	table  []byte
}

func openFile(device ckd.Header, content disk.Section) (*file, error) {
	cutOff := problem.Damagedf("%s is a compressed CKD image that is cut off within its tables, as by an incomplete download", content.Path)
	if content.Size < primaryOffset {
		return nil, cutOff
	}
	b, err := content.Read(headerOffset, headerSize)
	if err != nil {
		return nil, err
	}
	f := &file{header: decodeHeader(b, device.Wide), content: content, shadow: device.Form == ckd.Shadow}
	cylinders := f.cylinders()
	need := tablesFor(cylinders * device.Heads)
	if cylinders < 1 || cylinders > ckd.MaxCylinders || f.perTable() != tableEntries || f.primaries() < need || f.primaries() > need+1 {
		return nil, problem.Damagedf("the header of %s is damaged: it claims %d cylinders in %d tables of %d tracks",
			content.Path, cylinders, f.primaries(), f.perTable())
	}
	if content.Size < f.dataStart() {
		return nil, cutOff
	}
	return f, nil
}

func (f *file) primaryAt(index int) int64 { return primaryOffset + int64(index*f.word) }

// readTable returns a secondary table and its offset. For one that is not stored it makes up what it would hold.
func (f *file) readTable(index int) (table []byte, offset int64, err error) {
	b, err := f.content.Read(f.primaryAt(index), f.word)
	if err != nil {
		return nil, 0, err
	}
	switch offset = f.number(b); {
	case offset == below && f.shadow:
		return bytes.Repeat([]byte{0xFF}, f.tableSize()), 0, nil
	case offset == 0 || offset == below:
		return f.nullTable(), 0, nil
	case offset < f.dataStart():
		return nil, 0, problem.Damagedf("table %d of %s is said to lie at offset %d, in the header", index, f.content.Path, offset)
	}
	table, err = f.content.Read(offset, f.tableSize())
	return table, offset, err
}

func (h header) nullTable() []byte {
	table := make([]byte, h.tableSize())
	for i := range tableEntries {
		h.putEntry(table, i, entry{0, h.nullKind(), h.nullKind()})
	}
	return table
}

func (f *file) lookUp(t ckd.Track) (entry, error) {
	if index := int(t / tableEntries); f.table == nil || f.cached != index {
		table, _, err := f.readTable(index)
		if err != nil {
			return entry{}, err
		}
		f.cached, f.table = index, table
	}
	return f.entry(f.table, int(t%tableEntries)), nil
}

// kindOfNull says what a null entry stands for.
func (f *file) kindOfNull(e entry) int {
	if e.length > nullLinux || e.length == nullEOF && f.nullKind() == nullLinux {
		return f.nullKind()
	}
	return e.length
}

// nullEntry returns the entry for a track image of some size, if that needs no storing. A track with only an
// end-of-file record must not be stored: cckdcdsk takes it for damage.
func (h header) nullEntry(size int) (entry, bool) {
	if size == ckd.EOFTrackSize && h.nullKind() != nullLinux {
		return entry{0, nullEOF, nullEOF}, true
	}
	return entry{0, nullEmpty, nullEmpty}, size == ckd.EmptyTrackSize
}

// missing goes by the recorded size, which is stale while the file is marked as opened.
func (f *file) missing() error {
	if size := f.accounts().size; size > f.content.Size && f.bytes[optionsOffset]&opened == 0 {
		return problem.Damagedf("%s is a compressed CKD image that is cut off, as by an incomplete download: it has %d of %d bytes",
			f.content.Path, f.content.Size, size)
	}
	return nil
}

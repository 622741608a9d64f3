// Package anatomy explains a record byte by byte, from the layouts that the other packages decode it with.
package anatomy

import (
	"encoding/binary"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/field"
	"dslist/internal/ebcdic"
	"dslist/volumes"
)

// CountSize is the length of the count area that comes before each record's key.
const CountSize = 8

// Field is one explained part of a record.
type Field struct {
	Section, Name string
	// Offset counts from the start of the key, as the layouts of DSCBs do.
	Offset, Len    int
	Bytes          []byte
	Value, Meaning string
	// A pointer leads to an Address on the volume, or to a TTR in a data set.
	Address volumes.CCHHR
	TTR     block.TTR
	// Of is the data set that the TTR is in, given by its first track, where that is not the record's own.
	Of volumes.CCHH
}

// Record collects the fields of one record.
type Record struct {
	bytes  []byte // count, key and data
	keyLen int
	page   *ebcdic.CodePage
	fields []Field
}

// New starts with the fields of the count.
func New(r volumes.Record, page *ebcdic.CodePage) *Record {
	var count [CountSize]byte
	r.ID.Put(count[:])
	count[5] = byte(len(r.Key))
	binary.BigEndian.PutUint16(count[6:], uint16(len(r.Data)))
	a := &Record{bytes: slices.Concat(count[:], r.Key, r.Data), keyLen: len(r.Key), page: page}
	a.Add("Count", -CountSize,
		field.New("CCHHR", 0, 5, field.CCHHR, "The record's own address, which the disk compares as it searches the track"),
		field.New("KL", 5, 1, field.Number, "The length of the key"),
		field.New("DL", 6, 2, field.Number, "The length of the data; 0 makes this an end-of-file record"))
	a.fields[0].Address = volumes.CCHHR{}
	return a
}

// Add explains a structure that starts at an offset, and returns the new fields for the caller to amend.
// Fields that are not wholly within the record are left out.
func (a *Record) Add(section string, offset int, layout ...field.Field) []Field {
	first := len(a.fields)
	for _, f := range layout {
		if f.Offset += offset + CountSize; f.Len <= 0 || f.Offset < 0 || f.End() > len(a.bytes) {
			continue
		}
		explained := Field{Section: section, Name: f.Name, Offset: f.Offset - CountSize, Len: f.Len, Bytes: f.Bytes(a.bytes), Meaning: f.Meaning}
		a.interpret(&f, &explained)
		a.fields = append(a.fields, explained)
	}
	return a.fields[first:]
}

// Fields returns the fields in order, with one for each stretch that no layout explains.
func (a *Record) Fields() []Field {
	known := slices.SortedStableFunc(slices.Values(a.fields), func(x, y Field) int { return x.Offset - y.Offset })
	a.fields = nil
	at := -CountSize
	fill := func(end int) {
		switch {
		case at >= end:
		case at == 0 && end == len(a.bytes)-CountSize:
			a.Add("Key", 0, field.New("Key", 0, a.keyLen, field.Text, "The key, by which the disk can search for the record"))
			a.Add("Data", 0, field.New("Data", a.keyLen, end-a.keyLen, field.Text, "The data, whose layout only the program that wrote it knows"))
		default:
			a.Add(a.fields[len(a.fields)-1].Section, 0, field.New("-", at, end-at, field.Hex, "Reserved, unused, or of no meaning to dslist, which keeps it as it is"))
		}
	}
	for _, f := range known {
		if f.Offset >= at {
			fill(f.Offset)
			a.fields, at = append(a.fields, f), f.Offset+f.Len
		}
	}
	fill(len(a.bytes) - CountSize)
	return a.fields
}

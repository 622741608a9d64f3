// Package field describes the fields of on-disk structures. Decoders read through these descriptions and
// the inspector explains from them, so the two cannot disagree.
package field

import (
	"time"

	"dslist/internal/ebcdic"
)

// Kind says how a field's bytes are to be understood.
type Kind uint8

// The kinds of field.
const (
	Hex        Kind = iota // opaque bytes
	Number                 // unsigned, big-endian
	Text                   // EBCDIC, blank-padded
	Flags                  // see Field.Bits
	Date                   // year - 1900, then day of the year, in binary
	PackedDate             // century, then packed decimal yydddF
	Decimal                // two decimal digits to a byte
	CCHH                   // a track's address
	CCHHR                  // a record's address
	TTR                    // a record's address within its data set
	Extent                 // type, sequence number, first and last CCHH
)

// Bit names one value of some bits of a Flags field.
type Bit struct {
	Mask, Value uint32
	Meaning     string
}

// On describes a single flag bit.
func On(mask uint32, meaning string) Bit { return Bit{mask, mask, meaning} }

// Field is one field of a structure.
type Field struct {
	Name        string
	Offset, Len int
	Kind        Kind
	Meaning     string
	Bits        []Bit
}

// New describes a field.
func New(name string, offset, length int, kind Kind, meaning string, bits ...Bit) Field {
	return Field{name, offset, length, kind, meaning, bits}
}

// Layout is the fields of one structure, by ascending offset.
type Layout []Field

// End is the offset just past the field.
func (f *Field) End() int { return f.Offset + f.Len }

// Bytes returns the field's part of b, without copying.
func (f *Field) Bytes(b []byte) []byte { return b[f.Offset:f.End():f.End()] }

// Int reads the field as an unsigned number.
func (f *Field) Int(b []byte) int {
	n := 0
	for _, c := range f.Bytes(b) {
		n = n<<8 | int(c)
	}
	return n
}

// SetInt stores the low bytes of n.
func (f *Field) SetInt(b []byte, n int) {
	for i := f.End() - 1; i >= f.Offset; i-- {
		b[i] = byte(n)
		n >>= 8
	}
}

// Has reports whether any bit of mask is on.
func (f *Field) Has(b []byte, mask int) bool { return f.Int(b)&mask != 0 }

// Turn switches the bits of mask on or off.
func (f *Field) Turn(b []byte, mask int, on bool) {
	n := f.Int(b) &^ mask
	if on {
		n |= mask
	}
	f.SetInt(b, n)
}

// Text reads the field as text that is safe to show, without its padding.
func (f *Field) Text(b []byte) string {
	text := f.Bytes(b)
	for len(text) > 0 && (text[len(text)-1] == ebcdic.Blank || text[len(text)-1] == 0) {
		text = text[:len(text)-1]
	}
	return ebcdic.Default().Display(text)
}

// SetText stores blank-padded text.
func (f *Field) SetText(b []byte, text string) { ebcdic.Default().Fill(f.Bytes(b), text) }

// Date reads a Date field; it is the zero time when there is none.
func (f *Field) Date(b []byte) time.Time {
	n := f.Int(b)
	if n == 0 {
		return time.Time{}
	}
	return time.Date(1900+n>>16, time.January, min(max(n&0xFFFF, 1), 366), 0, 0, 0, 0, time.UTC)
}

// SetDate stores a Date field.
func (f *Field) SetDate(b []byte, t time.Time) { f.SetInt(b, (t.Year()-1900)<<16|t.YearDay()) }

// Package hosttext turns records into host files and back: as lines of text, as plain bytes, or with RDWs.
//
// Text loses nothing. A control character in a record is written as a visible stand-in, which is read
// back as the same byte; so it never ends a line, and no terminal obeys it.
package hosttext

import (
	"unicode"
	"unicode/utf8"

	"dslist/engine/internal/record"
	"dslist/internal/ebcdic"
)

// The stand-ins are Unicode's control pictures, and for the controls that have none, private-use characters.
const (
	pictures, pictureDelete, pictureNewLine, private = 0x2400, 0x2421, 0x2424, 0xE000
	del, nextLine                                    = 0x7F, 0x85
)

func standIn(control rune) rune {
	switch {
	case control < ' ':
		return pictures + control
	case control == del:
		return pictureDelete
	case control == nextLine:
		return pictureNewLine
	}
	return private + control
}

// standsFor returns the control character of a stand-in, and any other character as it is.
func standsFor(r rune) rune {
	for _, control := range [...]rune{r - pictures, del, nextLine, r - private} {
		if control >= 0 && unicode.IsControl(control) && standIn(control) == r {
			return control
		}
	}
	return r
}

// Encoder writes records as lines of UTF-8.
type Encoder struct {
	// Controls counts the control characters that were written as stand-ins.
	Controls int

	page  *ebcdic.CodePage
	ascii [256]byte // 0 where the character is not printable ASCII
}

// NewEncoder returns an Encoder for records in a code page.
func NewEncoder(page *ebcdic.CodePage) *Encoder {
	e := &Encoder{page: page}
	for b := range e.ascii {
		if r := page.Rune(byte(b)); r >= ' ' && r < del {
			e.ascii[b] = byte(r)
		}
	}
	return e
}

// AppendLine appends a record's text, without a line end. A fixed-length record loses its trailing blanks.
func (e *Encoder) AppendLine(dst, rec []byte, recfm record.RECFM) []byte {
	if recfm.Fixed() {
		rec = ebcdic.TrimBlanks(rec)
	}
	// Most lines are ASCII throughout, and take this loop alone.
	start := len(dst)
	dst = append(dst, rec...)
	text, plain := dst[start:], 0
	for ; plain < len(text) && e.ascii[text[plain]] != 0; plain++ {
		text[plain] = e.ascii[text[plain]]
	}
	dst = dst[:start+plain]
	for _, b := range rec[plain:] {
		r := e.page.Rune(b)
		if unicode.IsControl(r) {
			r = standIn(r)
			e.Controls++
		}
		dst = utf8.AppendRune(dst, r)
	}
	return dst
}

// Package ebcdic converts between the single-byte EBCDIC code pages and Unicode.
// Every page maps its 256 bytes to 256 distinct characters, so conversion never loses a byte.
package ebcdic

import (
	"fmt"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// Blank is the space character of every code page.
const Blank = 0x40

// CodePage is one EBCDIC code page. It is immutable, and equal pages are the same pointer.
type CodePage struct {
	name  string
	runes [256]rune
	latin [256]int16    // byte of each character below U+0100, or -1
	other map[rune]byte // the euro sign and the overline
	upper [256]byte
	shown [256]bool
}

// pages builds each page on first use, to keep start-up short.
var pages = func() map[string]func() *CodePage {
	all := make(map[string]func() *CodePage, len(charts))
	for _, chart := range charts {
		all[chart.name] = sync.OnceValue(func() *CodePage { return build(chart.name, chart.runes) })
	}
	return all
}()

func build(name, chart string) *CodePage {
	c := &CodePage{name: name, runes: [256]rune([]rune(chart)), other: map[rune]byte{}}
	for i := range c.latin {
		c.latin[i] = -1
	}
	for b, r := range c.runes {
		if r < 256 {
			c.latin[r] = int16(b)
		} else {
			c.other[r] = byte(b)
		}
	}
	for b, r := range c.runes {
		c.upper[b], c.shown[b] = c.recase(byte(b), unicode.ToUpper), unicode.IsPrint(r)
	}
	return c
}

// Default returns code page 037, which is also the page of labels and other system fields.
func Default() *CodePage { return defaultPage() }

var defaultPage = pages["037"]

// Names lists the code pages in numerical order.
func Names() []string {
	names := make([]string, len(charts))
	for i, chart := range charts {
		names[i] = chart.name
	}
	return names
}

// Lookup finds a code page spelled as 037, 37, cp037, IBM037 or IBM-037.
func Lookup(name string) (*CodePage, error) {
	number := strings.ToLower(strings.TrimSpace(name))
	number = strings.TrimPrefix(strings.TrimPrefix(number, "ibm"), "cp")
	number = strings.TrimLeft(strings.TrimPrefix(number, "-"), "0")
	if len(number) == 2 {
		number = "0" + number
	}
	page, ok := pages[number]
	if !ok {
		return nil, fmt.Errorf("unknown code page %q: use one of %s", name, strings.Join(Names(), ", "))
	}
	return page(), nil
}

// String returns the page's number, such as "037".
func (c *CodePage) String() string { return c.name }

// Rune returns the character of b, which may be a control character.
func (c *CodePage) Rune(b byte) rune { return c.runes[b] }

// Byte returns the byte of r, and whether the page has r.
func (c *CodePage) Byte(r rune) (byte, bool) {
	if uint32(r) < 256 {
		b := c.latin[r]
		return byte(b), b >= 0
	}
	b, ok := c.other[r]
	return b, ok
}

// Printable reports whether b shows as itself in one terminal cell.
// The no-break space and the soft hyphen do not: one passes for a blank, the other may take no cell.
func (c *CodePage) Printable(b byte) bool { return c.shown[b] }

// AppendUTF8 appends the characters of src to dst, control characters included.
func (c *CodePage) AppendUTF8(dst, src []byte) []byte {
	for _, b := range src {
		if r := c.runes[b]; r < utf8.RuneSelf {
			dst = append(dst, byte(r))
		} else {
			dst = utf8.AppendRune(dst, r)
		}
	}
	return dst
}

// Decode returns the characters of src, control characters included. Use Display for a terminal.
func (c *CodePage) Decode(src []byte) string {
	return string(c.AppendUTF8(make([]byte, 0, len(src)), src))
}

// Display returns one character for each byte of src, with a full stop for what is not printable.
func (c *CodePage) Display(src []byte) string {
	text := make([]byte, 0, len(src))
	for _, b := range src {
		if c.Printable(b) {
			text = utf8.AppendRune(text, c.runes[b])
		} else {
			text = append(text, '.')
		}
	}
	return string(text)
}

// CharError reports a character that a code page lacks.
type CharError struct {
	Char   rune
	Column int // from 1, in characters
	Page   *CodePage
}

func (e *CharError) Error() string {
	return fmt.Sprintf("%q (%U) is not in code page %s", e.Char, e.Char, e.Page)
}

// Encode converts text. A character that the page lacks gives a *CharError.
func (c *CodePage) Encode(text string) ([]byte, error) {
	out := make([]byte, 0, len(text))
	for _, r := range text {
		b, ok := c.Byte(r)
		if !ok {
			return nil, &CharError{Char: r, Column: len(out) + 1, Page: c}
		}
		out = append(out, b)
	}
	return out, nil
}

// Fill writes text into a fixed field: blank-padded, cut to fit, with ? for what the page lacks.
// It is for system fields, whose text has been validated or is only a remark.
func (c *CodePage) Fill(field []byte, text string) {
	i := 0
	for _, r := range text {
		if i == len(field) {
			break
		}
		b, ok := c.Byte(r)
		if !ok {
			b, _ = c.Byte('?')
		}
		field[i] = b
		i++
	}
	for ; i < len(field); i++ {
		field[i] = Blank
	}
}

// Upper returns the upper-case form of b, or b when the page has none.
func (c *CodePage) Upper(b byte) byte { return c.upper[b] }

// Lower returns the lower-case form of b, or b when the page has none.
func (c *CodePage) Lower(b byte) byte { return c.recase(b, unicode.ToLower) }

func (c *CodePage) recase(b byte, to func(rune) rune) byte {
	if other, ok := c.Byte(to(c.runes[b])); ok {
		return other
	}
	return b
}

// TrimBlanks returns b without its trailing blanks.
func TrimBlanks(b []byte) []byte {
	for len(b) >= 8 && string(b[len(b)-8:]) == "\x40\x40\x40\x40\x40\x40\x40\x40" {
		b = b[:len(b)-8]
	}
	for len(b) > 0 && b[len(b)-1] == Blank {
		b = b[:len(b)-1]
	}
	return b
}

// Pad returns b extended with blanks to at least n bytes. It may reuse b's spare capacity.
func Pad(b []byte, n int) []byte {
	for len(b) < n {
		b = append(b, Blank)
	}
	return b
}

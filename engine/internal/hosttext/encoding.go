package hosttext

import (
	"bytes"
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"dslist/engine/internal/fault"
)

// LookupEncoding finds a host encoding by a name such as latin1, windows-1252, cp437 or utf-16le.
// UTF-8 is [encoding.Nop], since it is checked and not converted.
func LookupEncoding(name string) (encoding.Encoding, error) {
	key := encodingKey(name)
	switch key {
	case "utf8", "utf8sig", "ascii", "usascii":
		return encoding.Nop, nil
	case "utf16", "utf16le":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), nil
	case "utf16be":
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), nil
	case "latin1":
		return charmap.ISO8859_1, nil
	case "latin9":
		return charmap.ISO8859_15, nil
	case "macroman":
		return charmap.Macintosh, nil
	}
	for _, e := range charmap.All {
		if encodingKey(fmt.Sprint(e)) == key {
			return e, nil
		}
	}
	return nil, fault.Errorf(fault.ErrInvalid,
		"unknown encoding %q: use utf-8, utf-16le, utf-16be, latin1, macroman, or one like iso-8859-15, windows-1252 or cp437", name)
}

func encodingKey(name string) string {
	key := strings.NewReplacer(" ", "", "-", "", "_", "").Replace(strings.ToLower(name))
	for _, prefix := range []string{"ibmcodepage", "windowscodepage", "windows", "ibm"} {
		if number, ok := strings.CutPrefix(key, prefix); ok {
			return "cp" + number
		}
	}
	return key
}

// Marked returns the encoding that a byte-order mark at the start of data announces, and the mark; or nil.
func Marked(data []byte) (encoding.Encoding, []byte) {
	for _, known := range [...]struct {
		mark     string
		encoding encoding.Encoding
	}{
		{"\xEF\xBB\xBF", encoding.Nop},
		{"\xFF\xFE\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
		{"\x00\x00\xFE\xFF", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		{"\xFF\xFE", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		{"\xFE\xFF", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	} {
		if bytes.HasPrefix(data, []byte(known.mark)) {
			return known.encoding, data[:len(known.mark)]
		}
	}
	return nil, nil
}

// Detect returns the encoding in which a Decoder reads a file, and its mark. The given one may be nil.
func Detect(data []byte, given encoding.Encoding) (encoding.Encoding, []byte) {
	if marked, mark := Marked(data); marked != nil {
		return marked, mark
	} else if given != nil {
		return given, nil
	}
	return unmarked(data[:min(len(data), bufferSize)]), nil
}

// unmarked tells UTF-16 without a mark from UTF-8. In text that EBCDIC can hold, nearly every
// high byte of UTF-16 is zero, and UTF-8 has no zeros.
func unmarked(head []byte) encoding.Encoding {
	if len(head)%2 != 0 || bytes.IndexByte(head, 0) < 0 {
		return encoding.Nop
	}
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch most := len(head) * 3 / 8; {
	case zeros[1] > most && zeros[0]*16 <= zeros[1]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > most && zeros[1]*16 <= zeros[0]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return encoding.Nop
}

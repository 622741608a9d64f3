package hosttext

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode"
	"unicode/utf16"

	"golang.org/x/text/encoding/charmap"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/record"
	"dslist/internal/ebcdic"
)

var (
	fixed10    = record.Format{RECFM: record.F, LRECL: 10, BlockSize: 10}
	variable10 = record.Format{RECFM: record.V, LRECL: 14, BlockSize: 18}
	wide       = record.Format{RECFM: record.V, LRECL: 32756, BlockSize: 32760}
)

func collect(records record.Seq) (all [][]byte, _ error) {
	for rec, err := range records {
		if err != nil {
			return all, err
		}
		all = append(all, bytes.Clone(rec))
	}
	return all, nil
}

// decode returns the records of a text, each followed by a bar.
func decode(d *Decoder, text string, f record.Format) (string, error) {
	d.Page, d.Advise = ebcdic.Default(), true
	records, err := collect(d.Text("f.txt", strings.NewReader(text), f))
	joined := ""
	for _, rec := range records {
		joined += d.Page.Decode(rec) + "|"
	}
	return joined, err
}

func inUTF16(text string, bigEndian bool) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		if bigEndian {
			unit = unit<<8 | unit>>8
		}
		b = append(b, byte(unit), byte(unit>>8))
	}
	return string(b)
}

func TestEveryWayToSaveATextGivesTheSameRecords(t *testing.T) {
	const text = "café\n\n¬end\n"
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	for name, saved := range map[string]string{
		"plain": text, "mark": "\uFEFF" + text, "CRLF": crlf, "CR": strings.ReplaceAll(text, "\n", "\r"),
		"no final newline": text[:len(text)-1], "Ctrl-Z": crlf + "\x1A", "Ctrl-Z on the last line": text[:len(text)-1] + "\x1A",
		"Ctrl-Z and newline": crlf + "\x1A\r\n", "Ctrl-Z padding": crlf + "\x1A\x1A\x1A", "decomposed": "cafe\u0301\n\n¬end\n",
		"UTF-16LE": inUTF16("\uFEFF"+crlf, false), "UTF-16BE": inUTF16("\uFEFF"+text, true),
		"UTF-16LE without a mark": inUTF16(crlf, false), "UTF-16BE without a mark": inUTF16(text, true),
	} {
		if got, err := decode(&Decoder{}, saved, fixed10); got != "café||¬end|" || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestText(t *testing.T) {
	asa := record.Format{RECFM: record.F | record.A, LRECL: 4, BlockSize: 4}
	for _, c := range []struct {
		decoder    Decoder
		format     record.Format
		text, want string
		said       string // in the error or the notes
	}{
		{Decoder{}, fixed10, "", "", ""},
		{Decoder{}, fixed10, "\n\n", "||", ""},
		{Decoder{}, fixed10, "0123456789   \n", "0123456789|", ""},
		{Decoder{}, variable10, "a  \n", "a  |", ""},
		{Decoder{}, variable10, "a\x1Ab\u0085c\n", "a\x1Ab\u0085c|", ""},
		{Decoder{}, variable10, "a\n0123456789 \n", "a|", "f.txt, line 2, column 11: the line is too long"},
		{Decoder{Truncate: true}, fixed10, "0123456789ab\n", "0123456789|", "Truncated 1 long line (f.txt, line 1)"},
		{Decoder{Wrap: true}, fixed10, "0123456789ab\n", "0123456789|ab|", "Wrapped 1 long line"},
		{Decoder{Wrap: true}, asa, "1abcdefg\n", "1abc| def| g|", "Wrapped"},
		{Decoder{}, fixed10, "a\tb\n\tc\n", "a       b|        c|", "width of 8 in 2 lines"},
		{Decoder{TabWidth: 4}, fixed10, "a\tb\tc\n", "a   b   c|", "width of 4 in 1 line"},
		{Decoder{TabWidth: -1}, fixed10, "a\tb\n", "a\tb|", ""},
		{Decoder{}, fixed10, "é\t€\n", "", "line 1, column 3: '€' (U+20AC) is not in code page 037"},
		{Decoder{Substitute: true}, fixed10, "5 €\n", "5 ?|", "Substituted"},
		{Decoder{Substitute: true}, fixed10, "caf\xE9\n", "", "column 4: byte X'E9' is not UTF-8; name the file's encoding, as in --encoding"},
		{Decoder{Encoding: charmap.Windows1252}, fixed10, "caf\xE9\n", "café|", ""},
		{Decoder{Encoding: charmap.Windows1252}, fixed10, "\uFEFFcafé\n", "café|", ""},
		{Decoder{}, fixed10, "PK\x03\x04\x00\x00", "", "--binary"},
		{Decoder{}, record.Format{RECFM: record.U, BlockSize: 9}, "a\n\n", "a|", "line 2, column 1: format U cannot hold an empty line"},
	} {
		got, err := decode(&c.decoder, c.text, c.format)
		said := strings.Join(c.decoder.Notes(), " ")
		if err != nil {
			said = err.Error()
		}
		if got != c.want || !strings.Contains(said, c.said) || c.said == "" && said != "" {
			t.Errorf("%q gave %q and said %q; want %q and %q", c.text, got, said, c.want, c.said)
		}
	}
}

func TestLineEndsMayStraddleReads(t *testing.T) {
	d := Decoder{Page: ebcdic.Default()}
	const lines = bufferSize/3 + 100
	records, err := collect(d.Text("f", iotest.OneByteReader(strings.NewReader(strings.Repeat("a\r\n", lines))), fixed10))
	if len(records) != lines || err != nil {
		t.Errorf("got %d records, %v; want %d", len(records), err, lines)
	}
}

func TestEveryByteSurvivesAsOneLineWithoutControls(t *testing.T) {
	var rec []byte
	for b := range 256 {
		rec = append(rec, byte(b))
	}
	for _, name := range ebcdic.Names() {
		page, _ := ebcdic.Lookup(name)
		line := NewEncoder(page).AppendLine(nil, rec, wide.RECFM)
		if bytes.ContainsFunc(line, unicode.IsControl) {
			t.Errorf("%s: %q has a control character", name, line)
		}
		d := Decoder{Page: page}
		if back, err := collect(d.Text("f", bytes.NewReader(line), wide)); err != nil || len(back) != 1 || !bytes.Equal(back[0], rec) {
			t.Errorf("%s: got %X, %v", name, back, err)
		}
	}
}

func TestLookupEncoding(t *testing.T) {
	for name, want := range map[string]*charmap.Charmap{
		"Latin-1": charmap.ISO8859_1, "ISO_8859-15": charmap.ISO8859_15, "cp1252": charmap.Windows1252,
		"windows-1252": charmap.Windows1252, "IBM437": charmap.CodePage437, "koi8-r": charmap.KOI8R,
	} {
		if got, err := LookupEncoding(name); got != want {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
	if _, err := LookupEncoding("klingon"); !errors.Is(err, fault.ErrInvalid) {
		t.Errorf("got %v for an unknown encoding", err)
	}
}

func TestNumbered(t *testing.T) {
	for text, want := range map[string]bool{
		"a 00000100|b 00000200": true, "a 00000200|b 00000100": false, "a 00000100|b 00000100": false,
		"a 00000100|b         ": false, "a PAY00100": false,
	} {
		var records [][]byte
		for line := range strings.SplitSeq(text, "|") {
			rec, _ := ebcdic.Default().Encode(line)
			records = append(records, rec)
		}
		if got := Numbered(record.FromSlice(records), record.F); got != want {
			t.Errorf("%q: got %v", text, got)
		}
	}
}

func TestBadRDWsAreRefused(t *testing.T) {
	for data, want := range map[string]string{
		"\x00\x05\x00\x00a\x00\x03\x00\x00": "record 2 at offset 5: X'00030000' is not an RDW",
		"\x00\x05\x01\x00a":                 "is not an RDW",
		"\x00\x06\x00\x00":                  "ends in the middle",
		"\x00\x04\x00\x00\x00":              "ends in the middle",
		"\x00\x0F\x00\x00":                  "11 bytes do not make a record",
	} {
		if _, err := collect(new(Decoder).RDW("f", strings.NewReader(data), variable10)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", data, err, want)
		}
	}
}

// FuzzDecoder requires that whatever is accepted as records comes back the same from its own text or RDWs.
func FuzzDecoder(f *testing.F) {
	for _, seed := range []string{"a\tb\r\n\x1A", "\xFF\xFEa\x00\n\x00", "␊e\u0301\r\r", "\x00\x05\x00\x00a\x00\x04\x00\x00"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		d := Decoder{Page: ebcdic.Default(), Wrap: true, Substitute: true}
		for _, read := range []record.Seq{
			d.Text("f", bytes.NewReader(data), variable10), d.RDW("f", bytes.NewReader(data), variable10), d.Binary("f", bytes.NewReader(data), variable10),
		} {
			records, _ := collect(read)
			var text, rdws []byte
			for _, rec := range records {
				text = append(NewEncoder(d.Page).AppendLine(text, rec, record.V), '\n')
				rdws, _ = AppendRDW(rdws, rec)
			}
			for _, again := range []record.Seq{d.Text("f", bytes.NewReader(text), variable10), d.RDW("f", bytes.NewReader(rdws), variable10)} {
				if back, err := collect(again); err != nil || !slices.EqualFunc(back, records, bytes.Equal) {
					t.Fatalf("%X came back as %X, %v", records, back, err)
				}
			}
		}
	})
}

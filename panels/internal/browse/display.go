package browse

import (
	"encoding/binary"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"dslist/engine"
	"dslist/internal/editor/search"
	"dslist/ui"
)

const rdwSize = 4

// display is how records are shown.
type display struct {
	ruler        bool
	hex, hexData bool
	fill         rune // for a byte that has no character
	noControl    bool // the carriage control byte is left out
	rdw          bool // the record descriptor word is put back
	ascii        bool
}

// growth is the columns that record adds.
func (d display) growth() int {
	switch {
	case d.rdw:
		return rdwSize
	case d.noControl:
		return -1
	}
	return 0
}

func (d display) record(l line) []byte {
	switch {
	case l.text != nil:
	case d.rdw:
		return slices.Concat(binary.BigEndian.AppendUint16(nil, uint16(len(l.data)+rdwSize)), []byte{0, 0}, l.data)
	case d.noControl && len(l.data) > 0:
		return l.data[1:]
	}
	return l.data
}

func (d display) char(page *engine.CodePage, b byte) rune {
	switch {
	case d.ascii && unicode.IsPrint(rune(b)):
		return rune(b)
	case !d.ascii && page.Printable(b):
		return page.Rune(b)
	}
	return d.fill
}

func (p *panel) displayCommand(_ *ui.Screen, operands string) error {
	tokens, err := search.Split(operands)
	if err != nil {
		return err
	}
	usage := ui.Fail("Invalid parameter", "DISPLAY takes one character for bytes that have none, CC or NOCC, RDW or NORDW, "+
		"ASCII or EBCDIC, or a code page such as 1047.")
	if len(tokens) == 0 {
		return usage
	}
	d, page := p.display, p.Page
	for _, t := range tokens {
		switch word := t.Keyword(); word {
		case "CC", "NOCC":
			if d.noControl = word == "NOCC"; d.noControl && !p.format.RECFM.Control() {
				return ui.Fail("No carriage control", "Only records of format A or M begin with a carriage control byte.")
			}
		case "RDW", "NORDW":
			if d.rdw = word == "RDW"; d.rdw && !p.format.RECFM.Variable() {
				return ui.Fail("Records have no RDW", "Only variable-length records have a descriptor word.")
			}
		case "ASCII", "USASCII", "EBCDIC":
			d.ascii = word != "EBCDIC"
		case "CCSID":
		default:
			if utf8.RuneCountInString(t.Text) == 1 {
				d.fill = []rune(t.Text)[0]
			} else if page, err = engine.LookupCodePage(word); err != nil {
				return usage
			}
		}
	}
	if page != p.Page {
		p.highlight = nil
	}
	p.display, p.Page = d, page
	return nil
}

func (p *panel) hexCommand(_ *ui.Screen, operands string) error {
	on, data := !p.display.hex || operands != "", false
	for word := range strings.FieldsSeq(strings.ToUpper(operands)) {
		switch word {
		case "ON", "OFF":
			on = word == "ON"
		case "VERT", "DATA":
			data = word == "DATA"
		default:
			return ui.Fail("Invalid parameter", "HEX takes ON or OFF, and VERT or DATA.")
		}
	}
	p.display.hex, p.display.hexData = on, data
	return nil
}

func (p *panel) colsCommand(_ *ui.Screen, operands string) error {
	on, ok := map[string]bool{"": !p.display.ruler, "ON": true, "OFF": false}[strings.ToUpper(operands)]
	if !ok {
		return ui.Fail("Invalid parameter", "COLS takes ON or OFF.")
	}
	p.display.ruler = on
	return nil
}

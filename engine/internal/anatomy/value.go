package anatomy

import (
	"fmt"
	"slices"
	"strings"

	"dslist/engine/internal/block"
	"dslist/engine/internal/field"
	"dslist/internal/ebcdic"
	"dslist/volumes"
)

// The most bytes that are put into words; the hex beside them has the rest.
const maxText, maxHex = 256, 16

// interpret puts a field's value into words, and notes where a pointer leads.
func (a *Record) interpret(f *field.Field, into *Field) {
	b, n := into.Bytes, 0
	if f.Len <= 8 {
		n = f.Int(a.bytes)
	}
	zero := !slices.ContainsFunc(b, func(c byte) bool { return c != 0 })
	switch {
	case f.Kind == field.Number:
		into.Value = fmt.Sprint(n)
	case f.Kind == field.Flags:
		into.Value = flags(f, n)
	case zero && (f.Kind == field.Hex || f.Kind == field.Text):
		into.Value = "zeros"
	case f.Kind == field.Text:
		into.Value = a.page.Display(ebcdic.TrimBlanks(b[:min(len(b), maxText)]))
	case f.Kind == field.Decimal:
		into.Value = strings.ReplaceAll(fmt.Sprintf("% X", b), " ", ":")
	case f.Kind == field.Hex && len(b) > maxHex:
		into.Value = fmt.Sprintf("%X...", b[:maxHex])
	case f.Kind == field.Hex:
		into.Value = fmt.Sprintf("%X", b)
	case zero:
		into.Value = "none"
	case f.Kind == field.Date:
		into.Value = fmt.Sprintf("%s (day %d of 1900+%d)", f.Date(a.bytes).Format("2006/01/02"), n&0xFFFF, n>>16)
	case f.Kind == field.PackedDate:
		into.Value = fmt.Sprintf("day %03X of %d%02X", n>>4&0xFFF, 19+n>>24, n>>16&0xFF)
	case f.Kind == field.TTR:
		into.TTR = block.TTR(n)
		into.Value = fmt.Sprintf("%s: track %d, record %d", into.TTR, into.TTR.Track(), into.TTR.Record())
	case f.Kind == field.CCHH:
		into.Value = short(volumes.DecodeCCHH(b))
	case f.Kind == field.CCHHR:
		into.Address = volumes.DecodeCCHHR(b)
		into.Value = fmt.Sprintf("%s record %d", short(into.Address.CCHH), into.Address.Record)
	case f.Kind == field.Extent:
		into.Address = volumes.CCHHR{CCHH: volumes.DecodeCCHH(b[2:]), Record: 1}
		into.Value = short(into.Address.CCHH) + " to " + short(volumes.DecodeCCHH(b[6:]))
	}
}

func short(a volumes.CCHH) string { return fmt.Sprintf("cyl %d head %d", a.Cylinder, a.Head) }

func flags(f *field.Field, n int) string {
	words := []string{fmt.Sprintf("%0*X", 2*f.Len, n)}
	for _, bit := range f.Bits {
		if uint32(n)&bit.Mask == bit.Value {
			words = append(words, bit.Meaning)
		}
	}
	return strings.Replace(strings.Join(words, ", "), ", ", " = ", 1)
}

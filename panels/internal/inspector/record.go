package inspector

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"dslist/engine"
	"dslist/ui"
	"dslist/volumes"
)

const (
	countSize = 8
	hexCol    = 6 // after the offset
	nameWidth = 12
)

// recordPanel shows a record's bytes beside its fields. The side that the cursor is on leads, and the other follows.
type recordPanel struct {
	spot
	fields  []engine.Field
	bytes   []byte // count, key and data
	lines   []line
	current int // the index of a field

	hexTop, listTop, rows, perRow int
	side                          side // where the cursor was at the last Draw
	reveal                        bool // the next Draw brings the current field into view
}

// line is a row of the list of fields: a field, or the heading of the section that starts with it.
type line struct {
	field   int
	heading bool
}

type side int

const (
	neither side = iota
	hexSide
	listSide
)

func newRecordPanel(sp spot) *recordPanel {
	p := &recordPanel{spot: sp}
	p.arrived = p.explain
	p.explain()
	return p
}

func (p *recordPanel) explain() {
	p.fields, p.bytes, p.lines, p.hexTop, p.listTop, p.reveal = nil, nil, nil, 0, 0, true
	if r := p.record(); r != nil {
		p.fields = r.Fields(p.page())
	}
	for i, f := range p.fields {
		if i == 0 || f.Section != p.fields[i-1].Section {
			p.lines = append(p.lines, line{i, true})
		}
		p.lines, p.bytes = append(p.lines, line{field: i}), append(p.bytes, f.Bytes...)
	}
	p.current = max(slices.IndexFunc(p.fields, func(f engine.Field) bool { return f.Offset == 0 }), 0)
}

func (p *recordPanel) Frame() ui.Frame {
	f := ui.Frame{
		Title: fmt.Sprintf("RECORD - %s %s record %d", p.track.Volume, p.track.Address, p.index+1),
		About: "The bytes of one record are on the left, and what they mean on the right. Put the cursor on either side, and the other shows its match. " +
			"Offsets are decimal, and count from the start of the key.\n\n" +
			"Enter on a field marked → follows the pointer, and F3 comes back. F10 and F11 go to the previous and the next record.",
		Commands: append(p.commands(),
			ui.Command{Name: "LOCATE", Short: []string{"L", "LOC", "FIND", "F"}, Example: "L DS1LSTAR", Run: p.locate,
				Help: "Goes to the next field whose name or value starts so."},
			ui.Command{Name: "TRACK", Help: "Lists the records of this track.",
				Run: func(s *ui.Screen, _ string) error { s.Show(newTrackPanel(p.spot)); return nil }}),
		Enter: p.enter, Scroll: p.scroll, Key: p.key,
	}
	if p.track.Use == engine.UseDataSet {
		f.Status = fmt.Sprintf("TTR %04X%02X", p.track.Relative, p.index+1)
	}
	return f
}

func (p *recordPanel) locate(_ *ui.Screen, text string) error {
	starts := func(s string) bool { return text != "" && strings.HasPrefix(strings.ToUpper(s), strings.ToUpper(text)) }
	for n := range p.fields {
		if i := (p.current + 1 + n) % len(p.fields); starts(p.fields[i].Name) || starts(p.fields[i].Value) {
			p.current, p.reveal = i, true
			return nil
		}
	}
	return ui.Fail("No such field", "Give the start of a field's name or value, as in L DS1LSTAR.")
}

func isPointer(f engine.Field) bool { return f.TTR != 0 || f.Address != volumes.CCHHR{} }

func (p *recordPanel) enter(s *ui.Screen) (err error) {
	if len(p.fields) == 0 || !isPointer(p.fields[p.current]) {
		return nil
	}
	f, in := p.fields[p.current], p.track
	at := engine.Place{Volume: p.track.Volume, CCHHR: f.Address}
	if f.Of != (volumes.CCHH{}) {
		in, err = p.read(s, engine.Place{Volume: at.Volume, CCHHR: volumes.CCHHR{CCHH: f.Of}})
	}
	if f.TTR != 0 && err == nil {
		at, err = placeOf(in, f.TTR)
	}
	if err != nil {
		return err
	}
	return p.follow(s, at)
}

func (p *recordPanel) scroll(s *ui.Screen, by ui.Scroll) error {
	switch {
	case by.Direction == ui.Right && p.index+1 < len(p.track.Records):
		p.index++
		p.explain()
	case by.Direction == ui.Right:
		return p.step(s, 1)
	case by.Direction == ui.Left && p.index > 0 && p.record() != nil:
		p.index--
		p.explain()
	case by.Direction == ui.Left:
		if err := p.step(s, -1); err != nil {
			return err
		}
		p.index = max(len(p.track.Records)-1, 0)
		p.explain()
	case len(p.fields) == 0:
	case p.side == hexSide || len(p.lines) <= p.rows:
		p.hexTop = min(by.Apply(p.hexTop, p.rows, -1, p.hexRows()), max(p.hexRows()-p.rows, 0))
		p.current = p.fieldAt(p.offsetOf(p.hexTop))
	default:
		p.listTop = min(by.Apply(p.listTop, p.rows, -1, len(p.lines)), len(p.lines)-p.rows)
		p.current = p.lines[p.listTop].field
		p.hexTop = min(p.rowOf(p.fields[p.current].Offset), max(p.hexRows()-p.rows, 0))
	}
	return nil
}

// key lets Tab reach every field, and scrolls the side that the cursor is on when the cursor would leave it.
func (p *recordPanel) key(_ *ui.Screen, k ui.Key) bool {
	top, total := &p.listTop, len(p.lines)
	if p.side == hexSide {
		top, total = &p.hexTop, p.hexRows()
	}
	switch {
	case p.side == neither:
		return false
	case k.Name == "tab" && p.current+1 < len(p.fields):
		p.current, p.reveal = p.current+1, true
	case k.Name == "shift+tab" && p.current > 0:
		p.current, p.reveal = p.current-1, true
	case k.Name == "up" && k.Row == 1 && *top > 0:
		*top--
	case k.Name == "down" && k.Row == p.rows && *top+p.rows < total:
		*top++
	default:
		return false
	}
	return true
}

// The count has the first row of the hex to itself.
func (p *recordPanel) hexRows() int { return p.rowOf(len(p.bytes)-countSize-1) + 1 }

func (p *recordPanel) rowOf(offset int) int { return (offset + p.perRow) / p.perRow }

func (p *recordPanel) offsetOf(row int) int { return max((row-1)*p.perRow, -countSize) }

func (p *recordPanel) fieldAt(offset int) int {
	i, _ := slices.BinarySearchFunc(p.fields, offset, func(f engine.Field, at int) int { return cmp.Compare(f.Offset+f.Len-1, at) })
	return min(i, len(p.fields)-1)
}

// digitsAt is the column of a row's nth byte, and charsAt that of its character.
func digitsAt(n int) int                 { return hexCol + 2*n + n/4 }
func (p *recordPanel) charsAt(n int) int { return digitsAt(p.perRow) + n }

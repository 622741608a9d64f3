package cli

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"dslist/engine"
)

const (
	statsHeading  = "Name      TTR     Alias-of  VV.MM  Created     Changed                Size   Init    Mod  ID\n"
	moduleHeading = "Name      TTR     Alias-of  Size      AC  AM   RM   Attributes\n"
)

// memberRows builds the text of a list of members, without fmt, which would take longer than reading the directory.
type memberRows struct {
	page    *engine.CodePage
	modules bool
	text    []byte
	started bool
	dates   [1024]struct { // those seen last, as text
		days uint64
		text [11]byte
	}
}

func (r *memberRows) add(m *engine.Member) {
	heading := statsHeading
	if r.modules {
		heading = moduleHeading
	}
	if !r.started {
		r.started, r.text = true, append(r.text, heading...)
	}
	row := appendEntry(r.text, m, r.page)
	if r.modules {
		row = appendModule(row, m)
	} else {
		row = r.appendStats(row, m)
	}
	for row[len(row)-1] == ' ' {
		row = row[:len(row)-1]
	}
	row = append(row, '\n')
	r.text = row
}

// take returns the rows since the last call. They are good until the next add.
func (r *memberRows) take() []byte {
	text := r.text
	r.text = text[:0]
	return text
}

func appendEntry(row []byte, m *engine.Member, page *engine.CodePage) []byte {
	const hex = "0123456789ABCDEF"
	t := m.TTR
	row = appendCell(row, m.Name.Spell(page))
	row = append(row, hex[t>>20&15], hex[t>>16&15], hex[t>>12&15], hex[t>>8&15], hex[t>>4&15], hex[t&15], ' ', ' ')
	if !m.Alias {
		return append(row, "          "...)
	}
	return appendCell(row, cmp.Or(aliasOf(m, page), "?"))
}

func aliasOf(m *engine.Member, page *engine.CodePage) string {
	if m.AliasOf.IsZero() {
		return ""
	}
	return m.AliasOf.Spell(page)
}

func appendCell(row []byte, name string) []byte {
	row = append(append(row, name...), "          "...)
	return row[:len(row)-min(utf8.RuneCountInString(name), 8)]
}

func (r *memberRows) appendStats(row []byte, m *engine.Member) []byte {
	stats, ok := m.Stats()
	if !ok {
		return row
	}
	row = appendPair(appendHundreds(row, stats.Version), stats.Version, '.')
	row = append(appendPair(appendHundreds(row, stats.Level), stats.Level, ' '), ' ')
	created, changed := sinceYearOne(stats.Created), sinceYearOne(stats.Changed)
	row = r.appendDate(append(r.appendDate(row, created/day), ' '), changed/day)
	second := int(changed % day)
	row = appendPair(appendPair(appendPair(row, second/3600, ':'), second/60%60, ':'), second%60, ' ')
	row = appendCount(appendCount(appendCount(row, stats.Lines), stats.Initial), stats.Modified)
	return append(append(row, ' ', ' '), stats.User...)
}

func appendHundreds(row []byte, n int) []byte {
	if n > 99 {
		return append(row, byte('0'+n/100))
	}
	return row
}

// appendPair appends the last two digits of n.
func appendPair(row []byte, n int, after byte) []byte {
	pair := uint8(uint32(n) % 100)
	return append(row, '0'+pair/10, '0'+pair%10, after)
}

// Times are counted in seconds from the zero time, so that none is negative.
const day, zeroTime = 24 * 3600, -62135596800

func sinceYearOne(t time.Time) uint64 { return uint64(t.Unix() - zeroTime) }

func (r *memberRows) appendDate(row []byte, days uint64) []byte {
	d := &r.dates[days%uint64(len(r.dates))]
	if d.days != days {
		d.days = days
		time.Unix(int64(days)*day+zeroTime, 0).UTC().AppendFormat(d.text[:0], "2006/01/02 ")
	}
	return append(row, d.text[:]...)
}

func appendCount(row []byte, n int) []byte {
	if n < 0 || n > 999_999 {
		return strconv.AppendInt(append(row, ' '), int64(n), 10)
	}
	row = append(row, "      0"...)
	for i, rest := len(row)-1, uint32(n); rest > 0; i, rest = i-1, rest/10 {
		row[i] = byte('0' + rest%10)
	}
	return row
}

func appendModule(row []byte, m *engine.Member) []byte {
	module, ok := m.Module()
	if !ok {
		return row
	}
	return fmt.Appendf(row, "%08X  %02X  %-3s  %-3s  %s", module.Size, module.AC, module.AMODE, module.RMODE, strings.Join(module.Attributes, " "))
}

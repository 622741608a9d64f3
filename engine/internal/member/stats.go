package member

import (
	"encoding/binary"
	"sync/atomic"
	"time"

	"dslist/engine/internal/field"
	"dslist/internal/ebcdic"
)

// ISPF's statistics are 30 bytes of user data, or 40 with line counts above 65,535.
const (
	statsSize, extendedStatsSize = 30, 40
	statsExtended                = 0x20
)

var (
	statsVersion = field.New("Version", 0, 1, field.Number, "The VV of VV.MM")
	statsLevel   = field.New("Level", 1, 1, field.Number, "The MM of VV.MM: how often this version has been edited")
	statsFlags   = field.New("Flags", 2, 1, field.Flags, "Who keeps the statistics, and in what form",
		field.On(0x80, "kept by SCLM"), field.On(statsExtended, "4-byte line counts follow"))
	statsSecond  = field.New("Second", 3, 1, field.Decimal, "The second of the last change")
	statsCreated = field.New("Created", 4, 4, field.PackedDate, "The day on which the member was created")
	statsChanged = field.New("Changed", 8, 4, field.PackedDate, "The day of the last change")
	statsTime    = field.New("Time", 12, 2, field.Decimal, "The hour and minute of the last change")
	statsCounts  = [3]field.Field{
		field.New("Size", 14, 2, field.Number, "Lines now"),
		field.New("Init", 16, 2, field.Number, "Lines when it was created"),
		field.New("Mod", 18, 2, field.Number, "Lines added or changed since"),
	}
	statsUser       = field.New("ID", 20, 8, field.Text, "Who changed it last")
	statsWideCounts = [3]field.Field{
		field.New("Size", 28, 4, field.Number, "Lines now, in full"),
		field.New("Init", 32, 4, field.Number, "Lines when it was created, in full"),
		field.New("Mod", 36, 4, field.Number, "Lines added or changed since, in full"),
	}
)

// Stats is a member's ISPF statistics. They know no time zone: the times are wall-clock readings, held as UTC.
type Stats struct {
	Version, Level           int
	Created, Changed         time.Time
	Lines, Initial, Modified int
	User                     string
}

// Stats returns the ISPF statistics, if that is what the user data is.
func (e Entry) Stats() (s Stats, ok bool) {
	ok = e.Pointers == 0 && s.decode(e.UserData)
	return s, ok
}

func (s *Stats) decode(b []byte) bool {
	counts := &statsCounts
	switch {
	case len(b) == extendedStatsSize && statsFlags.Has(b, statsExtended):
		counts = &statsWideCounts
	case len(b) != statsSize:
		return false
	}
	created, ok1 := unpackDate(statsCreated.Bytes(b))
	changed, ok2 := unpackDate(statsChanged.Bytes(b))
	hour, minute, second := unpack(b[statsTime.Offset]), unpack(b[statsTime.Offset+1]), unpack(b[statsSecond.Offset])
	if !ok1 || !ok2 || hour > 23 || minute > 59 {
		return false
	}
	if second > 59 { // older editors leave anything here
		second = 0
	}
	s.Version, s.Level, s.User = statsVersion.Int(b), statsLevel.Int(b), userOf(b)
	s.Created, s.Changed = time.Unix(created, 0).UTC(), time.Unix(changed+int64(hour*3600+minute*60+second), 0).UTC()
	s.Lines, s.Initial, s.Modified = counts[0].Int(b), counts[1].Int(b), counts[2].Int(b)
	return true
}

// WithStats returns e with s as its user data. Flags of statistics that it had are kept.
func WithStats(e Entry, s Stats) Entry {
	b := ebcdic.Pad(make([]byte, statsSize-2, extendedStatsSize), statsSize)
	if _, had := e.Stats(); had {
		statsFlags.SetInt(b, statsFlags.Int(e.UserData))
	}
	counts := [3]int{s.Lines, s.Initial, s.Modified}
	if statsFlags.Has(b, statsExtended) || max(s.Lines, s.Initial, s.Modified) > 0xFFFF {
		b = b[:extendedStatsSize]
		statsFlags.Turn(b, statsExtended, true)
	}
	for i, n := range counts {
		if statsCounts[i].SetInt(b, min(n, 0xFFFF)); len(b) == extendedStatsSize {
			statsWideCounts[i].SetInt(b, n)
		}
	}
	statsVersion.SetInt(b, min(s.Version, 99))
	statsLevel.SetInt(b, min(s.Level, 99))
	statsCreated.SetInt(b, packDate(s.Created))
	statsChanged.SetInt(b, packDate(s.Changed))
	statsTime.SetInt(b, pack(s.Changed.Hour())<<8|pack(s.Changed.Minute()))
	statsSecond.SetInt(b, pack(s.Changed.Second()))
	statsUser.SetText(b, s.User)
	e.UserData, e.Pointers = b, 0
	return e
}

func statsLayout(userData []byte) field.Layout {
	layout := field.Layout{statsVersion, statsLevel, statsFlags, statsSecond, statsCreated, statsChanged, statsTime}
	layout = append(append(layout, statsCounts[:]...), statsUser)
	if len(userData) == extendedStatsSize {
		layout = append(layout, statsWideCounts[:]...)
	}
	return layout
}

// unpack reads two decimal digits; what is not decimal comes out above any valid value.
func unpack(b byte) int {
	if b>>4 > 9 || b&0xF > 9 {
		return 1000
	}
	return int(b>>4)*10 + int(b&0xF)
}

func pack(n int) int { return n/10<<4 | n%10 }

// unpackDate returns the start of the day in Unix time.
func unpackDate(b []byte) (int64, bool) {
	year, day := unpack(b[1]), unpack(b[2])*10+unpack(b[3]>>4)
	if b[0] > 9 || year > 99 || day < 1 || day > 366 || b[3]&0xF < 0xA {
		return 0, false
	}
	return int64(daysBefore(uint(1900+100*int(b[0])+year))-daysBefore(1970)+day-1) * 24 * 3600, true
}

func daysBefore(year uint) int { return int(365*(year-1) + (year-1)/4 - (year-1)/100 + (year-1)/400) }

type user struct {
	raw  uint64
	text string
}

// users keeps the ids that were seen last. A library has few, and a string for each member would double the time of a listing.
var users [64]atomic.Pointer[user]

func userOf(stats []byte) string {
	const scatter = 0x9E3779B97F4A7C15
	raw := binary.BigEndian.Uint64(statsUser.Bytes(stats))
	slot := &users[raw*scatter>>58]
	u := slot.Load()
	if u == nil || u.raw != raw {
		u = &user{raw, statsUser.Text(stats)}
		slot.Store(u)
	}
	return u.text
}

func packDate(t time.Time) int {
	year, day := min(max(t.Year()-1900, 0), 999), t.YearDay()
	return year/100<<24 | pack(year%100)<<16 | pack(day/10)<<8 | day%10<<4 | 0xF
}

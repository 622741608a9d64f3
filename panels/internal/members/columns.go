package members

import (
	"fmt"
	"strconv"
	"strings"

	"dslist/engine"
	"dslist/panels/internal/listing"
)

type column = listing.Column[engine.Member]

// layout is a choice of the columns after Name and Prompt, with more for a wide terminal.
type layout struct{ columns, extra string }

func (l *list) layouts() []layout {
	if l.library.RECFM.Undefined() {
		return []layout{{"ALIAS SIZE TTR AC AM RM", "ATTRIBUTES SSI"}, {"ATTRIBUTES SSI", "ALIAS SIZE"}}
	}
	return []layout{{"SIZE CREATED CHANGED ID", "VV INIT MOD TTR ALIAS"}, {"SIZE INIT MOD VV ID ALIAS", "TTR CHANGED"}}
}

func (l *list) makeColumns() listing.Columns[engine.Member] {
	name := func(heading string, get func(engine.Member) engine.MemberName, names ...string) column {
		return column{Names: names, Heading: heading, Width: 8,
			Bytes: func(m engine.Member) string { n := get(m); return string(n[:]) },
			Text: func(m engine.Member) string {
				if get(m).IsZero() {
					return ""
				}
				return get(m).Display(l.env.CodePage(l.library))
			}}
	}
	own := sourceColumns()
	if l.library.RECFM.Undefined() {
		own = moduleColumns()
	}
	return append(listing.Columns[engine.Member]{
		name("Name", func(m engine.Member) engine.MemberName { return m.Name }, "NAME"),
		{Names: []string{"PROMPT"}, Heading: "Prompt", Width: promptWidth, Falling: true, Text: func(m engine.Member) string { return l.marks[m.Name] }},
		name("Alias-of", func(m engine.Member) engine.MemberName { return m.AliasOf }, "ALIAS", "ALIAS-OF"),
		{Names: []string{"TTR"}, Heading: "TTR", Width: 6, Hex: true,
			Text: func(m engine.Member) string { return m.TTR.String() }, Number: func(m engine.Member) int64 { return int64(m.TTR) }},
	}, own...)
}

// decoded makes a column of something in the user data, which is blank for members that lack it.
func decoded[D any](decode func(engine.Member) (D, bool), c column, text func(D) string, number func(D) int) column {
	c.Text = func(m engine.Member) string {
		if d, ok := decode(m); ok {
			return text(d)
		}
		return ""
	}
	if number != nil {
		c.Right = true
		c.Number = func(m engine.Member) int64 {
			if d, ok := decode(m); ok {
				return int64(number(d))
			}
			return -1
		}
	}
	return c
}

func heading(text string, width int, falling bool, more ...string) column {
	return column{Names: append([]string{strings.ToUpper(text)}, more...), Heading: text, Width: width, Falling: falling}
}

func sourceColumns() []column {
	type stats = engine.Stats
	decode := engine.Member.Stats
	count := func(text string, get func(stats) int) column {
		return decoded(decode, heading(text, 7, true), func(s stats) string { return strconv.Itoa(get(s)) }, get)
	}
	version := decoded(decode, heading("VV.MM", 5, false, "VV"), func(s stats) string { return fmt.Sprintf("%02d.%02d", s.Version, s.Level) }, nil)
	level := version.Text
	version.Text = func(m engine.Member) string {
		if m.Alias {
			return "ALIAS"
		}
		return level(m)
	}
	return []column{
		count("Size", func(s stats) int { return s.Lines }),
		count("Init", func(s stats) int { return s.Initial }),
		count("Mod", func(s stats) int { return s.Modified }),
		version,
		decoded(decode, heading("Created", 10, true, "CRE"), func(s stats) string { return s.Created.Format("2006/01/02") }, nil),
		decoded(decode, heading("Changed", 19, true, "CHA", "CHG"), func(s stats) string { return s.Changed.Format("2006/01/02 15:04:05") }, nil),
		decoded(decode, heading("ID", 8, false, "USERID"), func(s stats) string { return s.User }, nil),
	}
}

func moduleColumns() []column {
	type module = engine.Module
	decode := engine.Member.Module
	size := decoded(decode, heading("Size", 8, true), func(m module) string { return fmt.Sprintf("%08X", m.Size) }, func(m module) int { return m.Size })
	size.Hex = true
	columns := []column{
		size,
		decoded(decode, heading("AC", 3, false), func(m module) string { return fmt.Sprintf("%02d", m.AC) }, func(m module) int { return m.AC }),
		decoded(decode, heading("AM", 3, true), func(m module) string { return m.AMODE }, nil),
		decoded(decode, heading("RM", 3, true), func(m module) string { return m.RMODE }, nil),
		decoded(decode, heading("Attributes", 30, true, "ATTR"), func(m module) string { return strings.Join(m.Attributes, " ") }, nil),
		decoded(decode, heading("SSI", 8, false), func(m module) string { return fmt.Sprintf("%X", m.SSI) }, nil),
	}
	for i, c := range columns {
		columns[i].Text = func(m engine.Member) string {
			if _, valid := decode(m); !valid {
				return "?"
			}
			return c.Text(m)
		}
	}
	return columns
}

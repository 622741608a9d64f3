package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"dslist/engine"
)

func (a *app) membersCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "members DSN [PATTERN]",
		Short: "List a library's members, with their statistics",
		Long: `List the members of a library, with their ISPF statistics or load module attributes.
In PATTERN, * stands for any characters and % for one. A name that cannot be typed is shown,
and can be given, in hex: X'C1FF'.`,
		Example: `  dslist members SYS1.PARMLIB
  dslist members SYS1.PARMLIB 'IEA*' --json`,
		RunE: a.mounted(a.members),
	}
}

// library reads DSN or DSN(PATTERN).
func (a *app) library(s *engine.System, text string) (n engine.Name, pattern string, err error) {
	if dataSet, rest, ok := strings.Cut(text, "("); ok && strings.ContainsAny(rest, "*%") {
		if pattern, ok = strings.CutSuffix(strings.TrimSuffix(rest, "'"), ")"); ok {
			n, err = a.name(s, strings.TrimPrefix(dataSet, "'"))
			return n, pattern, err
		}
	}
	n, err = a.name(s, text)
	return n, "", err
}

func (a *app) members(ctx context.Context, s *engine.System, args []string) error {
	n, pattern, err := a.library(s, args[0])
	if err != nil {
		return err
	}
	d, err := s.Stat(n)
	if err == nil && !n.Member.IsZero() {
		_, err = s.Member(n)
	}
	if err != nil {
		return err
	}
	a.noteMessage(s, d)
	page, list := s.CodePage(d.Name), jsonList{app: a}
	heading, appendRow := statsHeading, appendStats
	if d.RECFM.Undefined() {
		heading, appendRow = moduleHeading, appendModule
	}
	var failure error
	var line []byte
	for batch, err := range s.Members(ctx, d.Name, cmp.Or(optional(args, 1), pattern)) {
		if err != nil && !errors.Is(err, engine.ErrDamaged) {
			return err
		} else if err != nil {
			a.warn(err)
			failure = errReported
		}
		for _, m := range batch {
			switch {
			case !n.Member.IsZero() && m.Name != n.Member:
			case a.json:
				if err := list.add(describeMember(m, page)); err != nil {
					return err
				}
			default:
				if line == nil {
					a.say("%s", heading)
				}
				line = appendRow(appendEntry(line[:0], m, page), m)
				line = append(bytes.TrimRight(line, " "), '\n')
				a.write(line)
			}
		}
	}
	if a.json {
		list.end()
	}
	return failure
}

// The rows are built without fmt, which would take longer than reading the directory.
const (
	statsHeading  = "Name      TTR     Alias-of  VV.MM  Created     Changed                Size   Init    Mod  ID"
	moduleHeading = "Name      TTR     Alias-of  Size      AC  AM   RM   Attributes"
)

func appendEntry(line []byte, m engine.Member, page *engine.CodePage) []byte {
	line = appendCell(line, m.Name.Spell(page))
	for shift := 20; shift >= 0; shift -= 4 {
		line = append(line, "0123456789ABCDEF"[m.TTR>>shift&0xF])
	}
	main := ""
	if m.Alias {
		main = cmp.Or(aliasOf(m, page), "?")
	}
	return appendCell(append(line, "  "...), main)
}

func aliasOf(m engine.Member, page *engine.CodePage) string {
	if m.AliasOf.IsZero() {
		return ""
	}
	return m.AliasOf.Spell(page)
}

func appendCell(line []byte, name string) []byte {
	return append(append(line, name...), "          "[min(utf8.RuneCountInString(name), 8):]...)
}

func appendStats(line []byte, m engine.Member) []byte {
	stats, ok := m.Stats()
	if !ok {
		return line
	}
	hour, minute, second := stats.Changed.Clock()
	line = appendPair(appendPair(line, stats.Version, '.'), stats.Level, ' ')
	line = appendDate(append(line, ' '), stats.Created)
	line = appendDate(append(line, ' '), stats.Changed)
	line = appendPair(appendPair(appendPair(line, hour, ':'), minute, ':'), second, ' ')
	for _, n := range [...]int{stats.Lines, stats.Initial, stats.Modified} {
		var room [20]byte
		digits := strconv.AppendInt(room[:0], int64(n), 10)
		line = append(append(line, "       "[min(len(digits), 6):]...), digits...)
	}
	return append(append(line, "  "...), stats.User...)
}

func appendPair(line []byte, n int, after byte) []byte {
	if n > 999 {
		line = append(line, byte('0'+n/1000%10))
	}
	if n > 99 {
		line = append(line, byte('0'+n/100%10))
	}
	return append(line, byte('0'+n/10%10), byte('0'+n%10), after)
}

func appendDate(line []byte, t time.Time) []byte {
	year, month, day := t.Date()
	return appendPair(appendPair(appendPair(line, year, '/'), int(month), '/'), day, ' ')
}

func appendModule(line []byte, m engine.Member) []byte {
	module, ok := m.Module()
	if !ok {
		return line
	}
	return fmt.Appendf(line, "%08X  %02X  %-3s  %-3s  %s", module.Size, module.AC, module.AMODE, module.RMODE, strings.Join(module.Attributes, " "))
}

type memberJSON struct {
	Name    string `json:"name"`
	TTR     string `json:"ttr"`
	Alias   bool   `json:"alias"`
	AliasOf string `json:"alias_of"`
	*statsJSON
	Module   *moduleJSON `json:"module,omitempty"`
	UserData string      `json:"user_data,omitempty"` // in hex, where it is not statistics
}

type statsJSON struct {
	Version  int    `json:"version"`
	Level    int    `json:"level"`
	Created  string `json:"created"`
	Changed  string `json:"changed"`
	Lines    int    `json:"lines"`
	Initial  int    `json:"initial_lines"`
	Modified int    `json:"modified_lines"`
	User     string `json:"user"`
}

type moduleJSON struct {
	Size       int      `json:"size"`
	EntryPoint int      `json:"entry_point"`
	AC         int      `json:"ac"`
	AMODE      string   `json:"amode"`
	RMODE      string   `json:"rmode"`
	Attributes []string `json:"attributes"`
}

func describeMember(m engine.Member, page *engine.CodePage) memberJSON {
	j := memberJSON{Name: m.Name.Spell(page), TTR: m.TTR.String(), Alias: m.Alias, AliasOf: aliasOf(m, page)}
	if s, ok := m.Stats(); ok {
		j.statsJSON = &statsJSON{
			s.Version, s.Level, s.Created.Format(time.DateOnly), s.Changed.Format("2006-01-02T15:04:05"), s.Lines, s.Initial, s.Modified, s.User,
		}
		return j
	}
	j.UserData = fmt.Sprintf("%X", m.UserData)
	if l, ok := m.Module(); ok {
		j.Module = &moduleJSON{l.Size, l.EntryPoint, l.AC, l.AMODE, l.RMODE, append([]string{}, l.Attributes...)}
	}
	return j
}

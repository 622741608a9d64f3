package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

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
	rows := &memberRows{page: page, modules: d.RECFM.Undefined(), text: make([]byte, 0, 2*outputSize)}
	var failure error
	for batch, err := range s.Members(ctx, d.Name, cmp.Or(optional(args, 1), pattern)) {
		if err != nil && !errors.Is(err, engine.ErrDamaged) {
			return err
		} else if err != nil {
			a.warn(err)
			failure = errReported
		}
		for i := range batch {
			m := &batch[i]
			switch {
			case !n.Member.IsZero() && m.Name != n.Member:
			case a.json:
				if err := list.add(describeMember(*m, page)); err != nil {
					return err
				}
			default:
				if rows.add(m); len(rows.text) > outputSize {
					a.write(rows.take())
				}
			}
		}
		a.write(rows.take())
	}
	if a.json {
		list.end()
	}
	return failure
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
	j := memberJSON{Name: m.Name.Spell(page), TTR: m.TTR.String(), Alias: m.Alias, AliasOf: aliasOf(&m, page)}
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

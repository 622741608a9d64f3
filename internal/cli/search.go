package cli

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"dslist/engine"
	"dslist/internal/ebcdic"
	"dslist/internal/prose"
)

type hitJSON struct {
	Name   string `json:"name"`
	Member string `json:"member"`
	Volume string `json:"volume"`
	Line   int    `json:"line"`
	Text   string `json:"text"`
}

// search is one run of the subcommand.
type search struct {
	*app
	exact, namesOnly bool
	hits             jsonList
	failure          error
}

func (a *app) searchCommand() *cobra.Command {
	q := &search{app: a, hits: jsonList{app: a}}
	cmd := &cobra.Command{
		Use:        "search STRING [LEVEL]",
		Short:      "Find the records that contain a string",
		SuggestFor: []string{"grep", "find", "srchfor"},
		Long: `Search every member and sequential data set under LEVEL, or everywhere, in any letter case.
DSN(PATTERN) searches some members of one library. Finding nothing is not a failure.`,
		Example: `  dslist search PAYROLL
  dslist search 'PGM=IEBCOPY' 'SYS2.*LIB'
  dslist search -l APF= 'SYS1.PARMLIB(IEA*)'`,
		RunE: a.mounted(q.run),
	}
	cmd.Flags().BoolVar(&q.exact, "case", false, "match letter case")
	cmd.Flags().BoolVarP(&q.namesOnly, "names", "l", false, "print only the names of what has the string")
	return cmd
}

func (q *search) run(ctx context.Context, s *engine.System, args []string) error {
	if args[0] == "" {
		return usagef("the STRING is empty")
	}
	names, pattern, err := q.scope(ctx, s, optional(args, 1))
	if err != nil {
		return err
	}
	for _, n := range names {
		page := s.CodePage(n)
		match, err := engine.MatchText(args[0], q.exact, page)
		if err != nil {
			return err
		}
		var last engine.Name
		for hit, err := range s.Search(ctx, n, pattern, match) {
			switch {
			case ctx.Err() != nil:
				return ctx.Err()
			case err != nil:
				q.warn(err)
				q.failure = errReported
			case !q.namesOnly || hit.Name != last:
				last = hit.Name
				if err := q.print(hit, page); err != nil {
					return err
				}
			}
		}
	}
	if q.json {
		q.hits.end()
	}
	return q.failure
}

// scope returns what to search.
func (q *search) scope(ctx context.Context, s *engine.System, level string) (names []engine.Name, pattern string, err error) {
	if strings.Contains(level, "(") {
		n, pattern, err := q.library(s, level)
		return []engine.Name{n}, pattern, err
	}
	list, err := q.list(ctx, s, level)
	if err == nil && len(list) == 0 && level != "" {
		return nil, "", fmt.Errorf("no data set fits %s", level)
	}
	passed := 0
	for _, d := range list {
		if d.Kind == engine.Foreign || d.Kind != engine.Host && d.Kind != engine.Archive && d.Tracks == 0 && d.Problem == nil {
			passed++
		} else {
			names = append(names, d.Name)
		}
	}
	if passed > 0 {
		q.notes(engine.Notes{"Passed over " + prose.Count(passed, "data set") + " without records to read, such as VSAM."})
	}
	return names, "", err
}

func (q *search) print(hit engine.Hit, page *engine.CodePage) error {
	text := ebcdic.TrimBlanks(hit.Record)
	switch {
	case q.json:
		j := hitJSON{Name: hit.Name.DataSet.Spell(page), Volume: hit.Name.Volume, Line: hit.Line, Text: page.Decode(text)}
		if !hit.Name.Member.IsZero() {
			j.Member = hit.Name.Member.Spell(page)
		}
		return q.hits.add(j)
	case q.namesOnly:
		q.say("%s", hit.Name.Spell(page))
	default:
		q.say("%s:%d:%s", hit.Name.Spell(page), hit.Line, page.Display(text))
	}
	return nil
}

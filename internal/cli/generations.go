package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/aymanbagabas/go-udiff"
	"github.com/spf13/cobra"

	"dslist/engine"
)

func (a *app) generationsCommand() *cobra.Command {
	var generation int
	cmd := &cobra.Command{
		Use:        "generations NAME",
		Short:      "List, print, compare or restore the older versions of a PDSE's member",
		SuggestFor: []string{"gens", "versions", "restore"},
		Long: `List the versions of a member that a PDSE allocated with --maxgens keeps. GEN counts back from -1,
or is a version's own number, which never changes. A restore keeps the current version as a generation.`,
		Example: `  dslist generations 'MY.SOURCE(PAYUPD)'
  dslist generations 'MY.SOURCE(PAYUPD)' --show -1
  dslist generations 'MY.SOURCE(PAYUPD)' --compare -2
  dslist generations 'MY.SOURCE(PAYUPD)' --restore -1`,
	}
	f := cmd.Flags()
	cmd.RunE = a.named(func(ctx context.Context, s *engine.System, n engine.Name, _ []string) error {
		switch {
		case f.Changed("show"):
			notes, err := s.Cat(ctx, n, a.out, inGeneration(generation))
			return a.done(notes, err)
		case f.Changed("compare"):
			return a.compareGeneration(ctx, s, n, generation)
		case f.Changed("restore"):
			return a.done(s.RestoreGeneration(ctx, n, generation))
		}
		return a.listGenerations(ctx, s, n)
	})
	number := func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil {
			err = errors.New("give a number, such as -1")
		}
		return n, err
	}
	f.Var(parsed(&generation, number), "show", "print generation `GEN`")
	f.Var(parsed(&generation, number), "compare", "print a unified diff from generation `GEN` to the current version")
	f.Var(parsed(&generation, number), "restore", "make a copy of generation `GEN` the current version")
	cmd.MarkFlagsMutuallyExclusive("show", "compare", "restore")
	return cmd
}

func inGeneration(generation int) engine.CatOptions {
	return engine.CatOptions{ReadOptions: engine.ReadOptions{Generation: generation}}
}

type generationJSON struct {
	Name       string `json:"name"`
	Generation int    `json:"generation"`
	Number     int    `json:"number"`
	Records    int    `json:"records"`
	Pages      int    `json:"pages"`
	*statsJSON
}

func (a *app) listGenerations(ctx context.Context, s *engine.System, n engine.Name) error {
	all, err := s.Generations(ctx, n)
	if err != nil {
		return err
	}
	list, rows := make([]generationJSON, len(all)), make([][]string, len(all))
	for i, g := range all {
		m := describeMember(g.Member, s.CodePage(n))
		list[i] = generationJSON{m.Name, g.Relative, g.Number, g.Records, g.Pages, m.statsJSON}
		rows[i] = []string{strconv.Itoa(g.Relative), strconv.Itoa(g.Number), strconv.Itoa(g.Records), strconv.Itoa(g.Pages)}
		if g.Relative == 0 {
			rows[i][1] = "current"
		}
		if stats, ok := g.Member.Stats(); ok {
			rows[i] = append(rows[i], fmt.Sprintf("%02d.%02d", stats.Version, stats.Level), stats.Changed.Format("2006/01/02 15:04:05"), stats.User)
		}
	}
	if a.json {
		return a.printJSON(list)
	}
	a.printTable([]string{">Gen", ">Number", ">Records", ">Pages", "VV.MM", "Changed", "ID"}, rows)
	return nil
}

func (a *app) compareGeneration(ctx context.Context, s *engine.System, n engine.Name, generation int) error {
	var before, after strings.Builder
	if _, err := s.Cat(ctx, n, &before, inGeneration(generation)); err != nil {
		return err
	}
	if _, err := s.Cat(ctx, n, &after, inGeneration(0)); err != nil {
		return err
	}
	a.write([]byte(udiff.Unified(fmt.Sprintf("%s generation %d", spell(s, n), generation), spell(s, n), before.String(), after.String())))
	return nil
}

package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/aymanbagabas/go-udiff"
	"github.com/spf13/cobra"

	"dslist/engine"
)

// pdseCommands are the subcommands that only a PDSE needs.
func (a *app) pdseCommands() []*cobra.Command {
	return []*cobra.Command{a.convertCommand(), a.generationsCommand(), a.pointCommand()}
}

func (a *app) convertCommand() *cobra.Command {
	var kind engine.Kind
	var o engine.ConvertOptions
	cmd := &cobra.Command{
		Use:   "convert DSN",
		Short: "Turn a PDS into a PDSE, or a PDSE into a PDS",
		Long: `Convert a library in place, with its aliases, statistics and user data. The volume needs room
for both while it lasts. Note lists cannot go into a PDSE, and a PDS's dead members are gone.

This PDSE is dslist's own: MVS and z/OS cannot open it. Convert it back, or transmit it.`,
		Example: `  dslist convert TEST.COBOL --dsntype library --maxgens 5
  dslist convert TEST.COBOL --dsntype pds --drop-generations`,
		RunE: a.named(func(ctx context.Context, s *engine.System, n engine.Name, _ []string) error {
			if err := wholeDataSet(n); err != nil {
				return err
			}
			d, err := s.Stat(n)
			if err != nil {
				return err
			}
			if kind == "" {
				if kind = engine.PDSE; d.Kind == engine.PDSE {
					kind = engine.PDS
				}
			}
			notes, err := s.Convert(ctx, d.Name, kind, o)
			if errors.Is(err, engine.ErrUnsupported) && d.MaxGenerations > 0 && !o.DropGenerations {
				err = fmt.Errorf("%w; --drop-generations allows it", err)
			}
			if err := a.done(notes, err); err != nil {
				return err
			}
			what := map[engine.Kind]string{engine.PDS: "PDS", engine.PDSE: "PDSE, which MVS cannot open"}[kind]
			return a.result(convertJSON{spell(s, n), kind}, "%s is now a %s.", spell(s, n), what)
		}),
	}
	f := cmd.Flags()
	f.Var(parsed(&kind, engine.ParseKind), "dsntype", "the new `TYPE`: pds or library (default: the one that it is not)")
	f.Var(parsed(&o.MaxGenerations, count), "maxgens", "keep `N` older versions of each member of the new PDSE")
	f.BoolVar(&o.DropGenerations, "drop-generations", false, "convert to a PDS even though older versions are lost")
	offer(cmd, "dsntype", string(engine.PDS), string(engine.PDSE))
	return cmd
}

type convertJSON struct {
	Name string      `json:"name"`
	Kind engine.Kind `json:"dsntype"`
}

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

func (a *app) pointCommand() *cobra.Command {
	var limit int
	var binary bool
	cmd := &cobra.Command{
		Use:        "point NAME TTR",
		Short:      "Read a PDSE from a token, as POINT does",
		SuggestFor: []string{"note"},
		Long: `Print records of a PDSE from a TTR on, each after the token that NOTE gives for it.

  000001             the directory, as ordinary 256-byte PDS directory blocks, in hex
  000002 to 07FFFF   a member, as members lists it
  100001 to FFFFFF   a record of DSN(MEMBER)`,
		Example: `  dslist point MY.SOURCE 000002
  dslist point 'MY.SOURCE(PAYUPD)' 100010 --count 5
  dslist point MY.SOURCE 000001 --binary > directory.bin`,
		RunE: a.named(func(ctx context.Context, s *engine.System, n engine.Name, rest []string) error {
			token, err := engine.ParseTTR(rest[0])
			switch {
			case err != nil:
				return usageError{err}
			case binary && a.toTerminal:
				return errRawBytes
			}
			r, err := s.ReadTTR(ctx, n, token)
			if err != nil {
				return err
			}
			defer r.Close()
			return a.printFrom(ctx, r, s.CodePage(r.Name), limit, binary)
		}),
	}
	cmd.Flags().Var(parsed(&limit, count), "count", "stop after `N` records")
	cmd.Flags().BoolVar(&binary, "binary", false, "only the records' bytes, end to end")
	return cmd
}

type recordJSON struct {
	TTR  string `json:"ttr"`
	Text string `json:"text"`
}

// printFrom prints the rest of a member or of the directory, or that many records if limit is not 0.
func (a *app) printFrom(ctx context.Context, r *engine.Reader, page *engine.CodePage, limit int, binary bool) (err error) {
	directory, token, list := r.Name.Member.IsZero(), engine.TTR(1), jsonList{app: a}
	if !directory {
		token, err = r.NoteTTR()
	}
	if a.json && !binary {
		defer list.end()
	}
	for n := 0; err == nil && (limit == 0 || n < limit); n++ {
		var rec []byte
		if rec, err = r.Next(); err != nil {
			break
		}
		line := recordJSON{token.String(), fmt.Sprintf("%X", rec)}
		if !directory {
			line = recordJSON{(token + engine.TTR(n)).String(), strings.TrimRight(page.Display(rec), " ")}
		}
		switch err = ctx.Err(); {
		case binary:
			a.write(rec)
		case a.json:
			err = errors.Join(err, list.add(line))
		default:
			a.say("%s  %s", line.TTR, line.Text)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

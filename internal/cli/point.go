package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"dslist/engine"
)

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

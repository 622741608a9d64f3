package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"dslist/engine"
)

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

package cli

import (
	"context"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"dslist/engine"
)

type findingJSON struct {
	Severity string `json:"severity"`
	Volume   string `json:"volume"`
	Name     string `json:"name"`
	Check    string `json:"check"`
	Address  string `json:"address"`
	Text     string `json:"text"`
}

func (a *app) verifyCommand() *cobra.Command {
	return &cobra.Command{
		Use:        "verify [DSN]",
		Short:      "Check a data set, or whole volumes, for damage",
		SuggestFor: []string{"check", "fsck"},
		Long: `Check one data set, the volume that --volume names, or else every volume. Nothing is changed.
Each finding has its address. An error is damage, and makes the exit code 1; a note is only odd.`,
		Example: `  dslist -i mvsres.350 verify
  dslist verify SYS1.PROCLIB`,
		RunE: a.mounted(func(ctx context.Context, s *engine.System, args []string) (err error) {
			n := engine.Name{Volume: a.volume}
			if len(args) > 0 {
				n, err = a.name(s, args[0])
			} else if len(s.Volumes()) == 0 {
				err = errors.New(nothingMounted)
			}
			if err != nil {
				return err
			}
			verdict, err := s.Verify(ctx, n)
			if err != nil {
				return err
			}
			findings := []findingJSON{}
			for _, f := range verdict.Findings {
				row := findingJSON{"note", f.Volume, "", string(f.Check), f.Address, f.Text}
				if f.Damage {
					row.Severity = "error"
				}
				if !f.DataSet.IsZero() {
					row.Name = spell(s, engine.Name{DataSet: f.DataSet, Volume: f.Volume})
				}
				findings = append(findings, row)
				a.say("%s: %s, %s: %s", row.Severity, strings.TrimSpace(row.Volume+" "+row.Name), row.Address, row.Text)
			}
			if err := a.result(findings, "%s", verdict); err != nil {
				return err
			}
			return verdict.Err()
		}),
	}
}

package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"dslist/engine"
)

// rescueCommands are the subcommands that recover, verify and undo.
func (a *app) rescueCommands() []*cobra.Command {
	return []*cobra.Command{a.recoverCommand(), a.verifyCommand(), a.undoCommand(), a.growCommand()}
}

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

type undoJSON struct {
	Volume string    `json:"volume"`
	Change string    `json:"change"`
	Time   time.Time `json:"time"`
	Undone bool      `json:"undone"`
}

func (a *app) undoCommand() *cobra.Command {
	var yes, dryRun bool
	cmd := &cobra.Command{
		Use:   "undo",
		Short: "Take back the last change to a volume",
		Long: `Take back the last change to the volume that --volume names, or else the newest change on any volume.
It names the change, and at a terminal asks first. It refuses if anything else has written the volume since.
Each volume keeps one change, and an undo cannot be undone.`,
		Example: `  dslist -i mvsres.350 undo
  dslist undo --volume WORK01 --dry-run`,
		RunE: a.mounted(func(ctx context.Context, s *engine.System, _ []string) error {
			c, err := s.LastChange(strings.Fields(a.volume)...)
			if err != nil {
				return err
			}
			what := fmt.Sprintf("%s (volume %s, %s)", c.Label, c.Volume, c.Time.Local().Format(time.DateTime))
			if dryRun {
				return a.result(undoJSON{c.Volume, c.Label, c.Time, false}, "Would undo: %s.", what)
			}
			if !yes && !a.agreed(ctx, "Undo "+what+"?") {
				return errors.New("nothing was undone")
			}
			if err := s.Undo(ctx, c); err != nil {
				return err
			}
			return a.result(undoJSON{c.Volume, c.Label, c.Time, true}, "Undid: %s.", what)
		}),
	}
	cmd.Flags().BoolVarP(&yes, "yes", "y", false, "do not ask")
	cmd.Flags().BoolVarP(&dryRun, "dry-run", "n", false, "only name the change")
	return cmd
}

// agreed asks a question, if someone is at a terminal to answer it.
func (a *app) agreed(ctx context.Context, question string) bool {
	if in, ok := a.stdin.(io.Writer); !ok || !isTerminal(in) || !isTerminal(a.stderr) {
		return true
	}
	a.meter.stop()
	_, _ = fmt.Fprint(a.stderr, printable(question)+" [y/N] ")
	answers := make(chan string, 1)
	go func() {
		answer, _ := bufio.NewReader(a.stdin).ReadString('\n') // no answer is a no
		answers <- strings.ToLower(strings.TrimSpace(answer))
	}()
	select {
	case answer := <-answers:
		return answer == "y" || answer == "yes"
	case <-ctx.Done():
		return false
	}
}

func (a *app) growCommand() *cobra.Command {
	var blocks int
	cmd := &cobra.Command{
		Use:   "grow DSN",
		Short: "Give the directory of a PDS more blocks",
		Long: `Make the directory of a PDS larger, in place. The members in its way are moved to the end of the data,
dead ones too, so nothing is lost. A block holds 6 names with ISPF statistics, or 21 without.`,
		Example: `  dslist grow SYS1.PROCLIB
  dslist grow SYS1.PROCLIB --dirblks 120`,
		RunE: a.named(func(ctx context.Context, s *engine.System, n engine.Name, _ []string) error {
			if err := wholeDataSet(n); err != nil {
				return err
			}
			return a.done(s.GrowDirectory(ctx, n, blocks))
		}),
	}
	cmd.Flags().Var(parsed(&blocks, count), "dirblks", "the `NUMBER` of blocks that it is to have (default: about twice as many)")
	return cmd
}

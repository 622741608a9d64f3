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

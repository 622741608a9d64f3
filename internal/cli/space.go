package cli

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"dslist/engine"
	"dslist/internal/prose"
)

type gainJSON struct {
	Name         string `json:"name"`
	Tracks       int    `json:"tracks"`
	TracksBefore int    `json:"used_tracks_before"`
	TracksAfter  int    `json:"used_tracks_after"`
	Moved        int    `json:"moved_members"`
	DeadMembers  int    `json:"dead_members"`
	DeadBytes    int64  `json:"dead_bytes"`
	Needless     string `json:"needless,omitempty"`
}

func (a *app) compressCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "compress DSN",
		Short: "Reclaim the dead space of a PDS",
		Long: `Compress a PDS in place, as IEBCOPY does. Its deleted and replaced members are then gone:
'dslist recover' lists them first. A PDSE needs no compressing, and is left as it is.`,
		Example: `  dslist compress SYS1.PROCLIB`,
		RunE: a.named(func(ctx context.Context, s *engine.System, n engine.Name, _ []string) error {
			if err := wholeDataSet(n); err != nil {
				return err
			}
			g, err := s.Compress(ctx, n)
			if err != nil {
				return err
			}
			name := spell(s, n)
			return a.result(gainJSON{name, g.Tracks, g.TracksBefore, g.TracksAfter, g.Moved, g.DeadMembers, g.DeadBytes, g.Needless},
				"%s", cmp.Or(g.Needless, name+": "+g.String()))
		}),
	}
}

type releaseJSON struct {
	Name  string `json:"name"`
	Freed int    `json:"freed_tracks"`
}

func (a *app) releaseCommand() *cobra.Command {
	return &cobra.Command{
		Use:        "release DSN",
		Short:      "Free a data set's unused tracks",
		SuggestFor: []string{"free"},
		Long:       "Give the tracks past the end of the data back to the volume. Compress a PDS first to free the most.",
		Example:    `  dslist release TEST.LISTING`,
		RunE: a.named(func(ctx context.Context, s *engine.System, n engine.Name, _ []string) error {
			if err := wholeDataSet(n); err != nil {
				return err
			}
			freed, notes, err := s.Release(ctx, n)
			if err := a.done(notes, err); err != nil {
				return err
			}
			return a.result(releaseJSON{spell(s, n), freed}, "%s: freed %s.", spell(s, n), prose.Count(freed, "track"))
		}),
	}
}

// wholeDataSet refuses a member where more than the member would be changed.
func wholeDataSet(n engine.Name) error {
	if n.Member.IsZero() {
		return nil
	}
	return usagef("this works on a whole data set: give %s without a member", n.DataSet)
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

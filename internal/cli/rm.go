package cli

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"dslist/engine"
)

func (a *app) rmCommand() *cobra.Command {
	var purge bool
	cmd := &cobra.Command{
		Use:        "rm NAME",
		Short:      "Delete a data set or members",
		SuggestFor: []string{"delete", "del"},
		Long:       "Delete a data set, a member, or the members that fit DSN(PATTERN). A member's aliases go with it.",
		Example: `  dslist rm 'TEST.COBOL(PAYOLD)'
  dslist rm 'TEST.COBOL(TMP*)'
  dslist rm OLD.COBOL --volume WORK02`,
		RunE: a.mounted(func(ctx context.Context, s *engine.System, args []string) error {
			n, members, err := a.selection(ctx, s, args[0])
			if err != nil {
				return err
			}
			if len(members) > 0 {
				return a.done(s.DeleteMembers(ctx, n, members...))
			}
			if d, err := s.Stat(n); err == nil && n.Member.IsZero() && !purge && s.Unexpired(d) {
				return fmt.Errorf("%s is protected by its expiration date, %s; --purge deletes it all the same", spell(s, n), d.Expires.Format(time.DateOnly))
			}
			return a.done(s.Delete(ctx, n))
		}),
	}
	cmd.Flags().BoolVar(&purge, "purge", false, "delete a data set that has not expired")
	return cmd
}

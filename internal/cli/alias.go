package cli

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"dslist/engine"
)

func (a *app) aliasCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "alias NAME ALIAS",
		Short:   "Give a member another name",
		Long:    "Enter ALIAS in the directory as another name for the member. rm removes it again.",
		Example: `  dslist alias 'TEST.COBOL(PAYUPD)' PAYROLL`,
		RunE: a.named(func(ctx context.Context, s *engine.System, n engine.Name, rest []string) error {
			text := rest[0]
			if !strings.Contains(text, "(") {
				text = spell(s, n.With(engine.MemberName{})) + "(" + text + ")"
			}
			alias, err := s.ParseName(text)
			if err != nil {
				return err
			}
			if alias.DataSet != n.DataSet {
				return fmt.Errorf("an alias is in the same library as its member: use cp to put %s in another", spell(s, n))
			}
			return a.done(s.Alias(ctx, n, alias.Member))
		}),
	}
}

package cli

import "github.com/spf13/cobra"

// mapCommands are the subcommands that show how data is stored.
func (a *app) mapCommands() []*cobra.Command { return nil }

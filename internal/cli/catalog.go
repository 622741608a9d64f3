package cli

import "github.com/spf13/cobra"

// catalogCommands are the subcommands that work on the catalog.
func (a *app) catalogCommands() []*cobra.Command { return nil }

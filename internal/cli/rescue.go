package cli

import "github.com/spf13/cobra"

// rescueCommands are the subcommands that recover, verify and undo.
func (a *app) rescueCommands() []*cobra.Command { return nil }

package cli

import "github.com/spf13/cobra"

// pdseCommands are the subcommands that only a PDSE needs.
func (a *app) pdseCommands() []*cobra.Command { return nil }

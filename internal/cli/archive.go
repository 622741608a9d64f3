package cli

import "github.com/spf13/cobra"

// archiveCommands are the subcommands that read and write XMIT files.
func (a *app) archiveCommands() []*cobra.Command { return nil }

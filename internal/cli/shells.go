package cli

import (
	"context"
	"embed"

	"github.com/spf13/cobra"
)

// Cobra's own scripts evaluate the line being typed, which fails at an open quote or a parenthesis: at every member name.
//
//go:embed shells
var shellScripts embed.FS

func (a *app) completionCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "completion SHELL",
		Short: "Print the completion script for bash, zsh, fish or powershell",
		Long: `Print a script that lets Tab complete subcommands, flags, data sets and members.
SHELL is bash, zsh, fish or powershell. 'make install' and the Debian package install the first three.`,
		Example: `  eval "$(dslist completion bash)"
  dslist completion fish > dslist.fish`,
		Args:              operands,
		ValidArgsFunction: cobra.FixedCompletions([]string{"bash", "zsh", "fish", "powershell"}, cobra.ShellCompDirectiveNoFileComp),
	}
	cmd.RunE = a.plain(func(_ context.Context, args []string) error {
		if args[0] == "powershell" {
			return cmd.Root().GenPowerShellCompletionWithDesc(a.out)
		}
		script, err := shellScripts.ReadFile("shells/dslist." + args[0])
		if err != nil {
			return usagef("%q is not bash, zsh, fish or powershell", args[0])
		}
		_, err = a.out.Write(script)
		return err
	})
	return cmd
}

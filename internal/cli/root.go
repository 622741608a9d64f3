package cli

import (
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
)

// version is set by the linker in a release.
var version string

// Command returns the tree of commands, for making manual pages and completions.
func Command() *cobra.Command { return (&app{}).rootCommand() }

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "dslist [PATH...]",
		Short: "ISPF 3.4 for the disk images of Hercules",
		Long: `dslist lists, browses, edits, compresses and rescues the data sets on Hercules disk images.

With no subcommand it opens the panels: on images, folders of images, a Hercules
configuration or XMIT files, or else on the catalog, which a first run fills with demo volumes.

A NAME is DSN or DSN(MEMBER), in any letter case. Quote the parentheses for the shell.`,
		Example: `  dslist
  dslist mvsres.350
  dslist conf/tk5.cnf
  dslist -i mvsres.350 cat 'SYS1.PARMLIB(IEASYS00)'`,
		Version:       buildVersion(),
		Args:          pathsOnly,
		RunE:          a.runPanels,
		SilenceErrors: true, SilenceUsage: true, SuggestionsMinimumDistance: 2,
	}
	root.SetVersionTemplate("dslist {{.Version}}\n")
	a.register(root)
	group := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
		for _, cmd := range commands {
			cmd.GroupID = title
			root.AddCommand(a.withDefaults(cmd))
		}
	}
	group("Look", append([]*cobra.Command{a.lsCommand(), a.membersCommand(), a.infoCommand(), a.searchCommand()}, a.mapCommands()...)...)
	group("In and out", a.catCommand(), a.getCommand(), a.putCommand(), a.receiveCommand(), a.transmitCommand())
	group("Change", a.allocCommand(), a.cpCommand(), a.mvCommand(), a.rmCommand(), a.aliasCommand(), a.compressCommand(), a.releaseCommand(),
		a.convertCommand(), a.generationsCommand(), a.pointCommand())
	group("Rescue", a.recoverCommand(), a.verifyCommand(), a.undoCommand(), a.growCommand())
	group("Volumes", append(a.catalogCommands(), a.initCommand(), a.demoCommand())...)
	root.AddCommand(a.completionCommand())
	return root
}

// withDefaults lets a command's Use line check and complete its arguments, unless it has its own ways.
func (a *app) withDefaults(cmd *cobra.Command) *cobra.Command {
	for _, sub := range cmd.Commands() {
		a.withDefaults(sub)
	}
	if cmd.HasSubCommands() && !cmd.Runnable() {
		cmd.Args = cobra.NoArgs
		cmd.RunE = func(*cobra.Command, []string) error { return usagef("a subcommand is missing") }
	}
	if cmd.Args == nil {
		cmd.Args = operands
	}
	if cmd.ValidArgsFunction == nil && !cmd.HasSubCommands() {
		cmd.ValidArgsFunction = a.completeOperand
	}
	return cmd
}

func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version[1:]
	}
	return "0.0.0-devel"
}

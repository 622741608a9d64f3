package main

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// firstPageSections is what dslist(1) has beyond the text of --help.
const firstPageSections = `.SH EXIT STATUS
0 for success, 1 for a refusal or failure, 2 for wrong usage.
.SH ENVIRONMENT
.TP
.B DSLIST_HOME
The folder of the default catalog, the profile and the demo volumes.
.TP
.B NO_COLOR
Turns colours off.
`

// manPages returns the page of a command and those of its subcommands.
// Cobra's generator is no use: it reads help as Markdown, and so loses the stars of a pattern and all of <CATALOGFOLDER>.
func (r release) manPages(cmd *cobra.Command) []file {
	var out bytes.Buffer
	write := func(format string, args ...any) { fmt.Fprintf(&out, format, args...) }
	name := pageName(cmd)
	write(".TH %s 1 %s \"dslist %s\"\n.nh\n.ad l\n", strings.ToUpper(name), r.date.Format(time.DateOnly), r.version)
	write(".SH NAME\n%s \\- %s\n.SH SYNOPSIS\n%s\n.SH DESCRIPTION\n", name, roff(cmd.Short), roff(cmd.UseLine()))
	for line := range strings.SplitSeq(cmp.Or(cmd.Long, cmd.Short), "\n") {
		write("%s\n", roff(line))
	}
	if cmd.HasAvailableLocalFlags() {
		write(".SH OPTIONS\n")
		cmd.LocalFlags().VisitAll(func(f *pflag.Flag) { write("%s", option(f)) })
	}
	var pages []file
	if cmd.HasAvailableSubCommands() {
		write(".SH COMMANDS\n")
	}
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			write(".TP\n.BR %s (1)\n%s\n", roff(pageName(sub)), roff(sub.Short))
			pages = append(pages, r.manPages(sub)...)
		}
	}
	if cmd.HasExample() {
		write(".SH EXAMPLES\n.nf\n")
		for line := range strings.SplitSeq(cmd.Example, "\n") {
			write("%s\n", roff(strings.TrimSpace(line)))
		}
		write(".fi\n")
	}
	if cmd.HasParent() {
		write(".SH SEE ALSO\n.BR dslist (1)\nhas the options that every subcommand takes.\n")
	} else {
		write(firstPageSections)
	}
	return append(pages, file{name: manFolder + name + ".1", data: out.Bytes()})
}

func pageName(cmd *cobra.Command) string { return strings.ReplaceAll(cmd.CommandPath(), " ", "-") }

func option(f *pflag.Flag) string {
	names := "--" + f.Name
	if f.Shorthand != "" {
		names = "-" + f.Shorthand + ", " + names
	}
	value, usage := pflag.UnquoteUsage(f)
	switch f.DefValue {
	case "", "false", "0", "[]":
	default:
		usage += " (default " + f.DefValue + ")"
	}
	return fmt.Sprintf(".TP\n\\fB%s\\fR \\fI%s\\fR\n%s\n", roff(names), roff(value), roff(usage))
}

// roff escapes a line, so that it is never a request and an example can be pasted into a shell.
func roff(line string) string {
	var out strings.Builder
	if strings.HasPrefix(line, ".") {
		out.WriteString(`\&`)
	}
	escapes := map[rune]string{'\\': `\e`, '-': `\-`, '\'': `\(aq`, '~': `\(ti`}
	for _, c := range line {
		if c > '~' {
			fmt.Fprintf(&out, `\[u%04X]`, c)
		} else {
			out.WriteString(cmp.Or(escapes[c], string(c)))
		}
	}
	return out.String()
}

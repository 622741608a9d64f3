package main

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"

	"dslist/internal/cli"
)

const (
	manFolder = "man/man1/"
	zshFolder = "zsh/site-functions/"
)

// firstPageSections is the Markdown that dslist(1) has beyond the text of --help.
const firstPageSections = `

# EXIT STATUS
0 for success, 1 for a refusal or failure, 2 for wrong usage.

# ENVIRONMENT
**DSLIST_HOME** is the folder of the default catalog, the profile and the demo volumes.
**NO_COLOR** turns colours off.`

// share returns the manual pages and the completion scripts, named as under /usr/share.
func (r release) share() ([]file, error) {
	root := cli.Command()
	root.DisableAutoGenTag = true
	root.InitDefaultVersionFlag()
	files, err := r.manPages(root)
	if err != nil {
		return nil, err
	}
	for _, script := range []struct{ shell, name string }{
		{"bash", "bash-completion/completions/dslist"},
		{"fish", "fish/vendor_completions.d/dslist.fish"},
		{"zsh", zshFolder + "_dslist"},
	} {
		var out, complaint bytes.Buffer
		if cli.Main([]string{"completion", script.shell}, io.MultiReader(), &out, &complaint) != 0 {
			return nil, fmt.Errorf("completion for %s: %s", script.shell, &complaint)
		}
		files = append(files, file{name: script.name, data: out.Bytes()})
	}
	return files, nil
}

// manPages returns the page of a command and those of its subcommands.
func (r release) manPages(cmd *cobra.Command) ([]file, error) {
	cmd.Long = markdown(cmd.Long)
	if !cmd.HasParent() {
		cmd.Long += firstPageSections
	}
	var out bytes.Buffer
	header := &doc.GenManHeader{Section: "1", Date: &r.date, Source: "dslist " + r.version, Manual: "dslist manual"}
	if err := doc.GenMan(cmd, header, &out); err != nil {
		return nil, err
	}
	pages := []file{{name: manFolder + strings.ReplaceAll(cmd.CommandPath(), " ", "-") + ".1", data: out.Bytes()}}
	for _, sub := range cmd.Commands() {
		if !sub.IsAvailableCommand() {
			continue
		}
		more, err := r.manPages(sub)
		if err != nil {
			return nil, err
		}
		pages = append(pages, more...)
	}
	return pages, nil
}

var markup = regexp.MustCompile("[*_<>`\\\\[]")

// markdown protects plain help text from the generator, which would take the stars of a pattern for emphasis.
// Indented lines are a table, and keep their columns.
func markdown(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if strings.HasPrefix(line, "  ") {
			lines[i] = "  " + line
		} else {
			lines[i] = markup.ReplaceAllString(line, `\$0`)
		}
	}
	return strings.Join(lines, "\n")
}

package cli

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
)

// pathsOnly takes a bare word that names no file for a mistyped subcommand.
func pathsOnly(cmd *cobra.Command, args []string) error {
	if len(args) == 0 || strings.ContainsAny(args[0], `./\`) {
		return nil
	}
	if _, err := os.Stat(args[0]); !errors.Is(err, os.ErrNotExist) {
		return nil
	}
	if near := cmd.SuggestionsFor(args[0]); len(near) > 0 {
		return fmt.Errorf("%q is neither a subcommand nor a file: did you mean %s", args[0], strings.Join(near, " or "))
	}
	return fmt.Errorf("%q is neither a subcommand nor a file", args[0])
}

func (a *app) runPanels(_ *cobra.Command, _ []string) error {
	a.started = true
	return errors.ErrUnsupported
}

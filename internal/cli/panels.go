package cli

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"dslist/engine"
	"dslist/panels"
)

// pathsOnly takes a bare word that names no file for a mistyped subcommand.
func pathsOnly(cmd *cobra.Command, args []string) error {
	for _, word := range args[min(1, len(args)):] {
		if sub, _, _ := cmd.Find([]string{word}); sub != cmd {
			if _, err := os.Stat(word); err != nil {
				return fmt.Errorf("a subcommand takes its image with -i, as in 'dslist -i %s %s'", args[0], word)
			}
		}
	}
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

func (a *app) runPanels(cmd *cobra.Command, paths []string) error {
	a.started = true
	if err := a.check(paths); err != nil {
		return err
	}
	o := a.options(paths)
	first := false
	var err error
	if a.toTerminal {
		if first, err = a.firstRun(cmd.Context(), o); err != nil {
			return err
		}
	}
	s, err := engine.Open(o)
	if err != nil {
		return err
	}
	if a.toTerminal {
		err = panels.Run(cmd.Context(), panels.Options{System: s, Home: home(), KeepCodePage: a.page != nil, FirstRun: first})
	} else {
		err = errors.New("the panels need a terminal; for scripts there are subcommands, such as 'dslist ls'")
	}
	return errors.Join(err, s.Close())
}

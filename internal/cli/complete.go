package cli

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"dslist/engine"
)

// offer completes a flag with fixed values.
func offer(cmd *cobra.Command, flag string, values ...string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)) // fails only for no such flag
}

// completeOperand completes an argument by its word in the command's Use line. Every subcommand has it by default.
func (a *app) completeOperand(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	words := strings.Fields(cmd.Use)[1:]
	at := len(args)
	if strings.Contains(cmd.Use, "...") {
		at = min(at, len(words)-1)
	}
	if at >= len(words) {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	switch strings.Trim(words[at], "[].") {
	case "NAME", "DSN", "FROM", "TO", "LEVEL":
		return a.completeName(cmd, typed), cobra.ShellCompDirectiveNoFileComp
	case "DIR":
		return nil, cobra.ShellCompDirectiveFilterDirs
	case "FILE", "SOURCE", "IMAGE", "PATH":
		return nil, cobra.ShellCompDirectiveDefault
	}
	return nil, cobra.ShellCompDirectiveNoFileComp
}

// completeName offers data sets, and after a parenthesis members. What cannot be read is not offered.
func (a *app) completeName(cmd *cobra.Command, typed string) []string {
	o := a.options(nil)
	o.ReadOnly, o.NewShadow, o.Wait = true, false, false
	s, err := engine.Open(o)
	if err != nil {
		return nil
	}
	defer func() { _ = s.Close() }()
	typed = strings.ReplaceAll(strings.TrimLeft(typed, `'"`), `\`, "")
	var found []string
	add := func(name string) {
		// Shells keep only what starts with the very letters typed.
		if len(name) < len(typed) || !strings.EqualFold(name[:len(typed)], typed) {
			return
		}
		if typed != strings.ToUpper(typed) {
			name = typed + strings.ToLower(name[len(typed):])
		}
		if len(found) == 0 || found[len(found)-1] != name {
			found = append(found, name)
		}
	}
	dataSet, _, wantsMember := strings.Cut(typed, "(")
	if !wantsMember {
		list, _, _ := s.List(cmd.Context(), engine.Query{Volume: a.volume})
		for _, d := range list {
			add(spell(s, d.Name))
		}
	} else if n, err := a.name(s, dataSet); err == nil {
		page := s.CodePage(n)
		for batch, err := range s.Members(cmd.Context(), n, "") {
			if err != nil && !errors.Is(err, engine.ErrDamaged) {
				return nil
			}
			for _, m := range batch {
				add(n.With(m.Name).Spell(page))
			}
		}
	}
	return found
}

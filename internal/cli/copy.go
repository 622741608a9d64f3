package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"dslist/engine"
	"dslist/internal/prose"
)

func (a *app) cpCommand() *cobra.Command {
	return a.copying(false, &cobra.Command{
		Use:        "cp FROM TO",
		Short:      "Copy a data set or members",
		SuggestFor: []string{"copy"},
		Long: `Copy a data set, a member, or the members that fit DSN(PATTERN), with statistics and aliases.
A target that does not exist is allocated like the source. Records are reblocked, but never cut.`,
		Example: `  dslist cp 'SYS1.PARMLIB(IEASYS00)' 'SYS1.PARMLIB(IEASYS99)'
  dslist cp SYS1.PARMLIB MY.PARMLIB --to-volume WORK01
  dslist cp 'TEST.COBOL(PAY*)' PROD.COBOL --replace`,
	})
}

func (a *app) mvCommand() *cobra.Command {
	return a.copying(true, &cobra.Command{
		Use:        "mv FROM TO",
		Short:      "Rename or move a data set or members",
		SuggestFor: []string{"move", "rename"},
		Long:       "Rename a data set or member where it is, or move it to another library or volume, as one change.",
		Example: `  dslist mv TEST.COBOL OLD.COBOL
  dslist mv 'TEST.COBOL(PAYUPD)' PAYOLD
  dslist mv TEST.COBOL TEST.COBOL --volume WORK01 --to-volume WORK02`,
	})
}

func (a *app) copying(move bool, cmd *cobra.Command) *cobra.Command {
	o := engine.CopyOptions{Move: move}
	var toVolume string
	f := cmd.Flags()
	f.StringVar(&toVolume, "to-volume", "", "the volume `SER` of the target; --volume is that of the source")
	targetFlags(cmd, &o)
	cmd.RunE = a.mounted(func(ctx context.Context, s *engine.System, args []string) error {
		from, members, err := a.selection(ctx, s, args[0])
		if err != nil {
			return err
		}
		to, err := s.ParseName(args[1])
		if err != nil {
			return err
		}
		if !from.Member.IsZero() && toVolume == "" && o.Kind == "" {
			to = orMemberBeside(s, from, to, args[1])
		}
		if to.Volume, o.Members = toVolume, members; to.Volume == "" && to.DataSet == from.DataSet {
			to.Volume = from.Volume
		}
		result, err := s.Copy(ctx, from, to, o)
		if result.Created {
			result.Notes = append(result.Notes, fmt.Sprintf("Allocated %s on %s.", spell(s, result.To.With(engine.MemberName{})), result.To.Volume))
		}
		return a.copied(result, o, err)
	})
	return cmd
}

// orMemberBeside takes a bare word that names no data set for a member in the library of from, as alias does.
func orMemberBeside(s *engine.System, from, to engine.Name, text string) engine.Name {
	member, err := s.ParseMember(text)
	if err != nil || strings.ContainsAny(text, ".('") {
		return to
	}
	if _, err := s.Stat(to); !errors.Is(err, engine.ErrNotFound) {
		return to
	}
	return from.With(member)
}

// targetFlags adds the flags that say what becomes of the target of a copy.
func targetFlags(cmd *cobra.Command, o *engine.CopyOptions) {
	f := cmd.Flags()
	f.BoolVar(&o.Replace, "replace", false, "replace members or data that the target has already")
	f.BoolVar(&o.KeepExisting, "keep-existing", false, "leave out the members that the target has already")
	f.Var(parsed(&o.Kind, engine.ParseKind), "dsntype", "the `TYPE` of a new target, if it is not to be that of the source")
	offer(cmd, "dsntype", dsnTypes()...)
	cmd.MarkFlagsMutuallyExclusive("replace", "keep-existing")
}

// copied ends a copy.
func (a *app) copied(result engine.CopyResult, o engine.CopyOptions, err error) error {
	if errors.Is(err, engine.ErrExists) && !o.Replace {
		return fmt.Errorf("%w; --replace replaces it", err)
	}
	if len(result.Kept) > 0 {
		result.Notes = append(result.Notes, "Left out "+prose.Count(len(result.Kept), "member")+" that the target has already.")
	}
	return a.done(result.Notes, err)
}

// selection reads a NAME, or DSN(PATTERN) as the members that fit.
func (a *app) selection(ctx context.Context, s *engine.System, text string) (engine.Name, []engine.MemberName, error) {
	n, pattern, err := a.library(s, text)
	if err != nil || pattern == "" {
		return n, nil, err
	}
	members, err := fitting(ctx, s, n, pattern)
	return n, members, err
}

// fitting lists the members that fit a pattern. Unless that is empty, there must be some.
func fitting(ctx context.Context, s *engine.System, n engine.Name, pattern string) ([]engine.MemberName, error) {
	var members []engine.MemberName
	for batch, err := range s.Members(ctx, n, pattern) {
		if err != nil {
			return nil, err
		}
		for _, m := range batch {
			members = append(members, m.Name)
		}
	}
	if len(members) == 0 && pattern != "" {
		return nil, fmt.Errorf("no member of %s fits %s", spell(s, n), pattern)
	}
	return members, nil
}

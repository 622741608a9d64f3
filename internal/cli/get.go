package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"dslist/engine"
)

var errRawBytes = errors.New("raw bytes would upset the terminal: send them to a file or a pipe")

// form is the flags that choose how records stand in a host file.
type form struct{ binary, rdw bool }

func (f *form) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.binary, "binary", false, "the records' bytes, end to end, not text")
	cmd.Flags().BoolVar(&f.rdw, "rdw", false, "the records' bytes, each after its RDW")
}

// chosen refuses the flags that only text takes, with any other form.
func (f *form) chosen(cmd *cobra.Command, forText ...string) (engine.Form, error) {
	if !f.binary && !f.rdw {
		return engine.AsText, nil
	}
	for _, flag := range forText {
		if cmd.Flags().Changed(flag) {
			return "", usagef("--%s is for text, and does not go with --binary or --rdw", flag)
		}
	}
	if f.rdw {
		return engine.AsRDW, nil
	}
	return engine.AsBinary, nil
}

// catFlags adds the flags that cat and get share.
func catFlags(cmd *cobra.Command, o *engine.CatOptions) {
	var form form
	form.register(cmd)
	f := cmd.Flags()
	f.BoolVar(&o.Unnumber, "unnum", false, "drop sequence numbers, where every record has one")
	f.BoolVar(&o.PastEnd, "past-eod", false, "read on past the end of a sequential data set, into what its tracks held before")
	f.BoolVar(&o.Blocks, "blocks", false, "take each block as one record; also reads VSAM and other layouts that dslist does not know")
	f.BoolVar(&o.KeepGoing, "keep-going", false, "read on past damage; the exit code is still 1")
	cmd.PreRunE = func(*cobra.Command, []string) (err error) {
		o.Form, err = form.chosen(cmd, "unnum")
		return err
	}
}

func (a *app) catCommand() *cobra.Command {
	var o engine.CatOptions
	cmd := &cobra.Command{
		Use:        "cat NAME",
		Short:      "Print a member or a sequential data set",
		SuggestFor: []string{"type", "print", "show"},
		Long: `Print records as UTF-8, one line a record, all columns. Fixed-length records lose their
trailing blanks. A control character is printed as a stand-in, such as ␊, which put turns back.`,
		Example: `  dslist cat 'SYS1.PARMLIB(IEASYS00)'
  dslist cat 'MY.COBOL(PAYUPD)' --unnum --codepage 1047
  dslist cat MY.SMF.DUMP --rdw > smf.bin`,
		RunE: a.named(func(ctx context.Context, s *engine.System, n engine.Name, _ []string) error {
			if a.toTerminal {
				if a.meter.stop(); o.Form != engine.AsText {
					return errRawBytes
				}
			}
			notes, err := s.Cat(ctx, n, a.out, o)
			a.notes(notes)
			return err
		}),
	}
	catFlags(cmd, &o)
	return cmd
}

type transferJSON struct {
	Name  string `json:"name"`
	Files int    `json:"files"`
}

// transferred ends get and put, which say nothing of success unless JSON is asked for.
func (a *app) transferred(name string, t engine.Transfer, err error) error {
	if a.notes(t.Notes); err != nil || !a.json {
		return err
	}
	return a.printJSON(transferJSON{name, t.Files})
}

func (a *app) getCommand() *cobra.Command {
	var o engine.GetOptions
	cmd := &cobra.Command{
		Use:        "get DSN DIR",
		Short:      "Write a library's members to a folder",
		SuggestFor: []string{"extract", "export", "unload"},
		Long: `Write every member to DIR/MEMBER, as cat prints it. DSN(PATTERN) takes some members, and a
sequential data set goes to DIR/DSN. DIR is created if need be; files of the same names are replaced.`,
		Example: `  dslist get SYS1.PARMLIB parmlib
  dslist get 'MY.COBOL(PAY*)' src --ext cbl --unnum
  dslist get MY.COBOL backup --stats`,
		RunE: a.mounted(func(ctx context.Context, s *engine.System, args []string) error {
			n, pattern, err := a.library(s, args[0])
			if err != nil {
				return err
			}
			if args[1] == "" || args[1] == "-" {
				return usagef("DIR is a folder: cat writes to standard output")
			}
			o.Pattern = pattern
			t, err := s.Get(ctx, n, args[1], o)
			return a.transferred(spell(s, n), t, err)
		}),
	}
	catFlags(cmd, &o.CatOptions)
	cmd.Flags().StringVar(&o.Extension, "ext", "", "add this `EXTENSION` to each file's name")
	cmd.Flags().BoolVar(&o.Stats, "stats", false, "keep statistics and aliases in DIR/.dslist.json, from which put restores them")
	return cmd
}

package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"dslist/engine"
)

func (a *app) putCommand() *cobra.Command {
	var o engine.PutOptions
	var form form
	cmd := &cobra.Command{
		Use:        "put SOURCE NAME",
		Short:      "Write a file, standard input or a folder to a data set",
		SuggestFor: []string{"import", "load", "upload"},
		Long: `Write a file, or - for standard input, to a member or a sequential data set; or every file of a
folder to a library, where payroll.cbl becomes PAYROLL. What is there is replaced. It is one
change: a line that is too long, or a character that the code page lacks, leaves all as it was.`,
		Example: `  dslist put ieasys00.txt 'SYS1.PARMLIB(IEASYS00)'
  dslist put src MY.COBOL
  date | dslist put - MY.LOG --append
  dslist put report.txt MY.REPORT --encoding windows-1252 --recfm VBA --lrecl 137`,
		RunE: a.mounted(func(ctx context.Context, s *engine.System, args []string) error {
			n, err := a.name(s, args[1])
			if err != nil {
				return err
			}
			if _, err := s.Stat(n); errors.Is(err, engine.ErrNotFound) && len(s.Volumes()) > 0 {
				return fmt.Errorf("%w; 'dslist alloc' creates one", err)
			}
			var t engine.Transfer
			if args[0] == "-" {
				t, err = s.PutFrom(ctx, "standard input", interruptible(ctx, a.stdin), n, o)
			} else {
				t, err = s.Put(ctx, args[0], n, o)
			}
			return a.transferred(spell(s, n), t, err)
		}),
	}
	cmd.PreRunE = func(*cobra.Command, []string) (err error) {
		o.Form, err = form.chosen(cmd, "encoding", "tabs", "truncate", "wrap", "substitute")
		return err
	}
	form.register(cmd)
	formatFlags(cmd, &o.Format)
	f := cmd.Flags()
	f.BoolVar(&o.Append, "append", false, "add to the records that are there")
	f.BoolVar(&o.NoReplace, "no-replace", false, "refuse a member that exists, or a sequential data set that has data")
	f.StringVar(&o.Encoding, "encoding", "", "the `ENCODING` of text that is not UTF-8 or UTF-16, such as windows-1252")
	f.Var(parsed(&o.TabWidth, tabWidth), "tabs", "expand tabs to stops `N` columns apart; 0 keeps them (default 8)")
	f.BoolVar(&o.Truncate, "truncate", false, "cut lines that are too long")
	f.BoolVar(&o.Wrap, "wrap", false, "continue lines that are too long in further records")
	f.BoolVar(&o.Substitute, "substitute", false, "write ? for a character that the code page lacks")
	f.BoolVar(&o.RequireStats, "stats", false, "insist on the statistics and aliases that get --stats kept; they are restored whenever they are there")
	f.BoolVar(&o.NoStats, "no-stats", false, "write no ISPF statistics")
	f.BoolVar(&o.OverwriteDirectory, "overwrite-directory", false, "write to a PDS without a member name, which destroys it as it does on MVS")
	cmd.MarkFlagsMutuallyExclusive("truncate", "wrap")
	cmd.MarkFlagsMutuallyExclusive("stats", "no-stats")
	cmd.MarkFlagsMutuallyExclusive("stats", "append")
	cmd.MarkFlagsMutuallyExclusive("no-replace", "append")
	offer(cmd, "encoding", "utf-8", "utf-16le", "utf-16be", "windows-1252", "iso-8859-1", "iso-8859-15", "cp437", "cp850", "macroman")
	return cmd
}

func tabWidth(text string) (int, error) {
	n, err := count(text)
	if n == 0 {
		return -1, err
	}
	return n, err
}

// interruptible lets Ctrl+C end a wait for input, and keeps it from passing for the input's end.
func interruptible(ctx context.Context, r io.Reader) io.Reader {
	return readerFunc(func(p []byte) (int, error) {
		type result struct {
			data []byte
			err  error
		}
		read := make(chan result, 1)
		go func() {
			data := make([]byte, len(p))
			n, err := r.Read(data)
			read <- result{data[:n], err}
		}()
		select {
		case got := <-read:
			return copy(p, got.data), cmp.Or(ctx.Err(), got.err)
		case <-ctx.Done():
			return 0, ctx.Err()
		}
	})
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// Package cli is the command line: flags in, one engine call, text or JSON out.
//
// A subcommand is a method of app that returns a cobra.Command, listed in root.go. Its RunE is a.mounted or a.plain.
// Results go to a.out, through say, printTable or printJSON; notes and errors go to standard error.
package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"dslist/engine"
)

// The exit codes.
const (
	exitOK = iota
	exitFailure
	exitUsage
)

// outputSize is how much standard output is gathered before it is written.
const outputSize = 32 << 10

// app is one run of the program.
type app struct {
	globals
	stdin          io.Reader
	stdout, stderr io.Writer
	out            *bufio.Writer // over stdout
	meter          *meter        // nil unless standard error is a terminal
	toTerminal     bool          // standard output is one
	started        bool          // the command line was understood
}

// Main runs the program and returns its exit code.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) (code int) {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr, out: bufio.NewWriterSize(stdout, outputSize), toTerminal: isTerminal(stdout)}
	defer func() {
		if cause := recover(); cause != nil {
			code = a.crashed(cause)
		}
	}()
	root := a.rootCommand()
	root.SetArgs(args)
	root.SetOut(a.out)
	root.SetErr(stderr)
	cmd, err := root.ExecuteC()
	if flushed := a.out.Flush(); err == nil && flushed != nil {
		a.started, err = true, flushed
	}
	_, misused := errors.AsType[usageError](err)
	switch {
	case err == nil:
		return exitOK
	case misused || !a.started:
		a.warn(fmt.Errorf("%w; see '%s --help'", plainly(err), cmd.CommandPath()))
		return exitUsage
	case errors.Is(err, context.Canceled):
		a.warn(errors.New("interrupted"))
	case !errors.Is(err, errReported):
		a.warn(err)
	}
	return exitFailure
}

// plainly rewords what cobra says of flags that exclude each other.
func plainly(err error) error {
	_, rest, _ := strings.Cut(err.Error(), "none of the others can be; [")
	if flags, ok := strings.CutSuffix(rest, "] were all set"); ok {
		return fmt.Errorf("--%s do not go together", strings.ReplaceAll(flags, " ", " and --"))
	}
	return err
}

func (a *app) crashed(cause any) int {
	a.out.Reset(io.Discard) // it may be half a result, or the cause
	a.warn(fmt.Errorf("internal error: %v; a change that was under way is made whole or not at all; DSLIST_DEBUG=1 shows where it arose", cause))
	if os.Getenv("DSLIST_DEBUG") != "" {
		_, _ = a.stderr.Write(debug.Stack())
	}
	return exitFailure
}

// errReported fails a command whose reasons have been shown already.
var errReported = errors.New("failed")

// usageError is a command line that makes no sense whatever is on the volumes.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

type runFunc = func(cmd *cobra.Command, args []string) error

// plain makes the RunE of a subcommand that needs no volumes. Ctrl+C cancels its context, which carries the progress meter.
func (a *app) plain(run func(ctx context.Context, args []string) error) runFunc {
	return func(cmd *cobra.Command, args []string) error {
		a.started = true
		limitMemory(cmd.Name())
		ctx, stop := untilSignal(cmd.Context())
		defer stop()
		if isTerminal(a.stderr) {
			a.meter = newMeter(a.stderr, cmd.Name())
			defer a.meter.stop()
			ctx = engine.WithProgress(ctx, a.meter.report)
		}
		return run(ctx, args)
	}
}

// mounted makes the RunE of a subcommand that works on the volumes which the global flags name.
func (a *app) mounted(run func(ctx context.Context, s *engine.System, args []string) error) runFunc {
	return a.plain(func(ctx context.Context, args []string) error {
		if err := a.check(nil); err != nil {
			return err
		}
		s, err := engine.Open(a.options(nil))
		if err != nil {
			return err
		}
		a.notes(append(s.Notes(), a.sharedSerial(s)...))
		err = run(ctx, s, args)
		return errors.Join(a.explain(s, err), s.Close())
	})
}

// sharedSerial says which volume --volume means, where several have that serial.
func (a *app) sharedSerial(s *engine.System) engine.Notes {
	var same []string
	for _, v := range s.Volumes() {
		if a.volume != "" && strings.EqualFold(v.Serial, a.volume) {
			same = append(same, v.ID+" is "+v.Path)
		}
	}
	if len(same) < 2 {
		return nil
	}
	return engine.Notes{"Several volumes have that serial: " + strings.Join(same, ", ") + "."}
}

// named is mounted for a subcommand whose first argument is a NAME. run gets the other arguments.
func (a *app) named(run func(ctx context.Context, s *engine.System, n engine.Name, rest []string) error) runFunc {
	return a.mounted(func(ctx context.Context, s *engine.System, args []string) error {
		n, err := a.name(s, args[0])
		if err != nil {
			return err
		}
		return run(ctx, s, n, args[1:])
	})
}

// name reads a NAME, on the volume that --volume picks.
func (a *app) name(s *engine.System, text string) (engine.Name, error) {
	n, err := s.ParseName(text)
	n.Volume = a.volume
	return n, err
}

// explain adds what to do about an error, where that is a matter of the command line.
func (a *app) explain(s *engine.System, err error) error {
	switch {
	case err == nil:
		return nil
	case len(s.Volumes()) == 0 && (errors.Is(err, engine.ErrNotFound) || errors.Is(err, engine.ErrNotMounted)):
		return fmt.Errorf("%w; %s", err, nothingMounted)
	case errors.Is(err, engine.ErrAmbiguous) && a.volume == "":
		return fmt.Errorf("%w; --volume picks one", err)
	case errors.Is(err, engine.ErrDirectoryFull):
		return fmt.Errorf("%w; 'dslist grow' does that", err)
	case errors.Is(err, engine.ErrInUse) && !a.wait:
		return fmt.Errorf("%w; --wait waits for it", err)
	}
	return err
}

const nothingMounted = "no volume is mounted: name an image with -i, or mount one with 'dslist catalog mount'"

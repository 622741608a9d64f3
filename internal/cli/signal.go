package cli

import (
	"context"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"
)

// grace is how long a command has to finish writing an image, or to notice that it is cancelled, after a signal
// that nobody may repeat. One whose output is blocked never notices.
const grace = 10 * time.Second

// untilSignal returns a context that ends with Ctrl+C, SIGTERM or SIGHUP, so that none of them cuts a commit short.
// A second Ctrl+C exits. The others do not: a closing terminal and timeout(1) both send theirs twice.
func untilSignal(parent context.Context) (context.Context, func()) {
	ctx, cancel := context.WithCancel(parent)
	signals, done := make(chan os.Signal, 1), make(chan struct{})
	// Asking for SIGHUP would undo nohup.
	signal.Notify(signals, append(slices.DeleteFunc([]os.Signal{syscall.SIGHUP}, signal.Ignored), os.Interrupt, syscall.SIGTERM)...)
	go func() {
		var overdue <-chan time.Time
		for {
			select {
			case s := <-signals:
				if s == os.Interrupt && ctx.Err() != nil {
					os.Exit(exitFailure)
				} else if s != os.Interrupt && overdue == nil {
					overdue = time.After(grace)
				}
				cancel()
			case <-overdue:
				os.Exit(exitFailure)
			case <-done:
				return
			}
		}
	}()
	return ctx, func() {
		signal.Stop(signals)
		close(done)
		cancel()
	}
}

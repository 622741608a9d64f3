package ui

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"
)

// Work that is over sooner than this is never shown, and Esc during it is type-ahead.
const progressInterval = 150 * time.Millisecond

type work struct {
	label       string
	done, total atomic.Int64
	cancel      context.CancelFunc
	visible     bool
	cancelled   bool
	finished    bool
}

// Work runs f on another goroutine and returns its error. Meanwhile the screen
// stays drawn and keystrokes wait their turn. If f takes long, a window shows
// label and the progress that f reports (total may be 0), and Esc cancels ctx.
func (s *Screen) Work(label string, f func(ctx context.Context, progress func(done, total int64)) error) error {
	session := s.session
	ctx, cancel := context.WithCancel(session.ctx)
	defer cancel()
	w := &work{label: label, cancel: cancel}
	result := make(chan error, 1)
	session.running.Go(func() {
		result <- guard(func() error {
			return f(ctx, func(done, total int64) { w.done.Store(done); w.total.Store(total) })
		})
	})
	var err error
	go func() {
		tick := time.NewTicker(progressInterval)
		defer tick.Stop()
		for {
			select {
			case <-tick.C:
				session.post(session.ctx, func() { w.visible = true })
			case err = <-result:
				session.post(session.ctx, func() { w.finished = true })
				return
			}
		}
	}()
	s.work = w
	s.yield(struct{}{})
	s.work = nil
	return err
}

// Go runs f on another goroutine while the user carries on, as for rows that
// arrive in batches. To change what the panel shows, f passes a function to
// post, which runs it between keystrokes; that function must not wait for the
// user. When the top panel ends, ctx is cancelled and f is waited for.
func (s *Screen) Go(f func(ctx context.Context, post func(func())) error) {
	l, session := s.top(), s.session
	session.background++
	l.tasks.Add(1)
	session.running.Go(func() {
		err := guard(func() error {
			return f(l.ctx, func(change func()) {
				session.post(l.ctx, func() {
					if l.ctx.Err() == nil {
						s.Report(guard(func() error { change(); return nil }))
					}
				})
			})
		})
		l.tasks.Done()
		session.post(session.ctx, func() {
			if session.background--; l.ctx.Err() == nil {
				s.Report(err)
			}
		})
	})
}

func (w *work) draw(c *Canvas) {
	const width, height = 60, 6
	in := c.Sub((c.height-height)/2, (c.width-width)/2, height, width).box(Blue)
	in.Text(0, 1, White, w.label)
	done, total := w.done.Load(), w.total.Load()
	if bar := in.width - 7; total > 0 {
		share := min(1, float64(done)/float64(total))
		in.Fill(1, 1, bar, Blue, '░')
		in.Fill(1, 1, int(share*float64(bar)), Turquoise, '█')
		in.Right(1, in.width-1, Turquoise, fmt.Sprintf("%.0f%%", 100*share))
	} else if done > 0 {
		in.Text(1, 1, Turquoise, fmt.Sprintf("%d so far", done))
	}
	if w.cancelled {
		in.Text(3, 1, Yellow, "Cancelling...")
	} else {
		in.Text(3, 1, Green, "Press Esc to cancel.")
	}
}

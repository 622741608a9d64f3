package members

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/panels/internal/listing"
	"dslist/ui"
)

const (
	firstRows    = 200 // more than any terminal shows
	postInterval = 100 * time.Millisecond
)

// loader is the state of the reading that goes on behind the list.
type loader struct {
	partial bool          // the end of the directory has not been seen yet
	read    chan struct{} // closed when the list is up to date
	ended   chan struct{} // closed when the note is done too
	stop    context.CancelFunc
	note    string
	damage  string // as last reported
}

// readFirst reads no more of the directory than the first screen needs.
func (l *list) readFirst(s *ui.Screen) error {
	var all []engine.Member
	err := app.Work(s, "Reading the directory", func(ctx context.Context) error {
		for batch, err := range l.env.System.Members(ctx, l.library.Name, l.pattern) {
			if all = append(all, batch...); err != nil && !errors.Is(err, engine.ErrDamaged) {
				return err
			}
			if len(all) >= firstRows {
				break
			}
		}
		return nil
	})
	l.partial = len(all) >= firstRows
	l.take(all)
	return err
}

// reload reads the whole directory, and then the features' notes, while the user carries on.
func (l *list) reload(s *ui.Screen) {
	if s.Leaving() {
		return
	}
	read, ended, streaming := make(chan struct{}), make(chan struct{}), l.partial
	wanted, stop := context.WithCancel(context.Background())
	l.read, l.ended, l.stop = read, ended, stop
	library := l.library
	s.Go(func(ctx context.Context, post func(func())) error {
		defer close(ended)
		defer context.AfterFunc(ctx, stop)()
		func() {
			defer close(read)
			l.readAll(wanted, s, streaming, post)
		}()
		var notes []string
		for _, f := range l.env.Features {
			if f.MemberNote != nil && wanted.Err() == nil {
				notes = append(notes, f.MemberNote(wanted, l.env, library))
			}
		}
		if wanted.Err() == nil {
			post(func() { l.note = strings.Join(strings.Fields(strings.Join(notes, " ")), " ") })
		}
		return nil
	})
}

func (l *list) readAll(ctx context.Context, s *ui.Screen, streaming bool, post func(func())) {
	var all []engine.Member
	var problem error
	last := time.Now()
	for batch, err := range l.env.System.Members(ctx, l.library.Name, l.pattern) {
		all, problem = append(all, batch...), cmp.Or(problem, err)
		if streaming && len(all) > firstRows && time.Since(last) > postInterval {
			sofar := slices.Clip(all)
			post(func() {
				if len(sofar) > len(l.all) { // a reading that began again has to catch up first
					l.take(sofar)
				}
			})
			last = time.Now()
		}
	}
	if ctx.Err() != nil {
		return
	}
	post(func() {
		if problem == nil || errors.Is(problem, engine.ErrDamaged) {
			l.partial = false
			l.take(all)
		}
		if problem != nil && problem.Error() != l.damage {
			l.damage = problem.Error()
			s.Tell("List is incomplete", l.damage)
		}
	})
}

func await(s *ui.Screen, done <-chan struct{}) error {
	select {
	case <-done:
		return nil
	default:
	}
	return app.Work(s, "Reading the directory", func(ctx context.Context) error {
		select {
		case <-done:
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	})
}

// before makes the commands that need the whole list wait for it, and runs the line commands that go first.
func (l *list) before(s *ui.Screen, command string) error {
	leaves := slices.Contains([]string{"END", "BACK", "CANCEL", "RETURN", "QUIT"}, command)
	if l.read == nil || leaves || l.partial && slices.Contains([]string{"", "UP", "DOWN", "TOP", "LEFT", "RIGHT"}, command) {
		return nil
	}
	if err := await(s, l.read); err != nil || !listing.LinesFirst(&l.table, l.Frame(), command) {
		return err
	}
	if err := l.enter(s); err != nil {
		return err
	}
	return await(s, l.read)
}

// changing runs something that may change the library, with no reading of ours in its way, and reads the list again.
func (l *list) changing(s *ui.Screen, change func() error) error {
	l.stop()
	defer l.reload(s)
	if err := await(s, l.ended); err != nil {
		return err
	}
	return change()
}

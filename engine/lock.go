package engine

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"dslist/engine/internal/fault"
	"dslist/volumes"
)

// claim is one lock on a data set, in the manner of an ENQ. It is taken on the data set's first volume.
type claim struct {
	scope  string
	member MemberName
	mode   volumes.LockMode
	// patience is how long to wait for it even without Options.Wait.
	patience time.Duration
}

// A reader that is just finishing should not make a writer fail, and no change lasts long enough to fail a reader.
const briefly, untilChangeEnds = 300 * time.Millisecond, 5 * time.Minute

// using keeps the data set from being deleted or renamed; owning is for doing that.
func using() claim  { return claim{scope: "name", mode: volumes.Shared, patience: untilChangeEnds} }
func owning() claim { return claim{scope: "name", mode: volumes.Exclusive, patience: briefly} }

// reading keeps its blocks where they are; moving is for a compress, or for writing sequential data.
func reading() claim { return claim{scope: "data", mode: volumes.Shared, patience: untilChangeEnds} }
func moving() claim  { return claim{scope: "data", mode: volumes.Exclusive, patience: briefly} }

// writing keeps other writers out of a PDS or a sequential data set.
func writing() claim { return claim{scope: "write", mode: volumes.Exclusive} }

// holding keeps other writers from one member, or from sequential data, for as long as an edit lasts.
func holding(member MemberName) claim {
	return claim{scope: "member", member: member, mode: volumes.Exclusive}
}

func (c claim) resource(l *located) string {
	return fmt.Sprintf("%s %x %x", c.scope, l.Name.DataSet[:], c.member[:])
}

// locks is what an operation holds.
type locks []*volumes.Lock

func (held *locks) release() {
	for _, lock := range *held {
		lock.Release()
	}
	*held = nil
}

// open finds a data set and takes locks on it. The caller releases them.
func (s *System) open(ctx context.Context, n Name, claims ...claim) (*located, locks, error) {
	l, err := s.locate(n)
	if err != nil || len(l.refs) == 0 && l.Kind != Host {
		return l, nil, err
	}
	held, err := s.take(ctx, l, claims...)
	if err == nil {
		// It may have changed while we waited.
		if l, err = s.locate(l.Name); err != nil {
			held.release()
		}
	}
	return l, held, err
}

// take takes all of the locks, or none.
func (s *System) take(ctx context.Context, l *located, claims ...claim) (locks, error) {
	var held locks
	for _, c := range claims {
		if !l.takes(c) {
			continue
		}
		lock, err := s.takeOne(ctx, l, c)
		if err != nil {
			held.release()
			return nil, err
		}
		held = append(held, lock)
	}
	return held, nil
}

func (s *System) takeOne(ctx context.Context, l *located, c claim) (*volumes.Lock, error) {
	for start := time.Now(); ; {
		lock, err := l.lock(c)
		busy, isBusy := errors.AsType[*volumes.BusyError](err)
		if !isBusy {
			return lock, err
		}
		if !s.options.Wait && time.Since(start) >= c.patience {
			return nil, inUse(l, c, busy.Holders)
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(10 * time.Millisecond):
		}
	}
}

// takes reports whether a claim means anything for this kind of data set. Host files are read and replaced
// whole, so they need only the holds of edits.
func (l *located) takes(c claim) bool {
	if l.Kind == Host {
		return !c.member.IsZero()
	}
	return len(l.refs) > 0 && (c != writing() || !l.shared)
}

func (l *located) lock(c claim) (*volumes.Lock, error) {
	if l.Kind == Host {
		return l.home.Lock(c.resource(l))
	}
	return l.refs[0].Image.Lock(c.resource(l), c.mode)
}

func (l *located) holders(c claim) []volumes.Holder {
	switch {
	case !l.takes(c):
		return nil
	case l.Kind == Host:
		return l.home.Holders(c.resource(l))
	}
	return l.refs[0].Image.Holders(c.resource(l))
}

// checkNotHeld refuses to change a member that someone is editing or writing.
func (l *located) checkNotHeld(member MemberName) error {
	if holders := l.holders(holding(member)); len(holders) > 0 {
		return heldMember{inUse(l, holding(member), holders), l, member}
	}
	return nil
}

// heldMember is the refusal of a change that came upon a member in use.
type heldMember struct {
	error
	in     *located
	member MemberName
}

func (h heldMember) Unwrap() error { return h.error }

// patiently runs an operation, and with Options.Wait again once a member that it met is free. Waiting within
// the operation would keep the member's holder from saving.
func patiently[T any](ctx context.Context, s *System, operation func() (T, error)) (T, error) {
	for {
		result, err := operation()
		h, held := errors.AsType[heldMember](err)
		if !held || !s.options.Wait {
			return result, err
		}
		lock, err := s.takeOne(ctx, h.in, holding(h.member))
		if err != nil {
			return result, err
		}
		lock.Release()
	}
}

func inUse(l *located, c claim, holders []volumes.Holder) error {
	who := make([]string, len(holders))
	for i, h := range holders {
		who[i] = h.String()
	}
	if len(who) == 0 {
		who = []string{"another dslist"}
	}
	if c == writing() && l.Library {
		return fault.Abendf("213-30", ErrInUse, "%s is in use by %s, and a PDS takes one writer at a time", l.Name, strings.Join(who, ", "))
	}
	return fault.Errorf(ErrInUse, "%s is in use by %s", l.Name.With(c.member), strings.Join(who, ", "))
}

// openWhole takes a data set for renaming or deleting.
func (s *System) openWhole(ctx context.Context, n Name) (*located, locks, error) {
	l, held, err := s.openToChange(ctx, n, owning())
	if err != nil && l != nil && l.Kind == Foreign && !unpublished(l.DSORG) {
		return s.open(ctx, n, owning()) // only its DSCB changes
	}
	return l, held, err
}

// openToChange is open for a data set that must be writable. With an error, l is what was found, if anything.
func (s *System) openToChange(ctx context.Context, n Name, claims ...claim) (l *located, held locks, err error) {
	if l, err = s.locate(n); err == nil {
		err = l.writable()
	}
	if err != nil {
		return l, nil, err
	}
	return s.open(ctx, l.Name, claims...)
}

package volumes

import (
	"fmt"
	"strings"

	"dslist/volumes/internal/disk"
)

// LockMode says whom a lock admits beside its holder.
type LockMode uint8

// The modes, as of an ENQ.
const (
	Shared LockMode = iota
	Exclusive
)

// Lock is a claim on a named resource of a volume. It ends with Release, or with the process.
type Lock struct{ locker *disk.Locker }

// Holder is a process that has a lock. User and Command are empty where the system does not tell.
type Holder struct {
	PID           int
	User, Command string
}

func (h Holder) String() string {
	text := fmt.Sprintf("process %d", h.PID)
	if h.Command != "" {
		text += " (" + h.Command + ")"
	}
	if h.User != "" {
		text += " of user " + h.User
	}
	return text
}

// BusyError is a lock that others have.
type BusyError struct{ Holders []Holder }

func (e *BusyError) Error() string {
	who := "another dslist"
	if len(e.Holders) > 0 {
		names := make([]string, len(e.Holders))
		for i, h := range e.Holders {
			names[i] = h.String()
		}
		who = strings.Join(names, ", ")
	}
	return "in use by " + who
}

// Lock takes a lock at once, or returns a *BusyError. Two locks conflict within one process too.
func (img *Image) Lock(resource string, mode LockMode) (*Lock, error) {
	exclusive := mode == Exclusive
	l, err := disk.NewLocker(img.fs, img.topPath(), exclusive)
	if err != nil {
		return nil, img.unwritable(err, exclusive)
	}
	ok, err := img.try(l, resource, exclusive)
	if ok {
		_ = l.Sign(resource) // The lock holds without; others just cannot tell whose it is.
		return &Lock{l}, nil
	}
	defer l.Close()
	if err != nil {
		return nil, err
	}
	return nil, &BusyError{holders(l, resource)}
}

// try lets readers go on where the file system has no locks, since no writer can have one either.
func (img *Image) try(l *disk.Locker, resource string, exclusive bool) (bool, error) {
	ok, err := l.Try(resource, exclusive)
	if err != nil && exclusive && !img.options.Force {
		return false, img.readOnlyf("its file system takes no locks (%w); --force writes without them", err)
	}
	return ok || err != nil, nil
}

// Release gives the lock up. It may be called again.
func (l *Lock) Release() {
	if l.locker != nil {
		l.locker.Close()
	}
}

// Holders lists the processes that have a lock on a resource, this one included.
func (img *Image) Holders(resource string) []Holder {
	l, err := disk.NewLocker(img.fs, img.topPath(), false)
	if err != nil {
		return nil
	}
	defer l.Close()
	return holders(l, resource)
}

func holders(l *disk.Locker, resource string) (all []Holder) {
	for _, pid := range l.Holders(resource) {
		all = append(all, Holder(disk.Describe(pid)))
	}
	return all
}

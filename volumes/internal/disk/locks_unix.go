//go:build linux || darwin

package disk

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// hostLocks are open file description locks. Classic POSIX locks would not do: they belong to the process,
// and closing any descriptor of the file drops them all.
type hostLocks struct{ *os.File }

func (h hostLocks) control(command int, kind int16, offset, length int64) (int16, error) {
	lock := unix.Flock_t{Type: kind, Start: offset, Len: length}
	err := unix.FcntlFlock(h.Fd(), command, &lock)
	return lock.Type, err
}

func (h hostLocks) try(offset int64, exclusive bool) (bool, error) {
	kind := int16(unix.F_RDLCK)
	if exclusive {
		kind = unix.F_WRLCK
	}
	_, err := h.control(setLock, kind, offset, 1)
	if errors.Is(err, unix.EAGAIN) || errors.Is(err, unix.EACCES) || errors.Is(err, unix.EINTR) {
		return false, nil
	}
	return err == nil, err
}

func (h hostLocks) unlock(offset int64) {
	_, _ = h.control(setLock, unix.F_UNLCK, offset, 1) // Closing releases it in any case.
}

func (h hostLocks) taken(offset, length int64) bool {
	kind, err := h.control(getLock, unix.F_WRLCK, offset, length)
	return err == nil && kind != unix.F_UNLCK
}

func tryHostFolder(folder string) (func(), error) {
	f, err := os.Open(folder)
	if err != nil {
		return nil, err
	}
	if errors.Is(unix.Flock(int(f.Fd()), unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK) {
		return nil, f.Close()
	}
	// Where folders cannot be locked, comparing a file just before it is replaced has to do.
	return func() {
		_ = unix.Flock(int(f.Fd()), unix.LOCK_UN)
		_ = f.Close()
	}, nil
}

// MayCreateIn reports whether this user may make files in a folder of the host, without making one.
func MayCreateIn(folder string) bool {
	err := unix.Access(folder, unix.W_OK)
	return !errors.Is(err, unix.EACCES) && !errors.Is(err, unix.EROFS)
}

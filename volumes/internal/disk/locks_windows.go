package disk

import (
	"errors"
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

type hostLocks struct{ *os.File }

func at(offset int64) *windows.Overlapped {
	return &windows.Overlapped{Offset: uint32(offset), OffsetHigh: uint32(offset >> 32)}
}

func (h hostLocks) lock(offset, length int64, exclusive bool) (bool, error) {
	flags := uint32(windows.LOCKFILE_FAIL_IMMEDIATELY)
	if exclusive {
		flags |= windows.LOCKFILE_EXCLUSIVE_LOCK
	}
	err := windows.LockFileEx(windows.Handle(h.Fd()), flags, 0, uint32(length), 0, at(offset))
	if errors.Is(err, windows.ERROR_LOCK_VIOLATION) {
		return false, nil
	}
	return err == nil, err
}

func (h hostLocks) release(offset, length int64) {
	_ = windows.UnlockFileEx(windows.Handle(h.Fd()), 0, uint32(length), 0, at(offset)) // Closing releases it in any case.
}

func (h hostLocks) try(offset int64, exclusive bool) (bool, error) {
	return h.lock(offset, 1, exclusive)
}

func (h hostLocks) unlock(offset int64) { h.release(offset, 1) }

// taken has to try the lock: Windows has no way to ask.
func (h hostLocks) taken(offset, length int64) bool {
	ok, err := h.lock(offset, length, true)
	if ok {
		h.release(offset, length)
	}
	return !ok && err == nil
}

// tryHostFolder holds a file there that nobody else can open, and that goes when it is closed.
func tryHostFolder(folder string) (func(), error) {
	name, err := windows.UTF16PtrFromString(filepath.Join(folder, ".dslist-lock"))
	if err != nil {
		return nil, err
	}
	handle, err := windows.CreateFile(name, windows.GENERIC_WRITE, 0, nil, windows.OPEN_ALWAYS, windows.FILE_FLAG_DELETE_ON_CLOSE, 0)
	if errors.Is(err, windows.ERROR_SHARING_VIOLATION) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return func() { _ = windows.CloseHandle(handle) }, nil
}

// MayCreateIn says yes: on Windows only making a file tells.
func MayCreateIn(string) bool { return true }

package volumes

import (
	"runtime"

	"github.com/spf13/afero"

	"dslist/volumes/internal/disk"
)

// Folder carries the locks for host files, which cannot carry their own: a change replaces them.
// Only Linux keeps such locks apart from the one that a change takes on a folder. Elsewhere, and on a file
// system without locks, Lock always succeeds.
type Folder struct {
	FS   afero.Fs
	Path string
}

func (f Folder) locker() *disk.Locker {
	if disk.IsHost(f.FS) && runtime.GOOS != "linux" {
		return nil
	}
	l, _ := disk.NewLocker(f.FS, f.Path, false) // A folder that cannot be opened has no locks.
	return l
}

// Lock takes an exclusive lock at once, or returns a *BusyError.
func (f Folder) Lock(resource string) (*Lock, error) {
	l := f.locker()
	if l == nil {
		return &Lock{}, nil
	}
	// A folder takes only shared locks, so each takes one and then looks for others. Two at once may both give way.
	if ok, _ := l.Try(resource, false); ok && l.Taken(resource) {
		defer l.Close()
		return nil, &BusyError{holders(l, resource)}
	}
	_ = l.Sign(resource) // The lock holds without; others just cannot tell whose it is.
	return &Lock{l}, nil
}

// Holders lists the processes that have a lock on a resource, this one included.
func (f Folder) Holders(resource string) []Holder {
	l := f.locker()
	if l == nil {
		return nil
	}
	defer l.Close()
	return holders(l, resource)
}

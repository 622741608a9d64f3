package disk

import (
	"crypto/sha256"
	"encoding/binary"
	"os"

	"github.com/spf13/afero"
)

// A resource is a range of bytes far past the end of any file, chosen by a hash of its name. Its first byte
// is the lock. Each holder also locks the byte at 1 + its process id, which is how others learn who it is.
const (
	firstResource = int64(1) << 62
	resourceBits  = 23
	resourceSize  = int64(1) << resourceBits
)

func startOf(resource string) int64 {
	sum := sha256.Sum256([]byte(resource))
	return firstResource + int64(binary.BigEndian.Uint64(sum[:])>>3)&^(resourceSize-1)
}

// byteLocks are the locks of one open file. They conflict with those of every other, in this process too.
type byteLocks interface {
	try(offset int64, exclusive bool) (bool, error)
	unlock(offset int64)
	// taken reports whether another has a lock in the range.
	taken(offset, length int64) bool
	Close() error
}

// Locker takes named locks on a file. They end with Close, or with the process.
type Locker struct {
	bytes byteLocks
	held  []int64
}

// NewLocker opens a file for locking, which changes nothing in it. Exclusive locks need write permission.
func NewLocker(fsys afero.Fs, path string, exclusive bool) (*Locker, error) {
	if !IsHost(fsys) {
		return &Locker{bytes: newPrivateLocks(fsys, path)}, nil
	}
	flag := os.O_RDONLY
	if exclusive {
		flag = os.O_RDWR
	}
	f, err := os.OpenFile(path, flag|signature, 0)
	if err != nil {
		return nil, err
	}
	return &Locker{bytes: hostLocks{f}}, nil
}

// Try takes a lock, or reports at once that it cannot.
func (l *Locker) Try(resource string, exclusive bool) (bool, error) {
	return l.take(startOf(resource), exclusive)
}

func (l *Locker) take(offset int64, exclusive bool) (bool, error) {
	ok, err := l.bytes.try(offset, exclusive)
	if ok {
		l.held = append(l.held, offset)
	}
	return ok, err
}

// Sign makes this process one of a resource's Holders.
func (l *Locker) Sign(resource string) error {
	for {
		// Only a probe on Windows can be in the way, and that for an instant.
		if ok, err := l.take(startOf(resource)+1+int64(os.Getpid())%(resourceSize-1), false); ok || err != nil {
			return err
		}
	}
}

// Taken reports whether another Locker has the resource.
func (l *Locker) Taken(resource string) bool { return l.bytes.taken(startOf(resource), 1) }

// Holders returns the ids of the processes whose other Lockers have signed for a resource.
func (l *Locker) Holders(resource string) []int {
	var pids []int
	first := startOf(resource) + 1
	var search func(offset, length int64)
	search = func(offset, length int64) {
		switch {
		case !l.bytes.taken(offset, length):
		case length == 1:
			pids = append(pids, int(offset-first))
		default:
			search(offset, length/2)
			search(offset+length/2, length-length/2)
		}
	}
	search(first, resourceSize-1)
	return pids
}

// Close releases the locks. It unlocks each, as a child that is being started may share the descriptor.
func (l *Locker) Close() {
	for _, offset := range l.held {
		l.bytes.unlock(offset)
	}
	l.held = nil
	_ = l.bytes.Close() // Nothing was written through it.
}

// TryFolder locks a folder against other dslist processes, for files that are replaced rather than written.
// It returns nil when the folder is locked already.
func TryFolder(fsys afero.Fs, folder string) (release func(), err error) {
	if IsHost(fsys) {
		return tryHostFolder(folder)
	}
	l := &Locker{bytes: newPrivateLocks(fsys, folder)}
	if ok, err := l.Try("folder", true); !ok {
		return nil, err
	}
	return l.Close, nil
}

package disk

import (
	"path/filepath"
	"reflect"
	"slices"
	"sync"

	"github.com/spf13/afero"
)

type privateFile struct {
	fs   afero.Fs
	path string
}

type privateLock struct {
	owner     *privateLocks
	offset    int64
	exclusive bool
}

// private stands in for the kernel's table of locks, so like that it is one for the whole process.
var private = struct {
	sync.Mutex
	locks map[privateFile][]privateLock
}{locks: map[privateFile][]privateLock{}}

type privateLocks struct{ file privateFile }

func newPrivateLocks(fsys afero.Fs, path string) *privateLocks {
	if !reflect.ValueOf(fsys).Comparable() {
		fsys = nil
	}
	return &privateLocks{privateFile{fsys, filepath.Clean(path)}}
}

func (p *privateLocks) try(offset int64, exclusive bool) (bool, error) {
	private.Lock()
	defer private.Unlock()
	for _, l := range private.locks[p.file] {
		if l.owner != p && l.offset == offset && (exclusive || l.exclusive) {
			return false, nil
		}
	}
	private.locks[p.file] = append(private.locks[p.file], privateLock{p, offset, exclusive})
	return true, nil
}

func (p *privateLocks) unlock(offset int64) {
	private.Lock()
	defer private.Unlock()
	private.locks[p.file] = slices.DeleteFunc(private.locks[p.file], func(l privateLock) bool { return l.owner == p && l.offset == offset })
	if len(private.locks[p.file]) == 0 {
		delete(private.locks, p.file)
	}
}

func (p *privateLocks) taken(offset, length int64) bool {
	private.Lock()
	defer private.Unlock()
	return slices.ContainsFunc(private.locks[p.file], func(l privateLock) bool {
		return l.owner != p && l.offset >= offset && l.offset < offset+length
	})
}

func (*privateLocks) Close() error { return nil }

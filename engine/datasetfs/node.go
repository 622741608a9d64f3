package datasetfs

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"iter"
	"sync"
	"time"

	"dslist/engine"
)

type level uint8

const (
	rootLevel level = iota
	volumeLevel
	libraryLevel
	fileLevel
)

// node is the fs.FileInfo of the root, a volume, a data set or a member.
type node struct {
	view     *view
	base     string
	level    level
	name     engine.Name
	modified time.Time
	sys      any

	measure sync.Once
	size    int64
}

func (n *node) Name() string       { return n.base }
func (n *node) IsDir() bool        { return n.level != fileLevel }
func (n *node) ModTime() time.Time { return n.modified }
func (n *node) Sys() any           { return n.sys }

func (n *node) Mode() fs.FileMode {
	if n.IsDir() {
		return fs.ModeDir | 0o555
	}
	return 0o444
}

// Size counts what can be read.
func (n *node) Size() int64 {
	n.measure.Do(func() {
		if !n.IsDir() {
			for chunk, err := range n.chunks {
				if err != nil {
					return
				}
				n.size += int64(len(chunk))
			}
		}
	})
	return n.size
}

// chunks streams a file's bytes. Each chunk is valid until the next.
func (n *node) chunks(yield func([]byte, error) bool) {
	_, err := n.view.system.Cat(context.Background(), n.name, yielder(yield), engine.CatOptions{Form: n.view.form})
	if err != nil && !errors.Is(err, errEnough) {
		yield(nil, err)
	}
}

var errEnough = errors.New("no more is wanted")

type yielder func([]byte, error) bool

func (y yielder) Write(b []byte) (int, error) {
	if !y(b, nil) {
		return 0, errEnough
	}
	return len(b), nil
}

// folder is the root, a volume or a library, open.
type folder struct {
	node    *node
	path    string
	listed  bool
	rest    []fs.DirEntry
	failure error // comes after them
}

func (f *folder) Stat() (fs.FileInfo, error) { return f.node, nil }
func (f *folder) Close() error               { return nil }

func (f *folder) Read([]byte) (int, error) {
	return 0, pathError("read", f.path, errors.New("is a directory"))
}

func (f *folder) ReadDir(count int) ([]fs.DirEntry, error) {
	if !f.listed {
		children, err := f.node.view.children(f.node)
		for _, child := range children {
			f.rest = append(f.rest, fs.FileInfoToDirEntry(child))
		}
		if f.listed = true; err != nil {
			f.failure = pathError("readdir", f.path, err)
		}
	}
	entries := f.rest
	switch {
	case count > 0 && len(entries) > 0:
		count = min(count, len(entries))
		f.rest = entries[count:]
		return entries[:count:count], nil
	case count > 0 && f.failure == nil:
		return nil, io.EOF
	}
	f.rest = nil
	return entries, f.failure
}

// file is a member or a sequential data set, open. It streams, and to go back it starts again.
type file struct {
	node   *node
	path   string
	closed bool
	offset int64 // of the next Read

	next    func() ([]byte, error, bool)
	stop    func()
	chunk   []byte
	start   int64 // the offset of chunk
	failure error
}

func (f *file) Stat() (fs.FileInfo, error) { return f.node, nil }

func (f *file) Read(b []byte) (int, error) {
	if f.closed {
		return 0, pathError("read", f.path, fs.ErrClosed)
	}
	if f.next == nil || f.offset < f.start {
		f.release()
		f.next, f.stop = iter.Pull2(f.node.chunks)
		f.chunk, f.start, f.failure = nil, 0, nil
	}
	for f.offset >= f.start+int64(len(f.chunk)) {
		if f.failure != nil {
			return 0, f.failure
		}
		chunk, err, more := f.next()
		if f.start, f.chunk = f.start+int64(len(f.chunk)), chunk; !more {
			f.failure = io.EOF
		} else if err != nil {
			f.failure = pathError("read", f.path, err)
		}
	}
	n := copy(b, f.chunk[f.offset-f.start:])
	f.offset += int64(n)
	return n, nil
}

func (f *file) Seek(offset int64, whence int) (int64, error) {
	switch whence {
	case io.SeekCurrent:
		offset += f.offset
	case io.SeekEnd:
		offset += f.node.Size()
	}
	if offset < 0 || whence < io.SeekStart || whence > io.SeekEnd {
		return 0, pathError("seek", f.path, fs.ErrInvalid)
	}
	f.offset = offset
	return offset, nil
}

func (f *file) release() {
	if f.stop != nil {
		f.stop()
	}
}

func (f *file) Close() error {
	f.closed = true
	f.release()
	return nil
}

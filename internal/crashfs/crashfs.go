// Package crashfs is a file system in memory for tests of durability. It can fail any write,
// and tell at any moment what a kill or a power loss would leave.
package crashfs

import (
	"io"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/afero"
)

const sector = 512

// Op is something that changes a file or makes it durable.
type Op struct {
	Name, Path string
	// Grows reports whether it needs space on the disk.
	Grows bool
}

// FS records what has been synced. It serves one writer at a time.
type FS struct {
	afero.Fs
	// Before, if set, is called before each Op, and may fail it. A failed write stores half of its bytes.
	Before func(Op) error

	live, durable map[string]*inode
	unsynced      []link
}

// inode is a file's durable content, and what has happened to it since.
type inode struct {
	durable  []byte
	unsynced []write
}

// write with no data is a truncation.
type write struct {
	offset int64
	data   []byte
}

// link is a change to a folder: the name from goes, and the name to is given.
type link struct {
	from, to string
	file     *inode
}

// New starts from a copy of some files, all of them durable.
func New(from afero.Fs) (*FS, error) {
	c := &FS{Fs: afero.NewMemMapFs(), live: map[string]*inode{}}
	err := afero.Walk(from, "/", func(path string, info fs.FileInfo, err error) error {
		if err != nil {
			return err
		}
		if info.IsDir() {
			return c.MkdirAll(path, 0o755)
		}
		data, err := afero.ReadFile(from, path)
		if err == nil {
			err = afero.WriteFile(c.Fs, path, data, 0o644)
		}
		if c.live[path] = (&inode{durable: data}); err != nil {
			return err
		}
		return c.Chtimes(path, info.ModTime(), info.ModTime())
	})
	c.durable = maps.Clone(c.live)
	return c, err
}

func (c *FS) before(name, path string, grows bool) error {
	if c.Before == nil {
		return nil
	}
	return c.Before(Op{name, path, grows})
}

// Crash returns what is left when each unsynced sector and change to a folder survives with the given chance.
// A chance of 1 is a kill, and 0 the loss of all that was not synced.
func (c *FS) Crash(random *rand.Rand, chance float64) (afero.Fs, error) {
	survives := func() bool { return random.Float64() < chance }
	names := maps.Clone(c.durable)
	for _, l := range c.unsynced {
		if survives() {
			l.apply(names)
		}
	}
	left := afero.NewMemMapFs()
	for _, path := range slices.Sorted(maps.Keys(names)) {
		if err := afero.WriteFile(left, path, names[path].content(survives), 0o644); err != nil {
			return nil, err
		}
	}
	return left, nil
}

func (l link) apply(names map[string]*inode) {
	if delete(names, l.from); l.to != "" {
		names[l.to] = l.file
	}
}

func (n *inode) content(survives func() bool) []byte {
	data := slices.Clone(n.durable)
	extend := func(size int64) { data = append(data, make([]byte, max(int(size)-len(data), 0))...) }
	for _, w := range n.unsynced {
		if w.data == nil && survives() {
			extend(w.offset)
			data = data[:w.offset]
		}
		for at, rest := w.offset, w.data; len(rest) > 0; {
			n := min(sector-at%sector, int64(len(rest)))
			if survives() {
				extend(at + n)
				copy(data[at:], rest[:n])
			}
			at, rest = at+n, rest[n:]
		}
	}
	return data
}

func (c *FS) relink(l link) {
	l.apply(c.live)
	c.unsynced = append(c.unsynced, l)
}

// Create implements afero.Fs.
func (c *FS) Create(name string) (afero.File, error) {
	return c.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_TRUNC, 0o666)
}

// Open implements afero.Fs.
func (c *FS) Open(name string) (afero.File, error) { return c.OpenFile(name, os.O_RDONLY, 0) }

// OpenFile implements afero.Fs.
func (c *FS) OpenFile(name string, flag int, perm os.FileMode) (afero.File, error) {
	name = filepath.Clean(name)
	creating := flag&os.O_CREATE != 0 && c.live[name] == nil
	if creating {
		if err := c.before("create", name, true); err != nil {
			return nil, err
		}
	}
	f, err := c.Fs.OpenFile(name, flag, perm)
	if err != nil {
		return nil, err
	}
	if creating {
		c.relink(link{to: name, file: &inode{}})
	} else if flag&os.O_TRUNC != 0 {
		c.live[name].unsynced = append(c.live[name].unsynced, write{})
	}
	return &file{f, c, c.live[name]}, nil
}

// Rename implements afero.Fs.
func (c *FS) Rename(from, to string) error {
	err := c.before("rename", from, false)
	if err == nil {
		err = c.Fs.Rename(from, to)
	}
	if err == nil {
		c.relink(link{filepath.Clean(from), filepath.Clean(to), c.live[filepath.Clean(from)]})
	}
	return err
}

// Remove implements afero.Fs.
func (c *FS) Remove(name string) error {
	if name = filepath.Clean(name); c.live[name] != nil {
		if err := c.before("remove", name, false); err != nil {
			return err
		}
		c.relink(link{from: name})
	}
	return c.Fs.Remove(name)
}

type file struct {
	afero.File
	fs    *FS
	inode *inode // nil for a folder
}

func (f *file) Write(b []byte) (int, error) {
	at, err := f.Seek(0, io.SeekCurrent)
	if err != nil {
		return 0, err
	}
	n, err := f.WriteAt(b, at)
	if err == nil {
		_, err = f.Seek(at+int64(n), io.SeekStart)
	}
	return n, err
}

func (f *file) WriteString(s string) (int, error) { return f.Write([]byte(s)) }

func (f *file) WriteAt(b []byte, offset int64) (int, error) {
	info, err := f.Stat()
	if err != nil {
		return 0, err
	}
	failure := f.fs.before("write", f.Name(), offset+int64(len(b)) > info.Size())
	if failure != nil {
		b = b[:len(b)/2]
	}
	if len(b) > 0 {
		f.inode.unsynced = append(f.inode.unsynced, write{offset, slices.Clone(b)})
		if _, err := f.File.WriteAt(b, offset); err != nil {
			return 0, err
		}
	}
	return len(b), failure
}

func (f *file) Truncate(size int64) error {
	if err := f.fs.before("truncate", f.Name(), false); err != nil {
		return err
	}
	f.inode.unsynced = append(f.inode.unsynced, write{offset: size})
	return f.File.Truncate(size)
}

func (f *file) Sync() error {
	if err := f.fs.before("sync", f.Name(), false); err != nil {
		return err
	}
	if f.inode != nil {
		f.inode.durable, f.inode.unsynced = f.inode.content(func() bool { return true }), nil
		return nil
	}
	f.fs.unsynced = slices.DeleteFunc(f.fs.unsynced, func(l link) bool {
		here := filepath.Dir(max(l.from, l.to)) == filepath.Clean(f.Name())
		if here {
			l.apply(f.fs.durable)
		}
		return here
	})
	return nil
}

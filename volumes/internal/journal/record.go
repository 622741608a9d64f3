package journal

import (
	"errors"
	"os"
	"slices"
	"time"

	"github.com/spf13/afero"

	"dslist/volumes/internal/disk"
	"dslist/volumes/internal/problem"
)

// record is a complete journal or undo file.
type record struct {
	manifest
	fs       afero.Fs
	image    string // where it is now
	file     afero.File
	content  disk.Section
	modified time.Time
	patches  []patch
	end      int64 // of the index
	buffer   []byte
	lastBeat time.Time
}

func openRecord(fsys afero.Fs, image, suffix string) (*record, error) {
	f, err := fsys.Open(image + suffix)
	if err != nil {
		return nil, err
	}
	r := &record{fs: fsys, image: image, file: f}
	info, err := f.Stat()
	if err == nil {
		r.content, r.modified = disk.Section{Path: image + suffix, Reader: f, Size: info.Size()}, info.ModTime()
		r.manifest, r.patches, r.end, err = decodeIndex(r.content)
	}
	if err != nil {
		r.close()
		return nil, err
	}
	return r, nil
}

func (r *record) close() { _ = r.file.Close() } // It was only read.

// blob returns checked bytes, which the next call overwrites.
func (r *record) blob(b Blob) ([]byte, error) {
	if int64(b.Length) <= r.content.Size {
		r.buffer = slices.Grow(r.buffer[:0], int(b.Length))[:b.Length]
		if err := r.content.Fill(r.buffer, b.Offset); err != nil || checksum(r.buffer) == b.Sum {
			return r.buffer, err
		}
	}
	return nil, problem.Damagedf("the journal %s is damaged at offset %d", r.content.Path, b.Offset)
}

// ranges groups the patches that write the same bytes, each group in order.
func (r *record) ranges() [][]patch {
	var groups [][]patch
	index := map[place]int{}
	for _, p := range r.patches {
		if i, again := index[p.place()]; again {
			groups[i] = append(groups[i], p)
		} else {
			index[p.place()], groups = len(groups), append(groups, []patch{p})
		}
	}
	return groups
}

// beat keeps the journal about as new as the image, so that a much newer image shows another's writing.
// It writes, where setting the time would go by another clock than a file server's.
func (r *record) beat() error {
	if time.Since(r.lastBeat) < lateness/10 {
		return nil
	}
	r.lastBeat = time.Now()
	return r.writeAt([]byte(magic), 0, true)
}

func (r *record) writeAt(b []byte, offset int64, durable bool) error {
	f, err := r.fs.OpenFile(r.content.Path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	if _, err = f.WriteAt(b, offset); err == nil && durable {
		err = f.Sync()
	}
	return errors.Join(err, f.Close())
}

// output is the targets, open for writing.
type output []afero.File

func withOutput(fsys afero.Fs, paths []string, fn func(output) error) (err error) {
	var files output
	for _, path := range paths {
		f, openErr := disk.Open(fsys, path, os.O_RDWR)
		if openErr != nil {
			return openErr
		}
		defer func() { err = errors.Join(err, f.Close()) }()
		files = append(files, f)
	}
	if err := fn(files); err != nil {
		return err
	}
	return files.sync()
}

func (o output) sync() error {
	for _, f := range o {
		if err := f.Sync(); err != nil {
			return err
		}
	}
	return nil
}

func (o output) resize(target int, size int64) error {
	if info, err := o[target].Stat(); err != nil || info.Size() == size {
		return err
	}
	return o[target].Truncate(size)
}

// apply writes the change.
func (r *record) apply(o output) error {
	r.lastBeat = time.Now()
	for i, p := range r.patches {
		if i > 0 && p.Step != r.patches[i-1].Step {
			if err := o.sync(); err != nil {
				return err
			}
		}
		data, err := r.blob(p.After)
		if err == nil {
			err = r.beat()
		}
		if err == nil && len(data) > 0 {
			_, err = o[p.Target].WriteAt(data, p.Offset)
		}
		if err != nil {
			return err
		}
	}
	for target, size := range r.Sizes {
		if err := o.resize(target, size.After); err != nil {
			return err
		}
	}
	return nil
}

// revert puts the old bytes back. It writes only up to the last that differs, so a full disk does not stop it.
func (r *record) revert(o output) error {
	if err := r.beat(); err != nil {
		return err
	}
	for target, size := range r.Sizes {
		if err := o.resize(target, size.Before); err != nil {
			return err
		}
	}
	for _, group := range slices.Backward(r.ranges()) {
		p := group[0]
		old, err := r.blob(p.Before)
		if err != nil {
			return err
		}
		if len(old) == 0 {
			continue
		}
		now, err := disk.Section{Path: o[p.Target].Name(), Reader: o[p.Target], Size: r.Sizes[p.Target].Before}.Read(p.Offset, len(old))
		if err == nil {
			err = r.beat()
		}
		for err == nil && len(old) > 0 && old[len(old)-1] == now[len(old)-1] {
			old = old[:len(old)-1]
		}
		if err == nil && len(old) > 0 {
			_, err = o[p.Target].WriteAt(old, p.Offset)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

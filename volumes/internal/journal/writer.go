package journal

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/spf13/afero"

	"dslist/volumes/internal/disk"
)

// A small change stays in memory until it is committed, so that one that is refused touches no file.
const bufferSize = 1 << 20

// Writer collects the change to one image. Its first error sticks, and makes the commit fail.
type Writer struct {
	fs      afero.Fs
	image   string
	mode    fs.FileMode
	targets []disk.Section
	sizes   []sizes

	spill   afero.File
	flushed int64 // where buffer starts
	buffer  []byte
	scratch []byte

	patches []patch
	step    uint32
	latest  map[place]Blob
	err     error
}

// NewWriter starts a change to the files of an image. The journal takes its name and mode from image.
func NewWriter(fsys afero.Fs, image string, mode fs.FileMode, targets []disk.Section) *Writer {
	w := &Writer{fs: fsys, image: image, mode: mode, targets: targets, buffer: make([]byte, headerSize), latest: map[place]Blob{}}
	for _, t := range targets {
		w.sizes = append(w.sizes, sizes{t.Size, t.Size})
	}
	return w
}

// Err returns the first error.
func (w *Writer) Err() error { return w.err }

func (w *Writer) fail(err error) {
	if w.err == nil && err != nil {
		w.err = fmt.Errorf("cannot write the journal beside %s, so nothing was changed: %w", w.image, err)
	}
}

// Add stores a copy of data.
func (w *Writer) Add(data []byte) Blob {
	if len(w.buffer)+len(data) > bufferSize {
		w.flush()
	}
	b := Blob{w.flushed + int64(len(w.buffer)), uint32(len(data)), checksum(data)}
	w.buffer = append(w.buffer, data...)
	return b
}

func (w *Writer) flush() {
	var err error
	if w.spill == nil && w.err == nil {
		if w.spill, err = disk.Create(w.fs, w.image+SpillSuffix, w.mode); err != nil {
			w.spill = nil
			w.fail(err)
		}
	}
	if w.err == nil {
		_, err = w.spill.WriteAt(w.buffer, w.flushed)
		w.fail(err)
	}
	w.flushed, w.buffer = w.flushed+int64(len(w.buffer)), w.buffer[:0]
}

// Bytes returns what Add stored.
func (w *Writer) Bytes(b Blob) ([]byte, error) {
	if w.err != nil {
		return nil, w.err
	}
	if b.Offset >= w.flushed {
		return slices.Clone(w.buffer[b.Offset-w.flushed:][:b.Length]), nil
	}
	return disk.Section{Path: w.image + SpillSuffix, Reader: w.spill, Size: w.flushed}.Read(b.Offset, int(b.Length))
}

// Equal reports whether a blob holds data.
func (w *Writer) Equal(b Blob, data []byte) bool {
	if int(b.Length) != len(data) || b.Sum != checksum(data) {
		return false
	}
	held, err := w.Bytes(b)
	return err == nil && bytes.Equal(held, data)
}

// Patch plans a write. It may repeat the range of an earlier one, but not overlap it otherwise.
func (w *Writer) Patch(target int, offset int64, after Blob) {
	p := patch{Target: uint32(target), Step: w.step, Offset: offset, After: after}
	before, again := w.latest[p.place()]
	if !again {
		old := w.present(target, offset, int64(after.Length))
		if w.Equal(after, old) {
			return
		}
		before = w.Add(old)
	}
	p.Before, w.latest[p.place()] = before, after
	w.patches = append(w.patches, p)
}

// present reads as much of a range as the target has.
func (w *Writer) present(target int, offset, length int64) []byte {
	n := int(max(min(length, w.targets[target].Size-offset), 0))
	if w.scratch = slices.Grow(w.scratch[:0], n)[:n]; n > 0 {
		w.fail(w.targets[target].Fill(w.scratch, offset))
	}
	return w.scratch
}

// Barrier makes the writes so far durable before any later one starts.
func (w *Writer) Barrier() { w.step++ }

// Resize sets the size that a target ends with. What that cuts off is kept, to be put back.
func (w *Writer) Resize(target int, size int64) {
	w.sizes[target].After = size
	for offset := size; offset < w.targets[target].Size; offset += bufferSize {
		cut := w.Add(w.present(target, offset, bufferSize))
		w.patches = append(w.patches, patch{Target: uint32(target), Step: w.step, Offset: offset, Before: cut})
	}
}

// seal completes the spill file and makes it durable.
func (w *Writer) seal(m manifest) error {
	m.Image, m.Sizes = w.image, w.sizes
	head, index, err := encodeIndex(m, w.patches, w.flushed+int64(len(w.buffer)))
	w.fail(err)
	w.buffer = append(w.buffer, index...)
	if w.flush(); w.err == nil {
		_, err = w.spill.WriteAt(head, 0)
		w.fail(err)
	}
	if w.err == nil {
		w.fail(errors.Join(w.spill.Sync(), w.spill.Close()))
	}
	return w.err
}

// Discard removes what a change that was not committed has left.
func (w *Writer) Discard() {
	if w.spill != nil {
		// A spill file that stays is harmless, and goes when the image is next opened.
		_ = w.spill.Close()
		_ = w.fs.Remove(w.image + SpillSuffix)
	}
}

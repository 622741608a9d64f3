package volumes

import (
	"fmt"
	"io/fs"

	"github.com/spf13/afero"

	"dslist/volumes/internal/cckd"
	"dslist/volumes/internal/ckd"
	"dslist/volumes/internal/disk"
	"dslist/volumes/internal/journal"
)

// Create makes a 32-bit image in one file, whose first tracks are the given ones and the rest empty.
// It never replaces a file.
func Create(fsys afero.Fs, path string, g Geometry, compressed bool, first [][]Record) error {
	if g.Heads < 1 || g.Heads != g.Device.Heads() || g.Cylinders < 1 || g.Cylinders > ckd.MaxCylinders || len(first) > g.Tracks() {
		return fmt.Errorf("a %s volume cannot have %d cylinders of %d tracks", g.Device, g.Cylinders, g.Heads)
	}
	h := ckd.Header{Form: ckd.Plain, Heads: g.Heads, Slot: g.Device.spec().slot, DeviceByte: byte(g.Device)}
	images := make([][]byte, len(first))
	for t, records := range first {
		var err error
		if images[t], err = encodeTrack(h, TrackNumber(t), records); err != nil {
			return err
		}
	}
	return createFile(fsys, path, 0o666, func(f afero.File) error {
		if compressed {
			h.Form = ckd.Compressed
			_, err := f.Write(cckd.New(h, g.Cylinders, images))
			return err
		}
		if err := f.Truncate(ckd.HeaderSize + int64(g.Tracks())*int64(h.Slot)); err != nil {
			return err
		}
		return ckd.CreatePlain(f, h, g.Tracks(), images)
	})
}

// createFile gives a file its name only when it is whole.
func createFile(fsys afero.Fs, path string, mode fs.FileMode, fill func(afero.File) error) error {
	absent := func() error {
		there, err := disk.Exists(fsys, path)
		if there {
			err = fs.ErrExist
		}
		return err
	}
	draft := path + journal.SpillSuffix
	err := absent()
	if err == nil {
		err = disk.WriteNew(fsys, draft, mode, fill)
	}
	if err != nil {
		return fmt.Errorf("cannot create %s: %w", path, err)
	}
	for _, step := range []func() error{
		absent,
		// These belong to an earlier image of that name.
		func() error { return disk.Remove(fsys, path+journal.JournalSuffix) },
		func() error { return disk.Remove(fsys, path+journal.UndoSuffix) },
		func() error { return fsys.Rename(draft, path) },
		func() error { return disk.SyncFolder(fsys, path) },
	} {
		if err := step(); err != nil {
			_ = fsys.Remove(draft) // The first error is the one to report.
			return fmt.Errorf("cannot create %s: %w", path, err)
		}
	}
	return nil
}

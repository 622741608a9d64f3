package journal

import (
	"crypto/rand"
	"encoding/binary"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/afero"

	"dslist/volumes/internal/disk"
)

// Change is one transaction.
type Change struct {
	Label string
	// Final leaves nothing to undo.
	Final bool
	// Warning is what went wrong after the change had taken effect.
	Warning error

	id      string
	writers []*Writer
	files   hostFiles

	marker    *hostFile // nil for a change to one image alone
	published []*Writer
}

// NewChange starts a change to the images of some writers, and perhaps to host files. Close ends it.
func NewChange(label string, writers []*Writer) *Change {
	c := &Change{Label: label, id: "new", writers: writers}
	if len(writers) > 0 { // Without a journal nothing comes back for leftovers, so their names are reused.
		c.id = rand.Text()[:12]
	}
	return c
}

// Close removes what is left of a change that failed, unless a journal needs it.
func (c *Change) Close() {
	for _, w := range c.writers {
		w.Discard()
	}
	if len(c.published) == 0 {
		for _, f := range append(c.files.list, c.marker) {
			f.unstage()
		}
	}
	c.files.unlock()
}

// Commit makes the change, or returns an error and makes none. Ready is called when everything is prepared,
// to keep readers out and for a last check.
func (c *Change) Commit(ready func() error) error {
	for _, w := range c.writers {
		if w.err != nil {
			return w.err
		}
	}
	active := slices.DeleteFunc(slices.Clone(c.writers), func(w *Writer) bool { return len(w.patches) == 0 })
	if len(active) == 0 {
		return c.files.commitAlone()
	}
	err := c.prepare(active)
	if err == nil {
		err = ready()
	}
	if err != nil {
		return err
	}
	if err = c.write(active); err == nil {
		err = c.decide()
	}
	if err != nil {
		return c.rollBack(err)
	}
	c.Warning = c.tidy()
	return nil
}

// prepare makes the journals, the staged files and the marker durable.
func (c *Change) prepare(active []*Writer) error {
	first := active[0]
	files, err := c.files.describe(first)
	if err != nil {
		return err
	}
	if c.marker = c.files.lastWritten(); c.marker == nil && (len(active) > 1 || len(files) > 0) {
		c.marker = &hostFile{fs: first.fs, staged: filepath.Join(filepath.Dir(first.image), stagedName(c.id, -1))}
		if err := disk.WriteNew(first.fs, c.marker.staged, first.mode, func(afero.File) error { return nil }); err != nil {
			return err
		}
	}
	if err := syncFolders(append(c.files.changed(), c.marker)); err != nil {
		return err
	}
	for _, w := range active {
		m := manifest{ID: c.id, Label: c.Label, Time: time.Now()}
		for _, peer := range active {
			if peer != w {
				m.Peers = append(m.Peers, relative(w.image, peer.image))
			}
		}
		if c.marker != nil {
			m.Marker = relative(w.image, c.marker.staged)
		}
		if w == first {
			m.Files = files
		}
		if err := w.seal(m); err != nil {
			return err
		}
	}
	return nil
}

// write touches no image until every journal is sure to be found.
func (c *Change) write(active []*Writer) error {
	for _, w := range active {
		if err := w.fs.Rename(w.image+SpillSuffix, w.image+JournalSuffix); err != nil {
			return err
		}
		c.published = append(c.published, w)
		if err := disk.SyncFolder(w.fs, w.image); err != nil {
			return err
		}
	}
	for _, w := range active {
		err := w.withJournal(func(r *record) error {
			if err := withOutput(w.fs, w.paths(), r.apply); err != nil {
				return err
			}
			return r.stamp(w.paths())
		})
		if err != nil {
			return fmt.Errorf("writing %s: %w", w.image, err)
		}
	}
	return nil
}

func (w *Writer) paths() (paths []string) {
	for _, t := range w.targets {
		paths = append(paths, t.Path)
	}
	return paths
}

func (w *Writer) withJournal(fn func(*record) error) error {
	r, err := openRecord(w.fs, w.image, JournalSuffix)
	if err != nil {
		return err
	}
	defer r.close()
	return fn(r)
}

// stamp records the state that the change left. If a crash loses it, undo refuses.
func (r *record) stamp(paths []string) error {
	stamps, err := stampsOf(r.fs, paths)
	if err != nil {
		return err
	}
	return r.writeAt(stamps, r.end, false)
}

func stampsOf(fsys afero.Fs, paths []string) (b []byte, err error) {
	for _, path := range paths {
		info, err := fsys.Stat(path)
		if err == nil {
			b, err = binary.Append(b, binary.BigEndian, StampOf(info))
		}
		if err != nil {
			return nil, err
		}
	}
	return b, nil
}

// decide is the one step that commits.
func (c *Change) decide() error {
	switch {
	case c.marker == nil:
		return c.retire(c.published[0])
	case c.marker.path == "":
		return c.marker.fs.Remove(c.marker.staged)
	}
	return c.marker.install()
}

func (c *Change) retire(w *Writer) error {
	if !c.Final && w.flushed <= MaxUndo {
		return w.fs.Rename(w.image+JournalSuffix, w.image+UndoSuffix)
	}
	return forget(w.fs, w.image)
}

// forget removes a journal whose change stays, and with it the undo file of the change before.
func forget(fsys afero.Fs, image string) error {
	if err := disk.Remove(fsys, image+UndoSuffix); err != nil {
		return err
	}
	return fsys.Remove(image + JournalSuffix)
}

// tidy does what follows the decision. What it cannot do, the next open does from the journals.
func (c *Change) tidy() error {
	if c.marker != nil {
		err := syncFolders([]*hostFile{c.marker}) // The decision must be durable before any journal goes.
		if err == nil {
			err = c.files.install()
		}
		for _, w := range c.published {
			if err == nil {
				err = c.retire(w)
			}
		}
		if err != nil {
			return err
		}
	}
	var errs []error
	for _, w := range c.published {
		errs = append(errs, disk.SyncFolder(w.fs, w.image))
	}
	return errors.Join(errs...)
}

func (c *Change) rollBack(cause error) error {
	for _, w := range c.published {
		err := w.withJournal(func(r *record) error { return withOutput(w.fs, w.paths(), r.revert) })
		if err == nil {
			err = removeJournal(w.fs, w.image)
		}
		if err != nil {
			return fmt.Errorf("%w; the change will be taken back when %s is next opened", cause, w.image)
		}
	}
	c.published = nil
	return fmt.Errorf("%w; nothing was changed", cause)
}

// removeJournal is durable, as the marker may go next.
func removeJournal(fsys afero.Fs, image string) error {
	if err := fsys.Remove(image + JournalSuffix); err != nil {
		return err
	}
	return disk.SyncFolder(fsys, image)
}

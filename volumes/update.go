package volumes

import (
	"context"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/spf13/afero"

	"dslist/volumes/internal/disk"
	"dslist/volumes/internal/journal"
)

// Change is a transaction over some images, and perhaps host files.
type Change struct {
	ctx   context.Context
	txs   []*Tx
	inner *journal.Change
}

// Update runs fn, and then makes all of its writes or none. Changes to an image take turns, between
// processes too. The label names the change to someone who is about to undo it.
func Update(ctx context.Context, label string, images []*Image, fn func(*Change) error) error {
	// One order for everybody, so that two changes never wait for each other.
	images = slices.SortedFunc(slices.Values(images), func(a, b *Image) int { return strings.Compare(a.topPath(), b.topPath()) })
	c := &Change{ctx: ctx}
	var writers []*journal.Writer
	for i, img := range slices.Compact(images) {
		if i > 0 && img.topPath() == images[i-1].topPath() {
			return fmt.Errorf("%s and %s are one file", images[i-1].path, img.path)
		}
		tx, err := img.beginChange(ctx)
		if err != nil {
			return err
		}
		defer tx.end()
		c.txs, writers = append(c.txs, tx), append(writers, tx.journal)
	}
	c.inner = journal.NewChange(label, writers)
	defer c.inner.Close()
	if err := fn(c); err != nil {
		return err
	}
	return c.commit()
}

func (img *Image) beginChange(ctx context.Context) (*Tx, error) {
	if err := img.permitted(); err != nil {
		return nil, err
	}
	tx, err := img.begin(ctx, turnResource, true)
	if err == nil && tx.crash != nil {
		err = img.recover(ctx, tx, disk.Patience)
		if tx.end(); err == nil {
			return img.beginChange(ctx)
		}
	}
	if err != nil {
		return nil, err
	}
	tx.journal = journal.NewWriter(img.fs, tx.files.top, tx.files.mode(), tx.files.targets())
	tx.written = map[TrackNumber]writtenTrack{}
	return tx, nil
}

func (c *Change) commit() error {
	if err := c.ctx.Err(); err != nil {
		return err
	}
	for _, tx := range c.txs {
		if err := tx.plan(); err != nil {
			return err
		}
	}
	admitReaders := func() {}
	err := c.inner.Commit(func() (err error) {
		release, err := excludeReaders(c.ctx, c.txs, disk.Patience)
		if err != nil {
			return err
		}
		admitReaders = release
		for _, tx := range c.txs {
			if err := tx.lastCheck(); err != nil {
				return err
			}
		}
		return c.ctx.Err() // the last moment to cancel
	})
	admitReaders()
	if warning := c.inner.Warning; warning != nil {
		c.txs[0].image.note(fmt.Sprintf("%q was made, but may not yet be safe from a power loss: %v.", c.inner.Label, warning))
	}
	return err
}

// Tx returns the part of the change on one image, or nil if that is not in it.
func (c *Change) Tx(img *Image) *Tx {
	if i := slices.IndexFunc(c.txs, func(tx *Tx) bool { return tx.image == img }); i >= 0 {
		return c.txs[i]
	}
	return nil
}

// ReadFile reads a host file as the change has left it so far. Other changes wait for its folder from then on.
func (c *Change) ReadFile(fsys afero.Fs, path string) ([]byte, error) {
	return c.inner.ReadFile(c.ctx, fsys, path)
}

// WriteFile replaces or creates a host file with the change. It keeps the file's mode, and follows a link.
func (c *Change) WriteFile(fsys afero.Fs, path string, data []byte) error {
	return c.WriteFileMode(fsys, path, data, 0)
}

// WriteFileMode is WriteFile with permissions for the file.
func (c *Change) WriteFileMode(fsys afero.Fs, path string, data []byte, mode fs.FileMode) error {
	return c.inner.WriteFile(c.ctx, fsys, path, data, mode)
}

// RemoveFile removes a host file with the change. Of a link, it removes the link.
func (c *Change) RemoveFile(fsys afero.Fs, path string) error {
	return c.inner.RemoveFile(c.ctx, fsys, path)
}

package volumes

import (
	"context"
	"slices"
	"time"

	"dslist/volumes/internal/journal"
	"dslist/volumes/internal/problem"
)

// Past names the change that Undo would take back.
type Past struct {
	Label string
	Time  time.Time
}

// LastChange returns the change that can be undone, or an ErrNothingToUndo that says why none can.
func (img *Image) LastChange() (Past, error) {
	past, err := img.last()
	return Past{past.Label, past.Time}, err
}

func (img *Image) last() (past journal.Past, err error) {
	err = img.View(func(tx *Tx) error {
		past, err = journal.Last(img.fs, tx.files.top, pathsOf(tx.files.targets()))
		return err
	})
	return past, err
}

// Undo takes back the last change, byte for byte, with the host files that it wrote. If it changed
// other images too, they must be among mounted, and are taken back with it.
func (img *Image) Undo(ctx context.Context, mounted ...*Image) error {
	past, err := img.last()
	if err != nil {
		return err
	}
	images := []*Image{img}
	for _, peer := range past.Peers {
		i := slices.IndexFunc(mounted, func(other *Image) bool { return other.topPath() == peer })
		if i < 0 {
			return problem.Errorf(ErrNothingToUndo, "cannot undo %q: it also changed %s, which is not mounted", past.Label, peer)
		}
		images = append(images, mounted[i])
	}
	return Update(ctx, "undo "+past.Label, images, func(c *Change) error {
		c.inner.Final = true
		for _, tx := range c.txs {
			if err := c.inner.Undo(ctx, tx.journal, past); err != nil {
				return err
			}
		}
		return nil
	})
}

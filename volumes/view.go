package volumes

import (
	"context"
	"time"

	"dslist/volumes/internal/disk"
	"dslist/volumes/internal/journal"
)

// Three locks on an image's topmost file order its users. A writer has the turn for its whole change.
// Readers share the bytes, which a writer takes only while it writes the image. It shuts the gate
// first, so that a stream of readers does not starve it.
const (
	turnResource  = "\x00turn"
	bytesResource = "\x00bytes"
	gateResource  = "\x00gate"
)

// View runs fn on one state of the volume: no change takes effect meanwhile, so fn should not linger.
// During an Update, even from within it, a View sees the volume as it was before.
func (img *Image) View(fn func(*Tx) error) error {
	tx, err := img.begin(context.Background(), bytesResource, false)
	if err == nil && tx.crash != nil && tx.crash.Verdict != journal.Foreign && img.mayRecover(tx) {
		tx.end()
		img.tryRecover()
		tx, err = img.begin(context.Background(), bytesResource, false)
	}
	if err != nil {
		return err
	}
	defer tx.end()
	img.noteCrash(tx.crash, false)
	return fn(tx)
}

// begin takes a lock and opens the files.
func (img *Image) begin(ctx context.Context, resource string, exclusive bool) (*Tx, error) {
	if img.topPath() == "" {
		if err := img.withFiles(func(*files) error { return nil }); err != nil {
			return nil, err
		}
	}
	for {
		top := img.topPath()
		tx := &Tx{image: img}
		lockErr := tx.lock(ctx, top, resource, exclusive)
		var err error
		if tx.files, err = img.openFiles(); err == nil && tx.files.top != top {
			tx.end() // A shadow file has come or gone, and the locks with it.
			continue
		}
		if err == nil {
			err = lockErr
		}
		if err == nil {
			err = tx.load()
		}
		if err != nil {
			tx.end()
			return nil, err
		}
		return tx, nil
	}
}

func (tx *Tx) lock(ctx context.Context, top, resource string, exclusive bool) (err error) {
	if tx.locker, err = disk.NewLocker(tx.image.fs, top, exclusive); err != nil {
		return tx.image.unwritable(err, exclusive)
	}
	if resource == bytesResource {
		// Not for long: this may be a View within another, which the writer is waiting for.
		_ = disk.Wait(ctx, 20*time.Millisecond, top, func() (bool, error) { return !tx.locker.Taken(gateResource), nil })
	}
	return disk.Wait(ctx, disk.Patience, top, func() (bool, error) { return tx.image.try(tx.locker, resource, exclusive) })
}

// load reads the headers, through the journal of an interrupted change if there is one.
func (tx *Tx) load() (err error) {
	img := tx.image
	if tx.crash, err = img.examine(tx.files); err != nil {
		return err
	}
	if tx.crash != nil && tx.crash.Verdict == journal.TakeBack {
		closer, err := tx.crash.Overlay(tx.files.targets())
		if err != nil {
			return err
		}
		tx.files.closers = append(tx.files.closers, closer)
	}
	if tx.store, err = tx.files.store(); err != nil {
		return err
	}
	return img.sameShape(tx.files.headers[0], tx.store.Cylinders())
}

func (tx *Tx) end() {
	if tx.files != nil {
		tx.files.close()
	}
	if tx.locker != nil {
		tx.locker.Close()
	}
}

// excludeReaders waits until nobody is reading any of the images. It holds none while it waits,
// as a reader of one may want another.
func excludeReaders(ctx context.Context, txs []*Tx, patience time.Duration) (release func(), err error) {
	var gates, held lockers
	defer gates.close()
	for _, tx := range txs {
		if _, err := gates.try(tx, gateResource); err != nil {
			return nil, err
		}
	}
	err = disk.Wait(ctx, patience, txs[0].image.path, func() (bool, error) {
		for _, tx := range txs {
			if ok, err := held.try(tx, bytesResource); !ok {
				held.close()
				return false, err
			}
		}
		return true, nil
	})
	return held.close, err
}

type lockers []*disk.Locker

func (ls *lockers) try(tx *Tx, resource string) (bool, error) {
	l, err := disk.NewLocker(tx.image.fs, tx.files.top, true)
	if err != nil {
		return false, err
	}
	*ls = append(*ls, l)
	return tx.image.try(l, resource, true)
}

func (ls *lockers) close() {
	for _, l := range *ls {
		l.Close()
	}
	*ls = nil
}

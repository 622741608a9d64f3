package volumes

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"syscall"
	"time"

	"dslist/volumes/internal/disk"
	"dslist/volumes/internal/journal"
)

// examined remembers a verdict, which takes reading the whole journal, for as long as no file changes.
type examined struct {
	crash  *journal.Crash
	stamps []journal.Stamp
}

// examine returns the interrupted change, if there is one. Under either lock, a journal can mean nothing else.
func (img *Image) examine(f *files) (*journal.Crash, error) {
	info, err := img.fs.Stat(f.top + journal.JournalSuffix)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENAMETOOLONG) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	stamps := append(f.stamps(), journal.StampOf(info))
	img.mu.Lock()
	known := img.crash
	img.mu.Unlock()
	if slices.Equal(known.stamps, stamps) {
		return known.crash, nil
	}
	crash, err := journal.Examine(img.fs, f.top, f.targets(), f.written())
	if err != nil {
		return nil, err
	}
	img.mu.Lock()
	defer img.mu.Unlock()
	img.crash = examined{crash, stamps}
	return crash, nil
}

func (img *Image) mayRecover(tx *Tx) bool {
	return img.permitted() == nil && img.accessible(tx.files) == nil
}

// tryRecover is for a reader, which can do without: it neither waits long nor fails.
func (img *Image) tryRecover() {
	ctx, cancel := context.WithTimeout(context.Background(), 50*time.Millisecond)
	defer cancel()
	if tx, err := img.begin(ctx, turnResource, true); err == nil {
		defer tx.end()
		if tx.crash != nil && tx.crash.Verdict != journal.Foreign {
			_ = img.recover(context.Background(), tx, 50*time.Millisecond)
		}
	}
}

// recover settles an interrupted change. The caller has the turn.
func (img *Image) recover(ctx context.Context, tx *Tx, patience time.Duration) error {
	if err := errors.Join(img.refuseForeign(tx.crash), img.accessible(tx.files)); err != nil {
		return err
	}
	if err := img.refuseStranger(tx.files); err != nil {
		return err
	}
	release, err := excludeReaders(ctx, []*Tx{tx}, patience)
	if err != nil {
		return err
	}
	defer release()
	if err := tx.crash.Settle(pathsOf(tx.files.targets())); err != nil {
		return fmt.Errorf("settling the interrupted change to %s: %w", img.path, err)
	}
	img.noteCrash(tx.crash, true)
	return nil
}

func (img *Image) noteCrash(crash *journal.Crash, settled bool) {
	switch {
	case crash == nil:
	case crash.Verdict == journal.Foreign:
		img.note(fmt.Sprintf("On %s, %s. Run verify.", img.path, crash.Reason))
	case crash.Verdict == journal.Keep && settled:
		img.note(fmt.Sprintf("On %s, %q was interrupted when it was complete, and has been kept.", img.path, crash.Label))
	case settled:
		img.note(fmt.Sprintf("On %s, %q was interrupted, and has been taken back.", img.path, crash.Label))
	case crash.Verdict == journal.TakeBack:
		img.note(fmt.Sprintf("On %s, %q was interrupted. You see the volume as it was before; open it for writing before Hercules uses it.", img.path, crash.Label))
	}
}

// removeSpill clears away what a process left that was killed before it wrote anything.
func (img *Image) removeSpill() {
	top := img.topPath()
	if there, _ := disk.Exists(img.fs, top+journal.SpillSuffix); !there || img.options.ReadOnly {
		return
	}
	if l, err := disk.NewLocker(img.fs, top, true); err == nil {
		defer l.Close()
		if idle, _ := l.Try(turnResource, true); idle {
			_ = img.fs.Remove(top + journal.SpillSuffix) // If it stays, the next change replaces it.
		}
	}
}

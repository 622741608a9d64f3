package volumes

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"dslist/volumes/internal/cckd"
	"dslist/volumes/internal/disk"
	"dslist/volumes/internal/journal"
	"dslist/volumes/internal/problem"
)

// Writable returns nil, or an ErrReadOnly that says why the image may not be written just now.
// Every Update checks again, just before it writes.
func (img *Image) Writable() error {
	if err := img.permitted(); err != nil {
		return err
	}
	return img.View(img.safe)
}

func (img *Image) readOnlyf(format string, args ...any) error {
	return problem.Errorf(ErrReadOnly, "%s is read-only: %w", img.path, fmt.Errorf(format, args...))
}

func (img *Image) permitted() error {
	if img.options.ReadOnly {
		return img.readOnlyf("it was opened so")
	}
	return nil
}

// unwritable words a failure to open a file for writing.
func (img *Image) unwritable(err error, writing bool) error {
	if err == nil || !writing {
		return err
	}
	return img.readOnlyf("%w", err)
}

// safe gives every reason not to write.
func (img *Image) safe(tx *Tx) error {
	if err := img.accessible(tx.files); err != nil {
		return err
	}
	if err := tx.store.Missing(); err != nil {
		return img.readOnlyf("%w", err)
	}
	if err := img.refuseForeign(tx.crash); err != nil {
		return err
	}
	if err := img.inUse(tx); err != nil || img.options.Force {
		return err
	}
	if shadow := img.unlistedShadow(tx.files, true); shadow != "" {
		return img.readOnlyf("%s; writing beneath it would corrupt the volume (--force overrides)", img.shadowWarning(shadow))
	}
	return nil
}

// accessible honours a file without write permission even for root, whom the system would let through.
func (img *Image) accessible(f *files) error {
	if !disk.IsHost(img.fs) {
		return nil
	}
	for i, target := range f.targets() {
		if f.infos[f.firstTarget()+i].Mode().Perm()&0o222 == 0 {
			return img.readOnlyf("the file has no write permission")
		}
		file, err := disk.Open(img.fs, target.Path, os.O_RDWR)
		if err != nil {
			return img.unwritable(err, true)
		}
		_ = file.Close() // Nothing was written.
	}
	if folder := filepath.Dir(f.top); !disk.MayCreateIn(folder) {
		return img.readOnlyf("a change needs a journal beside it, and the folder %s cannot be written", folder)
	}
	return nil
}

// inUse looks for Hercules, which takes no lock.
func (img *Image) inUse(tx *Tx) error {
	if err := img.refuseStranger(tx.files); err != nil || img.options.Force {
		return err
	}
	if chain, ok := tx.store.(*cckd.Chain); ok && chain.Opened() != "" {
		return img.readOnlyf("the opened bit of %s is set, so Hercules is using it or did not close it; stop Hercules, or run cckdcdsk -f (--force overrides)", chain.Opened())
	}
	return nil
}

func (img *Image) refuseStranger(f *files) error {
	if img.options.Force {
		return nil
	}
	if p, found := disk.Stranger(img.fs, pathsOf(f.contents)); found {
		return img.readOnlyf("it is in use, open in %s; stop that program or detach the device (--force overrides)", Holder(p))
	}
	return nil
}

func (img *Image) refuseForeign(crash *journal.Crash) error {
	if crash == nil || crash.Verdict != journal.Foreign || img.options.Force {
		return nil
	}
	return img.readOnlyf("%s; run verify, and give --force to accept the image as it is", crash.Reason)
}

// lastCheck runs when a change is about to be written.
func (tx *Tx) lastCheck() error {
	if err := tx.image.safe(tx); err != nil {
		return err
	}
	return tx.image.withFiles(func(now *files) error {
		same := slices.Equal(now.stamps(), tx.files.stamps())
		for i := 0; same && i < len(now.infos) && disk.IsHost(tx.image.fs); i++ {
			same = os.SameFile(now.infos[i].FileInfo, tx.files.infos[i].FileInfo)
		}
		if !same {
			return fmt.Errorf("%s was changed by another program just now, so nothing was written: try again", tx.image.path)
		}
		return nil
	})
}

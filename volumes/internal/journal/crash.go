package journal

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"time"

	"github.com/spf13/afero"

	"dslist/volumes/internal/disk"
	"dslist/volumes/internal/problem"
)

// lateness is how much newer than its journal an image can be without someone else having written it.
const lateness = time.Minute

// Verdict is what becomes of an interrupted change.
type Verdict int

// The verdicts.
const (
	// TakeBack restores the old state.
	TakeBack Verdict = iota
	// Keep leaves the new state, which is complete.
	Keep
	// Foreign does neither: something else has written the image, or the journal is damaged.
	Foreign
)

// Crash is an interrupted change. It holds no open file.
type Crash struct {
	Verdict Verdict
	Label   string
	// Reason explains Foreign.
	Reason string

	fs    afero.Fs
	image string
	sizes []sizes
	old   [][]patch // of each target, by offset
}

// Examine judges the journal beside an image whose files were last written at the given time.
func Examine(fsys afero.Fs, image string, targets []disk.Section, written time.Time) (*Crash, error) {
	c := &Crash{Verdict: Foreign, fs: fsys, image: image}
	r, err := openRecord(fsys, image, JournalSuffix)
	if err == nil {
		defer r.close()
		err = c.judge(r, targets, written)
	}
	if errors.Is(err, problem.ErrDamaged) {
		c.Reason, err = "a change was interrupted, and "+err.Error(), nil
	}
	return c, err
}

func (c *Crash) judge(r *record, targets []disk.Section, written time.Time) error {
	l, err := r.compare(targets)
	if err != nil {
		return err
	}
	undecided := false
	if r.Marker != "" {
		if undecided, err = disk.Exists(c.fs, absolute(c.image, r.Marker)); err != nil {
			return err
		}
	}
	late := written.After(r.modified.Add(lateness))
	switch c.Label = r.Label; {
	case l.new && !undecided && (r.Marker != "" || late):
		c.Verdict = Keep
	case l.old || l.explained && !late:
		c.Verdict, c.sizes, c.old = TakeBack, r.Sizes, r.oldBytes()
	default:
		c.Reason = fmt.Sprintf("%q was interrupted, and something else has written the image since, so its journal was not replayed", r.Label)
	}
	return nil
}

// Settle carries the verdict out, and removes the journal. A foreign one is only renamed.
func (c *Crash) Settle(paths []string) error {
	if c.Verdict == Foreign {
		return c.fs.Rename(c.image+JournalSuffix, c.image+JournalSuffix+".old")
	}
	r, err := openRecord(c.fs, c.image, JournalSuffix)
	if err != nil {
		return err
	}
	if c.Verdict == Keep {
		// A killed process leaves its writes unsynced, its decision among them.
		err = errors.Join(withOutput(c.fs, paths, func(output) error { return nil }), r.installFiles())
		if r.close(); err != nil {
			return err
		}
		return forget(c.fs, c.image)
	}
	err = withOutput(c.fs, paths, r.revert)
	if r.close(); err == nil {
		err = removeJournal(c.fs, c.image)
	}
	if err == nil {
		r.removeStaged()
	}
	return err
}

func (r *record) hostFile(f fileChange) *hostFile {
	path := absolute(r.image, f.Path)
	return &hostFile{fs: r.fs, path: path, staged: filepath.Join(filepath.Dir(path), f.Staged), before: f.Before, after: f.After}
}

// installFiles completes a decided change. A file that someone has written since stays as it is.
func (r *record) installFiles() error {
	if r.Marker != "" {
		if err := disk.SyncFolder(r.fs, absolute(r.image, r.Marker)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	var waiting hostFiles
	for _, change := range r.Files {
		f := r.hostFile(change)
		if there, err := disk.Exists(r.fs, f.staged); err != nil {
			return err
		} else if !there {
			continue
		}
		if _, sum, err := current(r.fs, f.path); err != nil {
			return err
		} else if sum == f.before || sum == f.after {
			waiting.list = append(waiting.list, f)
		}
	}
	return waiting.install()
}

// removeStaged leaves the marker until the last of the change's images has been taken back.
func (r *record) removeStaged() {
	marker := absolute(r.image, r.Marker)
	for _, change := range r.Files {
		if f := r.hostFile(change); f.staged != marker {
			f.unstage()
		}
	}
	for _, peer := range r.Peers {
		image := absolute(r.image, peer)
		there, _ := disk.Exists(r.fs, image) // A peer that is out of reach may still have its journal.
		if waiting, err := disk.Exists(r.fs, image+JournalSuffix); !there || waiting || err != nil {
			return
		}
	}
	if r.Marker != "" {
		(&hostFile{fs: r.fs, staged: marker}).unstage()
	}
}

package journal

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"slices"
	"time"

	"github.com/spf13/afero"

	"dslist/volumes/internal/disk"
	"dslist/volumes/internal/problem"
)

// Past is the last change to an image.
type Past struct {
	ID, Label string
	Time      time.Time
	// Peers are the other images that it changed.
	Peers []string
}

// Last describes the change that can be undone.
func Last(fsys afero.Fs, image string, paths []string) (Past, error) {
	r, err := openUndo(fsys, image, paths)
	if err != nil {
		return Past{}, err
	}
	defer r.close()
	past := Past{ID: r.ID, Label: r.Label, Time: r.Time}
	for _, peer := range r.Peers {
		past.Peers = append(past.Peers, absolute(image, peer))
	}
	return past, nil
}

func openUndo(fsys afero.Fs, image string, paths []string) (*record, error) {
	r, err := openRecord(fsys, image, UndoSuffix)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, problem.Errorf(problem.ErrNothingToUndo, "there is nothing to undo on %s: only the last change is kept, and none above %d MiB", image, MaxUndo>>20)
	} else if err != nil {
		return nil, err
	}
	now, err := stampsOf(fsys, paths)
	if err == nil {
		if then, _ := r.content.Read(r.end, len(now)); !bytes.Equal(then, now) { // A stamp that is lost differs too.
			err = r.overtaken(image)
		}
	}
	if err != nil {
		r.close()
		return nil, err
	}
	return r, nil
}

func (r *record) overtaken(path string) error {
	return problem.Errorf(problem.ErrNothingToUndo, "cannot undo %q: something else has written %s since", r.Label, path)
}

// Undo plans in w the reverse of the last change to its image, which must be the given one.
func (c *Change) Undo(ctx context.Context, w *Writer, past Past) error {
	r, err := openUndo(w.fs, w.image, w.paths())
	if err != nil {
		return err
	}
	defer r.close()
	l, err := r.compare(w.targets)
	if err != nil {
		return err
	}
	if r.ID != past.ID || !l.new {
		r.Label = past.Label
		return r.overtaken(w.image)
	}
	for i, p := range slices.Backward(r.patches) {
		if i+1 < len(r.patches) && p.Step != r.patches[i+1].Step {
			w.Barrier()
		}
		old, err := r.blob(p.Before)
		if err != nil {
			return err
		}
		if n := min(int64(len(old)), r.Sizes[p.Target].Before-p.Offset); n > 0 {
			w.Patch(int(p.Target), p.Offset, w.Add(old[:n]))
		}
	}
	for target, size := range r.Sizes {
		w.Resize(target, size.Before)
	}
	return c.undoFiles(ctx, r)
}

func (c *Change) undoFiles(ctx context.Context, r *record) error {
	if len(r.Files) > 0 && r.Image != disk.Resolve(r.fs, r.image) {
		return problem.Errorf(problem.ErrNothingToUndo, "cannot undo %q: it changed host files too, and the image has been moved since", r.Label)
	}
	for _, change := range r.Files {
		f, err := c.files.touch(ctx, r.fs, absolute(r.image, change.Path), false)
		if err != nil {
			return err
		}
		if f.before != change.After {
			return r.overtaken(f.path)
		}
		old, err := r.blob(change.Content)
		if err == nil {
			err = c.stage(ctx, r.fs, f.path, old, change.Before, change.Mode)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

package journal

import (
	"cmp"
	"io"
	"slices"
	"sort"

	"dslist/volumes/internal/disk"
)

// oldBytes lists for each target the patches that hold its original bytes.
func (r *record) oldBytes() [][]patch {
	old := make([][]patch, len(r.Sizes))
	for _, group := range r.ranges() {
		if p := group[0]; p.Before.Length > 0 {
			old[p.Target] = append(old[p.Target], p)
		}
	}
	for _, patches := range old {
		slices.SortFunc(patches, func(a, b patch) int { return cmp.Compare(a.Offset, b.Offset) })
	}
	return old
}

// Overlay makes the targets read as they would after TakeBack, without writing. Close the result after use.
func (c *Crash) Overlay(targets []disk.Section) (io.Closer, error) {
	f, err := c.fs.Open(c.image + JournalSuffix)
	if err != nil {
		return nil, err
	}
	for i, t := range targets {
		targets[i] = disk.Section{Path: t.Path, Reader: overlay{t, f, c.old[i]}, Size: c.sizes[i].Before}
	}
	return f, nil
}

type overlay struct {
	target  disk.Section
	journal io.ReaderAt
	patches []patch
}

func (o overlay) ReadAt(b []byte, offset int64) (int, error) {
	end := offset + int64(len(b))
	if n := min(end, o.target.Size) - offset; n > 0 {
		if err := o.target.Fill(b[:n], offset); err != nil {
			return 0, err
		}
	}
	first := sort.Search(len(o.patches), func(i int) bool { return o.patches[i].Offset+int64(o.patches[i].Before.Length) > offset })
	for _, p := range o.patches[first:] {
		from, to := max(offset, p.Offset), min(end, p.Offset+int64(p.Before.Length))
		if from >= to {
			break
		}
		if _, err := o.journal.ReadAt(b[from-offset:to-offset], p.Before.Offset+from-p.Offset); err != nil {
			return 0, err
		}
	}
	return len(b), nil
}

package journal

import (
	"bytes"
	"slices"

	"dslist/volumes/internal/disk"
)

// likeness is how an image stands to a journal.
type likeness struct {
	old, new bool
	// explained is that every byte is one that the change found or wrote.
	explained bool
}

// compare also checks every blob of the patches.
func (r *record) compare(targets []disk.Section) (likeness, error) {
	if len(targets) != len(r.Sizes) {
		return likeness{}, nil
	}
	l := likeness{true, true, true}
	for i, s := range r.Sizes {
		size := targets[i].Size
		l.old, l.new = l.old && size == s.Before, l.new && size == s.After
		l.explained = l.explained && size >= min(s.Before, s.After) && size <= max(s.Before, s.After)
	}
	for _, group := range r.ranges() {
		if err := r.compareRange(group, targets[group[0].Target], &l); err != nil {
			return l, err
		}
	}
	return l, nil
}

func (r *record) compareRange(group []patch, target disk.Section, l *likeness) error {
	first := group[0]
	var now []byte
	var err error
	if n := min(int64(max(first.Before.Length, first.After.Length)), target.Size-first.Offset); n > 0 {
		if now, err = target.Read(first.Offset, int(n)); err != nil {
			return err
		}
	}
	before, err := r.blob(first.Before)
	if err != nil {
		return err
	}
	l.old = l.old && bytes.HasPrefix(now, before)
	// Past the old end of the file, and where it is cut off, an interrupted write may leave anything.
	var strange []int
	if first.After.Length > 0 && !bytes.HasPrefix(now, before) {
		for i := range min(len(before), len(now)) {
			if now[i] != before[i] {
				strange = append(strange, i)
			}
		}
	}
	for i, p := range group {
		after, err := r.blob(p.After)
		if err != nil {
			return err
		}
		strange = slices.DeleteFunc(strange, func(at int) bool { return at < len(after) && now[at] == after[at] })
		l.new = l.new && (i < len(group)-1 || bytes.HasPrefix(now, after))
	}
	l.explained = l.explained && len(strange) == 0
	return nil
}

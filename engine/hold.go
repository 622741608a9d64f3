package engine

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
)

// maxEdit bounds the data that an edit keeps in memory.
const maxEdit = 1 << 30

// Hold is a member or sequential data set that is being edited. No other dslist writes it until Release.
// It serves one goroutine at a time.
type Hold struct {
	Name   Name
	Format Format
	// Member is the directory entry as of the last Hold or Save. Exists is false for a new member.
	Member Member
	Exists bool
	// Records is the data as Hold found it. The caller may keep and change it.
	Records [][]byte

	system *System
	held   locks
	seen   version
}

// version identifies the records that a name had at some time.
type version struct {
	exists bool
	sum    [sha256.Size]byte
}

// Hold reads a member, which need not exist yet, or a sequential data set, and keeps other writers from it.
func (s *System) Hold(ctx context.Context, n Name) (*Hold, error) {
	l, held, err := s.openToChange(ctx, n, using(), holding(n.Member))
	if err != nil {
		return nil, err
	}
	h := &Hold{Name: l.Name.With(n.Member), system: s, held: held}
	if err := h.load(ctx, l); err != nil {
		h.Release()
		return nil, err
	}
	return h, nil
}

func (h *Hold) load(ctx context.Context, l *located) error {
	// Like an append, an edit keeps what is there.
	if _, err := l.target(h.Name.Member, WriteOptions{Append: true}); err != nil {
		return err
	}
	steady, err := h.system.take(ctx, l, reading())
	if err != nil {
		return err
	}
	defer steady.release()
	if h.Format, _, err = l.outputFormat(Format{}, false); err != nil {
		return err
	}
	var arena []byte
	size := 0
	h.Member, h.seen, err = l.version(h.Name.Member, func(rec []byte) error {
		if size += len(rec) + 32; size > maxEdit {
			return fault.Errorf(ErrUnsupported, "%s is larger than the 1 GB that can be edited; it can be browsed", h.Name)
		}
		if len(rec) > cap(arena)-len(arena) {
			arena = make([]byte, 0, max(len(rec), min(size, 1<<20)))
		}
		arena = append(arena, rec...)
		h.Records = append(h.Records, arena[len(arena)-len(rec):len(arena):len(arena)])
		return ctx.Err()
	})
	if h.Exists = h.seen.exists; err == nil && !h.Exists {
		return names.CheckMember(h.Name.Member)
	}
	return err
}

// version reads a member or sequential data, passing each record to visit.
func (l *located) version(name MemberName, visit func([]byte) error) (Member, version, error) {
	r, err := l.read(name, ReadOptions{})
	if errors.Is(err, ErrNotFound) && !name.IsZero() {
		return Member{Name: name}, version{}, nil
	} else if err != nil {
		return Member{}, version{}, err
	}
	defer r.Close()
	v, err := versionOf(r.All(), visit)
	if err == nil && r.Member.Pointers > 0 {
		v, err = l.moduleVersion(r.Member)
	} else if err == nil && r.keyed {
		err = keysLost(r.Name)
	}
	return r.Member, v, err
}

// moduleVersion leaves out the note lists, which a compress changes.
func (l *located) moduleVersion(m Member) (version, error) {
	r, err := l.library.Open(m)
	if err != nil {
		return version{}, err
	}
	defer r.Close()
	lists := member.NoteLists([]Member{m})
	return versionOf(func(yield func([]byte, error) bool) {
		for b, err := range block.All(r) {
			if (err != nil || lists[b.TTR] == 0) && !yield(b.Data, err) {
				return
			}
		}
	}, nil)
}

func versionOf(records Records, visit func([]byte) error) (version, error) {
	sum := sha256.New()
	var length [4]byte
	for rec, err := range records {
		if err == nil && visit != nil {
			err = visit(rec)
		}
		if err != nil {
			return version{}, err
		}
		binary.BigEndian.PutUint32(length[:], uint32(len(rec)))
		sum.Write(length[:])
		sum.Write(rec)
	}
	return version{true, [sha256.Size]byte(sum.Sum(nil))}, nil
}

// SaveOptions says how a Hold is saved.
type SaveOptions struct {
	// NoStats and Stats are as in [WriteOptions].
	NoStats bool
	Stats   *Stats
	// Overwrite saves even though something else has changed the data, which is otherwise [ErrChanged].
	Overwrite bool
}

// Save stores the records. The hold goes on, whether it succeeds or not. A load module is saved with its
// aliases and its addresses put right; the number and the lengths of its records must be as they were.
func (h *Hold) Save(ctx context.Context, records [][]byte, o SaveOptions) (Notes, error) {
	s := h.system
	l, held, err := s.openToChange(ctx, h.Name, writing())
	if err != nil {
		return nil, err
	}
	defer held.release()
	check := func() error {
		if o.Overwrite {
			return nil
		}
		_, now, err := l.version(h.Name.Member, nil)
		if err == nil && now != h.seen {
			return fault.Errorf(ErrChanged, "%s has been changed by something else since this edit read it", h.Name)
		}
		return err
	}
	var notes Notes
	if h.Member.Pointers > 0 {
		notes, err = s.update(ctx, "patch "+h.Name.String(), l.volumes, func(c *change) error {
			if err := check(); err != nil {
				return err
			}
			return c.editLibrary(l, h.Name.Member, func(lc *libraryChange) error { return h.patch(lc, records) })
		})
	} else {
		notes, err = s.write(ctx, l, h.Name.Member, SourceOf(records), WriteOptions{NoStats: o.NoStats, Stats: o.Stats}, check)
	}
	if err != nil {
		return nil, err
	}
	// The save has happened. If it cannot be read back, the next one will be asked about as a change.
	if l, err := s.locate(h.Name); err == nil {
		h.Member, h.seen, _ = l.version(h.Name.Member, nil)
	}
	h.Exists = true
	return notes, nil
}

// patch writes a new copy of a member that has disk addresses in it. Its note lists are taken from the disk,
// where a compress may have changed them since the edit began.
func (h *Hold) patch(lc *libraryChange, records [][]byte) error {
	m, err := lc.Find(h.Name.Member)
	if err != nil {
		return err
	}
	entries, err := lc.Sharing(m)
	if err != nil {
		return err
	}
	r, err := lc.in.library.Open(m)
	if err != nil {
		return err
	}
	defer r.Close()
	blocks, err := block.Collect(block.All(r))
	if err != nil {
		return err
	}
	if !slices.EqualFunc(blocks, records, func(b block.Block, rec []byte) bool { return len(b.Data) == len(rec) }) {
		return fault.Errorf(ErrRecordLength, "a load module can be patched, but the number and the lengths of its records must stay as they are")
	}
	lists := member.NoteLists(entries)
	for i, b := range blocks {
		if lists[b.TTR] == 0 {
			blocks[i].Data = records[i]
		}
	}
	return lc.Put(entries, block.All(block.FromSlice(blocks)))
}

// Release ends the hold. It may be called more than once.
func (h *Hold) Release() { h.held.release() }

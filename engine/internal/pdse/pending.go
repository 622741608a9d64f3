package pdse

import (
	"errors"
	"fmt"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/field"
	"dslist/volumes"
)

// A reader pins its version with a shared lock, which ends with its process. A version that loses its last name
// while it is pinned goes to the pending tree, and the first change that finds it unpinned frees it.
//
// A reader may come between a writer's look at the lock and its commit. So a version of up to wholePages is read
// whole when it is opened, and a longer one always goes to the pending tree, where no new reader can find it.
const wholePages = 256

// A cell of the pending tree is this key, then the item as it was.
var pendingSerial = field.New("Pending version", 0, 6, field.Number, "The serial number of a version that was deleted or replaced")

func (l *Library) pinName(v version) string {
	return fmt.Sprintf("version %x %d", l.ref.Name[:], v.serial())
}

func (l *Library) readers(v version) []volumes.Holder { return l.ref.Image.Holders(l.pinName(v)) }

func pendingCell(it item) []byte {
	key := make([]byte, pendingSerial.End())
	pendingSerial.SetInt(key, it.version.serial())
	return it.appendTo(key)
}

func (s *store) pendingItems() (items []item, err error) {
	if headPending.Int(s.head) == 0 {
		return nil, nil
	}
	unreadable := s.pending.scan(nil, func(cell []byte) bool {
		var it item
		if it, err = decodeItem(pendingPage, cell); err == nil {
			items = append(items, it)
		}
		return err == nil
	})
	return items, errors.Join(err, unreadable)
}

// discard gives up a version that nothing leads to any more.
func (ed *Editor) discard(it item) error {
	pages := it.version.pages()
	if pages == 0 || pages <= wholePages && len(ed.library.readers(it.version)) == 0 {
		return ed.freeVersion(it, &headData)
	}
	ed.head.add(&headData, -pages)
	ed.head.add(&headPending, pages)
	return ed.pending.set(pendingCell(it))
}

// reclaim frees the pending versions whose readers have gone.
func (ed *Editor) reclaim() error {
	items, err := ed.pendingItems()
	for _, it := range items {
		if err == nil && len(ed.library.readers(it.version)) == 0 {
			err = errors.Join(ed.freeVersion(it, &headPending), ed.pending.remove(pendingCell(it)))
		}
	}
	return err
}

func (ed *Editor) freeVersion(it item, count *field.Field) error {
	if it.version.listPages() > 0 {
		if err := ed.writeTrack(); err != nil { // its list may be on the track that is being written
			return err
		}
	}
	runs, list, err := ed.locate(it.version)
	if errors.Is(err, fault.ErrDamaged) {
		// Refusing would leave a library in which the member can never be deleted.
		ed.update.Notef("The pages of %s could not be freed, and stay unused until the library is copied: %v.", it.Name, err)
		ed.head.add(count, -it.version.pages())
		return nil
	}
	for _, n := range list {
		runs = append(runs, run{n, 1})
	}
	for _, r := range runs {
		if err == nil {
			err = ed.givePages(r, count)
		}
	}
	return err
}

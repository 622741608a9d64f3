package pdse

import (
	"cmp"
	"errors"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
	"dslist/volumes"
)

// Format writes an empty PDSE: the header, a page of each map, and the roots of the name and pending trees.
func Format(d *vtoc.DataSet, maxGenerations int) error {
	if maxGenerations > MaxGenerations {
		return fault.Errorf(fault.ErrInvalid, "a PDSE keeps %d generations at most", MaxGenerations)
	}
	s, err := newStore(d, &block.Meter{})
	if err != nil {
		return err
	}
	s.head = newHeader(maxGenerations)
	ed := newEditor(s, d)
	if _, err := ed.takeDirectoryPage(); err != nil {
		return err
	}
	s.names.root, s.pending.root = &node{}, &node{}
	if _, err := ed.tokens.page(0); err != nil {
		return err
	}
	ed.tokens.dirty[0] = true
	return ed.Flush()
}

// Release frees the tracks past the last page in use, after moving the directory down into free pages.
// Members stay where they are.
func (l *Library) Release(u *vtoc.Update) error {
	ed, err := l.edit(u)
	if err != nil {
		return err
	}
	if int(ed.head.top())-headData.Int(ed.head)-headDirectory.Int(ed.head)-headPending.Int(ed.head) > 0 {
		if err := ed.liftDirectory(); err != nil {
			return err
		}
	}
	if err := ed.Flush(); err != nil {
		return err
	}
	return ed.data.Release(ed.data.UsedTracks())
}

// liftDirectory takes the trees and the token map off their pages, for Flush to give them the first that are free.
func (ed *Editor) liftDirectory() error {
	for _, t := range ed.trees() {
		root, err := t.top()
		if err == nil {
			err = t.lift(root, bounds{})
		}
		if err != nil {
			return err
		}
	}
	for i := range tokenMaps {
		if ed.tokens.at(i) != 0 {
			if _, err := ed.tokens.page(i); err != nil {
				return err
			}
			ed.tokens.dirty[i] = true
			if err := ed.dropTokenPage(i); err != nil {
				return err
			}
		}
	}
	return nil
}

func (ed *Editor) dropTokenPage(i int) error {
	n := ed.tokens.at(i)
	if n == 0 {
		return nil
	}
	headTokenMap(i).SetInt(ed.head, 0)
	return ed.givePages(run{n, 1}, &headDirectory)
}

// outgoing is a directory page that is still to be written.
type outgoing struct {
	page   PageNumber
	encode func() []byte
}

// Flush implements library.Editor.
func (ed *Editor) Flush() error {
	if err := ed.dropUnused(); err != nil {
		return err
	}
	pages, err := ed.placeDirectory()
	if err == nil {
		err = errors.Join(ed.lowerTop(), ed.writeTrack())
	}
	if err != nil {
		return err
	}
	ed.tx.Barrier() // the members must be there before the entries that lead to them
	for _, i := range ed.free.changed() {
		pages = append(pages, outgoing{freeMapAt(i), func() []byte { return ed.free.pages[i] }})
	}
	slices.SortFunc(pages, func(a, b outgoing) int { return cmp.Compare(a.page, b.page) })
	ed.head.add(&headDigest, 1)
	for _, p := range append(pages, outgoing{0, func() []byte { return slices.Clone(ed.head) }}) {
		if err := ed.write(p.page, p.encode()); err != nil {
			return err
		}
		ed.meter.DirectoryWritten.Add(1)
	}
	if err := ed.writeTrack(); err != nil {
		return err
	}
	return ed.markEnd()
}

// permanent reports whether a tree keeps its root when it is empty. With the pending tree's, a full library can still delete.
func (t *tree) permanent() bool { return t.kind == namesPage || t.kind == pendingPage }

// dropUnused frees the directory pages that the change has emptied.
func (ed *Editor) dropUnused() error {
	for _, t := range ed.trees() {
		if t.root == nil {
			continue
		}
		if t.fresh && t.root.level > 0 {
			if err := t.rebuild(); err != nil {
				return err
			}
		}
		if len(t.root.cells) == 0 && !t.permanent() {
			t.drop(t.root)
			t.root = nil
			headRoot(t.kind).SetInt(ed.head, 0)
		}
		for _, n := range t.spare {
			if err := ed.givePages(run{n, 1}, &headDirectory); err != nil {
				return err
			}
		}
	}
	for _, i := range ed.tokens.changed() {
		if i > 0 && slices.Max(body(ed.tokens.pages[i])) == 0 {
			delete(ed.tokens.dirty, i)
			if err := ed.dropTokenPage(i); err != nil {
				return err
			}
		}
	}
	return nil
}

// placeDirectory finds pages for what is new in the token map and the trees, and returns all that has changed there.
func (ed *Editor) placeDirectory() (pages []outgoing, _ error) {
	for _, i := range ed.tokens.changed() {
		if ed.tokens.at(i) == 0 {
			n, err := ed.takeDirectoryPage()
			if err != nil {
				return nil, err
			}
			headTokenMap(i).SetInt(ed.head, int(n))
		}
		pages = append(pages, outgoing{ed.tokens.at(i), func() []byte { return ed.tokens.pages[i] }})
	}
	for _, t := range ed.trees() {
		if t.root == nil {
			continue
		}
		root, err := t.place(t.root, ed.takeDirectoryPage, func(n *node) {
			pages = append(pages, outgoing{n.page, func() []byte { return n.encode(t.kind) }})
		})
		if err != nil {
			return nil, err
		}
		headRoot(t.kind).SetInt(ed.head, int(root))
	}
	return pages, nil
}

// write seals a page and puts it on its track, which is kept until a page goes to another.
func (ed *Editor) write(n PageNumber, page []byte) error {
	if track := int(n) / ed.perTrack; track != ed.outTrack || ed.out == nil {
		if err := ed.turnTo(track, n); err != nil {
			return err
		}
	}
	seal(page, n)
	headDigest.SetInt(ed.head, checksum(headDigest.Int(ed.head), pageChecksum.Bytes(page)))
	at := int(n) % ed.perTrack
	copy(ed.outPages[at*PageSize:], page)
	ed.out[at] = volumes.Record{Data: ed.outPages[at*PageSize:][:PageSize]}
	return nil
}

// turnTo makes a track the one being written, for the sake of page n.
func (ed *Editor) turnTo(track int, n PageNumber) error {
	if err := ed.writeTrack(); err != nil {
		return err
	}
	for ; ed.formatted < track; ed.formatted++ {
		ed.outTrack, ed.out = ed.formatted, ed.blankTrack()
		if err := ed.writeTrack(); err != nil {
			return err
		}
	}
	if ed.outTrack = track; track == ed.formatted {
		ed.out, ed.formatted = ed.blankTrack(), track+1
		return nil
	}
	records, err := ed.readTrack(track, false)
	if err == nil && (len(records) != ed.perTrack || slices.ContainsFunc(records, func(r volumes.Record) bool { return len(r.Data) != PageSize })) {
		err = damaged("relative track %d does not hold %d pages", track, ed.perTrack)
	}
	if errors.Is(err, fault.ErrDamaged) && ed.aloneOnTrack(n) {
		records, err = ed.blankTrack(), nil
	}
	ed.out = slices.Clone(records)
	return err
}

// aloneOnTrack reports whether formatting the track of page n would harm no other page.
func (ed *Editor) aloneOnTrack(n PageNumber) bool {
	first := int(n) / ed.perTrack * ed.perTrack
	for other := first; other < first+ed.perTrack; other++ {
		if taken, err := ed.free.taken(other); err != nil || taken && other != int(n) {
			return false
		}
	}
	return true
}

func (ed *Editor) blankTrack() []volumes.Record {
	return slices.Repeat([]volumes.Record{{Data: ed.blank[:]}}, ed.perTrack)
}

func (ed *Editor) writeTrack() error {
	if ed.out == nil {
		return nil
	}
	rest, _, _ := ed.extents.From(ed.outTrack)
	records := ed.out
	ed.out, ed.kept = nil, lastTrack{}
	return ed.tx.Write(rest.First, records)
}

// markEnd ends the pages as a sequential data set ends, so that a dump or a release under MVS keeps them all.
func (ed *Editor) markEnd() error {
	tracks, device := ceilDiv(int(ed.head.top()), ed.perTrack), ed.data.Device()
	end := space.Place{Last: block.At(tracks-1, ed.perTrack), Balance: max(device.Capacity()-ed.perTrack*device.Cost(0, PageSize), 0)}
	if end == ed.data.End() && tracks == ed.formatted {
		return nil
	}
	ed.data.SetEnd(end)
	if rest, _, ok := ed.extents.From(tracks); ok {
		return ed.tx.Write(rest.First, []volumes.Record{{}})
	}
	return nil
}

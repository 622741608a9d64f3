package pds

import (
	"context"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/finding"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
)

// window is how many entries a check sorts at a time. A larger directory is read again for each further window.
const window = 100000

// Check holds the directory, the live members and the DSCB against each other.
func (l *Library) Check(ctx context.Context, log *finding.Log) error {
	return l.check(ctx, log, window)
}

func (l *Library) check(ctx context.Context, log *finding.Log, window int) error {
	c := checker{log: log, library: l, window: window}
	var data *vtoc.DataSet
	var dir *Directory
	err := l.view(func(d *vtoc.DataSet) (err error) {
		if data = d; len(d.Extents()) > 0 {
			dir, err = c.readEntries(d, c.checkBlock)
		}
		return err
	})
	if err != nil || dir == nil { // a model DSCB has no tracks
		return log.Absorb(finding.Directory, block.At(0, 1).Address(), err)
	}
	if dir.Damage != nil {
		log.Damagef(finding.Directory, dir.End.Address(), "%v", dir.Damage)
	}
	c.format, c.end, c.last, c.endIsEOF = data.Format(), data.End(), dir.End, data.End().Last == dir.End
	c.strays(dir.End+1, "which is inside the directory")
	r := l.tracks
	r.Point(dir.End + 1)
	if len(c.pending) > 0 || c.end.Last > dir.End {
		if err := r.Walk(ctx, c.visit, c.lose); err != nil {
			return err
		}
	}
	if c.strays(^block.TTR(0), "which is past the data"); c.err != nil {
		return c.err
	}
	if len(c.entries) > 0 {
		log.Damagef(finding.TTR, c.entries[0].TTR.Address(), "member %s runs to the end of the data set without an end-of-file record", c.entries[0].Name)
	}
	if c.checkEnd(dir.End) {
		r.CheckBalance(data.Device(), c.end, true, log)
	}
	return nil
}

// readEntries fills pending with the next window of entries by TTR, and shows each decoded block to inspect.
func (c *checker) readEntries(d *vtoc.DataSet, inspect func(b block.Block, entries []member.Entry, last bool, err error)) (*Directory, error) {
	var entries []member.Entry
	ended, ceiling := false, ^block.TTR(0)
	trim := func() {
		// A member goes before its aliases, so that it is never cut off from them.
		if slices.SortFunc(c.pending, member.ByTTR); len(c.pending) > c.window {
			c.pending = c.pending[:c.window]
			ceiling = c.pending[c.window-1].TTR
		}
	}
	dir, err := walkDirectory(d, func(b block.Block, used bool) {
		if !used || ended {
			return
		}
		var err error
		if entries, ended, err = member.DecodeBlock(entries[:0], b.Data); inspect != nil {
			inspect(b, entries, ended, err)
		}
		for _, e := range entries {
			if e.TTR < c.floor || e.TTR > min(ceiling, c.highest) {
				continue
			}
			e.UserData = slices.Clone(e.UserData[:min(len(e.UserData), 4*int(e.Pointers))]) // only its TTRs matter
			if c.pending = append(c.pending, e); len(c.pending) == 2*c.window {
				trim()
			}
		}
	})
	trim()
	c.floor = min(ceiling, c.highest) + 1
	c.checkAliases()
	return dir, err
}

// drop is done with the first n pending entries.
func (c *checker) drop(n int) {
	if c.pending = c.pending[n:]; len(c.pending) == 0 && c.floor <= c.highest && c.err == nil {
		c.pending = nil
		c.err = c.library.ref.View(func(d *vtoc.DataSet) error {
			_, err := c.readEntries(d, nil)
			return err
		})
	}
}

// checkBlock checks the order and the key of a directory block.
func (c *checker) checkBlock(b block.Block, entries []member.Entry, last bool, err error) {
	for _, e := range entries {
		if !c.previous.IsZero() && c.previous.Compare(e.Name) >= 0 {
			c.log.Damagef(finding.Directory, b.TTR.Address(), "%s comes after %s, which is out of order, so MVS may not find it", e.Name, c.previous)
		}
		c.previous, c.highest = e.Name, max(c.highest, e.TTR)
	}
	switch key := names.Member(b.Key); {
	case err != nil:
		c.log.Damagef(finding.Directory, b.TTR.Address(), "the directory block is damaged: %v", err)
	case last != (key == member.EndName()):
		c.log.Damagef(finding.Directory, b.TTR.Address(), "the block's key is %s, and the key of all ones must go with the entry that ends the directory", key)
	case !last && len(entries) > 0 && c.previous != key:
		c.log.Damagef(finding.Directory, b.TTR.Address(), "the block's key is %s and its last name is %s; MVS searches by the key", key, c.previous)
	default:
		if err := hidesEntries(b, entries, last); err != nil {
			c.log.Damagef(finding.Directory, b.TTR.Address(), "the directory block is damaged: %v", err)
		}
	}
}

// checker walks the members in the order in which they lie.
type checker struct {
	log     *finding.Log
	format  record.Format
	end     space.Place
	library *Library
	err     error // from reading a further window

	previous names.Member   // in the directory
	pending  []member.Entry // still ahead, by TTR
	window   int
	// Later windows run from floor to highest. What is saved meanwhile lies beyond that.
	floor, highest block.TTR

	entries []member.Entry // that lead into the present member
	begun   bool           // it has a block behind it
	records record.Checker
	lists   map[block.TTR]int
	places  map[block.TTR]block.TTR // of a load module's blocks, each to itself
	notes   []block.Block

	last     block.TTR // the end of the last live member
	lastName names.Member
	endIsEOF bool
	endLost  bool
}

func (c *checker) checkAliases() {
	for rest := c.pending; len(rest) > 0; {
		n := sameTTR(rest)
		if !slices.ContainsFunc(rest[:n], func(e member.Entry) bool { return !e.Alias }) {
			for _, e := range rest[:n] {
				c.log.Notef(finding.Alias, e.TTR.Address(), "alias %s has no member: that was deleted or replaced, and the alias keeps the old data", e.Name)
			}
		}
		rest = rest[n:]
	}
}

// sameTTR counts the entries at the start that share their data.
func sameTTR(entries []member.Entry) int {
	n := 1
	for n < len(entries) && entries[n].TTR == entries[0].TTR {
		n++
	}
	return n
}

// strays reports the entries that lead to before limit, where the walk has met no record.
func (c *checker) strays(limit block.TTR, why string) {
	for ; len(c.pending) > 0 && c.pending[0].TTR < limit; c.drop(1) {
		c.log.Damagef(finding.TTR, c.pending[0].TTR.Address(), "member %s has this TTR, %s", c.pending[0].Name, why)
	}
}

func (c *checker) lose(at block.TTR, _ error) {
	if len(c.entries) > 0 {
		c.log.Damagef(finding.Records, at.Address(), "member %s runs into a track that cannot be read", c.entries[0].Name)
	}
	c.strays(at, "where there is no record")
	c.strays(block.At(at.Track()+1, 0), "on a track that cannot be read")
	c.entries, c.begun, c.endLost = nil, false, c.endLost || at.Track() == c.end.Last.Track()
}

func (c *checker) visit(b block.Block) bool {
	c.strays(b.TTR, "where there is no record")
	if len(c.pending) > 0 && c.pending[0].TTR == b.TTR {
		n := sameTTR(c.pending)
		c.enter(slices.Clone(c.pending[:n]))
		c.drop(n)
	}
	c.begun = !b.IsEOF()
	c.endIsEOF = c.endIsEOF || b.TTR == c.end.Last && b.IsEOF()
	switch {
	case len(c.entries) == 0:
	case b.IsEOF():
		c.leave(b.TTR)
	default:
		c.block(b)
	}
	return len(c.pending) > 0 || len(c.entries) > 0 || b.TTR < c.end.Last
}

func (c *checker) enter(group []member.Entry) {
	if c.begun {
		c.log.Notef(finding.TTR, group[0].TTR.Address(), "member %s starts in the middle of other data, not after an end-of-file record", group[0].Name)
	}
	if len(c.entries) > 0 {
		return
	}
	c.entries, c.records, c.places, c.notes = group, record.Checker{Format: c.format}, nil, nil
	if member.HasPointers(group) {
		c.lists, c.places = member.NoteLists(group), map[block.TTR]block.TTR{}
	}
}

// maxModuleBlocks bounds what is remembered of one load module; a real one has a few thousand blocks.
const maxModuleBlocks = 1 << 18

func (c *checker) block(b block.Block) {
	if err := c.records.Block(b.Data); err != nil {
		c.log.Damagef(finding.Records, b.TTR.Address(), "member %s: %v", c.entries[0].Name, err)
	}
	if c.places == nil || len(c.places) > maxModuleBlocks {
		return
	}
	if c.places[b.TTR] = b.TTR; c.lists[b.TTR] > 0 {
		c.notes = append(c.notes, block.Block{TTR: b.TTR, Data: slices.Clone(b.Data)})
	}
}

func (c *checker) leave(eof block.TTR) {
	first := c.entries[0]
	if err := c.records.End(); err != nil {
		c.log.Damagef(finding.Records, eof.Address(), "member %s: %v", first.Name, err)
	}
	if c.places != nil {
		if _, err := member.Relocate(c.entries, c.notes, c.places); err != nil {
			c.log.Damagef(finding.NoteList, first.TTR.Address(), "%v", err)
		}
	}
	if first.TTR > c.end.Last {
		c.log.Damagef(finding.TTR, first.TTR.Address(), "member %s lies past DS1LSTAR, which is %s", first.Name, c.end.Last)
	}
	c.entries, c.last, c.lastName = nil, eof, first.Name
}

// checkEnd reports whether DS1LSTAR is right.
func (c *checker) checkEnd(directoryEnd block.TTR) bool {
	at := c.end.Last.Address()
	switch {
	case c.endLost:
	case c.end.Last < directoryEnd:
		c.log.Damagef(finding.End, at, "DS1LSTAR is inside the directory, which ends at %s: the next member that MVS writes would destroy it", directoryEnd)
	case c.end.Last < c.last:
		c.log.Damagef(finding.End, at, "DS1LSTAR is before the end of member %s at %s: the next member that MVS writes would destroy it", c.lastName, c.last)
	case !c.endIsEOF:
		c.log.Damagef(finding.End, at, "DS1LSTAR is not an end-of-file record; the last live member ends at %s", c.last)
	default:
		return true
	}
	return false
}

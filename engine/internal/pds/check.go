package pds

import (
	"cmp"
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

// Check holds the directory, the live members and the DSCB against each other.
func (l *Library) Check(ctx context.Context, log *finding.Log) error {
	var data *vtoc.DataSet
	var dir *Directory
	err := l.view(func(d *vtoc.DataSet) (err error) {
		if data = d; len(d.Extents()) > 0 {
			dir, err = ReadDirectory(d)
		}
		return err
	})
	if err != nil || dir == nil { // a model DSCB has no tracks
		return log.Absorb(finding.Directory, block.At(0, 1).Address(), err)
	}
	c := checker{log: log, format: data.Format(), end: data.End(), last: dir.End, pending: dir.check(log)}
	slices.SortStableFunc(c.pending, func(a, b member.Entry) int { return cmp.Compare(a.TTR, b.TTR) })
	c.checkAliases()
	c.strays(dir.End+1, "which is inside the directory")
	c.endIsEOF = c.end.Last == dir.End
	r := l.tracks
	r.Point(dir.End + 1)
	if len(c.pending) > 0 || c.end.Last > dir.End {
		if err := r.Walk(ctx, c.visit, c.lose); err != nil {
			return err
		}
	}
	c.strays(^block.TTR(0), "which is past the data")
	if len(c.entries) > 0 {
		log.Damagef(finding.TTR, c.entries[0].TTR.Address(), "member %s runs to the end of the data set without an end-of-file record", c.entries[0].Name)
	}
	if c.checkEnd(dir.End) {
		r.CheckBalance(data.Device(), c.end, true, log)
	}
	return nil
}

// check checks the order and the keys of the directory, and returns its entries.
func (dir *Directory) check(log *finding.Log) []member.Entry {
	if dir.Damage != nil {
		log.Damagef(finding.Directory, dir.End.Address(), "%v", dir.Damage)
	}
	entries := make([]member.Entry, 0, dir.Used*6)
	for _, b := range dir.Blocks[:dir.Used] {
		before, key := len(entries), names.Member(b.Key)
		var last bool
		var err error
		entries, last, err = member.DecodeBlock(entries, b.Data)
		for i := max(before, 1); i < len(entries); i++ {
			if entries[i-1].Name.Compare(entries[i].Name) >= 0 {
				log.Damagef(finding.Directory, b.TTR.Address(), "%s comes after %s, which is out of order, so MVS may not find it", entries[i].Name, entries[i-1].Name)
			}
		}
		switch {
		case err != nil:
			log.Damagef(finding.Directory, b.TTR.Address(), "the directory block is damaged: %v", err)
		case last != (key == member.EndName()):
			log.Damagef(finding.Directory, b.TTR.Address(), "the block's key is %s, and the key of all ones must go with the entry that ends the directory", key)
		case !last && len(entries) > before && entries[len(entries)-1].Name != key:
			log.Damagef(finding.Directory, b.TTR.Address(), "the block's key is %s and its last name is %s; MVS searches by the key", key, entries[len(entries)-1].Name)
		}
		if last {
			break
		}
	}
	return entries
}

// checker walks the members in the order in which they lie.
type checker struct {
	log     *finding.Log
	format  record.Format
	end     space.Place
	pending []member.Entry // still ahead, by TTR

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
	for ; len(c.pending) > 0 && c.pending[0].TTR < limit; c.pending = c.pending[1:] {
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
		c.enter(c.pending[:n:n])
		c.pending = c.pending[n:]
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

package pds

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
	"dslist/volumes"
)

// Directory is the blocks at the start of a PDS, up to their end-of-file record.
type Directory struct {
	Blocks []block.Block
	// Used counts the blocks up to the one that ends the entries.
	Used int
	// End is the TTR of the end-of-file record; members lie after it.
	End block.TTR
	// Damage is the first thing found wrong with the blocks themselves.
	Damage error
}

func isDirectoryBlock(b block.Block) bool {
	return len(b.Key) == member.KeySize && len(b.Data) == member.BlockSize
}

func overwritten(d *vtoc.DataSet) error {
	return fault.Errorf(fault.ErrDamaged,
		"the directory of %s has been overwritten, or was never written; recover --deep finds the members that survive", d.Name())
}

// ReadDirectory reads all the directory blocks. It fails only when there is no directory at all.
func ReadDirectory(d *vtoc.DataSet) (*Directory, error) {
	var blocks []block.Block
	dir, err := walkDirectory(d, func(b block.Block, _ bool) { blocks = append(blocks, b) })
	if err == nil {
		dir.Blocks = blocks
	}
	return dir, err
}

// walkDirectory is ReadDirectory in little memory: the blocks go to visit, and are not kept.
func walkDirectory(d *vtoc.DataSet, visit func(b block.Block, used bool)) (*Directory, error) {
	dir, count, last := &Directory{}, 0, block.TTR(0)
	r := space.NewReader(d.Tx(), d.Extents())
	for dir.End == 0 {
		b, err := r.Next()
		switch {
		case err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, fault.ErrDamaged):
			return nil, err
		case err != nil && !errors.Is(err, io.EOF):
			dir.flag(fault.Errorf(fault.ErrDamaged, "directory of %s: %w", d.Name(), err))
		case err == nil && isDirectoryBlock(b):
			visit(b, dir.Used == 0)
			count, last = count+1, b.TTR
			if dir.Used == 0 && endsEntries(b) {
				dir.Used = count
			}
		case count == 0 && dir.Damage != nil:
			return nil, dir.Damage
		case count == 0:
			return nil, overwritten(d)
		case err == nil && b.IsEOF():
			dir.End = b.TTR
		default:
			dir.End = last
			dir.flag(fault.Errorf(fault.ErrDamaged, "the directory of %s has no end-of-file record after block %s", d.Name(), dir.End))
		}
	}
	if dir.Used == 0 {
		dir.Used = count
		dir.flag(fault.Errorf(fault.ErrDamaged, "no directory block of %s has the key that ends the entries", d.Name()))
	}
	return dir, nil
}

// endsEntries goes by the key, unless the block is readable and shows that key to be wrong.
func endsEntries(b block.Block) bool {
	if names.Member(b.Key) != member.EndName() {
		return false
	}
	_, ended, err := member.DecodeBlock(nil, b.Data)
	return ended || err != nil
}

// Taken is how much of its last track's capacity the directory takes, with its end-of-file record.
func (dir *Directory) Taken(device volumes.Device) int {
	return (dir.End.Record()-1)*device.Cost(member.KeySize, member.BlockSize) + device.Cost(0, 0)
}

func (dir *Directory) flag(err error) {
	if dir.Damage == nil {
		dir.Damage = err
	}
}

// Entries decodes the blocks in use. With an error it still returns all that could be read.
func (dir *Directory) Entries() ([]member.Entry, error) {
	entries, _, err := decodeBlocks(dir.Blocks[:dir.Used])
	return entries, cmp.Or(dir.Damage, err)
}

// decodeBlocks also reports whether the entries end within the blocks.
func decodeBlocks(blocks []block.Block) (_ []member.Entry, ended bool, damage error) {
	entries := make([]member.Entry, 0, len(blocks)*6)
	for _, b := range blocks {
		var err error
		before := len(entries)
		if entries, ended, err = member.DecodeBlock(entries, b.Data); err == nil {
			err = hidesEntries(b, entries[before:], ended)
		}
		if err != nil && damage == nil {
			damage = badBlock(b, err)
		}
		if ended && !endsEntries(blocks[len(blocks)-1]) {
			break // Nothing says that the later blocks are in use.
		}
	}
	return entries, ended, damage
}

// hidesEntries says why a block that decodes may yet keep entries from being seen, which a rewrite would then lose.
func hidesEntries(b block.Block, entries []member.Entry, ended bool) error {
	key := names.Member(b.Key)
	switch {
	case ended != (key == member.EndName()):
		return errors.New("its key and its entries disagree on whether the directory ends there")
	case ended || len(entries) > 0 && entries[len(entries)-1].Name == key:
	case bytes.Contains(b.Data[member.Block{Data: b.Data}.Used():], b.Key):
		return fmt.Errorf("its count of bytes ends before member %s, which is its key", key)
	}
	return nil
}

func badBlock(b block.Block, why error) error {
	return fault.Errorf(fault.ErrDamaged, "directory block %s is damaged: %w", b.TTR, why)
}

// sound returns the entries of a directory that can be rewritten without losing any.
func (dir *Directory) sound() ([]member.Entry, error) {
	entries, err := dir.Entries()
	if err != nil {
		return nil, err
	}
	for i := 1; i < len(entries); i++ {
		if entries[i-1].Name.Compare(entries[i].Name) >= 0 {
			return nil, fault.Errorf(fault.ErrDamaged, "the directory is out of order: %s comes after %s", entries[i].Name, entries[i-1].Name)
		}
	}
	return entries, nil
}

// search returns the index of the first block whose key is not below name.
func (dir *Directory) search(name names.Member) int {
	i, _ := slices.BinarySearchFunc(dir.Blocks[:dir.Used], name, func(b block.Block, name names.Member) int {
		return names.Member(b.Key).Compare(name)
	})
	return min(i, dir.Used-1)
}

// store packs entries into the blocks from index first on, and writes those that come out different.
// That is the ripple of a STOW: an entry pushed out of one block pushes at the next.
func (dir *Directory) store(d *vtoc.DataSet, first int, entries []member.Entry, meter *block.Meter) error {
	packed := member.PackBlocks(entries)
	used := first + len(packed)
	if used > len(dir.Blocks) {
		return fault.Abendf("B14-0C", fault.ErrDirectoryFull,
			"the directory of %s is full: it needs %d blocks and has %d; delete members or grow the directory", d.Name(), used, len(dir.Blocks))
	}
	changed := make([]block.Block, 0, max(used, dir.Used)-first)
	unused := member.Block{Data: make([]byte, member.BlockSize)}
	for i := first; i < max(used, dir.Used); i++ {
		b, size := &unused, member.BlockSize
		if i < used {
			b = &packed[i-first]
			size = b.Used() // what lies past the count is not ours to compare
		}
		if old := dir.Blocks[i]; names.Member(old.Key) != b.Key || !bytes.Equal(old.Data[:size], b.Data[:size]) {
			changed = append(changed, block.Block{TTR: old.TTR, Key: b.Key[:], Data: b.Data})
		}
	}
	if len(changed) == 0 {
		return nil
	}
	meter.DirectoryWritten.Add(int64(len(changed)))
	d.SetDirectoryBytes(0)
	if used == len(dir.Blocks) {
		d.SetDirectoryBytes(packed[len(packed)-1].Used() - 1)
	}
	d.Tx().Barrier() // the members must be there before the entries that lead to them
	return overwrite(d, changed)
}

// overwrite replaces blocks, given in TTR order, where they lie.
func overwrite(d *vtoc.DataSet, blocks []block.Block) error {
	for len(blocks) > 0 {
		track := blocks[0].TTR.Track()
		rest, _, _ := d.Extents().From(track)
		records, err := d.Tx().Read(rest.First)
		if err != nil {
			return err
		}
		for ; len(blocks) > 0 && blocks[0].TTR.Track() == track; blocks = blocks[1:] {
			r := &records[blocks[0].TTR.Record()-1]
			r.Key, r.Data = blocks[0].Key, blocks[0].Data
		}
		if err := d.Tx().Write(rest.First, records); err != nil {
			return err
		}
	}
	return nil
}

// Format writes an empty directory of the given number of blocks.
func Format(d *vtoc.DataSet, blocks int) error {
	perTrack := d.Device().RecordsPerTrack(member.KeySize, member.BlockSize)
	if need := blocks/perTrack + 1; need > d.Extents().Tracks() {
		return fault.Errorf(fault.ErrNoSpace, "%d directory blocks need %d tracks on a %s, and the primary space is %d",
			blocks, need, d.Device(), d.Extents().Tracks())
	}
	w, _, err := layOut(d, blocks)
	if err != nil {
		return err
	}
	d.SetEnd(w.Place())
	if blocks == 1 {
		d.SetDirectoryBytes(member.PackBlocks(nil)[0].Used() - 1)
	}
	return w.Flush()
}

// layOut starts a data set afresh with an empty directory, and returns the writer that goes on after it.
func layOut(d *vtoc.DataSet, blocks int) (*space.Writer, *Directory, error) {
	w, err := space.NewWriter(d, 0)
	if err != nil {
		return nil, nil, err
	}
	dir := &Directory{Used: 1}
	first := member.PackBlocks(nil)[0]
	b := block.Block{Key: first.Key[:], Data: first.Data}
	unused := block.Block{Key: make([]byte, member.KeySize), Data: make([]byte, member.BlockSize)}
	for range blocks {
		if b.TTR, err = w.Write(b.Key, b.Data); err != nil {
			return nil, nil, err
		}
		dir.Blocks, b = append(dir.Blocks, b), unused
	}
	dir.End, err = w.Write(nil, nil)
	return w, dir, err
}

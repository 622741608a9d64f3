package archive

import (
	"slices"
	"sync"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/netdata"
	"dslist/engine/internal/record"
	"dslist/engine/internal/unload"
)

// contents is a file's data. It never changes, and any number of readers share it.
type contents struct {
	of      *File
	library *unload.Library
	blocks  []block.Block // of sequential data
	damage  error         // what follows those
	padded  int           // how many of its records were short
}

// Cache keeps the data of the files that were used last. The zero value is ready.
type Cache struct {
	mu     sync.Mutex
	recent []*contents
}

// cacheSize allows for two screens, each with an archive inside an archive.
const cacheSize = 4

func (f *File) contents() (*contents, error) {
	c := f.archive.cache
	c.mu.Lock()
	defer c.mu.Unlock()
	if i := slices.IndexFunc(c.recent, func(kept *contents) bool { return kept.of == f }); i >= 0 {
		return c.recent[i], nil
	}
	loaded, err := f.load()
	if err == nil {
		c.recent = append([]*contents{loaded}, c.recent[:min(len(c.recent), cacheSize-1)]...)
	}
	return loaded, err
}

func (f *File) load() (*contents, error) {
	if err := f.Unreadable(); err != nil {
		return nil, err
	}
	in, err := f.archive.source()
	if err != nil {
		return nil, err
	}
	defer func() { _ = in.Close() }() // only read
	var records record.Seq
	if f.archive.Form == Unload {
		records = unload.Records(in)
	} else {
		r, err := netdata.NewReader(in)
		if err != nil {
			return nil, err
		}
		records = r.Records(f.index)
	}
	c := &contents{of: f}
	if f.Unloaded {
		c.library, err = unload.Read(records)
		return c, err
	}
	c.pack(f.split(records, &c.padded))
	return c, nil
}

// pack blocks sequential data. After damage it has every record that came before.
func (c *contents) pack(records record.Seq) {
	const maxPadding = 64 << 20 // a two-byte segment must not be able to claim a 32 KB record without end
	whole := func(yield func([]byte, error) bool) {
		for rec, err := range records {
			if c.damage = err; int64(c.padded)*int64(c.of.Format.LRECL) > maxPadding {
				c.damage = fault.Errorf(fault.ErrDamaged, "its records do not have the length of its format, %s", c.of.Format)
			}
			if c.damage != nil || !yield(rec, nil) {
				return
			}
		}
	}
	for b, err := range record.Pack(c.of.Format, whole) {
		if err != nil {
			c.damage = fault.Errorf(fault.ErrDamaged, "the XMIT file is damaged: %w", err)
			return
		}
		c.blocks = append(c.blocks, block.Block{Data: slices.Clone(b.Data)})
	}
}

// Check reads the data, and says why it cannot all be put on a volume. padded counts the fixed-length
// records that were sent short, and have been filled with blanks.
func (f *File) Check() (padded int, _ error) {
	c, err := f.contents()
	switch {
	case err != nil:
		return 0, err
	case f.Programs:
		return 0, errPrograms
	case f.Unloaded:
		return 0, c.library.Damage
	}
	return c.padded, c.damage
}

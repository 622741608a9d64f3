package cckd

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"dslist/volumes/internal/ckd"
	"dslist/volumes/internal/journal"
	"dslist/volumes/internal/problem"
)

// Plan implements ckd.Store. No track is overwritten: new ones go to space that was free, and only then
// do the tables turn to them. So even without the journal each track is whole, old or new.
func (c *Chain) Plan(j *journal.Writer, batches [][]ckd.Changed) error {
	changes := 0
	for i, batch := range batches {
		batches[i] = slices.DeleteFunc(batch, func(t ckd.Changed) bool {
			stored, err := c.Fetch(t.Track)
			return err == nil && j.Equal(t.Stored, stored)
		})
		changes += len(batches[i])
	}
	if changes == 0 {
		return nil
	}
	top := *c.top() // The chain goes on describing the file as it is.
	top.bytes = slices.Clone(top.bytes)
	p := plan{file: &top, journal: j, tables: map[int]*table{}, placed: map[ckd.Track]entry{}}
	var findings []string
	if p.space, findings = p.survey(); len(findings) > 0 {
		return problem.Damagedf("%s; repair the image with cckdcdsk before writing to it", findings[0])
	}
	p.writeHeader(opened | written)
	j.Barrier()
	if err := p.writeTracks(batches); err != nil {
		return err
	}
	if p.word == 4 && p.space.end >= math.MaxUint32 {
		return fmt.Errorf("%s would grow past 4 GiB, the limit of a 32-bit image: start a shadow file, or convert it to 64 bits", p.content.Path)
	}
	for _, batch := range batches {
		j.Barrier()
		p.writeTables(batch)
	}
	j.Barrier() // The free chain overwrites the old tracks, so nothing may lead to them any more.
	p.writeFreeChain()
	j.Barrier()
	p.setAccounts(p.space.accounts())
	p.writeHeader(written)
	j.Resize(0, p.space.end)
	return nil
}

type plan struct {
	*file
	journal *journal.Writer
	space   space
	tables  map[int]*table
	placed  map[ckd.Track]entry
	freed   []area
}

type table struct {
	bytes  []byte
	offset int64
	linked bool // from the primary table
}

func (p *plan) write(offset int64, data []byte) { p.journal.Patch(0, offset, p.journal.Add(data)) }

func (p *plan) writeHeader(options byte) {
	p.bytes[optionsOffset] = p.bytes[optionsOffset]&^opened | options
	p.write(headerOffset, p.bytes)
}

func (p *plan) writeTracks(batches [][]ckd.Changed) error {
	for _, t := range slices.Concat(batches...) {
		if err := p.needTable(int(t.Track / tableEntries)); err != nil {
			return err
		}
		e, isNull := p.nullEntry(t.Size)
		if n := int(t.Stored.Length); !isNull {
			e = entry{p.space.take(n), n, n}
			p.journal.Patch(0, e.offset, t.Stored)
		}
		p.placed[t.Track] = e
	}
	return nil
}

func (p *plan) needTable(index int) error {
	if p.tables[index] != nil {
		return nil
	}
	bytes, offset, err := p.readTable(index)
	if err != nil {
		return err
	}
	t := &table{bytes, offset, offset != 0}
	if p.tables[index] = t; !t.linked {
		t.offset = p.space.take(len(bytes))
		p.write(t.offset, bytes)
	}
	return nil
}

func (p *plan) writeTables(batch []ckd.Changed) {
	touched := map[int]*table{}
	for _, changed := range batch {
		index, i := int(changed.Track/tableEntries), int(changed.Track%tableEntries)
		t := p.tables[index]
		if old := p.entry(t.bytes, i); old.stored() {
			p.freed = append(p.freed, area{old.offset, int64(old.room)})
			p.space.imbedded -= int64(old.room - old.length)
		}
		p.putEntry(t.bytes, i, p.placed[changed.Track])
		touched[index] = t
	}
	for _, index := range slices.Sorted(maps.Keys(touched)) {
		t := touched[index]
		if p.write(t.offset, t.bytes); !t.linked {
			p.write(p.primaryAt(index), p.numbers(t.offset))
			t.linked = true
		}
	}
}

// writeFreeChain starts each free area with the offset of the next and its own length.
func (p *plan) writeFreeChain() {
	p.space.release(p.freed)
	for i, a := range p.space.free {
		var next int64
		if i+1 < len(p.space.free) {
			next = p.space.free[i+1].offset
		}
		p.write(a.offset, p.numbers(next, a.length))
	}
}

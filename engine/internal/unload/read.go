package unload

import (
	"cmp"
	"encoding/binary"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/record"
)

// Attributes is what COPYR1 says of the library.
type Attributes struct {
	Format    record.Format
	KeyLength int
	// PDSE reports that it was one; Programs, that it held program objects, which are not read.
	PDSE, Programs bool
}

// Library is an unloaded library, in memory.
type Library struct {
	Attributes
	// Entries is the directory, in name order.
	Entries []member.Entry
	// Members has the blocks of each member that is whole, by the TTR in its entries.
	Members map[block.TTR][]block.Block
	// Damage says why entries or members are missing.
	Damage error
}

func damaged(format string, args ...any) error {
	return fault.Errorf(fault.ErrDamaged, "the IEBCOPY unload is damaged: "+format, args...)
}

func isCopyr1(b []byte) bool { return len(b) >= r1Signature.End() && r1Signature.Int(b) == signature }

// DecodeAttributes reads an unload's first record.
func DecodeAttributes(copyr1 []byte) (Attributes, error) {
	if len(copyr1) < oldCopyr1Size || !isCopyr1(copyr1) {
		return Attributes{}, damaged("its first record is not a COPYR1")
	}
	flags := r1Flags.Int(copyr1)
	return Attributes{
		Format:    record.Format{RECFM: record.RECFM(r1RECFM.Int(copyr1)), LRECL: r1LRECL.Int(copyr1), BlockSize: r1BlockSize.Int(copyr1)},
		KeyLength: r1KeyLength.Int(copyr1),
		PDSE:      flags&wasPDSE != 0 || flags&formatMask == pdseFormat,
		Programs:  flags&programObjects != 0,
	}, nil
}

// Read reads an unload. It fails only if the headers cannot be read: what is wrong later becomes Damage.
func Read(records record.Seq) (*Library, error) {
	var copyr1, copyr2, units []byte
	var cutOff error
	count := 0
	for rec, err := range records {
		switch count++; {
		case err != nil:
			cutOff = err
		case count == 1:
			copyr1 = slices.Clone(rec)
		case count == 2:
			copyr2 = slices.Clone(rec)
		case len(copyr1) < copyr1Size || count > r1Headers.Int(copyr1):
			units = append(units, rec...)
		}
	}
	attributes, err := DecodeAttributes(copyr1)
	if err == nil && len(copyr2) < extentsAt+maxExtents*extentSize {
		err = damaged("its second record is not a COPYR2")
	}
	if err != nil {
		return nil, cmp.Or(cutOff, err)
	}
	l := &Library{Attributes: attributes, Members: map[block.TTR][]block.Block{}}
	p := parser{Library: l, rest: units, heads: r1Heads.Int(copyr1), copyr2: copyr2}
	if err = p.directory(); err == nil && !l.Programs {
		err = p.members()
	}
	if err != nil {
		l.Damage = cmp.Or(cutOff, err)
	} else if r1Flags.Int(copyr1)&formatMask == incomplete {
		l.Damage = damaged("IEBCOPY marked it as incomplete")
	}
	slices.SortStableFunc(l.Entries, func(a, b member.Entry) int { return a.Name.Compare(b.Name) })
	member.ResolveAliases(l.Entries)
	return l, nil
}

type parser struct {
	*Library
	rest   []byte
	heads  int
	copyr2 []byte
}

// unit takes the next unit, if all of it is there.
func (p *parser) unit() (head []byte, b block.Block, ok bool) {
	if len(p.rest) < unitHead {
		return nil, b, false
	}
	data := unitHead + unitKeyLen.Int(p.rest)
	end := data + unitDataLen.Int(p.rest)
	if end > len(p.rest) {
		return nil, b, false
	}
	head, b.Key, b.Data, p.rest = p.rest[:unitHead], p.rest[unitHead:data:data], p.rest[data:end:end], p.rest[end:]
	return head, b, true
}

func (p *parser) directory() (damage error) {
	for count, ended := 1, false; ; count++ {
		_, b, ok := p.unit()
		switch {
		case !ok:
			return damaged("it ends inside the directory")
		case b.IsEOF():
			p.Damage = damage
			return nil
		case !ended:
			var err error
			if p.Entries, ended, err = member.DecodeBlock(p.Entries, b.Data); err != nil && damage == nil {
				damage = damaged("directory block %d: %w", count, err)
			}
		}
	}
}

func (p *parser) members() error {
	var blocks []block.Block
	for head, b, ok := p.unit(); ok; head, b, ok = p.unit() {
		if flags := unitFlags.Int(head); flags&noteListUnit == noteListUnit || p.PDSE && flags&attributeUnits != 0 {
			continue
		}
		b.TTR = p.address(head)
		if blocks = append(blocks, b); !b.IsEOF() {
			continue
		}
		if _, seen := p.Members[blocks[0].TTR]; !seen && blocks[0].TTR != 0 {
			p.Members[blocks[0].TTR] = blocks[:len(blocks)-1]
		}
		blocks = nil
	}
	p.findInside()
	missing := slices.DeleteFunc(slices.Clone(p.Entries), func(e member.Entry) bool {
		_, whole := p.Members[e.TTR]
		return whole
	})
	if len(missing) > 0 {
		return damaged("it lacks the data for %d of its %d names, such as %s", len(missing), len(p.Entries), missing[0].Name)
	}
	return nil
}

// findInside serves entries that point into the middle of another member: reading starts there, as it would on a disk.
func (p *parser) findInside() {
	wanted := map[block.TTR]bool{}
	for _, e := range p.Entries {
		if _, whole := p.Members[e.TTR]; !whole && e.TTR != 0 {
			wanted[e.TTR] = true
		}
	}
	for _, blocks := range p.Members {
		for i, b := range blocks {
			if wanted[b.TTR] {
				p.Members[b.TTR], wanted[b.TTR] = blocks[i:], false
			}
		}
	}
}

// address returns the TTR that a unit had, or 0 if it is in none of the extents.
func (p *parser) address(head []byte) block.TTR {
	track := p.track(unitTrack.Bytes(head))
	if !p.PDSE { // whose addresses are only tokens, counted from 0
		index := unitExtent.Int(head)
		if index >= maxExtents {
			return 0
		}
		extent := func(i int) []byte { return p.copyr2[extentsAt+i*extentSize:] }
		track -= p.track(extentFirst.Bytes(extent(index)))
		for i := range index {
			track += int64(extentTracks.Int(extent(i)))
		}
	}
	if track < 0 || track > maxTrack {
		return 0
	}
	return block.At(int(track), unitRecord.Int(head))
}

const maxTrack = 0xFFFF

func (p *parser) track(cchh []byte) int64 {
	cylinder, head := int64(binary.BigEndian.Uint16(cchh)), int64(binary.BigEndian.Uint16(cchh[2:]))
	if p.heads == device.Heads() { // an extended address volume has more bits of the cylinder here
		cylinder, head = head>>4<<16|cylinder, head&15
	}
	return cylinder*int64(p.heads) + head
}

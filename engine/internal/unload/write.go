package unload

import (
	"errors"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/record"
	"dslist/engine/internal/space"
	"dslist/volumes"
)

// What is written describes a PDS in one extent of an imaginary 3390, whatever the library really is.
const (
	device     = volumes.Device3390
	firstTrack = 15
	// devtype is the DEVTYPE macro's answer for a 3390 model 9.
	devtype = "\x30\x30\x20\x0F\x00\x00\x7F\xF8\x27\x21\x00\x0F\xE5\xA2\x00\x00\x22\x52\x00\x00"

	dsorgPO, inTracks = 0x0200, 0x80
)

// Source is a library to unload.
type Source struct {
	Format record.Format
	// Groups has each member's entries, as member.Group gives them.
	Groups [][]member.Entry
	// Blocks reads a member. It is called twice for each.
	Blocks func(member.Entry) block.Seq
}

// Plan is a library that has been laid out. The directory goes first, so every address must be known beforehand.
type Plan struct {
	// Format has a block size that none of the blocks exceeds.
	Format          record.Format
	DirectoryBlocks int

	source    Source
	directory []member.Block
	places    []space.Place // ahead of each member, and after the last
}

// NewPlan reads all of the library, to lay it out.
func NewPlan(source Source) (*Plan, error) {
	p := &Plan{Format: source.Format, source: source}
	p.DirectoryBlocks = len(pack(slices.Concat(source.Groups...)))
	place := space.Start(device)
	for range p.DirectoryBlocks {
		place = place.After(device, member.KeySize, member.BlockSize)
	}
	p.places = []space.Place{place.After(device, 0, 0)}
	var entries []member.Entry
	for i := range source.Groups {
		placed, end, err := p.layOut(i, func(_ int, b block.Block) error {
			p.Format.BlockSize = max(p.Format.BlockSize, len(b.Data))
			return nil
		})
		if err != nil {
			return nil, err
		}
		if end.Last.Track() >= maxTrack {
			return nil, fault.Errorf(fault.ErrUnsupported, "the library is larger than the %d tracks that a PDS can have: send it in parts", maxTrack)
		}
		entries, p.places = append(entries, placed...), append(p.places, end)
	}
	p.directory = pack(entries)
	return p, nil
}

func pack(entries []member.Entry) []member.Block {
	slices.SortFunc(entries, func(a, b member.Entry) int { return a.Name.Compare(b.Name) })
	return member.PackBlocks(entries)
}

func (p *Plan) end() space.Place { return p.places[len(p.places)-1] }

// Size is the space that the library takes, in bytes, as RECEIVE wants it for allocating.
func (p *Plan) Size() int64 { return int64(p.end().Last.Track()+1) * int64(device.Capacity()) }

// layOut gives the units of a member to emit, with their new addresses, and returns its entries and its end.
func (p *Plan) layOut(index int, emit func(flags int, b block.Block) error) ([]member.Entry, space.Place, error) {
	entries, place := slices.Clone(p.source.Groups[index]), p.places[index]
	data := p.source.Blocks(entries[0])
	if member.HasPointers(entries) {
		var err error
		if entries, data, err = relocate(entries, data, place, emit); err != nil {
			return nil, place, err
		}
	}
	var first block.TTR
	add := func(b block.Block) error {
		if place = place.After(device, len(b.Key), len(b.Data)); first == 0 {
			first = place.Last
		}
		b.TTR = place.Last
		return emit(0, b)
	}
	for b, err := range data {
		if err == nil {
			err = add(b)
		}
		if err != nil {
			return nil, place, err
		}
	}
	err := add(block.Block{})
	for i := range entries {
		entries[i].TTR = first
	}
	return entries, place, err
}

// relocate puts right the addresses in a member that will follow place, and emits its note list.
func relocate(entries []member.Entry, data block.Seq, place space.Place, emit func(int, block.Block) error) ([]member.Entry, block.Seq, error) {
	blocks, err := block.Collect(data)
	if err != nil {
		return nil, nil, err
	}
	lists, moved := member.NoteLists(entries), place.Moves(device, blocks)
	if entries, err = member.Relocate(entries, blocks, moved); err != nil {
		return nil, nil, err
	}
	for _, b := range blocks {
		if lists[b.TTR] > 0 && err == nil {
			// dasdload takes this copy for a block too. As record 0 it cannot be mistaken for the member's own.
			err = emit(noteListUnit, block.Block{TTR: block.At(moved[b.TTR].Track(), 0), Key: b.Key, Data: b.Data})
		}
	}
	return entries, block.All(block.FromSlice(blocks)), err
}

var errStopped = errors.New("stopped")

// Records streams the unload, for a container whose blocks have the given size.
func (p *Plan) Records(containerBlockSize int) record.Seq {
	return func(yield func([]byte, error) bool) {
		if !yield(p.copyr1(containerBlockSize), nil) || !yield(p.copyr2(), nil) {
			return
		}
		w := &unitWriter{limit: unitHead + max(p.Format.BlockSize, member.KeySize+member.BlockSize), yield: yield}
		if err := p.writeUnits(w); err != nil && !errors.Is(err, errStopped) {
			yield(nil, err)
		}
	}
}

func (p *Plan) writeUnits(w *unitWriter) error {
	for _, b := range p.directory {
		if err := w.add(0, block.Block{Key: b.Key[:], Data: b.Data}); err != nil {
			return err
		}
	}
	if err := w.add(0, block.Block{}); err != nil {
		return err
	}
	for i, group := range p.source.Groups {
		_, end, err := p.layOut(i, w.add)
		if err != nil {
			return err
		}
		if end != p.places[i+1] {
			return fault.Errorf(fault.ErrChanged, "member %s was changed while it was being read: try again", group[0].Name)
		}
	}
	return nil
}

func putTrack(cchh []byte, relative int) {
	volumes.Geometry{Heads: device.Heads()}.Address(volumes.TrackNumber(firstTrack + relative)).Put(cchh)
}

func (p *Plan) copyr1(containerBlockSize int) []byte {
	b := make([]byte, copyr1Size)
	r1Signature.SetInt(b, signature)
	r1DSORG.SetInt(b, dsorgPO)
	r1BlockSize.SetInt(b, p.Format.BlockSize)
	r1LRECL.SetInt(b, p.Format.LRECL)
	r1RECFM.SetInt(b, int(p.Format.RECFM))
	r1OwnBlocks.SetInt(b, containerBlockSize)
	copy(r1Device.Bytes(b), devtype)
	r1Headers.SetInt(b, 2)
	r1Allocation.SetInt(b, p.end().Last.Track()/4+1)
	r1Allocation.Bytes(b)[0] = inTracks
	r1Last.SetInt(b, int(p.end().Last))
	r1Balance.SetInt(b, p.end().Balance)
	return b
}

func (p *Plan) copyr2() []byte {
	b := make([]byte, copyr2Size)
	r2Extents.SetInt(b, 1)
	extent, last := b[extentsAt:], p.end().Last.Track()
	putTrack(extentFirst.Bytes(extent), 0)
	putTrack(extentLast.Bytes(extent), last)
	extentTracks.SetInt(extent, last+1)
	return b
}

// unitWriter gathers units into records. As IEBCOPY does, it starts a record after a note list and after an end of file.
type unitWriter struct {
	limit  int
	record []byte
	yield  func([]byte, error) bool
}

func (w *unitWriter) add(flags int, b block.Block) error {
	if len(w.record)+unitHead+len(b.Key)+len(b.Data) > w.limit {
		if err := w.flush(); err != nil {
			return err
		}
	}
	var head [unitHead]byte
	unitFlags.SetInt(head[:], flags)
	if b.TTR != 0 {
		putTrack(unitTrack.Bytes(head[:]), b.TTR.Track())
		unitRecord.SetInt(head[:], b.TTR.Record())
	}
	unitKeyLen.SetInt(head[:], len(b.Key))
	unitDataLen.SetInt(head[:], len(b.Data))
	if w.record = append(append(append(w.record, head[:]...), b.Key...), b.Data...); b.IsEOF() || flags == noteListUnit {
		return w.flush()
	}
	return nil
}

func (w *unitWriter) flush() error {
	if len(w.record) > 0 && !w.yield(w.record, nil) {
		return errStopped
	}
	w.record = w.record[:0]
	return nil
}

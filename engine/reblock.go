package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/record"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
	"dslist/internal/ebcdic"
)

// blocks streams one member of the source, or its sequential data if group is nil, as blocks of format f.
func (cp *copier) blocks(ctx context.Context, group []Member, f Format) block.Seq {
	return func(yield func(block.Block, error) bool) {
		var r *Reader
		var err error
		if group == nil {
			r, err = cp.source.read(MemberName{}, ReadOptions{})
		} else {
			r, err = cp.source.readMember(group[0], ReadOptions{})
		}
		if err != nil {
			yield(block.Block{}, err)
			return
		}
		defer r.Close()
		from := cp.source.Format
		blocks := record.Pack(f, cp.refit(r, f))
		if from.RECFM.Undefined() || member.HasPointers(group) || cp.source.KeyLength > 0 && group == nil {
			if blocks = intact(r, f); cp.target != nil && cp.target.Kind == Extended && f.RECFM.Undefined() && from.RECFM.Undefined() {
				blocks = block.All(r.blocks) // extended format refuses a long block itself, with its own code
			}
		} else if f.RECFM.Undefined() {
			blocks = failed(fault.Errorf(ErrInvalid, "%s is of format %s, which cannot be copied to format U", r.Name, from.RECFM))
		}
		for b, err := range blocks {
			if err == nil {
				err = cp.checkKey(r, b)
			}
			if !yield(b, cmp.Or(err, ctx.Err())) {
				return
			}
		}
	}
}

// checkKey refuses a block that has lost its key on the way, or whose key is not as the target's DSCB says.
// It goes by the blocks: many a library has the key length of its directory in its DSCB.
func (cp *copier) checkKey(r *Reader, b block.Block) error {
	switch to := cp.target; {
	case len(cp.source.refs) == 0 && cp.source.Kind != Archive: // a rescue saves what it can
	case len(b.Key) == 0 && r.keyed:
		return keysLost(r.Name)
	case to == nil, cp.result.Created && !to.Library, to.Library && len(b.Key) == 0:
	case len(b.Key) != to.KeyLength:
		return fault.Errorf(ErrInvalid, "the blocks of %s have keys of %d bytes, and those of %s of %d", r.Name, len(b.Key), to.Name, to.KeyLength)
	}
	return nil
}

func failed(err error) block.Seq {
	return func(yield func(block.Block, error) bool) { yield(block.Block{}, err) }
}

// intact streams blocks that must stay as they are.
func intact(r *Reader, f Format) block.Seq {
	if from := r.Format; from.RECFM.Undefined() != f.RECFM.Undefined() || !f.RECFM.Undefined() && (from.RECFM != f.RECFM || from.LRECL != f.LRECL) {
		return failed(fault.Errorf(ErrInvalid, "the blocks of %s must stay as they are, so format %s cannot be copied to %s", r.Name, from.RECFM, f.RECFM))
	}
	return func(yield func(block.Block, error) bool) {
		for b, err := range block.All(r.blocks) {
			if err == nil && f.BlockSize > 0 && len(b.Data) > max(f.BlockSize, 0) && f.BlockSize != r.Format.BlockSize {
				err = fault.Errorf(ErrRecordLength, "it has a block of %d bytes, which cannot be split, and the target's hold %d", len(b.Data), f.BlockSize)
			}
			if !yield(b, about(r.Name, err)) {
				return
			}
		}
	}
}

// refit streams records for another format. Only the blanks that pad a fixed-length record may be dropped.
func (cp *copier) refit(r *Reader, f Format) Records {
	trim := r.Format.RECFM.Fixed() && (!f.RECFM.Fixed() || f.LRECL < r.Format.LRECL)
	convert := cp.pageConversion()
	return func(yield func([]byte, error) bool) {
		line := 0
		for rec, err := range r.All() {
			if line++; trim {
				rec = ebcdic.TrimBlanks(rec)
			}
			if err == nil && len(rec) > f.MaxRecord() {
				err = fault.Errorf(ErrRecordLength, "record %d of %s has %d bytes, and would be cut to %d; nothing was copied", line, r.Name, len(rec), f.MaxRecord())
			}
			if err == nil && convert != nil {
				if rec, err = convert(rec); err != nil {
					err = fault.Errorf(ErrInvalid, "record %d of %s: %w", line, r.Name, err)
				}
			}
			if !yield(rec, err) {
				return
			}
		}
	}
}

// pageConversion returns how records change code page, or nil. Between volumes bytes stay as they are;
// host files hold characters, which must stay the same.
func (cp *copier) pageConversion() func([]byte) ([]byte, error) {
	if cp.target == nil || cp.source.Kind != Host && cp.target.Kind != Host {
		return nil
	}
	from, to := cp.system.CodePage(cp.source.Name), cp.system.CodePage(cp.target.Name)
	if from == to {
		return nil
	}
	return func(rec []byte) ([]byte, error) { return to.Encode(from.Decode(rec)) }
}

// planTarget plans a data set like the source, with room for what is to be copied on its own device.
func (cp *copier) planTarget(to Name) (Plan, error) {
	from, s := cp.source, cp.system
	a := from.allocation()
	a.Name, a.Kind = to.DataSet, cmp.Or(cp.options.Kind, a.Kind)
	if toLibrary := a.Kind == PDS || a.Kind == PDSE; !cp.as.IsZero() && !toLibrary {
		a.Kind = PDS
	}
	if a.Kind != from.Kind {
		a.DirectoryBlocks, a.MaxGenerations, a.Compressed = 0, 0, false
	}
	if to.Volume != "" {
		a.Volumes = []string{to.Volume}
	} else if len(a.Volumes) == 0 || s.Writable(a.Volumes[0]) != nil {
		var err error
		if a.Volumes, err = s.roomiest(1); err != nil {
			return Plan{}, err
		}
	}
	v, err := s.volume(a.Volumes[0])
	if err == nil {
		err = v.writable()
	}
	if err != nil {
		return Plan{}, err
	}
	sh := shape{kind: a.Kind, device: v.image.Geometry().Device, compressed: a.Compressed}
	if sh.check(a.Format) != nil {
		// The source's block size does not suit this device, or never suited its own records.
		a.BlockSize = 0
		if a.RECFM.Undefined() {
			a.LRECL, a.BlockSize = min(a.LRECL, block.MaxSize), min(from.BlockSize, sh.device.MaxBlock()-sh.overhead(), block.MaxSize)
		}
	}
	if a.Kind == PDS {
		a.DirectoryBlocks = max(a.DirectoryBlocks, 1)
		entries := slices.Concat(cp.groups...)
		slices.SortFunc(entries, func(a, b Member) int { return a.Name.Compare(b.Name) })
		if need := len(member.PackBlocks(entries)); need > a.DirectoryBlocks || from.Kind != PDS {
			a.DirectoryBlocks = need + need/4 + 5
		}
		if from.archived != nil {
			a.DirectoryBlocks = max(a.DirectoryBlocks, min(from.archived.DirectoryBlocks, maxSentDirectory))
		}
	}
	a.Space = Space{Primary: 1}
	p, err := s.planNew(a)
	if err != nil {
		return p, err
	}
	p.Space, err = cp.spaceFor(p)
	if p.Kind == Basic && !p.Space.Cylinders && p.Space.Primary > vtoc.BasicTracks {
		p.Kind = Large
	}
	return p, err
}

// spaceFor returns as much space as the source has, or as the copy needs if that is more.
func (cp *copier) spaceFor(p Plan) (Space, error) {
	from := cp.source
	need, err := cp.tracksNeeded(p)
	if err != nil {
		return Space{}, err
	}
	if len(from.refs) == 0 || !cp.whole() {
		need += need/4 + 1
		return Space{Primary: need, Secondary: max(need/4, 5)}, nil
	}
	scale := func(tracks int) int { return ceilDiv(tracks*from.Device.MaxBlock(), p.Device.MaxBlock()) }
	sp := Space{Primary: max(scale(from.Tracks), need), Secondary: scale(from.Secondary)}
	if from.InCylinders {
		sp = Space{true, ceilDiv(sp.Primary, p.Device.Heads()), ceilDiv(scale(from.Secondary*from.Device.Heads()), p.Device.Heads())}
	}
	if p.Kind != from.Kind {
		sp.Secondary = max(sp.Secondary, sp.Primary/8+1)
	}
	return sp, nil
}

// tracksNeeded lays the copy out without writing it. For our own layouts it errs on the high side.
func (cp *copier) tracksNeeded(p Plan) (int, error) {
	const page, pageData = 4096, 4000
	place, pages := space.Start(p.Device), 16
	for range p.DirectoryBlocks {
		place = place.After(p.Device, member.KeySize, member.BlockSize)
	}
	groups := cp.toRead()
	for _, group := range groups {
		place = place.After(p.Device, 0, 0)
		bytes := 0
		for b, err := range cp.blocks(context.Background(), group, p.Format) {
			if err != nil {
				return 0, err
			}
			size := len(b.Data)
			if bytes += size + 4; p.Kind == Extended {
				size = min(p.BlockSize+extendedSuffix, p.Device.MaxBlock())
			}
			place = place.After(p.Device, len(b.Key), size)
		}
		pages += ceilDiv(bytes, pageData)
	}
	older, err := cp.source.olderVersions()
	if err != nil {
		return 0, err
	}
	for _, g := range older {
		pages += g.Pages
	}
	switch perTrack := p.Device.RecordsPerTrack(0, page); {
	case p.Kind == Extended:
		return place.Last.Track() + 3, nil
	case p.Kind != PDSE:
		return place.After(p.Device, 0, 0).Last.Track() + 1, nil
	case perTrack == 0:
		return 0, fmt.Errorf("%w: a %s track is too short for a PDSE's pages", ErrUnsupported, p.Device)
	default:
		return ceilDiv(pages+pages/50+(len(groups)+len(older))/15, perTrack), nil
	}
}

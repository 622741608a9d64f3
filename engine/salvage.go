package engine

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/library"
	"dslist/engine/internal/member"
	"dslist/engine/internal/record"
	"dslist/engine/internal/sequential"
	"dslist/engine/internal/vtoc"
	"dslist/internal/ebcdic"
	"dslist/internal/prose"
)

// Rebuild creates the library to from all that was found. Live members keep their names. A dead one is named
// after its TTR, with R in front, or F if it may be a fragment. It returns the number of members.
func (r *Recovery) Rebuild(ctx context.Context, to Name) (int, Notes, error) {
	taken := map[MemberName]bool{}
	for _, p := range r.pieces {
		for _, m := range p.Entries {
			taken[m.Name] = true
		}
	}
	var groups [][]Member
	var modules []string
	for _, p := range r.pieces {
		if p.dead < 0 {
			groups = append(groups, member.Group(p.Entries)...)
			continue
		}
		d := r.Dead[p.dead]
		name := generatedName(d, taken)
		if groups = append(groups, []Member{{Name: name, TTR: d.TTR}}); d.Module {
			modules = append(modules, name.String())
		}
	}
	if len(groups) == 0 {
		return 0, nil, fault.Errorf(ErrNotFound, "nothing was found in %s, so there is nothing to rebuild", r.Name)
	}
	notes, err := r.create(ctx, "rebuild "+r.Name.String()+" as "+to.String(), r.asLibrary(), to, groups)
	if len(modules) > 0 {
		notes = append(notes, fmt.Sprintf("These load modules have no attributes, and will not run until restored like another member: %s.", prose.Some(modules)))
	}
	return len(groups), notes, err
}

func generatedName(d DeadMember, taken map[MemberName]bool) (name MemberName) {
	prefix := "R"
	if d.Fragment != "" {
		prefix = "F"
	}
	for _, suffix := range " ABCDEFGHIJKLMNOPQRSTUVWXYZ" {
		if ebcdic.Default().Fill(name[:], fmt.Sprintf("%s%06X%c", prefix, uint32(d.TTR)&0xFFFFFF, suffix)); !taken[name] {
			break
		}
	}
	taken[name] = true
	return name
}

// Dump creates the sequential data set to, with the records of every member, live or dead, in physical order,
// and a marker record after each. It returns the number of members.
func (r *Recovery) Dump(ctx context.Context, to Name) (int, Notes, error) {
	source := r.standIn()
	source.Kind, source.DSORG, source.Library, source.sequential = Basic, "PS", false, dump{r}
	notes, err := r.create(ctx, "dump "+r.Name.String()+" to "+to.String(), source, to, nil)
	return len(r.pieces), notes, err
}

func (r *Recovery) create(ctx context.Context, label string, source *located, to Name, groups [][]Member) (Notes, error) {
	if !to.Member.IsZero() {
		return nil, fault.Errorf(ErrInvalid, "this makes a new data set: give %s without a member", to.DataSet)
	}
	if err := r.unchanged(); err != nil {
		return nil, err
	}
	if _, err := r.system.locate(to); err == nil {
		return nil, fault.Errorf(ErrExists, "data set %s already exists: name a new one", to)
	}
	return r.copyOut(ctx, label, source, nil, to, groups, false)
}

// standIn is the data set as a copy sees it: of no fixed size, so that the target gets the space that it needs.
func (r *Recovery) standIn() *located {
	source := &located{DataSet: r.source.DataSet}
	source.KeyLength, source.Derived = 0, false
	if source.RECFM.Fixed() {
		source.RECFM &^= record.S
	}
	return source
}

func (r *Recovery) asLibrary() *located {
	source := r.standIn()
	source.Kind, source.DSORG, source.Library, source.library = PDS, "PO", true, pieceLibrary{r.library, r}
	return source
}

// copyOut copies from a stand-in to a target, or without one to a new data set.
func (r *Recovery) copyOut(ctx context.Context, label string, source, target *located, to Name, groups [][]Member, replace bool) (Notes, error) {
	s := r.system
	cp := &copier{system: s, options: CopyOptions{Replace: replace}, source: source, groups: groups}
	defer cp.held.release()
	var err error
	if r.leftOut = nil; target != nil {
		if cp.target, cp.held, err = s.openToChange(ctx, target.Name, using(), writing()); err == nil {
			err = cp.target.asLibrary()
		}
	} else {
		cp.plan, err = r.planBeside(cp, to)
	}
	if err != nil {
		return nil, err
	}
	notes, err := s.update(ctx, label, append(cp.changed(), cp.plan.volumes...), cp.run)
	if err == nil && len(r.leftOut) > 0 {
		var blocks []string
		for _, at := range slices.Sorted(maps.Keys(r.leftOut)) {
			blocks = append(blocks, at.String())
		}
		notes = append(notes, fmt.Sprintf("Left out, as they are not in format %s: the blocks at %s.", r.Format, prose.Some(blocks)))
	}
	return notes, err
}

// planBeside plans a new data set on the source's volume, if no other is named and that one has room.
func (r *Recovery) planBeside(cp *copier, to Name) (Plan, error) {
	if sum, err := r.system.Summary(r.Name.Volume); to.Volume == "" && err == nil && r.system.Writable(r.Name.Volume) == nil {
		p, err := cp.planTarget(Name{DataSet: to.DataSet, Volume: r.Name.Volume})
		if _, elsewhere := r.system.locate(Name{DataSet: to.DataSet}); err == nil && errors.Is(elsewhere, ErrNotFound) && p.Space.Primary <= sum.LargestTracks {
			return p, nil
		}
	}
	return cp.planTarget(to)
}

// blocksOf streams a piece for copying. Blocks from which no records can be taken are noted and left out.
func (r *Recovery) blocksOf(p piece) block.Seq {
	return func(yield func(block.Block, error) bool) {
		blocks, err := r.library.OpenPiece(p.Piece)
		if err != nil {
			yield(block.Block{}, err)
			return
		}
		for b, err := range block.All(blocks) {
			if err == nil && !r.readable(b) {
				if r.leftOut == nil {
					r.leftOut = map[TTR]bool{}
				}
				r.leftOut[b.TTR] = true
			} else if !yield(b, err) {
				return
			}
		}
	}
}

func (r *Recovery) readable(b block.Block) bool {
	if r.Format.RECFM.Spanned() {
		return true
	}
	for rec, err := range record.NewReader(r.Format, block.FromSlice([]block.Block{b})).All() {
		if err != nil || len(rec) > r.Format.MaxRecord() {
			return false
		}
	}
	return true
}

// pieceLibrary is the PDS, but opens by TTR whatever the scan found.
type pieceLibrary struct {
	library.Library
	recovery *Recovery
}

func (l pieceLibrary) Open(m Member) (block.Reader, error) {
	if i, found := l.recovery.pieceAt(m.TTR); found {
		return pull(l.recovery.blocksOf(l.recovery.pieces[i])), nil
	}
	return l.Library.Open(m)
}

// dump is all the pieces as one sequential data set.
type dump struct{ *Recovery }

func (d dump) Open(bool) (block.Reader, error) {
	return pull(func(yield func(block.Block, error) bool) {
		for _, p := range d.pieces {
			for _, blocks := range []block.Seq{d.blocksOf(p), d.marker(p)} {
				for b, err := range blocks {
					if !yield(b, err) {
						return
					}
				}
			}
		}
	}), nil
}

func (dump) Write(*vtoc.Update, sequential.Output) error { return errors.ErrUnsupported }

// marker is the record that follows a member in a dump. What matters most comes first, in case records are short.
func (d dump) marker(p piece) block.Seq {
	text := "*** END " + p.First.String()
	switch {
	case p.dead < 0:
		text += " LIVE " + p.Entries[0].Name.String()
	case d.Dead[p.dead].Fragment != "":
		text += " DEAD, MAYBE A FRAGMENT"
	default:
		text += " DEAD"
	}
	if p.dead >= 0 && !d.Dead[p.dead].Guess.IsZero() {
		text += ", PERHAPS " + d.Dead[p.dead].Guess.String()
	}
	if text += " ***"; d.Format.RECFM.Control() {
		text = " " + text
	}
	f := d.Format
	f.BlockSize = block.MaxSize
	data := make([]byte, min(len(text), d.Format.MaxRecord()))
	ebcdic.Default().Fill(data, text)
	return record.Pack(f, record.FromSlice([][]byte{data}))
}

// pull makes a Reader of a stream, for going through it once.
func pull(blocks block.Seq) block.Reader {
	next, stop := iter.Pull2(blocks)
	return pulled{next, stop}
}

type pulled struct {
	next func() (block.Block, error, bool)
	stop func()
}

func (p pulled) Next() (block.Block, error) {
	b, err, ok := p.next()
	if !ok {
		return b, io.EOF
	}
	return b, err
}

func (pulled) Note() block.Mark       { return 0 }
func (pulled) Point(block.Mark) error { return errors.ErrUnsupported }
func (p pulled) Close()               { p.stop() }

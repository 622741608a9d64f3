package engine

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/likeness"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/pds"
	"dslist/engine/internal/record"
	"dslist/internal/ebcdic"
)

// DeadMember is data in a PDS that no directory entry leads to.
type DeadMember struct {
	TTR     TTR
	Records int
	Bytes   int64
	// Preview is the start of its first few records that are not blank.
	Preview [][]byte
	// Guess is a name that it may have had, or zero, and Basis says why, as in "92% like it" or "job name".
	Guess MemberName
	Basis string
	// Module reports whether it looks like a load module.
	Module bool
	// PastEnd reports whether it lies beyond DS1LSTAR, where the next save may overwrite it.
	PastEnd bool
	// Fragment says why it may not be a whole member, or is empty.
	Fragment string
}

// RecoverOptions says how to look for dead members.
type RecoverOptions struct {
	// Deep needs no directory, and reads past DS1LSTAR to the end of the extents.
	Deep bool
	// RECFM and LRECL are those of the members, if whatever overwrote the directory changed the DSCB's.
	RECFM RECFM
	LRECL int
}

// Recovery is the dead members of a PDS. It keeps a compress out until Close, and serves one goroutine at a time.
type Recovery struct {
	Name   Name
	Format Format
	// Dead is in physical order, which is oldest first.
	Dead []DeadMember
	// Notes say what could not be read.
	Notes Notes

	system    *System
	source    *located
	library   *pds.Library
	held      locks
	directory bool         // there is one
	end       TTR          // DS1LSTAR
	leftOut   map[TTR]bool // blocks that the last copy could not take
	pieces    []piece
	sketches  []likeness.Sketch // one for each piece
}

// piece is a member, live or dead.
type piece struct {
	pds.Piece
	dead int // its index in Dead, or -1
}

// Recover finds the deleted and replaced members of a PDS. It changes nothing.
func (s *System) Recover(ctx context.Context, n Name, o RecoverOptions) (*Recovery, error) {
	l, held, err := s.open(ctx, n, using(), reading())
	if err != nil {
		return nil, err
	}
	r := &Recovery{Name: l.Name, system: s, source: l, held: held}
	if err = recoverable(l, o.Deep); err == nil {
		err = r.scan(ctx, o)
	}
	if err != nil {
		r.Close()
		return nil, about(l.Name, err)
	}
	r.guessNames()
	return r, nil
}

func recoverable(l *located, deep bool) error {
	switch sequential := l.Kind == Basic || l.Kind == Large; {
	case l.Kind == PDS || sequential && deep:
		return nil
	case sequential:
		return fault.Errorf(ErrInvalid, "%s is not a library; if it was one until its directory was overwritten, a deep search finds what survives", l.Name)
	case l.Kind == PDSE:
		return fault.Errorf(ErrUnsupported, "%s is a PDSE, which frees the pages of a deleted member at once; its generations, or undo, bring one back", l.Name)
	}
	return fault.Errorf(ErrUnsupported, "%s is not a PDS on a volume, so it has no dead members", l.Name)
}

// Close lets go of the library. It may be called more than once.
func (r *Recovery) Close() { r.held.release() }

func (r *Recovery) scan(ctx context.Context, o RecoverOptions) error {
	l := r.source
	if o.RECFM != 0 || o.LRECL != 0 {
		l.Format, l.Derived = Format{RECFM: cmp.Or(o.RECFM, l.RECFM), LRECL: cmp.Or(o.LRECL, l.LRECL)}, false
		if err := record.Check(l.Format); err != nil {
			return err
		}
	}
	r.library = pds.New(l.refs[0])
	seen, report := newSighting(l.Format), progressOf(ctx)
	longest := 0
	found, err := r.library.Scan(ctx, pds.Scan{
		Deep: o.Deep,
		Block: func(b block.Block, track, tracks int) {
			report(int64(track), int64(tracks))
			longest = max(longest, len(b.Data))
			seen.add(b)
		},
		Piece: func(p pds.Piece) {
			r.keep(p, seen)
			seen = newSighting(l.Format)
		},
	})
	if l.RECFM.Undefined() {
		l.BlockSize = max(l.BlockSize, longest)
	}
	if r.Format, r.directory, r.end = l.Format, found.Directory, found.End; !found.Directory {
		r.Notes = append(r.Notes, fmt.Sprintf("%s has no directory, so all that it holds counts as dead.", l.Name))
	}
	if found.Damage != nil {
		r.Notes = append(r.Notes, fmt.Sprintf("The library is damaged, so members may be missing, or be taken for dead: %v.", found.Damage))
	}
	return err
}

func (r *Recovery) keep(p pds.Piece, seen *sighting) {
	kept := piece{p, -1}
	if len(p.Entries) == 0 {
		d := seen.DeadMember
		d.TTR, d.Records, d.Bytes, d.PastEnd, d.Fragment = p.First, seen.check.Records, p.Bytes, p.PastEnd, cmp.Or(p.Doubt, d.Fragment)
		kept.dead, r.Dead = len(r.Dead), append(r.Dead, d)
	}
	r.pieces, r.sketches = append(r.pieces, kept), append(r.sketches, seen.sketch)
}

// sighting gathers what the blocks of one member say of it.
type sighting struct {
	DeadMember
	check  record.Checker
	sketch likeness.Sketch
	lines  int
	// testSymbols is set while all blocks so far could be the TEST symbols that may open a load module.
	testSymbols bool
}

const previewLines, previewWidth, namedWithin = 3, 160, 200

func newSighting(f Format) *sighting {
	f.BlockSize, f.RECFM = 0, f.RECFM&^record.S // an older member may have had longer blocks
	return &sighting{check: record.Checker{Format: f}}
}

func (s *sighting) add(b block.Block) {
	if err := s.check.Block(b.Data); err != nil && s.Fragment == "" {
		s.Fragment = fmt.Sprintf("block %s is not in the library's format: %v", b.TTR, err)
	}
	if s.check.RECFM.Undefined() && s.addModule(b.Data) {
		return
	}
	for line, err := range record.NewReader(s.check.Format, block.FromSlice([]block.Block{b})).All() {
		if err != nil {
			return
		}
		if text := ebcdic.TrimBlanks(line); len(s.Preview) < previewLines && len(text) > 0 {
			s.Preview = append(s.Preview, bytes.Clone(text[:min(len(text), previewWidth)]))
		}
		if s.lines++; s.Basis == "" && s.lines <= namedWithin {
			s.Guess, s.Basis = likeness.NameIn(line)
		}
		s.sketch.AddLine(likeness.Unnumbered(line, s.check.RECFM.Variable()))
	}
}

// addModule takes a block if it is part of a load module, which is known by its symbols: its text shifts
// with every change.
func (s *sighting) addModule(data []byte) bool {
	symbols, ok := member.Symbols(data)
	if !ok || !s.Module && s.check.Records > 1 && !s.testSymbols {
		s.testSymbols = len(data) > 4 && data[0] == ebcdicBlank && data[1]&0x7F == 0 && (s.check.Records == 1 || s.testSymbols)
		return s.Module
	}
	if !s.Module {
		s.Module, s.Preview, s.sketch = true, [][]byte{nil}, nil
	}
	for _, symbol := range symbols {
		if names.CheckMember(symbol.Name) != nil {
			continue
		}
		if s.sketch.AddWhole(symbol.Name[:]); s.Basis == "" {
			s.Guess, s.Basis = symbol.Name, "CSECT"
		}
		if len(s.Preview[0]) < previewWidth {
			s.Preview[0] = append(append(s.Preview[0], ebcdic.TrimBlanks(symbol.Name[:])...), ebcdicBlank)
		}
	}
	return true
}

const ebcdicBlank = 0x40

// A dead member is named after one that is at least this much like it. A name inside it counts for more,
// unless the likeness is strong: jobs often share one job name, and short members much of their text.
const somewhatAlike, veryAlike = 35, 70

// guessNames goes from the newest dead member to the oldest, so that a name passes back along a line of versions.
func (r *Recovery) guessNames() {
	if len(r.Dead) == 0 {
		return
	}
	index := likeness.NewIndex(r.sketches, func(int) bool { return true })
	live := likeness.NewIndex(r.sketches, func(i int) bool { return r.pieces[i].dead < 0 })
	inherited := make([]bool, len(r.Dead))
	for i, p := range slices.Backward(r.pieces) {
		if p.dead < 0 {
			continue
		}
		d := &r.Dead[p.dead]
		need := somewhatAlike
		if d.Basis != "" {
			need = veryAlike
		}
		if j, percent := r.closest(i, live, func(int) bool { return true }); percent >= need || percent >= somewhatAlike && r.pieces[j].Entries[0].Name == d.Guess {
			d.Guess, d.Basis, inherited[p.dead] = r.pieces[j].Entries[0].Name, d.alike(percent), true
		} else if j, percent := r.closest(i, index, func(j int) bool { return r.pieces[j].dead >= 0 && inherited[r.pieces[j].dead] }); percent >= need {
			newer := r.Dead[r.pieces[j].dead]
			d.Guess, d.Basis, inherited[p.dead] = newer.Guess, "like "+newer.TTR.String(), true
		}
	}
}

func (d DeadMember) alike(percent int) string {
	if d.Module {
		return "its CSECTs"
	}
	return fmt.Sprintf("%d%% like it", percent)
}

// closest returns the piece that is most like piece i, of those in the index that pass the test.
func (r *Recovery) closest(i int, index likeness.Index, eligible func(int) bool) (best, percent int) {
	for _, j := range index.Candidates(r.sketches[i], i) {
		if !eligible(j) {
			continue
		}
		if p := likeness.Percent(r.sketches[i], r.sketches[j]); p > percent {
			best, percent = j, p
		}
	}
	return best, percent
}

func (r *Recovery) pieceNamed(name MemberName) int {
	return slices.IndexFunc(r.pieces, func(p piece) bool {
		return slices.ContainsFunc(p.Entries, func(m Member) bool { return m.Name == name })
	})
}

// IsLive reports whether the directory had a name when it was searched.
func (r *Recovery) IsLive(name MemberName) bool { return r.pieceNamed(name) >= 0 }

// History returns the likely earlier versions of a member, newest first.
func (r *Recovery) History(name MemberName) []DeadMember {
	own := r.pieceNamed(name)
	var versions []DeadMember
	for i, p := range slices.Backward(r.pieces) {
		if p.dead < 0 {
			continue
		}
		d := r.Dead[p.dead]
		if own >= 0 && !slices.ContainsFunc(r.pieces[own].Entries, func(m Member) bool { return m.Name == d.Guess }) {
			// It was named after another member, which may be a copy of this one.
			if percent := likeness.Percent(r.sketches[i], r.sketches[own]); percent >= 90 {
				d.Guess, d.Basis = name, d.alike(percent)
				versions = append(versions, d)
			}
		} else if own >= 0 || d.Guess == name {
			versions = append(versions, d)
		}
	}
	return versions
}

func (r *Recovery) pieceAt(at TTR) (int, bool) {
	return slices.BinarySearchFunc(r.pieces, at, func(p piece, at TTR) int { return cmp.Compare(p.First, at) })
}

// deadAt finds the dead member that starts at a TTR.
func (r *Recovery) deadAt(at TTR) (piece, error) {
	i, found := r.pieceAt(at)
	switch {
	case !found:
		return piece{}, fault.Errorf(ErrNotFound, "no dead member of %s starts at TTR %s: list them to see where they do", r.Name, at)
	case r.pieces[i].dead < 0:
		return piece{}, fault.Errorf(ErrInvalid, "TTR %s of %s is not dead: it is member %s", at, r.Name, r.pieces[i].Entries[0].Name)
	}
	return r.pieces[i], nil
}

// Read opens the dead member at a TTR. The Reader is good until the Recovery is closed.
func (r *Recovery) Read(at TTR) (*Reader, error) {
	p, err := r.deadAt(at)
	if err != nil {
		return nil, err
	}
	// A library of its own lets the Reader go to another goroutine.
	blocks, err := pds.New(r.source.refs[0]).OpenPiece(p.Piece)
	if err != nil {
		return nil, about(r.Name, err)
	}
	return r.source.newReader(Member{TTR: at}, blocks, ReadOptions{}), nil
}

// Search calls found with the first matching record of each dead member that has one, and how many it has.
func (r *Recovery) Search(ctx context.Context, match func(record []byte) bool, found func(at TTR, first Hit, count int)) error {
	report := progressOf(ctx)
	for i, p := range r.pieces {
		if report(int64(i), int64(len(r.pieces))); p.dead < 0 {
			continue
		}
		blocks, err := r.library.OpenPiece(p.Piece)
		if err != nil {
			return about(r.Name, err)
		}
		records, first, count := record.NewReader(r.Format, blocks), Hit{Name: r.Name}, 0
		for line := 1; ; line++ {
			rec, err := records.Next()
			if errors.Is(err, io.EOF) {
				break
			} else if err = cmp.Or(ctx.Err(), err); err != nil && !errors.Is(err, ErrDamaged) { // a bad block is in Fragment already
				return about(r.Name, err)
			}
			if err == nil && match(rec) {
				if count++; count == 1 {
					first.Line, first.Record = line, bytes.Clone(rec)
				}
			}
		}
		if count > 0 {
			found(p.First, first, count)
		}
	}
	return nil
}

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
	"dslist/engine/internal/pds"
	"dslist/engine/internal/record"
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

func (r *Recovery) pieceNamed(name MemberName) int {
	return slices.IndexFunc(r.pieces, func(p piece) bool {
		return slices.ContainsFunc(p.Entries, func(m Member) bool { return m.Name == name })
	})
}

// IsLive reports whether the directory had a name when it was searched.
func (r *Recovery) IsLive(name MemberName) bool { return r.pieceNamed(name) >= 0 }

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

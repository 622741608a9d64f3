package pds

import (
	"context"
	"errors"
	"io"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
	"dslist/volumes"
)

// Piece is a run of blocks that a scan found: a member, live or dead, or part of one.
type Piece struct {
	// First and Last are the same, the end-of-file record, in an empty member.
	First, Last block.TTR
	// Closed reports whether Last is an end-of-file record.
	Closed bool
	Blocks int
	Bytes  int64
	// Entries lead into it. A dead member has none.
	Entries []member.Entry
	// PastEnd reports whether it lies beyond DS1LSTAR, where the next save may overwrite it.
	PastEnd bool
	// Doubt says why it may be only part of a member.
	Doubt string
}

// Scan is one pass over the members of a PDS, or of what once was one.
type Scan struct {
	// Deep does without the directory if need be, and reads to the end of the extents.
	Deep bool
	// Block is called with each block of data, and Piece when a piece is complete. Empty dead ones are left out.
	Block func(b block.Block, track, tracks int)
	Piece func(Piece)
}

// Scanned is what a scan met besides the pieces.
type Scanned struct {
	// Damage is the first thing that could not be read.
	Damage error
	// Directory reports whether there is one.
	Directory bool
	// End is DS1LSTAR.
	End block.TTR
}

// Scan walks from one end-of-file record to the next. It changes nothing.
func (l *Library) Scan(ctx context.Context, scan Scan) (found Scanned, _ error) {
	var data *vtoc.DataSet
	var dir *Directory
	err := l.view(func(d *vtoc.DataSet) (err error) {
		data = d
		dir, err = ReadDirectory(d)
		return err
	})
	if err != nil && (!scan.Deep || data == nil || !errors.Is(err, fault.ErrDamaged)) {
		return found, err
	}
	s := scanner{Scan: scan, device: data.Device(), end: data.End().Last, tracks: data.UsedTracks()}
	if found.End = s.end; scan.Deep {
		s.tracks = data.Extents().Tracks()
	}
	r := space.NewReader(space.Views{Image: l.ref.Image}, data.Extents())
	if found.Directory = dir != nil; found.Directory {
		var entries []member.Entry
		entries, found.Damage = dir.Entries()
		s.groups, s.directoryEnd = member.Group(entries), dir.End
	} else {
		s.doubt = "it lies where the directory was, so it is probably what overwrote that"
	}
	err = r.Walk(ctx, s.visit, func(at block.TTR, why error) {
		if found.Damage == nil && at.Track() < s.tracks {
			found.Damage = why
		}
		s.finish("it runs into a track that cannot be read")
		s.doubt = "it follows a track that cannot be read"
	})
	s.finish("it has no end-of-file record")
	if missed := slices.Concat(s.missed, slices.Concat(s.groups...)); len(missed) > 0 && found.Damage == nil {
		found.Damage = fault.Errorf(fault.ErrDamaged, "%d of its directory entries, %s among them, lead to no whole member; verify says why", len(missed), missed[0].Name)
	}
	return found, err
}

type scanner struct {
	Scan
	device            volumes.Device
	directoryEnd, end block.TTR
	tracks            int
	groups            [][]member.Entry // still ahead, by TTR
	missed            []member.Entry

	place space.Place // after the last record
	piece Piece
	doubt string // about the next piece
}

func (s *scanner) visit(b block.Block) bool {
	if !s.Deep && b.TTR > s.end {
		return false
	}
	if b.TTR.Record() == 1 {
		if b.TTR > s.end || s.directoryEnd == 0 {
			s.checkSeam(b)
		}
		s.place.Balance = s.device.Capacity()
	}
	s.place = space.Place{Last: b.TTR, Balance: s.place.Balance - s.device.Cost(len(b.Key), len(b.Data))}
	if b.TTR <= s.directoryEnd {
		return true
	}
	if isDirectoryBlock(b) { // the rest of a directory whose start is gone
		s.finish("it has no end-of-file record")
		s.doubt = ""
		return true
	}
	p := &s.piece
	if p.First == 0 {
		*p, s.doubt = Piece{First: b.TTR, PastEnd: b.TTR > s.end, Doubt: s.doubt}, ""
	}
	for ; len(s.groups) > 0 && s.groups[0][0].TTR <= b.TTR; s.groups = s.groups[1:] {
		if s.groups[0][0].TTR == b.TTR {
			p.Entries = append(p.Entries, s.groups[0]...)
		} else {
			s.missed = append(s.missed, s.groups[0]...)
		}
	}
	if p.Last, p.Closed = b.TTR, b.IsEOF(); p.Closed {
		s.finish("")
		return s.Deep || b.TTR < s.end
	}
	p.Blocks, p.Bytes = p.Blocks+1, p.Bytes+int64(len(b.Data))
	s.Block(b, b.TTR.Track(), s.tracks)
	return true
}

// checkSeam looks for signs that the first record of a track was not written straight after the one before it.
// A write erases the rest of its track and no more, so that is where older data begins to show.
func (s *scanner) checkSeam(b block.Block) {
	const headless = "it starts a track after newer data, which may have overwritten its beginning"
	last := s.place.Last
	switch {
	case last == 0:
	case b.TTR.Track() > last.Track()+1:
		s.finish("it has no end-of-file record")
		s.doubt = headless
	case s.piece.First == 0 && last <= s.end+1 && b.TTR > s.end: // a sequential DS1LSTAR leaves out the end-of-file record
		s.doubt = headless
	case !s.device.Fits(s.place.Balance, len(b.Key), len(b.Data)):
	case s.piece.First == 0:
		s.doubt = headless
	case s.piece.Doubt == "":
		s.piece.Doubt = "a track within it is not full, so it may be parts of two members"
	}
}

// finish hands over the present piece, if there is one.
func (s *scanner) finish(doubt string) {
	if doubt != "" {
		s.piece.Doubt = doubt
	}
	if !s.piece.Closed {
		s.missed = append(s.missed, s.piece.Entries...)
	}
	if s.piece.Blocks > 0 || len(s.piece.Entries) > 0 {
		s.Piece(s.piece)
	}
	s.piece = Piece{}
}

// OpenPiece reads the blocks of a piece, which need not end in an end-of-file record.
func (l *Library) OpenPiece(p Piece) (block.Reader, error) {
	r, err := l.Open(member.Entry{TTR: p.First})
	if err != nil || p.Closed {
		return r, err
	}
	return openEnded{r, p.Last}, nil
}

type openEnded struct {
	block.Reader
	last block.TTR
}

func (r openEnded) Next() (block.Block, error) {
	if block.TTR(r.Note()) > r.last {
		return block.Block{}, io.EOF
	}
	return r.Reader.Next()
}

// End returns DS1LSTAR as it is now.
func (l *Library) End() (last block.TTR, err error) {
	err = l.ref.View(func(d *vtoc.DataSet) error {
		last = d.End().Last
		return nil
	})
	return last, err
}

// Reclaim moves DS1LSTAR on to an end-of-file record beyond it, so that what lies between is not overwritten.
func (l *Library) Reclaim(u *vtoc.Update, eof block.TTR) error {
	d, err := u.Open(l.ref)
	if err != nil || eof <= d.End().Last {
		return err
	}
	return setEnd(d, eof)
}

// setEnd stores DS1LSTAR, and the balance that its track has there.
func setEnd(d *vtoc.DataSet, last block.TTR) error {
	w, err := space.NewWriter(d, last)
	if err == nil {
		d.SetEnd(w.Place())
	}
	return err
}

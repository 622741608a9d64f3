package engine

import (
	"context"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/library"
	"dslist/engine/internal/member"
	"dslist/engine/internal/pdse"
	"dslist/engine/internal/record"
)

// ReadTTR opens what a TTR stands for in a PDSE, as POINT does. Token 000001 is the directory, whose records are
// ordinary 256-byte PDS directory blocks. One from 000002 to 07FFFF is a member. One from 100001 on is a record
// of the member in n, from which the Reader goes on.
func (s *System) ReadTTR(ctx context.Context, n Name, token TTR) (*Reader, error) {
	l, held, err := s.open(ctx, n, using(), reading())
	if err != nil {
		return nil, err
	}
	r, err := l.readToken(n.Member, token)
	if err != nil {
		held.release()
		return nil, about(l.Name, err)
	}
	r.held = held
	return r, nil
}

func (l *located) readToken(name MemberName, token TTR) (*Reader, error) {
	lib, err := l.asPDSE("tokens")
	switch {
	case err != nil:
		return nil, err
	case token < pdse.DirectoryToken || token > pdse.LastMember && token < pdse.FirstRecord || token > pdse.LastRecord:
		return nil, fault.Errorf(ErrInvalid, "%s is not a token: %s is the directory, %s to %s are members, and %s to %s are records",
			token, pdse.DirectoryToken, pdse.FirstMember, pdse.LastMember, pdse.FirstRecord, pdse.LastRecord)
	case name.IsZero() && token >= pdse.FirstRecord:
		return nil, fault.Errorf(ErrInvalid, "%s is a record's token: name its member, as in %s(NAME)", token, l.Name)
	case !name.IsZero() && token < pdse.FirstRecord:
		return nil, fault.Errorf(ErrInvalid, "%s is not a record's token: give it with %s alone", token, l.Name)
	case token == pdse.DirectoryToken:
		return l.readDirectory()
	case token <= pdse.LastMember:
		m, err := lib.FindToken(token)
		if err != nil {
			return nil, err
		}
		return l.readMember(m, ReadOptions{})
	}
	r, err := l.read(name, ReadOptions{})
	if err != nil {
		return nil, err
	}
	if err := r.PointTTR(token); err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// readDirectory presents a library's entries as the blocks of a PDS directory, without their keys.
func (l *located) readDirectory() (*Reader, error) {
	entries, err := library.All(l.library)
	if err != nil {
		return nil, err
	}
	var blocks []block.Block
	for _, b := range member.PackBlocks(entries) {
		blocks = append(blocks, block.Block{Data: b.Data})
	}
	f, stream := Format{RECFM: record.F, LRECL: member.BlockSize, BlockSize: member.BlockSize}, block.FromSlice(blocks)
	return &Reader{Name: l.Name, Format: f, blocks: stream, records: record.NewReader(f, stream)}, nil
}

func (r *Reader) checkTokens() error {
	if !pdse.HasTokens(r.blocks) {
		return fault.Errorf(ErrUnsupported, "only the records of a PDSE's member have tokens, and %s is not one", r.Name)
	}
	return nil
}

// NoteTTR returns the token of the record that Next would return, in a member of a PDSE. Unlike a [Position] it is
// good for any Reader of that version, on any device: the first record is 100001, the next 100002.
func (r *Reader) NoteTTR() (TTR, error) {
	if err := r.checkTokens(); err != nil {
		return 0, err
	}
	// A block is marked by the token of its first record, so the records before this one in it are counted.
	here := r.Note()
	token := record.BlockOf(here)
	if here == record.StartOf(token) {
		return TTR(token), nil
	}
	err := r.Point(record.StartOf(token))
	for ; err == nil && r.Note() != here; token++ {
		_, err = r.Next()
	}
	return TTR(token), err
}

// PointTTR goes to the record with a token, in a member of a PDSE.
func (r *Reader) PointTTR(token TTR) error {
	if err := r.checkTokens(); err != nil {
		return err
	}
	return r.Point(record.StartOf(block.Mark(token)))
}

package pds

import (
	"context"
	"errors"
	"io"

	"dslist/engine/internal/block"
	"dslist/engine/internal/member"
	"dslist/engine/internal/space"
	"dslist/engine/internal/vtoc"
)

// Span is the blocks from one end-of-file record to the next: a member, live or dead.
type Span struct {
	First, EOF block.TTR
	Blocks     int
	Bytes      int64 // of data
	Cost       int64 // of track capacity, the end-of-file record included
	// Taken is how much of its track's capacity is taken, up to and with the end-of-file record.
	Taken int
	// Entries lead into the span. A dead member has none.
	Entries []member.Entry
}

// Survey is how the space of a PDS is used.
type Survey struct {
	Directory *Directory
	Entries   int
	// Spans run from the end of the directory to DS1LSTAR.
	Spans []Span
	// Damage is the first thing that could not be read. The rest is surveyed all the same.
	Damage error
}

// Dead counts the dead members that hold anything, and their bytes.
func (s *Survey) Dead() (members int, bytes int64) {
	for _, span := range s.Spans {
		if len(span.Entries) == 0 && span.Blocks > 0 {
			members++
			bytes += span.Bytes
		}
	}
	return members, bytes
}

// Survey reads the whole PDS.
func (l *Library) Survey(ctx context.Context) (*Survey, error) {
	s := &Survey{}
	var data *vtoc.DataSet
	err := l.view(func(d *vtoc.DataSet) (err error) {
		data = d
		s.Directory, err = ReadDirectory(d)
		return err
	})
	if err != nil {
		return nil, err
	}
	var entries []member.Entry
	entries, s.Damage = s.Directory.Entries()
	s.Entries = len(entries)
	groups, last := member.Group(entries), data.End().Last
	r := space.NewReader(space.Views{Image: l.ref.Image}, data.Extents())
	r.Point(s.Directory.End + 1)
	span := Span{EOF: s.Directory.End}
	track, taken := span.EOF.Track(), s.Directory.Taken(data.Device())
	for span.EOF < last && ctx.Err() == nil {
		b, err := r.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			if s.Damage == nil {
				s.Damage = err
			}
			continue
		}
		if span.First == 0 {
			span.First = b.TTR
		}
		if b.TTR.Track() != track {
			track, taken = b.TTR.Track(), 0
		}
		cost := data.Device().Cost(len(b.Key), len(b.Data))
		span.Cost, taken = span.Cost+int64(cost), taken+cost
		for ; len(groups) > 0 && groups[0][0].TTR <= b.TTR; groups = groups[1:] {
			if groups[0][0].TTR == b.TTR {
				span.Entries = append(span.Entries, groups[0]...)
			}
		}
		if !b.IsEOF() {
			span.Blocks++
			span.Bytes += int64(len(b.Data))
			continue
		}
		span.EOF, span.Taken = b.TTR, taken
		s.Spans, span = append(s.Spans, span), Span{EOF: b.TTR}
	}
	return s, ctx.Err()
}

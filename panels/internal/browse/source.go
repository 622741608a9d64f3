package browse

import (
	"context"
	"errors"
	"io"
	"slices"
	"sort"

	"dslist/engine"
	"dslist/ui"
)

// line is a record, or a line of our own words.
type line struct {
	data   []byte // what FIND and HEX see
	text   []rune // shown in place of data, if it is not nil
	gutter string // stays at the left when the data scrolls sideways
	style  ui.Style
}

func textLine(page *engine.CodePage, style ui.Style, text string) line {
	l := line{text: []rune(text), style: style}
	l.data = make([]byte, len(l.text))
	page.Fill(l.data, text)
	return l
}

// source is lines, numbered from 1.
type source interface {
	// scan visits the lines from a number on, until visit returns false. A line's data is valid during its visit.
	scan(ctx context.Context, from int, visit func(n int, l line) bool) error
	// known is a number of lines that there are at least, from the last of which a scan starts cheaply.
	known() int
}

type memory []line

func (m memory) known() int { return len(m) }

func (m memory) scan(_ context.Context, from int, visit func(int, line) bool) error {
	for n := max(from, 1); n <= len(m) && visit(n, m[n-1]); {
		n++
	}
	return nil
}

const (
	lineCost   = 80      // what a line takes beside its data
	smallData  = 4 << 20 // is read whole
	firstSpace = 64 << 10
	maxMarks   = 1 << 15
	// maxDamage is how many unreadable blocks in a row end the data.
	maxDamage = 1000
)

// sourceOf reads small data whole and closes the reader, so that browsing it stands in nobody's way.
func sourceOf(ctx context.Context, r *engine.Reader) (source, error) {
	s := &stream{reader: r, marks: []mark{{1, r.Note()}}, spacing: firstSpace}
	var lines memory
	size := 0
	err := s.scan(ctx, 1, func(_ int, l line) bool {
		l.data = slices.Clone(l.data)
		lines, size = append(lines, l), size+len(l.data)+lineCost
		return size < smallData
	})
	if err != nil || size >= smallData {
		return s, err
	}
	r.Close()
	return lines, nil
}

// stream reads records as they are needed. It keeps a bounded number of places to start from.
type stream struct {
	reader  *engine.Reader
	marks   []mark
	spacing int // bytes between marks
}

type mark struct {
	line int
	at   engine.Position
}

func (s *stream) known() int { return s.marks[len(s.marks)-1].line - 1 }

func (s *stream) scan(ctx context.Context, from int, visit func(int, line) bool) error {
	start := s.marks[max(sort.Search(len(s.marks), func(i int) bool { return s.marks[i].line > from })-1, 0)]
	if err := s.reader.Point(start.at); err != nil {
		return err
	}
	unmarked, damaged := 0, 0
	for n := start.line; damaged < maxDamage; n++ {
		if unmarked >= s.spacing {
			s.remember(n)
			if unmarked = 0; ctx.Err() != nil {
				return ctx.Err()
			}
		}
		data, err := s.reader.Next()
		l := line{data: data}
		switch {
		case err == nil:
			damaged = 0
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, engine.ErrDamaged):
			damaged++
			l = line{text: []rune("*** Damaged: " + err.Error()), style: ui.Red}
		case errors.Is(err, engine.ErrNotMounted):
			damaged = maxDamage // nothing can follow
			l = line{text: []rune("*** " + err.Error()), style: ui.Red}
		default:
			return err
		}
		if unmarked += len(data) + lineCost; n >= from && !visit(n, l) {
			return nil
		}
	}
	return nil
}

// remember marks the reader's place. When there are too many marks, every other one goes.
func (s *stream) remember(n int) {
	if n <= s.marks[len(s.marks)-1].line {
		return
	}
	if len(s.marks) == maxMarks {
		for i := range maxMarks / 2 {
			s.marks[i] = s.marks[2*i]
		}
		s.marks, s.spacing = s.marks[:maxMarks/2], 2*s.spacing
	}
	s.marks = append(s.marks, mark{n, s.reader.Note()})
}

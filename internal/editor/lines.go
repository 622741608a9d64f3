package editor

import (
	"bytes"
	"iter"
	"slices"
)

// LineID names a line for as long as the editor lives, wherever the line moves.
type LineID int32

// Kind tells records from the other things that take a row of the screen.
type Kind uint8

// The kinds of row.
const (
	Data     Kind = iota
	Top           // Top of Data
	Bottom        // Bottom of Data
	Excluded      // stands for a run of excluded lines
	Input         // opened by I; becomes Data when typed on
	Ruler         // =COLS>
	Bounds        // =BNDS>
	Mask          // =MASK>
	Tabs          // =TABS>
	Profile       // =PROF>
	Note          // ==MSG>
	Info          // ======, a line that COMPARE found only in the other data
)

type flags uint8

const (
	flagExcluded flags = 1 << iota
	flagChanged        // ==CHG>
	flagError          // ==ERR>
	flagHex            // HX
	flagFresh          // typed on an input line since the last Enter
)

// line is a record or a special line. Its data is replaced, never written to.
type line struct {
	data  []byte
	kind  Kind
	flags flags
}

// What list.state says of a position.
const (
	shown byte = iota
	hidden
	special
)

const chunkLines = 1024

// chunk is shared with snapshots until it is next written to.
type chunk struct {
	lines [chunkLines]line
	epoch int
}

// list holds the lines in screen order, between a Top and a Bottom line. The
// order is kept apart from the lines in two small pointer-free arrays, so an
// insert among a million lines moves 5 MB and a run of excluded lines is
// skipped by scanning bytes.
//
// A position indexes order and counts special lines; an index counts records only.
type list struct {
	chunks []*chunk
	used   LineID
	epoch  int
	order  []LineID
	state  []byte
}

func (l *list) line(id LineID) line { return l.chunks[id/chunkLines].lines[id%chunkLines] }

func (l *list) at(pos int) line { return l.line(l.order[pos]) }

func (l *list) bottom() int { return len(l.order) - 1 }

func (l *list) writable(id LineID) *line {
	c := l.chunks[id/chunkLines]
	if c.epoch != l.epoch {
		c = &chunk{c.lines, l.epoch}
		l.chunks[id/chunkLines] = c
	}
	return &c.lines[id%chunkLines]
}

// create makes a line that is not yet in the order.
func (l *list) create(kind Kind, data []byte) LineID {
	id := l.used
	if id%chunkLines == 0 {
		l.chunks = append(l.chunks, &chunk{epoch: l.epoch})
	}
	l.used++
	*l.writable(id) = line{data: data, kind: kind}
	return id
}

// position returns where a line is, or -1 when it has been deleted. It is most often in the window.
func (e *Editor) position(id LineID) int {
	top := min(e.top, len(e.order))
	if i := slices.Index(e.order[top:], id); i >= 0 {
		return top + i
	}
	return slices.Index(e.order[:top], id)
}

// index counts the records before a position.
func (l *list) index(pos int) int { return pos - bytes.Count(l.state[:pos], []byte{special}) }

// positionOfIndex returns the position of a record, or of Bottom when there are too few.
func (l *list) positionOfIndex(index int) int {
	pos := index
	for from := 0; pos < l.bottom(); pos++ {
		i := bytes.IndexByte(l.state[from:pos+1], special)
		if i < 0 {
			return pos
		}
		from += i + 1
	}
	return l.bottom()
}

func (l *list) replace(from, to int, ids []LineID) {
	state := make([]byte, len(ids))
	for i, id := range ids {
		switch ln := l.line(id); {
		case ln.kind != Data:
			state[i] = special
		case ln.flags&flagExcluded != 0:
			state[i] = hidden
		}
	}
	l.order = slices.Replace(l.order, from, to, ids...)
	l.state = slices.Replace(l.state, from, to, state...)
}

func (l *list) exclude(pos int, on bool) {
	switch {
	case on && l.state[pos] == shown:
		l.state[pos] = hidden
		l.writable(l.order[pos]).flags |= flagExcluded
	case !on && l.state[pos] == hidden:
		l.state[pos] = shown
		l.writable(l.order[pos]).flags &^= flagExcluded
	}
}

// rowEnd returns the position after the row that starts at pos.
func (l *list) rowEnd(pos int) int {
	if l.state[pos] != hidden {
		return pos + 1
	}
	run := l.state[pos:]
	if n := bytes.IndexByte(run, shown); n >= 0 {
		run = run[:n]
	}
	if n := bytes.IndexByte(run, special); n >= 0 {
		run = run[:n]
	}
	return pos + len(run)
}

// rowStart returns the first position of the row that holds pos.
func (l *list) rowStart(pos int) int {
	for l.state[pos] == hidden && l.state[pos-1] == hidden {
		pos--
	}
	return pos
}

// span is the positions [from, to).
type span struct{ from, to int }

func (l *list) everything() span { return span{1, l.bottom()} }

// recordsIn yields the positions and lines of the records in a span.
func (l *list) recordsIn(s span) iter.Seq2[int, line] {
	return func(yield func(int, line) bool) {
		for pos := s.from; pos < s.to; pos++ {
			if l.state[pos] != special && !yield(pos, l.at(pos)) {
				return
			}
		}
	}
}

func (l *list) dataIn(s span) [][]byte {
	records := make([][]byte, 0, s.to-s.from)
	for _, ln := range l.recordsIn(s) {
		records = append(records, ln.data)
	}
	return records
}

// onlyRecords returns a copy of ids without the special lines.
func (l *list) onlyRecords(ids []LineID) []LineID {
	return slices.DeleteFunc(slices.Clone(ids), func(id LineID) bool { return l.line(id).kind != Data })
}

// Snapshot is the data at one moment. Any goroutine may read it while editing goes on.
type Snapshot struct{ lines list }

// Snapshot captures the data without copying the records.
func (e *Editor) Snapshot() Snapshot {
	e.epoch++
	return Snapshot{list{chunks: slices.Clone(e.chunks), order: slices.Clone(e.order), state: slices.Clone(e.state)}}
}

// Records returns the records, which the caller must not write to.
func (s Snapshot) Records() [][]byte { return s.lines.dataIn(s.lines.everything()) }

// Package editor is ISPF's edit model: records, line and primary commands, undo
// and the window onto them. It knows no terminal and no disk.
//
// A panel draws [Editor.Rows], passes keystrokes to [Editor.Type] and its
// relatives, and calls [Editor.Enter] with the command line. What needs the
// outside world comes back as a [Request]. Columns count from 0 in this
// interface and from 1 in commands and messages.
package editor

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"dslist/internal/ebcdic"
	"dslist/internal/editor/hilite"
	"dslist/internal/editor/search"
)

// Format is the part of a record format that matters to an editor.
type Format int

// The formats.
const (
	Fixed Format = iota
	Variable
	Undefined // may be patched, but no length may change
)

// Options describes the data to edit.
type Options struct {
	Format    Format
	Width     int // the longest record, without an RDW
	Page      *ebcdic.CodePage
	DataSet   string     // its last qualifier hints at the language and at COBOL numbering
	Stats     Stats      // as stored
	New       bool       // the member has no statistics yet, or does not exist
	Clipboard *Clipboard // for CUT and PASTE; nil for a private one
	Habits    Habits
}

// Habits is the settings that belong to the user rather than to the data.
type Habits struct{ NoAutoSave, NoHilite bool }

// Stats is the editor's share of the ISPF statistics.
type Stats struct {
	On             bool
	Version, Level int
}

// Modes is the profile settings that a panel acts on.
type Modes struct {
	Habits
	Caps     bool
	Hex      bool
	HexData  bool // HEX DATA rather than HEX VERT
	Cols     bool // a ruler stays above the data
	Hide     bool // excluded lines take no row
	Tabs     bool
	Recovery bool
	Language hilite.Language
}

// Editor is one edit session. It is not safe for concurrent use.
type Editor struct {
	list
	history
	window
	finder
	opts    Options
	modes   Modes
	numbers numbering
	stats   Stats
	levelUp bool // the level is still to rise
	lo, hi  int  // BOUNDS
	mask    []byte
	tabs    []byte
	labels  map[LineID]string
	pending map[LineID]prefix
	entry   []LineID // the lines that TE opened
	typedOn []LineID // input and setting lines typed on since the last Enter
}

// New starts a session. It keeps the records and never writes to them.
func New(records [][]byte, opts Options) *Editor {
	if opts.Page == nil {
		opts.Page = ebcdic.Default()
	}
	if opts.Clipboard == nil {
		opts.Clipboard = new(Clipboard)
	}
	opts.Width = max(opts.Width, 1)
	e := &Editor{opts: opts, stats: opts.Stats, levelUp: !opts.New, labels: map[LineID]string{}, pending: map[LineID]prefix{}}
	e.order = make([]LineID, 0, len(records)+len(records)/8+64)
	e.state = make([]byte, 0, cap(e.order))
	ids := append(make([]LineID, 0, len(records)+2), e.create(Top, nil))
	for _, record := range records {
		ids = append(ids, e.create(Data, record))
		e.opts.Width = max(e.opts.Width, len(record))
	}
	e.replace(0, 0, append(ids, e.create(Bottom, nil)))
	e.height, e.columns = 20, 72
	e.modes = Modes{Caps: allCapitals(records, opts.Page), Habits: opts.Habits, Recovery: true, Hex: opts.Format == Undefined}
	e.setNumbering(e.detectNumbers())
	e.openNumbers = e.numbers
	e.modes.Language = e.detectLanguage()
	return e
}

// allCapitals reports whether there are upper-case letters and no lower-case ones.
func allCapitals(records [][]byte, page *ebcdic.CodePage) bool {
	var seen [256]bool
	for _, record := range records {
		for _, c := range record {
			seen[c] = true
		}
	}
	upper := false
	for b, present := range seen {
		if c := byte(b); present && page.Upper(c) != c {
			return false
		} else if present && page.Lower(c) != c {
			upper = true
		}
	}
	return upper
}

func (e *Editor) detectLanguage() hilite.Language {
	if e.opts.Format == Undefined || e.modes.NoHilite {
		return hilite.Off
	}
	var sample []string
	for _, ln := range e.recordsIn(span{1, min(e.bottom(), 200)}) {
		sample = append(sample, e.opts.Page.Display(ln.data[min(e.TextStart(), len(ln.data)):]))
	}
	return hilite.Detect(e.lastQualifier(), sample)
}

func (e *Editor) lastQualifier() string {
	return e.opts.DataSet[strings.LastIndexByte(e.opts.DataSet, '.')+1:]
}

// Records returns the data as it stands. The caller must not write to the records.
func (e *Editor) Records() [][]byte { return e.dataIn(e.everything()) }

// Len is the number of records.
func (e *Editor) Len() int { return e.index(e.bottom()) }

// Modes returns the profile settings.
func (e *Editor) Modes() Modes { return e.modes }

// Page returns the code page.
func (e *Editor) Page() *ebcdic.CodePage { return e.opts.Page }

// SetPage reads the same bytes through another code page.
func (e *Editor) SetPage(page *ebcdic.CodePage) {
	if page == e.opts.Page {
		return
	}
	e.opts.Page = page
	if e.highlight != nil {
		e.highlight, _ = e.compile(e.query) // a string that the page lacks is simply not highlighted
	}
}

// Stats returns what a save should record. The level rises once in a session, with the first change.
func (e *Editor) Stats() Stats {
	stats := e.stats
	if e.Changed() {
		stats.Level = e.workingLevel()
	}
	return stats
}

func (e *Editor) workingLevel() int {
	if e.levelUp {
		return min(e.stats.Level+1, 99)
	}
	return e.stats.Level
}

// Restore replaces the data with recovered records, as one change that UNDO takes back.
func (e *Editor) Restore(records [][]byte) error {
	ids := make([]LineID, len(records))
	for i, record := range records {
		if len(record) > e.opts.Width || (e.opts.Format == Fixed && len(record) != e.opts.Width) {
			return refuse("Record length differs", "Line %d has %d bytes, which this data set cannot hold.", i+1, len(record))
		}
		ids[i] = e.create(Data, record)
	}
	e.splice(e.everything(), ids)
	e.numberBlanks()
	e.setNumbering(e.detectNumbers())
	e.closeGroup()
	e.modes.Caps, e.modes.Language = allCapitals(records, e.opts.Page), e.detectLanguage()
	return nil
}

// Message is what ISPF shows at the top right, and on F1.
type Message struct {
	Short, Long string
	Error       bool // the command failed or did only part of its work
	Ran         bool // despite the error, nothing is wrong with the command as it was typed
}

func say(short, long string, args ...any) Message {
	return Message{Short: short, Long: fmt.Sprintf(long, args...)}
}

func warn(short, long string, args ...any) Message {
	return Message{Short: short, Long: fmt.Sprintf(long, args...), Error: true}
}

func refuse(short, long string, args ...any) error {
	return &search.Error{Short: short, Long: fmt.Sprintf(long, args...)}
}

// letdown is the error of a sound command that did not get what it was after.
type letdown struct{ error }

func (l letdown) Unwrap() error { return l.error }

func regret(short, long string, args ...any) error { return letdown{refuse(short, long, args...)} }

// Explain words an error of this package, or of package search, as a message.
func Explain(err error) Message {
	if e, ok := errors.AsType[*search.Error](err); ok {
		return Message{Short: e.Short, Long: e.Long, Error: true, Ran: errors.As(err, new(letdown))}
	}
	return warn("Command failed", "%v", err)
}

// reshapable refuses whatever would add, remove, reorder or resize undefined records.
func (e *Editor) reshapable() error {
	if e.opts.Format == Undefined {
		return refuse("Length cannot change", "RECFM U data can only be patched: type over it, or CHANGE a string to one of the same length.")
	}
	return nil
}

// padded returns a copy of data that is at least n bytes long.
func padded(data []byte, n int) []byte {
	return ebcdic.Pad(append(make([]byte, 0, max(n, len(data))), data...), n)
}

// fit gives new text the length that its format demands. It never cuts.
func (e *Editor) fit(data []byte) []byte {
	if e.opts.Format == Fixed {
		return ebcdic.Pad(slices.Clip(data), e.opts.Width)
	}
	return ebcdic.Pad(slices.Clip(data), 1)
}

// within returns a blank-padded copy of the part of data inside the bounds.
func (e *Editor) within(data []byte) []byte { return padded(data, e.hi)[e.lo:e.hi:e.hi] }

// withBounded returns data with text, which must fit, in place of what is inside the bounds.
func (e *Editor) withBounded(data, text []byte) []byte {
	out := padded(data, e.hi)
	copy(out[e.lo:e.hi], padded(text, e.hi-e.lo))
	if len(data) <= e.hi {
		out = slices.Clone(ebcdic.TrimBlanks(out))
	}
	return e.fit(out)
}

// indent counts leading blanks.
func indent(text []byte) int {
	n := 0
	for n < len(text) && text[n] == ebcdic.Blank {
		n++
	}
	return n
}

func isBlank(text []byte) bool { return indent(text) == len(text) }

func blanks(n int) []byte { return ebcdic.Pad(nil, n) }

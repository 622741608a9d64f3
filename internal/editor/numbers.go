package editor

import (
	"slices"

	"dslist/internal/ebcdic"
)

// numbering says which sequence fields are kept up: the standard one (the last
// 8 bytes of a fixed record, the first 8 of a variable one) and COBOL's (columns 1 to 6).
type numbering struct {
	std, cobol bool
	levels     bool // the standard field ends in a two-digit modification level
}

const (
	stdWidth   = 8
	cobolWidth = 6
	numberStep = 100
	digitZero  = 0xF0
)

// field is the digits of a sequence number, and whether a level follows them.
type field struct {
	at, digits int
	level      bool
}

func (f field) end() int {
	if f.level {
		return f.at + f.digits + 2
	}
	return f.at + f.digits
}

func (f field) limit() int {
	if f.digits == stdWidth {
		return 99_999_999
	}
	return 999_999
}

func (f field) read(data []byte) (int, bool) {
	if len(data) < f.end() {
		return 0, false
	}
	return digits(data[f.at : f.at+f.digits])
}

func digits(text []byte) (n int, ok bool) {
	for _, c := range text {
		if c < digitZero || c > digitZero+9 {
			return 0, false
		}
		n = n*10 + int(c-digitZero)
	}
	return n, true
}

func putDigits(text []byte, n int) {
	for i := len(text) - 1; i >= 0; i, n = i-1, n/10 {
		text[i] = digitZero + byte(n%10)
	}
}

func (e *Editor) fields(n numbering) []field {
	var fields []field
	if n.cobol {
		fields = append(fields, field{0, cobolWidth, false})
	}
	if n.std {
		f := field{0, stdWidth, n.levels}
		if e.opts.Format == Fixed {
			f.at = e.opts.Width - stdWidth
		}
		if n.levels {
			f.digits -= 2
		}
		fields = append(fields, f)
	}
	return fields
}

// editable is the columns outside the sequence fields.
func (e *Editor) editable() (lo, hi int) {
	lo, hi = e.TextStart(), e.opts.Width
	if e.numbers.cobol {
		lo = cobolWidth
	}
	if e.numbers.std && e.opts.Format == Fixed {
		hi -= stdWidth
	}
	return lo, hi
}

// TextStart is the column that a compiler takes for the first: 8 in numbered variable records.
func (e *Editor) TextStart() int {
	if e.numbers.std && e.opts.Format == Variable {
		return stdWidth
	}
	return 0
}

func (e *Editor) setNumbering(n numbering) {
	e.numbers = n
	e.lo, e.hi = e.editable()
	e.scrollTo(e.lo)
}

func (e *Editor) canNumber() bool {
	return e.opts.Format != Undefined && e.opts.Width > stdWidth+cobolWidth
}

func (e *Editor) detectNumbers() numbering {
	if !e.canNumber() || e.Len() == 0 {
		return numbering{}
	}
	ascends := func(n numbering) bool {
		f, last := e.fields(n)[0], -1
		for _, ln := range e.recordsIn(e.everything()) {
			next, ok := f.read(ln.data)
			if !ok || next <= last {
				return false
			}
			last = next
		}
		return true
	}
	n := numbering{std: ascends(numbering{std: true})}
	// Without stored statistics the last two digits were never a level, and all eight count.
	n.levels = n.std && e.stats.On && !e.opts.New && ascends(numbering{std: true, levels: true})
	n.cobol = e.opts.Format == Fixed && e.lastQualifier() == "COBOL" && ascends(numbering{cobol: true})
	return n
}

// shownNumber is the sequence number that stands in the line command area.
func (e *Editor) shownNumber(data []byte) (int, bool) {
	if fields := e.fields(e.numbers); len(fields) > 0 {
		return fields[0].read(data)
	}
	return 0, false
}

// ModifiedLines is the Mod statistic: the lines whose sequence field has a level other than 00.
func (e *Editor) ModifiedLines() int {
	if !e.numbers.levels {
		return 0
	}
	n, f := 0, e.fields(numbering{std: true, levels: true})[0]
	for _, ln := range e.recordsIn(e.everything()) {
		if level, _ := (field{at: f.at + f.digits, digits: 2}).read(ln.data); level > 0 {
			n++
		}
	}
	return n
}

// keepNumbers gives changed lines the current level and new lines a number.
func (e *Editor) keepNumbers() {
	fields := e.fields(e.numbers)
	if len(fields) == 0 || e.numbers != e.openNumbers {
		return
	}
	ops, std := slices.Clone(e.open), fields[len(fields)-1]
	arrived := map[LineID]bool{}
	for _, op := range ops {
		if op.line != 0 && std.level && !std.onlyDifference(op.before, op.after) {
			e.stamp(op.line, std)
		}
		if op.exchange == nil || len(op.in) == 0 {
			continue
		}
		stayed := staying(op)
		for _, id := range op.in {
			if !stayed[id] {
				arrived[id] = true
			}
		}
	}
	if len(arrived) == 0 {
		return
	}
	isNew := make([]bool, e.used)
	for id := range arrived {
		isNew[id] = true
		if std.level {
			e.stamp(id, std)
		}
	}
	for _, f := range fields {
		e.numberArrivals(f, isNew)
	}
}

func (f field) onlyDifference(a, b []byte) bool {
	return len(a) >= f.end() && len(b) >= f.end() &&
		slices.Equal(a[:f.at], b[:f.at]) && slices.Equal(a[f.end():], b[f.end():])
}

// staying returns the lines that a splice only carried over while deleting others.
func staying(op operation) map[LineID]bool {
	stayed := map[LineID]bool{}
	for _, id := range op.out {
		if len(stayed) < len(op.in) && op.in[len(stayed)] == id {
			stayed[id] = true
		}
	}
	return stayed
}

func (e *Editor) stamp(id LineID, f field) {
	data := padded(e.line(id).data, f.end())
	putDigits(data[f.end()-2:f.end()], e.workingLevel())
	e.set(id, data)
}

func (e *Editor) setNumber(pos int, f field, n int) {
	data := padded(e.at(pos).data, f.end())
	putDigits(data[f.at:f.at+f.digits], n)
	if level := data[f.at+f.digits : f.end()]; f.level {
		if _, ok := digits(level); !ok {
			putDigits(level, 0)
		}
	}
	e.set(e.order[pos], data)
}

// numberArrivals numbers each run of new lines by hundreds, tens or units,
// whichever fits, and pushes later lines up when even units do not.
func (e *Editor) numberArrivals(f field, isNew []bool) {
	for pos := 1; pos < e.bottom(); pos++ {
		if !isNew[e.order[pos]] {
			continue
		}
		last := 0
		if index := e.index(pos); index > 0 {
			last, _ = f.read(e.at(e.positionOfIndex(index - 1)).data)
		}
		end := pos
		for end < e.bottom() && (isNew[e.order[end]] || e.state[end] == special) {
			end++
		}
		next, ok := f.read(e.at(end).data)
		if !ok {
			next = f.limit() + 1
		}
		step := numberStep
		for step > 1 && (last/step+end-pos)*step >= next {
			step /= 10
		}
		for ; pos < e.bottom(); pos++ {
			if e.state[pos] == special {
				continue
			}
			if n, ok := f.read(e.at(pos).data); ok && n > last && !isNew[e.order[pos]] {
				break
			}
			if last = (last/step + 1) * step; last > f.limit() {
				e.renumber(f)
				return
			}
			e.setNumber(pos, f, last)
		}
	}
}

// numberBlanks numbers the recovered lines that had been typed but not yet entered:
// those with an empty field among others that have a number.
func (e *Editor) numberBlanks() {
	for _, f := range e.fields(e.numbers) {
		isNew, missing, sound := make([]bool, e.used), 0, true
		for pos, ln := range e.recordsIn(e.everything()) {
			if _, ok := f.read(ln.data); !ok {
				isNew[e.order[pos]], missing = true, missing+1
				sound = sound && isBlank(padded(ln.data, f.end())[f.at:f.end()])
			}
		}
		if !sound || missing == e.Len() {
			continue
		}
		for id, arrived := range isNew {
			if arrived && f.level {
				e.stamp(LineID(id), f)
			}
		}
		e.numberArrivals(f, isNew)
	}
}

// adopt fits records from elsewhere to this data, or says which one would lose text.
func (e *Editor) adopt(records [][]byte) ([]LineID, error) {
	if err := e.reshapable(); err != nil {
		return nil, err
	}
	ids := make([]LineID, len(records))
	for i, data := range records {
		for _, f := range e.fields(e.numbers) {
			text := padded(data, f.end())[f.at:f.end()]
			if _, numeric := digits(text); numeric {
				continue
			}
			if e.opts.Format == Variable {
				data = slices.Concat(blanks(stdWidth), data)
			} else if !isBlank(text) {
				return nil, refuse("Text in sequence field", "Line %d has text in columns %d to %d, where a number would go. Use NUMBER OFF first.", i+1, f.at+1, f.end())
			}
		}
		if n := len(ebcdic.TrimBlanks(data)); n > e.opts.Width {
			return nil, refuse("Lines too long", "Line %d needs %d columns and there are %d, so nothing was copied.", i+1, n, e.opts.Width)
		}
		ids[i] = e.create(Data, e.fit(data[:min(len(data), e.opts.Width)]))
	}
	return ids, nil
}

package hosttext

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/unicode/norm"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/record"
	"dslist/internal/ebcdic"
)

const defaultTabWidth = 8

// Decoder reads host files as records, one file at a time. Only Page must be set.
type Decoder struct {
	Page *ebcdic.CodePage
	// Encoding is that of files without a byte-order mark. Nil means UTF-8, or UTF-16 where that is plain to see.
	Encoding encoding.Encoding
	// TabWidth is the distance between tab stops: 0 for 8, and below 0 to keep tabs as they are.
	TabWidth int
	// A line that is too long is refused, unless it is to be cut or continued in further records.
	Truncate, Wrap bool
	// Substitute writes a question mark for a character that Page lacks, which is otherwise refused.
	Substitute bool
	// Advise adds to a refusal the flag of put that lifts it.
	Advise bool

	at                                      place
	tabs, cut, wrapped, substituted, padded tally
	head, buffer, rec                       []byte
}

type place struct {
	file string
	line int
}

func (p place) String() string {
	if p.line == 0 {
		return p.file
	}
	return fmt.Sprintf("%s, line %d", p.file, p.line)
}

// tally counts the lines that one thing was done to.
type tally struct {
	count       int
	first, last place
}

func (t *tally) add(at place) {
	if t.count == 0 {
		t.first = at
	}
	if t.count == 0 || at != t.last {
		t.count, t.last = t.count+1, at
	}
}

// Notes says what was done to the files so far, beyond converting them.
func (d *Decoder) Notes() []string {
	var notes []string
	note := func(t tally, format, unit string) {
		if t.count == 1 {
			notes = append(notes, fmt.Sprintf(format+" (%s).", "1 "+unit, t.first))
		} else if t.count > 1 {
			notes = append(notes, fmt.Sprintf(format+" (the first: %s).", fmt.Sprintf("%d %ss", t.count, unit), t.first))
		}
	}
	note(d.tabs, fmt.Sprintf("Expanded tabs to a width of %d in %%s", cmp.Or(d.TabWidth, defaultTabWidth)), "line")
	note(d.cut, "Truncated %s", "long line")
	note(d.wrapped, "Wrapped %s", "long line")
	note(d.substituted, "Substituted ? for what code page "+d.Page.String()+" lacks in %s", "line")
	note(d.padded, "Padded the last record of %s with zeros", "file")
	return notes
}

// Text reads lines as records that fit f. They are not padded. Errors name the file, the line and the column.
func (d *Decoder) Text(file string, r io.Reader, f record.Format) record.Seq {
	return func(yield func([]byte, error) bool) {
		d.at = place{file: file}
		lines, err := d.scanner(r)
		for err == nil && lines.Scan() {
			d.at.line++
			if err = d.convert(lines.Bytes()); err != nil {
				break
			}
			if !d.fit(f, yield) {
				return
			}
		}
		if err == nil {
			if err = lines.Err(); errors.Is(err, bufio.ErrTooLong) {
				d.at.line++
				err = d.refuse(fault.ErrRecordLength, 1, "--binary takes data that is not text", "the line is longer than %d MiB", maxLine>>20)
			}
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

func (d *Decoder) refuse(kind error, column int, advice, format string, args ...any) error {
	if d.Advise {
		format += "; " + advice
	}
	return fault.Errorf(kind, "%s, column %d: %w", d.at, column, fmt.Errorf(format, args...))
}

// convert puts a line into d.rec.
func (d *Decoder) convert(line []byte) error {
	d.rec = d.rec[:0]
	line = norm.NFC.Bytes(line)
	for column := 1; len(line) > 0; column++ {
		r, size := rune(line[0]), 1
		if r >= utf8.RuneSelf {
			if r, size = utf8.DecodeRune(line); size == 1 {
				return d.refuse(fault.ErrInvalid, column, "name the file's encoding, as in --encoding windows-1252, or use --binary",
					"byte X'%02X' is not UTF-8", line[0])
			}
		}
		line = line[size:]
		b, ok := d.Page.Byte(r)
		switch {
		case r == '\t' && d.TabWidth >= 0:
			width := cmp.Or(d.TabWidth, defaultTabWidth)
			if len(d.rec) < maxLine {
				d.rec = ebcdic.Pad(d.rec, (len(d.rec)/width+1)*width)
			}
			d.tabs.add(d.at)
			continue
		case r == 0 && d.Encoding == nil:
			return d.refuse(fault.ErrInvalid, column, "use --binary, or name its encoding with --encoding", "a zero byte shows that this is not text")
		case !ok:
			b, ok = d.Page.Byte(standsFor(r))
		}
		if !ok && !d.Substitute {
			return d.refuse(fault.ErrInvalid, column, "choose another --codepage, or --substitute a question mark",
				"%w", &ebcdic.CharError{Char: r, Column: column, Page: d.Page})
		} else if !ok {
			b, _ = d.Page.Byte('?')
			d.substituted.add(d.at)
		}
		d.rec = append(d.rec, b)
	}
	return nil
}

// fit yields d.rec as records, and reports whether to go on.
func (d *Decoder) fit(f record.Format, yield func([]byte, error) bool) bool {
	rec, limit := d.rec, capacity(f)
	if f.RECFM.Fixed() && len(rec) > limit {
		rec = ebcdic.TrimBlanks(rec) // padding puts back those that fit
	}
	var err error
	switch {
	case len(rec) == 0 && f.RECFM.Undefined():
		err = d.refuse(fault.ErrInvalid, 1, "--binary takes data that is not text", "format U cannot hold an empty line")
	case len(rec) <= limit:
	case d.Truncate:
		d.cut.add(d.at)
		rec = rec[:limit]
	case d.Wrap && limit > 1:
		d.wrapped.add(d.at)
		for len(rec) > limit {
			if !yield(rec[:limit], nil) {
				return false
			}
			if f.RECFM&record.A == 0 {
				rec = rec[limit:]
			} else {
				rec = append(rec[limit-1:limit-1], ebcdic.Blank)[:len(rec)-limit+1] // printed on the next line
			}
		}
	default:
		err = d.refuse(fault.ErrRecordLength, limit+1, "shorten it, or use --truncate or --wrap",
			"the line is too long: it has %d characters, and a record holds %d", len(rec), limit)
	}
	return yield(rec, err) && err == nil
}

// capacity is the longest record that can be written in f, whose blocks may be too short for its LRECL.
func capacity(f record.Format) int {
	if f.RECFM.Variable() && !f.RECFM.Spanned() && f.BlockSize > 0 {
		return max(min(f.MaxRecord(), f.BlockSize-2*rdwSize), 0)
	}
	return f.MaxRecord()
}

package hostlib

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/hosttext"
	"dslist/engine/internal/record"
	"dslist/internal/ebcdic"
)

const ctrlZ = "\x1A"

type line struct{ text, end string }

// text is a file taken apart, so that what an edit does not touch can be put back as it was.
type text struct {
	encoding encoding.Encoding
	mark     []byte
	lines    []line
	tail     string // the Ctrl-Z of a DOS file
}

func (l *Library) split(data []byte) text {
	var t text
	t.encoding, t.mark = hosttext.Detect(data, l.Encoding)
	decoded, _ := t.encoding.NewDecoder().Bytes(data[len(t.mark):]) // what is invalid shows when the records are read
	rest := string(decoded)
	if body := strings.TrimSuffix(strings.TrimSuffix(rest, "\n"), "\r"); strings.HasSuffix(body, ctrlZ) {
		body = strings.TrimRight(body, ctrlZ)
		rest, t.tail = body, rest[len(body):]
	}
	for rest != "" {
		end := strings.IndexAny(rest, "\r\n")
		next := end + 1
		if end < 0 {
			end, next = len(rest), len(rest)
		} else if strings.HasPrefix(rest[end:], "\r\n") {
			next++
		}
		t.lines, rest = append(t.lines, line{rest[:end], rest[end:next]}), rest[next:]
	}
	return t
}

// lineEnd is the one that most lines have.
func (t text) lineEnd() string {
	counts, most := map[string]int{}, "\n"
	if runtime.GOOS == "windows" {
		most = "\r\n"
	}
	for _, ln := range t.lines {
		if counts[ln.end]++; ln.end != "" && counts[ln.end] > counts[most] {
			most = ln.end
		}
	}
	return most
}

// with returns the file with other lines. Those without an end get the usual one.
func (t text) with(lines []line) ([]byte, error) {
	usual, open := t.lineEnd(), len(t.lines) > 0 && t.lines[len(t.lines)-1].end == ""
	var b bytes.Buffer
	for i, ln := range lines {
		switch {
		case open && i == len(lines)-1 && ln.text != "":
			ln.end = ""
		case ln.text == "" && cmp.Or(ln.end, usual) == "\n" && bytes.HasSuffix(b.Bytes(), []byte("\r")):
			ln.end = "\r" // with an LF it would be one CRLF
		default:
			ln.end = cmp.Or(ln.end, usual)
		}
		b.WriteString(ln.text)
		b.WriteString(ln.end)
	}
	b.WriteString(t.tail)
	encoded, err := t.encoding.NewEncoder().Bytes(b.Bytes())
	if err != nil {
		return nil, fault.Errorf(fault.ErrInvalid, "the text has a character that the file's encoding, %v, lacks", t.encoding)
	}
	return slices.Concat(t.mark, encoded), nil
}

// records converts a file for reading.
func (l *Library) records(path string, data []byte) record.Seq {
	l.decoder.Page, l.decoder.Encoding = l.Page, l.Encoding
	return func(yield func([]byte, error) bool) {
		for rec, err := range l.decoder.Text(printable(path), bytes.NewReader(data), l.Format) {
			switch {
			case errors.Is(err, fault.ErrRecordLength):
				err = fmt.Errorf("%w; catalog the library with a greater --lrecl", err)
			case errors.Is(err, fault.ErrInvalid):
				err = fmt.Errorf("%w; the library's --codepage and --encoding say how its text is read", err)
			}
			if !yield(rec, err) {
				return
			}
		}
	}
}

// Notes says what reading has done to the text so far, such as expanding tabs.
func (l *Library) Notes() []string {
	if l.decoder.Page == nil {
		return nil
	}
	return l.decoder.Notes()
}

// compose returns the file for records, in the manner of the old one. A record that the old file had
// keeps its very line: its tabs, its trailing blanks and its line end.
func (ed *Editor) compose(old []byte, records record.Seq) ([]byte, error) {
	key := func(rec []byte) string {
		if ed.format.RECFM.Fixed() {
			rec = ebcdic.TrimBlanks(rec)
		}
		return string(rec)
	}
	var before, after []string
	for rec, err := range records {
		if err != nil {
			return nil, err
		}
		after = append(after, key(rec))
	}
	ed.decoder.Page, ed.decoder.Encoding = ed.library.Page, ed.library.Encoding
	for rec, err := range ed.decoder.Text("", bytes.NewReader(old), ed.format) {
		if err == nil {
			before = append(before, key(rec))
		}
	}
	t := ed.library.split(old)
	if len(before) != len(t.lines) {
		before = nil // it could not be read, so none of it is being saved again
	}
	encoder, lines := hosttext.NewEncoder(ed.library.Page), make([]line, len(after))
	for i, from := range match(before, after) {
		if from >= 0 {
			lines[i] = t.lines[from]
		}
		if from < 0 || i == len(lines)-1 && from != len(before)-1 && strings.HasSuffix(lines[i].text, ctrlZ) { // which there would be taken for the end
			lines[i].text = string(encoder.AppendLine(nil, []byte(after[i]), ed.format.RECFM))
		}
	}
	if encoder.Controls > 0 {
		ed.update.Notef("Control characters are in the host files as visible stand-ins, which read back as the same bytes.")
	}
	data, err := t.with(lines)
	if now, _ := hosttext.Detect(data, ed.library.Encoding); err != nil || now == t.encoding {
		return data, err
	}
	// It is UTF-16 without a mark, and no longer plain to see as that.
	mark, err := t.encoding.NewEncoder().Bytes([]byte("\uFEFF"))
	return append(mark, data...), err
}

// match returns for each record after a change the index of an equal one before it, or -1.
// Where several are equal, it takes the one that goes on from the last match.
func match(before, after []string) []int {
	places := map[string][]int{}
	for i, rec := range before {
		places[rec] = append(places[rec], i)
	}
	from, end := make([]int, len(after)), len(after)
	for n := len(before) - 1; n >= 0 && end > 0 && before[n] == after[end-1]; n-- {
		end--
		from[end] = n
	}
	next := 0
	for i, rec := range after[:end] {
		from[i] = -1
		if equal := places[rec]; len(equal) > 0 {
			at, _ := slices.BinarySearch(equal, next)
			if from[i] = equal[min(at, len(equal)-1)]; len(equal) == 1 || from[i] <= next+1 {
				next = from[i] + 1
			}
		}
	}
	return from
}

package hosttext

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/encoding"
)

const (
	bufferSize = 64 << 10
	maxLine    = 64 << 20 // bytes of UTF-8: room for the longest spanned record
	ctrlZ      = "\x1A"
)

// scanner returns the lines of r, in UTF-8.
func (d *Decoder) scanner(r io.Reader) (*bufio.Scanner, error) {
	if d.head == nil {
		d.head, d.buffer = make([]byte, bufferSize), make([]byte, bufferSize)
	}
	n, err := io.ReadFull(r, d.head)
	from, mark := Detect(d.head[:n], d.Encoding)
	var text io.Reader = bytes.NewReader(d.head[len(mark):n])
	if err == nil {
		text = io.MultiReader(text, r)
	} else if !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, err
	}
	if from != encoding.Nop {
		text = from.NewDecoder().Reader(text)
	}
	lines := bufio.NewScanner(text)
	lines.Buffer(d.buffer, maxLine)
	lines.Split(new(splitter).split)
	return lines, nil
}

// splitter ends lines at LF, CRLF and CR, and drops the Ctrl-Z that closes a DOS file.
type splitter struct {
	seen int // bytes known to hold no line end
}

func (s *splitter) split(data []byte, atEOF bool) (advance int, line []byte, _ error) {
	end := s.seen
	for end < len(data) && data[end] != '\n' && data[end] != '\r' {
		end++
	}
	advance = min(end+1, len(data))
	if bytes.HasPrefix(data[end:], []byte("\r\n")) {
		advance++
	}
	if advance == len(data) && !atEOF {
		s.seen = end
		return 0, nil, nil
	}
	s.seen, line = 0, data[:end]
	if advance == len(data) {
		if line = bytes.TrimRight(line, ctrlZ); len(line) == 0 && (end > 0 || advance == 0) {
			return advance, nil, nil
		}
	}
	return advance, line, nil
}

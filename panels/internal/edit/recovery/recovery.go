// Package recovery keeps the unsaved data of edits in files, one to a member or data set.
//
// A file is:
//
//	the line "dslist edit recovery 1", in which 1 is the version
//	a line of JSON: the Header
//	each record: its length as a varint, then its bytes
//	the CRC-32C of all that, in 4 bytes, high byte first
package recovery

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"path/filepath"
	"time"

	"github.com/spf13/afero"
)

const (
	magic     = "dslist edit recovery "
	version   = 1
	extension = ".edit"
	maxHeader = 1 << 16
)

// Key says what was edited.
type Key struct {
	Image   string `json:"image"` // the absolute path; empty for a library of host files
	DataSet []byte `json:"data_set"`
	Member  []byte `json:"member"`
}

// Header describes an edit.
type Header struct {
	Key
	Title string    `json:"title"` // the name, for people
	RECFM string    `json:"recfm"`
	Width int       `json:"width"`
	Base  Sum       `json:"base"` // of the stored data that the edit began from
	Time  time.Time `json:"time"`
}

// Sum tells one set of records from another.
type Sum uint32

// SumOf returns the sum of records.
func SumOf(records [][]byte) Sum {
	sum := crc32.New(crc32.MakeTable(crc32.Castagnoli))
	w := bufio.NewWriterSize(sum, maxHeader)
	writeRecords(w, records)
	_ = w.Flush() // a hash takes every write
	return Sum(sum.Sum32())
}

// writeRecords leaves any error for Flush to return.
func writeRecords(w *bufio.Writer, records [][]byte) {
	for _, record := range records {
		_, _ = w.Write(binary.AppendUvarint(w.AvailableBuffer(), uint64(len(record))))
		_, _ = w.Write(record)
	}
}

// Store is the folder of recovery files.
type Store struct {
	FS  afero.Fs
	Dir string
}

// Path returns the name of a key's file.
func (s Store) Path(k Key) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%q %x %x", k.Image, k.DataSet, k.Member))
	return filepath.Join(s.Dir, fmt.Sprintf("%x%s", sum[:12], extension))
}

// Write replaces the file of an edit, whole or not at all.
func (s Store) Write(h Header, records [][]byte) error {
	if err := s.FS.MkdirAll(s.Dir, 0o700); err != nil {
		return err
	}
	path := s.Path(h.Key)
	f, err := s.FS.Create(draft(path))
	if err != nil {
		return err
	}
	// Sync before the rename, so that the name never leads to half a file.
	if err = errors.Join(encode(f, h, records), f.Sync(), f.Close()); err != nil {
		return errors.Join(err, s.FS.Remove(draft(path)))
	}
	return s.FS.Rename(draft(path), path)
}

func draft(path string) string { return path + ".new" }

func encode(out io.Writer, h Header, records [][]byte) error {
	header, err := json.Marshal(h)
	if err != nil {
		return err
	}
	sum := crc32.New(crc32.MakeTable(crc32.Castagnoli))
	w := bufio.NewWriterSize(io.MultiWriter(out, sum), maxHeader)
	_, _ = fmt.Fprintf(w, "%s%d\n%s\n", magic, version, header) // Flush returns the error
	writeRecords(w, records)
	if err := w.Flush(); err != nil {
		return err
	}
	_, err = out.Write(sum.Sum(nil))
	return err
}

// Read returns an edit. The error matches fs.ErrNotExist if there is none.
func (s Store) Read(k Key) (Header, [][]byte, error) {
	data, err := afero.ReadFile(s.FS, s.Path(k))
	if err != nil {
		return Header{}, nil, err
	}
	h, records, err := decode(data)
	return h, records, about(s.Path(k), err)
}

func about(path string, err error) error {
	if err != nil {
		return fmt.Errorf("the edit recovery file %s cannot be read: %w", path, err)
	}
	return nil
}

func decodeHeader(data []byte) (h Header, rest []byte, err error) {
	first, rest, _ := bytes.Cut(data, []byte("\n"))
	if got, ours := bytes.CutPrefix(first, []byte(magic)); !ours {
		return h, nil, errors.New("it does not begin as such files do")
	} else if string(got) != fmt.Sprint(version) {
		return h, nil, fmt.Errorf("it is version %.8q, and this program reads version %d", got, version)
	}
	header, rest, _ := bytes.Cut(rest, []byte("\n"))
	err = json.Unmarshal(header, &h)
	return h, rest, err
}

func decode(data []byte) (Header, [][]byte, error) {
	h, rest, err := decodeHeader(data)
	if err != nil {
		return h, nil, err
	}
	end := len(data) - crc32.Size
	if len(rest) < crc32.Size || binary.BigEndian.Uint32(data[end:]) != crc32.Checksum(data[:end], crc32.MakeTable(crc32.Castagnoli)) {
		return h, nil, errors.New("its checksum is wrong")
	}
	var records [][]byte
	for rest = rest[:len(rest)-crc32.Size]; len(rest) > 0; {
		size, n := binary.Uvarint(rest)
		if n <= 0 || size > uint64(len(rest)-n) {
			return h, nil, errors.New("a record runs past its end")
		}
		records, rest = append(records, rest[n:][:size:size]), rest[n:][size:]
	}
	return h, records, nil
}

// Remove deletes the file of an edit, if there is one.
func (s Store) Remove(k Key) error {
	for _, path := range []string{draft(s.Path(k)), s.Path(k)} {
		if exists, _ := afero.Exists(s.FS, path); !exists {
			continue
		}
		if err := s.FS.Remove(path); err != nil {
			return err
		}
	}
	return nil
}

// List returns the headers that can be read, and an error about the others.
func (s Store) List() (headers []Header, problems error) {
	files, err := afero.ReadDir(s.FS, s.Dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	problems = err
	for _, file := range files {
		if path := filepath.Join(s.Dir, file.Name()); filepath.Ext(path) == extension {
			h, err := s.header(path)
			if problems = errors.Join(problems, about(path, err)); err == nil {
				headers = append(headers, h)
			}
		}
	}
	return headers, problems
}

func (s Store) header(path string) (Header, error) {
	f, err := s.FS.Open(path)
	if err != nil {
		return Header{}, err
	}
	data, err := io.ReadAll(io.LimitReader(f, maxHeader))
	if err = errors.Join(err, f.Close()); err != nil {
		return Header{}, err
	}
	h, _, err := decodeHeader(data)
	return h, err
}

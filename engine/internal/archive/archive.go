// Package archive presents an XMIT file or an IEBCOPY unload as read-only data sets.
// Opening one reads only its headers, so that a folder of them mounts quickly; the data is read when it is wanted.
package archive

import (
	"bufio"
	"io"
	"slices"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/netdata"
	"dslist/engine/internal/record"
	"dslist/engine/internal/unload"
)

// Form is a kind of archive.
type Form string

// The forms.
const (
	XMIT   Form = "XMIT file"
	Unload Form = "IEBCOPY unload"
)

const (
	// SniffSize is how much of a file Is needs.
	SniffSize = 16
	// MaxSize bounds an archive, whose data is held in memory while it is in use.
	MaxSize = 1<<31 - 1

	maxMessage = 10000 // lines
)

// Is reports whether a file that starts with these bytes is an archive, or once was.
func Is(start []byte) bool { return netdata.Is(start) || unload.Is(start) || translated(start) }

// translated reports an XMIT file that a transfer has turned into ASCII or UTF-8.
func translated(start []byte) bool {
	for at := 2; at <= 4 && at+7 <= len(start); at++ {
		if string(start[at:at+7]) == "INMR01\x00" {
			return true
		}
	}
	return false
}

// Source reads an archive's bytes from the start.
type Source func() (io.ReadCloser, error)

// Archive is an archive's headers.
type Archive struct {
	Form Form
	// Header is zero for an unload.
	Header netdata.Header
	// Message is the lines that the sender wrote, in EBCDIC.
	Message [][]byte
	// Files are its data sets. There is at least one: a message that was sent alone counts as one.
	Files []*File

	source Source
	cache  *Cache
}

// File is one data set in an archive.
type File struct {
	netdata.File
	archive *Archive
	index   int // in Header.Files
}

// Open reads the headers.
func Open(source Source, cache *Cache) (*Archive, error) {
	file, err := source()
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // only read
	a, in := &Archive{source: source, cache: cache}, bufio.NewReader(file)
	switch start, _ := in.Peek(SniffSize); {
	case netdata.Is(start):
		a.Form = XMIT
		err = a.readHeader(in)
	case unload.Is(start):
		a.Form, a.Files = Unload, []*File{{File: netdata.File{Unloaded: true}, archive: a}}
		err = a.Files[0].readAttributes(unload.Records(in))
	case translated(start):
		err = fault.Errorf(fault.ErrDamaged, "it is an XMIT file that was translated to ASCII on the way: transfer it again, as binary")
	default:
		err = fault.Errorf(fault.ErrInvalid, "it is neither an XMIT file nor an IEBCOPY unload")
	}
	if err != nil {
		return nil, err
	}
	return a, nil
}

func (a *Archive) readHeader(in io.Reader) error {
	r, err := netdata.NewReader(in)
	if err != nil {
		return err
	}
	a.Header = r.Header
	for i, described := range r.Files {
		f := &File{described, a, i}
		if f.Message {
			a.readMessage(f.split(r.Records(i), new(int)))
		} else if f.Unloaded && f.Utility == "" {
			// What INMR02 says will do for a list. The fault comes up again when the data is read.
			_ = f.readAttributes(r.Records(i))
		}
		if !f.Unloaded {
			f.Format = usable(f.Format)
		}
		if !f.Message || len(a.Files) == 0 && i == len(r.Files)-1 {
			a.Files = append(a.Files, f)
		}
	}
	return nil
}

// readMessage keeps what can be read. Damage here also spoils the data set that follows, and is reported there.
func (a *Archive) readMessage(lines record.Seq) {
	for line, err := range lines {
		if err != nil || len(a.Message) == maxMessage {
			return
		}
		a.Message = append(a.Message, slices.Clone(line))
	}
}

func (f *File) readAttributes(records record.Seq) error {
	for first, err := range records {
		if err != nil {
			return err
		}
		attributes, err := unload.DecodeAttributes(first)
		if err == nil {
			f.Format, f.PDSE, f.Programs = attributes.Format, f.PDSE || attributes.PDSE, f.Programs || attributes.Programs
		}
		return err
	}
	return fault.Errorf(fault.ErrDamaged, "the IEBCOPY unload is empty")
}

// usable completes the format of sequential data: senders other than TSO leave parts of it out.
func usable(f record.Format) record.Format {
	if f.RECFM&record.U == 0 {
		f.RECFM = record.V | record.B
	}
	if f.RECFM.Variable() && (f.LRECL <= 4 || record.Check(record.Format{RECFM: f.RECFM, LRECL: f.LRECL}) != nil) {
		f.LRECL = block.MaxSize - 4
	}
	if f.BlockSize == 0 || record.Check(f) != nil {
		if f.BlockSize = record.BestSize(f, block.MaxSize); f.BlockSize == 0 {
			f.BlockSize = block.MaxSize
		}
	}
	return f
}

// Unreadable says why the data cannot be read at all, though the file may be sound.
func (f *File) Unreadable() error {
	switch f.Utility {
	case "":
		return nil
	case "AMSCIPHR":
		return fault.Errorf(fault.ErrUnsupported, "it was enciphered when it was sent, and only TSO's RECEIVE can decipher it")
	}
	return fault.Errorf(fault.ErrUnsupported, "it was prepared by the program %s, whose form dslist does not read", f.Utility)
}

// split streams the file's records. Some senders put many fixed-length ones in one; short counts those that are not whole.
func (f *File) split(records record.Seq, short *int) record.Seq {
	if !f.Format.RECFM.Fixed() || f.Format.LRECL == 0 {
		return records
	}
	return func(yield func([]byte, error) bool) {
		for several, err := range records {
			for first := true; first || len(several) > 0; first = false {
				n := min(len(several), f.Format.LRECL)
				if n < f.Format.LRECL && err == nil {
					*short++
				}
				if !yield(several[:n], err) {
					return
				}
				several = several[n:]
			}
		}
	}
}

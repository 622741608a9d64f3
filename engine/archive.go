package engine

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"

	"dslist/engine/internal/archive"
	"dslist/engine/internal/fact"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/hosttext"
	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
	"dslist/internal/ebcdic"
)

// ArchiveInfo describes an XMIT file or an IEBCOPY unload.
type ArchiveInfo struct {
	// Volume is what stands for the archive where a volume is named.
	Volume
	// From and To are NODE.USER. They, Sent and Message are zero for an unload.
	From, To string
	Sent     time.Time
	// Message is the sender's, in lines that are safe to show.
	Message []string
	// DataSets has at least one, and seldom more. One that was sent without a name is named after the archive.
	DataSets []DataSet
}

// DescribeArchive describes an archive that is mounted or open.
func (s *System) DescribeArchive(volumeID string) (ArchiveInfo, error) {
	v, err := s.volume(volumeID)
	if err != nil {
		return ArchiveInfo{}, err
	}
	if v.archive == nil {
		return ArchiveInfo{}, fault.Errorf(ErrInvalid, "volume %s is a disk, not an archive", v.id)
	}
	return s.describeArchive(v), nil
}

func (s *System) describeArchive(v *volume) ArchiveInfo {
	info := ArchiveInfo{Volume: v.describe()}
	if h := v.archive.Header; v.archive.Form == archive.XMIT {
		info.From, info.To, info.Sent = h.From.String(), h.To.String(), h.Sent
	}
	for _, l := range v.contents {
		info.DataSets = append(info.DataSets, l.DataSet)
	}
	page := s.CodePage(info.DataSets[0].Name)
	numbered := hosttext.Numbered(record.FromSlice(v.archive.Message), record.F) // TSO's editor numbers the lines
	for _, line := range v.archive.Message {
		if numbered && len(line) == 80 {
			line, _ = hosttext.SplitNumber(line, record.F)
		}
		info.Message = append(info.Message, page.Display(ebcdic.TrimBlanks(line)))
	}
	return info
}

// OpenArchive opens an archive for a while. where is a host file, or else the name of a member or sequential
// data set that holds one, on the volume given if any. The archive is in no list: its data sets are reached by
// the names that are returned, until CloseArchive.
func (s *System) OpenArchive(ctx context.Context, where, volumeID string) (ArchiveInfo, error) {
	v, err := s.findArchive(ctx, where, volumeID)
	return s.admit(v, err)
}

// OpenStoredArchive is OpenArchive for a member or data set.
func (s *System) OpenStoredArchive(ctx context.Context, n Name) (ArchiveInfo, error) {
	return s.admit(s.readStoredArchive(ctx, n))
}

func (s *System) admit(v *volume, err error) (ArchiveInfo, error) {
	if err != nil {
		return ArchiveInfo{}, err
	}
	s.mu.Lock()
	s.identify(v)
	s.guests = append(s.guests, v)
	s.mu.Unlock()
	return s.describeArchive(v), nil
}

// CloseArchive lets go of what OpenArchive opened.
func (s *System) CloseArchive(volumeID string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.guests = slices.DeleteFunc(s.guests, func(v *volume) bool { return v.id == volumeID })
}

// isStoredName reports a path that is no file, but could name a data set.
func (s *System) isStoredName(path string) bool {
	if _, err := s.options.FS.Stat(path); !errors.Is(err, fs.ErrNotExist) {
		return false
	}
	n, err := s.ParseName(path)
	return err == nil && names.CheckDataSet(n.DataSet) == nil
}

func (s *System) findArchive(ctx context.Context, where, volumeID string) (*volume, error) {
	if !s.isStoredName(where) {
		v := &volume{path: where, absolute: absolute(where)}
		return v, s.openArchiveFile(v)
	}
	n, _ := s.ParseName(where)
	n.Volume = volumeID
	if _, err := s.locate(n); errors.Is(err, ErrNotFound) {
		return nil, missingFile{where}
	}
	return s.readStoredArchive(ctx, n)
}

// missingFile is both kinds of not being there.
type missingFile struct{ path string }

func (m missingFile) Error() string   { return m.path + ": no such file or data set" }
func (missingFile) Is(err error) bool { return err == fs.ErrNotExist || err == ErrNotFound }

func (s *System) isArchiveFile(path string) bool {
	file, err := s.options.FS.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // only read
	start := make([]byte, archive.SniffSize)
	n, _ := io.ReadFull(file, start)
	return archive.Is(start[:n])
}

func tooLarge(what string) error {
	return fault.Errorf(ErrUnsupported, "%s is larger than the 2 GB that an archive may have", what)
}

func (s *System) openArchiveFile(v *volume) error {
	first, err := s.options.FS.Stat(v.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return missingFile{v.path}
	case err != nil:
		return err
	case !first.Mode().IsRegular():
		return fault.Errorf(ErrInvalid, "%s is not a file", v.path)
	case first.Size() > archive.MaxSize:
		return tooLarge(v.path)
	}
	size, modified, base := first.Size(), first.ModTime(), filepath.Base(v.path)
	return s.fillArchive(v, strings.TrimSuffix(base, filepath.Ext(base)), func() (io.ReadCloser, error) {
		if now, err := s.options.FS.Stat(v.path); err == nil && (now.Size() != size || !now.ModTime().Equal(modified)) {
			return nil, fault.Errorf(ErrChanged, "%s has changed since it was opened: open it again", v.path)
		}
		return s.options.FS.Open(v.path)
	})
}

// readStoredArchive copies an archive out of a member or data set, so that it holds no lock afterwards.
func (s *System) readStoredArchive(ctx context.Context, n Name) (*volume, error) {
	r, err := s.Read(ctx, n, ReadOptions{})
	if err != nil {
		return nil, err
	}
	defer r.Close()
	var data []byte
	for rec, err := range r.All() {
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if len(data) > archive.MaxSize-len(rec) {
			return nil, tooLarge(n.String())
		}
		if data = append(data, rec...); len(data) >= archive.SniffSize && !archive.Is(data) {
			break
		}
	}
	v, stem := &volume{path: n.String(), codePage: s.CodePage(r.Name).String()}, n.Member.String()
	if n.Member.IsZero() {
		stem = strings.TrimSuffix(n.DataSet.String(), filepath.Ext(n.DataSet.String()))
	}
	return v, s.fillArchive(v, stem, func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(data)), nil })
}

// fillArchive reads an archive's headers. A data set without a name gets one made from stem.
func (s *System) fillArchive(v *volume, stem string, source archive.Source) (err error) {
	if v.archive, err = archive.Open(source, &s.archives); err != nil {
		return fmt.Errorf("%s: %w", v.path, err)
	}
	for i, f := range v.archive.Files {
		l := &located{volumes: []*volume{v}, archived: f, DataSet: DataSet{
			Name: Name{DataSet: f.Name}, Kind: Archive, DSORG: "PS", Library: f.Unloaded, Format: f.Format, UsedPercent: -1,
		}}
		if sent := v.archive.Header.Sent; !sent.IsZero() {
			l.Created = sent.Truncate(24 * time.Hour)
		}
		if f.Name.IsZero() || slices.ContainsFunc(v.contents, func(o *located) bool { return o.Name == l.Name }) {
			l.Name.DataSet = nameFrom(stem, i)
		}
		if f.Unloaded {
			l.library, l.DSORG = archive.Library{File: f}, map[bool]string{false: "PO", true: "PO-E"}[f.PDSE]
		} else {
			l.sequential = archive.Sequential{File: f}
		}
		if why := f.Unreadable(); why != nil {
			l.opaque = fmt.Errorf("%s: %w", v.path, why)
		}
		l.Problem, l.readOnly = l.opaque, v.writable()
		v.contents = append(v.contents, l)
	}
	return nil
}

// nameFrom makes a valid name of a file's: test_seq gives TEST.SEQ. Later files of the archive are numbered.
func nameFrom(stem string, index int) DataSetName {
	var qualifiers []string
	for word := range strings.FieldsFuncSeq(strings.ToUpper(stem), func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("$#@", r)
	}) {
		if unicode.IsDigit(rune(word[0])) {
			word = "#" + word
		}
		if word = word[:min(len(word), 8)]; len(strings.Join(qualifiers, "."))+len(word) < 35 {
			qualifiers = append(qualifiers, word)
		}
	}
	text := cmp.Or(strings.Join(qualifiers, "."), "UNNAMED")
	if index > 0 {
		text += fmt.Sprintf(".FILE%d", index+1)
	}
	name, _ := names.ParseDataSet(text, ebcdic.Default()) // made to be valid
	return name
}

// archiveSerial is the serial of the nth archive, in six characters as far as they go.
func archiveSerial(n int) string {
	number := fmt.Sprintf("%02d", n)
	return "XMIT"[:max(6-len(number), 1)] + number
}

// archiveFacts says where a data set in an archive came from.
func (s *System) archiveFacts(l *located) fact.List {
	if l.archived == nil {
		return nil
	}
	const group = "Archive"
	var f fact.List
	info := s.describeArchive(l.volumes[0])
	f.Text(group, "archive", info.Format, info.Path)
	if info.From != "" {
		f.Text(group, "sent_from", "Sent from", info.From)
		f.Text(group, "sent_to", "Sent to", info.To)
	}
	if !info.Sent.IsZero() {
		f.Text(group, "sent", "Sent at", info.Sent.Format("2006/01/02 15:04:05"))
	}
	if l.archived.Programs {
		f.Text(group, "program_objects", "Program objects", "YES: they are listed, but cannot be read or received")
	}
	f.Int(group, "message_lines", "Lines of message", len(info.Message))
	return f
}

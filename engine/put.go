package engine

import (
	"context"
	"errors"
	"hash/crc32"
	"io"
	"slices"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/hostfolder"
	"dslist/engine/internal/hosttext"
)

// PutOptions says how host files become records.
type PutOptions struct {
	WriteOptions
	Form Form
	// Encoding is that of text without a byte-order mark, such as windows-1252. Empty means UTF-8 or UTF-16.
	Encoding string
	// TabWidth is the distance between tab stops: 0 for 8, and below 0 to keep tabs as they are.
	TabWidth int
	// A line that is too long is refused, unless it is to be cut or continued in further records.
	Truncate, Wrap bool
	// Substitute writes a question mark for a character that the code page lacks, which is otherwise refused.
	Substitute bool
	// RequireStats refuses a folder in which Get has not kept statistics.
	RequireStats bool
}

// importer is one Put.
type importer struct {
	hosttext.Decoder
	system  *System
	options PutOptions
}

func (s *System) newImporter(n Name, o PutOptions) (*importer, error) {
	d, err := s.Stat(n)
	if err != nil {
		return nil, err
	}
	if o.NoReplace && !o.Append && !d.Library && n.Member.IsZero() && d.UsedTracks > 0 {
		return nil, fault.Errorf(ErrExists, "%s has data already", d.Name)
	}
	if o.TabWidth > 255 {
		return nil, fault.Errorf(ErrInvalid, "tab stops may be 255 columns apart at most, not %d", o.TabWidth)
	}
	im := &importer{system: s, options: o, Decoder: hosttext.Decoder{
		Page: s.CodePage(d.Name), TabWidth: o.TabWidth, Truncate: o.Truncate, Wrap: o.Wrap, Substitute: o.Substitute, Advise: true,
	}}
	if o.Encoding != "" {
		im.Encoding, err = hosttext.LookupEncoding(o.Encoding)
	}
	return im, err
}

func (im *importer) records(name string, r io.Reader, f Format) Records {
	switch im.options.Form {
	case AsBinary:
		return im.Binary(name, r, f)
	case AsRDW:
		return im.RDW(name, r, f)
	}
	return im.Text(name, r, f)
}

// PutFrom is Write for a stream of host bytes, which errors call by name. It holds its locks while it reads.
func (s *System) PutFrom(ctx context.Context, name string, r io.Reader, n Name, o PutOptions) (Transfer, error) {
	im, err := s.newImporter(n, o)
	if err != nil {
		return Transfer{}, err
	}
	if o.RequireStats {
		return Transfer{}, fault.Errorf(ErrInvalid, "statistics are kept for a folder, and %s is none", name)
	}
	notes, err := s.Write(ctx, n, func(f Format) Records { return im.records(name, r, f) }, o.WriteOptions)
	if err != nil {
		return Transfer{}, err
	}
	return Transfer{1, append(im.Notes(), notes...)}, nil
}

// Put writes a file to a member or a sequential data set, or the files of a folder to a library, as one transaction.
// A member is named after its file, without the extension. What Get has kept in the folder is restored.
func (s *System) Put(ctx context.Context, path string, n Name, o PutOptions) (Transfer, error) {
	info, err := s.FS().Stat(path)
	if err != nil {
		return Transfer{}, hostfolder.Unreadable(err)
	}
	if info.IsDir() {
		return s.putFolder(ctx, path, n, o)
	}
	file, err := s.FS().Open(path)
	if err != nil {
		return Transfer{}, hostfolder.Unreadable(err)
	}
	defer func() { _ = file.Close() }()
	return s.PutFrom(ctx, path, &meteredReader{Reader: file, size: info.Size(), report: progressOf(ctx)}, n, o)
}

type meteredReader struct {
	io.Reader
	done, size int64
	report     func(done, total int64)
}

func (m *meteredReader) Read(p []byte) (int, error) {
	n, err := m.Reader.Read(p)
	m.done += int64(n)
	m.report(m.done, m.size)
	return n, err
}

func (s *System) putFolder(ctx context.Context, folder string, n Name, o PutOptions) (Transfer, error) {
	if !n.Member.IsZero() {
		return Transfer{}, fault.Errorf(ErrInvalid, "%s is a folder, whose files become members: give %s without a member", folder, n.DataSet)
	}
	im, err := s.newImporter(n, o)
	if err != nil {
		return Transfer{}, err
	}
	files, notes, err := hostfolder.List(s.FS(), folder, im.Page)
	if err != nil {
		return Transfer{}, err
	}
	kept := hostfolder.NewManifest(string(o.Form))
	if !o.NoStats && !o.Append {
		err = kept.Read(s.FS(), folder)
	}
	switch {
	case err != nil:
		return Transfer{}, err
	case kept.Found:
		notes = append(notes, "Took statistics and aliases from "+hostfolder.ManifestName+".")
	case o.RequireStats:
		return Transfer{}, fault.Errorf(ErrNotFound, "%s has no %s to take statistics from: get --stats writes one", folder, hostfolder.ManifestName)
	}
	isFile := make(map[MemberName]bool, len(files))
	for _, file := range files {
		isFile[file.Member] = true
	}
	report := progressOf(ctx)
	written, err := s.WriteMembers(ctx, n, func(yield func(NewMember, error) bool) {
		for i, file := range files {
			report(int64(i), int64(len(files)))
			m := NewMember{Name: file.Member, AnyName: file.InHex, Records: im.source(file.Path)}
			var err error
			if entry := kept.Find(file.Member); entry != nil {
				err = im.restore(&m, file.Path, entry, isFile)
			}
			if !yield(m, err) {
				return
			}
		}
	}, o.WriteOptions)
	if err != nil {
		return Transfer{}, err
	}
	return Transfer{len(files), slices.Concat(notes, im.Notes(), written)}, nil
}

func (im *importer) source(path string) Source {
	return func(f Format) Records {
		return func(yield func([]byte, error) bool) {
			file, err := im.system.FS().Open(path)
			if err != nil {
				yield(nil, hostfolder.Unreadable(err))
				return
			}
			defer func() { _ = file.Close() }()
			im.records(path, file, f)(yield)
		}
	}
}

// restore gives a member what Get kept of it. A file that has been edited since counts as one more save.
// A file that has the name of an alias stands for itself.
func (im *importer) restore(m *NewMember, path string, kept *hostfolder.Entry, isFile map[MemberName]bool) error {
	if kept.Module {
		return fault.Errorf(ErrUnsupported, "%s was a load module, which cannot be rebuilt from a file: use transmit and receive", path)
	}
	for _, alias := range kept.Aliases {
		if !isFile[alias.Name.Member] {
			m.Aliases = append(m.Aliases, Member{Name: alias.Name.Member, UserData: alias.UserData})
		}
	}
	m.UserData = append([]byte{}, kept.UserData...)
	old, has := Member{UserData: kept.UserData}.Stats()
	if !has {
		return nil
	}
	file, err := im.system.FS().Open(path)
	if err != nil {
		return hostfolder.Unreadable(err)
	}
	check := crc32.NewIEEE()
	_, err = io.Copy(check, file)
	if check.Sum32() != kept.CRC {
		m.UserData, m.Stats = nil, &Stats{Version: old.Version, Level: old.Level + 1, Created: old.Created, Initial: old.Initial, Modified: old.Modified}
	}
	return errors.Join(err, file.Close())
}

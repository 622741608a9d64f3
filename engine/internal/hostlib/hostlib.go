// Package hostlib is a library whose members are text files of the host: those in a folder (a dynamic PDS),
// those that catalog entries name (a static PDS), or both. The files hold nothing but their text, so a member
// has no alias, and its statistics come from the file.
package hostlib

import (
	"context"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/afero"
	"golang.org/x/text/encoding"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fact"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/hosttext"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
	"dslist/internal/ebcdic"
)

// maxFile bounds a member's file, which is held in memory whole.
const maxFile = 256 << 20

// Library implements library.Library.
type Library struct {
	FS   afero.Fs
	Name names.DataSet
	// Home is the catalog's folder.
	Home string
	// Folder and Extensions are set for a dynamic PDS.
	Folder     string
	Extensions []string
	// AnyCase admits file names in any letter case, as on Windows.
	AnyCase bool
	// Files are the catalog's member entries, as it spells them.
	Files  map[names.Member]string
	Format record.Format
	Page   *ebcdic.CodePage
	// Encoding is that of files without a byte-order mark. Nil means UTF-8.
	Encoding encoding.Encoding

	decoder hosttext.Decoder
	listing *listing // as last seen
}

// Dynamic reports whether the members are those of a folder.
func (l *Library) Dynamic() bool { return l.Folder != "" }

// Entries implements library.Library.
func (l *Library) Entries() iter.Seq2[[]member.Entry, error] {
	const batchSize = 500 // each file is read, to count its lines
	return func(yield func([]member.Entry, error) bool) {
		found, err := l.list()
		if err != nil || len(found.members) == 0 {
			yield(nil, err)
			return
		}
		for some := range slices.Chunk(slices.SortedFunc(maps.Keys(found.members), names.Member.Compare), batchSize) {
			batch := make([]member.Entry, len(some))
			for i, name := range some {
				batch[i] = l.entry(name, found.members[name])
			}
			if !yield(batch, nil) {
				return
			}
		}
	}
}

// entry describes a file. One that cannot be read has no statistics, and says why when it is opened.
func (l *Library) entry(name names.Member, f file) member.Entry {
	e := member.Entry{Name: name, TTR: f.token}
	data, err := l.read(f)
	if err != nil {
		return e
	}
	t, lines := f.changed.Local(), len(l.split(data).lines)
	changed := time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, time.UTC)
	return member.WithStats(e, member.Stats{Version: 1, Created: changed, Changed: changed, Lines: lines, Initial: lines})
}

func (l *Library) read(f file) ([]byte, error) {
	if f.size > maxFile {
		return nil, tooLarge(f.path)
	}
	return afero.ReadFile(l.FS, f.path)
}

func tooLarge(path string) error {
	return fault.Errorf(fault.ErrUnsupported, "%s: the file of a member may have %d MB at most", path, maxFile>>20)
}

// Find implements library.Library.
func (l *Library) Find(name names.Member) (member.Entry, error) {
	found, err := l.list()
	if err != nil {
		return member.Entry{}, err
	}
	f, err := found.find(name)
	if err != nil {
		return member.Entry{}, err
	}
	return l.entry(name, f), nil
}

// Open implements library.Library.
func (l *Library) Open(e member.Entry) (block.Reader, error) {
	if l.listing == nil {
		if _, err := l.list(); err != nil {
			return nil, err
		}
	}
	f, err := l.listing.find(e.Name)
	if err != nil {
		return nil, err
	}
	data, err := l.read(f)
	if err != nil {
		return nil, err
	}
	var blocks []block.Block
	for b, err := range record.Pack(l.Format, l.records(f.path, data)) {
		if err != nil {
			return nil, err
		}
		blocks = append(blocks, block.Block{Data: slices.Clone(b.Data)})
	}
	return block.FromSlice(blocks), nil
}

// Facts says where the files are, and which are not members and why.
func (l *Library) Facts(context.Context) (fact.List, error) {
	const files, others, most = "Host Files", "Files That Are Not Members", 200
	var f fact.List
	if l.Dynamic() {
		f.Text(files, "host_type", "Type", "DYNAMIC")
		f.Text(files, "folder", "Folder", printable(l.Folder))
		f.Text(files, "extensions", "Extensions", strings.Join(l.Extensions, " "))
	} else {
		f.Text(files, "host_type", "Type", "STATIC")
	}
	if l.Encoding != nil && l.Encoding != encoding.Nop {
		f.Text(files, "encoding", "Encoding", fmt.Sprint(l.Encoding))
	}
	f.Int(files, "tab_width", "Tab width", 8)
	found, err := l.list()
	if err != nil {
		return f, err
	}
	f.Int(files, "members", "Number of members", len(found.members))
	for _, name := range slices.SortedFunc(maps.Keys(l.Files), names.Member.Compare) {
		f.Text(files, "file_"+name.String(), name.String(), printable(l.Files[name]))
	}
	for i, o := range found.others[:min(len(found.others), most)] {
		f.Text(others, strings.ToLower(o.verdict)+"_"+strconv.Itoa(i+1), o.verdict, printable(o.name+": "+o.why))
	}
	if more := len(found.others) - most; more > 0 {
		f.Text(others, "more", "And", fmt.Sprintf("%d more", more))
	}
	return f, nil
}

// printable keeps the control characters that a file's name may have from the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !strconv.IsPrint(r) {
			return '?'
		}
		return r
	}, text)
}

package hostfolder

import (
	"cmp"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"

	"github.com/spf13/afero"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/internal/ebcdic"
)

// ManifestName is the file that keeps a library's directory beside its members' files.
const ManifestName = ".dslist.json"

const manifestVersion = 1

// Manifest is what a library's directory says that its members' files do not.
type Manifest struct {
	// Found reports whether Read has met a file.
	Found bool

	form    string
	entries map[names.Member]*Entry
	renewed map[names.Member]bool
}

type manifestFile struct {
	Version int      `json:"version"`
	Form    string   `json:"form"`
	Members []*Entry `json:"members"`
}

// Entry is a member's directory entry.
type Entry struct {
	Alias
	// CRC is the CRC-32 of its file, as get wrote it.
	CRC uint32 `json:"crc32"`
	// Module reports user data with TTRs, which mean nothing in another library.
	Module  bool    `json:"module,omitempty"`
	Aliases []Alias `json:"aliases,omitempty"`
}

// Alias is a name and its user data.
type Alias struct {
	Name     spelled  `json:"name"`
	UserData hexBytes `json:"user_data"`
}

// spelled is a name that is stored in code page 037, whatever that of the files.
type spelled struct{ names.Member }

func (s spelled) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

func (s *spelled) UnmarshalText(text []byte) (err error) {
	s.Member, err = names.ParseMember(string(text), ebcdic.Default())
	return err
}

type hexBytes []byte

func (h hexBytes) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "%X", []byte(h)), nil }

func (h *hexBytes) UnmarshalText(text []byte) (err error) {
	*h, err = hex.AppendDecode(nil, text)
	return err
}

// NewManifest returns an empty manifest for files of a form: binary, rdw, or "" for text.
func NewManifest(form string) *Manifest {
	return &Manifest{form: cmp.Or(form, "text"), entries: map[names.Member]*Entry{}, renewed: map[names.Member]bool{}}
}

// Read takes in the folder's manifest, if it has one. That must be for files of the same form.
func (m *Manifest) Read(fsys afero.Fs, folder string) error {
	path := filepath.Join(folder, ManifestName)
	data, err := afero.ReadFile(fsys, path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return Unreadable(err)
	}
	if err := m.decode(data); err != nil {
		return fault.Errorf(fault.ErrInvalid, "%s: %w; without that file, the folder has no statistics or aliases", path, err)
	}
	return nil
}

func (m *Manifest) decode(data []byte) error {
	var file manifestFile
	err := json.Unmarshal(data, &file)
	switch {
	case file.Version != manifestVersion && (err == nil || file.Version != 0):
		return fmt.Errorf("it has format version %d, and this dslist reads %d", file.Version, manifestVersion)
	case err != nil:
		return err
	case file.Form != m.form:
		return fmt.Errorf("the files are in the form %q, not %q", file.Form, m.form)
	}
	for _, e := range file.Members {
		if e == nil || slices.ContainsFunc(append(e.Aliases, e.Alias), func(a Alias) bool { return a.Name.IsZero() || a.Name.Member == lastName }) {
			return errors.New("a member or alias has no name")
		}
		m.entries[e.Name.Member] = e
	}
	m.Found = true
	return nil
}

// Find returns a member's entry, or nil.
func (m *Manifest) Find(name names.Member) *Entry { return m.entries[name] }

// Add enters a member, in place of what Read found for it.
func (m *Manifest) Add(e member.Entry, crc uint32) {
	entry := m.renew(e.Name)
	entry.UserData, entry.CRC, entry.Module = slices.Clone(e.UserData), crc, e.Pointers > 0
}

// AddAlias enters an alias, before or after its member.
func (m *Manifest) AddAlias(e member.Entry) {
	entry := m.renew(e.AliasOf)
	entry.Aliases = append(entry.Aliases, Alias{spelled{e.Name}, slices.Clone(e.UserData)})
}

func (m *Manifest) renew(name names.Member) *Entry {
	if !m.renewed[name] {
		m.renewed[name], m.entries[name] = true, &Entry{Alias: Alias{Name: spelled{name}}}
	}
	return m.entries[name]
}

// Write writes the manifest, one line a member, in name order.
func (m *Manifest) Write(w io.Writer) error {
	text, separator := fmt.Appendf(nil, `{"version": %d, "form": %q, "members": [`, manifestVersion, m.form), "\n"
	for _, name := range slices.SortedFunc(maps.Keys(m.entries), names.Member.Compare) {
		line, err := json.Marshal(m.entries[name])
		if err != nil {
			return err
		}
		text, separator = append(append(text, separator...), line...), ",\n"
	}
	_, err := w.Write(append(text, "\n]}\n"...))
	return err
}

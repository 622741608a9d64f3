// Package profile keeps the user's settings and last entries in a TOML file.
package profile

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/pelletier/go-toml/v2"
	"github.com/spf13/afero"
)

const (
	version  = 1
	fileName = "profile.toml"
)

// Profile is what the panels remember from one run to the next.
type Profile struct {
	Version int `toml:"version"`

	CodePage string `toml:"codepage"` // empty for the default
	UserID   string `toml:"userid"`   // for statistics; empty for the login name
	Colors   string `toml:"colors"`
	Mouse    bool   `toml:"mouse"`

	Confirm Confirm           `toml:"confirm"`
	Scroll  Scroll            `toml:"scroll"`
	Keys    map[string]string `toml:"keys"`    // function key to command
	Entries map[string]string `toml:"entries"` // what was last typed, by "panel.field"
	Lessons map[string]int    `toml:"lessons"` // the most steps done, by the name of the lesson's file

	fs    afero.Fs // nil if the profile must not be saved
	path  string
	saved string // the encoding of what was loaded or last saved
}

// Confirm says which actions ask first.
type Confirm struct {
	DataSetDelete bool `toml:"data_set_delete"`
	MemberDelete  bool `toml:"member_delete"`
	Compress      bool `toml:"compress"`
}

// Scroll holds the Scroll field of each kind of panel.
type Scroll struct {
	List   string `toml:"list"`
	Browse string `toml:"browse"`
	Edit   string `toml:"edit"`
}

// Default returns the profile of a new user. It is tied to no file.
func Default() *Profile {
	return &Profile{
		Version: version, Colors: "auto", Mouse: true,
		Confirm: Confirm{DataSetDelete: true, MemberDelete: true, Compress: true},
		Scroll:  Scroll{List: "PAGE", Browse: "PAGE", Edit: "CSR"},
		Keys:    map[string]string{}, Entries: map[string]string{}, Lessons: map[string]int{},
	}
}

// Load reads the profile in the folder home, if there is one. With an error it
// returns the default profile, which then never overwrites the file.
func Load(fsys afero.Fs, home string) (*Profile, error) {
	p, path := Default(), filepath.Join(home, fileName)
	data, err := afero.ReadFile(fsys, path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = nil
	case err == nil:
		err = toml.Unmarshal(data, p)
	}
	if err == nil && p.Version != version {
		err = fmt.Errorf("it is version %d, and this program reads version %d", p.Version, version)
	}
	if err == nil {
		data, err = toml.Marshal(p)
	}
	if err != nil {
		return Default(), fmt.Errorf("read profile %s: %w", path, err)
	}
	p.fs, p.path, p.saved = fsys, path, string(data)
	return p, nil
}

// Save writes the profile if it has changed. The file is replaced whole or not at all.
func (p *Profile) Save() error {
	data, err := toml.Marshal(p)
	if err == nil && p.fs != nil && string(data) != p.saved {
		err = p.replace(data)
	}
	if err != nil {
		return fmt.Errorf("save profile %s: %w", p.path, err)
	}
	p.saved = string(data)
	return nil
}

func (p *Profile) replace(data []byte) error {
	dir := filepath.Dir(p.path)
	if err := p.fs.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	f, err := afero.TempFile(p.fs, dir, fileName+".*")
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	// Sync before the rename, so that the name never leads to an empty file.
	if err = errors.Join(err, f.Sync(), f.Close()); err == nil {
		err = p.fs.Rename(f.Name(), p.path)
	}
	if err != nil {
		return errors.Join(err, p.fs.Remove(f.Name()))
	}
	return nil
}

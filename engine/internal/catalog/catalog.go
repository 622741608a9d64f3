// Package catalog is dslist's own catalog: a TOML file that people may read and edit.
// Names in it are spelled in code page 037.
package catalog

import (
	"slices"
	"strings"

	"dslist/engine/internal/names"
	"dslist/internal/ebcdic"
)

// Version is the version of the file's format.
const Version = 1

// Catalog is the content of a catalog file.
type Catalog struct {
	Version     int         `toml:"version"`
	Images      []Image     `toml:"image,omitempty"`
	Volumes     []Volume    `toml:"volume,omitempty"`
	DataClasses []DataClass `toml:"dataclass,omitempty"`
	DataSets    []DataSet   `toml:"dataset,omitempty"`
}

// Image is something to mount: an image, a folder, a Hercules configuration or an archive.
type Image struct {
	Path     string `toml:"path"` // absolute, or from the catalog's folder
	Shadow   string `toml:"shadow,omitempty"`
	ReadOnly bool   `toml:"read_only,omitempty"`
	CodePage string `toml:"codepage,omitempty"`
}

// Volume is what is remembered of one volume, whichever Image mounts it.
type Volume struct {
	Serial   string `toml:"serial"`
	CodePage string `toml:"codepage"`
}

// The DSORG of a library of host files, and of an entry for one of its members.
const (
	Library       = "PO"
	LibraryMember = "PDSM"
)

// Format is a record format, in parts that may each be absent.
type Format struct {
	RECFM     string `toml:"recfm,omitempty"`
	LRECL     int    `toml:"lrecl,omitempty"`
	BlockSize int    `toml:"blksize,omitempty"`
}

// DataClass is a named set of defaults for allocation.
type DataClass struct {
	Name    string `toml:"name"`
	DSNType string `toml:"dsntype,omitempty"`
	DSORG   string `toml:"dsorg,omitempty"`
	Format
	Space           string `toml:"space,omitempty"`
	DirectoryBlocks int    `toml:"dirblks,omitempty"`
	Stripes         int    `toml:"stripes,omitempty"`
	Compressed      bool   `toml:"compressed,omitempty"`
	MaxGenerations  int    `toml:"maxgens,omitempty"`
}

// DataSet says where a data set is: on Volumes, or in host files.
type DataSet struct {
	Name     string   `toml:"name"`
	Member   string   `toml:"member,omitempty"` // with DSORG LibraryMember
	Volumes  []string `toml:"volumes,omitempty"`
	CodePage string   `toml:"codepage,omitempty"`

	DSORG string `toml:"dsorg,omitempty"` // Library or LibraryMember
	Format
	Folder     string   `toml:"folder,omitempty"`
	Extensions []string `toml:"extensions,omitempty"`
	Encoding   string   `toml:"encoding,omitempty"`
	File       string   `toml:"file,omitempty"`
}

// Find returns the entry of a data set, or nil.
func (c *Catalog) Find(name names.DataSet) *DataSet {
	text := name.String()
	for i := range c.DataSets {
		if d := &c.DataSets[i]; d.Name == text && d.Member == "" {
			return d
		}
	}
	return nil
}

// Remove drops the entries of a data set and of its members.
func (c *Catalog) Remove(name names.DataSet) {
	text := name.String()
	c.DataSets = slices.DeleteFunc(c.DataSets, func(d DataSet) bool { return d.Name == text })
}

// Rename renames the entries of a data set and of its members.
func (c *Catalog) Rename(from, to names.DataSet) {
	text := from.String()
	for i := range c.DataSets {
		if c.DataSets[i].Name == text {
			c.DataSets[i].Name = to.String()
		}
	}
}

// SetMember enters the file of a member of a host library. With no file it drops the entry.
func (c *Catalog) SetMember(library names.DataSet, member names.Member, file string) {
	entry := DataSet{Name: library.String(), Member: member.String(), DSORG: LibraryMember, File: file}
	c.DataSets = slices.DeleteFunc(c.DataSets, func(d DataSet) bool { return d.Name == entry.Name && d.Member == entry.Member })
	if file != "" {
		c.DataSets = append(c.DataSets, entry)
	}
}

// Members returns the files that member entries give a host library, as they are spelled.
func (c *Catalog) Members(library names.DataSet) map[names.Member]string {
	text, files := library.String(), map[names.Member]string{}
	for _, d := range c.DataSets {
		if d.Name == text && d.Member != "" {
			name, _ := names.ParseMember(d.Member, ebcdic.Default()) // Decode has checked it
			files[name] = d.File
		}
	}
	return files
}

// Class returns the index of a data class, or -1.
func (c *Catalog) Class(name string) int {
	return slices.IndexFunc(c.DataClasses, func(d DataClass) bool { return strings.EqualFold(d.Name, strings.TrimSpace(name)) })
}

// VolumePage returns the code page that is remembered for a volume, or "".
func (c *Catalog) VolumePage(serial string) string {
	for _, v := range c.Volumes {
		if v.Serial == serial {
			return v.CodePage
		}
	}
	return ""
}

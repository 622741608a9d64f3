// Package catalog is dslist's own catalog: a TOML file that people may read and edit.
// Names in it are spelled in code page 037.
package catalog

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/names"
	"dslist/internal/ebcdic"
)

// Version is the version of the file's format.
const Version = 1

// Catalog is the content of a catalog file.
type Catalog struct {
	Version     int         `toml:"version"`
	Images      []Image     `toml:"image,omitempty"`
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
	Format
	Space           string `toml:"space,omitempty"`
	DirectoryBlocks int    `toml:"dirblks,omitempty"`
}

// DataSet says where a data set is: on Volumes, or in host files.
type DataSet struct {
	Name     string   `toml:"name"`
	Member   string   `toml:"member,omitempty"` // with DSORG PDSM
	Volumes  []string `toml:"volumes,omitempty"`
	CodePage string   `toml:"codepage,omitempty"`

	DSORG string `toml:"dsorg,omitempty"` // PO for a library of host files, PDSM for a member of one
	Format
	Folder     string   `toml:"folder,omitempty"`
	Extensions []string `toml:"extensions,omitempty"`
	File       string   `toml:"file,omitempty"`
}

// Decode reads a catalog file, as any editor may have saved it.
func Decode(data []byte) (*Catalog, error) {
	data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return nil, fault.Errorf(fault.ErrInvalid, "%w", err)
	}
	c := &Catalog{}
	err = toml.NewDecoder(bytes.NewReader(data)).DisallowUnknownFields().Decode(c)
	if c.Version > Version {
		return nil, fault.Errorf(fault.ErrUnsupported, "it has format version %d, and this dslist reads up to %d", c.Version, Version)
	}
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		line, _ := unknown.Errors[0].Position()
		return nil, fault.Errorf(fault.ErrInvalid, "line %d: unknown key %s", line, strings.Join(unknown.Errors[0].Key(), "."))
	} else if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := syntax.Position()
		err = fmt.Errorf("line %d: %w", line, err)
	}
	if err == nil {
		err = c.normalize()
	}
	if err != nil {
		return nil, fault.Errorf(fault.ErrInvalid, "%w", err)
	}
	return c, nil
}

// normalize checks what people type, and gives each name one spelling.
func (c *Catalog) normalize() error {
	pages := []string{}
	for _, image := range c.Images {
		if pages = append(pages, image.CodePage); image.Path == "" {
			return errors.New("an [[image]] has no path")
		}
	}
	seen := map[[2]string]bool{}
	for i := range c.DataSets {
		d := &c.DataSets[i]
		name, err := names.ParseDataSet(d.Name, ebcdic.Default())
		if err != nil {
			return err
		}
		d.Name, d.Member, d.DSORG = name.String(), strings.ToUpper(d.Member), strings.ToUpper(d.DSORG)
		for v := range d.Volumes {
			d.Volumes[v] = strings.ToUpper(strings.TrimSpace(d.Volumes[v]))
		}
		key := [2]string{d.Name, d.Member}
		switch {
		case seen[key]:
			return fmt.Errorf("%s %s is there twice", d.Name, d.Member)
		case (len(d.Volumes) == 0) == (d.DSORG == ""), !slices.Contains([]string{"", "PO", "PDSM"}, d.DSORG):
			return fmt.Errorf("%s needs either volumes, or dsorg PO or PDSM", d.Name)
		}
		seen[key], pages = true, append(pages, d.CodePage)
	}
	for _, page := range pages {
		if _, err := ebcdic.Lookup(page); err != nil && page != "" {
			return err
		}
	}
	return nil
}

// Encode returns the file, with the data sets in name order.
func (c *Catalog) Encode() ([]byte, error) {
	c.Version = Version
	slices.SortStableFunc(c.DataSets, func(a, b DataSet) int { return strings.Compare(a.Name+" "+a.Member, b.Name+" "+b.Member) })
	data, err := toml.Marshal(c)
	return append([]byte("# The dslist catalog. You may edit it; dslist drops comments when it rewrites the file.\n"), data...), err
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

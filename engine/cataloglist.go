package engine

import (
	"cmp"
	"fmt"
	"strings"

	"dslist/engine/internal/catalog"
)

// CatalogEntry is one entry of the catalog. Which fields are set depends on its type.
type CatalogEntry struct {
	// Type is image, volume, dataclass, dataset, or for host files dynamic, static or member.
	Type string `json:"type"`
	// Name is a path, a serial, a data class, or a data set with its member.
	Name    string   `json:"name"`
	Volumes []string `json:"volumes,omitempty"`
	DSNType string   `json:"dsntype,omitempty"`
	DSORG   string   `json:"dsorg,omitempty"`

	RECFM           string `json:"recfm,omitempty"`
	LRECL           int    `json:"lrecl,omitempty"`
	BlockSize       int    `json:"blksize,omitempty"`
	Space           string `json:"space,omitempty"`
	DirectoryBlocks int    `json:"dirblks,omitempty"`
	Stripes         int    `json:"stripes,omitempty"`
	Compressed      bool   `json:"compressed,omitempty"`
	MaxGenerations  int    `json:"maxgens,omitempty"`

	// Path is the folder or file of a host library or member, as the catalog spells it.
	Path       string   `json:"path,omitempty"`
	Extensions []string `json:"extensions,omitempty"`
	Encoding   string   `json:"encoding,omitempty"`
	Shadow     string   `json:"shadow,omitempty"`
	ReadOnly   bool     `json:"read_only,omitempty"`
	CodePage   string   `json:"codepage,omitempty"`
}

// CatalogEntries lists the catalog: images, volumes, data classes, then data sets.
func (s *System) CatalogEntries() ([]CatalogEntry, error) {
	c, err := s.readCatalog()
	if err != nil {
		return nil, err
	}
	var all []CatalogEntry
	for _, image := range c.Images {
		e := CatalogEntry{Type: "image", Name: image.Path, Shadow: image.Shadow, ReadOnly: image.ReadOnly, CodePage: image.CodePage}
		if v := s.volumeAt(s.fromCatalog(image).Path); v != nil && v.id != "" {
			e.Volumes = []string{v.id}
		}
		all = append(all, e)
	}
	for _, v := range c.Volumes {
		all = append(all, CatalogEntry{Type: "volume", Name: v.Serial, CodePage: v.CodePage})
	}
	for _, d := range c.DataClasses {
		all = append(all, CatalogEntry{
			Type: "dataclass", Name: d.Name, DSNType: d.DSNType, DSORG: d.DSORG, RECFM: d.RECFM, LRECL: d.LRECL, BlockSize: d.BlockSize,
			Space: d.Space, DirectoryBlocks: d.DirectoryBlocks, Stripes: d.Stripes, Compressed: d.Compressed, MaxGenerations: d.MaxGenerations,
		})
	}
	for _, d := range c.DataSets {
		e := CatalogEntry{
			Type: "dataset", Name: d.Name, Volumes: d.Volumes, DSORG: d.DSORG, RECFM: d.RECFM, LRECL: d.LRECL, BlockSize: d.BlockSize,
			Path: cmp.Or(d.Folder, d.File), Extensions: d.Extensions, Encoding: d.Encoding, CodePage: d.CodePage,
		}
		switch {
		case d.Member != "":
			e.Type, e.Name = "member", d.Name+"("+d.Member+")"
		case d.Folder != "":
			e.Type = "dynamic"
		case d.DSORG == catalog.Library:
			e.Type = "static"
		}
		all = append(all, e)
	}
	return all, nil
}

// Details says on one line all that is set but Type and Name.
func (e CatalogEntry) Details() string {
	var words []string
	for _, field := range [][2]string{
		{"volume", strings.Join(e.Volumes, ",")}, {"dsntype", e.DSNType}, {"dsorg", e.DSORG}, {"recfm", e.RECFM},
		{"lrecl", fmt.Sprint(e.LRECL)}, {"blksize", fmt.Sprint(e.BlockSize)}, {"space", e.Space}, {"dirblks", fmt.Sprint(e.DirectoryBlocks)},
		{"stripes", fmt.Sprint(e.Stripes)}, {"maxgens", fmt.Sprint(e.MaxGenerations)},
		{"path", e.Path}, {"exts", strings.Join(e.Extensions, ",")}, {"encoding", e.Encoding}, {"shadow", e.Shadow}, {"codepage", e.CodePage},
	} {
		if field[1] != "" && field[1] != "0" {
			words = append(words, field[0]+"="+field[1])
		}
	}
	if e.Compressed {
		words = append(words, "compressed")
	}
	if e.ReadOnly {
		words = append(words, "read-only")
	}
	return strings.Join(words, " ")
}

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

const heading = "# The dslist catalog. You may edit it; dslist drops comments when it rewrites the file.\n"

// Decode reads a catalog file, as any editor may have saved it.
func Decode(data []byte) (*Catalog, error) {
	data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return nil, fault.Errorf(fault.ErrInvalid, "%w", err)
	}
	data = bytes.TrimSuffix(data, []byte{0x1A}) // Ctrl-Z
	if !bytes.Contains(data, []byte("\n")) {
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	c := &Catalog{}
	err = toml.NewDecoder(bytes.NewReader(data)).DisallowUnknownFields().Decode(c)
	if c.Version > Version {
		return nil, fault.Errorf(fault.ErrUnsupported, "it has format version %d, and this dslist reads up to %d", c.Version, Version)
	}
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		line, _ := unknown.Errors[0].Position()
		return nil, fault.Errorf(fault.ErrInvalid, "line %d: unknown key %q", line, strings.Join(unknown.Errors[0].Key(), "."))
	} else if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := syntax.Position()
		why := strings.TrimPrefix(err.Error(), "toml: ")
		if strings.HasPrefix(why, "cannot decode") { // the rest speaks of Go's types
			why = "the value is of the wrong kind: text has quotes, a number has none, and a list has [brackets]"
		}
		err = fmt.Errorf("line %d: %s", line, why)
	}
	if err == nil {
		err = c.normalize()
	}
	if err != nil {
		return nil, fault.Errorf(fault.ErrInvalid, "%w", err)
	}
	return c, nil
}

// Encode returns the file, with the data sets in name order. It never returns one that Decode would refuse.
func (c *Catalog) Encode() ([]byte, error) {
	c.Version = Version
	slices.SortStableFunc(c.DataSets, func(a, b DataSet) int { return strings.Compare(a.Name+" "+a.Member, b.Name+" "+b.Member) })
	if err := c.normalize(); err != nil {
		return nil, fault.Errorf(fault.ErrInvalid, "%w", err)
	}
	data, err := toml.Marshal(c)
	if err == nil {
		_, err = Decode(data)
	}
	return append([]byte(heading), data...), err
}

func tidy(text string) string { return strings.ToUpper(strings.TrimSpace(text)) }

// checker checks what people type, and gives each name one spelling. It keeps the first error.
type checker struct {
	seen map[string]bool
	err  error
}

func (k *checker) failf(format string, args ...any) {
	if k.err == nil {
		k.err = fmt.Errorf(format, args...)
	}
}

func (k *checker) once(what string) {
	if k.seen[what] {
		k.failf("%s is there twice", what)
	}
	k.seen[what] = true
}

func (k *checker) page(of string, name *string) {
	if *name == "" {
		return
	}
	if page, err := ebcdic.Lookup(strings.TrimSpace(*name)); err != nil {
		k.failf("%s: %w", of, err)
	} else {
		*name = page.String()
	}
}

func (c *Catalog) normalize() error {
	k := &checker{seen: map[string]bool{}}
	for i := range c.Images {
		if c.Images[i].Path == "" {
			k.failf("an [[image]] has no path")
		}
		k.page(fmt.Sprintf("image %q", c.Images[i].Path), &c.Images[i].CodePage)
	}
	for i := range c.Volumes {
		v := &c.Volumes[i]
		if v.Serial = tidy(v.Serial); v.Serial == "" {
			k.failf("a [[volume]] has no serial")
		}
		what := fmt.Sprintf("volume %q", v.Serial)
		k.once(what)
		k.page(what, &v.CodePage)
	}
	for i := range c.DataClasses {
		class := &c.DataClasses[i]
		class.Name = tidy(class.Name)
		if class.Name == "" {
			k.failf("a [[dataclass]] has no name")
		}
		if name, err := names.ParseMember(class.Name, ebcdic.Default()); err != nil || names.CheckMember(name) != nil {
			k.failf("%q is not a name for a data class: use a letter and up to 7 more letters or digits", class.Name)
		}
		k.once("data class " + class.Name)
	}
	libraries := map[string]bool{}
	for i := range c.DataSets {
		d := &c.DataSets[i]
		k.dataSet(d)
		libraries[d.Name] = libraries[d.Name] || d.DSORG == Library
	}
	for _, d := range c.DataSets {
		if d.Member != "" && !libraries[d.Name] {
			k.failf("%s(%s) is a member entry, but there is no entry %[1]s with dsorg PO", d.Name, d.Member)
		}
	}
	return k.err
}

func (k *checker) dataSet(d *DataSet) {
	name, err := names.ParseDataSet(d.Name, ebcdic.Default())
	if err != nil {
		k.failf("%w", err)
		return
	}
	d.Name, d.DSORG = name.String(), tidy(d.DSORG)
	what := d.Name
	if d.Member != "" {
		member, err := names.ParseMember(d.Member, ebcdic.Default())
		if err != nil {
			k.failf("%s: %w", d.Name, err)
			return
		}
		d.Member = member.String()
		what += "(" + d.Member + ")"
	}
	for v := range d.Volumes {
		d.Volumes[v] = tidy(d.Volumes[v])
	}
	k.once(what)
	k.page(what, &d.CodePage)
	switch isMember := d.DSORG == LibraryMember; {
	case (len(d.Volumes) == 0) == (d.DSORG == ""), !slices.Contains([]string{"", Library, LibraryMember}, d.DSORG):
		k.failf("%s needs either volumes, or dsorg PO or PDSM", what)
	case slices.Contains(d.Volumes, ""):
		k.failf("%s has an empty volume serial", what)
	case isMember != (d.Member != "") || isMember != (d.File != ""):
		k.failf("%s: member, file and dsorg PDSM go together", what)
	case d.DSORG != Library && (d.Folder != "" || d.Encoding != "" || d.Format != Format{}):
		k.failf("%s: only an entry with dsorg PO has a folder, an encoding or a record format", what)
	case d.Folder == "" && len(d.Extensions) > 0:
		k.failf("%s has extensions but no folder", what)
	}
}

package engine

import (
	"errors"
	"io/fs"
	"runtime"

	"dslist/engine/internal/catalog"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/hostlib"
	"dslist/engine/internal/hosttext"
	"dslist/volumes"
)

// locateHost finds the library of host files that a catalog entry describes.
func (s *System) locateHost(c *catalog.Catalog, name DataSetName) *located {
	l := &located{home: volumes.Folder{FS: s.options.FS, Path: s.catalogFolder()}, DataSet: DataSet{
		Name: Name{DataSet: name}, Kind: Host, DSORG: catalog.Library, Library: true, Cataloged: true, UsedPercent: -1,
	}}
	lib := &hostlib.Library{
		FS: s.options.FS, Name: name, Home: s.catalogFolder(), AnyCase: runtime.GOOS == "windows", Files: c.Members(name), Page: s.CodePage(l.Name),
	}
	entry := c.Find(name)
	given, err := formatOf(entry.Format)
	if err == nil {
		l.Format, l.Derived, err = hostFormat(given)
	}
	if err == nil && entry.Encoding != "" {
		lib.Encoding, err = hosttext.LookupEncoding(entry.Encoding)
	}
	if err == nil && entry.Folder != "" {
		err = s.findFolder(entry, lib)
	}
	if l.Problem = about(l.Name, err); err != nil {
		l.opaque = l.Problem // it can still be renamed and deleted, which changes only the catalog
		return l
	}
	if s.options.ReadOnly {
		l.readOnly = fault.Errorf(ErrReadOnly, "%s was opened read-only", l.Name)
	}
	lib.Format, l.library = l.Format, lib
	return l
}

func (s *System) findFolder(entry *catalog.DataSet, lib *hostlib.Library) (err error) {
	if lib.Folder, err = catalog.Folder(lib.Home, entry.Folder); err != nil {
		return err
	}
	if lib.Extensions, err = catalog.Extensions(entry.Extensions); err != nil {
		return err
	}
	info, err := s.options.FS.Stat(lib.Folder)
	if errors.Is(err, fs.ErrNotExist) || err == nil && !info.IsDir() {
		return fault.Errorf(ErrNotMounted, "its folder %s is not there", lib.Folder)
	}
	return err
}

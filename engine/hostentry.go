package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"dslist/engine/internal/catalog"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/hostlib"
	"dslist/engine/internal/hosttext"
	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
)

// HostLibrary describes a library of host text files. With a Folder it is a dynamic PDS, and without one a static PDS.
type HostLibrary struct {
	// Folder is absolute or starts with <CATALOGFOLDER>, and ends with a separator.
	Folder string
	// Extensions are tried in order; "." stands for none and "*" for any. A new member takes the first.
	Extensions []string
	// Format is FB 80 unless it is given.
	Format Format
	// CodePage is the one that its records are in. Nil means none of its own.
	CodePage *CodePage
	// Encoding is that of its files without a byte-order mark, such as windows-1252. Empty means UTF-8.
	Encoding string
}

// AddHostLibrary catalogs a library of host files. A folder that is not there is made.
func (s *System) AddHostLibrary(ctx context.Context, name DataSetName, h HostLibrary) (notes Notes, err error) {
	err = s.updateCatalog(ctx, "catalog "+name.String(), func(c *catalog.Catalog) error {
		if err := s.enterHostLibrary(c, name, h); err != nil || h.Folder == "" {
			return err
		}
		folder, err := catalog.Folder(s.catalogFolder(), h.Folder)
		if err != nil {
			return err
		}
		switch info, err := s.options.FS.Stat(folder); {
		case errors.Is(err, fs.ErrNotExist):
			notes = Notes{fmt.Sprintf("There was no folder %s, so it was made.", folder)}
			return s.options.FS.MkdirAll(folder, 0o755)
		case err == nil && !info.IsDir():
			return fault.Errorf(ErrInvalid, "%s is not a folder", folder)
		default:
			return err
		}
	})
	return notes, err
}

func (s *System) enterHostLibrary(c *catalog.Catalog, name DataSetName, h HostLibrary) error {
	if err := names.CheckDataSet(name); err != nil {
		return err
	}
	if entry := c.Find(name); entry != nil {
		return alreadyCataloged(entry)
	}
	if err := s.checkOnNoVolume(name); err != nil {
		return err
	}
	entry := catalog.DataSet{
		Name: name.String(), DSORG: catalog.Library, Format: catalogFormat(h.Format), Folder: h.Folder, CodePage: pageName(h.CodePage), Encoding: h.Encoding,
	}
	_, _, err := hostFormat(h.Format)
	if h.Encoding != "" && err == nil {
		_, err = hosttext.LookupEncoding(h.Encoding)
	}
	if h.Folder != "" && err == nil {
		_, err = catalog.Folder(s.catalogFolder(), h.Folder)
	}
	if (h.Folder != "" || len(h.Extensions) > 0) && err == nil {
		entry.Extensions, err = catalog.Extensions(h.Extensions)
	}
	c.DataSets = append(c.DataSets, entry)
	return err
}

// checkOnNoVolume keeps a host library from hiding a data set that is not cataloged.
func (s *System) checkOnNoVolume(name DataSetName) error {
	if found, _ := s.gatherNamed(s.usable(), name); len(found) > 0 {
		return fault.Errorf(ErrExists, "data set %s already exists, on volume %s", name, found[0].Name.Volume)
	}
	return nil
}

// hostFormat completes the format of a host library.
func hostFormat(f Format) (_ Format, derived bool, _ error) {
	if f.RECFM = cmp.Or(f.RECFM, record.F|record.B); f.RECFM.Undefined() {
		return f, false, fault.Errorf(ErrInvalid, "a library of host files holds text, so it cannot have RECFM U")
	}
	sh := shape{kind: Host}
	if f = withDefaultLength(f); f.BlockSize == 0 {
		f.BlockSize, _ = sh.blockSize(f)
		derived = true
	}
	return f, derived, sh.check(f)
}

// AddHostMember catalogs a host file as a member of a host library. If there is none of that name yet,
// a static one is entered, as h describes it.
func (s *System) AddHostMember(ctx context.Context, n Name, file string, h HostLibrary) error {
	if n.Member.IsZero() {
		return fault.Errorf(ErrInvalid, "a file can be cataloged only as a member: name one, as in %s(NAME)", n)
	}
	if err := names.CheckMember(n.Member); err != nil {
		return err
	}
	path, err := catalog.File(s.catalogFolder(), file)
	if err != nil {
		path = absolute(file)
	}
	if info, err := s.options.FS.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return fault.Errorf(ErrNotFound, "there is no file %s", path)
	} else if err != nil || !info.Mode().IsRegular() {
		return cmp.Or(err, fault.Errorf(ErrInvalid, "%s is not a plain file", path))
	}
	return s.updateCatalog(ctx, "catalog "+n.String(), func(c *catalog.Catalog) error {
		switch entry := c.Find(n.DataSet); {
		case entry == nil:
			if err := s.enterHostLibrary(c, n.DataSet, h); err != nil {
				return err
			}
		case entry.DSORG != catalog.Library:
			return alreadyCataloged(entry)
		case h.Format != Format{} && catalogFormat(h.Format) != entry.Format, h.CodePage != nil && pageName(h.CodePage) != entry.CodePage,
			h.Encoding != "" && h.Encoding != entry.Encoding:
			return fault.Errorf(ErrInvalid, "a member has the format, code page and encoding of its library, and %s is cataloged already with others", n.DataSet)
		}
		if old := c.Members(n.DataSet)[n.Member]; old != "" {
			return fault.Errorf(ErrExists, "%s is already cataloged, as %s", n, old)
		}
		c.SetMember(n.DataSet, n.Member, catalog.Spell(s.catalogFolder(), path))
		return nil
	})
}

// AllocateMember is what a DD statement that names a member does. DISP=NEW creates it empty, in a host library
// with a member entry in the catalog. With old, DISP=OLD, it must be there; but in a dynamic PDS it is created
// all the same if the environment has ES_OLD_DYN_PDS=Y.
func (s *System) AllocateMember(ctx context.Context, n Name, old bool) (Notes, error) {
	l, _, err := s.openLibrary(ctx, n)
	if err != nil {
		return nil, err
	}
	host, isHost := l.library.(*hostlib.Library)
	if old {
		_, err := l.library.Find(n.Member)
		switch {
		case !errors.Is(err, ErrNotFound) || !isHost || !host.Dynamic():
			return nil, about(l.Name, err)
		case !strings.EqualFold(os.Getenv("ES_OLD_DYN_PDS"), "Y"):
			return nil, fault.Abendf("013-18", ErrNotFound, "%s does not exist: DISP=NEW creates it, and DISP=OLD only with ES_OLD_DYN_PDS=Y", n)
		}
	}
	if !isHost {
		return s.Write(ctx, n, SourceOf(nil), WriteOptions{NoReplace: true})
	}
	return s.updateLibrary(ctx, "allocate "+n.String(), n, func(lc *libraryChange) error {
		if err := lc.checkNew(n.Member); err != nil {
			return err
		}
		return lc.Editor.(*hostlib.Editor).Allocate(n.Member)
	})
}

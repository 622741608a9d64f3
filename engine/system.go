package engine

import (
	"cmp"
	"errors"
	"os"
	"os/user"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/afero"

	"dslist/engine/internal/archive"
	"dslist/engine/internal/block"
	"dslist/engine/internal/catalog"
	"dslist/internal/ebcdic"
)

// Options says what to mount, and how.
type Options struct {
	// FS holds the images, the catalog and host libraries. Nil means the host's file system.
	FS afero.Fs
	// Paths are images, folders of images, Hercules configuration files or archives.
	Paths []string
	// Catalog is a catalog file, which need not exist yet. Its images are mounted too. Empty means none.
	Catalog string
	// Shadow is the template of the shadow files of the image in Paths; NewShadow starts another.
	Shadow    string
	NewShadow bool
	ReadOnly  bool
	// Force writes to images that seem to be in use.
	Force bool
	// Wait waits for a data set or member that is in use, where otherwise that is an error.
	Wait bool
	// CodePage overrides what the catalog remembers. Nil leaves the choice to that, and then to SetCodePage.
	CodePage *CodePage
	// User goes into ISPF statistics. Empty means the login name.
	User string
	// Now is the clock. Nil means the real one.
	Now func() time.Time
}

// System is a set of mounted volumes, and the catalog if there is one.
type System struct {
	options  Options
	meter    block.Meter
	archives archive.Cache

	mu       sync.Mutex
	volumes  []*volume
	guests   []*volume // archives that are open for a while, and in no list
	notes    Notes
	page     *CodePage
	override *CodePage
	user     string
	catalog  *catalog.Catalog // as last read; never changed in place
}

// Open mounts volumes. One that cannot be opened is still listed by [System.Volumes], with the reason;
// it is an error only when Paths names nothing that can be opened.
func Open(o Options) (*System, error) {
	if o.FS == nil {
		o.FS = afero.NewOsFs()
	}
	if o.Now == nil {
		o.Now = time.Now
	}
	s := &System{options: o, page: ebcdic.Default(), override: o.CodePage, user: o.User}
	c, err := s.readCatalog()
	if err == nil {
		err = s.mountAll(c)
	}
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

// Close unmounts everything.
func (s *System) Close() error {
	var errs []error
	for _, v := range s.mounted() {
		if v.image != nil {
			errs = append(errs, v.image.Close())
		}
	}
	return errors.Join(errs...)
}

// FS is the file system that holds the images and host files.
func (s *System) FS() afero.Fs { return s.options.FS }

// Notes returns what came up while mounting, such as an interrupted change that was completed.
func (s *System) Notes() Notes {
	s.mu.Lock()
	notes := slices.Clone(s.notes)
	s.mu.Unlock()
	for _, v := range s.mounted() {
		if v.image != nil {
			notes = append(notes, v.image.Notes()...)
		}
	}
	return notes
}

// CodePage returns the code page of a data set, or for the zero Name the one for everything else.
func (s *System) CodePage(n Name) *CodePage {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.override != nil {
		return s.override
	}
	remembered := ""
	if !n.DataSet.IsZero() {
		if entry := s.catalog.Find(n.DataSet); entry != nil {
			if remembered = entry.CodePage; n.Volume == "" && len(entry.Volumes) > 0 {
				n.Volume = entry.Volumes[0]
			}
		}
	}
	for _, v := range slices.Concat(s.volumes, s.guests) {
		if strings.EqualFold(v.id, n.Volume) {
			remembered = cmp.Or(remembered, s.catalog.VolumePage(v.id), v.codePage)
		}
	}
	if remembered != "" {
		if page, err := ebcdic.Lookup(remembered); err == nil {
			return page
		}
	}
	return s.page
}

// SetCodePage sets the code page of whatever the catalog remembers none for, and ends any override in Options.
func (s *System) SetCodePage(page *CodePage) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.page, s.override = page, nil
}

func (s *System) rememberedPages() []*CodePage {
	s.mu.Lock()
	defer s.mu.Unlock()
	var pages []*CodePage
	add := func(name string) {
		if name == "" {
			return
		}
		if page, err := ebcdic.Lookup(name); err == nil && !slices.Contains(pages, page) {
			pages = append(pages, page)
		}
	}
	for _, v := range s.volumes {
		add(v.codePage)
		add(s.catalog.VolumePage(v.id))
	}
	for _, d := range s.catalog.DataSets {
		add(d.CodePage)
	}
	return pages
}

// User returns the id that goes into ISPF statistics.
func (s *System) User() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.user == "" {
		s.user = cmp.Or(os.Getenv("USER"), os.Getenv("USERNAME"))
	}
	if s.user == "" {
		s.user = "DSLIST"
		if u, err := user.Current(); err == nil {
			s.user = u.Username
		}
	}
	id := []rune(strings.ToUpper(s.user))
	return string(id[:min(len(id), 8)])
}

// SetUser changes that id.
func (s *System) SetUser(id string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.user = id
}

// now reads the wall clock, as the dates on a volume do.
func (s *System) now() time.Time {
	t := s.options.Now()
	return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, time.UTC)
}

// IO counts the blocks, or in a PDSE the pages, that have been read from and written to libraries.
type IO struct {
	DirectoryRead, DirectoryWritten, DataRead, DataWritten int64
}

// IO returns the counts since Open.
func (s *System) IO() IO {
	m := &s.meter
	return IO{m.DirectoryRead.Load(), m.DirectoryWritten.Load(), m.DataRead.Load(), m.DataWritten.Load()}
}

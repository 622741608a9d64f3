package demo

import (
	"context"
	"embed"
	"errors"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/volumes"
)

// texts has a folder for each library, and in it a file for each member.
//
//go:embed shop
var texts embed.FS

func shopVolumes() []engine.VolumeSpec {
	return []engine.VolumeSpec{
		{Serial: "MVSRES", Device: volumes.Device3350, Cylinders: 30, Compressed: true},
		{Serial: "PAY001", Device: volumes.Device3380, Cylinders: 30, Compressed: true},
		{Serial: "WORK01", Device: volumes.Device3390, Cylinders: 100, Compressed: true},
		{Serial: "WORK02", Device: volumes.Device3390, Cylinders: 100, Compressed: true},
	}
}

func imageName(v engine.VolumeSpec) string { return strings.ToLower(v.Serial) + ".cckd" }

// shop is the demo while it is being made. After the first error its methods do nothing.
type shop struct {
	*engine.System
	ctx    context.Context
	folder string // of the catalog, on FS()
	clock  time.Time
	err    error
}

func build(ctx context.Context, fsys afero.Fs, folder string) (err error) {
	s := &shop{ctx: ctx, folder: folder, clock: time.Date(2024, time.January, 8, 9, 12, 0, 0, time.UTC)}
	s.check(fsys.MkdirAll(folder, 0o777))
	var images []string
	for _, v := range shopVolumes() {
		images = append(images, filepath.Join(folder, imageName(v)))
		s.check(engine.InitVolume(fsys, images[len(images)-1], v))
	}
	s.System, err = engine.Open(engine.Options{FS: fsys, Catalog: filepath.Join(folder, CatalogName), Now: func() time.Time { return s.clock }})
	if err != nil {
		return err
	}
	s.changed(s.Mount(ctx, engine.MountOptions{}, images...))
	for _, add := range []func(){s.addSystem, s.addPayroll, s.addPDSE, s.addDFSMS, s.addXMIT} {
		if s.err == nil {
			add()
		}
	}
	return errors.Join(s.err, s.Close())
}

// check keeps the first error.
func (s *shop) check(err error) {
	if s.err == nil {
		s.err = err
	}
}

// changed is check for the results of an engine call.
func (s *shop) changed(_ engine.Notes, err error) { s.check(err) }

func (s *shop) name(text string) engine.Name {
	n, err := s.ParseName(text)
	s.check(err)
	return n
}

func (s *shop) format(recfm string, lrecl, blockSize int) engine.Format {
	r, err := engine.ParseRECFM(recfm)
	s.check(err)
	return engine.Format{RECFM: r, LRECL: lrecl, BlockSize: blockSize}
}

// allocate creates a data set on volumes that are separated by commas.
func (s *shop) allocate(name, serials string, a engine.Allocation) {
	if a.Name, a.Volumes = s.name(name).DataSet, strings.Split(serials, ","); s.err == nil {
		_, _, s.err = s.Allocate(s.ctx, a)
	}
}

// write saves text as DSN or DSN(MEMBER), a while after the last save.
func (s *shop) write(name, text string) {
	s.clock = s.clock.Add(49*time.Hour + 7*time.Minute + 13*time.Second)
	if n := s.name(name); s.err == nil {
		_, s.err = s.PutFrom(s.ctx, name, strings.NewReader(text), n, engine.PutOptions{})
	}
}

// text returns a member as it stands under shop/.
func (s *shop) text(library, member string) string {
	data, err := texts.ReadFile(path.Join("shop", library, member))
	s.check(err)
	return string(data)
}

// fill writes the members that stand in a folder under shop/ to a library.
func (s *shop) fill(library, folder string) {
	files, err := texts.ReadDir(path.Join("shop", folder))
	s.check(err)
	for _, file := range files {
		s.write(library+"("+file.Name()+")", s.text(folder, file.Name()))
	}
}

// library allocates a PDS and fills it from the folder of its name.
func (s *shop) library(name, serial string, f engine.Format, tracks int) {
	s.allocate(name, serial, engine.Allocation{Kind: engine.PDS, Format: f, Space: engine.Space{Primary: tracks, Secondary: 2}, DirectoryBlocks: 5})
	s.fill(name, name)
}

func (s *shop) addSystem() {
	s.SetUser("SYSPROG")
	s.library("SYS1.PARMLIB", "MVSRES", s.format("F", 80, 80), 10)
	s.library("SYS1.PROCLIB", "MVSRES", s.format("FB", 80, 3120), 5)
	s.library("SYS2.EXEC", "MVSRES", s.format("VB", 255, 6233), 3)
	s.SetUser("OPER1")
	s.library("DEMO.TEXT", "WORK01", s.format("VB", 255, 0), 3)
}

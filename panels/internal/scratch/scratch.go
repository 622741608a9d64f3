// Package scratch makes volumes in memory, and text to put on them, for the lab and the lessons.
package scratch

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/ebcdic"
)

// Folder returns the folder, in memory, of the catalog and the images.
func Folder() string {
	folder, _ := filepath.Abs("/scratch") // it fails only for a path that is not rooted
	return folder
}

// Path is where the image of a volume is.
func Path(serial string) string { return filepath.Join(Folder(), strings.ToLower(serial)+".cckd") }

// Open returns a system in memory, with a catalog and no volumes yet.
func Open() (*engine.System, error) {
	return engine.Open(engine.Options{FS: afero.NewMemMapFs(), Catalog: filepath.Join(Folder(), "catalog.toml"), User: "STUDENT"})
}

// AddVolume makes an empty volume and mounts it.
func AddVolume(ctx context.Context, s *engine.System, spec engine.VolumeSpec) error {
	path := Path(spec.Serial)
	spec.Compressed, spec.VTOCTracks = true, 2 // so that only the tracks in use take memory
	err := s.FS().MkdirAll(Folder(), 0o755)
	if err == nil {
		err = engine.InitVolume(s.FS(), path, spec)
	}
	if err == nil {
		_, err = s.Mount(ctx, engine.MountOptions{}, path)
	}
	return err
}

// Text is a job of so many lines, which each say whose they are. Editions of one title differ in their first line.
func Text(title string, edition, lines int) engine.Source {
	return func(engine.Format) engine.Records {
		return func(yield func([]byte, error) bool) {
			for n := 1; n <= lines; n++ {
				line := fmt.Sprintf("//* LINE %d OF %s", n, title)
				if n == 1 {
					line = fmt.Sprintf("//%-8s JOB (EDITION %d)", title, edition)
				}
				if !yield(ebcdic.Default().Encode(line)) {
					return
				}
			}
		}
	}
}

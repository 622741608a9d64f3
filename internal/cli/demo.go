package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/afero"
	"github.com/spf13/cobra"

	"dslist/engine"
	"dslist/internal/demo"
)

type demoJSON struct {
	Catalog string `json:"catalog"`
}

func (a *app) demoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "demo DIR",
		Short: "Write a fresh set of demo volumes and their catalog",
		Long:  "Write the volumes of a small shop, as a first run does. No file in DIR is replaced.",
		Example: `  dslist demo playground
  dslist --catalog playground/catalog.toml`,
		RunE: a.plain(func(ctx context.Context, args []string) error {
			if a.readOnly {
				return errReadOnlyFlag
			}
			if err := demo.Create(ctx, afero.NewOsFs(), args[0]); errors.Is(err, fs.ErrExist) {
				return fmt.Errorf("%w, and is not replaced: choose another folder", err)
			} else if err != nil {
				return err
			}
			catalog := filepath.Join(args[0], demo.CatalogName)
			return a.result(demoJSON{catalog}, "Wrote the demo volumes. Open them with: dslist --catalog %s", catalog)
		}),
	}
}

// firstRun fills the default catalog with demo volumes if it is wanted and does not exist, and reports whether it did.
func (a *app) firstRun(ctx context.Context, o engine.Options) (bool, error) {
	if _, err := os.Stat(o.Catalog); len(o.Paths) > 0 || a.catalog != "" || !errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	err := demo.Create(ctx, afero.NewOsFs(), home())
	if !errors.Is(err, fs.ErrExist) {
		return err == nil, err
	}
	// The catalog is gone, but the volumes are still there, and may hold the user's work.
	s, err := engine.Open(engine.Options{Catalog: o.Catalog})
	if err != nil {
		return false, err
	}
	_, err = s.Mount(ctx, engine.MountOptions{}, home())
	return false, errors.Join(err, s.Close())
}

package cli

import (
	"context"

	"github.com/spf13/cobra"

	"dslist/engine"
)

func (a *app) mountCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "mount PATH...",
		Short: "Mount images whenever the catalog is used",
		Long: `Enter an image, a folder of images, a Hercules configuration or an XMIT file in the catalog.
--shadow, --read-only and --codepage are remembered with it. Mounting it again changes them.`,
		Example: `  dslist catalog mount work01.3390
  dslist catalog mount ~/tk5/conf/tk5.cnf --read-only`,
		RunE: func(cmd *cobra.Command, args []string) error {
			// Here these flags describe the entry, not this run.
			o := engine.MountOptions{Shadow: a.shadow, ReadOnly: a.readOnly, CodePage: a.page}
			a.shadow, a.readOnly = "", false
			if a.newShadow {
				return usagef("--new-shadow does not go with mount: start the shadow file with -i, then mount the image with --shadow")
			}
			return a.onCatalog(func(ctx context.Context, s *engine.System, paths []string) error {
				return a.done(s.Mount(ctx, o, paths...))
			})(cmd, args)
		},
	}
}

func (a *app) unmountCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "unmount PATH...",
		Aliases: []string{"umount"},
		Short:   "Stop mounting images",
		Long:    "Take a path, or the image with that volume serial, out of the catalog. No file is touched, and its data sets stay cataloged.",
		Example: `  dslist catalog unmount WORK01`,
		RunE:    a.onCatalog(func(ctx context.Context, s *engine.System, paths []string) error { return s.Unmount(ctx, paths...) }),
	}
}

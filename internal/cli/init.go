package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/afero"
	"github.com/spf13/cobra"

	"dslist/engine"
	"dslist/volumes"
)

func (a *app) initCommand() *cobra.Command {
	spec := engine.VolumeSpec{Device: volumes.Device3390}
	cmd := &cobra.Command{
		Use:   "init IMAGE",
		Short: "Create an empty volume",
		Long:  "Create a disk image with a label and an empty VTOC. An existing file is never replaced.",
		Example: `  dslist init work01.3390 --volser WORK01 --compressed
  dslist init small.3350 --volser SMALL --device 3350 --cylinders 20`,
		RunE: a.plain(func(_ context.Context, args []string) error {
			if a.readOnly {
				return errReadOnlyFlag
			}
			if _, err := os.Stat(filepath.Dir(args[0])); errors.Is(err, os.ErrNotExist) {
				return fmt.Errorf("cannot create %s: there is no folder %s", args[0], filepath.Dir(args[0]))
			}
			return engine.InitVolume(afero.NewOsFs(), args[0], spec)
		}),
	}
	f := cmd.Flags()
	f.StringVar(&spec.Serial, "volser", "WORK01", "the volume `SERIAL`")
	f.Var(parsed(&spec.Device, volumes.ParseDevice), "device", "the device `TYPE` (default 3390)")
	f.Var(parsed(&spec.Cylinders, count), "cylinders", "`N` cylinders (default: those of the smallest model)")
	f.Var(parsed(&spec.VTOCTracks, count), "vtoc-tracks", "`N` tracks for the VTOC (default: what suits the volume)")
	f.BoolVar(&spec.Compressed, "compressed", false, "make a compressed (CCKD) image")
	var devices []string
	for _, d := range volumes.Devices() {
		devices = append(devices, d.String())
	}
	offer(cmd, "device", devices...)
	return cmd
}

var errReadOnlyFlag = errors.New("nothing is created with --read-only")

package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/afero"
	"github.com/spf13/cobra"

	"dslist/engine"
	"dslist/volumes"
)

func (a *app) initCommand() *cobra.Command {
	var spec engine.VolumeSpec
	device := deviceModel{Device: volumes.Device3390}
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
			spec.Device, spec.Cylinders = device.Device, cmp.Or(spec.Cylinders, device.cylinders)
			return engine.InitVolume(afero.NewOsFs(), args[0], spec)
		}),
	}
	f := cmd.Flags()
	f.StringVar(&spec.Serial, "volser", "WORK01", "the volume `SERIAL`")
	f.Var(parsed(&device, parseModel), "device", "the device `TYPE`, or a model such as 3390-9 (default 3390)")
	f.Var(parsed(&spec.Cylinders, positive), "cylinders", "`N` cylinders (default: those of the model, or of the smallest)")
	f.Var(parsed(&spec.VTOCTracks, count), "vtoc-tracks", "`N` tracks for the VTOC (default: what suits the volume)")
	f.BoolVar(&spec.Compressed, "compressed", false, "make a compressed (CCKD) image")
	var devices []string
	for _, d := range volumes.Devices() {
		devices = append(devices, d.String())
	}
	offer(cmd, "device", devices...)
	return cmd
}

// deviceModel is a device type, and the size of a model if one was named.
type deviceModel struct {
	volumes.Device
	cylinders int
}

func parseModel(text string) (deviceModel, error) {
	kind, _, isModel := strings.Cut(text, "-")
	device, err := volumes.ParseDevice(kind)
	if err != nil || !isModel {
		return deviceModel{Device: device}, err
	}
	cylinders, known := map[string]int{
		"2311-1": 200, "2314-1": 200, "3330-1": 404, "3330-2": 808, "3330-11": 808, "3340-1": 348, "3340-35": 348, "3340-2": 696, "3340-70": 696,
		"3350-1": 555, "3375-1": 959, "3380-1": 885, "3380-A": 885, "3380-B": 885, "3380-D": 885, "3380-J": 885,
		"3380-2": 1770, "3380-E": 1770, "3380-3": 2655, "3380-K": 2655,
		"3390-1": 1113, "3390-2": 2226, "3390-3": 3339, "3390-9": 10017, "3390-27": 32760, "3390-54": 65520, "9345-1": 1440, "9345-2": 2156,
	}[strings.ToUpper(text)]
	if !known {
		return deviceModel{}, fmt.Errorf("there is no such model of the %s: give the type alone, and --cylinders", device)
	}
	return deviceModel{device, cylinders}, nil
}

func positive(text string) (int, error) {
	if n, err := count(text); err == nil && n > 0 {
		return n, nil
	}
	return 0, errors.New("give a whole number, 1 or more")
}

var errReadOnlyFlag = errors.New("nothing is created with --read-only")

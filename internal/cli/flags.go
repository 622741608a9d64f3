package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"dslist/engine"
	"dslist/internal/demo"
	"dslist/internal/ebcdic"
)

// globals are the flags that every subcommand takes.
type globals struct {
	images                           []string
	shadow, catalog, volume          string
	page                             *engine.CodePage
	newShadow, readOnly, force, wait bool
	json                             bool
}

func (g *globals) register(root *cobra.Command) {
	f := root.PersistentFlags()
	f.StringArrayVarP(&g.images, "image", "i", nil, "use this `PATH`, not the catalog: an image, a folder, a Hercules configuration or an XMIT file (repeatable)")
	f.StringVar(&g.shadow, "shadow", "", "the image's shadow files, as a `TEMPLATE` like that of Hercules's sf=")
	f.BoolVar(&g.newShadow, "new-shadow", false, "start a new shadow file, and leave the image as it is")
	f.StringVar(&g.catalog, "catalog", "", "the catalog `FILE` (default $DSLIST_HOME/"+demo.CatalogName+")")
	f.Var(parsed(&g.volume, g.addVolume), "volume", "the volume `SER` that is meant, where names are equal")
	f.Var(parsed(&g.page, engine.LookupCodePage), "codepage", "the EBCDIC code `PAGE` (default 037, or what the catalog remembers)")
	f.BoolVar(&g.readOnly, "read-only", false, "refuse every change")
	f.BoolVar(&g.force, "force", false, "write to an image that seems to be in use")
	f.BoolVar(&g.wait, "wait", false, "wait for a data set or member that is in use")
	f.BoolVar(&g.json, "json", false, "print JSON")
	offer(root, "codepage", ebcdic.Names()...)
}

// addVolume makes a list of a repeated --volume, so that none is dropped in silence.
func (g *globals) addVolume(serial string) (string, error) {
	if g.volume == "" || strings.EqualFold(g.volume, serial) {
		return serial, nil
	}
	return g.volume + "," + serial, nil
}

// check refuses flags that would be passed over, and so leave the user writing to an image that they meant to spare.
func (g *globals) check(paths []string) error {
	if (g.shadow != "" || g.newShadow) && len(paths)+len(g.images) == 0 {
		return usagef("--shadow and --new-shadow are for an image named with -i; for the catalog, use 'dslist catalog mount --shadow'")
	}
	return nil
}

// options says what to mount: the paths and those of -i, or without any the catalog.
func (g *globals) options(paths []string) engine.Options {
	o := engine.Options{
		Paths: append(paths, g.images...), Catalog: g.catalog, Shadow: strings.TrimPrefix(g.shadow, "sf="), NewShadow: g.newShadow,
		ReadOnly: g.readOnly, Force: g.force, Wait: g.wait, CodePage: g.page,
	}
	if o.Catalog == "" && len(o.Paths) == 0 {
		o.Catalog = filepath.Join(home(), demo.CatalogName)
	} else if info, err := os.Stat(o.Catalog); err == nil && info.IsDir() {
		o.Catalog = filepath.Join(o.Catalog, demo.CatalogName)
	}
	return o
}

// home is the folder of the default catalog, the profile and the demo volumes.
func home() string {
	if dir := os.Getenv("DSLIST_HOME"); dir != "" {
		return dir
	}
	if dir, err := os.UserConfigDir(); err == nil {
		return filepath.Join(dir, "dslist")
	}
	return ".dslist"
}

// parsedFlag is a flag whose text must parse, so that a bad value is wrong usage.
type parsedFlag[T any] struct {
	into  *T
	parse func(string) (T, error)
	text  string
}

// parsed returns a flag value that parse fills. Name the value in the usage text, between back quotes.
func parsed[T any](into *T, parse func(string) (T, error)) *parsedFlag[T] {
	return &parsedFlag[T]{into: into, parse: parse}
}

func (p *parsedFlag[T]) String() string { return p.text }
func (p *parsedFlag[T]) Type() string   { return "value" }

func (p *parsedFlag[T]) Set(text string) (err error) {
	p.text = text
	*p.into, err = p.parse(text)
	return err
}

// count reads a decimal number that is not negative. The flag package's own would take 080 for octal.
func count(text string) (int, error) {
	n, err := strconv.ParseUint(text, 10, 31)
	if err != nil {
		return 0, errors.New("give a whole number, 0 or more")
	}
	return int(n), nil
}

// formatFlags adds --recfm, --lrecl and --blksize.
func formatFlags(cmd *cobra.Command, format *engine.Format) {
	f := cmd.Flags()
	f.Var(parsed(&format.RECFM, engine.ParseRECFM), "recfm", "the record `FORMAT`: F, FB, FBS, V, VB, VBS or U, with A or M if needed")
	f.Var(parsed(&format.LRECL, count), "lrecl", "the record length in `BYTES`")
	f.Var(parsed(&format.BlockSize, count), "blksize", "the block size in `BYTES`; 0 lets the system determine it")
	offer(cmd, "recfm", "F", "FB", "FBA", "FBS", "V", "VB", "VBA", "VBS", "U")
}

// operands checks the number of arguments against the command's Use line, as in "members DSN [PATTERN]".
func operands(cmd *cobra.Command, args []string) error {
	words := strings.Fields(cmd.Use)[1:]
	switch {
	case len(args) < len(words) && words[len(args)][0] != '[':
		return fmt.Errorf("%s is missing from '%s'", strings.TrimSuffix(words[len(args)], "..."), cmd.Use)
	case len(args) > len(words) && !strings.Contains(cmd.Use, "..."):
		return fmt.Errorf("%q is one argument too many for '%s'", args[len(words)], cmd.Use)
	}
	return nil
}

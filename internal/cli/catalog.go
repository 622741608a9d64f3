package cli

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"dslist/engine"
)

// catalogCommands are the subcommands that work on the catalog.
func (a *app) catalogCommands() []*cobra.Command {
	cmd := &cobra.Command{
		Use:   "catalog",
		Short: "List and change the catalog",
		Long: `The catalog is a TOML file of the images to mount, data sets with their volumes, data classes,
code pages and libraries of host files. It is dslist's own: MVS does not see it.`,
		Example: `  dslist catalog mount work01.3390
  dslist catalog list`,
	}
	cmd.AddCommand(a.catalogListCommand(), a.catalogAddCommand(), a.catalogRemoveCommand(), a.mountCommand(), a.unmountCommand())
	return []*cobra.Command{cmd}
}

// onCatalog is mounted for a subcommand that makes no sense without a catalog.
func (a *app) onCatalog(run func(ctx context.Context, s *engine.System, args []string) error) runFunc {
	return func(cmd *cobra.Command, args []string) error {
		if a.options(nil).Catalog == "" {
			return usagef("with -i there is no catalog, unless --catalog names one")
		}
		return a.mounted(run)(cmd, args)
	}
}

func (a *app) catalogListCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "list",
		Aliases: []string{"ls"},
		Short:   "List the catalog's entries",
		Example: `  dslist catalog list --json`,
		RunE: a.onCatalog(func(_ context.Context, s *engine.System, _ []string) error {
			entries, err := s.CatalogEntries()
			switch {
			case err != nil:
				return err
			case a.json:
				return a.printJSON(append([]engine.CatalogEntry{}, entries...))
			case len(entries) == 0:
				a.notes(engine.Notes{"the catalog " + a.options(nil).Catalog + " is empty"})
				return nil
			}
			var rows [][]string
			for _, e := range entries {
				rows = append(rows, []string{e.Type, e.Name, e.Details()})
			}
			a.printTable([]string{"Type", "Name", "Details"}, rows)
			return nil
		}),
	}
}

// catalogAdd is one run of the subcommand.
type catalogAdd struct {
	*app
	engine.Allocation
	cmd                                *cobra.Command
	folder, extensions, file, encoding string
}

func (a *app) catalogAddCommand() *cobra.Command {
	r := &catalogAdd{app: a}
	r.cmd = &cobra.Command{
		Use:   "add [NAME]",
		Short: "Catalog a data set, host files, a data class or a code page",
		Long: `Catalog a data set that is on a mounted volume, a host folder as a dynamic PDS (--dynamic), or a host
file as a member (--file). --codepage is remembered for it; without a NAME, for the volume of --volume.
With --dataclass, define a data class from the attribute flags, or replace it.`,
		Example: `  dslist catalog add SYS1.PARMLIB --volume MVSRES
  dslist catalog add SOURCE.PDS --dynamic '<CATALOGFOLDER>/PAYROLL/' --exts 'CBL CPY'
  dslist catalog add 'MY.NOTES(TODO)' --file ~/todo.txt --recfm VB --lrecl 255
  dslist catalog add --dataclass CARDS --dsntype pds --recfm FB --lrecl 80
  dslist catalog add --volume WORK01 --codepage 273`,
		RunE: a.onCatalog(r.run),
	}
	formatFlags(r.cmd, &r.Format)
	f := r.cmd.Flags()
	f.StringVar(&r.folder, "dynamic", "", "the `FOLDER` of a dynamic PDS: absolute or from <CATALOGFOLDER>, with a separator at the end")
	f.StringVar(&r.extensions, "exts", "", "its file name `EXTENSIONS`, in the order in which to try them; . is none and * is any")
	f.StringVar(&r.file, "file", "", "the host file at `PATH` is the member")
	f.StringVar(&r.encoding, "encoding", "", "the `ENCODING` of the host files, such as windows-1252 (default UTF-8)")
	f.StringVar(&r.DataClass, "dataclass", "", "define the data class of this `NAME`")
	f.Var(parsed(&r.Kind, engine.ParseKind), "dsntype", "its `TYPE`: basic, large, pds, library or extended")
	f.StringVar(&r.DSORG, "dsorg", "", "its `ORGANIZATION`: PS or PO")
	f.Var(parsed(&r.Space, engine.ParseSpace), "space", "its space, as `trk|cyl,PRIMARY[,SECONDARY]`")
	f.Var(parsed(&r.DirectoryBlocks, count), "dirblks", "its `N` directory blocks")
	f.Var(parsed(&r.Stripes, count), "stripes", "its `N` stripes")
	f.BoolVar(&r.Compressed, "compressed", false, "it is in compressed format")
	f.Var(parsed(&r.MaxGenerations, count), "maxgens", "its `N` generations")
	offer(r.cmd, "dsntype", dsnTypes()...)
	return r.cmd
}

// only refuses the flags that mean nothing for this kind of entry.
func (r *catalogAdd) only(what string, allowed ...string) error {
	for _, flag := range []string{
		"dynamic", "exts", "file", "encoding", "volume", "codepage", "recfm", "lrecl", "blksize",
		"dsntype", "dsorg", "space", "dirblks", "stripes", "compressed", "maxgens",
	} {
		if r.cmd.Flags().Changed(flag) && !slices.Contains(allowed, flag) {
			return usagef("--%s does not go with %s", flag, what)
		}
	}
	return nil
}

func (r *catalogAdd) run(ctx context.Context, s *engine.System, args []string) error {
	switch isClass := r.cmd.Flags().Changed("dataclass"); {
	case isClass && len(args) > 0:
		return usagef("give a NAME or --dataclass, not both")
	case isClass:
		if err := r.only("--dataclass", "recfm", "lrecl", "blksize", "dsntype", "dsorg", "space", "dirblks", "stripes", "compressed", "maxgens"); err != nil {
			return err
		}
		return s.DefineDataClass(ctx, r.DataClass, r.Allocation)
	case len(args) > 0:
		n, err := r.name(s, args[0])
		if err != nil {
			return err
		}
		return r.addName(ctx, s, n)
	case r.volume == "" || r.page == nil:
		return usagef("give a NAME, or --dataclass, or --volume with --codepage")
	}
	if err := r.only("a volume's code page", "volume", "codepage"); err != nil {
		return err
	}
	return s.RememberCodePage(ctx, engine.Name{Volume: r.volume}, r.page)
}

func (r *catalogAdd) addName(ctx context.Context, s *engine.System, n engine.Name) error {
	host := engine.HostLibrary{Format: r.Format, CodePage: r.page, Encoding: r.encoding}
	switch {
	case (r.file != "") == n.Member.IsZero():
		return usagef("--file and a member go together, as in 'DSN(MEMBER)' --file PATH")
	case r.file != "":
		if err := r.only("--file", "file", "encoding", "codepage", "recfm", "lrecl", "blksize"); err != nil {
			return err
		}
		return s.AddHostMember(ctx, n, r.file, host)
	case r.folder != "":
		if err := r.only("--dynamic", "dynamic", "exts", "encoding", "codepage", "recfm", "lrecl", "blksize"); err != nil {
			return err
		}
		host.Folder, host.Extensions = r.folder, []string{r.extensions}
		return r.done(s.AddHostLibrary(ctx, n.DataSet, host))
	}
	if err := r.only("a data set on a volume", "volume", "codepage"); err != nil {
		return err
	}
	n.Volume, _, _ = strings.Cut(n.Volume, ",") // the first volume leads to the others
	if r.page != nil {
		return s.RememberCodePage(ctx, n, r.page)
	}
	return s.Catalog(ctx, n)
}

func (a *app) catalogRemoveCommand() *cobra.Command {
	var class string
	cmd := &cobra.Command{
		Use:     "remove [NAME]",
		Aliases: []string{"rm"},
		Short:   "Remove an entry",
		Long:    "Uncatalog a data set or a member's file, remove a data class, or forget a volume's code page.\nNo data set and no host file is deleted.",
		Example: `  dslist catalog remove SOURCE.PDS
  dslist catalog remove --dataclass CARDS
  dslist catalog remove --volume WORK01`,
		RunE: a.onCatalog(func(ctx context.Context, s *engine.System, args []string) error {
			switch {
			case class != "" && len(args) == 0 && a.volume == "":
				return s.RemoveDataClass(ctx, class)
			case class != "" || len(args) == 0 && a.volume == "":
				return usagef("give a NAME, or --dataclass, or --volume")
			case len(args) == 0:
				return s.RememberCodePage(ctx, engine.Name{Volume: a.volume}, nil)
			}
			n, err := a.name(s, args[0])
			if err != nil {
				return err
			}
			return s.Uncatalog(ctx, n)
		}),
	}
	cmd.Flags().StringVar(&class, "dataclass", "", "remove the data class of this `NAME`")
	return cmd
}

package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"dslist/engine"
	"dslist/internal/prose"
)

func dsnTypes() []string { return []string{"basic", "large", "pds", "library", "extended"} }

// alloc is one run of the subcommand.
type alloc struct {
	*app
	engine.Allocation
	like        string
	old, dryRun bool
}

func (a *app) allocCommand() *cobra.Command {
	r := &alloc{app: a}
	cmd := &cobra.Command{
		Use:        "alloc NAME",
		Short:      "Allocate a data set",
		SuggestFor: []string{"allocate", "create", "new"},
		Long: `Allocate an empty data set. What the flags leave open comes from --like, then from --dataclass.
Without --blksize the system determines the block size. --volume takes several serials,
separated by commas; without it, the volume with the most free space is taken.`,
		Example: `  dslist alloc MY.COBOL --dsntype pds --recfm FB --lrecl 80 --space trk,30,15 --dirblks 10
  dslist alloc MY.PARMLIB --like SYS1.PARMLIB --volume WORK01
  dslist alloc MY.SOURCE --dsntype library --recfm FB --lrecl 80 --space cyl,5,5 --maxgens 3
  dslist alloc MY.LOG --dsntype extended --recfm VB --lrecl 255 --stripes 2 --volume WORK01,WORK02`,
		RunE: a.named(r.run),
	}
	formatFlags(cmd, &r.Format)
	f := cmd.Flags()
	f.Var(parsed(&r.Kind, engine.ParseKind), "dsntype", "the `TYPE`: basic, large, pds, library (a PDSE) or extended")
	f.StringVar(&r.DSORG, "dsorg", "", "the `ORGANIZATION`, needed only for PSU, POU, DA and DAU")
	f.Var(parsed(&r.Space, r.parseSpace), "space", "the space, as `trk|cyl,PRIMARY[,SECONDARY]`")
	f.Var(parsed(&r.DirectoryBlocks, count), "dirblks", "`N` directory blocks, for a PDS")
	f.StringVar(&r.like, "like", "", "take what is left open from this `DSN`")
	f.StringVar(&r.DataClass, "dataclass", "", "take what is left open from the catalog's data class of this `NAME`")
	f.Var(parsed(&r.Stripes, count), "stripes", "stripe extended format over `N` volumes")
	f.BoolVar(&r.Compressed, "compressed", false, "use compressed format, with --dsntype extended")
	f.Var(parsed(&r.MaxGenerations, count), "maxgens", "keep `N` older versions of each member of a PDSE")
	f.Var(parsed(&r.UserLabels, either("sl", "sul")), "label", "`sl|sul`; sul is taken as sl")
	f.Var(parsed(&r.old, parseDisp), "disp", "`new|old`: old takes what exists, and changes nothing about it (default new)")
	f.BoolVar(&r.dryRun, "dry-run", false, "show the block size that would be chosen, and why, and allocate nothing")
	offer(cmd, "dsntype", dsnTypes()...)
	offer(cmd, "label", "sl", "sul")
	offer(cmd, "disp", "new", "old")
	return cmd
}

// either reads one of two words, and reports whether it is the second.
func either(first, second string) func(string) (bool, error) {
	return func(text string) (bool, error) {
		if !strings.EqualFold(text, first) && !strings.EqualFold(text, second) {
			return false, fmt.Errorf("give %s or %s", first, second)
		}
		return strings.EqualFold(text, second), nil
	}
}

// parseDisp reports whether the data set must exist.
func parseDisp(text string) (bool, error) {
	if strings.EqualFold(text, "shr") {
		return true, nil
	}
	return either("new", "old")(text)
}

// parseSpace also takes directory blocks after the secondary space, where JCL has them.
func (r *alloc) parseSpace(text string) (engine.Space, error) {
	if parts := strings.Split(strings.Trim(text, "()"), ","); len(parts) == 4 {
		if blocks, err := count(parts[3]); err == nil {
			r.DirectoryBlocks, text = blocks, strings.Join(parts[:3], ",")
		}
	}
	return engine.ParseSpace(text)
}

func (r *alloc) run(ctx context.Context, s *engine.System, n engine.Name, _ []string) (err error) {
	r.Name, r.Volumes = n.DataSet, strings.FieldsFunc(r.volume, func(c rune) bool { return c == ',' || c == ' ' })
	n.Volume = optional(r.Volumes, 0)
	if r.like != "" {
		if r.Like, err = s.ParseName(r.like); err != nil {
			return err
		}
	}
	if _, err := s.Stat(n.With(engine.MemberName{})); errors.Is(err, engine.ErrNotFound) && !r.old {
		r.Member, n.Member = n.Member, engine.MemberName{} // the library is new too
	}
	var d engine.DataSet
	var notes engine.Notes
	switch {
	case r.dryRun:
		return r.showPlan(s)
	case !n.Member.IsZero():
		return r.done(s.AllocateMember(ctx, n, r.old))
	case r.old:
		d, err = s.Stat(n)
	default:
		d, notes, err = s.Allocate(ctx, r.Allocation)
	}
	if err := r.done(notes, err); err != nil {
		return err
	}
	format := strings.TrimSpace(fmt.Sprint(d.Format))
	if d.Derived {
		format += " (system-determined)"
	} else if d.Format == (engine.Format{}) {
		format = "format left to the first writer"
	}
	where := prose.Count(d.Tracks, "track") + " on " + strings.Join(d.Volumes, ",")
	if d.Kind == engine.Host {
		where = "in host files"
	}
	return r.result(describeDataSet(s, d), "%s: %s, %s, %s.", spell(s, d.Name), d.DSORG, format, where)
}

type planJSON struct {
	Volumes        []string `json:"volumes"`
	BlockSize      int      `json:"blksize"`
	Derived        bool     `json:"system_determined"`
	Reason         string   `json:"reason"`
	BlocksPerTrack int      `json:"blocks_per_track"`
	TrackPercent   int      `json:"track_percent"`
}

func (r *alloc) showPlan(s *engine.System) error {
	p, err := s.Plan(r.Allocation)
	if err != nil {
		return err
	}
	return r.result(planJSON{p.Volumes, p.BlockSize, p.Derived, p.Reason, p.BlocksPerTrack, p.TrackPercent},
		"Block size %d on a %s: %s a track, %d%% data. %s", p.BlockSize, p.Device, prose.Count(p.BlocksPerTrack, "block"), p.TrackPercent, p.Reason)
}

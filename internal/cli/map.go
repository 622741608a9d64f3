package cli

import (
	"context"
	"errors"
	"os"
	"slices"
	"strconv"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"dslist/engine"
	"dslist/internal/chart"
	"dslist/ui"
)

// mapCommands are the subcommands that show how data is stored.
func (a *app) mapCommands() []*cobra.Command {
	return []*cobra.Command{{
		Use:   "map [DSN]",
		Short: "Draw how the space of a volume or a data set is used",
		Long: "Draw a data set: the directory, live members and dead space of a PDS, or the pages of a PDSE. DSN(MEMBER) lights that member up.\n" +
			"Without DSN, draw each volume, or the one that --volume picks. --json lists the regions, in tracks on a volume.",
		Example: `  dslist -i work01.3390 map
  dslist map 'TEST.SOURCE(PAYUPD)'`,
		RunE: a.mounted(a.mapAll),
	}}
}

// regionJSON is a stretch of a map. Start and Size are in units, of which PerTrack make a track.
type regionJSON struct {
	Volume   string     `json:"volume"`
	Use      engine.Use `json:"use"`
	Name     string     `json:"name,omitempty"`
	Start    int64      `json:"start"`
	Size     int64      `json:"size"`
	PerTrack int64      `json:"per_track"`
	TTR      string     `json:"ttr,omitempty"`
	Bytes    int64      `json:"bytes,omitempty"`
}

func (a *app) mapAll(ctx context.Context, s *engine.System, args []string) error {
	names, err := a.mapNames(s, args)
	if err != nil {
		return err
	}
	regions := []regionJSON{}
	for i, n := range names {
		m, err := s.Map(ctx, n)
		if err != nil {
			return err
		}
		if m.Problem != nil {
			a.notes(engine.Notes{m.Problem.Error()})
		}
		if a.json {
			regions = append(regions, describeRegions(s, m)...)
			continue
		}
		if i > 0 {
			a.say("")
		}
		a.printMap(ctx, s, m, n.Member)
	}
	if a.json {
		return a.printJSON(regions)
	}
	return nil
}

func (a *app) mapNames(s *engine.System, args []string) (names []engine.Name, err error) {
	if len(args) > 0 {
		n, err := a.name(s, args[0])
		if err == nil && !n.Member.IsZero() {
			_, err = s.Member(n)
		}
		return []engine.Name{n}, err
	}
	if a.volume != "" {
		return []engine.Name{{Volume: a.volume}}, nil
	}
	for _, v := range s.Volumes() {
		if v.Problem != nil {
			a.notes(engine.Notes{v.Problem.Error()})
		} else if v.Geometry.Tracks() > 0 {
			names = append(names, engine.Name{Volume: v.ID})
		}
	}
	if len(names) == 0 {
		return nil, errors.New(nothingMounted)
	}
	return names, nil
}

func describeRegions(s *engine.System, m *engine.Map) []regionJSON {
	list := make([]regionJSON, len(m.Regions))
	for i, r := range m.Regions {
		list[i] = regionJSON{Volume: m.Name.Volume, Use: r.Use, Start: r.Start, Size: r.Size, PerTrack: m.PerTrack, Bytes: r.Bytes}
		if !r.Owner.DataSet.IsZero() {
			list[i].Name = spell(s, r.Owner)
		}
		if r.At != 0 && m.Kind == engine.PDS {
			list[i].TTR = r.At.String()
		}
	}
	return list
}

func (a *app) printMap(ctx context.Context, s *engine.System, m *engine.Map, member engine.MemberName) {
	const mostLines = 25
	width, title, lit := 80, "Volume "+m.Name.Volume, engine.Name{}
	if f, ok := a.stdout.(*os.File); ok && a.toTerminal {
		if columns, _, err := term.GetSize(int(f.Fd())); err == nil && columns >= 40 {
			width = columns
		}
	}
	if !chart.IsVolume(m) {
		title = spell(s, m.Name)
	}
	if !member.IsZero() {
		lit = chart.Owner(ctx, s, m.Name.With(member))
	}
	grid, legend := chart.FitAll(m, width, mostLines), chart.NewLegend(m)
	plain := !a.toTerminal || os.Getenv("NO_COLOR") != "" || os.Getenv("TERM") == "dumb"
	lines := 0
	ui.Print(width, 0, true, func(c *ui.Canvas) { lines = legend.Draw(c) })
	a.write([]byte(ui.Print(width, 3+grid.Height()+lines, plain, func(c *ui.Canvas) {
		c.Text(0, 1, ui.White, title)
		c.Text(1, 1, ui.Turquoise, chart.Heading(m))
		grid.Draw(c.Sub(2, 0, grid.Height(), width), s.CodePage(m.Name), lit)
		legend.Draw(c.Sub(3+grid.Height(), 0, lines, width))
	})))
	if chart.IsVolume(m) {
		a.printOwners(s, m)
	}
}

// printOwners lists a volume's data sets in the order of the map, which has no room for the names of small ones.
func (a *app) printOwners(s *engine.System, m *engine.Map) {
	var owners []engine.Region
	for _, r := range m.Regions {
		if i := slices.IndexFunc(owners, func(o engine.Region) bool { return o.Owner == r.Owner }); i >= 0 {
			owners[i].Size += r.Size
		} else if r.Use == engine.UseDataSet {
			owners = append(owners, r)
		}
	}
	var rows [][]string
	for _, r := range owners {
		heads := chart.Group(m)
		rows = append(rows, []string{strconv.FormatInt(r.Start/heads, 10), strconv.FormatInt(r.Start%heads, 10), strconv.FormatInt(r.Size, 10), spell(s, r.Owner)})
	}
	if len(rows) > 0 {
		a.say("")
		a.printTable([]string{">Cyl", ">Head", ">Tracks", "Name"}, rows)
	}
}

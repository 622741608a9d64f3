package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"dslist/engine"
)

// dataSetJSON is a data set in the JSON of ls, info and alloc.
type dataSetJSON struct {
	Name        string   `json:"name"`
	Volume      string   `json:"volume"`
	DSORG       string   `json:"dsorg"`
	RECFM       string   `json:"recfm"`
	LRECL       int      `json:"lrecl"`
	BlockSize   int      `json:"blksize"`
	Tracks      int      `json:"tracks"`
	UsedPercent *int     `json:"used_percent"`
	Extents     int      `json:"extents"`
	Volumes     []string `json:"volumes"`
	Created     string   `json:"created,omitempty"`
	Cataloged   bool     `json:"cataloged"`
	Problem     string   `json:"problem,omitempty"`
}

func describeDataSet(s *engine.System, d engine.DataSet) dataSetJSON {
	j := dataSetJSON{
		Name: spell(s, d.Name), DSORG: d.DSORG, RECFM: d.RECFM.String(), LRECL: d.LRECL, BlockSize: d.BlockSize,
		Tracks: d.Tracks, Extents: d.Extents, Volumes: append([]string{}, d.Volumes...), Cataloged: d.Cataloged,
	}
	if len(d.Volumes) > 0 {
		j.Volume = d.Volumes[0]
	}
	if d.UsedPercent >= 0 {
		j.UsedPercent = &d.UsedPercent
	}
	if !d.Created.IsZero() {
		j.Created = d.Created.Format(time.DateOnly)
	}
	if d.Problem != nil {
		j.Problem = d.Problem.Error()
	}
	return j
}

func (a *app) lsCommand() *cobra.Command {
	return &cobra.Command{
		Use:        "ls [LEVEL]",
		Short:      "List data sets",
		SuggestFor: []string{"list", "dir"},
		Long: `List the data sets whose names start with the qualifiers of LEVEL, or all of them.
In LEVEL, % stands for one character, * for any within a qualifier and ** for any qualifiers.
--volume takes several serials, and patterns.`,
		Example: `  dslist -i mvsres.350 ls
  dslist ls SYS1
  dslist ls '**.COBOL' --volume 'WORK*' --json`,
		RunE: a.mounted(a.ls),
	}
}

func (a *app) ls(ctx context.Context, s *engine.System, args []string) error {
	list, err := a.list(ctx, s, optional(args, 0))
	if err != nil {
		return err
	}
	if len(list) == 1 {
		a.noteMessage(s, list[0])
	}
	described, rows := []dataSetJSON{}, [][]string{}
	for _, d := range list {
		j := describeDataSet(s, d)
		used := "?"
		if j.UsedPercent != nil {
			used = strconv.Itoa(d.UsedPercent)
		}
		volume := cmp.Or(d.Name.Volume, j.Volume, "-")
		if len(d.Volumes) > 1 {
			volume += "+"
		}
		described = append(described, j)
		rows = append(rows, []string{
			j.Name, volume, cmp.Or(j.DSORG, "?"), cmp.Or(j.RECFM, "?"), strconv.Itoa(j.LRECL), strconv.Itoa(j.BlockSize),
			strconv.Itoa(j.Tracks), used, strconv.Itoa(j.Extents),
		})
		if d.Problem != nil {
			note := j.Problem
			if !strings.HasPrefix(note, j.Name+" ") {
				note = j.Name + ": " + strings.TrimPrefix(note, j.Name+": ")
			}
			a.notes(engine.Notes{note})
		}
	}
	if a.json {
		return a.printJSON(described)
	}
	if len(rows) > 0 {
		a.printTable([]string{"Name", "Volume", "Dsorg", "Recfm", ">Lrecl", ">Blksize", ">Tracks", ">%Used", ">XT"}, rows)
	}
	return nil
}

// list returns the data sets of a level, and tells of what could not be looked at.
func (a *app) list(ctx context.Context, s *engine.System, level string) ([]engine.DataSet, error) {
	list, notes, err := s.List(ctx, engine.Query{Level: level, Volume: a.volume})
	if len(list) == 0 && level != "" && (err != nil || len(s.Volumes()) == 0) {
		if _, missing := os.Stat(level); missing == nil {
			return nil, usagef("%s is a host path, not a LEVEL of data set names: give it with -i", level)
		}
	}
	if err != nil {
		return nil, err
	}
	for _, v := range s.Volumes() {
		if v.Problem != nil {
			notes = append(notes, fmt.Sprintf("not mounted: %v", v.Problem))
		}
	}
	if len(list) == 0 && len(s.Volumes()) == 0 {
		notes = append(notes, nothingMounted)
	}
	a.notes(notes)
	return list, nil
}

// optional returns an argument that may be absent.
func optional(args []string, i int) string {
	if i < len(args) {
		return args[i]
	}
	return ""
}

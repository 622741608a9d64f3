package info

import (
	"context"
	"fmt"
	"strings"

	"dslist/engine"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// VTOC shows how a volume's space and VTOC are used. With one volume mounted, id may be empty.
func VTOC(s *ui.Screen, env *app.Env, id string) error {
	if all := env.System.Volumes(); id == "" && len(all) == 1 {
		id = all[0].ID
	}
	if id == "" || strings.ContainsAny(id, "*%, ") {
		return ui.Fail("Enter one volume serial", "The VTOC summary is of one volume, named in full. VOLUMES lists them.")
	}
	var v engine.Summary
	err := app.Work(s, "Reading the VTOC", func(context.Context) (err error) {
		v, err = env.System.Summary(id)
		return err
	})
	if err != nil {
		return err
	}
	const volume, vtoc, free = "Volume Data", "VTOC Data", "Free Space"
	p := &sheet{title: "VTOC Summary Information", subject: "Volume " + v.ID, about: "How much of the volume, and of its VTOC, is in use."}
	p.add(volume, "Unit", v.Geometry.Device.String())
	p.count(volume, "Tracks", v.Tracks)
	p.count(volume, "%Used", max(1, 100*(v.Tracks-v.FreeTracks)/max(v.Tracks, 1)))
	p.count(volume, "Trks/Cyls", v.Geometry.Device.Heads())
	p.count(volume, "Data sets", v.DataSets)
	p.count(vtoc, "Tracks", v.VTOCTracks)
	p.count(vtoc, "%Used", 100*(v.DSCBs-v.FreeDSCBs)/max(v.DSCBs, 1))
	p.count(vtoc, "Free DSCBs", v.FreeDSCBs)
	p.add(vtoc, "Indexed", map[bool]string{true: "YES", false: "NO"}[v.Indexed])
	p.count(free, "Free tracks", v.FreeTracks)
	p.count(free, "Free cylinders", v.FreeCylinders)
	p.count(free, "Largest, in tracks", v.LargestTracks)
	p.count(free, "Largest, in cylinders", v.LargestCylinders)
	p.count(free, "Free extents", v.FreeExtents)
	p.add("Image", "File", v.Path)
	p.add("Image", "Format", v.Format)
	s.Show(p)
	return nil
}

// Volumes lists what is mounted, and why any of it is read-only or did not open.
func Volumes(s *ui.Screen, env *app.Env) error {
	var failed, mounted []ui.Paragraph
	err := app.Work(s, "Checking the volumes", func(ctx context.Context) error {
		for _, v := range env.System.Volumes() {
			if v.Problem != nil {
				failed = append(failed, ui.Paragraph{Term: "*", Text: explain(v)})
				continue
			}
			text := v.Format
			if g := v.Geometry; g.Device != 0 {
				text = fmt.Sprintf("%s, %s, %s", g.Device, prose.Count(g.Cylinders, "cylinder"), v.Format)
			}
			text += "\n" + v.Path
			if why := env.System.Writable(v.ID); why != nil {
				text += "\nRead-only: " + why.Error()
			}
			mounted = append(mounted, ui.Paragraph{Term: v.ID, Text: text})
		}
		return ctx.Err()
	})
	if err != nil {
		return err
	}
	page := &ui.Page{Title: "Volumes", About: "The images and archives that were named, with the reason if one is read-only or did not open.",
		Commands: []ui.Command{
			{Name: "SELECT", Short: []string{"S"}, Example: "S WORK01", Help: "Lists the data sets on a volume.",
				Run: func(s *ui.Screen, id string) error {
					return env.Routes.DataSets(s, env, engine.Query{Volume: strings.ToUpper(id)})
				}},
		}}
	if len(failed) > 0 {
		page.Lines = append(append([]ui.Paragraph{{Term: "Not opened"}}, failed...), ui.Paragraph{})
	}
	page.Lines = append(append(page.Lines, ui.Paragraph{Term: prose.Count(len(mounted), "volume") + " mounted"}), mounted...)
	s.Show(page)
	return nil
}

// explain says which file did not open, and why.
func explain(v engine.Volume) string {
	if why := v.Problem.Error(); strings.Contains(why, v.Path) {
		return why
	}
	return v.Path + ": " + v.Problem.Error()
}

// Warning says in a line which volumes did not open or cannot be written, or returns "". It does I/O.
func Warning(system *engine.System) string {
	var failed int
	var readOnly []error
	for _, v := range system.Volumes() {
		if v.Problem != nil {
			failed++
		} else if why := system.Writable(v.ID); why != nil && v.Geometry.Device != 0 {
			readOnly = append(readOnly, why)
		}
	}
	var parts []string
	if failed > 0 {
		parts = append(parts, prose.Count(failed, "volume")+" did not open.")
	}
	if len(readOnly) > 0 {
		parts = append(parts, prose.Count(len(readOnly), "volume")+" cannot be written.")
	}
	if len(parts) == 0 {
		return ""
	}
	return strings.Join(parts, " ") + " VOLUMES says why."
}

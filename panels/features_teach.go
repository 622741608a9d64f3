package panels

import (
	"fmt"
	"slices"
	"strings"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/panels/internal/diskmap"
	"dslist/panels/internal/glossary"
	"dslist/panels/internal/inspector"
	"dslist/panels/internal/lab"
	"dslist/panels/internal/lessons"
	"dslist/ui"
)

// teachFeature adds maps, the inspector, the lab and lessons.
func teachFeature() app.Feature {
	f := app.Feature{
		Start: lessons.Offer,
		Commands: []app.Command{
			{Doc: app.Doc{Name: "LEARN", Example: "LEARN 4", Help: "Lists the lessons, or starts one. They run on scratch volumes."}, Run: lessons.Learn},
			{Doc: app.Doc{Name: "LAB", Help: "Puts a PDS and a PDSE side by side, on a scratch volume."},
				Run: func(s *ui.Screen, env *app.Env, _ string) error { return lab.Show(s, env) }},
			{Doc: app.Doc{Name: "EXPLAIN", Example: "EXPLAIN TTR, or EXPLAIN B14-0C", Help: "Explains a term or an abend code, or lists them."},
				Run: func(s *ui.Screen, _ *app.Env, term string) error { return glossary.Explain(s, term) }},
		},
		Options: []app.Option{{Key: "L", Name: "Learn", Help: "Lessons on how disks and libraries work",
			Run: func(s *ui.Screen, _ *app.Env) error { s.Enter("LEARN"); return nil }}},
		Items: []app.Item{
			{Menu: "Learn", Label: "Lessons", Command: "LEARN"},
			{Menu: "Learn", Label: "Map a volume", Command: "MAP"},
			{Menu: "Learn", Label: "Inspect tracks", Command: "INSPECT"},
			{Menu: "Learn", Label: "PDS against PDSE", Command: "LAB"},
			{Menu: "Learn", Label: "Terms and abends", Command: "EXPLAIN"},
		},
		BeforeCompress: []app.CompressChoice{diskmap.WatchChoice()},
	}
	addViewer(&f, diskmap.Show, app.Doc{Name: "MAP", Label: "Map", Example: "MAP WORK01, or MAP SYS1.PARMLIB",
		Help: "Draws how the space of a volume or a data set is used, and where a member lies."})
	addViewer(&f, inspector.Show, app.Doc{Name: "INSPECT", Short: []string{"INS"}, Label: "Inspect tracks", Example: "INSPECT SYS1.PARMLIB(IEASYS00)",
		Help: "Shows the tracks of a volume, a data set of any kind or a member, record by record and field by field."})
	return f
}

// viewer shows a member, a data set, or the volume n.Volume if n names neither.
type viewer func(s *ui.Screen, env *app.Env, n engine.Name) error

// addViewer makes a viewer a command of every panel, and a line command of both lists.
func addViewer(f *app.Feature, show viewer, doc app.Doc) {
	line := app.Action{Doc: doc, Run: func(s *ui.Screen, env *app.Env, t app.Target, _ string) (app.Outcome, error) {
		return app.Outcome{}, show(s, env, t.Name())
	}}
	line.Example = ""
	f.DataSetLine, f.MemberLine = append(f.DataSetLine, line), append(f.MemberLine, line)
	f.Commands = append(f.Commands, app.Command{Doc: doc, Run: func(s *ui.Screen, env *app.Env, operands string) error {
		return show.named(s, env, operands, nil)
	}})
	f.DataSetList = append(f.DataSetList, app.ListCommand{Doc: doc, Run: func(s *ui.Screen, env *app.Env, in app.Scope, operands string) error {
		return show.named(s, env, operands, in.Volumes)
	}})
	f.MemberList = append(f.MemberList, app.ListCommand{Doc: doc, Run: func(s *ui.Screen, env *app.Env, in app.Scope, operands string) error {
		if operands == "" {
			return show(s, env, in.Target.Name())
		}
		return show.named(s, env, operands, nil)
	}})
}

// named shows what the operands name: a volume, or a data set and perhaps its volume.
// Without any it shows one of the volumes among, or of all.
func (show viewer) named(s *ui.Screen, env *app.Env, operands string, among []string) error {
	name, on, _ := strings.Cut(operands, " ")
	var ids, choices []string
	for _, v := range env.System.Volumes() {
		if name != "" && on == "" && strings.EqualFold(v.ID, name) {
			return show(s, env, engine.Name{Volume: v.ID})
		}
		if v.Geometry.Tracks() > 0 && v.ID != "" && (len(among) == 0 || slices.Contains(among, v.ID)) {
			ids, choices = append(ids, v.ID), append(choices, fmt.Sprintf("%-8s %s, %s", v.ID, v.Geometry.Device, app.Count(v.Geometry.Cylinders, "cylinder")))
		}
	}
	const mostChoices = 24
	switch {
	case name != "":
		t, err := env.Resolve(s, name, strings.TrimSpace(on))
		if err != nil {
			return err
		}
		return show(s, env, t.Name())
	case len(ids) == 0:
		return ui.Fail("No volume", "No disk image is mounted here, so there are no tracks to show.")
	case len(ids) > mostChoices:
		return ui.Fail("Name a volume", "Give a volume serial or a data set name after the command. VOLUMES lists the volumes.")
	case len(ids) > 1:
		i, ok := s.Choose("Which Volume?", "", choices...)
		if !ok {
			return nil
		}
		ids = ids[i:]
	}
	return show(s, env, engine.Name{Volume: ids[0]})
}

package panels

import (
	"dslist/panels/internal/app"
	"dslist/panels/internal/diskmap"
	"dslist/panels/internal/glossary"
	"dslist/panels/internal/inspector"
	"dslist/panels/internal/lab"
	"dslist/panels/internal/lessons"
	"dslist/ui"
)

// learnFeature adds maps, the inspector, the lab and lessons.
func learnFeature() app.Feature {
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

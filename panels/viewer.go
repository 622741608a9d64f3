package panels

import (
	"fmt"
	"slices"
	"strings"

	"dslist/engine"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/ui"
)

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
			ids, choices = append(ids, v.ID), append(choices, fmt.Sprintf("%-8s %s, %s", v.ID, v.Geometry.Device, prose.Count(v.Geometry.Cylinders, "cylinder")))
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

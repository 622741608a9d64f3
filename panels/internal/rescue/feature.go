// Package rescue is the panels that bring things back: dead members, a member's history, verify and undo.
package rescue

import (
	"context"
	"fmt"

	"dslist/engine"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// Feature returns what the package adds to the lists.
func Feature() app.Feature {
	recoverDoc := app.Doc{Name: "RECOVER", Short: []string{"REC"}, Label: "Recover dead members", Example: "RECOVER DEEP",
		Help: "Lists the deleted and replaced members of a PDS, to browse and restore. DEEP also looks past the end of the data, and needs no directory."}
	verifyDoc := app.Doc{Name: "VERIFY", Short: []string{"VER"}, Label: "Verify", Example: "VERIFY", Help: "Checks the data set for damage, and changes nothing."}
	growDoc := app.Doc{Name: "GROW", Label: "Grow the directory", Example: "GROW 120",
		Help: "Gives the directory of a PDS more blocks, in place. Members in its way are moved; none is lost."}
	undoCommand := app.ListCommand{Run: undo, Doc: app.Doc{Name: "UNDO", Label: "Undo the last change", Example: "UNDO WORK01",
		Help: "Takes back the last change to a volume of the list, or to the one named, after saying what it was."}}
	return app.Feature{
		DataSetLine: []app.Action{{Doc: recoverDoc, Run: recoverMembers}, {Doc: verifyDoc, Run: verifyDataSet}, {Doc: growDoc, Run: grow}},
		MemberLine: []app.Action{{Run: history, Doc: app.Doc{Name: "H", Short: []string{"HISTORY"}, Label: "Earlier versions", Example: "H",
			Help: "Lists the dead members that are likely to be earlier versions of this one, newest first."}}},
		DataSetList: []app.ListCommand{undoCommand, {Run: verifyVolumes, Doc: app.Doc{Name: "VERIFY", Short: []string{"VER"}, Label: "Verify the volumes",
			Example: "VERIFY WORK01", Help: "Checks the volumes of the list, or the one named, for damage, and changes nothing."}}},
		MemberList: []app.ListCommand{onLibrary(recoverDoc, recoverMembers), onLibrary(verifyDoc, verifyDataSet), onLibrary(growDoc, grow), undoCommand},
		MemberNote: deadCount,
		BeforeCompress: []app.CompressChoice{{Label: "Look at the dead members first",
			Run: func(s *ui.Screen, env *app.Env, library engine.DataSet) (app.Outcome, error) {
				_, err := recoverMembers(s, env, app.Target{DataSet: library}, "")
				return app.Outcome{}, err
			}}},
	}
}

// onLibrary makes a line command of the data set list into a primary command of the member list.
func onLibrary(doc app.Doc, run func(*ui.Screen, *app.Env, app.Target, string) (app.Outcome, error)) app.ListCommand {
	return app.ListCommand{Doc: doc, Run: func(s *ui.Screen, env *app.Env, in app.Scope, operands string) error {
		outcome, err := run(s, env, app.Target{DataSet: in.Target.DataSet}, operands)
		outcome.Say(s)
		return err
	}}
}

func deadCount(ctx context.Context, env *app.Env, library engine.DataSet) string {
	if library.Kind != engine.PDS {
		return ""
	}
	dead, err := env.System.DeadMembers(ctx, library.Name)
	if err != nil || dead == 0 {
		return ""
	}
	return fmt.Sprintf("%s: RECOVER", prose.Count(dead, "dead member"))
}

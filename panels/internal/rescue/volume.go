package rescue

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// volumesMeant returns the volumes typed as operands, or else those of the list.
func volumesMeant(in app.Scope, operands string) []string {
	if named := strings.Fields(strings.ToUpper(operands)); len(named) > 0 {
		return named
	}
	return in.Volumes
}

func undo(s *ui.Screen, env *app.Env, in app.Scope, operands string) error {
	var c engine.Change
	err := app.Work(s, "Looking for the last change", func(context.Context) (err error) {
		c, err = env.System.LastChange(volumesMeant(in, operands)...)
		return err
	})
	if err != nil {
		return app.Reword(err, engine.ErrNothingToUndo, "Nothing to undo")
	}
	if !s.Confirm("Confirm Undo", fmt.Sprintf("The last change to volume %s, on %s, was:\n\n%s\n\nUndo puts the volume back as it was before that. An undo cannot be undone.",
		c.Volume, c.Time.Local().Format("2006/01/02 at "+time.TimeOnly), c.Label)) {
		return nil
	}
	if err := app.Work(s, "Undoing", func(ctx context.Context) error { return env.System.Undo(ctx, c) }); err != nil {
		return app.Reword(err, engine.ErrNothingToUndo, "Cannot undo")
	}
	s.Say("Change undone", fmt.Sprintf("Undid: %s, on volume %s.", c.Label, c.Volume))
	return nil
}

func grow(s *ui.Screen, env *app.Env, t app.Target, operands string) (outcome app.Outcome, _ error) {
	if t.DataSet.Kind != engine.PDS {
		return outcome, ui.Fail("Not a PDS", "Only a PDS has a directory of fixed size.")
	}
	var blocks ui.Field
	blocks.Set(operands)
	s.Ask(ui.Form{
		Title:   "Grow Directory",
		Text:    "The directory of " + env.Spell(t.DataSet.Name) + " is made larger in place. Members in its way are moved, dead ones too. A block holds 6 names with statistics.",
		Entries: []ui.Entry{{Label: "Directory blocks", Field: &blocks, Width: 6, Hint: "(blank for about twice as many)"}},
		Check: func(s *ui.Screen) error {
			n, err := strconv.ParseUint("0"+blocks.Value(), 10, 31)
			if err != nil {
				return ui.Fail("Must be numeric", "Type the number of blocks that the directory is to have.")
			}
			return app.Work(s, "Growing the directory", func(ctx context.Context) error {
				notes, err := env.System.GrowDirectory(ctx, t.DataSet.Name, int(n))
				if err == nil {
					outcome = app.Outcome{Mark: "Grown", Short: "Directory grown", Notes: notes}
				}
				return err
			})
		},
	})
	return outcome, nil
}

// Package action has what can be done to a data set or its members, each with the
// question that it asks. The lists and the utilities share them.
package action

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"dslist/engine"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// Delete deletes a data set, or members with their aliases.
func Delete(s *ui.Screen, env *app.Env, t app.Target) (app.Outcome, error) {
	members, err := env.Selected(s, t)
	if err == nil {
		err = writable(s, env, t.DataSet)
	}
	if err != nil {
		return app.Outcome{}, err
	}
	if len(members) > 0 {
		return deleteMembers(s, env, t, members)
	}
	d, name := t.DataSet, env.Spell(t.DataSet.Name)
	question := "Delete data set " + name
	if len(d.Volumes) > 0 {
		question += " from volume " + strings.Join(d.Volumes, ",")
	}
	switch {
	case d.Kind == engine.Host:
		question += " from the catalog? Its host files stay."
	case d.Library:
		question += ", with all its members?"
	default:
		question += "?"
	}
	unexpired := env.System.Unexpired(d)
	if unexpired {
		question += "\n\nIts expiration date, " + d.Expires.Format("2006/01/02") + ", protects it: deleting it is a purge."
	}
	if (t.Confirm.Asks(env.Profile.Confirm.DataSetDelete) || unexpired) && !s.Confirm("Confirm Delete", question) {
		return app.Outcome{}, nil
	}
	return app.Change(s, "Deleting "+name, app.Outcome{Mark: "Deleted", Short: "Data set deleted", Long: name + " was deleted."},
		func(ctx context.Context) (engine.Notes, error) { return env.System.Delete(ctx, d.Name) })
}

func deleteMembers(s *ui.Screen, env *app.Env, t app.Target, members []engine.MemberName) (app.Outcome, error) {
	d := t.DataSet
	aliases, err := aliasesOf(s, env, d, members)
	if err != nil {
		return app.Outcome{}, err
	}
	what := spell(env, d, members)
	question := fmt.Sprintf("Delete %s from %s?", what, env.Spell(d.Name))
	if len(aliases) > 0 {
		question += "\n\nAliases that will be deleted too: " + spell(env, d, aliases) + "."
	}
	// What the user has not named one by one is always shown first.
	if (t.Confirm.Asks(env.Profile.Confirm.MemberDelete) || len(aliases) > 0 || t.Pattern != "") && !s.Confirm("Confirm Member Delete", question) {
		return app.Outcome{}, nil
	}
	done := app.Outcome{Mark: "Deleted", Short: prose.Count(len(members), "member") + " deleted", Long: "Deleted " + what + ".",
		Marks: map[engine.MemberName]string{}}
	for _, m := range slices.Concat(members, aliases) {
		done.Marks[m] = done.Mark
	}
	if t.Members == nil {
		done.Mark = "Member Deleted"
	}
	return app.Change(s, "Deleting members", done,
		func(ctx context.Context) (engine.Notes, error) {
			return env.System.DeleteMembers(ctx, d.Name, members...)
		})
}

// aliasesOf lists the aliases that would go with members and are not among them, in one pass over the directory.
func aliasesOf(s *ui.Screen, env *app.Env, d engine.DataSet, members []engine.MemberName) (aliases []engine.MemberName, err error) {
	err = app.Work(s, "Looking for aliases", func(ctx context.Context) error {
		if len(members) == 1 {
			aliases, err = env.System.Aliases(ctx, d.Name.With(members[0]))
			return err
		}
		chosen := map[engine.MemberName]bool{}
		for _, m := range members {
			chosen[m] = true
		}
		for batch, err := range env.System.Members(ctx, d.Name, "") {
			if err != nil {
				return err
			}
			for _, m := range batch {
				if m.Alias && chosen[m.AliasOf] && !chosen[m.Name] {
					aliases = append(aliases, m.Name)
				}
			}
		}
		return nil
	})
	return aliases, err
}

// spell names the first few of a list of members that may be very long.
func spell(env *app.Env, d engine.DataSet, members []engine.MemberName) string {
	const most = 12
	var names []string
	for _, m := range members[:min(len(members), most)] {
		names = append(names, m.Spell(env.CodePage(d)))
	}
	if len(members) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(members)-most)
	}
	return strings.Join(names, ", ")
}

// writable refuses before a question is asked to which yes would fail.
func writable(s *ui.Screen, env *app.Env, d engine.DataSet) error {
	if d.Name.Volume == "" {
		return nil
	}
	return app.Work(s, "Checking the volume", func(context.Context) error { return env.System.Writable(d.Name.Volume) })
}

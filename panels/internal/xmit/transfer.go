package xmit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"dslist/engine"
	"dslist/internal/prose"
	"dslist/panels/internal/app"
	"dslist/ui"
)

// Receive puts the archive that is typed on a volume, or asks for one.
func Receive(s *ui.Screen, env *app.Env, where string) error {
	return withTyped(s, env, "Receive", where, func(archive engine.ArchiveInfo) error {
		if d, ok := choose(s, env, archive); ok {
			askReceive(s, env, archive, d, "").Say(s)
		}
		return nil
	})
}

// ReceiveInList is Receive, but with nothing typed it takes the archive that the list is showing.
func ReceiveInList(s *ui.Screen, env *app.Env, in app.Scope, where string) error {
	archive, ok := archiveAt(env, in.Target.DataSet.Name.Volume)
	if !ok || where != "" {
		return Receive(s, env, where)
	}
	askReceive(s, env, archive, in.Target.DataSet, "").Say(s)
	return nil
}

// ReceiveRow receives a data set that is in an archive, or the archive that a member or a data set holds.
// The operand is offered as the new name.
func ReceiveRow(s *ui.Screen, env *app.Env, t app.Target, operand string) (app.Outcome, error) {
	if archive, ok := archiveAt(env, t.DataSet.Name.Volume); ok && t.Member.IsZero() {
		return askReceive(s, env, archive, t.DataSet, operand), nil
	}
	archive, err := openStored(s, env, t)
	if err != nil {
		return app.Outcome{}, err
	}
	defer env.System.CloseArchive(archive.ID)
	if d, ok := choose(s, env, archive); ok {
		return askReceive(s, env, archive, d, operand), nil
	}
	return app.Outcome{}, nil
}

func askReceive(s *ui.Screen, env *app.Env, archive engine.ArchiveInfo, d engine.DataSet, offered string) (done app.Outcome) {
	name, volume, kind := ui.Field{Upper: true, Max: 120}, ui.Field{Upper: true, Max: 10}, ui.Field{Upper: true}
	var replace app.Switch
	name.Set(cmp.Or(strings.ToUpper(offered), env.Spell(d.Name)))
	text := fmt.Sprintf("%s holds a data set of type %s, %s", filepath.Base(archive.Path), d.DSORG, d.Format)
	if archive.From != "" {
		text += ", from " + archive.From
	}
	if text += "."; len(archive.Message) > 0 {
		text += "\n\n" + strings.Replace(excerpt(archive.Message), "MESSAGE shows", "OPEN and MESSAGE show", 1)
	}
	s.Ask(ui.Form{Title: "Receive", Text: text, Entries: []ui.Entry{
		{Label: "To name", Field: &name, Width: 44},
		{Label: "To volume", Field: &volume, Width: 8, Hint: "(blank for the one with most room)"},
		replace.Entry("Replace", "replaces like-named members, or data"),
		{Label: "Type if new", Field: &kind, Width: 8, Hint: "(PDS, LIBRARY...; blank as it was sent)"},
	}, Check: func(s *ui.Screen) error {
		o := engine.CopyOptions{Replace: replace.On()}
		to, err := env.ParseName(name.Value(), volume.Value())
		if err == nil && kind.Value() != "" {
			o.Kind, err = engine.ParseKind(kind.Value())
		}
		if err != nil {
			return err
		}
		return orReplace(s, &replace, app.Work(s, "Receiving "+env.Spell(to), func(ctx context.Context) error {
			result, err := env.System.Receive(ctx, d.Name, to, o)
			if err == nil {
				done = received(env, d, result)
			}
			return err
		}))
	}})
	return done
}

func received(env *app.Env, from engine.DataSet, r engine.CopyResult) app.Outcome {
	done := app.Outcome{Mark: "Received", Short: "Data set received", Long: "Received as " + env.Spell(r.To), Notes: r.Notes}
	if from.Library {
		done.Short = prose.Count(len(r.Copied), "member") + " received"
	}
	if r.To.Volume != "" {
		done.Long += " on volume " + r.To.Volume
	}
	done.Long += "."
	return done
}

// orReplace points at the switch that would lift a refusal.
func orReplace(s *ui.Screen, replace *app.Switch, err error) error {
	if !errors.Is(err, engine.ErrExists) || replace.On() {
		return err
	}
	s.Focus(&replace.Field)
	return ui.Fail("Already exists", err.Error()+". Give another name, or select Replace.")
}

// Transmit asks for a host file, and writes a data set or members to it. The operand is offered as its name.
func Transmit(s *ui.Screen, env *app.Env, t app.Target, operand string) (done app.Outcome, err error) {
	var o engine.TransmitOptions
	if o.Members, err = env.Selected(s, t); err != nil {
		return done, err
	}
	what := env.Spell(t.DataSet.Name)
	stem := what
	if len(o.Members) == 1 {
		stem = o.Members[0].String()
	}
	if len(o.Members) > 0 {
		what = prose.Count(len(o.Members), "member") + " of " + what
	}
	file, message := ui.Field{Max: maxPath}, ui.Field{Max: 240}
	var replace app.Switch
	file.Set(cmp.Or(operand, strings.ToLower(filepath.Base(stem))+".xmi"))
	s.Ask(ui.Form{Title: "Transmit", Text: "Write " + what + " as an XMIT file, for TSO's RECEIVE or Hercules's dasdload.", Entries: []ui.Entry{
		{Label: "Host file", Field: &file, Width: 52},
		{Label: "Message", Field: &message, Width: 52},
		replace.Entry("Replace", "replaces a file of that name"),
	}, Check: func(s *ui.Screen) error {
		path := app.HostPath(file.Value())
		if path == "" {
			return ui.Fail("Enter a file name", "Type the path of the XMIT file to write.")
		}
		if o.Replace, o.Message = replace.On(), nil; message.Value() != "" {
			o.Message = []string{message.Value()}
		}
		return orReplace(s, &replace, app.Work(s, "Transmitting "+what, func(ctx context.Context) error {
			_, err := env.System.TransmitFile(ctx, t.DataSet.Name, path, o)
			if full, unknown := filepath.Abs(path); unknown == nil {
				path = full
			}
			if err == nil {
				done = app.Outcome{Mark: "Sent", Short: "Transmitted", Notes: engine.Notes{"Wrote " + what + " to " + path + "."}}
			}
			return err
		}))
	}})
	return done, nil
}

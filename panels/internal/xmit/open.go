// Package xmit has the panels for XMIT files and IEBCOPY unloads: looking inside, receiving and transmitting.
package xmit

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/panels/internal/browse"
	"dslist/ui"
)

// Start goes straight into an archive, when that is all that was named.
func Start(s *ui.Screen, env *app.Env) error {
	if mounted := env.System.Volumes(); len(mounted) == 1 {
		if archive, ok := archiveAt(env, mounted[0].ID); ok && len(archive.DataSets) == 1 {
			return show(s, env, archive)
		}
	}
	return nil
}

func archiveAt(env *app.Env, volumeID string) (engine.ArchiveInfo, bool) {
	archive, err := env.System.DescribeArchive(volumeID)
	return archive, err == nil
}

// Open looks inside the archive that is typed, or asks for one.
func Open(s *ui.Screen, env *app.Env, where string) error {
	return withTyped(s, env, "Open XMIT File", where, func(archive engine.ArchiveInfo) error { return show(s, env, archive) })
}

// OpenStored looks inside the archive that a member or a data set holds.
func OpenStored(s *ui.Screen, env *app.Env, t app.Target) (app.Outcome, error) {
	if archive, ok := archiveAt(env, t.DataSet.Name.Volume); ok && t.DataSet.Library && t.Member.IsZero() {
		return app.Outcome{Mark: "Opened"}, showOne(s, env, archive, t.DataSet)
	}
	archive, err := openStored(s, env, t)
	if err != nil {
		return app.Outcome{}, err
	}
	defer env.System.CloseArchive(archive.ID)
	return app.Outcome{Mark: "Opened"}, show(s, env, archive)
}

// Inside is OpenStored for M on a sequential data set, which is more often a slip than an archive.
func Inside(s *ui.Screen, env *app.Env, t app.Target) error {
	_, err := OpenStored(s, env, app.Target{DataSet: t.DataSet})
	if errors.Is(err, engine.ErrInvalid) || errors.Is(err, engine.ErrUnsupported) && t.DataSet.Kind == engine.Foreign {
		return app.NotLibrary(env.Spell(t.DataSet.Name))
	}
	return err
}

func openStored(s *ui.Screen, env *app.Env, t app.Target) (engine.ArchiveInfo, error) {
	return open(s, func(ctx context.Context) (engine.ArchiveInfo, error) {
		return env.System.OpenStoredArchive(ctx, t.Name())
	})
}

func open(s *ui.Screen, read func(context.Context) (engine.ArchiveInfo, error)) (archive engine.ArchiveInfo, err error) {
	err = app.Work(s, "Reading the archive", func(ctx context.Context) (err error) {
		archive, err = read(ctx)
		return err
	})
	return archive, app.Reword(err, engine.ErrInvalid, "Not an XMIT file")
}

// withTyped opens the archive at where, asking if that is empty, and lends it to use.
func withTyped(s *ui.Screen, env *app.Env, title, where string, use func(engine.ArchiveInfo) error) error {
	var archive engine.ArchiveInfo
	try := func(s *ui.Screen, where string) (err error) {
		if where == "" {
			return ui.Fail("Enter a file name", "Type the path of a host file, or the name of a member or a data set.")
		}
		archive, err = open(s, func(ctx context.Context) (engine.ArchiveInfo, error) {
			return env.System.OpenArchive(ctx, app.HostPath(where), "")
		})
		return err
	}
	if where != "" {
		if err := try(s, where); err != nil {
			return err
		}
	} else {
		file := ui.Field{Max: maxPath}
		env.Remember("xmit.from", &file)
		if !s.Ask(ui.Form{
			Title: title, Text: "Name an XMIT file or an IEBCOPY unload: a host file, a member or a data set.",
			Entries: []ui.Entry{{Label: "From", Field: &file, Width: 56}},
			Check:   func(s *ui.Screen) error { return try(s, file.Value()) },
		}) {
			return nil
		}
	}
	defer env.System.CloseArchive(archive.ID)
	return use(archive)
}

const maxPath = 1024

// choose asks which data set is meant, of an archive that has several.
func choose(s *ui.Screen, env *app.Env, archive engine.ArchiveInfo) (engine.DataSet, bool) {
	if len(archive.DataSets) == 1 {
		return archive.DataSets[0], true
	}
	var names []string
	for _, d := range archive.DataSets {
		names = append(names, env.Spell(d.Name))
	}
	i, ok := s.Choose("Data Sets", archive.Path+" holds several.", names...)
	return archive.DataSets[max(i, 0)], ok
}

func show(s *ui.Screen, env *app.Env, archive engine.ArchiveInfo) error {
	if d, ok := choose(s, env, archive); ok {
		return showOne(s, env, archive, d)
	}
	return nil
}

// showOne lists a library's members with the start of the message over them. Browse has no MESSAGE command,
// so ahead of sequential data the message is shown whole.
func showOne(s *ui.Screen, env *app.Env, archive engine.ArchiveInfo, d engine.DataSet) error {
	switch {
	case len(archive.Message) == 0:
	case d.Library:
		s.Tell("Message from "+archive.From, excerpt(archive.Message))
	default:
		s.Say("F3 shows the data", "This message came with "+env.Spell(d.Name)+".")
		if err := showMessage(s, env, archive); err != nil || s.Leaving() {
			return err
		}
	}
	return env.Open(s, app.Browse, app.Target{DataSet: d})
}

// excerpt returns the first lines of a message.
func excerpt(message []string) string {
	const most = 4
	text := strings.TrimSpace(strings.Join(message[:min(len(message), most)], "\n"))
	if len(message) > most {
		text += fmt.Sprintf("\n... MESSAGE shows all %d lines.", len(message))
	}
	return text
}

// Message browses the message of the archive that a list is showing.
func Message(s *ui.Screen, env *app.Env, in app.Scope, _ string) error {
	archive, ok := archiveAt(env, in.Target.DataSet.Name.Volume)
	if !ok || len(archive.Message) == 0 {
		return ui.Fail("No message", "This data set is not from an XMIT file with a message. In a data set list, put the cursor on one that is.")
	}
	return showMessage(s, env, archive)
}

func showMessage(s *ui.Screen, env *app.Env, archive engine.ArchiveInfo) error {
	return browse.Lines(s, env, browse.Options{Title: "Message from " + archive.From}, archive.Message)
}

// Note says above a member list that the library is in an archive.
func Note(_ context.Context, env *app.Env, library engine.DataSet) string {
	archive, ok := archiveAt(env, library.Name.Volume)
	if !ok {
		return ""
	}
	note := "Read-only " + archive.Format + ". RECEIVE puts it on a volume."
	if len(archive.Message) > 0 {
		note += " MESSAGE shows its message."
	}
	return note
}

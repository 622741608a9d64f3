package app

import (
	"context"
	"errors"
	"slices"
	"strings"

	"dslist/engine"
	"dslist/internal/editor/search"
	"dslist/ui"
)

// Word puts an error into the short and the long message of a panel.
func Word(err error) ui.Message {
	if m, ok := errors.AsType[*ui.Message](err); ok {
		return *m
	}
	if e, ok := errors.AsType[*search.Error](err); ok {
		return ui.Message{Short: e.Short, Long: e.Long}
	}
	m := ui.Message{Short: "Failed", Long: err.Error()}
	for _, w := range []struct {
		kind          error
		short, advice string
	}{
		{context.Canceled, "Cancelled", "The work was stopped, and what it had not finished was left as it was."},
		{engine.ErrReadOnly, "Volume is read-only", ""},
		{engine.ErrDirectoryFull, "No space in directory", ""},
		{engine.ErrNoSpace, "Out of space", ""},
		{engine.ErrRecordLength, "Record does not fit", ""},
		{engine.ErrInUse, "In use", ""},
		{engine.ErrChanged, "Changed by someone else", ""},
		{engine.ErrNotMounted, "Volume not mounted", "VOLUMES lists those that are."},
		{engine.ErrDamaged, "Damaged data", ""},
		{engine.ErrAmbiguous, "Specify a volume", ""},
		{engine.ErrExists, "Name already exists", ""},
		{engine.ErrNotFound, "Not found", ""},
		{engine.ErrUnsupported, "Not allowed", ""},
		{engine.ErrInvalid, "Invalid request", ""},
	} {
		if errors.Is(err, w.kind) {
			m = ui.Message{Short: w.short, Long: strings.TrimSpace(m.Long + "\n" + w.advice)}
			break
		}
	}
	if code := engine.Abend(err); code != "" {
		m.Short += " (" + code + ")"
	}
	return m
}

// NotLibrary is the refusal of a member operation on a data set that has none.
func NotLibrary(name string) error {
	return ui.Fail("Not partitioned", name+" is not a library, so it has no members.")
}

// NoMatch is the refusal of a pattern that fits no member.
func NoMatch(pattern string) error {
	return ui.Fail("No members match", "No member's name fits the pattern "+pattern+".")
}

// Outcome is what an action did. It is zero if the user backed out.
type Outcome struct {
	Mark        string // for the Message or Prompt column
	Short, Long string
	Notes       engine.Notes
	// Marks, if set, replaces Mark in a member list, for an action that treats members differently.
	Marks map[engine.MemberName]string
}

// Then returns the later message, with the notes of both, for several actions on one Enter.
func (o Outcome) Then(next Outcome) Outcome {
	notes := slices.Clone(o.Notes)
	for _, note := range next.Notes {
		if !slices.Contains(notes, note) {
			notes = append(notes, note)
		}
	}
	if next.Notes = notes; next.Short == "" {
		next.Short, next.Long = o.Short, o.Long
	}
	return next
}

// Say shows the outcome as the message. Notes are shown at once, without F1.
func (o Outcome) Say(s *ui.Screen) {
	switch {
	case len(o.Notes) > 0:
		s.Tell(o.Short, strings.TrimSpace(o.Long+"\n"+strings.Join(o.Notes, "\n")))
	case o.Short != "":
		s.Say(o.Short, o.Long)
	}
}

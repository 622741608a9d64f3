package app

import (
	"context"
	"errors"
	"strings"

	"dslist/engine"
	"dslist/ui"
)

// Target is a data set, one of its members, or those that fit a pattern.
type Target struct {
	Confirm Confirmation // as the list that it comes from was told
	DataSet engine.DataSet
	Member  engine.MemberName // zero for none
	Pattern string
	// Members has all the rows given to an Action that takes them Together, Member first.
	Members []engine.MemberName
	// Line, from 1, is where Edit or Browse is to start; 0 for the top.
	Line int
}

// Name returns the name by which the engine knows the target.
func (t Target) Name() engine.Name { return t.DataSet.Name.With(t.Member) }

// Mode is a way to open a target.
type Mode string

// The modes, as a title spells them.
const (
	Browse Mode = "BROWSE"
	Edit   Mode = "EDIT"
	View   Mode = "VIEW"
	List   Mode = "DSLIST" // a member list with no purpose given, in which S browses
)

// Past returns the word that a list shows beside what has been opened so.
func (m Mode) Past() string {
	return map[Mode]string{Browse: "Browsed", Edit: "Edited", View: "Viewed", List: "Member List"}[m]
}

// Open shows a target, or the member list if it is a library, and returns when that has ended.
func (e *Env) Open(s *ui.Screen, mode Mode, t Target) error {
	switch {
	case t.DataSet.Library && t.Member.IsZero():
		return e.Routes.Members(s, e, t, mode)
	case !t.DataSet.Library && mode == List && e.Routes.Inside != nil:
		return e.Routes.Inside(s, e, t)
	case !t.DataSet.Library && (t.Pattern != "" || !t.Member.IsZero() || mode == List):
		return NotLibrary(e.Spell(t.DataSet.Name))
	case mode == Browse || mode == List:
		return e.Routes.Browse(s, e, t)
	}
	return e.Routes.Edit(s, e, t, mode == View)
}

// Opener returns the line command that opens its target in a mode.
func Opener(mode Mode, doc Doc) Action {
	return Plain(doc, func(s *ui.Screen, env *Env, t Target) (Outcome, error) {
		return Outcome{Mark: mode.Past()}, env.Open(s, mode, t)
	})
}

// Selected lists the members that a target stands for, and none for a whole data
// set. It is an error if a pattern fits no member.
func (e *Env) Selected(s *ui.Screen, t Target) (names []engine.MemberName, err error) {
	switch {
	case len(t.Members) > 0:
		return t.Members, nil
	case !t.Member.IsZero():
		return []engine.MemberName{t.Member}, nil
	case t.Pattern == "":
		return nil, nil
	}
	err = Work(s, "Reading the directory", func(ctx context.Context) error {
		for batch, err := range e.System.Members(ctx, t.DataSet.Name, t.Pattern) {
			if err != nil {
				return err
			}
			for _, m := range batch {
				names = append(names, m.Name)
			}
		}
		return nil
	})
	if err == nil && len(names) == 0 {
		err = NoMatch(t.Pattern)
	}
	return names, err
}

// Select narrows a target to a member or a pattern, as typed. Empty text changes nothing.
func (e *Env) Select(t Target, member string) (_ Target, err error) {
	switch member = strings.TrimSpace(member); {
	case strings.ContainsAny(member, "*%"):
		t.Pattern = strings.ToUpper(member)
		_, err = e.System.MemberFilter(member)
	case member != "":
		t.Member, err = e.System.ParseMember(member)
	}
	return t, Reword(err, engine.ErrInvalid, "Invalid member name")
}

// ParseName reads a typed name, with the volume that picks among equal names.
func (e *Env) ParseName(text, volume string) (engine.Name, error) {
	if text == "" {
		return engine.Name{}, ui.Fail("Enter a data set name", "Type the full name of a data set, with or without quotes.")
	}
	n, err := e.System.ParseName(text)
	n.Volume = volume
	return n, Reword(err, engine.ErrInvalid, "Invalid data set name")
}

// Resolve finds the target typed as DSN, DSN(MEMBER) or DSN(PATTERN).
func (e *Env) Resolve(s *ui.Screen, text, volume string) (Target, error) {
	if len(text) > 1 && text[0] == '\'' {
		text = strings.TrimSuffix(text[1:], "'")
	}
	text, member, _ := strings.Cut(text, "(")
	n, err := e.ParseName(text, volume)
	if err != nil {
		return Target{}, err
	}
	d, err := e.Stat(s, n)
	if err != nil {
		return Target{}, err
	}
	return e.Select(Target{DataSet: d}, strings.TrimSuffix(member, ")"))
}

// Stat describes a data set as it is now.
func (e *Env) Stat(s *ui.Screen, n engine.Name) (d engine.DataSet, err error) {
	err = Work(s, "Reading the VTOC", func(context.Context) error {
		d, err = e.System.Stat(n)
		return err
	})
	return d, Reword(err, engine.ErrNotFound, "Data set not found")
}

// Reword gives an error of one kind a short message that is more exact than Word's.
func Reword(err, kind error, short string) error {
	if errors.Is(err, kind) {
		return errors.Join(ui.Fail(short, err.Error()), err)
	}
	return err
}

// Confirmation is what CONFIRM has said in one list. The zero value follows the settings.
type Confirmation int

// The operands of CONFIRM.
const (
	ConfirmOn Confirmation = iota + 1
	ConfirmOff
)

// Asks reports whether to ask before a delete, given the setting.
func (c Confirmation) Asks(setting bool) bool { return c == ConfirmOn || c != ConfirmOff && setting }

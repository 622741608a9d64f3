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
	DataSet engine.DataSet
	Member  engine.MemberName // zero for none
	Pattern string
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
)

// Past returns the word that a list shows beside what has been opened so.
func (m Mode) Past() string {
	return map[Mode]string{Browse: "Browsed", Edit: "Edited", View: "Viewed"}[m]
}

// Open shows a target, or the member list if it is a library, and returns when that has ended.
func (e *Env) Open(s *ui.Screen, mode Mode, t Target) error {
	switch {
	case t.DataSet.Library && t.Member.IsZero():
		return e.Routes.Members(s, e, t, mode)
	case t.Pattern != "":
		return NotLibrary(e.Spell(t.Name()))
	case mode == Browse:
		return e.Routes.Browse(s, e, t)
	}
	return e.Routes.Edit(s, e, t, mode == View)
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

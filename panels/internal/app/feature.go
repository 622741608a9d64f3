package app

import (
	"context"

	"dslist/engine"
	"dslist/ui"
)

// Feature is what a package of panels adds to the panels of others. Every field
// may be left zero. Handlers must use the Env that they are given, because the
// same panels also run on scratch systems and archives.
type Feature struct {
	// Start runs once, over the first panel.
	Start func(s *ui.Screen, env *Env) error
	// Commands work on every panel.
	Commands []Command
	// Options are lines of the primary menu.
	Options []Option
	// Items join the action bar of every panel.
	Items []Item

	// DataSetLine and MemberLine are line commands, which the / menu offers too.
	// The list is read again after each.
	DataSetLine, MemberLine []Action
	// DataSetList and MemberList are primary commands, which the list's Actions
	// pull-down offers too if they have a Label. The list is read again after each.
	DataSetList, MemberList []ListCommand

	// MemberNote returns a few words to show above a member list, or "". It runs
	// in the background, each time that the list has been read.
	MemberNote func(ctx context.Context, env *Env, library engine.DataSet) string
	// BeforeCompress are further choices in the confirmation before Z.
	BeforeCompress []CompressChoice
}

// Doc names a command and explains it, for the help and for menus.
type Doc struct {
	Name    string   // in upper case
	Short   []string // abbreviations
	Label   string   // a few words for a menu; without, no menu offers it
	Example string
	Help    string
}

// Bind returns the row of a command table that runs run.
func (d Doc) Bind(run func(s *ui.Screen, operands string) error) ui.Command {
	return ui.Command{Name: d.Name, Short: d.Short, Example: d.Example, Help: d.Help, Run: run}
}

// Command works on every panel.
type Command struct {
	Doc
	Run func(s *ui.Screen, env *Env, operands string) error
}

// Action is a line command. Its target is the row's data set, or library and member.
// The operands are what follows the command, or else what is in the Prompt column.
type Action struct {
	Doc
	Run func(s *ui.Screen, env *Env, t Target, operands string) (Outcome, error)
	// Together gives successive members with this command to one call, in Target.Members.
	Together bool
}

// Act does something to a target.
type Act func(s *ui.Screen, env *Env, t Target) (Outcome, error)

// Plain returns a line command that takes no operands.
func Plain(doc Doc, run Act) Action {
	return Action{Doc: doc, Run: func(s *ui.Screen, env *Env, t Target, operands string) (Outcome, error) {
		if operands != "" {
			return Outcome{}, ui.Fail("Invalid operand", doc.Name+" does not take the operand "+operands+".")
		}
		return run(s, env, t)
	}}
}

// ListCommand is a primary command of a list.
type ListCommand struct {
	Doc
	Run func(s *ui.Screen, env *Env, in Scope, operands string) error
}

// Scope is what a list is showing.
type Scope struct {
	// Volumes has the ID of each volume in the list; that of Target comes first.
	Volumes []string
	// Target is the row under the cursor, if OnRow. Otherwise it is a member
	// list's library, or the top row of a data set list (zero if there is none).
	Target Target
	OnRow  bool
}

// Option is a line of a menu.
type Option struct {
	Key, Name, Help string
	Run             func(s *ui.Screen, env *Env) error
}

// Item is a choice in the pull-down named Menu, which is added if it is new.
type Item struct {
	Menu, Label, Command string
}

// CompressChoice is something else to do with a library that is about to be compressed.
type CompressChoice struct {
	Label string
	// Run returns a zero Outcome to come back to the question, or that of the compress if it did one itself.
	Run func(s *ui.Screen, env *Env, library engine.DataSet) (Outcome, error)
}

// Gather returns what all features give for one of their lists.
func Gather[T any](env *Env, list func(Feature) []T) []T {
	var all []T
	for _, f := range env.Features {
		all = append(all, list(f)...)
	}
	return all
}

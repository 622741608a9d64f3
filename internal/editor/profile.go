package editor

import (
	"fmt"
	"slices"

	"dslist/internal/editor/hilite"
)

// setting runs the commands that change the profile, and answers those that we lack.
func (e *Editor) setting(verb string, args *operands) (Message, error) {
	switch verb {
	case "CAPS":
		return toggle(&e.modes.Caps, args)
	case "TABS":
		args.take("STD", "ALL")
		return toggle(&e.modes.Tabs, args)
	case "AUTOSAVE":
		args.take("PROMPT")
		on := !e.modes.NoAutoSave
		message, err := toggle(&on, args)
		e.modes.NoAutoSave = !on
		return message, err
	case "RECOVERY":
		return toggle(&e.modes.Recovery, args)
	case "STATS":
		args.take("EXT") // the extended form is used whenever the counts need it
		return toggle(&e.stats.On, args)
	case "HEX":
		e.modes.HexData = args.take("DATA") && !args.take("VERT")
		args.take("VERT")
		return flipOrSet(&e.modes.Hex, args)
	case "COLS":
		return flipOrSet(&e.modes.Cols, args)
	case "HIDE":
		if !args.take("X", "EX", "EXC", "EXCLUDE", "EXCLUDED") {
			return Message{}, refuse("Missing operand", "HIDE X drops the rows that stand for excluded lines; RESET HIDE brings them back.")
		}
		return toggle(&e.modes.Hide, args)
	case "BOUNDS":
		return Message{}, e.boundsCommand(args)
	case "LEVEL", "VERSION":
		return e.setLevel(verb, args)
	case "HILITE":
		return e.hilite(args)
	case "PROFILE":
		e.showProfile()
		return Message{}, nil
	case "NULLS":
		return say("NULLS is always on", "Inserting uses up the blanks at the end of a line, so there is nothing to set."), nil
	case "SETUNDO":
		return say("UNDO is always on", "Every change can be undone, back to the start of the edit."), nil
	case "PRESERVE":
		return say("PRESERVE is always on", "Variable-length records keep their trailing blanks."), nil
	case "SUBMIT":
		return Message{}, refuse("SUBMIT is not available", "No system is running that could take the job.")
	case "MODEL", "DEFINE", "BUILTIN", "IMACRO", "RMACRO", "EDITSET", "EDSET", "PACK", "NOTES", "SOURCE", "LF", "AUTOLIST", "AUTONUM":
		return Message{}, refuse(verb+" is not available", "This editor has no macros, models or %s command. HELP lists what it has.", verb)
	}
	return Message{}, refuse("Command not recognized", "%s is not an edit command, and there are no macros. HELP lists the commands.", verb)
}

func toggle(mode *bool, args *operands) (Message, error) {
	on, err := args.onOff()
	if err == nil {
		*mode = on
	}
	return Message{}, err
}

// flipOrSet is toggle for the commands that, with no operand, switch to the other state.
func flipOrSet(mode *bool, args *operands) (Message, error) {
	if len(args.tokens) == 0 {
		*mode = !*mode
		return Message{}, nil
	}
	return toggle(mode, args)
}

func (e *Editor) setLevel(verb string, args *operands) (Message, error) {
	n, ok := args.number()
	if !ok || n > 99 || (n == 0 && verb == "VERSION") || args.done() != nil {
		return Message{}, refuse("Invalid "+verb+" number", "VERSION takes 1 to 99, and LEVEL 0 to 99.")
	}
	if verb == "VERSION" {
		e.stats.Version = n
	} else {
		e.stats.Level, e.levelUp = n, false
	}
	return Message{}, nil
}

func (e *Editor) hilite(args *operands) (Message, error) {
	if args.take("ON", "AUTO", "RESET") || len(args.tokens) == 0 {
		e.modes.NoHilite = false
		e.modes.Language = e.detectLanguage()
	}
	args.takeFunc(func(word string) bool {
		language, ok := hilite.ParseLanguage(word)
		if ok {
			e.modes.Language, e.modes.NoHilite = language, language == hilite.Off
		}
		return ok
	})
	if args.done() != nil {
		return Message{}, refuse("Invalid parameter", "HILITE takes ON, OFF, AUTO, JCL, COBOL, ASM, REXX or PLI.")
	}
	if e.modes.Language == hilite.Off && !e.modes.NoHilite {
		return say("No language recognized", "HILITE is on, but this is not JCL, COBOL, ASM, REXX or PLI by its looks. Name one to use it anyway."), nil
	}
	return say("HILITE "+e.modes.Language.String(), "HILITE takes ON, OFF, AUTO, JCL, COBOL, ASM, REXX or PLI."), nil
}

func (e *Editor) boundsCommand(args *operands) error {
	lo, hi := e.editable()
	if len(args.tokens) == 0 {
		return e.setBounds(lo, hi)
	}
	columns := []int{e.lo + 1, e.hi}
	for i, t := range args.tokens {
		one := operands{slices.Clone(args.tokens[i : i+1])}
		n, ok := one.number()
		if len(args.tokens) != 2 || (!ok && t.Keyword() != "*") {
			return refuse("Invalid bounds", "BOUNDS takes a left and a right column, * for one that stays, or nothing for the defaults.")
		}
		if ok {
			columns[i] = n
		}
	}
	return e.setBounds(columns[0]-1, columns[1])
}

// readBounds takes the bounds from < and > on a =BNDS> line.
func (e *Editor) readBounds(data []byte) error {
	lo, hi := e.editable()
	if i := slices.Index(data, e.text("<")[0]); i >= 0 {
		lo = i
	}
	if i := slices.Index(data, e.text(">")[0]); i >= 0 {
		hi = i + 1
	}
	return e.setBounds(lo, hi)
}

func (e *Editor) setBounds(lo, hi int) error {
	if first, last := e.editable(); lo < first || hi > last || lo >= hi {
		return refuse("Invalid bounds", "The bounds must lie in columns %d to %d, the left before the right.", first+1, last)
	}
	e.lo, e.hi = lo, hi
	for pos, state := range e.state {
		if state == special && e.at(pos).kind == Bounds {
			e.set(e.order[pos], e.boundsLine())
		}
	}
	return nil
}

func (e *Editor) boundsLine() []byte {
	data := blanks(e.hi)
	copy(data[e.lo:], e.text("<"))
	copy(data[e.hi-1:], e.text(">"))
	return data
}

func (e *Editor) settingLine(kind Kind) LineID {
	return e.create(kind, map[Kind][]byte{Bounds: e.boundsLine(), Mask: e.mask, Tabs: e.tabs}[kind])
}

func (e *Editor) showProfile() {
	word := map[bool]string{true: "ON", false: "OFF"}
	numbers := word[e.numbers != numbering{}]
	if e.numbers.std {
		numbers += " STD"
	}
	if e.numbers.cobol {
		numbers += " COBOL"
	}
	m := e.modes
	var ids []LineID
	for _, text := range []string{
		fmt.Sprintf("....%s (%s - %d)....RECOVERY %s....NUMBER %s", e.lastQualifier(),
			[]string{"FIXED", "VARIABLE", "UNDEFINED"}[e.opts.Format], e.opts.Width, word[m.Recovery], numbers),
		fmt.Sprintf("....CAPS %s....HEX %s....NULLS ON....TABS %s....STATS %s", word[m.Caps], word[m.Hex], word[m.Tabs], word[e.stats.On]),
		fmt.Sprintf("....AUTOSAVE %s....HILITE %s....CODE PAGE %s", word[!m.NoAutoSave], m.Language, e.opts.Page),
	} {
		ids = append(ids, e.create(Profile, e.text(text)))
	}
	for _, kind := range []Kind{Tabs, Mask, Bounds, Ruler} {
		ids = append(ids, e.settingLine(kind))
	}
	e.removeSpecial(e.everything(), func(id LineID) bool { return e.line(id).kind >= Ruler && e.line(id).kind <= Profile })
	e.annotate(ids)
}

// annotate puts special lines at the top of the window.
func (e *Editor) annotate(ids []LineID) {
	top := e.rowStart(e.top)
	e.splice(span{max(top, 1), max(top, 1)}, ids)
	e.top = top
}

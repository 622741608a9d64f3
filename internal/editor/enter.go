package editor

import (
	"cmp"
	"slices"
	"strings"
)

// Result is what an Enter leaves to the panel.
type Result struct {
	Message Message
	Request *Request // work for the outside world, or nil
}

// Enter does what ISPF does when Enter or a function key is pressed: it takes
// in the typing, runs the line commands that are complete, and then runs the
// command, which may be empty. All of it is one step for UNDO.
func (e *Editor) Enter(command string) Result { return e.enter(command, true) }

// Settle is Enter for a key that the panel handles, such as a scroll: no new
// input line opens and the cursor does not advance.
func (e *Editor) Settle() Result { return e.enter("", false) }

func (e *Editor) enter(command string, advance bool) (result Result) {
	defer e.commit()
	verb, rest := cutVerb(command)
	e.placed, e.typedAt = false, e.Cursor()
	if advance {
		e.scrollTo(e.left - e.strayed)
	}
	e.strayed = 0
	more, err := e.settleTyping()
	if err != nil {
		return Result{Message: Explain(err)}
	}
	if verb == "RESET" || verb == "CANCEL" {
		// These are the way out of mistaken line commands, so they go first.
		return e.primary(verb, rest)
	}
	p, err := e.planLines()
	if err != nil {
		return Result{Message: Explain(err)}
	}
	lines := e.runLines(p)
	switch {
	case lines.Error:
		return Result{Message: lines}
	case verb != "":
		if verb != "RFIND" && verb != "RCHANGE" && e.placed {
			e.cursor = place{}
		}
		e.placed = false
		if result = e.primary(verb, rest); !e.placed {
			e.cursor = place{}
		}
	case more && advance && !e.placed:
		next := e.cursor.pos + 1
		e.openLines(next, 1)
		e.nudge(next)
	case advance && !e.placed:
		e.advance()
	}
	if !e.inView(e.cursor.pos) {
		e.cursor = place{}
	}
	if result.Request == nil {
		result.Message = cmp.Or(result.Message, e.reminder())
	}
	return result
}

func (e *Editor) reminder() Message {
	p, err := e.planLines()
	if err != nil {
		return Explain(err)
	}
	return p.waiting()
}

// advance moves the cursor from a line of data to where the text of the next begins.
func (e *Editor) advance() {
	if e.cursor.area != DataArea || e.typedAt.Line != e.order[e.cursor.pos] || e.cursor.pos == e.bottom() {
		e.cursor.col = 0
		e.cursor.area = min(e.cursor.area, PrefixArea)
		return
	}
	pos := e.rowEnd(e.cursor.pos)
	e.nudge(pos)
	if e.state[pos] != shown {
		e.put(PrefixArea, pos, 0)
		return
	}
	from, to := e.Columns()
	from = min(max(from, e.lo), to)
	text := padded(e.at(pos).data, to)[from:to]
	if !isBlank(text) {
		from += indent(text)
	}
	e.put(DataArea, pos, from)
}

// fullName spells out an abbreviated primary command.
func fullName(word string) string {
	for _, spellings := range []string{
		"FIND F", "CHANGE C CHG CHA", "EXCLUDE X EX EXC EXCLUDED", "LOCATE L LOC", "RESET RES", "DELETE DEL",
		"CANCEL CAN", "CREATE CRE", "REPLACE REP REPL", "COMPARE COMP", "BOUNDS BNDS BND BOU BOUND",
		"COLS COL COLUMNS", "PROFILE PR PRO PROF", "NUMBER NUM NUMB", "NONUMBER NONUM NONUMB", "RENUM REN",
		"UNNUMBER UNNUM UNNUMB UNN", "VERSION VER VERS", "LEVEL LEV", "HILITE HI HILIGHT", "TABS TAB",
		"RECOVERY REC RECOVER RECOV", "NULLS NULL NUL", "SETUNDO SETU", "SUBMIT SUB", "BROWSE BRO", "MODEL MOD",
		"END EXIT",
	} {
		if names := strings.Fields(spellings); slices.Contains(names, word) {
			return names[0]
		}
	}
	return word
}

func (e *Editor) primary(verb, rest string) Result {
	var result Result
	var err error
	switch verb {
	case "FIND":
		result.Message, err = e.findCommand(rest)
	case "RFIND":
		result.Message, err = e.repeatFind(rest)
	case "CHANGE":
		result.Message, err = e.changeCommand(rest)
	case "RCHANGE":
		result.Message, err = e.repeatChange(rest)
	case "EXCLUDE":
		result.Message, err = e.excludeCommand(rest)
	default:
		var args *operands
		if args, err = splitOperands(rest); err != nil {
			break
		}
		if action := slices.Index(actionNames(), verb); action >= 0 {
			result.Request, err = e.request(Action(action), args)
		} else {
			result.Message, err = e.withOperands(verb, args)
		}
	}
	if err != nil {
		return Result{Message: Explain(err)}
	}
	return result
}

func (e *Editor) withOperands(verb string, args *operands) (Message, error) {
	plain := func(run func() (Message, error)) (Message, error) {
		if err := args.done(); err != nil {
			return Message{}, err
		}
		return run()
	}
	switch verb {
	case "UNDO":
		return plain(e.undo)
	case "REDO":
		return plain(e.redo)
	case "UNNUMBER":
		return plain(e.unnumber)
	case "NONUMBER":
		e.commit()
		e.setNumbering(numbering{})
		return Message{}, nil
	case "NUMBER", "RENUM":
		return e.number(args, verb == "RENUM")
	case "LOCATE":
		return Message{}, e.locate(args)
	case "RESET":
		return Message{}, e.reset(args)
	case "FLIP":
		return Message{}, e.flip(args)
	case "DELETE":
		return e.deleteLines(args)
	case "SORT":
		return e.sort(args)
	case "CUT":
		return e.cut(args)
	case "PASTE":
		return e.paste(args)
	}
	return e.setting(verb, args)
}

// cutVerb splits a command into its name, spelled in full, and its operands.
func cutVerb(command string) (verb, rest string) {
	verb, rest, _ = strings.Cut(strings.TrimSpace(command), " ")
	return fullName(strings.ToUpper(verb)), strings.TrimSpace(rest)
}

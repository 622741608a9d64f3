package editor

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"dslist/internal/editor/search"
)

// lineCommand is a typed line command, or the two halves of a block, with the lines it covers.
type lineCommand struct {
	verb  string // the single form: D for DD
	n     int    // 0 when no number was typed
	block bool
	keep  bool // AK, BK, OK, OOK: another target follows
	span
	typedOn []LineID
}

func (c lineCommand) isSource() bool { return c.verb == "C" || c.verb == "M" }
func (c lineCommand) isTarget() bool { return c.verb == "A" || c.verb == "B" || c.verb == "O" }

// times is the number typed, or the command's default.
func (c lineCommand) times(otherwise int) int { return cmp.Or(c.n, otherwise) }

// countsLines reports whether the number is how many lines the command covers.
func (c lineCommand) countsLines() bool {
	return slices.Contains([]string{"D", "C", "M", "O", "X", "UC", "LC", "HX", "MD"}, c.verb)
}

// parseLineCommand reads a name with a number before or after it.
func parseLineCommand(text string) (lineCommand, error) {
	name := strings.Trim(text, "0123456789 ")
	number := strings.TrimSpace(strings.Replace(text, name, "", 1))
	c := lineCommand{verb: name}
	c.n, _ = strconv.Atoi(number) // no number, or two, leave 0
	switch name {
	case "I", "D", "R", "C", "M", "A", "B", "O", "X", "F", "L", "S", "(", ")", "<", ">",
		"UC", "LC", "TS", "TF", "TE", "HX", "MD", "MASK":
	case "DD", "RR", "CC", "MM", "OO", "XX", "((", "))", "<<", ">>":
		c.verb, c.block = name[:1], true
	case "UCC", "UCUC", "LCC", "LCLC", "HXX", "MDD", "MDMD":
		c.verb, c.block = name[:2], true
	case "AK", "BK", "OK", "OOK":
		c.verb, c.block, c.keep = name[:1], name == "OOK", true
	case "COLS", "COL":
		c.verb = "COLS"
	case "BNDS", "BND", "BOU", "BOUND", "BOUNDS":
		c.verb = "BNDS"
	case "TABS", "TAB":
		c.verb = "TABS"
	default:
		return c, refuse("Command not recognized", "%s is not a line command. Correct it or blank it out; RESET clears all of them.", text)
	}
	if number != "" && c.n == 0 {
		return c, refuse("Invalid number", "The number in %s must be 1 or more.", text)
	}
	return c, nil
}

// allowedOn says which commands make sense on which rows.
func (c lineCommand) allowedOn(kind Kind) bool {
	switch c.verb {
	case "I", "A", "TE":
		return kind != Bottom
	case "B", "COLS", "BNDS", "MASK", "TABS":
		return kind != Top
	case "TS", "TF":
		return kind == Data
	}
	return kind != Top && kind != Bottom
}

// reshapes reports whether the command may change the number, order or length of records.
func (c lineCommand) reshapes(kind Kind) bool {
	if c.verb == "D" && !c.block && c.n <= 1 {
		return kind == Data
	}
	return !slices.Contains([]string{"C", "X", "F", "L", "S", "UC", "LC", "HX", "COLS", "BNDS", "MASK", "TABS"}, c.verb)
}

// typedCommands sets the labels that were typed and returns the other commands, from the top.
// A mistake puts the cursor on it.
func (e *Editor) typedCommands() ([]lineCommand, error) {
	var positions []int
	for id := range e.pending {
		if pos := e.position(id); pos >= 0 {
			positions = append(positions, pos)
		} else {
			delete(e.pending, id)
		}
	}
	slices.Sort(positions)
	var commands []lineCommand
	var first error
	for _, pos := range positions {
		c, err := e.readPrefix(pos)
		if err != nil && first == nil {
			first = err
			e.pointAt(pos)
		} else if c.verb != "" {
			commands = append(commands, c)
		}
	}
	return commands, first
}

func (e *Editor) pointAt(pos int) {
	e.reveal(pos)
	e.put(PrefixArea, pos, 0)
}

func (e *Editor) readPrefix(pos int) (lineCommand, error) {
	id := e.order[pos]
	text, kind := e.pending[id].String(), e.line(id).kind
	if strings.Trim(text, "0123456789 ") == "" {
		if e.pending[id][0] == ' ' {
			delete(e.labels, id)
		}
		delete(e.pending, id)
		return lineCommand{}, nil
	}
	e.pending[id] = prefixFor(text)
	if text[0] == '.' {
		return lineCommand{}, e.setLabel(id, text)
	}
	c, err := parseLineCommand(text)
	if err != nil {
		return c, err
	}
	if !c.allowedOn(kind) {
		return c, refuse("Invalid on this line", "%s cannot be used on this line.", text)
	}
	if err := e.reshapable(); err != nil && c.reshapes(kind) {
		return c, err
	}
	c.typedOn, c.span = []LineID{id}, span{pos, e.rowEnd(pos)}
	for n := c.n; n > 1 && c.countsLines() && !c.block && c.to < e.bottom(); n-- {
		c.to = e.rowEnd(c.to)
	}
	return c, nil
}

func (e *Editor) setLabel(id LineID, label string) error {
	if !search.IsLabel(label) || label[1] == 'Z' {
		return refuse("Invalid label", "A label is a dot and one to five letters. Those that start with Z are the editor's.")
	}
	if e.line(id).kind != Data {
		return refuse("Invalid on this line", "Only a line of data can have a label.")
	}
	if old, ok := e.labelled(label); ok {
		delete(e.labels, old)
	}
	e.labels[id] = label
	delete(e.pending, id)
	return nil
}

func (e *Editor) labelled(label string) (LineID, bool) {
	for id, name := range e.labels {
		if name == label {
			return id, true
		}
	}
	return 0, false
}

// labelPosition finds a label, the editor's own included.
func (e *Editor) labelPosition(label string) (int, error) {
	switch label {
	case ".ZFIRST", ".ZF":
		return e.positionOfIndex(0), nil
	case ".ZLAST", ".ZL":
		return e.positionOfIndex(max(e.Len()-1, 0)), nil
	case ".ZCSR":
		if e.cursor.area == CommandLine {
			return e.positionOfIndex(e.index(e.top)), nil
		}
		return e.positionOfIndex(e.index(e.cursor.pos)), nil
	}
	if id, ok := e.labelled(label); ok {
		if pos := e.position(id); pos >= 0 {
			return pos, nil
		}
	}
	return 0, refuse("Label not found", "No line has the label %s. Type it in a line command area to set it.", label)
}

// labelSpan is the lines between two labels, or all lines for none.
func (e *Editor) labelSpan(labels []string) (span, error) {
	if len(labels) == 0 {
		return e.everything(), nil
	}
	if len(labels) != 2 {
		return span{}, refuse("Invalid label range", "A range is two labels, such as .A .B or .ZCSR .ZLAST.")
	}
	a, err := e.labelPosition(labels[0])
	if err != nil {
		return span{}, err
	}
	b, err := e.labelPosition(labels[1])
	return span{min(a, b), min(max(a, b)+1, e.bottom())}, err
}

// plan is the line commands of one Enter, sorted by what can be done with them.
type plan struct {
	simple     []lineCommand
	source     *lineCommand
	targets    []lineCommand
	incomplete bool // a block lacks its other end
}

// targetsFinal reports whether there are targets and no more are to come.
func (p plan) targetsFinal() bool {
	return slices.ContainsFunc(p.targets, func(c lineCommand) bool { return !c.keep })
}

// planLines pairs up blocks and checks that the commands do not get in each other's way.
func (e *Editor) planLines() (plan, error) {
	commands, err := e.typedCommands()
	if err != nil {
		return plan{}, err
	}
	var p plan
	covered := 0
	for i := 0; i < len(commands); i++ {
		c := commands[i]
		if c.block {
			n := slices.IndexFunc(commands[i+1:], func(d lineCommand) bool { return d.block && d.verb == c.verb })
			if n < 0 {
				p.incomplete = true
				continue
			}
			if i++; n > 0 {
				return plan{}, e.conflict(commands[i], "It is inside a block of lines that has a command already.")
			}
			end := commands[i]
			c.to, c.n, c.keep, c.typedOn = end.to, cmp.Or(c.n, end.n), c.keep || end.keep, append(c.typedOn, end.typedOn...)
		}
		switch {
		case c.from < covered:
			return plan{}, e.conflict(c, "The command above it covers this line too.")
		case c.isSource() && p.source != nil:
			return plan{}, e.conflict(c, "Only one move or copy can be under way at a time.")
		case c.isTarget() && !c.keep && p.targetsFinal():
			return plan{}, e.conflict(c, "There is a target already. Use AK, BK or OK on all targets but the last.")
		case c.isSource():
			p.source = &c
		case c.isTarget():
			p.targets = append(p.targets, c)
		default:
			p.simple = append(p.simple, c)
		}
		covered = c.to
	}
	return p, nil
}

func (e *Editor) conflict(c lineCommand, why string) error {
	e.pointAt(c.from)
	return refuse("Command conflict", "%s cannot be done. %s", e.pending[c.typedOn[0]], why)
}

// waiting is the reminder for line commands that cannot run yet.
func (p plan) waiting() Message {
	switch {
	case p.incomplete:
		return say("Block command incomplete", "Type the same command on the other end of the block, or RESET.")
	case p.source != nil || len(p.targets) > 0:
		return say("MOVE/COPY is pending", "C or M marks the lines, and A, B or O the place for them. RESET calls it off.")
	}
	return Message{}
}

// consume clears commands from their line command areas.
func (e *Editor) consume(commands ...lineCommand) {
	for _, c := range commands {
		for _, id := range c.typedOn {
			delete(e.pending, id)
		}
	}
}

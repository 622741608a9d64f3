package editor

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"dslist/internal/ebcdic"
	"dslist/internal/prose"
)

// Clipboard holds the lines of CUT, by name, for every editor that shares it. The zero value is empty.
type Clipboard struct{ boards map[string][][]byte }

const defaultBoard = "DEFAULT"

func (c *Clipboard) describe() Message {
	lines := []string{"PASTE takes the name of a clipboard, or else uses " + defaultBoard + "."}
	for _, name := range slices.Sorted(maps.Keys(c.boards)) {
		lines = append(lines, name+" holds "+prose.Count(len(c.boards[name]), "line")+".")
	}
	return say(prose.Count(len(c.boards), "clipboard")+" in use", "%s", strings.Join(lines, " "))
}

func (e *Editor) cut(args *operands) (Message, error) {
	if args.take("DISPLAY") {
		return e.opts.Clipboard.describe(), nil
	}
	add := args.take("APPEND", "APP")
	args.take("REPLACE", "REPL", "REP")
	from, err := e.source(args.labels(), args.scope())
	name := cmp.Or(args.name(), defaultBoard)
	if err = cmp.Or(err, args.done()); err != nil {
		return Message{}, err
	}
	// Sequence numbers and padding stay behind, so the lines fit data of another format.
	_, hi := e.editable()
	records := e.dataOf(e.selected(from.selection))
	for i, data := range records {
		data = data[min(e.TextStart(), len(data)):min(hi, len(data))]
		if e.numbers.cobol {
			data = slices.Concat(blanks(cobolWidth), data[cobolWidth:])
		}
		if e.opts.Format == Fixed {
			data = ebcdic.TrimBlanks(data)
		}
		records[i] = data
	}
	c, n := e.opts.Clipboard, len(records)
	if c.boards == nil {
		c.boards = map[string][][]byte{}
	}
	if add {
		records = slices.Concat(c.boards[name], records)
	}
	c.boards[name] = records
	e.release(from)
	return say(prose.Count(n, "line")+" cut to "+name, "Clipboard %s now holds %s. PASTE puts them at an A or B.", name, prose.Count(len(records), "line")), nil
}

func (e *Editor) paste(args *operands) (Message, error) {
	drop := args.take("DELETE", "DEL")
	args.take("KEEP")
	to, err := e.target(args)
	name := cmp.Or(args.name(), defaultBoard)
	if err = cmp.Or(err, args.done()); err != nil {
		return Message{}, err
	}
	records := slices.Clone(e.opts.Clipboard.boards[name])
	if len(records) == 0 {
		return Message{}, refuse("Clipboard is empty", "Nothing has been CUT to clipboard %s.", name)
	}
	if e.TextStart() > 0 {
		for i, data := range records {
			records[i] = slices.Concat(e.text("00000000"), data)
		}
	}
	if err := e.insert(to, records); err != nil {
		return Message{}, err
	}
	if drop {
		delete(e.opts.Clipboard.boards, name)
	}
	return say(prose.Count(len(records), "line")+" pasted", "They came from clipboard %s.", name), nil
}

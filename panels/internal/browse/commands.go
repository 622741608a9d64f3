package browse

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"dslist/internal/editor/search"
	"dslist/panels/internal/app"
	"dslist/ui"
)

func (p *panel) commands() []ui.Command {
	table := []ui.Command{
		{Name: "FIND", Short: []string{"F"}, Example: "F 'end if' WORD 8 72 ALL", Run: p.findCommand,
			Help: "Finds a string: text in any case, C'Exact', X'C1C2' or a picture P'@##'. Add NEXT, PREV, FIRST, LAST or ALL; " +
				"WORD, PREFIX or SUFFIX; one or two columns; two labels."},
		{Name: "RFIND", Help: "Finds the string again (F5).", Run: p.repeatFind},
		{Name: "LOCATE", Short: []string{"L", "LOC"}, Example: "L 2500", Run: p.locate,
			Help: "Scrolls to a line number or a label. A command such as .HERE gives the top line a label."},
		{Name: "COLS", Short: []string{"COL", "COLUMNS"}, Example: "COLS OFF", Help: "Shows or hides a column ruler.", Run: p.colsCommand},
		{Name: "HEX", Example: "HEX ON DATA", Run: p.hexCommand,
			Help: "Shows or hides the bytes in hexadecimal: under each character (VERT), or as a run of pairs (DATA)."},
		{Name: "DISPLAY", Short: []string{"DIS", "DISP", "DISPL"}, Example: "DISPLAY ? CC", Run: p.displayCommand,
			Help: "Sets the character for bytes that have none. CC and NOCC show and hide carriage control, RDW and NORDW the " +
				"descriptor word. ASCII, EBCDIC or a code page such as 1047 says how to read the bytes."},
		{Name: "RESET", Short: []string{"RES"}, Help: "Removes the ruler and the marks of FIND.",
			Run: func(*ui.Screen, string) error { p.display.ruler, p.highlight = false, nil; return nil }},
		{Name: "SUBMIT", Short: []string{"SUB"}, Run: func(*ui.Screen, string) error {
			return ui.Fail("SUBMIT is not available", "No system is running that could take the job.")
		}},
		{Name: "BROWSE", Short: []string{"BRO"}, Example: "BRO 'SYS1.PARMLIB(IEASYS00)'", Run: p.opener(app.Browse),
			Help: "Browses another member of this library, or another data set."},
		{Name: "EDIT", Example: "EDIT PAYROLL", Help: "Edits a member or a data set.", Run: p.opener(app.Edit)},
		{Name: "VIEW", Help: "Views a member or a data set.", Run: p.opener(app.View)},
	}
	if p.target.DataSet.Kind != "" {
		table = append(table, ui.Command{Name: "COMPARE", Short: []string{"COMP"}, Example: "COMPARE OLDCOPY", Run: p.compare,
			Help: "Lists how this data differs from another member or data set."})
	}
	return table
}

func (p *panel) opener(mode app.Mode) func(*ui.Screen, string) error {
	return func(s *ui.Screen, name string) error { return p.env.OpenBeside(s, mode, p.target, name) }
}

func (p *panel) compare(s *ui.Screen, name string) error {
	other, ok, err := p.env.Beside(s, "Compare", p.target, name)
	if !ok {
		return err
	}
	var sides [2]Side
	for i, t := range []app.Target{other, p.target} {
		sides[i].Title = p.env.Spell(t.Name())
		err := app.Work(s, "Reading "+sides[i].Title, func(ctx context.Context) error {
			data, err := p.env.Load(ctx, t)
			sides[i].Records = data.Records
			return err
		})
		if err != nil {
			return err
		}
	}
	return Diff(s, p.env, Options{Title: "Changes from " + sides[0].Title, Page: p.page()}, sides[0], sides[1])
}

func cutWord(text string) (word, rest string) {
	word, rest, _ = strings.Cut(text, " ")
	return strings.ToUpper(word), strings.TrimSpace(rest)
}

func (p *panel) setLabel(s *ui.Screen, text string) error {
	label := strings.ToUpper(text)
	if label[0] != '.' {
		verb, _ := cutWord(text)
		return ui.Fail("Invalid command", verb+" is not a command of Browse. Press F1 again for those that are.")
	}
	if !search.IsLabel(label) || label[1] == 'Z' {
		return ui.Fail("Invalid label", "A label is a dot and one to eight letters. Those that start with Z are reserved.")
	}
	p.labels[label] = p.top
	s.Say("Label assigned", "LOCATE "+label+" comes back to this line.")
	return nil
}

func (p *panel) labelled(label string) (int, error) {
	n, ok := map[string]int{".ZF": 1, ".ZFIRST": 1, ".ZL": math.MaxInt, ".ZLAST": math.MaxInt, ".ZCSR": p.top}[label]
	if !ok {
		n, ok = p.labels[label]
	}
	if !ok {
		return 0, ui.Fail("Label not found", "No line has the label "+label+". Enter it as a command to give it to the top line.")
	}
	return n, nil
}

// labelRange returns the first and the last line between two labels, or for none, of all.
func (p *panel) labelRange(labels []string) (first, last int, err error) {
	lines := []int{1, math.MaxInt}
	for i, label := range labels {
		if lines[i], err = p.labelled(label); err != nil {
			return 0, 0, err
		}
	}
	return max(slices.Min(lines), 1), slices.Max(lines), nil
}

func (p *panel) locate(s *ui.Screen, operand string) error {
	if n, err := strconv.ParseUint(operand, 10, strconv.IntSize-2); err == nil {
		return p.moveTo(s, int(n))
	}
	label := "." + strings.TrimPrefix(strings.ToUpper(operand), ".")
	if !search.IsLabel(label) {
		return ui.Fail("Invalid parameter", "LOCATE takes a line number or a label.")
	}
	n, err := p.labelled(label)
	if err != nil {
		return err
	}
	if n, err = p.count(s, n); err != nil {
		return err
	}
	return p.moveTo(s, n)
}

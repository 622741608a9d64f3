package edit

import (
	"dslist/panels/internal/app"
	"dslist/ui"
)

func about(mode app.Mode) string {
	ending := "F3 saves and leaves; CANCEL leaves without saving."
	if mode == app.View {
		ending = "View is Edit that never saves, and that keeps nobody else from editing."
	}
	return "Move to the text with the arrows and type over it; the Insert key switches to inserting. " +
		"Line commands are typed over the line numbers: I opens a new line, and D deletes one. Enter carries them out. " + ending +
		"\n\nA pink full stop is a byte that has no character. It stays as it is unless you type over it. " +
		"Text that is pasted into the data goes in at the cursor, and its further lines become new lines."
}

// commands lists the primary commands for the help and the legend. The editor parses them itself.
func (p *panel) commands() []ui.Command {
	const strings = "Strings are bare or in quotes (any letter case), C'Exact', X'C1C2', P'@##' or * for the last one. "
	table := []ui.Command{
		{Name: "SAVE", Help: "Stores the data, and goes on editing."},
		{Name: "END", Short: []string{"EXIT"}, Help: "Saves any changes, and leaves (F3)."},
		{Name: "CANCEL", Short: []string{"CAN"}, Help: "Leaves without saving."},
		{Name: "UNDO", Help: "Takes back the last Enter's changes, as often as you like, even past a SAVE (Ctrl+Z in the data)."},
		{Name: "REDO", Help: "Makes again what UNDO took back (Ctrl+Y in the data)."},
		{Name: "FIND", Short: []string{"F"}, Example: "F 'end if' WORD 8 72 .A .B ALL",
			Help: strings + "Add NEXT, PREV, FIRST, LAST or ALL; WORD, PREFIX or SUFFIX; X or NX; one or two columns; two labels. " +
				"In a picture, = is anything, ^ not blank, . no character, # a digit, - no digit, @ a letter, < lower, > upper, $ special."},
		{Name: "RFIND", Help: "Finds the string again (F5)."},
		{Name: "CHANGE", Short: []string{"C", "CHG"}, Example: "C ALL SYSOUT=A SYSOUT=X", Help: "Replaces one string by another. It takes FIND's operands."},
		{Name: "RCHANGE", Help: "Changes the next one (F6). F5 skips one."},
		{Name: "EXCLUDE", Short: []string{"X", "EX"}, Example: "X ALL;F ALL DSN=", Help: "Hides the lines that have a string, or all lines."},
		{Name: "FLIP", Help: "Shows the excluded lines and excludes the others."},
		{Name: "HIDE", Example: "HIDE X", Help: "Drops the rows that stand for excluded lines, until RESET HIDE."},
		{Name: "RESET", Short: []string{"RES"}, Example: "RES LABEL",
			Help: "Clears pending line commands, flags, special lines and exclusion; or only CHANGE, COMMAND, ERROR, EXCLUDED, FIND, HIDE, LABEL or SPECIAL."},
		{Name: "LOCATE", Short: []string{"L", "LOC"}, Example: "L 250", Help: "Scrolls to a line number, a label, or the next CHANGE, ERROR, LABEL and so on."},
		{Name: "DELETE", Short: []string{"DEL"}, Example: "DEL ALL X", Help: "Deletes excluded lines, others (NX), or those between two labels."},
		{Name: "SORT", Example: "SORT 10 19 D 1 8 A", Help: "Sorts by columns, in EBCDIC order. It takes two labels, and X or NX."},
		{Name: "CUT", Example: "CUT .A .B APPEND", Help: "Puts the lines marked with C or M, or else all, on a clipboard that every edit shares."},
		{Name: "PASTE", Help: "Puts those lines at an A or B."},
		{Name: "COPY", Example: "COPY JOBCARD AFTER .A", Help: "Brings in a member or a 'DATA.SET' at an A or B. Two numbers take only those lines."},
		{Name: "MOVE", Help: "Is COPY, but the source is deleted when this edit is saved."},
		{Name: "CREATE", Short: []string{"CRE"}, Example: "CRE NEWMEM .ZF .ZL", Help: "Makes a member of the lines marked with C or M, or between two labels."},
		{Name: "REPLACE", Short: []string{"REP", "REPL"}, Help: "Is CREATE for a member or data set that may exist."},
		{Name: "COMPARE", Short: []string{"COMP"}, Example: "COMP OLDCOPY X",
			Help: "Marks how the data differs from another member, or with * from what is stored. X excludes what is equal; " +
				"LIST after the name lists the differences instead."},
		{Name: "EDIT", Example: "EDIT PAYROLL", Help: "Edits another member or data set on top of this one. So do VIEW and BROWSE."},
		{Name: "HEX", Example: "HEX ON DATA", Help: "Shows or hides the bytes in hexadecimal, where they can be typed over."},
		{Name: "COLS", Help: "Shows or hides a column ruler."},
		{Name: "BOUNDS", Short: []string{"BNDS"}, Example: "BNDS 8 72", Help: "Limits FIND, CHANGE, SORT, shifts and overlays to some columns."},
		{Name: "CAPS", Example: "CAPS OFF", Help: "Types in upper case. It starts on if the data has no lower case."},
		{Name: "HILITE", Short: []string{"HI"}, Example: "HI COBOL", Help: "Colours JCL, COBOL, ASM, REXX or PLI; or AUTO, or OFF."},
		{Name: "NUMBER", Short: []string{"NUM"}, Example: "NUM ON COBOL", Help: "Keeps sequence numbers up, or with OFF treats them as text."},
		{Name: "RENUM", Short: []string{"REN"}, Help: "Numbers the lines afresh, by hundreds."},
		{Name: "UNNUMBER", Short: []string{"UNNUM"}, Help: "Removes the sequence numbers."},
		{Name: "STATS", Example: "STATS OFF", Help: "Keeps or drops the member's statistics at the next save."},
		{Name: "LEVEL", Example: "LEVEL 0", Help: "Sets the MM of VV.MM. VERSION sets the VV."},
		{Name: "TABS", Example: "TABS ON", Help: "Makes Tab stop at each * of the =TABS> line."},
		{Name: "AUTOSAVE", Example: "AUTOSAVE OFF", Help: "With OFF, END asks for SAVE or CANCEL."},
		{Name: "RECOVERY", Example: "RECOVERY OFF", Help: "Keeps unsaved changes in a file, to offer them if the program is stopped."},
		{Name: "PROFILE", Short: []string{"PROF"}, Help: "Shows these settings."},
	}
	for i, c := range table {
		table[i].Run = func(s *ui.Screen, operands string) error { return p.run(s, c.Name+" "+operands) }
	}
	return table
}

func lineCommands() []ui.Command {
	return []ui.Command{
		{Name: "I", Example: "I5", Help: "Opens new lines. Enter after typing on the last opens another."},
		{Name: "D", Short: []string{"DD"}, Example: "D3, or DD on the first and the last line", Help: "Deletes lines. Most commands take a count, or double for a block."},
		{Name: "R", Short: []string{"RR"}, Example: "R3", Help: "Repeats lines."},
		{Name: "C", Short: []string{"CC", "M", "MM"}, Help: "Copies or moves lines to an A, B or O, which may be a scroll away."},
		{Name: "A", Short: []string{"B"}, Example: "A2", Help: "After or before this line, so many times. AK and BK say that more places follow."},
		{Name: "O", Short: []string{"OO"}, Help: "Over the blanks of these lines. OK and OOK say that more places follow."},
		{Name: "X", Short: []string{"XX"}, Help: "Excludes lines from view."},
		{Name: "F", Short: []string{"L", "S"}, Example: "F5", Help: "Shows the first, the last or the least indented of excluded lines."},
		{Name: "(", Short: []string{")", "((", "))"}, Example: ")4", Help: "Shifts columns, by 2 unless told."},
		{Name: "<", Short: []string{">", "<<", ">>"}, Help: "Shifts a statement, but not its label or comment, and never loses text."},
		{Name: "UC", Short: []string{"LC", "UCC", "LCC"}, Help: "Changes lines to upper or lower case."},
		{Name: "TS", Help: "Splits the line at the cursor."},
		{Name: "TF", Example: "TF60", Help: "Flows a paragraph up to a column."},
		{Name: "TE", Help: "Opens lines for typing running text."},
		{Name: "HX", Short: []string{"HXX"}, Help: "Shows lines in hexadecimal, or no longer."},
		{Name: "COLS", Short: []string{"BNDS"}, Help: "Shows a ruler, or the bounds as < and > to type over."},
		{Name: "MASK", Short: []string{"TABS"}, Help: "Shows what new lines start as, or the tab stops, to type over."},
		{Name: "MD", Short: []string{"MDD"}, Help: "Makes data of special lines, such as those of COMPARE."},
		{Name: ".LABEL", Example: ".A", Help: "Names a line. .ZF, .ZL and .ZCSR are the first, the last and the cursor's."},
	}
}

func menus() []ui.Menu {
	return []ui.Menu{
		{Name: "File", Items: []ui.Item{
			{Label: "Save", Command: "SAVE"}, {Label: "Compare with what is stored", Command: "COMPARE * LIST"},
			{Label: "Cancel", Command: "CANCEL"}, {Label: "Exit", Command: "END"},
		}},
		{Name: "Edit", Items: []ui.Item{
			{Label: "Undo", Command: "UNDO"}, {Label: "Redo", Command: "REDO"}, {Label: "Reset", Command: "RESET"},
			{Label: "Cut", Command: "CUT"}, {Label: "Paste", Command: "PASTE"},
			{Label: "Hexadecimal on or off", Command: "HEX"}, {Label: "Column ruler on or off", Command: "COLS"},
			{Label: "Profile", Command: "PROFILE"},
		}},
	}
}

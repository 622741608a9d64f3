package app

import (
	"strconv"

	"dslist/ui"
)

// SwitchHeading stands above a group of switches.
const SwitchHeading = `Enter "/" to select option`

// Switch is an option that a slash turns on.
type Switch struct{ Field ui.Field }

// On reports whether the option is selected.
func (w *Switch) On() bool { return w.Field.Value() != "" }

// Set selects or clears the option.
func (w *Switch) Set(on bool) {
	if w.Field.Set(""); on {
		w.Field.Set("/")
	}
}

// Entry returns the switch as a line of a form.
func (w *Switch) Entry(label, hint string) ui.Entry {
	return ui.Entry{Label: label, Field: &w.Field, Width: 1, Hint: `("/" ` + hint + ")"}
}

// Draw paints the switch and its label.
func (w *Switch) Draw(c *ui.Canvas, row, col int, label string) {
	c.Field(row, col, 1, &w.Field)
	c.Text(row, col+3, ui.Green, label)
}

// Number reads a field that holds a count, or is blank for 0.
func Number(f *ui.Field) (int, error) {
	n, err := strconv.ParseUint("0"+f.Value(), 10, 31)
	if err != nil {
		return 0, ui.Fail("Invalid number", f.Value()+" is not a whole number.")
	}
	return int(n), nil
}

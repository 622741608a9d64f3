package app

import "dslist/ui"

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

// Draw paints the switch and its label.
func (w *Switch) Draw(c *ui.Canvas, row, col int, label string) {
	c.Field(row, col, 1, &w.Field)
	c.Text(row, col+3, ui.Green, label)
}

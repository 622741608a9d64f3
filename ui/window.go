package ui

// Window is the part on display of a body that is painted whole, however long it is.
type Window struct {
	top, height, total int
}

// Scroll scrolls up or down. It suits Frame.Scroll, with Frame.Upright.
func (w *Window) Scroll(_ *Screen, by Scroll) error {
	if !by.Vertical() {
		return notActive("Scrolling sideways")
	}
	w.top = min(by.Apply(w.top, w.height, -1, w.total), max(0, w.total-w.height))
	return nil
}

// Draw keeps the first row of c to say whether there is more. Below it, paint
// starts at the row that it is given, and returns the row after its last.
func (w *Window) Draw(c *Canvas, paint func(body *Canvas, row int) int) {
	body := c.Sub(1, 0, c.height-1, c.width)
	end := paint(body, -w.top)
	w.height, w.total = body.height, end+w.top
	more := ""
	if w.top > 0 {
		more += " -"
	}
	if end > body.height {
		more += " +"
	}
	if more != "" {
		c.Right(0, c.width-1, White, "More:"+more)
	}
}

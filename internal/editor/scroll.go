package editor

// Way is a direction to scroll in.
type Way int

// The ways.
const (
	Up Way = iota
	Down
	Left
	Right
)

// Scroll moves the window. Distance is given the rows or columns of a page and how far
// into them the cursor is (-1 if elsewhere), and says by how many. The cursor
// stays on its line if that is still in view.
func (e *Editor) Scroll(way Way, distance func(page, cursor int) int) {
	e.top = e.rowStart(e.top)
	c := e.cursor
	switch way {
	case Left, Right:
		offset := -1
		if c.area == DataArea {
			offset = c.col - e.left
		}
		e.scrollSideways(way, distance(e.columns, offset))
	default:
		offset := -1
		if c.area != CommandLine {
			offset = e.rowsBetween(e.top, c.pos)
		}
		page := e.room()
		if end := e.below(e.top, page); end <= e.bottom() {
			page = e.rowsBetween(e.top, end)
		} else if e.modes.Hex {
			page /= HexHeight
		}
		n := distance(max(page, 1), offset)
		if way == Up {
			n = -n
		}
		e.top = e.step(e.top, n)
	}
	if !e.inView(c.pos) || (c.area == DataArea && (c.col < e.left || c.col >= e.left+e.columns)) {
		e.cursor = place{}
	}
}

// ScrollMax moves the window as far as it goes.
func (e *Editor) ScrollMax(way Way) {
	e.cursor = place{}
	switch way {
	case Up:
		e.top = 0
	case Down:
		e.top = e.above(e.bottom(), e.room()-1)
	default:
		e.scrollSideways(way, e.opts.Width)
	}
}

func (e *Editor) rowsBetween(from, to int) (n int) {
	for ; from < to; from = e.rowEnd(from) {
		n += min(e.heightAt(from), 1)
	}
	return n
}

func (e *Editor) scrollSideways(way Way, n int) {
	switch {
	case way == Right:
		e.scrollTo(e.left + n)
	case e.left > e.lo:
		e.scrollTo(max(e.left-n, e.lo)) // the left bound is a stop on the way
	default:
		e.scrollTo(e.left - n)
	}
}

package ui

// Page is a panel of text to read, which scrolls if it is long.
type Page struct {
	Title    string
	About    string
	Lines    []Paragraph
	Commands []Command

	top, height, total int
}

// Paragraph is a piece of a Page, wrapped to the width of the terminal. With a
// Term it is a definition, and the text hangs beside the term. With only a Term
// it is a heading.
type Paragraph struct {
	Term string
	Text string
}

// Frame implements Panel.
func (p *Page) Frame() Frame {
	f := Frame{Title: p.Title, About: p.About, Commands: p.Commands}
	f.Scroll = func(_ *Screen, by Scroll) error {
		if !by.Vertical() {
			return notActive("Scrolling sideways")
		}
		p.top = min(by.Apply(p.top, p.height, -1, p.total), max(0, p.total-p.height))
		return nil
	}
	return f
}

// Draw implements Panel.
func (p *Page) Draw(c *Canvas) {
	body := c.Sub(1, 0, c.height-1, c.width)
	indent := 0
	for _, line := range p.Lines {
		if line.Text != "" {
			indent = max(indent, min(length(line.Term), c.width/3))
		}
	}
	row := -p.top
	for _, line := range p.Lines {
		next := row + 1
		switch {
		case line.Text == "":
			body.Text(row, 1, Blue|Bold, line.Term)
		case line.Term == "":
			next = body.Paragraph(row, 1, Green, line.Text)
		default:
			if body.Text(row, 2, White, line.Term); length(line.Term) > indent {
				row++
			}
			next = body.Paragraph(row, indent+4, Green, line.Text)
		}
		row = next
	}
	p.height, p.total = body.height, row+p.top
	more := ""
	if p.top > 0 {
		more += " -"
	}
	if row > body.height {
		more += " +"
	}
	if more != "" {
		c.Right(0, c.width-1, White, "More:"+more)
	}
}

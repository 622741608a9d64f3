package ui

// Page is a panel of text to read, which scrolls if it is long.
type Page struct {
	Title    string
	About    string
	Lines    []Paragraph
	Commands []Command

	window Window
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
	return Frame{Title: p.Title, About: p.About, Commands: p.Commands, Scroll: p.window.Scroll, Upright: true}
}

// Draw implements Panel.
func (p *Page) Draw(c *Canvas) { p.window.Draw(c, p.paint) }

func (p *Page) paint(body *Canvas, row int) int {
	indent := 0
	for _, line := range p.Lines {
		if line.Text != "" {
			indent = max(indent, min(length(line.Term), body.width/3))
		}
	}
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
	return row
}

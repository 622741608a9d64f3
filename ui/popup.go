package ui

import (
	"fmt"
	"strconv"
	"strings"
)

const popupWidth = 70

// Confirm asks a question in a pop-up. Enter says yes; END, CANCEL and Esc say no.
func (s *Screen) Confirm(title, text string) bool {
	return s.Ask(Form{Title: title, Text: text + "\n\nPress Enter to confirm, or F3 to go back."})
}

// Form is a pop-up of labelled fields.
type Form struct {
	Title   string
	Text    string // above the fields
	Entries []Entry
	// Check runs on Enter. An error keeps the pop-up open, so the action itself may go here.
	Check func(s *Screen) error
}

// Entry is one labelled field of a form.
type Entry struct {
	Label string
	Field *Field
	Width int
	Hint  string // after the field
}

// Entries paints one entry to a row, with their fields aligned behind leader
// dots, and returns the row after them. An entry with no field is a heading.
func (c *Canvas) Entries(row, col int, entries ...Entry) int {
	width := 0
	for _, e := range entries {
		if e.Field != nil {
			width = max(width, length(e.Label))
		}
	}
	for i, e := range entries {
		if e.Field == nil {
			c.Text(row+i, col, Blue, e.Label)
			continue
		}
		for dot := width + 3; dot > length(e.Label); dot -= 2 {
			c.Set(row+i, col+dot, Green, '.')
		}
		c.Text(row+i, col, Green, e.Label)
		at := col + width + 5
		c.Field(row+i, at, min(e.Width, c.width-at-1), e.Field)
		c.Text(row+i, at+e.Width+2, Green, e.Hint)
	}
	return row + len(entries)
}

// Ask shows a form, and reports whether the user entered it.
func (s *Screen) Ask(f Form) bool {
	p := &formPanel{Form: f}
	s.showPopup(p)
	return p.entered
}

// showPopup keeps a chain of commands from answering a question that the user has not seen.
func (s *Screen) showPopup(p Panel) {
	chain := s.chain
	s.chain, s.notice = nil, notice{}
	s.Show(p)
	if s.unwind == nil {
		s.chain = append(s.chain, chain...)
	}
}

type formPanel struct {
	Form
	entered bool
}

func (p *formPanel) Frame() Frame {
	height := len(wrap(p.Text, popupWidth-2)) + len(p.Entries) + 2
	if p.Text != "" && len(p.Entries) > 0 {
		height++
	}
	return Frame{
		Title: p.Title, Width: popupWidth, Height: height,
		About: p.Text + "\n\nEnter goes ahead. F3, F12 and Esc go back and do nothing.",
		Open: func(s *Screen) error {
			if len(p.Entries) > 0 {
				s.Focus(p.Entries[0].Field)
			}
			return nil
		},
		Enter: func(s *Screen) error {
			if p.Check != nil {
				if err := p.Check(s); err != nil {
					return err
				}
			}
			p.entered = true
			return s.end("")
		},
	}
}

func (p *formPanel) Draw(c *Canvas) {
	row := 1
	if p.Text != "" {
		row = c.Paragraph(row, 1, Green, p.Text) + 1
	}
	c.Entries(row, 1, p.Entries...)
}

// Choose shows numbered choices in a pop-up, below any text. It returns the
// index of the one chosen, and false if the user chose none.
func (s *Screen) Choose(title, text string, choices ...string) (int, bool) {
	p := &choicePanel{title: title, text: text, choices: choices, chosen: -1}
	s.showPopup(p)
	return p.chosen, p.chosen >= 0
}

// Offer is Choose for a question to which Enter alone gives the first answer.
func (s *Screen) Offer(title, text string, choices ...string) (int, bool) {
	p := &choicePanel{title: title, text: text, choices: choices, chosen: -1, preset: "1"}
	s.showPopup(p)
	return p.chosen, p.chosen >= 0
}

type choicePanel struct {
	preset      string // what Enter alone chooses
	title, text string
	choices     []string
	chosen      int
}

// rows returns the height of a column of choices: long menus have two columns.
func (p *choicePanel) rows() int {
	if len(p.choices) > 12 {
		return (len(p.choices) + 1) / 2
	}
	return len(p.choices)
}

func (p *choicePanel) Frame() Frame {
	height := p.rows() + 2
	if p.text != "" {
		height += len(wrap(p.text, popupWidth-2)) + 1
	}
	return Frame{
		Title: p.title, Prompt: "Choice", Width: popupWidth, Height: height,
		About: strings.TrimSpace(p.text + "\n\nType the number of a choice and press Enter. F3, F12 and Esc choose none."),
		Enter: func(s *Screen) error { return p.choose(s, p.preset) },
		Other: p.choose,
	}
}

func (p *choicePanel) choose(s *Screen, text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 || n > len(p.choices) {
		return Fail(fmt.Sprintf("Enter 1 to %d", len(p.choices)), "Type the number of a choice, or press F3 to choose none.")
	}
	p.chosen = n - 1
	return s.end("")
}

func (p *choicePanel) Draw(c *Canvas) {
	top := 1
	if p.text != "" {
		top = c.Paragraph(top, 1, Green, p.text) + 1
	}
	for i, choice := range p.choices {
		row, col := top+i%p.rows(), 1+i/p.rows()*c.width/2
		c.Stop(row, col+1)
		c.Button(row, col, White, fmt.Sprintf("%2d. %s", i+1, choice), strconv.Itoa(i+1))
	}
}

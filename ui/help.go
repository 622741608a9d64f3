package ui

import (
	"slices"
	"strings"
)

const aboutHelp = "F7 and F8 scroll the help, and F3 ends it."

// help shows the long message if there is one, and otherwise what the panel's tables say.
func (s *Screen) help(topic string) error {
	if topic == "" && s.notice.Long != "" && !s.notice.expanded {
		s.notice.expanded = true
		return nil
	}
	s.notice = notice{}
	f := s.top().frame()
	if topic == "" && f.About == aboutHelp {
		s.Tell("This is the help", aboutHelp)
		return nil
	}
	page := &Page{Title: "Help - " + f.Title, About: aboutHelp}
	if strings.EqualFold(topic, "KEYS") {
		page.Title = "Help - Keys and Commands for Every Panel"
	} else {
		if f.About != "" {
			page.Lines = []Paragraph{{Text: f.About}, {}}
		}
		page.Lines = slices.Concat(page.Lines,
			describe("Line commands", f.LineCommands), describe("Commands", f.Commands))
	}
	page.Lines = slices.Concat(page.Lines,
		describe("Commands for every panel (join several with ;)", slices.Concat(s.globals(), systemCommands())), s.describeKeys())
	s.Show(page)
	return nil
}

func describe(heading string, table []Command) []Paragraph {
	lines := []Paragraph{{Term: heading}}
	for _, c := range table {
		if c.Help == "" {
			continue
		}
		line := Paragraph{Term: strings.Join(append([]string{c.Name}, c.Short...), " "), Text: c.Help}
		if c.Example != "" {
			line.Text += "\nExample: " + c.Example
		}
		lines = append(lines, line)
	}
	if len(lines) == 1 {
		return nil
	}
	return append(lines, Paragraph{})
}

func (s *Screen) describeKeys() []Paragraph {
	lines := []Paragraph{{Term: "Keys"}}
	for _, b := range s.session.settings().Keys.All() {
		lines = append(lines, Paragraph{b.Key, b.Command})
	}
	return append(lines,
		Paragraph{"Enter", "Acts on everything typed on the panel."},
		Paragraph{"Tab", "Goes to the next field; with Shift, to the previous one."},
		Paragraph{"Home", "Goes to the command line."},
		Paragraph{"End", "Goes to the end of the text in the field."},
		Paragraph{"Insert", "Switches between typing over and inserting."},
		Paragraph{"Ctrl+K", "Erases to the end of the field, as do Ctrl+E and Shift+End."},
		Paragraph{"Mouse", "Scrolls, places the cursor, and presses menus, headings and legend keys."},
	)
}

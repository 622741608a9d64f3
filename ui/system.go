package ui

import "strings"

// systemCommands work on every panel.
func systemCommands() []Command {
	return []Command{
		{Name: "HELP", Help: "Explains the message, then the panel.", Run: (*Screen).help},
		{Name: "END", Short: []string{"EXIT"}, Help: "Ends this panel.", Run: (*Screen).end},
		{Name: "CANCEL", Short: []string{"CAN"}, Help: "Ends this panel without acting on it.", Run: (*Screen).end},
		{Name: "BACK", Help: "Ends this panel, but asks before it saves or drops an edit.", Run: (*Screen).back},
		{Name: "RETURN", Example: "=3.4", Run: func(s *Screen, _ string) error { s.unwind = &unwind{}; return nil },
			Help: "Ends every panel down to the primary menu. =option goes on to that option, and =X leaves."},
		{Name: "QUIT", Run: func(s *Screen, _ string) error { s.unwind = &unwind{quit: true}; return nil },
			Help: "Leaves the program, but asks before it saves or drops an edit."},
		{Name: "UP", Example: "UP HALF", Run: scroller(Up),
			Help: "Scrolls by PAGE, HALF, DATA, CSR, MAX or a number; without one, by the Scroll field."},
		{Name: "DOWN", Example: "M, then F8", Help: "Scrolls down. A key takes what is typed as its operand.", Run: scroller(Down)},
		{Name: "LEFT", Help: "Scrolls left, or shows the previous view.", Run: scroller(Left)},
		{Name: "RIGHT", Help: "Scrolls right, or shows the next view.", Run: scroller(Right)},
		{Name: "TOP", Help: "Is UP MAX.", Run: func(s *Screen, _ string) error { return scroller(Up)(s, "MAX") }},
		{Name: "BOTTOM", Short: []string{"BOT"}, Help: "Is DOWN MAX.",
			Run: func(s *Screen, _ string) error { return scroller(Down)(s, "MAX") }},
		{Name: "RETRIEVE", Help: "Brings back earlier commands, one at a time.", Run: (*Screen).retrieve},
		{Name: "CRETRIEV", Help: "Goes to the command line, and from there is RETRIEVE.", Run: (*Screen).cursorRetrieve},
		{Name: "CURSOR", Help: "Goes to the command line.", Run: func(s *Screen, _ string) error { s.Focus(nil); return nil }},
		{Name: "PFSHOW", Short: []string{"FKA"}, Example: "PFSHOW OFF", Help: "Hides the line of function keys, or shows it again.", Run: (*Screen).showKeys},
		{Name: "TSO", Run: func(*Screen, string) error {
			return Fail("TSO is not available", "No mainframe is running, so there is no TSO to pass a command to.")
		}},
		{Name: "SPLIT", Run: (*Screen).split,
			Help: "Opens a second screen below the cursor's line, or moves the divider there. Near the top or bottom, each screen is full size."},
		{Name: "START", Example: "START 3.4", Help: "Opens a second screen of full size.", Run: (*Screen).start},
		{Name: "SWAP", Help: "Goes to the other screen.", Run: (*Screen).swap},
		{Name: "ACTIONS", Example: "ACTIONS HELP", Help: "Opens a pull-down of the action bar.", Run: (*Screen).actions},
	}
}

func (s *Screen) end(string) error {
	s.Close()
	return nil
}

func (s *Screen) back(string) error {
	f := s.top().frame()
	if f.Escape != nil {
		return f.Escape(s)
	}
	end, _ := s.lookup(f, "END")
	return end.Run(s, "")
}

func (s *Screen) retrieve(string) error {
	command, ok := s.session.history.previous()
	if !ok {
		return Fail("Nothing to retrieve", "No command has been typed yet.")
	}
	s.top().command.Set(command)
	s.Focus(nil)
	return nil
}

func (s *Screen) cursorRetrieve(string) error {
	l := s.top()
	if _, ok := s.session.grid.find(func(f spot) bool { return f.field == &l.command && f.holds(l.cursor) }); ok {
		return s.retrieve("")
	}
	s.Focus(nil)
	return nil
}

func (s *Screen) showKeys(operand string) error {
	off, ok := map[string]bool{"": !s.session.noLegend, "ON": false, "OFF": true}[strings.ToUpper(operand)]
	if !ok {
		return Fail("Invalid operand", "PFSHOW takes ON or OFF.")
	}
	s.session.noLegend = off
	return nil
}

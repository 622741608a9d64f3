package ui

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
		{Name: "SPLIT", Short: []string{"START"}, Example: "START 3.4", Help: "Opens a second screen.", Run: (*Screen).split},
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

func (s *Screen) split(option string) error {
	if len(s.session.screens) > 1 {
		return Fail("Screen is already split", "There are two screens. SWAP goes to the other one, and =X ends this one.")
	}
	if verb, _ := cutVerb(option); verb != "" && verb != "NEW" {
		s.Enter(option)
	}
	s.session.screens = append(s.session.screens, newScreen(s.session, s.chain))
	s.session.active, s.chain = 1, nil
	return nil
}

func (s *Screen) swap(string) error {
	if len(s.session.screens) == 1 {
		return Fail("Screen is not split", "There is only one screen. SPLIT opens a second.")
	}
	s.session.active = 1 - s.session.active
	s.session.screens[s.session.active].chain, s.chain = s.chain, nil
	return nil
}

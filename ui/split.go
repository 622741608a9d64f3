package ui

// leastRows is the height below which a logical screen would show nothing useful.
const leastRows = 8

// divider returns the row of the dotted line between two screens, or 0 if the active one takes the whole terminal.
func (s *Session) divider() int {
	if len(s.screens) < 2 || !s.roomAt(s.splitAt) {
		return 0
	}
	return s.splitAt
}

func (s *Session) roomAt(row int) bool { return row+1 >= leastRows && s.height-1-row >= leastRows }

// rows returns the part of the terminal that a screen has. Its last row holds the divider or the legend.
func (s *Session) rows(screen *Screen) (first, count int) {
	switch divider := s.divider(); {
	case divider == 0:
		return 0, s.height
	case screen == s.screens[0]:
		return 0, divider + 1
	default:
		return divider + 1, s.height - divider - 1
	}
}

// other returns the second screen if that is on display too, else nil.
func (s *Screen) other() *Screen {
	if s.session.divider() == 0 {
		return nil
	}
	for _, other := range s.session.screens {
		if other != s && len(other.stack) > 0 {
			return other
		}
	}
	return nil
}

// goTo moves the cursor. Crossing the divider makes the other screen the active one, unless a pop-up is open.
func (s *Screen) goTo(p point) {
	first, count := s.session.rows(s)
	if other := s.other(); other != nil && s.top().frame().Width == 0 && (p.row < first || p.row >= first+count) {
		s.session.active = 1 - s.session.active
		s = other
	}
	s.top().cursor, s.top().focus = p, nil
}

// split divides the terminal at the cursor's row, or moves the divider there.
func (s *Screen) split(option string) error {
	session := s.session
	row := s.top().cursor.row
	if len(session.screens) == 1 || option != "" || session.divider() == 0 && !session.roomAt(row) {
		if err := s.start(option); err != nil {
			return err
		}
	}
	if session.splitAt = row; session.divider() > 0 {
		s.Focus(nil)
	}
	return nil
}

// start opens a second screen that takes the whole terminal.
func (s *Screen) start(option string) error {
	if len(s.session.screens) > 1 {
		return Fail("Screen is already split", "There are two screens. SWAP goes to the other one, and =X ends this one. "+
			"To see both, put the cursor near the middle and press the SPLIT key.")
	}
	if verb, _ := cutVerb(option); verb != "" && verb != "NEW" {
		s.Enter(option)
	}
	s.session.screens = append(s.session.screens, newScreen(s.session, s.chain))
	s.session.active, s.session.splitAt, s.chain = 1, 0, nil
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

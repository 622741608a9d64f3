package ui

// Panel is one screenful, or one pop-up window.
type Panel interface {
	// Frame describes what surrounds the body, and how the panel takes input.
	Frame() Frame
	// Draw paints the body: all rows between the command line and the legend.
	// By custom the first and last columns stay blank.
	Draw(c *Canvas)
}

// Frame describes a panel. Every field may be left zero.
type Frame struct {
	Title  string
	Status string // at top right while there is no message, such as "Row 1 of 2"
	// Indicator replaces that of the settings, at the right of the action bar.
	Indicator string
	Prompt    string // before the command line; "Command" if empty
	About     string // the first paragraphs of the help

	// Commands drive both dispatch and help. They hide system commands of the same name.
	Commands []Command
	// LineCommands are listed in the help; the panel runs them itself.
	LineCommands []Command
	// Menus join the session's own in the action bar.
	Menus []Menu

	// Width and Height, when set, make the panel a pop-up with a body of that size.
	Width, Height int

	// Scroll makes the panel scrollable, and gives it a Scroll field.
	Scroll func(s *Screen, by Scroll) error
	// Upright says that it scrolls only up and down, which frees the keys for left and right.
	Upright bool
	// Amount is where the Scroll field keeps its value. If nil, it starts as PAGE.
	Amount *string

	// Open runs once, when the panel goes on the stack.
	Open func(s *Screen) error
	// Before runs ahead of Enter and of every command except HELP, SPLIT, START, SWAP,
	// CURSOR, ACTIONS and the retrieves, to take in what was typed in the body. It gets the
	// command's full name, or "" for Enter. An error stops the command.
	Before func(s *Screen, command string) error
	// Enter runs when Enter is pressed with nothing on the command line.
	Enter func(s *Screen) error
	// Other gets the commands that no table has, as they were typed.
	Other func(s *Screen, text string) error
	// Refresh runs after one of the commands for every panel, which may have changed what this one shows.
	Refresh func(s *Screen) error
	// Key is offered each keystroke that is not a command, while the cursor is in
	// the body and in no Field. It reports whether it took the key; if so, it
	// moves the cursor itself. See also Canvas.Stop.
	Key func(s *Screen, k Key) bool
	// Escape replaces END for Esc and Ctrl+C. It calls Screen.Close to agree.
	Escape func(s *Screen) error
	// Abandon is called when the session stops with the panel still open, as when
	// the terminal is closed. Handlers that are waiting never resume.
	Abandon func()
}

// Key is a keystroke offered to Frame.Key.
type Key struct {
	// Name is "text" for a typed character, "paste", "erase" (to the end of the
	// field), or Bubble Tea's name: "backspace", "delete", "end", "left", "ctrl+z"...
	Name     string
	Text     string // of "text" and "paste"; pasted lines are parted by "\n"
	Row, Col int    // the cursor, in the body
	Insert   bool   // whether insert mode is on
}

// Menu is a pull-down of the action bar.
type Menu struct {
	Name  string
	Items []Item
}

// Item is a choice in a pull-down, which enters a command string.
type Item struct {
	Label   string
	Command string
}

// Guide accompanies the panels of Screen.Nest.
type Guide struct {
	// Banner returns the lines shown above every panel.
	Banner func() []string
	// Recap returns what is shown above those in another colour, or "".
	Recap func() string
	// Commands work on every panel, and hide global commands of the same name.
	Commands []Command
	// After is a handler that runs whenever a panel is about to wait for the user
	// after a command. It does not run for the panels that it shows itself.
	After func(s *Screen) error
}

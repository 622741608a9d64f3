// Package ui is a 3270 toolkit on Bubble Tea: the frame, block-mode fields, a
// scrolling table, pop-ups, the panel stack and ISPF's system commands. It knows
// no data sets.
//
// # Writing a panel
//
// A [Panel] has two methods. Frame describes it: title, commands and hooks.
// Draw paints its body on a [Canvas]. Both are called after every keystroke, so
// they must be quick and do no I/O, and what they show follows the typing.
//
//	type greeter struct{ name ui.Field }
//
//	func (g *greeter) Frame() ui.Frame {
//		return ui.Frame{Title: "Greeter", Commands: []ui.Command{
//			{Name: "GREET", Short: []string{"G"}, Example: "G", Help: "Says hello.", Run: g.greet},
//		}}
//	}
//
//	func (g *greeter) Draw(c *ui.Canvas) {
//		c.Text(1, 1, ui.Green, "Name . . .")
//		c.Field(1, 12, 20, &g.name)
//	}
//
//	func (g *greeter) greet(s *ui.Screen, _ string) error {
//		if g.name.Value() == "" {
//			s.Focus(&g.name)
//			return ui.Fail("Enter a name", "Type the name of the one to greet.")
//		}
//		if s.Confirm("Greet", "Really greet "+g.name.Value()+"?") {
//			s.Say("Hello", "Hello, "+g.name.Value()+".")
//		}
//		return nil
//	}
//
// # Handlers read from top to bottom
//
// Each logical screen is a coroutine. A handler (a command or a hook that takes
// a [Screen]) may call [Screen.Show], [Screen.Confirm], [Screen.Ask],
// [Screen.Choose] and [Screen.Work]; each returns when the panel has ended or
// the work is done, while the terminal stays alive. Only one handler or Draw
// runs at a time, so panels need no locks. The functions given to Work and
// [Screen.Go] are the exception: they run beside Draw, and must not change
// what it reads.
//
// A handler that returns an error has it shown as the message, stops a chain of
// commands, and leaves the command on the command line to be mended. A panic is
// reported in the same way, and the panel stays open.
//
// # Ending
//
// A panel ends when a handler calls [Screen.Close]. END and CANCEL do that
// unless the panel has commands of those names. RETURN, =3.4 and =X give END to
// each panel in turn, and stop at one that stays open. Esc and Ctrl+C do the
// same through [Frame.Escape], which is where an editor asks about its changes.
package ui

package ui

import (
	"fmt"
	"slices"
	"strings"
)

// Command is one row of a command table.
type Command struct {
	Name    string   // in upper case
	Short   []string // abbreviations and other names
	Example string
	Help    string // one or two sentences; a command without is left out of the help
	// Run gets the operands as they were typed, without blanks at either end.
	Run func(s *Screen, operands string) error
}

// Find looks a command up by its name or an abbreviation, in any letter case.
func Find(table []Command, name string) (Command, bool) {
	name = strings.ToUpper(name)
	for _, c := range table {
		if c.Name == name || slices.Contains(c.Short, name) {
			return c, true
		}
	}
	return Command{}, false
}

func cutVerb(text string) (verb, operands string) {
	verb, operands, _ = strings.Cut(strings.TrimSpace(text), " ")
	return strings.ToUpper(verb), strings.TrimSpace(operands)
}

// splitChain parts commands at semicolons outside quotes. An empty command
// stands for Enter, except at the end, where it might confirm something unseen.
func splitChain(text string) []string {
	var chain []string
	var quote rune
	start := 0
	for i, r := range text {
		switch {
		case r == quote:
			quote = 0
		case quote != 0:
		case (r == '\'' || r == '"') && strings.ContainsRune(text[i+1:], r):
			quote = r
		case r == ';':
			chain = append(chain, strings.TrimSpace(text[start:i]))
			start = i + 1
		}
	}
	chain = append(chain, strings.TrimSpace(text[start:]))
	for len(chain) > 1 && chain[len(chain)-1] == "" {
		chain = chain[:len(chain)-1]
	}
	return chain
}

func (s *Screen) globals() []Command {
	if g := s.top().guide; g != nil {
		return slices.Concat(g.Commands, s.session.config.Commands)
	}
	return s.session.config.Commands
}

func (s *Screen) lookup(f Frame, verb string) (Command, bool) {
	if c, ok := Find(f.Commands, verb); ok {
		return c, true
	}
	if c, ok := Find(s.globals(), verb); ok {
		return c, true
	}
	return Find(systemCommands(), verb)
}

func retrieves(verb string) bool { return verb == "RETRIEVE" || verb == "CRETRIEV" }

// press handles Enter, or a key that enters command, with whatever is typed.
func (s *Screen) press(command string) {
	l := s.top()
	typed := l.command.Value()
	verb, _ := cutVerb(command)
	if !retrieves(verb) {
		s.session.history.rewind()
	}
	if command != "" && typed == l.failed {
		typed = "" // the remains of an error are no operand
	}
	switch verb {
	case "HELP", "RETRIEVE", "CRETRIEV", "CURSOR", "ACTIONS":
		s.Report(s.execute(command))
		return
	case "SWAP", "SPLIT":
		s.submit(command, "")
		return
	case "BACK", "QUIT", "CANCEL":
		if verb == "BACK" && s.notice.expanded {
			s.notice.expanded = false // Esc closes the window of a long message first
			return
		}
		typed = ""
	}
	if first, _ := cutVerb(typed); !retrieves(first) {
		s.session.history.add(typed)
	}
	if first, _ := cutVerb(typed); first != "HELP" {
		s.notice = notice{}
	}
	l.command.Set("")
	if kept, ok := strings.CutPrefix(typed, "&"); ok {
		l.command.Set(typed)
		typed = kept
	}
	if verb == "END" || verb == "RETURN" {
		if !s.runBeforeEnd(typed) {
			return
		}
		typed = ""
	}
	s.chain = splitChain(command + " " + typed)
	text := s.chain[0]
	if s.chain = s.chain[1:]; command == "" {
		typed = text
	}
	s.submit(text, typed)
}

// runBeforeEnd runs a command that was typed before F3 on a panel where ending
// has consequences, so that CANCEL with F3 does not save. It reports whether to go on.
func (s *Screen) runBeforeEnd(typed string) bool {
	l := s.top()
	if _, ok := Find(l.frame().Commands, "END"); !ok || typed == "" {
		return true
	}
	s.submit(typed, typed)
	return !l.closed && !s.notice.alarm && s.unwind == nil
}

// submit runs one command, of which the user typed the part called typed.
func (s *Screen) submit(text, typed string) {
	l := s.top()
	l.placed, l.failed, s.unseen = false, "", true
	err := guard(func() error { return s.execute(text) })
	if s.unseen = true; err != nil {
		s.Report(err)
		if typed != "" {
			l.command.Set(typed)
			l.failed = typed
		}
	}
	if typed != "" && !l.placed {
		l.focus = &l.command
	}
}

func (s *Screen) execute(text string) error {
	l := s.top()
	f := l.frame()
	if option, ok := strings.CutPrefix(text, "="); ok && option != "" {
		s.unwind = &unwind{}
		s.Enter(option)
		return nil
	}
	verb, operands := cutVerb(text)
	c, known := s.lookup(f, verb)
	if known {
		verb = c.Name
	}
	if f.Before != nil && !slices.Contains([]string{"HELP", "SPLIT", "START", "SWAP", "RETRIEVE", "CRETRIEV", "CURSOR", "ACTIONS"}, verb) {
		chain := s.chain
		s.chain = nil // it is not meant for the panels that line commands open
		if err := f.Before(s, verb); err != nil || l.closed || s.unwind != nil {
			return err
		}
		s.chain = append(s.chain, chain...)
	}
	if verb == "" && f.Scroll != nil {
		if _, err := l.takeAmount(f); err != nil {
			return err
		}
	}
	_, own := Find(f.Commands, verb)
	if _, global := Find(s.globals(), verb); global && !own && f.Refresh != nil {
		defer func() {
			if !l.closed && s.unwind == nil {
				s.Report(f.Refresh(s))
			}
		}()
	}
	switch {
	case known:
		return c.Run(s, operands)
	case verb == "" && f.Enter != nil:
		return f.Enter(s)
	case verb == "":
		return nil
	case f.Other != nil:
		return f.Other(s, text)
	case verb == "RFIND" || verb == "RCHANGE":
		return notActive(verb)
	}
	return Fail("Invalid command", fmt.Sprintf("%s is not a command of this panel. Press F1 again for those that are.", verb))
}

func notActive(verb string) error {
	return Fail("Command not active", verb+" has no meaning on this panel.")
}

// history holds the commands that RETRIEVE brings back, oldest first.
type history struct {
	commands []string
	back     int
}

func (h *history) rewind() { h.back = 0 }

func (h *history) add(command string) {
	const kept = 100
	if command != "" {
		h.commands = append(slices.DeleteFunc(h.commands, func(c string) bool { return c == command }), command)
		h.commands = h.commands[max(0, len(h.commands)-kept):]
	}
}

func (h *history) previous() (string, bool) {
	if len(h.commands) == 0 {
		return "", false
	}
	h.back = h.back%len(h.commands) + 1
	return h.commands[len(h.commands)-h.back], true
}

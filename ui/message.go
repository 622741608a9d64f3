package ui

import (
	"errors"
	"fmt"
	"runtime/debug"
)

// Message is an error in the two lengths that a panel shows: the short one at
// top right, and the long one on F1.
type Message struct {
	Short string
	Long  string
}

// Error returns the long form, or the short one if that is all there is.
func (m *Message) Error() string {
	if m.Long == "" {
		return m.Short
	}
	return m.Long
}

// Fail returns an error that is shown in just these words.
func Fail(short, long string) error { return &Message{Short: short, Long: long} }

// notice is the message on display.
type notice struct {
	Message
	alarm    bool
	expanded bool // the long form is showing
}

// Say shows a message until the next command. The long form may be empty.
func (s *Screen) Say(short, long string) {
	s.notice = notice{Message: Message{Short: short, Long: long}}
}

// Tell is Say with the long form shown at once, for what must not be missed.
func (s *Screen) Tell(short, long string) {
	s.notice = notice{Message: Message{Short: short, Long: long}, expanded: true}
}

// Showing returns the title of the top panel and the message on display, for a guide to look at.
func (s *Screen) Showing() (title string, m Message) { return s.top().frame().Title, s.notice.Message }

// Report shows err, unless it is nil, as if a handler had returned it.
func (s *Screen) Report(err error) {
	if err == nil {
		return
	}
	s.chain = nil
	s.notice = notice{Message: Message{Short: "Failed", Long: err.Error()}, alarm: true}
	if m, ok := errors.AsType[*Message](err); ok {
		s.notice.Message = *m
	} else if word := s.session.config.Word; word != nil {
		s.notice.Message = word(err)
	}
}

// guard turns a panic in f into an error.
func guard(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = Fail("Internal error", fmt.Sprintf(
				"This is a defect in the program, and the action was given up: %v\n\n%s", cause, debug.Stack()))
		}
	}()
	return f()
}

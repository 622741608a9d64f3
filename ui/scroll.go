package ui

import (
	"fmt"
	"strconv"
	"strings"
)

// Direction is the way of a scroll.
type Direction int

// The four directions.
const (
	Up Direction = iota
	Down
	Left
	Right
)

// Scroll is a request to scroll.
type Scroll struct {
	Direction Direction

	word  string // PAGE, HALF, DATA, CSR or MAX; empty for a count
	count int
}

// Vertical reports whether the direction is Up or Down.
func (s Scroll) Vertical() bool { return s.Direction == Up || s.Direction == Down }

// Max reports whether the amount is MAX, for data whose size is costly to learn.
func (s Scroll) Max() bool { return s.word == "MAX" }

// Apply returns the first row (or column) to show after the scroll. Of total
// rows, page are showing from first on, with the cursor that far into them, or
// negative if it is elsewhere. Only MAX keeps the last page full.
func (s Scroll) Apply(first, page, cursor, total int) int {
	forward := s.Direction == Down || s.Direction == Right
	n := s.count
	switch s.word {
	case "MAX":
		if forward {
			return max(0, total-page)
		}
		return 0
	case "PAGE":
		n = page
	case "HALF":
		n = page / 2
	case "DATA":
		n = page - 1
	case "CSR":
		if n = cursor; !forward {
			n = page - 1 - cursor
		}
		if cursor < 0 || cursor >= page || n == 0 {
			n = page
		}
	}
	if s.word != "" {
		n = max(n, 1)
	}
	if !forward {
		n = -n
	}
	return max(0, min(first+n, total-1))
}

// parseAmount reads a scroll amount. In the Scroll field only the first letter
// or the leading digits count, since they are typed over the old value.
func parseAmount(text string, overtyped bool) (Scroll, error) {
	text = strings.ToUpper(text)
	digits := text
	if overtyped {
		digits = text[:len(text)-len(strings.TrimLeft(text, "0123456789"))]
	}
	if n, err := strconv.ParseUint(digits, 10, 30); err == nil {
		return Scroll{count: int(n)}, nil
	}
	for _, word := range []string{"PAGE", "HALF", "DATA", "CSR", "MAX"} {
		if strings.HasPrefix(word, text) || overtyped && word[0] == text[0] {
			return Scroll{word: word}, nil
		}
	}
	return Scroll{}, Fail("Invalid scroll amount",
		fmt.Sprintf("%s is not a scroll amount. Use PAGE, HALF, DATA, CSR, MAX, their first letters, or a number.", text))
}

func (l *layer) savedAmount(f Frame) string {
	switch {
	case f.Amount != nil && *f.Amount != "":
		return *f.Amount
	case l.saved != "":
		return l.saved
	}
	return "PAGE"
}

// takeAmount reads the Scroll field and tidies it. MAX is for one scroll only.
func (l *layer) takeAmount(f Frame) (Scroll, error) {
	by, err := parseAmount(l.amount.Value(), true)
	if err == nil && !by.Max() {
		if l.saved = by.word; by.word == "" {
			l.saved = strconv.Itoa(by.count)
		}
		if f.Amount != nil {
			*f.Amount = l.saved
		}
	}
	l.amount.Set(l.savedAmount(f))
	return by, err
}

func scroller(d Direction) func(*Screen, string) error {
	return func(s *Screen, amount string) error {
		l := s.top()
		f := l.frame()
		if f.Scroll == nil {
			return notActive("Scrolling")
		}
		by, err := l.takeAmount(f)
		if amount != "" {
			by, err = parseAmount(amount, false)
		}
		if err != nil {
			return err
		}
		by.Direction = d
		err = f.Scroll(s, by)
		if by.word == "CSR" && !l.placed {
			s.Focus(nil)
		}
		return err
	}
}

// Package keys holds the one table from key to command string. As in ISPF, a
// key does nothing of its own: it enters its command, followed by whatever is
// typed on the command line. Dispatch, the legend and help all read this table.
package keys

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const functionKeys = 12 // in one row; F13 to F24 are the shifted row

// Binding ties a key, such as "F3" or "PgDn", to a command string.
type Binding struct {
	Key     string
	Command string
}

// Verb returns the first word of the command, in upper case.
func (b Binding) Verb() string {
	verb, _, _ := strings.Cut(b.Command, " ")
	return strings.ToUpper(verb)
}

// Label returns the word that stands for the command in a legend.
func (b Binding) Label() string {
	verb := []rune(b.Verb())
	switch {
	case len(verb) == 0:
		return ""
	case string(verb) == "END":
		return "Exit"
	}
	return string(verb[0]) + strings.ToLower(string(verb[1:]))
}

// Table assigns commands to keys. It is immutable, and its zero value holds
// ISPF's usual assignments.
type Table struct {
	assigned [2 * functionKeys]string
}

// Assign returns a table in which a function key, F1 to F24, enters command.
// An empty command restores the usual one.
func (t Table) Assign(key, command string) (Table, error) {
	n := number(key)
	if n == 0 {
		return t, fmt.Errorf("%q is not a function key from F1 to F24", key)
	}
	t.assigned[n-1] = strings.TrimSpace(command)
	return t, nil
}

// Lookup finds the binding of a key, named in any letter case.
func (t Table) Lookup(key string) (Binding, bool) {
	if n := number(key); n != 0 {
		return t.function(n), true
	}
	fixed := alternatives()
	if i := slices.IndexFunc(fixed, func(b Binding) bool { return strings.EqualFold(b.Key, key) }); i >= 0 {
		return fixed[i], true
	}
	return Binding{}, false
}

// Legend lists F1 to F12.
func (t Table) Legend() []Binding {
	list := make([]Binding, functionKeys)
	for i := range list {
		list[i] = t.function(i + 1)
	}
	return list
}

// All lists F1 to F12, those of F13 to F24 that differ from them, and the keys
// that stand in where a terminal keeps the function keys for itself.
func (t Table) All() []Binding {
	list := t.Legend()
	for n := functionKeys + 1; n <= len(t.assigned); n++ {
		if t.assigned[n-1] != "" {
			list = append(list, t.function(n))
		}
	}
	return append(list, alternatives()...)
}

func (t Table) function(n int) Binding {
	usual := [functionKeys]string{
		"HELP", "SPLIT", "END", "RETURN", "RFIND", "RCHANGE",
		"UP", "DOWN", "SWAP", "LEFT", "RIGHT", "RETRIEVE",
	}
	b := Binding{Key: "F" + strconv.Itoa(n), Command: t.assigned[n-1]}
	switch {
	case b.Command != "":
	case n > functionKeys:
		b.Command = t.function(n - functionKeys).Command
	default:
		b.Command = usual[n-1]
	}
	return b
}

func alternatives() []Binding {
	return []Binding{{"PgUp", "UP"}, {"PgDn", "DOWN"}, {"Esc", "BACK"}, {"Ctrl+C", "QUIT"}}
}

// number returns 3 for F3, 15 for F15 or Shift+F3, and 0 for any other key.
func number(key string) int {
	key, shifted := strings.CutPrefix(strings.ToUpper(key), "SHIFT+")
	digits, ok := strings.CutPrefix(key, "F")
	n, err := strconv.Atoi(digits)
	if !ok || err != nil || n < 1 || n > 2*functionKeys {
		return 0
	}
	if shifted && n <= functionKeys {
		n += functionKeys
	}
	return n
}

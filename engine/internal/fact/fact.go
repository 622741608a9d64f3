// Package fact is the form in which each kind of data set describes itself, for any panel or program to show.
package fact

import "strconv"

// The groups that all kinds share.
const (
	General     = "General Data"
	Allocation  = "Current Allocation"
	Utilization = "Current Utilization"
	Dates       = "Dates"
	Extents     = "Extents"
)

// Fact is one line of information.
type Fact struct {
	Group, Key, Label, Text string
	Number                  int
	Numeric                 bool
}

// List is facts in the order in which to show them.
type List []Fact

// Text adds a fact that is words.
func (l *List) Text(group, key, label, text string) {
	*l = append(*l, Fact{Group: group, Key: key, Label: label, Text: text})
}

// Int adds a fact that is a number.
func (l *List) Int(group, key, label string, n int) {
	*l = append(*l, Fact{group, key, label, strconv.Itoa(n), n, true})
}

package editor

import (
	"slices"
	"strconv"

	"dslist/internal/editor/search"
)

// operands is what is left of a command's operands, which may come in any order.
type operands struct{ tokens []search.Token }

func splitOperands(text string) (*operands, error) {
	tokens, err := search.Split(text)
	return &operands{tokens}, err
}

// takeFunc removes and returns the first keyword that accept likes.
func (o *operands) takeFunc(accept func(string) bool) (string, bool) {
	i := slices.IndexFunc(o.tokens, func(t search.Token) bool { return accept(t.Keyword()) })
	if i < 0 {
		return "", false
	}
	word := o.tokens[i].Keyword()
	o.tokens = slices.Delete(o.tokens, i, i+1)
	return word, true
}

func (o *operands) take(spellings ...string) bool {
	_, ok := o.takeFunc(func(word string) bool { return slices.Contains(spellings, word) })
	return ok
}

func (o *operands) labels() (labels []string) {
	for label, ok := o.takeFunc(search.IsLabel); ok; label, ok = o.takeFunc(search.IsLabel) {
		labels = append(labels, label)
	}
	return labels
}

func (o *operands) number() (n int, ok bool) {
	_, ok = o.takeFunc(func(word string) bool {
		value, err := strconv.ParseUint(word, 10, 30)
		n = int(value)
		return err == nil
	})
	return n, ok
}

func (o *operands) scope() search.Scope {
	switch {
	case o.take("X", "EX"):
		return search.Excluded
	case o.take("NX"):
		return search.NotExcluded
	}
	return search.AnyLine
}

// name takes the first operand as a member or data set name. Quotes are kept.
func (o *operands) name() string {
	if len(o.tokens) == 0 {
		return ""
	}
	t := o.tokens[0]
	if o.tokens = o.tokens[1:]; t.Form != search.Bare {
		return t.String()
	}
	return t.Keyword()
}

// onOff reads the last operand: ON, OFF, or none, which means ON.
func (o *operands) onOff() (bool, error) {
	on := o.take("ON") || !o.take("OFF")
	return on, o.done()
}

// done refuses operands that nothing took.
func (o *operands) done() error {
	if len(o.tokens) > 0 {
		return refuse("Invalid parameter", "%s is not an operand of this command. HELP lists the commands with examples.", o.tokens[0])
	}
	return nil
}

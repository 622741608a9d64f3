package editor

import (
	"bytes"
	"cmp"
	"slices"

	"dslist/internal/prose"
)

// sortKey is the columns [from, to).
type sortKey struct {
	from, to   int
	descending bool
}

// sortKeys reads fields such as "1 8 D 20 30" or "D 1 8 A 20 30".
func (e *Editor) sortKeys(args *operands) ([]sortKey, error) {
	isOrder := func() bool {
		return len(args.tokens) > 0 && slices.Contains([]string{"A", "D"}, args.tokens[0].Keyword())
	}
	column := func() (int, bool) {
		head := operands{slices.Clone(args.tokens[:min(1, len(args.tokens))])}
		n, ok := head.number()
		if ok {
			args.tokens = args.tokens[1:]
		}
		return n, ok
	}
	orderFirst := isOrder()
	var keys []sortKey
	for len(args.tokens) > 0 || keys == nil {
		key, before := sortKey{from: e.lo, to: e.hi}, len(args.tokens)
		if orderFirst && isOrder() {
			key.descending = args.name() == "D"
		}
		if from, ok := column(); ok {
			key.from = from - 1
			if to, ok := column(); ok {
				key.from, key.to = min(from, to)-1, max(from, to)
			}
		}
		if !orderFirst && isOrder() {
			key.descending = args.name() == "D"
		}
		if before > 0 && before == len(args.tokens) {
			return nil, args.done()
		}
		if key.from < e.lo || key.to > e.hi || key.from >= key.to {
			return nil, refuse("Invalid sort field", "Sort fields must lie inside the bounds, columns %d to %d.", e.lo+1, e.hi)
		}
		keys = append(keys, key)
	}
	return keys, nil
}

// compareField orders by EBCDIC value, taking short records to end in blanks.
func compareField(a, b []byte, key sortKey) int {
	a, b = a[min(key.from, len(a)):min(key.to, len(a))], b[min(key.from, len(b)):min(key.to, len(b))]
	if len(a) != len(b) {
		n := max(len(a), len(b))
		a, b = padded(a, n), padded(b, n)
	}
	if key.descending {
		a, b = b, a
	}
	return bytes.Compare(a, b)
}

// sort moves whole lines, or under narrowed bounds only the text inside them.
func (e *Editor) sort(args *operands) (Message, error) {
	scope := args.scope()
	lines, err := e.labelSpan(args.labels())
	keys, keyErr := e.sortKeys(args)
	if err = cmp.Or(err, keyErr, e.reshapable()); err != nil {
		return Message{}, err
	}
	chosen := selection{lines, scope}
	unsorted := e.selected(chosen)
	sorted := slices.Clone(unsorted)
	slices.SortStableFunc(sorted, func(a, b LineID) int {
		for _, key := range keys {
			if c := compareField(e.line(a).data, e.line(b).data, key); c != 0 {
				return c
			}
		}
		return 0
	})
	if slices.Equal(sorted, unsorted) {
		return say("Already in order", "The lines were in that order, so nothing changed."), nil
	}
	done := say(prose.Count(len(sorted), "line")+" sorted", "The order is that of EBCDIC: lower case, upper case, digits.")
	if lo, hi := e.editable(); lo != e.lo || hi != e.hi {
		for i, data := range e.dataOf(sorted) {
			e.set(unsorted[i], e.withBounded(e.line(unsorted[i]).data, e.within(data)))
		}
		return done, nil
	}
	e.commit()
	ids, top := slices.Clone(e.order[lines.from:lines.to]), e.top
	for i := range ids {
		if e.selects(chosen, lines.from+i) {
			ids[i], sorted = sorted[0], sorted[1:]
		}
	}
	e.splice(lines, ids)
	e.top = top
	for _, f := range e.fields(e.numbers) {
		e.renumber(f)
	}
	e.closeGroup()
	return done, nil
}

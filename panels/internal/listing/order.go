package listing

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"

	"dslist/internal/ebcdic"
	"dslist/ui"
)

const maxSortFields = 2

// value is what a column is compared by: one of the two is always zero.
type value struct {
	number int64
	bytes  string
}

func (v value) compare(w value) int {
	return cmp.Or(cmp.Compare(v.number, w.number), strings.Compare(v.bytes, w.bytes))
}

func encode(page *ebcdic.CodePage, text string) string {
	b := make([]byte, len(text))
	page.Fill(b, strings.ToUpper(text))
	return string(ebcdic.TrimBlanks(b))
}

func (c Column[T]) value(row T) value {
	switch {
	case c.Number != nil:
		return value{number: c.Number(row)}
	case c.Bytes != nil:
		return value{bytes: c.Bytes(row)}
	}
	return value{bytes: encode(ebcdic.Default(), c.Text(row))}
}

// parse reads a typed value. page is the code page of the column's Bytes.
func (c Column[T]) parse(text string, page *ebcdic.CodePage) (value, error) {
	if c.Number == nil {
		if c.Bytes == nil {
			page = ebcdic.Default()
		}
		return value{bytes: encode(page, text)}, nil
	}
	base := 10
	if c.Hex {
		base = 16
	}
	n, err := strconv.ParseInt(text, base, 64)
	if err != nil {
		return value{}, ui.Fail("Invalid number", fmt.Sprintf("%s holds numbers, and %q is not one.", c.Names[0], text))
	}
	return value{number: n}, nil
}

// Order is a way to sort: columns, each with Falling set as it is wanted.
type Order[T any] []Column[T]

// ParseOrder reads the operands of SORT: up to two fields, each with an optional
// A or D. With none, the order is that of the first column.
func (cs Columns[T]) ParseOrder(operands string) (Order[T], error) {
	var order Order[T]
	for word := range strings.FieldsSeq(strings.ToUpper(strings.ReplaceAll(operands, ",", " "))) {
		c, ok := cs.Named(word)
		switch {
		case (word == "A" || word == "D") && len(order) > 0:
			order[len(order)-1].Falling = word == "D"
		case !ok:
			return nil, ui.Fail("Invalid SORT operand", fmt.Sprintf("%s is not a field of this list. They are %s.", word, cs.Names()))
		case len(order) == maxSortFields:
			return nil, ui.Fail("Too many sort fields", "SORT takes one or two fields, each with an optional A or D.")
		default:
			order = append(order, c)
		}
	}
	if len(order) == 0 {
		order = Order[T]{cs[0]}
	}
	return order, nil
}

func (o Order[T]) sign(field int) int {
	if o[field].Falling {
		return -1
	}
	return 1
}

// Sorted returns the rows in order. Equal rows keep their places.
func (o Order[T]) Sorted(rows []T) []T {
	type keyed struct {
		values [maxSortFields]value
		index  int
	}
	keys := make([]keyed, len(rows))
	for i, row := range rows {
		keys[i].index = i
		for field, c := range o {
			keys[i].values[field] = c.value(row)
		}
	}
	slices.SortFunc(keys, func(a, b keyed) int {
		for field := range o {
			if n := a.values[field].compare(b.values[field]); n != 0 {
				return n * o.sign(field)
			}
		}
		return a.index - b.index
	})
	sorted := make([]T, len(rows))
	for i, k := range keys {
		sorted[i] = rows[k.index]
	}
	return sorted
}

// Locate returns the first of the sorted rows whose major field starts with
// text, or else the row before the place where that would be.
func (o Order[T]) Locate(rows []T, text string, page *ebcdic.CodePage) (int, error) {
	if text == "" {
		return 0, ui.Fail("Enter a value", "LOCATE needs a value of the field that the list is sorted by, "+o[0].Names[0]+".")
	}
	want, err := o[0].parse(strings.TrimSuffix(text, "*"), page)
	if err != nil {
		return 0, err
	}
	relation := func(i int) int { return o[0].value(rows[i]).cut(want).compare(want) * o.sign(0) }
	i := sort.Search(len(rows), func(i int) bool { return relation(i) >= 0 })
	if i == len(rows) || relation(i) != 0 {
		i--
	}
	return max(i, 0), nil
}

// cut shortens v to the length of w, so that a prefix compares as equal.
func (v value) cut(w value) value {
	v.bytes = v.bytes[:min(len(v.bytes), len(w.bytes))]
	return v
}

// ParseFilter reads the operands of FILTER: a field, a relation and a value. A
// value that ends in *, and a date, stand for everything that starts so.
func (cs Columns[T]) ParseFilter(operands string, page *ebcdic.CodePage) (func(T) bool, error) {
	words := append(strings.Fields(strings.ToUpper(operands)), "", "")
	c, isField := cs.Named(words[0])
	// Whether a row passes when it is below, equal to and above the value.
	passes, isRelation := map[string][3]bool{
		"EQ": {false, true, false}, "NE": {true, false, true}, "LT": {true, false, false},
		"LE": {true, true, false}, "GT": {false, false, true}, "GE": {false, true, true},
	}[words[1]]
	text := strings.TrimSpace(strings.Join(words[2:], " "))
	if !isField || !isRelation || text == "" {
		return nil, ui.Fail("Invalid FILTER operand",
			"FILTER takes a field, then EQ, NE, LT, LE, GT or GE, then a value. The fields are "+cs.Names()+".")
	}
	text, prefix := strings.CutSuffix(text, "*")
	prefix = prefix || strings.Contains(text, "/")
	want, err := c.parse(text, page)
	return func(row T) bool {
		v := c.value(row)
		if prefix {
			v = v.cut(want)
		}
		return passes[v.compare(want)+1]
	}, err
}

package listing

import (
	"slices"
	"strings"
	"testing"

	"dslist/internal/ebcdic"
)

func columns() Columns[string] {
	return Columns[string]{
		{Names: []string{"NAME"}, Text: func(s string) string { return s }},
		{Names: []string{"SIZE"}, Falling: true, Number: func(s string) int64 { return int64(len(s)) }},
	}
}

func TestSortAndLocate(t *testing.T) {
	rows := []string{"A1", "B", "AB", "$X", "CCC"}
	for _, c := range []struct{ order, want, locate, lands string }{
		{"", "$X AB A1 B CCC", "a", "AB"}, {"name", "$X AB A1 B CCC", "bz", "B"}, {"name d", "CCC B A1 AB $X", "a", "A1"},
		{"size", "CCC A1 AB $X B", "2", "A1"}, {"size a name", "B $X AB A1 CCC", "9", "CCC"},
	} {
		order, err := columns().ParseOrder(c.order)
		if err != nil {
			t.Fatal(err)
		}
		sorted := order.Sorted(rows)
		i, err := order.Locate(sorted, c.locate, ebcdic.Default())
		if strings.Join(sorted, " ") != c.want || err != nil || sorted[i] != c.lands {
			t.Errorf("%v: got %v, %d, %v", c, sorted, i, err)
		}
	}
}

func TestFindParts(t *testing.T) {
	names := []string{"SYS1.LIB", "A.LIBX", "A.MYLIB", "A.XLIBX", "ALL"}
	for operands, want := range map[string]string{
		"lib": "SYS1.LIB A.LIBX A.MYLIB A.XLIBX", "lib word": "SYS1.LIB", "prefix lib": "A.LIBX", "'lib' suf all": "A.MYLIB", "all": "ALL",
	} {
		f, err := ParseFind(operands, func(string) bool { return false })
		got := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !f.Matches(name) })
		if err != nil || strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, %v", operands, got, err)
		}
	}
}

func FuzzOperands(f *testing.F) {
	for _, seed := range []string{"'a b' word", "size ge 2", "name eq a*", "a d", "'", "' ' prefix"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, operands string) {
		if find, err := ParseFind(operands, func(string) bool { return false }); err == nil && find.Part == "CHARS" &&
			strings.ToUpper(find.Text) == find.Text && !find.Matches("x"+find.Text) {
			t.Errorf("%+v does not find itself", find)
		}
		if order, err := columns().ParseOrder(operands); err == nil && len(order.Sorted([]string{"B", "A"})) != 2 {
			t.Error("sorting lost a row")
		}
		if keep, err := columns().ParseFilter(operands, ebcdic.Default()); err == nil {
			keep("A")
		}
	})
}

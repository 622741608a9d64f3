package search

import (
	"errors"
	"slices"
	"testing"

	"dslist/internal/ebcdic"
)

func TestMatches(t *testing.T) {
	record, err := ebcdic.Default().Encode("All it's 10, X1 all\x01 tall")
	if err != nil {
		t.Fatal(err)
	}
	for operands, want := range map[string][]int{
		"all":            {0, 16, 22},
		"all word":       nil, // the string is WORD
		"'all' word":     {0, 16},
		"suffix t'ALL'":  {22},
		"pre al":         {0, 16},
		"c'All'":         {0},
		`"all"c`:         {16, 22},
		"'it's'":         {4},
		"'10,'":          {9},
		"10":             {9},
		"all 10":         {9},
		"1 15":           {14},
		"l 20 3":         {2, 17, 18},
		"x all":          {13},
		"x'01'":          {19},
		"p'.'":           {19},
		"p'>#'":          {13},
		"p'$'":           {6, 11},
		"p' ¬¬ '":        {12},
		"p'<-=@' 1 5":    {1},
		"p'x#' .a .b nx": {13},
	} {
		q, err := Parse(operands, Query{})
		if err != nil {
			t.Errorf("%s: %v", operands, err)
			continue
		}
		m, err := q.Compile(ebcdic.Default())
		if err != nil {
			t.Fatal(err)
		}
		if got := m.All(record); !slices.Equal(got, want) {
			t.Errorf("%s matches at %v, want %v", operands, got, want)
		}
		if len(want) > 0 && m.Prev(record, len(record)) != want[len(want)-1] {
			t.Errorf("%s: the last match is at %d", operands, m.Prev(record, len(record)))
		}
	}
}

func TestMistakes(t *testing.T) {
	for operands, want := range map[string]string{
		"":        "Required string missing",
		"''":      "Required string missing",
		"'abc":    "Incomplete string",
		"a b":     "Put string in quotes",
		"a 1 2 3": "Put string in quotes",
		"a 0":     "Invalid column",
		"a .b":    "Invalid label range",
		"*":       "No previous string",
		"x'1'":    "Invalid hex string",
		"€":       "Invalid character",
	} {
		q, err := Parse(operands, Query{})
		if err == nil {
			_, err = q.Compile(ebcdic.Default())
		}
		if e, ok := errors.AsType[*Error](err); !ok || e.Short != want {
			t.Errorf("%q: %v, want %s", operands, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("p'=#' x'00' word 1 5 .a .b all", []byte("\xC1\xF1 "))
	f.Add(`"it's"c, * prev`, []byte{})
	f.Fuzz(func(t *testing.T, operands string, record []byte) {
		q, err := ParseChange(operands, Query{})
		if err != nil {
			return
		}
		m, err := q.Compile(ebcdic.Default())
		if err != nil {
			return
		}
		for _, at := range m.All(record) {
			if at+m.Len() > len(record) || m.Prev(record, at+1) != at {
				t.Errorf("bad match at %d", at)
			}
		}
	})
}

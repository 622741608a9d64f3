package cli

import (
	"fmt"
	"testing"
	"time"
)

func TestRowsAreWhatFmtWouldPrint(t *testing.T) {
	for _, n := range []int{0, 9, 10, 65_535, 999_999, 1_000_000, 1<<31 - 1} {
		if got, want := string(appendCount(nil, n)), fmt.Sprintf(" %6d", n); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	var rows memberRows
	for when := time.Date(1900, 1, 1, 23, 59, 59, 0, time.UTC); when.Year() < 2100; when = when.AddDate(0, 0, 16) {
		if got, want := string(rows.appendDate(nil, sinceYearOne(when)/day)), when.Format("2006/01/02 "); got != want {
			t.Fatalf("got %q, want %q", got, want)
		}
	}
}

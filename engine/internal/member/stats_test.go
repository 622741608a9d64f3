package member

import (
	"fmt"
	"testing"
	"time"
)

// There are more ids here than are kept, and every year that a packed date can hold.
func TestStatisticsComeBackAsTheyWereStored(t *testing.T) {
	for year := 1900; year < 2900; year++ {
		want := Stats{
			Version: year % 100, Level: 7, Lines: year * 30, Initial: year, Modified: 1, User: fmt.Sprint("U", year%300),
			Created: time.Date(year, time.March, 1, 0, 0, 0, 0, time.UTC), Changed: time.Date(year, time.December, 31, 23, 59, 58, 0, time.UTC),
		}
		if got, ok := WithStats(Entry{}, want).Stats(); !ok || got != want {
			t.Fatalf("got %v, %t; want %v", got, ok, want)
		}
	}
}

// Package prose puts numbers and lists into the sentences of messages.
package prose

import (
	"fmt"
	"strings"
)

// Count returns "1 member" or "2 members".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Some joins the first few of a list that may be very long.
func Some(items []string) string {
	const most = 8
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}

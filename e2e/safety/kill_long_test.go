//go:build long

package safety

import (
	"testing"

	"dslist/internal/fixture"
)

func TestKillsOnEveryKindOfImage(t *testing.T) {
	killEach(t, fixture.Kinds(), 5, "compress PDS", "cp PDS(A) PDS(NEW)", "cp PDS(C) PDSE(NEW)", "cp PDS(B) SEQ", "rm PDS", "mv PDS(B) PDSE(B)", "release PDS")
}

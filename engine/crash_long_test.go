//go:build long

package engine_test

import (
	"testing"

	"dslist/internal/fixture"
)

func TestEveryWriteOnEveryKindOfImageSurvivesAFailureAtEachStep(t *testing.T) {
	for _, kind := range fixture.Kinds() {
		sh := newShop(t, kind)
		for name, write := range everyWrite() {
			t.Run(kind.Name+" "+name, func(t *testing.T) {
				t.Parallel()
				sh.survives(t, 3, write)
			})
		}
	}
}

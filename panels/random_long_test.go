//go:build long

package panels

import (
	"strconv"
	"testing"
)

func TestRandomUseAtLength(t *testing.T) {
	for seed := range 60 {
		t.Run(strconv.Itoa(seed), func(t *testing.T) { useAtRandom(t, uint64(100+seed), 400) })
	}
}

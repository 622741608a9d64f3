//go:build long

package engine_test

import "testing"

func TestManyKilledProcessesLoseNothingAndLeakNoPage(t *testing.T) { killSharers(t, 100) }

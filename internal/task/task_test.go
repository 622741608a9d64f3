package task

import (
	"slices"
	"testing"
)

func TestEachDoesAllAndPassesOnAPanic(t *testing.T) {
	done := make([]int, 50)
	defer func() {
		if cause := recover(); cause != "seven" || slices.Min(done) != 1 || slices.Max(done) != 1 {
			t.Errorf("caught %v after %v", cause, done)
		}
	}()
	Each(len(done), 3, func(i int) {
		if done[i]++; i == 7 {
			panic("seven")
		}
	})
}

package task

import (
	"runtime"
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

func TestAheadDoesNotWaitForTheTaker(t *testing.T) {
	ended := make(chan struct{})
	var got []int
	for i := range Ahead(func(yield func(int, bool) bool) {
		defer close(ended)
		for i := range 5 {
			yield(i, true)
		}
	}) {
		<-ended
		got = append(got, i)
	}
	if !slices.Equal(got, []int{0, 1, 2, 3, 4}) {
		t.Errorf("took %v", got)
	}
}

func TestAheadEndsWithTheLoopAndPassesOnAPanic(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "unwanted" {
			t.Errorf("caught %v", cause)
		}
	}()
	for range Ahead(func(yield func(int, bool) bool) {
		for yield(0, true) {
			runtime.Gosched()
		}
		panic("unwanted")
	}) {
		break
	}
}

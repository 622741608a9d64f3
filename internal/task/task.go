// Package task runs work in the background without letting a panic there end the program.
package task

import (
	"sync"
	"sync/atomic"
)

// Group is a sync.WaitGroup whose Wait raises a panic of its work again, where the caller can catch it.
type Group struct {
	running  sync.WaitGroup
	panicked atomic.Pointer[any]
}

// Go starts work.
func (g *Group) Go(work func()) { g.running.Go(func() { g.Do(work) }) }

// Do runs work at once. It returns even from a panic, which it keeps for Wait.
func (g *Group) Do(work func()) {
	defer func() {
		if cause := recover(); cause != nil {
			g.panicked.CompareAndSwap(nil, &cause)
		}
	}()
	work()
}

// Wait returns when all work has ended.
func (g *Group) Wait() {
	g.running.Wait()
	if cause := g.panicked.Swap(nil); cause != nil {
		panic(*cause)
	}
}

// Each calls work for 0 to n-1, on so many goroutines, of which the caller's is one.
func Each(n, goroutines int, work func(i int)) {
	var next atomic.Int64
	drain := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			work(i)
		}
	}
	var g Group
	for range min(n, goroutines) - 1 {
		g.Go(drain)
	}
	g.Do(drain)
	g.Wait()
}

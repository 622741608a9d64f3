package task

import (
	"iter"
	"sync"
)

// Ahead runs seq in the background, and keeps its values until they are taken. It never waits for the taker,
// so seq may hold a lock that a slow one would keep from others. The loop ends only when seq has.
func Ahead[K, V any](seq iter.Seq2[K, V]) iter.Seq2[K, V] {
	type pair struct {
		key   K
		value V
	}
	return func(yield func(K, V) bool) {
		var (
			guard    sync.Mutex
			queue    []pair
			unwanted bool
			running  Group
		)
		take := func(last bool) (taken []pair) {
			guard.Lock()
			defer guard.Unlock()
			taken, queue, unwanted = queue, nil, last
			return taken
		}
		arrived := make(chan struct{}, 1)
		running.Go(func() {
			defer close(arrived)
			seq(func(key K, value V) bool {
				guard.Lock()
				defer guard.Unlock()
				queue = append(queue, pair{key, value})
				select {
				case arrived <- struct{}{}:
				default:
				}
				return !unwanted
			})
		})
		defer running.Wait()
		defer take(true)
		for range arrived {
			for _, p := range take(false) {
				if !yield(p.key, p.value) {
					return
				}
			}
		}
	}
}

package crashfs

import (
	"errors"
	"fmt"
	"hash/maphash"
	"io/fs"
	"math/rand/v2"
	"syscall"
	"testing"

	"github.com/spf13/afero"
)

// Trial shows that a change is all or nothing, whatever stops it.
type Trial struct {
	// Start has the files before the change. It is only read.
	Start afero.Fs
	// Change opens what it needs, and changes it.
	Change func(afero.Fs) error
	// State opens and checks the files, and returns all that the change could affect.
	// When readOnly, it must write nothing.
	State func(fsys afero.Fs, readOnly bool) (string, error)
	// Tears is how many random power losses are tried at each step, beside the kill and the total loss.
	// Above 1, the recovery from some of them is crashed in turn.
	Tears int
}

var errInjected = errors.New("injected failure")

type trial struct {
	Trial
	*testing.T
	random   *rand.Rand
	old, new string
	seed     maphash.Seed
	judged   map[uint64]string // many crashes leave the same files
}

// Run crashes the change at each write and sync, then fails each, and then fills the disk at each.
func (tr Trial) Run(t *testing.T) {
	t.Helper()
	r := &trial{Trial: tr, T: t, random: rand.New(rand.NewPCG(1, 2)), seed: maphash.MakeSeed(), judged: map[uint64]string{}}
	r.old = r.state(r.copyOf(tr.Start), true, "at the start")
	whole, steps := r.copyOf(tr.Start), 0
	whole.Before = func(Op) error { steps++; return nil }
	if err := tr.Change(whole); err != nil {
		t.Fatal(err)
	}
	if r.new = r.state(r.crash(whole, 0), true, "after the change"); r.new == r.old {
		t.Fatal("the change changed nothing, or was not durable when it returned")
	}
	r.crashEverywhere(tr.Start, "", tr.Change)
	for step := range steps {
		r.fail(step, "a failure", func(n int, _ Op) error { return errorIf(n == step, errInjected) })
		r.fail(step, "a full disk", func(n int, op Op) error { return errorIf(n >= step && op.Grows, syscall.ENOSPC) })
	}
}

func errorIf(condition bool, err error) error {
	if condition {
		return err
	}
	return nil
}

func (r *trial) copyOf(files afero.Fs) *FS {
	c, err := New(files)
	if err != nil {
		r.Fatal(err)
	}
	return c
}

func (r *trial) crash(c *FS, chance float64) afero.Fs {
	left, err := c.Crash(r.random, chance)
	if err != nil {
		r.Fatal(err)
	}
	return left
}

func (r *trial) state(files afero.Fs, readOnly bool, when string) string {
	if readOnly {
		files = afero.NewReadOnlyFs(files)
	}
	state, err := r.State(files, readOnly)
	if err != nil {
		r.Fatalf("%s: %v", when, err)
	}
	return state
}

// crashEverywhere also crashes the recovery from some of the crashes.
func (r *trial) crashEverywhere(start afero.Fs, after string, work func(afero.Fs) error) {
	c, step := r.copyOf(start), 0
	c.Before = func(op Op) error {
		step++
		for i := range 2 + r.Tears {
			chance := []float64{1, 0, 0.5}[min(i, 2)]
			when := fmt.Sprintf("%scrash with chance %g before step %d, %s %s", after, chance, step, op.Name, op.Path)
			left := r.crash(c, chance)
			if after == "" && i == 2 && r.random.IntN(12) < r.Tears-1 {
				r.crashEverywhere(left, when+", then ", func(files afero.Fs) error {
					_, err := r.State(files, false)
					return err
				})
			}
			r.settles(left, when)
		}
		return nil
	}
	if err := work(c); err != nil {
		r.Fatalf("%s%v", after, err)
	}
}

func (r *trial) settles(files afero.Fs, when string) string {
	key := r.fingerprint(files)
	if seen, ok := r.judged[key]; ok {
		return seen
	}
	seen := r.state(files, true, when+", read-only")
	r.judged[key] = seen
	if seen != r.old && seen != r.new {
		r.Fatalf("%s: neither the old state nor the new:\n%.2000s", when, seen)
	}
	if r.state(files, false, when) != seen {
		r.Fatalf("%s: recovery gave another state than was seen before it", when)
	}
	return seen
}

func (r *trial) fingerprint(files afero.Fs) uint64 {
	var h maphash.Hash
	h.SetSeed(r.seed)
	err := afero.Walk(files, "/", func(path string, info fs.FileInfo, err error) error {
		if err != nil || info.IsDir() {
			return err
		}
		data, err := afero.ReadFile(files, path)
		_, _ = h.Write(append(data, path...)) // It never fails.
		return err
	})
	if err != nil {
		r.Fatal(err)
	}
	return h.Sum64()
}

func (r *trial) fail(step int, what string, inject func(n int, op Op) error) {
	c, n := r.copyOf(r.Start), -1
	c.Before = func(op Op) error { n++; return inject(n, op) }
	err := r.Change(c)
	c.Before = nil
	when := fmt.Sprintf("%s at step %d, with the result %v", what, step, err)
	if got := r.settles(c.Fs, when); (got == r.new) != (err == nil) {
		r.Fatalf("%s: the state does not match the result", when)
	}
}

package pdse

import "testing"

func TestALongListCanBeUsedAndLeftWhileItIsRead(t *testing.T) {
	const count = firstLook + 3*batchSize
	r := newRig(t, fb80, 20, 0)
	r.change(func(ed *Editor) {
		for n := range count {
			r.put(ed, n, nil)
		}
	})
	for _, stop := range []int{1, firstLook + 1, count} {
		listed := 0
		for batch, err := range r.Entries() {
			r.must(err)
			for _, e := range batch {
				if e.Name != nameOf(listed) {
					t.Fatalf("entry %d is %s", listed, e.Name)
				}
				listed++
			}
			_, err = r.Find(nameOf(listed - 1))
			r.must(err)
			r.change(func(ed *Editor) { r.put(ed, 0, nil) })
			if listed >= stop {
				break
			}
		}
		if listed < stop || listed >= stop+batchSize {
			t.Errorf("stopping at %d listed %d", stop, listed)
		}
	}
}

package volumes

import (
	"cmp"
	"fmt"
	"maps"
	"runtime"
	"slices"

	"dslist/internal/task"
	"dslist/volumes/internal/ckd"
	"dslist/volumes/internal/disk"
	"dslist/volumes/internal/journal"
	"dslist/volumes/internal/problem"
)

// Tx reads one volume within a View, and reads and writes it within an Update. It serves one goroutine.
type Tx struct {
	image  *Image
	locker *disk.Locker
	files  *files
	store  ckd.Store
	crash  *journal.Crash
	lent   loan

	journal *journal.Writer // nil in a View
	batch   int
	waiting []waitingTrack
	written map[TrackNumber]writtenTrack
}

// Tracks wait for a few others, so that they can be compressed together.
const maxWaiting = 32

type waitingTrack struct {
	track TrackNumber
	batch int
	image []byte
}

type writtenTrack struct {
	ckd.Changed
	batch int
}

// Geometry is the shape of the volume.
func (tx *Tx) Geometry() Geometry { return tx.image.geometry }

// Read returns the records of a track, without record 0. They are the caller's to keep and to change.
func (tx *Tx) Read(t TrackNumber) ([]Record, error) {
	tracks, err := tx.ReadMany(t, 1)
	if err != nil {
		return nil, err
	}
	return tracks[0], nil
}

// ReadMany reads consecutive tracks. With an error, it returns those before the one that failed.
func (tx *Tx) ReadMany(first TrackNumber, n int) ([][]Record, error) {
	return tx.readInto(nil, first, n)
}

// readInto expands tracks in room, as far as that goes, and leaves their images there.
func (tx *Tx) readInto(room [][]byte, first TrackNumber, n int) ([][]Record, error) {
	var stored [][]byte
	var failure error
	for i := 0; i < n && failure == nil; i++ {
		b, err := tx.fetch(first + TrackNumber(i))
		if failure = err; err == nil {
			stored = append(stored, b)
		}
	}
	tracks, errs := make([][]Record, len(stored)), make([]error, len(stored))
	room = append(room, make([][]byte, max(len(stored)-len(room), 0))...)
	tx.each(len(stored), func(i int) {
		if room[i], errs[i] = tx.store.Unpack(room[i], stored[i]); errs[i] == nil {
			tracks[i], errs[i] = decodeTrack(room[i], tx.files.headers[0].Home(ckd.Track(first)+ckd.Track(i)))
		}
	})
	if i := slices.IndexFunc(errs, func(err error) bool { return err != nil }); i >= 0 {
		tracks, failure = tracks[:i], errs[i]
	}
	if failure != nil {
		t := first + TrackNumber(len(tracks))
		return tracks, fmt.Errorf("track %d (%s): %w", t, tx.Geometry().Address(t), failure)
	}
	return tracks, nil
}

func (tx *Tx) fetch(t TrackNumber) ([]byte, error) {
	if err := tx.within(t); err != nil {
		return nil, err
	}
	if i := tx.findWaiting(t); i >= 0 {
		return slices.Clone(tx.waiting[i].image), nil // An image is also the stored form of a raw track.
	}
	if w, ok := tx.written[t]; ok {
		return tx.journal.Bytes(w.Stored)
	}
	return tx.store.Fetch(ckd.Track(t))
}

func (tx *Tx) within(t TrackNumber) error {
	if tracks := tx.Geometry().Tracks(); int64(t) >= int64(tracks) {
		return problem.Damagedf("the volume has only %d tracks", tracks)
	}
	return nil
}

func (tx *Tx) findWaiting(t TrackNumber) int {
	return slices.IndexFunc(tx.waiting, func(w waitingTrack) bool { return w.track == t })
}

// each calls fn for 0 to n-1, on every core where tracks are compressed.
func (tx *Tx) each(n int, fn func(i int)) {
	cores := 1
	if !tx.files.plain() {
		cores = runtime.GOMAXPROCS(0)
	}
	task.Each(n, cores, fn)
}

// Write replaces a track with a copy of the records. One whose ID is zero gets the address of its place.
// Keeping to the device's capacity is the caller's part.
func (tx *Tx) Write(t TrackNumber, records []Record) error {
	if tx.journal == nil {
		return problem.Errorf(ErrReadOnly, "a view of %s cannot write", tx.image.path)
	}
	if err := tx.within(t); err != nil {
		return fmt.Errorf("track %d: %w", t, err)
	}
	image, err := encodeTrack(tx.files.headers[0], t, records)
	if err != nil {
		return err
	}
	if i := tx.findWaiting(t); i >= 0 {
		tx.waiting[i] = waitingTrack{t, tx.batch, image}
	} else if tx.waiting = append(tx.waiting, waitingTrack{t, tx.batch, image}); len(tx.waiting) == maxWaiting {
		tx.spill()
	}
	return tx.journal.Err()
}

func (tx *Tx) spill() {
	stored := make([][]byte, len(tx.waiting))
	tx.each(len(stored), func(i int) { stored[i] = tx.store.Pack(tx.waiting[i].image) })
	for i, w := range tx.waiting {
		changed := ckd.Changed{Track: ckd.Track(w.track), Stored: tx.journal.Add(stored[i]), Size: len(w.image)}
		tx.written[w.track] = writtenTrack{changed, w.batch}
	}
	tx.waiting = tx.waiting[:0]
}

// Barrier makes the tracks written so far reach the image before any later one. The journal does not
// need it; it keeps the image as sound as it can be if the journal is lost.
func (tx *Tx) Barrier() { tx.batch++ }

// plan turns the written tracks into writes to the files.
func (tx *Tx) plan() error {
	tx.spill()
	var batches [][]ckd.Changed
	all := slices.SortedFunc(maps.Values(tx.written), func(a, b writtenTrack) int {
		return cmp.Or(cmp.Compare(a.batch, b.batch), cmp.Compare(a.Track, b.Track))
	})
	for i, w := range all {
		if i == 0 || w.batch != all[i-1].batch {
			batches = append(batches, nil)
		}
		batches[len(batches)-1] = append(batches[len(batches)-1], w.Changed)
	}
	return tx.store.Plan(tx.journal, batches)
}

// Check returns what is wrong with the image's own tables and its accounts of free space. It reads no track.
func (tx *Tx) Check() []string { return tx.store.Check() }

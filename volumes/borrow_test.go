package volumes_test

import (
	"testing"

	"dslist/volumes"
)

func TestBorrowGivesWhatReadGives(t *testing.T) {
	for _, compressed := range []bool{false, true} {
		img := onDisk(t, compressed)
		want, err := digests(img)
		must(t, err)
		order := []int{7, 3, 3, 4, 5, 2, 20}
		for track := range want {
			order = append(order, track)
		}
		must(t, img.View(func(tx *volumes.Tx) error {
			for _, track := range order {
				if records, err := tx.Borrow(volumes.TrackNumber(track)); err != nil || digest(records) != want[track] {
					t.Errorf("compressed %t, track %d: got %s, %v; want %s", compressed, track, digest(records), err, want[track])
				}
			}
			_, err := tx.Borrow(volumes.TrackNumber(len(want)))
			wantError(t, err, volumes.ErrDamaged, "only 40 tracks")
			return nil
		}))
	}
}

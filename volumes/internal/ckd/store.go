package ckd

import "dslist/volumes/internal/journal"

// Store is an image format, over files that do not change while it is in use.
type Store interface {
	Cylinders() int
	// Fetch reads a track in its stored form.
	Fetch(Track) ([]byte, error)
	// Unpack and Pack turn the stored form into the track image and back. They may run in parallel.
	// Unpack may use the room that it is given.
	Unpack(room, stored []byte) ([]byte, error)
	Pack(image []byte) []byte
	// Plan enters in the journal the writes that would store the tracks. All those of one batch are
	// durable before any of the next takes effect.
	Plan(j *journal.Writer, batches [][]Changed) error
	// Missing returns an error when the files are shorter than they should be.
	Missing() error
	// Check returns what is wrong with the format's own tables.
	Check() []string
}

// Changed is a track whose new stored form lies in a journal.
type Changed struct {
	Track  Track
	Stored journal.Blob
	// Size is that of its image.
	Size int
}

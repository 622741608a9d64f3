package volumes

import "dslist/volumes/internal/problem"

// Errors match these with errors.Is.
var (
	// ErrReadOnly is a write to an image that may not be written just now.
	ErrReadOnly = problem.ErrReadOnly
	// ErrDamaged is a file, table or track that breaks its format.
	ErrDamaged = problem.ErrDamaged
	// ErrNotImage is a file that cannot be opened as a CKD volume. The error says what it is instead.
	ErrNotImage = problem.ErrNotImage
	// ErrNothingToUndo is an Undo when no change is kept, or something has been written since.
	ErrNothingToUndo = problem.ErrNothingToUndo
)

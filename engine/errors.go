package engine

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"dslist/engine/internal/fault"
	"dslist/volumes"
)

// The kinds of error, for [errors.Is].
var (
	ErrNotFound      = fault.ErrNotFound      // no such data set, member or volume
	ErrExists        = fault.ErrExists        // the name is taken
	ErrAmbiguous     = fault.ErrAmbiguous     // the name is on several volumes, or the serial on several images
	ErrInvalid       = fault.ErrInvalid       // a name, format or request that makes no sense
	ErrUnsupported   = fault.ErrUnsupported   // not possible with this kind of data set or volume
	ErrNoSpace       = fault.ErrNoSpace       // the data set, the volume or its VTOC is full
	ErrDirectoryFull = fault.ErrDirectoryFull // a PDS has no room for another entry
	ErrRecordLength  = fault.ErrRecordLength  // a record or block does not fit
	ErrInUse         = fault.ErrInUse         // another user holds it
	ErrChanged       = fault.ErrChanged       // something else wrote it since it was read
	ErrNotMounted    = fault.ErrNotMounted    // it is on a volume that is not mounted
	ErrDamaged       = fault.ErrDamaged       // the bytes on the volume are not what they must be
	ErrReadOnly      = fault.ErrReadOnly      // the volume may not be written; the error says why
)

// Abend returns the code with which MVS would end a job for err, such as "B14-0C", or "".
func Abend(err error) string { return fault.Abend(err) }

// about puts a name in front of an error from a library, which does not know its own.
func about(n Name, err error) error {
	if err == nil || errors.Is(err, context.Canceled) || strings.Contains(err.Error(), n.DataSet.String()) {
		return err
	}
	return fmt.Errorf("%s: %w", n, err)
}

// ErrNothingToUndo is the kind of error that says why no change can be taken back.
var ErrNothingToUndo = volumes.ErrNothingToUndo

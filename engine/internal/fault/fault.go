// Package fault holds the engine's kinds of error, so that every format reports them alike.
package fault

import (
	"errors"
	"fmt"

	"dslist/volumes"
)

// The kinds of error. Package engine documents them.
var (
	ErrNotFound      = errors.New("not found")
	ErrExists        = errors.New("already exists")
	ErrAmbiguous     = errors.New("ambiguous name")
	ErrInvalid       = errors.New("invalid request")
	ErrUnsupported   = errors.New("not supported")
	ErrNoSpace       = errors.New("out of space")
	ErrDirectoryFull = errors.New("directory full")
	ErrRecordLength  = errors.New("wrong record length")
	ErrInUse         = errors.New("in use")
	ErrChanged       = errors.New("changed meanwhile")
	ErrNotMounted    = errors.New("volume not mounted")
	ErrDamaged       = volumes.ErrDamaged
	ErrReadOnly      = volumes.ErrReadOnly
)

// classified is an error that matches its kind without repeating the kind's words.
type classified struct {
	kind  error
	cause error
	abend string
}

func (e *classified) Error() string {
	if e.abend != "" {
		return fmt.Sprintf("%v (abend %s)", e.cause, e.abend)
	}
	return e.cause.Error()
}

func (e *classified) Unwrap() []error { return []error{e.kind, e.cause} }

// Errorf returns an error of the given kind.
func Errorf(kind error, format string, args ...any) error {
	return &classified{kind: kind, cause: fmt.Errorf(format, args...)}
}

// Abendf is Errorf for a failure that MVS would end with an abend code.
func Abendf(code string, kind error, format string, args ...any) error {
	return &classified{kind: kind, cause: fmt.Errorf(format, args...), abend: code}
}

// Abend returns the abend code that err carries, or "".
func Abend(err error) string {
	e, ok := errors.AsType[*classified](err)
	switch {
	case !ok:
		return ""
	case e.abend == "":
		return Abend(e.cause)
	}
	return e.abend
}

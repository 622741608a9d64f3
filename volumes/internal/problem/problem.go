// Package problem holds the kinds of error that images give.
package problem

import (
	"errors"
	"fmt"
)

// The kinds; package volumes says when each occurs.
var (
	ErrReadOnly      = errors.New("read-only")
	ErrDamaged       = errors.New("damaged")
	ErrNotImage      = errors.New("not a CKD disk image")
	ErrNothingToUndo = errors.New("nothing to undo")
)

type kinded struct{ kind, err error }

func (e kinded) Error() string   { return e.err.Error() }
func (e kinded) Unwrap() []error { return []error{e.kind, e.err} }

// Errorf returns an error that matches kind without repeating its words.
func Errorf(kind error, format string, args ...any) error {
	return kinded{kind, fmt.Errorf(format, args...)}
}

// Damagedf is Errorf for ErrDamaged.
func Damagedf(format string, args ...any) error { return Errorf(ErrDamaged, format, args...) }

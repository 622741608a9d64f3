// Package record turns records into blocks and back, in every record format.
package record

import (
	"fmt"
	"strings"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
)

// RECFM is a record format, as a DSCB holds it. Zero means that none is set.
type RECFM uint8

// The bits of a RECFM.
const (
	F        RECFM = 0x80
	V        RECFM = 0x40
	U        RECFM = 0xC0
	Overflow RECFM = 0x20
	B        RECFM = 0x10
	S        RECFM = 0x08
	A        RECFM = 0x04
	M        RECFM = 0x02
)

var modifiers = [...]struct {
	letter string
	bit    RECFM
}{{"B", B}, {"S", S}, {"T", Overflow}, {"A", A}, {"M", M}}

// ParseRECFM reads a format such as FB, VBA or U.
func ParseRECFM(text string) (RECFM, error) {
	rest := strings.ToUpper(strings.NewReplacer(",", "", " ", "").Replace(text))
	var r RECFM
	if rest != "" {
		r, rest = map[byte]RECFM{'F': F, 'V': V, 'U': U}[rest[0]], rest[1:]
	}
	for _, m := range modifiers {
		if after, ok := strings.CutPrefix(rest, m.letter); ok {
			r, rest = r|m.bit, after
		}
	}
	if r&U == 0 || rest != "" || r&Overflow != 0 || r&(A|M) == A|M || r&U == U && r&(B|S) != 0 {
		return 0, fault.Errorf(fault.ErrInvalid,
			"%q is not a record format: use F, FB, FBS, V, VB, VS, VBS or U, with A or M after it if needed", text)
	}
	return r, nil
}

// String returns the format as ISPF shows it, or "" when none is set.
func (r RECFM) String() string {
	text := [...]string{"", "V", "F", "U"}[r>>6]
	for _, m := range modifiers {
		if r&m.bit != 0 && r&U != 0 {
			text += m.letter
		}
	}
	return text
}

// Fixed reports whether all records have one length.
func (r RECFM) Fixed() bool { return r&U == F }

// Variable reports whether records carry their length in a descriptor word.
func (r RECFM) Variable() bool { return r&U == V }

// Undefined reports whether each block is one record, which is also how data without a format is read.
func (r RECFM) Undefined() bool { return !r.Fixed() && !r.Variable() }

// Spanned reports whether a record may continue in the next block.
func (r RECFM) Spanned() bool { return r.Variable() && r&S != 0 }

// Control reports whether the first byte of a record is a printer control character.
func (r RECFM) Control() bool { return r&(A|M) != 0 }

// Format says how records lie in blocks. Zero fields are not set.
type Format struct {
	RECFM     RECFM
	LRECL     int // includes the 4-byte descriptor of variable records
	BlockSize int
}

const (
	descriptor = 4        // length of a BDW or an RDW
	lreclX     = 0x8000   // LRECL=X: spanned records of any length
	maxSpanned = 16 << 20 // our bound on those
)

// MaxRecord is the most data that one record holds.
func (f Format) MaxRecord() int {
	switch {
	case f.RECFM.Fixed() && f.LRECL > 0:
		return f.LRECL
	case f.RECFM.Spanned() && (f.LRECL == lreclX || f.LRECL == 0):
		return maxSpanned
	case f.RECFM.Variable() && f.LRECL > 0:
		return max(f.LRECL-descriptor, 0)
	case f.RECFM.Variable():
		return max(f.BlockSize-2*descriptor, 0)
	}
	return f.BlockSize
}

// String returns the format as in "FB 80/3120".
func (f Format) String() string { return fmt.Sprintf("%s %d/%d", f.RECFM, f.LRECL, f.BlockSize) }

// Check says why the fields that are set cannot go together.
func Check(f Format) error {
	why := ""
	sized := f.LRECL > 0 && f.BlockSize > 0
	switch {
	case f.BlockSize < 0 || f.BlockSize > block.MaxSize:
		why = "the block size may be 32760 at most"
	case f.LRECL < 0 || f.LRECL > block.MaxSize && (f.LRECL != lreclX || !f.RECFM.Spanned()):
		why = "the record length may be 32760 at most"
	case f.RECFM.Fixed() && sized && f.RECFM&B == 0 && f.BlockSize != f.LRECL:
		why = "unblocked fixed records need a block size equal to the record length"
	case f.RECFM.Fixed() && sized && f.BlockSize%f.LRECL != 0:
		why = "the block size must be a multiple of the record length"
	case f.RECFM.Variable() && f.LRECL > 0 && f.LRECL <= descriptor:
		why = "the record length must be at least 5, as it includes a 4-byte descriptor"
	case f.RECFM.Spanned() && f.BlockSize > 0 && f.BlockSize <= 2*descriptor:
		why = "the block size must be at least 9"
	case f.RECFM.Variable() && !f.RECFM.Spanned() && f.LRECL > block.MaxSize-descriptor:
		why = "the record length may be 32756 at most"
	case f.RECFM.Variable() && !f.RECFM.Spanned() && sized && f.BlockSize < f.LRECL+descriptor:
		why = "the block size must be at least the record length plus 4"
	default:
		return nil
	}
	return fault.Abendf("013-20", fault.ErrInvalid, "%s is not a valid format: %s", f, why)
}

// BestSize returns the block size for f that makes the most of limit bytes, or 0 where none is derived.
func BestSize(f Format, limit int) int {
	blocked := f.RECFM&B != 0
	switch {
	case f.RECFM.Undefined() || f.LRECL <= 0:
		return 0
	case f.RECFM.Fixed() && (!blocked || f.LRECL > limit):
		return f.LRECL
	case f.RECFM.Fixed():
		return limit / f.LRECL * f.LRECL
	case f.RECFM.Spanned() && (blocked || f.LRECL+descriptor > limit):
		return limit
	case !blocked:
		return f.LRECL + descriptor
	case f.LRECL+descriptor > limit:
		return block.MaxSize
	}
	return limit
}

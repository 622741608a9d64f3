// Package finding collects what verify has to say, in bounded memory however much is wrong.
package finding

import (
	"context"
	"errors"
	"fmt"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/names"
)

// Check names a family of checks. Programs see these words.
type Check string

// The checks.
const (
	Image     Check = "image"     // tables, free space and tracks of the image file
	Track     Check = "track"     // capacity and record numbers
	Extents   Check = "extents"   // overlaps, and tracks off the volume
	DSCB      Check = "dscb"      // chains and counts
	FreeSpace Check = "free"      // format 5 or 7 against the extents
	Directory Check = "directory" // order and keys
	TTR       Check = "ttr"       // entries that lead to no member
	End       Check = "lstar"     // DS1LSTAR
	Balance   Check = "trbal"     // DS1TRBAL
	Alias     Check = "alias"     // aliases without a member
	Records   Check = "records"   // RECFM, LRECL and BLKSIZE
	NoteList  Check = "notelist"  // TTRs inside load modules
	PDSE      Check = "pdse"      // pages, tree and free map
	Extended  Check = "extended"  // suffixes
)

// Finding is one thing that is wrong, or only odd.
type Finding struct {
	Volume string
	// DataSet is zero for a finding about the volume.
	DataSet names.DataSet
	Check   Check
	// Damage is false for an oddity that does no harm.
	Damage bool
	// Address is where to look, as in "TTR 000103" or "cylinder 0 head 1 record 3".
	Address string
	Text    string
}

// Findings past these bounds are counted, and not kept.
const (
	maxAlike = 10
	maxKept  = 10000
)

// Log gathers findings. The zero value is ready.
type Log struct {
	Findings      []Finding
	Errors, Notes int

	volume  string
	dataSet names.DataSet
	alike   map[likeness]int
}

type likeness struct {
	volume  string
	dataSet names.DataSet
	check   Check
	damage  bool
}

// About says what the next findings concern.
func (l *Log) About(volume string, dataSet names.DataSet) { l.volume, l.dataSet = volume, dataSet }

// Damagef records damage.
func (l *Log) Damagef(check Check, address, format string, args ...any) {
	l.Addf(true, check, address, format, args...)
}

// Notef records an oddity.
func (l *Log) Notef(check Check, address, format string, args ...any) {
	l.Addf(false, check, address, format, args...)
}

// Addf records either.
func (l *Log) Addf(damage bool, check Check, address, format string, args ...any) {
	// Notes have half the room, so that they never crowd out damage.
	room := maxKept
	if damage {
		l.Errors++
	} else {
		l.Notes++
		room /= 2
	}
	if len(l.Findings) >= room {
		return
	}
	if l.alike == nil {
		l.alike = map[likeness]int{}
	}
	like := likeness{l.volume, l.dataSet, check, damage}
	if l.alike[like]++; l.alike[like] <= maxAlike {
		l.Findings = append(l.Findings, Finding{l.volume, l.dataSet, check, damage, address, fmt.Sprintf(format, args...)})
	}
}

// Absorb records err if it tells of damage. Any other error, such as a cancellation, comes back.
func (l *Log) Absorb(check Check, address string, err error) error {
	if !errors.Is(err, fault.ErrDamaged) || errors.Is(err, context.Canceled) {
		return err
	}
	l.Damagef(check, address, "%v", err)
	return nil
}

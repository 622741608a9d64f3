package engine

import (
	"cmp"
	"fmt"
	"strings"

	"dslist/engine/internal/block"
	"dslist/engine/internal/extended"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/record"
	"dslist/engine/internal/space"
	"dslist/volumes"
)

// shape is what decides the block sizes that suit a data set.
type shape struct {
	kind       Kind
	device     volumes.Device
	compressed bool
	fixed      bool // direct or unmovable: programs depend on where each block is
}

func (l *located) shape() shape {
	return shape{l.Kind, l.Device, l.Compressed, strings.HasSuffix(l.DSORG, "U") || l.Kind == Foreign}
}

// logical reports whether the block size has nothing to do with the tracks.
func (sh shape) logical() bool { return sh.kind == PDSE || sh.compressed || sh.device == 0 }

func (sh shape) overhead() int {
	if sh.kind == Extended {
		return extendedSuffix
	}
	return 0
}

// blockSize is the system-determined block size, or 0, with the reason.
func (sh shape) blockSize(f Format) (int, string) {
	limit, reason := block.MaxSize, "Its blocks are only logical, so the size is the best for buffers: the largest up to 32760."
	if !sh.logical() {
		best, perTrack := space.BestBlock(sh.device)
		room := [...]string{1: "a whole track", 2: "half a track"}[perTrack]
		limit = best - sh.overhead()
		reason = fmt.Sprintf("The largest block that fits %s of a %s, %d bytes, so that least is lost to gaps.", room, sh.device, limit)
	}
	size := record.BestSize(f, limit)
	switch {
	case sh.fixed:
		return 0, "No block size is derived for a direct or unmovable data set."
	case f.RECFM&record.U == record.U:
		return 0, "No block size is derived for RECFM U: the program decides."
	case size == 0:
		return 0, "The block size is derived once RECFM and LRECL are known, at the first write."
	case f.RECFM&record.B == 0:
		return size, "The records are not blocked, so each block holds one."
	case size > limit:
		return size, "One record is longer than the block that suits the track best."
	}
	return size, reason
}

// trackUse returns how many blocks of that size go on a track, and what share of it they fill.
func (sh shape) trackUse(size int) (blocks, share int) {
	switch {
	case sh.kind == PDSE:
		size = 4096
	case sh.compressed:
		size = extended.DataArea(sh.device, true, size)
	case sh.logical() || size == 0:
		return 0, 0
	}
	blocks = sh.device.RecordsPerTrack(0, size+sh.overhead())
	return blocks, percent(blocks*size, sh.device.MaxBlock())
}

// check says why a data set of this shape cannot have the format.
func (sh shape) check(f Format) error {
	if f.RECFM.Spanned() && (sh.kind == PDS || sh.kind == Host) {
		return fault.Errorf(ErrInvalid, "a PDS cannot hold spanned records")
	}
	if most := sh.device.MaxBlock() - sh.overhead(); !sh.logical() && f.BlockSize > most {
		return fault.Abendf("013-68", ErrInvalid, "a block of %d bytes does not fit on a %s track, which holds %d", f.BlockSize, sh.device, most)
	}
	return record.Check(f)
}

// outputFormat merges what a writer brings with what the data set has, and derives a block size where MVS would.
func (l *located) outputFormat(brought Format, appending bool) (f Format, derived bool, err error) {
	f = Format{RECFM: cmp.Or(brought.RECFM, l.RECFM), LRECL: cmp.Or(brought.LRECL, l.LRECL), BlockSize: cmp.Or(brought.BlockSize, l.BlockSize)}
	if f == l.Format && f.RECFM != 0 && f.BlockSize > 0 {
		return f, l.Derived, nil
	}
	if f.RECFM == 0 {
		f.RECFM = record.F | record.B
	}
	f = withDefaultLength(f)
	why := "No block size is derived when a data set is extended."
	if !appending && brought.BlockSize == 0 && (f.BlockSize == 0 || l.Derived) {
		f.BlockSize, why = l.shape().blockSize(f)
		derived = true
	}
	if f.BlockSize == 0 {
		return f, false, fault.Abendf("013-34", ErrInvalid, "%s has no block size, so give one: %s", l.Name, asClause(why))
	}
	return f, derived, about(l.Name, l.shape().check(f))
}

// asClause makes a sentence fit into an error.
func asClause(sentence string) string {
	if sentence == "" {
		return ""
	}
	return strings.ToLower(sentence[:1]) + strings.TrimSuffix(sentence[1:], ".")
}

func withDefaultLength(f Format) Format {
	if f.RECFM.Fixed() {
		f.LRECL = cmp.Or(f.LRECL, 80)
	} else if f.RECFM.Variable() {
		f.LRECL = cmp.Or(f.LRECL, 255)
	}
	return f
}

package engine

import (
	"context"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
	"dslist/internal/ebcdic"
)

type (
	// CodePage is an EBCDIC code page.
	CodePage = ebcdic.CodePage
	// DataSetName is the 44 bytes of a data set's name. Display(page) shows it; Spell(page) can be typed back.
	DataSetName = names.DataSet
	// MemberName is the 8 bytes of a member's name, with the same methods. The zero value means none.
	MemberName = names.Member
	// TTR is the address of a block within its data set.
	TTR = block.TTR
	// RECFM is a record format such as FB, with the methods Fixed, Variable, Undefined, Spanned and Control.
	RECFM = record.RECFM
	// Format is a RECFM, an LRECL and a BlockSize. MaxRecord gives the most data that a record holds.
	Format = record.Format
	// Records is a stream of records. Each is valid until the next; an error ends the stream.
	Records = record.Seq
	// Position is the place of a record in a [Reader].
	Position = record.Position
	// Member is a directory entry: Name, TTR, Alias, AliasOf and UserData, which its methods Stats and Module decode.
	Member = member.Entry
	// Stats is a member's ISPF statistics.
	Stats = member.Stats
	// Module is a load module's attributes.
	Module = member.Module
)

// Notes are sentences for the user about an operation that succeeded.
type Notes []string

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

// LookupCodePage finds a code page spelled as 037, cp037 or IBM-037.
func LookupCodePage(name string) (*CodePage, error) { return ebcdic.Lookup(name) }

// ParseRECFM reads a record format such as FB or VBA.
func ParseRECFM(text string) (RECFM, error) { return record.ParseRECFM(text) }

// ParseTTR reads up to six hex digits.
func ParseTTR(text string) (TTR, error) { return block.ParseTTR(text) }

type progressKey struct{}

// WithProgress returns a context through which long operations say how far they are, in units of their own.
// The total is 0 when it is not known. The function is called often, and must be quick.
func WithProgress(ctx context.Context, report func(done, total int64)) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

func progressOf(ctx context.Context) func(done, total int64) {
	if report, ok := ctx.Value(progressKey{}).(func(done, total int64)); ok {
		return report
	}
	return func(int64, int64) {}
}

package engine

import (
	"dslist/engine/internal/block"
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

// LookupCodePage finds a code page spelled as 037, cp037 or IBM-037.
func LookupCodePage(name string) (*CodePage, error) { return ebcdic.Lookup(name) }

// ParseRECFM reads a record format such as FB or VBA.
func ParseRECFM(text string) (RECFM, error) { return record.ParseRECFM(text) }

// ParseTTR reads up to six hex digits.
func ParseTTR(text string) (TTR, error) { return block.ParseTTR(text) }

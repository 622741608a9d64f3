package pdse

import (
	"fmt"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/field"
)

// The TTRs of a PDSE are tokens, which say nothing of where anything lies.
const (
	DirectoryToken block.TTR = 0x000001
	FirstMember    block.TTR = 0x000002
	LastMember     block.TTR = 0x07FFFF
	FirstRecord    block.TTR = 0x100001
	LastRecord     block.TTR = 0xFFFFFF
)

// The limits of a PDSE.
const (
	MaxMembers     = int(LastMember-FirstMember) + 1
	MaxRecords     = int(LastRecord-FirstRecord) + 1
	MaxGenerations = 2_000_000_000
)

const (
	magic, layoutVersion = "DSLIST PDSE", 1
	tokenMaps            = int(LastMember)/mapSpan + 1
)

var (
	headMagic       = field.New("Magic", 32, 12, field.Text, "Marks dslist's own layout, which is not IBM's")
	headVersion     = field.New("Layout version", 44, 4, field.Number, "A release refuses a version that it does not know")
	headDigest      = field.New("Digest", 48, 4, field.Hex, "Runs over every page ever written, so that each change alters the header")
	headSerial      = field.New("Last serial", 52, 6, field.Number, "The serial number of the newest version of any member")
	headMaxGens     = field.New("MAXGENS", 58, 4, field.Number, "How many older versions of each member are kept")
	headTop         = field.New("Top", 62, 4, field.Number, "Pages from this one on are free, and their tracks need not be formatted")
	headFreeHint    = field.New("Free hint", 66, 4, field.Number, "No page below this one is free")
	headTokenHint   = field.New("Token hint", 70, 4, field.Number, "No member token below this one is free")
	headNames       = field.New("Names", 74, 4, field.Number, "Directory entries, aliases included")
	headGenerations = field.New("Generations", 78, 4, field.Number, "Older versions that are kept")
	headDirectory   = field.New("Directory pages", 82, 4, field.Number, "Pages of the header, the maps and the trees")
	headData        = field.New("Data pages", 86, 4, field.Number, "Pages of members and their generations")
	headPending     = field.New("Pending pages", 90, 4, field.Number, "Pages of versions that a reader may still have open")
)

const rootsAt, tokenMapsAt = 94, 110

// headRoot is the field that points at a tree.
func headRoot(t pageType) *field.Field {
	f := field.New("Root page", rootsAt+4*int(t-namesPage), 4, field.Number, "The top of the "+t.String()+", or 0 if it is empty")
	return &f
}

// headTokenMap is the field that points at one page of the token map.
func headTokenMap(i int) *field.Field {
	f := field.New("Token map page", tokenMapsAt+4*i, 4, field.Number, fmt.Sprintf("Which tokens from %s on are taken, or 0 if none is", block.TTR(i*mapSpan)))
	return &f
}

// header is page 0.
type header []byte

func newHeader(maxGenerations int) header {
	h := newPage(headerPage)
	pageUsed.SetInt(h, headTokenMap(tokenMaps-1).End()-prefixSize)
	headMagic.SetText(h, magic)
	headVersion.SetInt(h, layoutVersion)
	headMaxGens.SetInt(h, maxGenerations)
	headTokenHint.SetInt(h, int(FirstMember))
	return h
}

func (h header) top() PageNumber { return PageNumber(headTop.Int(h)) }

func (h header) add(f *field.Field, n int) { f.SetInt(h, f.Int(h)+n) }

// check says why the header cannot be used in a data set of that many pages.
func (h header) check(capacity int) error {
	if headMagic.Text(h) != magic {
		return damaged("its first page is not a PDSE's header: something else has written over it")
	}
	if v := headVersion.Int(h); v != layoutVersion && sealed(h) {
		return fault.Errorf(fault.ErrUnsupported, "it is a PDSE of layout version %d, and this dslist knows version %d: use a newer one", v, layoutVersion)
	}
	if err := verify(h, 0, headerPage); err != nil {
		return err
	}
	if top := int(h.top()); top < 2 || top > capacity || headFreeHint.Int(h) > top {
		return badPage(0, headerPage, "it counts %d pages, and the extents hold %d", top, capacity)
	}
	return nil
}

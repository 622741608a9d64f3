package pdse

import (
	"fmt"
	"hash/crc32"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/field"
	"dslist/volumes"
)

// PageSize is the length of every record on a PDSE's tracks.
const PageSize = 4096

// Every page is a prefix and a body.
const prefixSize, bodySize = 32, PageSize - 32

// PageNumber counts pages from the start of the data set. Page 0 is the header, so as a pointer 0 means none.
type PageNumber int

// PagesPerTrack is 0 for a device whose tracks are too short.
func PagesPerTrack(device volumes.Device) int { return device.RecordsPerTrack(0, PageSize) }

// Record says which record of the data set holds the page, on a device that can have a PDSE.
func (n PageNumber) Record(device volumes.Device) block.TTR {
	perTrack := max(PagesPerTrack(device), 1)
	return block.At(int(n)/perTrack, int(n)%perTrack+1)
}

type pageType uint8

const (
	headerPage pageType = iota + 1
	freeMapPage
	tokenMapPage
	dataPage
	runListPage
	namesPage
	aliasesPage
	generationsPage
	pendingPage
)

func (t pageType) String() string {
	if t < headerPage || t > pendingPage {
		return "unknown"
	}
	return [...]string{"header", "free map", "token map", "data", "run list", "name tree", "alias tree", "generation tree", "pending tree"}[t-1]
}

func typeBits() (bits []field.Bit) {
	for t := headerPage; t <= pendingPage; t++ {
		bits = append(bits, field.Bit{Mask: 0xFF, Value: uint32(t), Meaning: t.String()})
	}
	return bits
}

var (
	pageChecksum = field.New("Checksum", 0, 4, field.Hex, "CRC-32C of the rest of the page")
	pageSelf     = field.New("Number", 4, 4, field.Number, "This page's own number, so that a misplaced page is noticed")
	pageKind     = field.New("Type", 8, 1, field.Flags, "What the page holds", typeBits()...)
	pageLevel    = field.New("Level", 9, 1, field.Number, "Height in the tree: 0 is a leaf")
	pageUsed     = field.New("Bytes used", 10, 2, field.Number, "How much of the body is in use")
	pageOwner    = field.New("Version", 12, 6, field.Number, "The serial number of the version that the page belongs to")
	pageIndex    = field.New("Index", 18, 4, field.Number, "Which page of its member or map this is, from 0")
	pageBefore   = field.New("Records before", 22, 4, field.Number, "How many records begin on earlier pages")
	pageLead     = field.New("Lead", 26, 2, field.Number, "Bytes at the start of the body that finish an earlier record")
	pageNext     = field.New("Next page", 28, 4, field.Number, "The run list goes on there")
)

func newPage(t pageType) []byte {
	page := make([]byte, PageSize)
	pageKind.SetInt(page, int(t))
	return page
}

func body(page []byte) []byte { return page[prefixSize : prefixSize+pageUsed.Int(page)] }

func checksum(sum int, b []byte) int {
	return int(crc32.Update(uint32(sum), crc32.MakeTable(crc32.Castagnoli), b))
}

func seal(page []byte, n PageNumber) {
	pageSelf.SetInt(page, int(n))
	pageChecksum.SetInt(page, checksum(0, page[pageChecksum.End():]))
}

func sealed(page []byte) bool {
	return len(page) == PageSize && pageChecksum.Int(page) == checksum(0, page[pageChecksum.End():])
}

// verify says why page is not page n of type t.
func verify(page []byte, n PageNumber, t pageType) error {
	switch {
	case !sealed(page):
		return badPage(n, t, "its checksum is wrong")
	case pageSelf.Int(page) != int(n):
		return badPage(n, t, "it says that it is page %d", pageSelf.Int(page))
	case pageType(pageKind.Int(page)) != t:
		return badPage(n, t, "its type is %s", pageType(pageKind.Int(page)))
	case pageUsed.Int(page) > bodySize:
		return badPage(n, t, "it claims to use %d bytes", pageUsed.Int(page))
	}
	return nil
}

func badPage(n PageNumber, t pageType, format string, args ...any) error {
	return damaged("%s page %d is damaged: %s", t, n, fmt.Sprintf(format, args...))
}

func damaged(format string, args ...any) error {
	return fault.Errorf(fault.ErrDamaged, format, args...)
}

func ceilDiv(n, d int) int { return (n + d - 1) / d }

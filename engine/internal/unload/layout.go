// Package unload reads and writes the sequential form that IEBCOPY gives to a library.
//
// Its records are COPYR1, which has the library's attributes; COPYR2, which has its extents; and then units,
// each of which is a block with the address that it had:
//
//	flags (1) | extent (1) | 0000 | CC (2) | HH (2) | R (1) | key length (1) | data length (2) | key | data
//
// First come the directory blocks and a unit without data, then for each member its blocks and a unit without data.
// A directory entry is tied to its member only by address.
package unload

import (
	"dslist/engine/internal/field"
)

const (
	copyr1Size, oldCopyr1Size = 56, 52
	copyr2Size                = 276
	signature                 = 0xCA6D0F

	formatMask, pdseFormat, incomplete = 0xC0, 0x40, 0x80
	programObjects, wasPDSE            = 0x10, 0x01

	extentsAt, extentSize, maxExtents = 16, 16, 16

	unitHead = 12
	// A note list is sent once ahead of its member, and again in its place. A PDSE adds units of attributes.
	noteListUnit, attributeUnits = 0xE0, 0x06
)

func number(name string, offset, length int) field.Field {
	return field.New(name, offset, length, field.Number, "")
}

var (
	r1Flags      = number("flags", 0, 1)
	r1Signature  = number("signature", 1, 3)
	r1DSORG      = number("DSORG", 4, 2)
	r1BlockSize  = number("BLKSIZE", 6, 2)
	r1LRECL      = number("LRECL", 8, 2)
	r1RECFM      = number("RECFM", 10, 1)
	r1KeyLength  = number("key length", 11, 1)
	r1OwnBlocks  = number("block size of the unload", 14, 2)
	r1Device     = number("device", 16, 20)
	r1Heads      = number("tracks in a cylinder", 26, 2)
	r1Headers    = number("header records", 36, 2)
	r1Allocation = number("DS1SCALO", 45, 4)
	r1Last       = number("DS1LSTAR", 49, 3)
	r1Balance    = number("DS1TRBAL", 52, 2)

	r2Extents = number("extents", 0, 1)

	extentFirst  = number("first CCHH", 6, 4)
	extentLast   = number("last CCHH", 10, 4)
	extentTracks = number("tracks", 14, 2)

	unitFlags   = number("flags", 0, 1)
	unitExtent  = number("extent", 1, 1)
	unitTrack   = number("CCHH", 4, 4)
	unitRecord  = number("R", 8, 1)
	unitKeyLen  = number("key length", 9, 1)
	unitDataLen = number("data length", 10, 2)
)

package vtoc

import (
	"fmt"
	"slices"

	"dslist/engine/internal/field"
)

// A DSCB is a 44-byte key and 96 bytes of data. Offsets count from the start of the key.
const (
	keySize  = 44
	dataSize = 96
	dscbSize = keySize + dataSize
)

// Format identifiers. A free DSCB, format 0, is all zero.
const (
	format1, format2, format3, format4, format5 = 0xF1, 0xF2, 0xF3, 0xF4, 0xF5
	format6, format7, format8, format9          = 0xF6, 0xF7, 0xF8, 0xF9
)

const (
	flagLarge, flagEncrypted = 0x08, 0x04 // DS1FLAG1

	smsManaged, smsDerived, smsPDSE, smsExtended, smsHFS = 0x80, 0x20, 0x08, 0x04, 0x02 // DS1SMSFG

	lastVolume, protection = 0x80, 0x54 // DS1DSIND; the latter is the RACF and the password bits

	unitMask, unitCylinders, unitTracks, unitBlocks, unitExtended = 0xC0, 0xC0, 0x80, 0x40, 0x10 // DS1SCAL1

	format5Invalid, format7Valid, interrupted, indexed = 0x80, 0x20, 0x04, 0x01 // DS4VTOCI
)

// The volume label, from the start of its data.
var (
	volID     = field.New("VOLLABI", 0, 4, field.Text, "Says that this is the volume label")
	volSerial = field.New("VOLSERNO", 4, 6, field.Text, "The volume serial")
	volVTOC   = field.New("VOLVTOC", 11, 5, field.CCHHR, "Where the VTOC's first DSCB is")
	volOwner  = field.New("VOLOWNER", 41, 10, field.Text, "Who initialised the volume")

	// LabelLayout is the layout of the VOL1 record's data.
	LabelLayout = field.Layout{volID, volSerial, field.New("VOLSEC", 10, 1, field.Hex, "Security byte"), volVTOC, volOwner}
)

// Fields that all formats share.
var (
	dscbFormat = field.New("FMTID", 44, 1, field.Text, "Which format of DSCB this is")
	dscbNext   = field.New("PTRDS", 135, 5, field.CCHHR, "The next DSCB of the chain, or zero")
)

// Formats 1 and 8: one data set.
var (
	ds1Name     = field.New("DS1DSNAM", 0, 44, field.Text, "The data set's name, which is the key that the disk searches for")
	ds1First    = field.New("DS1DSSN", 45, 6, field.Text, "The volume on which the data set begins")
	ds1Sequence = field.New("DS1VOLSQ", 51, 2, field.Number, "Which of the data set's volumes this is, from 1")
	ds1Created  = field.New("DS1CREDT", 53, 3, field.Date, "When it was created")
	ds1Expires  = field.New("DS1EXPDT", 56, 3, field.Date, "Until when it is to be kept")
	ds1Extents  = field.New("DS1NOEPV", 59, 1, field.Number, "How many extents it has on this volume")
	ds1DirBytes = field.New("DS1NOBDB", 60, 1, field.Number, "Bytes used, less one, in the very last directory block; 0 while that is unused")
	ds1Flags    = field.New("DS1FLAG1", 61, 1, field.Flags, "Newer attributes",
		field.On(0x80, "compressed"), field.On(flagLarge, "large format"), field.On(flagEncrypted, "encrypted"))
	ds1System   = field.New("DS1SYSCD", 62, 13, field.Text, "The system that created it")
	ds1Referred = field.New("DS1REFD", 75, 3, field.Date, "When it was last opened")
	ds1SMS      = field.New("DS1SMSFG", 78, 1, field.Flags, "Storage management attributes",
		field.On(smsManaged, "SMS-managed"), field.On(smsDerived, "block size determined by the system"),
		field.On(smsPDSE, "IBM PDSE"), field.On(smsExtended, "IBM extended format"), field.On(smsHFS, "HFS"))
	ds1SecondaryUnit = field.New("DS1SCXTF", 79, 1, field.Flags, "The unit of the secondary quantity, when it is not tracks or cylinders",
		field.On(0x80, "blocks"), field.On(0x40, "megabytes"), field.On(0x20, "kilobytes"), field.On(0x10, "bytes"))
	ds1SecondaryValue = field.New("DS1SCXTV", 80, 2, field.Number, "The block length or the quantity that goes with that unit")
	ds1DSORG          = field.New("DS1DSORG", 82, 2, field.Flags, "How it is organised",
		field.On(uint32(Indexed), "IS: indexed sequential"), field.On(uint32(Sequential), "PS: sequential"),
		field.On(uint32(Direct), "DA: direct"), field.On(uint32(Partitioned), "PO: partitioned"),
		field.On(uint32(Unmovable), "unmovable"), field.On(uint32(VSAM), "VSAM"))
	ds1RECFM = field.New("DS1RECFM", 84, 1, field.Flags, "How records lie in blocks",
		field.Bit{Mask: 0xC0, Value: 0x80, Meaning: "F: fixed"}, field.Bit{Mask: 0xC0, Value: 0x40, Meaning: "V: variable"},
		field.On(0xC0, "U: undefined"), field.On(0x20, "T: track overflow"), field.On(0x10, "B: blocked"),
		field.On(0x08, "S: standard or spanned"), field.On(0x04, "A: ASA control"), field.On(0x02, "M: machine control"))
	ds1BlockSize  = field.New("DS1BLKL", 86, 2, field.Number, "The longest block")
	ds1LRECL      = field.New("DS1LRECL", 88, 2, field.Number, "The longest record")
	ds1KeyLength  = field.New("DS1KEYL", 90, 1, field.Number, "The length of each block's key")
	ds1Indicators = field.New("DS1DSIND", 93, 1, field.Flags, "State and protection",
		field.On(lastVolume, "the data ends on this volume"), field.On(0x40, "RACF-protected"),
		field.On(0x10, "password-protected"), field.On(0x02, "changed since its backup"))
	ds1Unit = field.New("DS1SCAL1", 94, 1, field.Flags, "The unit in which space was asked for",
		field.On(unitCylinders, "cylinders"), field.Bit{Mask: unitMask, Value: unitTracks, Meaning: "tracks"},
		field.Bit{Mask: unitMask, Value: unitBlocks, Meaning: "blocks"}, field.On(0x08, "contiguous"), field.On(0x01, "rounded to cylinders"))
	ds1Secondary = field.New("DS1SCAL3", 95, 3, field.Number, "How much is added each time that it fills")
	ds1Last      = field.New("DS1LSTAR", 98, 3, field.TTR, "The last record in use; new data goes after it")
	ds1Balance   = field.New("DS1TRBAL", 101, 2, field.Number, "The room left on that record's track")
	ds1LastHigh  = field.New("DS1TTTHI", 104, 1, field.Number, "Large format: the high byte of DS1LSTAR's track")
	ds1Slots     = slots("DS1EXT", 105, 3, extentSize, 1, field.Extent, "An extent: its type, its number, and its first and last track")
)

// Format 3: further extents.
var ds3Slots = splitSlots("DS3EXT", 4, 9, extentSize, field.Extent, "A further extent of the data set")

// Format 4: the VTOC itself, and the device.
var (
	ds4Highest    = field.New("DS4HPCHR", 45, 5, field.CCHHR, "The last format 1; a search by name stops there")
	ds4Free       = field.New("DS4DSREC", 50, 2, field.Number, "How many DSCBs are free")
	ds4Alternate  = field.New("DS4HCCHH", 52, 4, field.CCHH, "The next spare track, to stand in for a bad one")
	ds4Alternates = field.New("DS4NOATK", 56, 2, field.Number, "How many spare tracks are left")
	ds4State      = field.New("DS4VTOCI", 58, 1, field.Flags, "The state of the VTOC",
		field.On(format5Invalid, "the format 5 is not kept up"), field.On(format7Valid, "format 7 holds the free space"),
		field.On(0x08, "the free space was rebuilt"), field.On(interrupted, "an update was interrupted"), field.On(indexed, "indexed"))
	ds4ExtentCount   = field.New("DS4NOEXT", 59, 1, field.Number, "The VTOC's extents: always one")
	ds4SMS           = field.New("DS4SMSFG", 60, 1, field.Flags, "Storage management", field.On(0xC0, "SMS-managed"))
	ds4Cylinders     = field.New("DS4DSCYL", 62, 2, field.Number, "Cylinders on the volume")
	ds4Heads         = field.New("DS4DSTRK", 64, 2, field.Number, "Tracks in a cylinder")
	ds4Capacity      = field.New("DS4DEVTK", 66, 2, field.Number, "The capacity of a track, gaps included")
	ds4Overheads     = field.New("DS4DEVOV", 68, 6, field.Hex, "Constants for working out what a record costs")
	ds4DSCBs         = field.New("DS4DEVDT", 74, 1, field.Number, "DSCBs on a track")
	ds4DirBlocks     = field.New("DS4DEVDB", 75, 1, field.Number, "Directory blocks on a track")
	ds4Extent        = field.New("DS4VTOCE", 105, extentSize, field.Extent, "The tracks of the VTOC")
	ds4FreeLevel     = field.New("DS4EFLVL", 125, 1, field.Number, "7 when format 7 holds the free space")
	ds4FreeChain     = field.New("DS4EFPTR", 126, 5, field.CCHHR, "The first format 7")
	ds4ManyCylinders = field.New("DS4DCYL", 132, 4, field.Number, "Cylinders, on a volume with more than 65,520")
)

// Formats 5 and 7: free space.
var (
	ds5Slots = splitSlots("DS5AVEXT", 8, 18, 5, field.Hex, "A free area: first track (2 bytes), whole cylinders (2), further tracks (1)")
	ds7Slots = splitSlots("DS7EXTNT", 5, 11, 8, field.Hex, "A free area: its first track, and the track after its last")
)

func slots(name string, offset, count, size, number int, kind field.Kind, meaning string) field.Layout {
	layout := make(field.Layout, count)
	for i := range layout {
		layout[i] = field.New(fmt.Sprint(name, number+i), offset+i*size, size, kind, meaning)
	}
	return layout
}

// splitSlots describes entries that start in the key, after a 4-byte identifier, and go on after the format byte.
func splitSlots(name string, inKey, inData, size int, kind field.Kind, meaning string) field.Layout {
	return append(slots(name, 4, inKey, size, 1, kind, meaning), slots(name, keySize+1, inData, size, inKey+1, kind, meaning)...)
}

// LayoutOf names a DSCB, given as key and data together, and returns its layout.
func LayoutOf(dscb []byte) (string, field.Layout) {
	keyID := field.New("KEYID", 0, 4, field.Hex, "The format number four times, so that no name can match this key")
	chained := func(entries field.Layout) field.Layout {
		layout := append(field.Layout{keyID, dscbFormat, dscbNext}, entries...)
		slices.SortFunc(layout, func(a, b field.Field) int { return a.Offset - b.Offset })
		return layout
	}
	switch id := dscbFormat.Int(dscb); id {
	case 0:
		return "Format 0 DSCB: free", nil
	case format1, format8:
		return fmt.Sprintf("Format %d DSCB: a data set", id&0xF), slices.Concat(field.Layout{
			ds1Name, dscbFormat, ds1First, ds1Sequence, ds1Created, ds1Expires, ds1Extents, ds1DirBytes, ds1Flags, ds1System,
			ds1Referred, ds1SMS, ds1SecondaryUnit, ds1SecondaryValue, ds1DSORG, ds1RECFM, ds1BlockSize, ds1LRECL, ds1KeyLength,
			ds1Indicators, ds1Unit, ds1Secondary, ds1Last, ds1Balance, ds1LastHigh,
		}, ds1Slots, field.Layout{dscbNext})
	case format3:
		return "Format 3 DSCB: more extents", chained(ds3Slots)
	case format4:
		return "Format 4 DSCB: the VTOC and the device", field.Layout{
			field.New("DS4KEYID", 0, keySize, field.Hex, "44 bytes of 04, so that no name can match this key"),
			dscbFormat, ds4Highest, ds4Free, ds4Alternate, ds4Alternates, ds4State, ds4ExtentCount, ds4SMS, ds4Cylinders, ds4Heads,
			ds4Capacity, ds4Overheads, ds4DSCBs, ds4DirBlocks, ds4Extent, ds4FreeLevel, ds4FreeChain, ds4ManyCylinders,
		}
	case format5:
		return "Format 5 DSCB: free space", chained(ds5Slots)
	case format7:
		return "Format 7 DSCB: free space on a large volume", chained(ds7Slots)
	case format2, format6, format9:
		return fmt.Sprintf("Format %d DSCB", id&0xF), field.Layout{dscbFormat, dscbNext}
	}
	return "A DSCB of no known format", field.Layout{dscbFormat}
}

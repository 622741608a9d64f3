package record

import "dslist/engine/internal/field"

// A variable block is a BDW, then records that each start with an RDW. In a spanned format the RDW
// describes a segment, and says which part of its record that is.
var (
	bdwLength  = field.New("BDW length", 0, 2, field.Number, "Length of the block, these 4 bytes included")
	rdwLength  = field.New("RDW length", 0, 2, field.Number, "Length of the record or segment, these 4 bytes included")
	rdwSegment = field.New("RDW segment", 2, 1, field.Flags, "Which part of a spanned record this is",
		field.Bit{Mask: 3, Value: 0, Meaning: "a whole record"},
		field.Bit{Mask: 3, Value: continues, Meaning: "first segment"},
		field.Bit{Mask: 3, Value: continues | continued, Meaning: "middle segment"},
		field.Bit{Mask: 3, Value: continued, Meaning: "last segment"})

	// BDW is the layout of a block descriptor word.
	BDW = field.Layout{bdwLength, field.New("BDW reserved", 2, 2, field.Hex, "Always zero")}
	// RDW is the layout of a record descriptor word.
	RDW = field.Layout{rdwLength, rdwSegment, field.New("RDW reserved", 3, 1, field.Hex, "Always zero")}
)

const (
	continues = 1 // more of the record follows
	continued = 2 // some of the record came before
)

// segmentOf reads an RDW's segment code. The IEBCOPY of MVS 3.8 puts it in the two high bits.
func segmentOf(rdw []byte) int {
	code := rdwSegment.Int(rdw)
	return (code | code>>6) & 3
}

func appendRecord(dst, data []byte, segment int) []byte {
	var rdw [descriptor]byte
	rdwLength.SetInt(rdw[:], len(data)+descriptor)
	rdwSegment.SetInt(rdw[:], segment)
	return append(append(dst, rdw[:]...), data...)
}

package hosttext

import (
	"bytes"

	"dslist/engine/internal/record"
)

const numberWidth = 8

// SplitNumber parts a record into its text and its sequence field: the last 8 bytes of a
// fixed-length record, the first 8 of a variable one. The field is nil if there is no room for one.
func SplitNumber(rec []byte, recfm record.RECFM) (text, number []byte) {
	switch {
	case recfm.Fixed() && len(rec) > numberWidth:
		return rec[:len(rec)-numberWidth], rec[len(rec)-numberWidth:]
	case recfm.Variable() && len(rec) >= numberWidth:
		return rec[numberWidth:], rec[:numberWidth]
	}
	return rec, nil
}

// Numbered applies ISPF's test for sequence numbers: every record has digits in the field, and they ascend.
func Numbered(records record.Seq, recfm record.RECFM) bool {
	var last [numberWidth]byte
	for rec, err := range records {
		_, number := SplitNumber(rec, recfm)
		if err != nil || bytes.Compare(number, last[:]) <= 0 {
			return false
		}
		for _, b := range number {
			if b < 0xF0 || b > 0xF9 {
				return false
			}
		}
		copy(last[:], number)
	}
	return true
}

package names

import (
	"bytes"

	"dslist/engine/internal/fault"
	"dslist/internal/ebcdic"
)

// DataSet is a data set's name, blank-padded as in the key of its DSCB.
type DataSet [44]byte

// ParseDataSet reads a name in any letter case, or its exact bytes as X'C1C2'.
// It takes more than may be given to a new data set: see CheckDataSet.
func ParseDataSet(text string, page *ebcdic.CodePage) (DataSet, error) {
	var d DataSet
	err := parse(d[:], "data set", text, page)
	return d, err
}

// CheckDataSet says why MVS would not take d as the name of a new data set.
func CheckDataSet(d DataSet) error {
	for _, q := range qualifiers(d) {
		if why := checkWord(q, true); why != "" {
			return fault.Errorf(fault.ErrInvalid, "%s is not a valid data set name: qualifier %q %s",
				d, ebcdic.Default().Display(q), why)
		}
	}
	return nil
}

func qualifiers(d DataSet) [][]byte { return bytes.Split(ebcdic.TrimBlanks(d[:]), []byte{period}) }

// IsZero reports whether d names no data set.
func (d DataSet) IsZero() bool { return d == DataSet{} }

// Compare orders names as MVS does.
func (d DataSet) Compare(other DataSet) int { return bytes.Compare(d[:], other[:]) }

// Display returns the name in at most 44 printable characters.
func (d DataSet) Display(page *ebcdic.CodePage) string { return page.Display(ebcdic.TrimBlanks(d[:])) }

// Spell returns the name as it can be typed: in hex if it has odd bytes.
func (d DataSet) Spell(page *ebcdic.CodePage) string {
	text := d.Display(page)
	if back, err := ParseDataSet(text, page); err != nil || back != d {
		return spellHex(d[:max(1, len(ebcdic.TrimBlanks(d[:])))])
	}
	return text
}

// String spells the name in code page 037.
func (d DataSet) String() string { return d.Spell(ebcdic.Default()) }

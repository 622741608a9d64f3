package netdata

import (
	"encoding/binary"
	"math"
	"strings"
	"time"

	"dslist/engine/internal/fault"
	"dslist/internal/ebcdic"
)

// A control record is a name of six characters, in INMR02 a file number (4), and then text units:
//
//	key (2) | count (2) | count times: length (2), value
const nameSize = 6

// The control records.
const (
	headerRecord  = "INMR01"
	fileRecord    = "INMR02"
	dataRecord    = "INMR03"
	trailerRecord = "INMR06"
	receiptRecord = "INMR07"
)

// key names a text unit.
type key uint16

// The keys, by IBM's names.
const (
	inmDSNAM key = 0x0002
	inmDIR   key = 0x000C
	inmTERM  key = 0x0028
	inmBLKSZ key = 0x0030
	inmDSORG key = 0x003C
	inmLRECL key = 0x0042
	inmRECFM key = 0x0049
	inmTNODE key = 0x1001
	inmTUID  key = 0x1002
	inmFNODE key = 0x1011
	inmFUID  key = 0x1012
	inmFTIME key = 0x1024
	inmUTILN key = 0x1028
	inmSIZE  key = 0x102C
	inmFFM   key = 0x102D
	inmNUMF  key = 0x102F
	inmTYPE  key = 0x8012
)

const timeLayout = "20060102150405"

// units is the text units of one control record. The values stay in the record.
type units map[key][][]byte

func nameOf(record []byte) string {
	return ebcdic.Default().Decode(record[:min(len(record), nameSize)])
}

func decodeUnits(name string, b []byte) (units, error) {
	u := units{}
	short := func() (units, error) {
		return nil, fault.Errorf(fault.ErrDamaged, "the XMIT file is damaged: a text unit runs past the end of its %s record", name)
	}
	for len(b) > 0 {
		if len(b) < 4 {
			return short()
		}
		k, count := key(binary.BigEndian.Uint16(b)), binary.BigEndian.Uint16(b[2:])
		u[k], b = nil, b[4:]
		for range count {
			if len(b) < 2 || len(b)-2 < int(binary.BigEndian.Uint16(b)) {
				return short()
			}
			end := 2 + int(binary.BigEndian.Uint16(b))
			u[k], b = append(u[k], b[2:end]), b[end:]
		}
	}
	return u, nil
}

func (u units) has(k key) bool {
	_, ok := u[k]
	return ok
}

func (u units) first(k key) []byte {
	if len(u[k]) == 0 {
		return nil
	}
	return u[k][0]
}

// number is 0 for a unit that is absent, and stops at the largest that any platform's int holds.
func (u units) number(k key) int {
	var n int64
	for _, b := range u.first(k) {
		n = min(n<<8|int64(b), math.MaxInt32)
	}
	return int(n)
}

// text is safe to show.
func (u units) text(k key) string { return strings.TrimSpace(ebcdic.Default().Display(u.first(k))) }

// time reads as many digits as were sent. It is zero if they are no time.
func (u units) time(k key) time.Time {
	digits := u.text(k)
	n := min(len(digits), len(timeLayout))
	t, err := time.Parse(timeLayout[:n], digits[:n])
	if err != nil || n == 0 {
		return time.Time{}
	}
	return t
}

// control is a control record that is being built.
type control []byte

func encodeText(text string) []byte {
	b := make([]byte, len([]rune(text)))
	ebcdic.Default().Fill(b, text)
	return b
}

func newControl(name string) control { return encodeText(name) }

func (c control) unit(k key, values ...[]byte) control {
	c = binary.BigEndian.AppendUint16(binary.BigEndian.AppendUint16(c, uint16(k)), uint16(len(values)))
	for _, v := range values {
		c = append(binary.BigEndian.AppendUint16(c, uint16(len(v))), v...)
	}
	return c
}

func (c control) text(k key, text string) control { return c.unit(k, encodeText(text)) }

// number adds a unit of the given width, which is the one that TSO gives it: some receivers expect no other.
func (c control) number(k key, width, n int) control {
	return c.unit(k, binary.BigEndian.AppendUint64(nil, uint64(n))[8-width:])
}

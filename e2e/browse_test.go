package e2e

import (
	"bytes"
	"fmt"
	"os"
	"testing"

	"dslist/internal/fixture"
)

func TestBrowse(t *testing.T) {
	atBothSizes(t, func(j *journey) {
		width, rows := j.options.Width, j.options.Height-5
		j.start(j.image)
		j.line("TEST.SPANNED", "b")
		j.Wait("BROWSE TEST.SPANNED", fmt.Sprintf("Line 00000000 Col 001 %03d", width), "Top of Data")
		j.Keys("<f8>")
		j.Wait(fmt.Sprintf("Line %08d", rows))
		j.do("l 3;.three;bottom", "Bottom of Data")
		j.Keys("m<f11>")
		j.Wait(fmt.Sprintf("Col %03d 251", 252-width))
		j.do("f p'@' 250 all", "2 CHARS P'@'")
		j.do("f x'C3' first", "CHARS X'C3' found")
		j.do("f c'abc' first", "No CHARS 'abc' found")
		j.do("l .three;cols;hex on", "Line 00000003 Col 001", "----+----1", "ABC CCC 123")
		j.do("display rdw _", "____ABC 0000CCC 0700123")
		j.do("browse test.load(ovly)", "BROWSE TEST.LOAD(OVLY)", "SEGMENT A")
		j.do("view test.seq", "VIEW TEST.SEQ")
		j.quit()
		if now, err := os.ReadFile(j.image); err != nil || !bytes.Equal(now, fixture.Bytes(j.t, fixture.IBM001)) {
			j.t.Errorf("browsing changed the image (%v)", err)
		}
	})
}

package hilite

import (
	"strings"
	"testing"
)

// Each source is lines, each followed by its classes: comment, keyword, string, symbol or neither.
func TestDetectAndClassify(t *testing.T) {
	for language, source := range map[Language][]string{
		JCL: {
			"//S1 EXEC PGM=A, why", ".....kkkk.kkky.ycccc",
			"//  PARM='a b'", "....kkkkysssss",
			"//* note", "cccccccc",
			"IN DD", ".....",
		},
		COBOL: {
			"       ID DIVISION.", ".......kk.kkkkkkkk.",
			"000100* MOVE", "......cccccc",
			"       MOVE 'A' TO TO-X", ".......kkkk.sss.kk.....",
		},
		Assembler: {"A CSECT", "..kkkkk", "  LA 1,L'X it's", "..kk..y...ccccc", "* x", "ccc"},
		REXX:      {"/* REXX /* */", "ccccccccccccc", "*/ say 'x'", "cc.kkk.sss"},
		PLI:       {" P: PROC; /* a", "..y.kkkky.cccc", " */ END;", "ccc.kkky"},
	} {
		var lines []string
		scanner := NewScanner(language)
		for i := 0; i < len(source); i += 2 {
			lines = append(lines, source[i])
			var got strings.Builder
			for _, class := range scanner.Line([]rune(source[i])) {
				got.WriteByte(".cksy"[class])
			}
			if got.String() != source[i+1] {
				t.Errorf("%s\n%s\n%s", language, source[i], &got)
			}
		}
		if got := Detect("DATA", lines); got != language {
			t.Errorf("%s was taken for %s", language, got)
		}
	}
	if Detect("CNTL", nil) != JCL || Detect("TEXT", []string{"Dear reader"}) != Off {
		t.Error("the last qualifier should decide when the lines do not")
	}
}

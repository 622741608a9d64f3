package editor

import "testing"

const five = "a|b|c|d|e"

func TestLineCommands(t *testing.T) {
	play(t, Options{Width: 20}, []scenario{
		{five, "2:d ; >", "a|c|d|e", ""},
		{five, "2:d2 ; >", "a|d|e", ""},
		{five, "2:2d ; >", "a|d|e", ""},
		{five, "4:d99 ; >", "a|b|c", ""},
		{five, "2:dd ; 4:dd ; >", "a|e", ""},
		{five, "2:dd ; >", "a|[DD]b|c|d|e", "Block command incomplete"},
		{five, "2:dd ; > ; 4:dd ; >", "a|e", ""},
		{five, "2:dd ; 5:r ; >", "a|[DD]b|c|d|e|e", "Block command incomplete"},
		{five, "1:r2 ; 3:d ; >", "a|a|a|b|d|e", ""},
		{five, "1:rr ; 2:rr2 ; >", "a|b|a|b|a|b|c|d|e", ""},
		{five, "1:c ; 3:a ; >", "a|b|c|a|d|e", ""},
		{five, "1:c2 ; 5:b2 ; >", "a|b|c|d|a|b|a|b|e", ""},
		{five, "4:mm ; 5:mm ; 0:a ; >", "d|e|a|b|c", ""},
		{five, "1:m ; 6:b ; >", "b|c|d|e|a", ""},
		{five, "1:m ; 2:ak ; 4:a ; >", "b|a|c|d|a|e", ""},
		{five, "1:c ; 2:ak ; >", "[C]a|[AK]b|c|d|e", "MOVE/COPY is pending"},
		{five, "1:c ; > ; >reset", five, ""},
		{five, "1:.x ; > ; 1:m ; 3:a ; >", "b|c|[.X]a|d|e", ""},
		{five, "1:.x ; > ; 2:.x ; >", "a|[.X]b|c|d|e", ""},
		{five, "1:.x ; > ; 1: ; >", five, ""},
		{five, "1:.zed ; >", "[.ZED]a|b|c|d|e", "Invalid label"},
		{five, "1:c ; 2:m ; >", "[C]a|[M]b|c|d|e", "Command conflict"},
		{five, "1:a ; 2:b ; >", "[A]a|[B]b|c|d|e", "Command conflict"},
		{five, "1:mm ; 2:a ; 3:mm ; >", "[MM]a|[A]b|[MM]c|d|e", "Command conflict"},
		{five, "1:d3 ; 2:r ; >", "[D3]a|[R]b|c|d|e", "Command conflict"},
		{five, "1:q ; 2:d ; >", "[Q]a|[D]b|c|d|e", "Command not recognized"},
		{five, "0:d ; >", five, "Invalid on this line"},
		{five, "1:rr99 ; 5:rr ; > ; >undo", five, "Change undone"},
		{five, "1:i2 ; >", "a|['''''']|['''''']|b|c|d|e", ""},
		{five, "1:i2 ; > ; 2,1=x ; >", "a|x|b|c|d|e", ""},
		{five, "1:i ; > ; 2,1=x ; >", "a|x|['''''']|b|c|d|e", ""},
		{five, "1:i ; > ; 2,1=x ; > ; >", "a|x|b|c|d|e", ""},
		{five, "2:x3 ; >", "a|(3)|e", ""},
		{five, "2:xx ; 4:xx ; > ; 2:f ; >", "a|b|(2)|e", ""},
		{five, ">x all ; 1:l2 ; >", "(3)|d|e", ""},
		{"  a| b|  c| d", ">x all ; 1:s2 ; >", "(1)| b|(1)| d", ""},
		{five, "2:x2 ; > ; 2:d2 ; >", "a|e", ""},
		{"a  x| bc|  d", "1:c ; 2:oo ; 3:oo ; >", "a  x|abcx|a dx", ""},
		{"  x|a", "1:m ; 2:o ; >", "a x", ""},
		{"y x|a", "1:m ; 2:o ; >", "y x|a x", "Lines not deleted"},
		{" x| y|a", "1:m2 ; 3:o ; >", " x| y|ax", "Lines not deleted"},
		{"a|b", "1:) ; 2:)5 ; >", "  a|     b", ""},
		{"  a|   b", "1:(( ; 2:(( ; >", "a| b", ""},
		{"abc", "1:( ; >", "c", "Text shifted out"},
		{"abc", "1:)18 ; >", "                  ab", "Text shifted out"},
		{"lab op x    note", "1:> ; >", "lab   op x  note", ""},
		{"lab    op 'a  b'", "1:<2 ; >", "lab  op 'a  b'", ""},
		{"lab  op", "1:<5 ; >", "[==ERR>]lab op", "Data shifting incomplete"},
		{"aB|cD|eF", "1:uc ; 2:lcc ; 3:lcc ; >", "AB|cd|ef", ""},
		{" one two", "1:ts ; 1,5= ; > ; >", " one| two", ""},
		{"one two", "1:ts ; >", "one two", "Cursor not on the line"},
		{"a b|c d e f|g||h", "1:tf5 ; >", "a b c|d e f|g||h", ""},
		{"a|b|c", "1:tf ; >", "a b c", ""},
		{"z", "1:te2 ; > ; 2,1=one two three four f ; 3,1=ive ; >", "z|one two three four|five", ""},
		{"a", "1:cols ; > ; 1:md ; >", "----+----1----+----2|a", ""},
		{"a", "1:mask ; > ; 1,3=/* ; 2:i ; >", "[=MASK>]  /*|a|['''''']  /*", ""},
		{"abcd", "1:bnds ; > ; 1,1= <> ; > ; 1:d ; 2:uc ; >", "aBCd", ""},
	})
}

func TestFindAndChange(t *testing.T) {
	const text = "do done|undo|DO it"
	play(t, Options{Width: 12}, []scenario{
		{text, ">x all ; >f do word all", "do done|(1)|DO it", "2 WORD 'do'"},
		{text, ">x all ; >f do prefix all", "do done|(2)", "1 PREFIX 'do'"},
		{text, ">x all ; >f do suffix", "(1)|undo|(1)", "SUFFIX 'do' found"},
		{text, ">x all ; >f c'DO'", "(2)|DO it", "CHARS 'DO' found"},
		{text, ">x all ; >f do last", "(2)|DO it", "CHARS 'do' found"},
		{text, ">x all ; >f do 3", "(1)|undo|(1)", "CHARS 'do' found"},
		{text, ">f zz", text, "No CHARS 'zz' found"},
		{text, ">f un ; >rfind", text, "*Bottom of data reached*"},
		{text, ">f un ; >rfind ; >rfind", text, "CHARS 'un' found"},
		{text, ">f un last ; >rfind", text, "*Top of data reached*"},
		{text, ">rfind", text, "Enter a FIND command"},
		{text, ">f do 13", text, "Invalid column"},
		{text, ">x un ; >c do x all nx", "x xne|(1)|x it", "CHARS 'do' changed"},
		{text, ">x do ; >rfind", "(2)|DO it", "CHARS 'do' excluded"},
		{text, ">x p'>' all ; >flip", "(2)|DO it", ""},
		{text, ">c do ab ; >rchange", "ab abne|undo|DO it", "CHARS 'do' changed"},
		{text, ">rfind c do ab ; >rfind ; >rchange", "do abne|undo|DO it", "CHARS 'do' changed"},
		{text, "2:.a ; >c do '' all .a .zl", "do done|[.A]un| it", "CHARS 'do' changed"},
		{text, ">c p'<' p'>' all 1 2", "DO done|UNdo|DO it", "CHARS P'<' changed"},
		{text, ">f un ; >c * x'c1'", "do done|Ado|DO it", "CHARS 'un' changed"},
		{text, ">c do zz all .q .zl", text, "Label not found"},
		{"a b    c", ">c a xyz", "xyz b  c", "CHARS 'a' changed"},
		{"abc d  e", ">c abc x", "x d    e", "CHARS 'abc' changed"},
		{"a  b", ">c ' ' '' all", "ab", "CHARS ' ' changed"},
		{"a 1234567890|a", ">c a bb all", "[==ERR>]a 1234567890|bb", "Error - CHARS 'a'"},
		{"ABC", ">c b x", "AXC", "CHARS 'b' changed"},
		{"a a a", ">bounds 2 4 ; >c a b all", "a b a", "CHARS 'a' changed"},
		{"a", ">c a €", "a", "Invalid character"},
	})
}

func TestPrimaryCommands(t *testing.T) {
	play(t, Options{Width: 12}, []scenario{
		{five, "2:x2 ; >del all x", "a|d|e", "2 lines deleted"},
		{five, "2:x2 ; >del all nx", "(2)", "3 lines deleted"},
		{five, "2:x2 ; >del x", "a|(1)|d|e", "1 line deleted"},
		{five, "2:.a ; 4:.b ; >del .a .b", "a|e", "3 lines deleted"},
		{five, ">del all", five, "Missing operand"},
		{five, "2:x2 ; >hide x", "a|d|e", ""},
		{five, "2:x2 ; 5:.l ; >res", "a|b|c|d|e", ""},
		{five, "2:x2 ; 5:.l ; > ; >res", "a|b|c|d|[.L]e", ""},
		{five, "2:x2 ; 5:.l ; > ; >res lab", "a|(2)|d|e", ""},
		{"1|B|a", ">sort", "a|B|1", "3 lines sorted"},
		{"a2|b1|c2", ">sort 2 2 a 1 1 d", "b1|c2|a2", "3 lines sorted"},
		{"a2|b1|c2", ">sort d 2 2 a 1 1", "a2|c2|b1", "3 lines sorted"},
		{"c|b|a", "2:x ; >sort nx", "a|(1)|c", "2 lines sorted"},
		{"a2|b1", ">bnds 2 5 ; >sort", "a1|b2", "2 lines sorted"},
		{five, ">sort 1 99", five, "Invalid sort field"},
		{five, ">sort zz", five, "Invalid parameter"},
		{five, "1:m2 ; >cut ; 3:a ; >paste", "c|d|e|a|b", "2 lines pasted"},
		{five, "1:c ; >cut one ; 5:c ; >cut one append ; >paste one before .zf", "a|e|" + five, "2 lines pasted"},
		{five, ">cut ; >paste", five, "Enter A or B line cmd"},
		{five, ">paste after .zl", five, "Clipboard is empty"},
		{five, "1:d ; > ; 1:d ; > ; >undo", "b|c|d|e", "Change undone"},
		{five, "1:d ; 2,1=x ; > ; >undo ; >redo", "x|c|d|e", "Change redone"},
		{five, "1:d ; > ; >undo ; 2:d ; > ; >redo", "a|c|d|e", "No more to REDO"},
		{five, "2:d ; > ; 2:cols ; > ; >undo", "a|[=COLS>]|b|c|d|e", "Change undone"},
		{five, ">undo", five, "No more to UNDO"},
		{"a", ">caps on ; 1,2=b ; >", "aB", ""},
		{"a", ">caps maybe", "a", "Invalid parameter"},
		{"a", ">sub", "a", "SUBMIT is not available"},
		{"a", ">mymacro", "a", "Command not recognized"},
	})
}

func TestTypingInFixedRecords(t *testing.T) {
	play(t, Options{Width: 6}, []scenario{
		{"a\x00b", "1,1+xy ; 1,3- ; 1,1=z", "zy\x00b", ""},
		{"abcde", "1,1+xy", "xabcde", "No room on the line"},
		{"abcdef", "1,6=xy", "abcdex", "End of the record"},
		{"abcdef", "1,3$", "ab", ""},
		{"abc", "1,1=x€", "xbc", "Not in code page 037"},
		{"abcdef", ">bnds 1 4 ; 1,2-", "acd ef", ""},
	})
}

func TestVariableRecordsKeepTheirLengths(t *testing.T) {
	play(t, Options{Format: Variable, Width: 8}, []scenario{
		{"a  ||b ", "1,1=x ; 3:uc ; >", "x  ||B ", ""},
		{"a", "1,4=x", "a  x", ""},
		{"abc", "1,1$", " ", ""},
		{"ab ", "1,1+x ; 1,3-", "xa ", ""},
		{"abc", ">c c xyz", "abxyz", "CHARS 'c' changed"},
		{"abc", ">c 'c ' !", "ab!", "CHARS 'c ' changed"},
		{"abcdefg", ">c g xyz", "[==ERR>]abcdefg", "Error - CHARS 'g'"},
		{"b |a  ", ">sort", "a  |b ", "2 lines sorted"},
	})
}

func TestUndefinedRecordsAreOnlyPatched(t *testing.T) {
	const refused = "Length cannot change"
	play(t, Options{Format: Undefined, Width: 100}, []scenario{
		{"ab|c", "1,2=x ; >c c y", "ax|y", "CHARS 'c' changed"},
		{"ab", "1,3=x", "ab", refused},
		{"ab", "1,1+x", "ab", refused},
		{"ab", "1,1-", "ab", refused},
		{"ab", ">c a xx", "ab", refused},
		{"ab", ">c 'b ' xx", "ab", "No CHARS 'b ' found"},
		{"ab", "1:d ; >", "[D]ab", refused},
		{"ab", "1:r ; >", "[R]ab", refused},
		{"b|a", ">sort", "b|a", refused},
		{"ab", ">num on", "ab", "Cannot be numbered"},
	})
}

func TestSequenceNumbers(t *testing.T) {
	const two = "a       00000100|b       00000200"
	play(t, Options{Width: 16}, []scenario{
		{two, "1:r ; 2:r ; >", "a       00000100|a       00000110|b       00000200|b       00000300", ""},
		{two, "2:m ; 0:a ; >", "b       00000010|a       00000100", ""},
		{"a       00000001|b       00000002|c       00000009", "1:r ; >", "a       00000001|a       00000002|b       00000003|c       00000009", ""},
		{"a       99999999", "1:r ; >", "a       00000100|a       00000200", ""},
		{two, "1,1+x ; 2,1- ; >", "xa      00000100|        00000200", ""},
		{two, "1,9=x", two, "Sequence number field"},
		{two, ">c 1 2 all", two, "No CHARS '1' found"},
		{two, ">c 1 2 all 1 16", two, "Sequence number field"},
		{two, ">unnum", "a|b", ""},
		{two, ">unnum ; >undo ; 2:r ; >", two + "|b       00000300", ""},
		{two, ">num off ; 2:r ; >", two + "|b       00000200", ""},
		{two, ">sort d", "b       00000100|a       00000200", "2 lines sorted"},
		{"a       00000007|b       00000009", ">renum", two, ""},
		{"a|b", ">num on", two, ""},
		{"a        text|b", ">num on", two, "Text replaced by numbers"},
		{"      a", ">num on cobol", "000100a", ""},
		{"a       00000200|b       00000100", "1:r ; >", "a       00000200|a       00000200|b       00000100", ""},
	})
	play(t, Options{Width: 16, Stats: Stats{true, 1, 4}}, []scenario{
		{"a       00010000|b       00020002", "1,1=x ; 2:r ; >", "x       00010005|b       00020002|b       00030005", ""},
		{"a       00010000|b       00020000|c       00030000", "1:x ; 3:x ; >del all x", "b       00020000", "2 lines deleted"},
	})
	play(t, Options{Format: Variable, Width: 20}, []scenario{
		{"00000100a", "1:i ; > ; 2,9=b ; >save", "00000100a|00000200b", ""},
		{"00000100a", ">unnum", "a", ""},
		{"a|b", ">num on", "00000100a|00000200b", ""},
		{"00000100a", ">cut ; >paste after .zl", "00000100a|00000200a", "1 line pasted"},
	})
}

package likeness

import (
	"bytes"
	"regexp"
	"sync"

	"dslist/engine/internal/names"
	"dslist/internal/ebcdic"
)

// Unnumbered returns a card image without the sequence number in its columns 73 to 80, and a variable-length
// record without that in its first eight. Renumbering changes every line, and means nothing.
func Unnumbered(line []byte, variable bool) []byte {
	digits := func(b []byte) bool {
		for _, c := range b {
			if c < 0xF0 || c > 0xF9 {
				return false
			}
		}
		return true
	}
	switch {
	case variable && len(line) >= 8 && digits(line[:8]):
		return line[8:]
	case !variable && len(line) == 80 && digits(line[76:]):
		return line[:72]
	}
	return line
}

type clue struct {
	what    string
	keyword []byte // in EBCDIC, which saves decoding most lines
	pattern *regexp.Regexp
}

var clues = sync.OnceValue(func() []clue {
	const name = `([A-Z$#@][A-Z0-9$#@]{0,7})`
	var all []clue
	for _, c := range [][3]string{
		{"job name", " JOB", `^//` + name + ` +JOB( |$)`},
		{"procedure name", " PROC", `^//` + name + ` +PROC( |$)`},
		{"PROGRAM-ID", "PROGRAM-ID", `^.{6}[^*/] *PROGRAM-ID\.? +['"]?` + name + `['". ]`},
		{"PROGRAM-ID", "PROGRAM-ID", `^ *PROGRAM-ID\.? +['"]?` + name + `['". ]`},
		{"CSECT", " CSECT", `^` + name + ` +CSECT `},
		{"CSECT", " START", `^` + name + ` +START +([0-9,]|X'|$| )`},
	} {
		keyword, _ := ebcdic.Default().Encode(c[1])
		all = append(all, clue{c[0], keyword, regexp.MustCompile(c[2])})
	}
	return all
})

// NameIn returns the name that a line of source gives to its job or program, and what kind of name that is.
func NameIn(line []byte) (name names.Member, what string) {
	page := ebcdic.Default()
	for _, c := range clues() {
		if !bytes.Contains(line, c.keyword) {
			continue
		}
		if match := c.pattern.FindStringSubmatch(page.Decode(line) + " "); match != nil {
			page.Fill(name[:], match[1])
			return name, c.what
		}
	}
	return name, ""
}

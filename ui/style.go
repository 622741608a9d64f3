package ui

import "strings"

// Style is one of the 3279's seven colours, or-ed with any attributes.
type Style uint8

// The colours, with the use that ISPF makes of them.
const (
	Green     Style = iota // prompts and data
	Blue                   // titles, headings and rules
	Turquoise              // input and output fields
	White                  // choices and emphasis
	Yellow                 // messages
	Red                    // errors
	Pink                   // rare emphasis

	colorMask Style = 7
)

// The attributes. Unlike colours, they show on every terminal.
const (
	Bold Style = 8 << iota
	Underline
	Reverse
)

// Theme chooses the shades of the seven colours.
type Theme string

// The themes. Any other value means Auto.
const (
	Auto  Theme = "auto" // Dark or Light if the terminal tells its background, else its own palette
	Dark  Theme = "dark"
	Light Theme = "light"
	Mono  Theme = "mono"
)

// palette holds the SGR parameters of each colour. White is always the
// terminal's own foreground, so that it shows on any background.
type palette [colorMask + 1]string

func (t Theme) palette() palette {
	switch t {
	case Dark:
		return palette{"38;5;77", "38;5;111", "38;5;87", "1", "38;5;227", "38;5;203", "38;5;213"}
	case Light:
		return palette{"38;5;22", "38;5;20", "38;5;24", "1", "38;5;94", "38;5;160", "38;5;127"}
	case Mono:
		return palette{White: "1", Yellow: "1", Red: "1"}
	}
	return palette{"32", "94", "36", "1", "33", "91", "35"}
}

func (p *palette) writeSGR(b *strings.Builder, s Style) {
	b.WriteString("\x1b[0")
	if color := p[s&colorMask]; color != "" {
		b.WriteByte(';')
		b.WriteString(color)
	}
	if s&Bold != 0 {
		b.WriteString(";1")
	}
	if s&Underline != 0 {
		b.WriteString(";4")
	}
	if s&Reverse != 0 {
		b.WriteString(";7")
	}
	b.WriteByte('m')
}

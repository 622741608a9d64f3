package disk

import (
	"strings"
	"time"
	"unicode"

	"github.com/spf13/afero"
)

// Process is a running program. User and Command are empty where the system does not tell.
type Process struct {
	PID           int
	User, Command string
}

// Stranger returns a program other than dslist that has one of the files open, if there is one.
func Stranger(fsys afero.Fs, paths []string) (Process, bool) {
	if !IsHost(fsys) {
		return Process{}, false
	}
	if _, found := stranger(paths); !found {
		return Process{}, false
	}
	// A second look passes over a file indexer's glance.
	time.Sleep(30 * time.Millisecond)
	return stranger(paths)
}

// printable makes a command line fit for a message.
func printable(command string) string {
	words := strings.FieldsFunc(command, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) })
	runes := []rune(strings.Join(words, " "))
	if len(runes) > 60 {
		return string(runes[:57]) + "..."
	}
	return string(runes)
}

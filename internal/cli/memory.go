package cli

import (
	"os"
	"runtime/debug"
	"slices"
)

// streamingMemory keeps the whole process under 100 MB for as long as what is in use fits.
const streamingMemory = 80 << 20

// limitMemory has the subcommands that stream collect garbage sooner than Go would, which is at twice what is in use.
// It matters once a directory has some hundred thousand entries.
func limitMemory(subcommand string) {
	if os.Getenv("GOMEMLIMIT") != "" || os.Getenv("GOGC") != "" {
		return
	}
	if slices.Contains([]string{"members", "cat", "get", "compress", "verify"}, subcommand) {
		debug.SetMemoryLimit(streamingMemory)
	}
	if subcommand == "members" {
		debug.SetGCPercent(400) // Most listings then end before the first collection.
	}
}

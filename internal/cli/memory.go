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
	if slices.Contains([]string{"cat", "get", "compress", "verify"}, subcommand) && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(streamingMemory)
	}
}

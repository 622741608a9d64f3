package app

import (
	"os"
	"path/filepath"
	"strings"
)

// HostPath does for a typed path what a shell would: it drops quotes, and expands ~.
func HostPath(path string) string {
	if len(path) > 1 && strings.ContainsAny(path[:1], `'"`) && path[0] == path[len(path)-1] {
		path = path[1 : len(path)-1]
	}
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(path, "~") && (len(path) == 1 || os.IsPathSeparator(path[1])) {
		return filepath.Join(home, path[1:])
	}
	return path
}

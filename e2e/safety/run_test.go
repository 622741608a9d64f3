package safety

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"dslist/internal/termtest"
)

// folder runs dslist on the images in one folder.
type folder struct {
	t    *testing.T
	path string
}

func (f folder) command(input string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(f.t.Context(), termtest.Binary(f.t), args...)
	cmd.Dir, cmd.Stdin, cmd.Env = f.path, strings.NewReader(input), append(os.Environ(), "DSLIST_HOME="+f.path)
	return cmd
}

// run returns standard output, and ends the test on a failure.
func (f folder) run(input, line string) string {
	f.t.Helper()
	var messages strings.Builder
	cmd := f.command(input, strings.Fields(line)...)
	cmd.Stderr = &messages
	out, err := cmd.Output()
	if err != nil {
		f.t.Fatalf("dslist %s: %v\n%s%s", line, err, out, &messages)
	}
	return string(out)
}

func (f folder) must(err error) {
	f.t.Helper()
	if err != nil {
		f.t.Fatal(err)
	}
}

package cli

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"dslist/internal/fixture"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"dslist": func() { os.Exit(Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) },
	})
}

// TestScripts runs testdata/*.txtar. Beside testscript's own commands and dslist, a script has:
//
//	sample FILE...            copy one of the project's sample volumes here
//	public FILE...            the same for a third-party sample; skips the script without it
//	exits CODE ARG...         run dslist, and require the exit code, and for a failure one line of error
//	hercules UTILITY ARG...   run a Hercules utility, whatever its exit code; skips the script without it
//	cckdcdsk IMAGE...         require that Hercules finds nothing wrong with a compressed image
//	bytes FILE STRING         write a file from a Go string literal without its quotes
func TestScripts(t *testing.T) {
	files, err := filepath.Glob("testdata/*.txtar")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Files: files,
		Setup: func(env *testscript.Env) error {
			env.Setenv("DSLIST_HOME", filepath.Join(env.WorkDir, "home"))
			env.Setenv("USER", "tester")
			env.Values[testKey{}] = env.T()
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"sample": copySamples(fixture.Copy), "public": copySamples(fixture.Public),
			"exits": exits, "hercules": hercules, "cckdcdsk": cckdcdsk, "bytes": writeBytes,
		},
	})
}

type testKey struct{}

func testOf(ts *testscript.TestScript) testing.TB { return ts.Value(testKey{}).(testing.TB) }

func copySamples(find func(testing.TB, string) string) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, _ bool, names []string) {
		for _, name := range names {
			ts.Check(os.WriteFile(ts.MkAbs(name), []byte(ts.ReadFile(find(testOf(ts), name))), 0o644))
		}
	}
}

func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if err := ts.Exec("dslist", args[1:]...); err != nil {
		exit, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			ts.Fatalf("%v", err)
		}
		code = exit.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
	stderr := ts.ReadFile("stderr")
	if lines := strings.Count(stderr, "\n") - strings.Count(stderr, "dslist: note: "); code != 0 && lines != 1 {
		ts.Fatalf("%d lines of error, want 1", lines)
	}
}

func hercules(ts *testscript.TestScript, _ bool, args []string) {
	stdout, stderr := fixture.Hercules(testOf(ts), ts.MkAbs("."), args[0], args[1:]...)
	_, _ = ts.Stdout().Write(stdout)
	_, _ = ts.Stderr().Write(stderr)
}

func cckdcdsk(ts *testscript.TestScript, _ bool, images []string) {
	for _, image := range images {
		fixture.CheckCCKD(testOf(ts), ts.MkAbs(image))
	}
}

func writeBytes(ts *testscript.TestScript, _ bool, args []string) {
	text, err := strconv.Unquote(`"` + args[1] + `"`)
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(text), 0o644))
}

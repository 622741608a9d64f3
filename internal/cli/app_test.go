package cli

import (
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

type panicking struct{}

func (panicking) Write([]byte) (int, error) { panic("a defect\nin two lines") }

func TestAPanicBecomesOneLineOfError(t *testing.T) {
	var stderr strings.Builder
	code := Main([]string{"--version"}, nil, panicking{}, &stderr)
	if text := stderr.String(); code != exitFailure || strings.Count(text, "\n") != 1 || !strings.Contains(text, "internal error: a defect") {
		t.Errorf("exit code %d, and %q", code, text)
	}
}

func TestEverySubcommandHasAnExample(t *testing.T) {
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		if !cmd.HasSubCommands() && !strings.Contains(cmd.Example, "dslist ") {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		for _, sub := range cmd.Commands() {
			visit(sub)
		}
	}
	visit(Command())
}

func TestTheMeterLeavesABlankLine(t *testing.T) {
	var screen strings.Builder
	m := newMeter(&screen, "get")
	m.report(1, 3)
	m.draw()
	m.stop()
	m.draw()
	const line = "get [##########                    ]  33%"
	if want := "\r" + line + "\r" + strings.Repeat(" ", len(line)) + "\r"; !strings.HasSuffix(screen.String(), want) {
		t.Errorf("got %q, want %q", screen.String(), want)
	}
}

func TestJSONHasNoControlCharacters(t *testing.T) {
	if data, err := encodeJSON("\x1b\x7f\u009bé", ""); string(data) != `"\u001b\u007f\u009bé"`+"\n" {
		t.Errorf("got %q, %v", data, err)
	}
}

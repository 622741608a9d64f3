package main

import (
	"bytes"
	"fmt"

	"dslist/internal/cli"
)

const (
	manFolder = "man/man1/"
	zshFolder = "zsh/site-functions/"
)

// share returns the manual pages and the completion scripts, named as under /usr/share.
func (r release) share() ([]file, error) {
	root := cli.Command()
	root.InitDefaultVersionFlag()
	files := r.manPages(root)
	for _, script := range []struct{ shell, name string }{
		{"bash", "bash-completion/completions/dslist"},
		{"fish", "fish/vendor_completions.d/dslist.fish"},
		{"zsh", zshFolder + "_dslist"},
	} {
		var out, complaint bytes.Buffer
		if cli.Main([]string{"completion", script.shell}, &bytes.Buffer{}, &out, &complaint) != 0 {
			return nil, fmt.Errorf("completion for %s: %s", script.shell, &complaint)
		}
		files = append(files, file{name: script.name, data: out.Bytes()})
	}
	return files, nil
}

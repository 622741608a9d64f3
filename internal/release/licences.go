package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// licences returns our licence, followed by those of Go and of each module that is linked for the target.
func licences(t target) (file, error) {
	text, err := os.ReadFile("LICENSE")
	if err != nil {
		return file{}, err
	}
	goRoot, err := t.goTool("env", "GOROOT")
	if err != nil {
		return file{}, err
	}
	list, err := t.goTool("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}", ".")
	if err != nil {
		return file{}, err
	}
	if _, err := os.Stat(filepath.Join(goRoot, "LICENSE")); err != nil {
		goRoot = filepath.Dir(goRoot) // where Homebrew puts it
	}
	modules := slices.Compact(slices.Sorted(strings.SplitSeq(list, "\n")))
	text = append(text, "\nThe program also contains the following software, each under its own licence.\n"...)
	for _, module := range append([]string{"The Go standard library\t" + goRoot}, modules...) {
		name, dir, _ := strings.Cut(module, "\t")
		found, err := readFiles(dir, "LICEN[CS]E*", "COPYING*", "NOTICE*", "PATENTS")
		if err != nil {
			return file{}, err
		}
		if len(found) == 0 {
			return file{}, fmt.Errorf("%s has no licence file in %s", name, dir)
		}
		for _, f := range found {
			text = fmt.Appendf(text, "\n==== %s: %s ====\n\n%s", name, f.name, f.data)
		}
	}
	return file{name: "LICENSE", data: text}, nil
}

package main

import (
	"crypto/sha256"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

// target is a system and a processor, in Go's words.
type target struct{ system, arch string }

// goTool runs the go command for the target, and returns what it prints.
func (t target) goTool(args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+t.system, "GOARCH="+t.arch)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s for %s/%s: %w", args[0], t.system, t.arch, err)
	}
	return strings.TrimSpace(string(out)), nil
}

// contents is what the packages of one target hold.
type contents struct {
	program  file
	licences file   // of everything in the program, ours first
	manual   []file // the README and docs/
	share    []file
}

// dist writes the packages of the named targets, or else of all, and their checksums.
func (r release) dist(dir string, names []string) error {
	if len(names) == 0 {
		names = allTargets
	}
	var c contents
	var err error
	if c.share, err = r.share(); err != nil {
		return err
	}
	if c.manual, err = readFiles(".", "README.md", "docs/*", "docs/*/*"); err != nil {
		return err
	}
	var sums []byte
	for _, name := range names {
		if !slices.Contains(allTargets, name) {
			return fmt.Errorf("%s is not one of %s", name, strings.Join(allTargets, " "))
		}
		var t target
		t.system, t.arch, _ = strings.Cut(name, "/")
		if c.program, err = r.build(t); err != nil {
			return err
		}
		if c.licences, err = licences(t); err != nil {
			return err
		}
		packages, err := r.pack(t, c)
		if err != nil {
			return err
		}
		if err := writeFiles(dir, packages); err != nil {
			return err
		}
		for _, p := range packages {
			sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(p.data), p.name)
			log.Print(filepath.Join(dir, p.name))
		}
	}
	return writeFiles(dir, []file{{name: "SHA256SUMS", data: sums}})
}

func (r release) build(t target) (file, error) {
	program := file{name: "dslist", executable: true}
	if t.system == "windows" {
		program.name += ".exe"
	}
	dir, err := os.MkdirTemp("", "dslist-release")
	if err != nil {
		return program, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	path := filepath.Join(dir, program.name)
	if _, err := t.goTool("build", "-trimpath", "-ldflags", "-s -w -X dslist/internal/cli.version="+r.version, "-o", path, "."); err != nil {
		return program, err
	}
	program.data, err = os.ReadFile(path)
	return program, err
}

// pack returns the target's archive, and for Linux a Debian package too.
func (r release) pack(t target, c contents) ([]file, error) {
	name := fmt.Sprintf("dslist_%s_%s_%s", r.version, t.system, t.arch)
	files := under(name+"/", append([]file{c.program, c.licences}, c.manual...)...)
	if t.system == "windows" {
		data, err := zipped(files, r.date)
		return []file{{name: name + ".zip", data: data}}, err
	}
	data, err := tarGz(append(files, under(name+"/share/", c.share...)...), r.date)
	packages := []file{{name: name + ".tar.gz", data: data}}
	if err != nil || t.system != "linux" {
		return packages, err
	}
	deb, err := r.deb(t.arch, c)
	return append(packages, deb), err
}

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

var candidate = release{"1.2.0-rc1", time.Unix(1_700_000_000, 0).UTC()}

func shared(t *testing.T) []file {
	t.Helper()
	files, err := candidate.share()
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestManualPagesKeepTheHelpText(t *testing.T) {
	files := shared(t)
	for page, want := range map[string]string{
		"dslist.1":             "EXIT STATUS",
		"dslist-ls.1":          "* for any within a qualifier and ** for any qualifiers",
		"dslist-catalog-add.1": "from <CATALOGFOLDER>",
		"dslist-members.1":     `X\(aqC1FF\(aq`,
	} {
		i := slices.IndexFunc(files, func(f file) bool { return f.name == manFolder+page })
		if i < 0 || !strings.Contains(string(files[i].data), want) {
			t.Errorf("no page %s with %q", page, want)
		}
	}
}

func TestDpkgUnpacksThePackage(t *testing.T) {
	if _, err := exec.LookPath("dpkg-deb"); err != nil {
		t.Skip("dpkg-deb is not installed")
	}
	deb, err := candidate.deb("arm64", contents{program: file{"dslist", []byte("#!/bin/sh\necho odd\n"), true}, share: shared(t)})
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	if err := writeFiles(".", []file{deb}); err != nil {
		t.Fatal(err)
	}
	expect := func(want, program string, args ...string) {
		t.Helper()
		if out, err := exec.Command(program, args...).CombinedOutput(); err != nil || string(out) != want {
			t.Fatalf("%s %v: %v, printed %q, want %q", program, args, err, out, want)
		}
	}
	expect("Version: 1.2.0~rc1\nArchitecture: arm64\n", "dpkg-deb", "--field", deb.name, "Version", "Architecture")
	expect("", "dpkg-deb", "--raw-extract", deb.name, "root")
	t.Chdir("root")
	expect("", "md5sum", "--check", "--quiet", "DEBIAN/md5sums")
	expect("odd\n", "usr/bin/dslist")
	for _, name := range []string{
		"man/man1/dslist-cat.1.gz", "doc/dslist/copyright",
		"bash-completion/completions/dslist", "zsh/vendor-completions/_dslist", "fish/vendor_completions.d/dslist.fish",
	} {
		if _, err := os.Stat(filepath.Join("usr/share", name)); err != nil {
			t.Error(err)
		}
	}
}

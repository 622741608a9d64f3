package glossary

import (
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestEveryAbendOfTheEngineIsExplained(t *testing.T) {
	engine, code, seen := os.DirFS("../../../engine"), regexp.MustCompile(`"(S?[0-9A-F]{3}-[0-9A-F]{2})"`), 0
	err := fs.WalkDir(engine, ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		text, err := fs.ReadFile(engine, path)
		for _, match := range code.FindAllStringSubmatch(string(text), -1) {
			if seen++; len(lookup(match[1])) != 1 {
				t.Errorf("%s reports %s, which terms.txt lacks", path, match[1])
			}
		}
		return err
	})
	if err != nil || seen < 15 {
		t.Errorf("found %d codes: %v", seen, err)
	}
}

func TestTermsAreFoundHoweverTheyAreSpelled(t *testing.T) {
	for term, want := range map[string]string{
		"gas": "Dead space", "ttr": "TTR", "DSCBs": "DSCB", "213-4c": "S213-4C", "SB14-0C": "B14-0C", "d37": "D37-04", "pds": "PDS", "PDSE": "PDSE",
	} {
		if found := lookup(term); len(found) != 1 || found[0].names[0] != want {
			t.Errorf("%s finds %v, want %s", term, found, want)
		}
	}
	for _, e := range entries() {
		for _, name := range e.names {
			if found := lookup(name); len(found) != 1 || found[0].text != e.text {
				t.Errorf("%s does not find its own entry", name)
			}
		}
	}
}

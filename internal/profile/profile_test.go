package profile

import (
	"testing"

	"github.com/spf13/afero"
)

const path = "/home/" + fileName

func TestChangesSurviveAndNothingElseIsWritten(t *testing.T) {
	fs := afero.NewMemMapFs()
	p, err := Load(fs, "/home")
	if err != nil || p.Save() != nil {
		t.Fatal(err)
	}
	if exists, _ := afero.Exists(fs, path); exists {
		t.Error("an unchanged profile was written")
	}
	p.CodePage, p.Confirm.MemberDelete, p.Keys["F4"], p.Entries["list.level"] = "1047", false, "=3.4", "SYS1"
	if err := p.Save(); err != nil {
		t.Fatal(err)
	}
	p, err = Load(fs, "/home")
	if err != nil || p.CodePage != "1047" || p.Confirm.MemberDelete || !p.Confirm.DataSetDelete ||
		p.Keys["F4"] != "=3.4" || p.Entries["list.level"] != "SYS1" {
		t.Errorf("got %+v, %v", p, err)
	}
}

func FuzzUnreadableProfileIsKept(f *testing.F) {
	for _, seed := range []string{"version = 2\n", "mouse = 'x'", "[keys", "[keys]\nF1 = 'X'", ""} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		fs := afero.NewMemMapFs()
		if err := afero.WriteFile(fs, path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		p, loadErr := Load(fs, "/home")
		p.Entries["fuzz.probe"] += "x"
		p.Keys["F1"] = "X"
		if err := p.Save(); err != nil {
			t.Fatal(err)
		}
		if now, _ := afero.ReadFile(fs, path); (string(now) == text) != (loadErr != nil) {
			t.Errorf("load gave %v, and the file is now %q", loadErr, now)
		}
	})
}

package keys

import "testing"

func TestLookup(t *testing.T) {
	table, err := Table{}.Assign("f4", "=3.4")
	if err == nil {
		table, err = table.Assign("F17", "save")
	}
	if err != nil {
		t.Fatal(err)
	}
	for key, want := range map[string]string{
		"f3": "END", "F15": "END", "shift+f3": "END", "f4": "=3.4", "f16": "=3.4", "f5": "RFIND", "shift+f5": "save",
		"pgdn": "DOWN", "esc": "BACK", "f0": "", "f25": "", "f": "", "a": "",
	} {
		if b, ok := table.Lookup(key); b.Command != want || ok != (want != "") {
			t.Errorf("%s gives %q, want %q", key, b.Command, want)
		}
	}
	if _, err := table.Assign("Enter", "X"); err == nil {
		t.Error("Enter was assigned")
	}
}

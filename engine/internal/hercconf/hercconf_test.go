package hercconf

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/afero"
)

// read makes files, given as name and content in turn, and describes the configuration in the first.
func read(t *testing.T, files ...string) (string, error) {
	t.Helper()
	fs := afero.NewMemMapFs()
	for i := 0; i < len(files); i += 2 {
		if err := afero.WriteFile(fs, files[i], []byte(files[i+1]), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	config, err := Read(fs, files[0], func(name string) string { return map[string]string{"FROMENV": "env"}[name] })
	var lines []string
	for _, d := range config.Disks {
		line := fmt.Sprintf("%s %s %s", d.Number, d.Path, d.Shadow)
		lines = append(lines, strings.TrimSpace(line)+map[bool]string{true: " RO"}[d.ReadOnly]+map[bool]string{true: " REMOTE"}[d.Remote])
	}
	return filepath.ToSlash(strings.Join(append(lines, config.Notes...), "; ")), err
}

func TestStatements(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"CPUMODEL 3390\n000C 3505 cards\n0480 3420 *\n# 0100 3390 a\n* 0100 3390 a\n00C0 3270", ""},
		{"  014a\t3350  dasd/a   cu=3880 # ro", "014A /h/dasd/a"},
		{"attach 0:0100 3390-3 /abs/a#1 RO", "0100 /abs/a#1 RO"},
		{`100 3390 "my disks/a" "sf=my shadows/a_*" fakewrite`, "0100 /h/my disks/a /h/my shadows/a_* RO"},
		{`100 3390 'a b' SF="c d_*"`, "0100 /h/a b /h/c d_*"},
		{"010A-010B,0120.2 3380 v.$(CUU) sf=${ccuu}_*", "010A /h/v.10A /h/010a_*; 010B /h/v.10B /h/010b_*; 0120 /h/v.120 /h/0120_*; 0121 /h/v.121 /h/0121_*"},
		{"DEFSYM D \"x y\"\n100 3390 \"$(D)/${D:=no}/$(FROMENV)${UNSET}\"", "0100 /h/x y/x y/env"},
		{"100 3390 ${UNSET=a}/${FROMENV:=b}/${UNSET:=${FROMENV}c}", "0100 /h/a/env/envc"},
		{"DEFSYM F bar\n100 3390 $$(F)$$$(F)$x", "0100 /h/$(F)$bar$x"},
		{"${UNSET:=#} 100 3390 a\n${UNSET:=101 3390 b ro}", "0101 /h/b RO"},
		{"100 3390 192.0.2.1\n101 3390 host:3990:0101", "0100 192.0.2.1 REMOTE; 0101 host:3990:0101 REMOTE"},
		{"\ufeff100 3390 dasd\\a\r\n101 3390 b\r102 3390 c\x1a", "0100 /h/dasd/a; 0101 /h/b; 0102 /h/c"},
		{"\xff\xfe1\x000\x00 \x003\x003\x009\x000\x00 \x00\xe9\x00", "0010 /h/é"},
		{"# M\xfcller\n100 3390 é\n101 3390 \xe8", "0100 /h/é; 0101 /h/è"},
		{"INCLUDE conf/none.cnf", "/h/conf/a.cnf line 1: the included file /h/conf/none.cnf is missing."},
		{"include conf/a.cnf", "/h/conf/a.cnf line 1: /h/conf/a.cnf includes itself, and is read only once."},
		{"\n0100 3390", "/h/conf/a.cnf line 2: disk 0100 has no file."},
		{"0000-FFFF 3390 a", `/h/conf/a.cnf line 1: "0000-FFFF" is not a device number, so this disk is left out.`},
	} {
		if got, err := read(t, "/h/conf/a.cnf", c.text); got != c.want || err != nil {
			t.Errorf("%q\n got %s, %v\nwant %s", c.text, got, err, c.want)
		}
	}
}

func TestPathsAreFoundFromTheRoot(t *testing.T) {
	for _, c := range []struct {
		want  string
		files []string
	}{
		{"0100 /h/dasd/a; 0101 /h/dasd/b", []string{"/h/conf/a.cnf", "100 3390 dasd/a\nINCLUDE conf/${C:=more}.cnf", "/h/conf/more.cnf", "101 3390 dasd/b"}},
		{"0100 /h/dasd/a", []string{"/h/a.cnf", "100 3390 dasd/a", "/h/dasd/a", "", "/dasd/a", ""}},
		{"0100 /h/conf/a", []string{"/h/conf/a.cnf", "100 3390 a", "/h/conf/a", ""}},
		{"0100 /h/dasd/a", []string{"/h/etc/a.cnf", "100 3390 dasd/a", "/h/dasd/a", ""}},
		{"0100 /h/dasd/a.390 /h/Shadow/A_*.390", []string{"/h/a.cnf", `100 3390 DASD\A.390 sf=shadow\a_*.390`, "/h/dasd/a.390", "", "/h/Shadow/A_1.390", ""}},
	} {
		if got, err := read(t, c.files...); got != c.want || err != nil {
			t.Errorf("%q\n got %s, %v\nwant %s", c.files, got, err, c.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("DEFSYM A $(A)$(A)x\nINCLUDE b.cnf\n${X:=0100.4,200-202 3390 'a $(CUU)' sf=a_*} ro", "INCLUDE a.cnf\n0:100 3350 ..\\b")
	f.Fuzz(func(t *testing.T, first, second string) {
		if got, _ := read(t, "/h/a.cnf", first, "/h/b.cnf", second); strings.Contains(got, "\n") {
			t.Errorf("a line end in %q", got)
		}
	})
}

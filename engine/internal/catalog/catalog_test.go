package catalog

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"dslist/engine/internal/fault"
)

const sample = `version = 1

[[image]]
path = 'work01.3390'
read_only = true

[[volume]]
serial = 'WORK01'
codepage = '273'

[[dataclass]]
name = 'CARDS'
recfm = 'FB'
lrecl = 80

[[dataset]]
name = 'MY.DATA'
volumes = ['WORK01', 'WORK02']

[[dataset]]
name = 'SOURCE.PDS'
dsorg = 'PO'
folder = '<CATALOGFOLDER>/Bücher/'
extensions = ['CBL', 'CPY']

[[dataset]]
name = 'SOURCE.PDS'
member = 'PAYUPD'
dsorg = 'PDSM'
file = '/src/PAYUPD.CBL'
`

func rewrite(data []byte) ([]byte, error) {
	c, err := Decode(data)
	if err != nil {
		return nil, err
	}
	return c.Encode()
}

func TestEveryWayToSaveItReadsAlike(t *testing.T) {
	crlf := strings.ReplaceAll(sample, "\n", "\r\n")
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)
	for name, saved := range map[string]string{
		"as written": sample, "CRLF": crlf, "CR": strings.ReplaceAll(sample, "\n", "\r"), "mark": "\uFEFF" + sample, "UTF-16": wide,
		"Ctrl-Z": crlf + "\x1A", "no version": strings.TrimPrefix(sample, "version = 1"),
		"as typed": strings.NewReplacer("MY.DATA", " my.data", "WORK0", "work0", "PDSM", "pdsm", "'273'", "'IBM-273'", "CARDS", "Cards").Replace(sample),
	} {
		if got, err := rewrite([]byte(saved)); err != nil || string(got) != heading+sample {
			t.Errorf("%s: got %v\n%s", name, err, got)
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for _, c := range [][3]string{
		{"read_only", "readonly", `line 5: unknown key "image.readonly"`},
		{"lrecl = 80", "lrecl = '80'", "line 14: the value is of the wrong kind"},
		{"'CARDS'", "'CARDS", "line 12"},
		{"path = 'work01.3390'", "", "no path"},
		{"'273'", "'999'", "WORK01"},
		{"'CARDS'", "'9CARDS'", "data class"},
		{"'MY.DATA'", "'SOURCE.PDS'", "SOURCE.PDS is there twice"},
		{"'MY.DATA'", "'MY DATA'", "not a data set name"},
		{"volumes = ['WORK01', 'WORK02']", "", "either volumes"},
		{"'WORK02'", "''", "empty volume"},
		{"member = 'PAYUPD'", "member = 'PAYUPDATE'", "not a member name"},
		{"file = '/src/PAYUPD.CBL'", "", "go together"},
		{"name = 'SOURCE.PDS'", "name = 'OTHER'", "no entry SOURCE.PDS"},
		{"folder = '<CATALOGFOLDER>/Bücher/'", "", "no folder"},
	} {
		if _, err := Decode([]byte(strings.Replace(sample, c[0], c[1], 1))); !errors.Is(err, fault.ErrInvalid) || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %s: got %v, want %q", c[1], err, c[2])
		}
	}
	if _, err := Decode([]byte("version = 2\nnovelty = true")); !errors.Is(err, fault.ErrUnsupported) {
		t.Errorf("a later version: got %v", err)
	}
}

// FuzzDecode requires that whatever is accepted can be written, and is then read as the same.
func FuzzDecode(f *testing.F) {
	for _, seed := range []string{sample, "", "\xFF\xFEv\x00", "dataset = [{name = \"X'C1FF'\", volumes = ['A']}]"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := Decode(data)
		if err != nil {
			return
		}
		for _, d := range c.DataSets {
			if _, err := Folder("/home", d.Folder); err != nil && !errors.Is(err, fault.ErrInvalid) {
				t.Errorf("folder %q: %v", d.Folder, err)
			}
		}
		once, err := c.Encode()
		if err != nil {
			t.Fatal(err)
		}
		if twice, err := rewrite(once); err != nil || !bytes.Equal(once, twice) {
			t.Fatalf("%s came back as %s, %v", once, twice, err)
		}
	})
}

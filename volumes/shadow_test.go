package volumes_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"dslist/internal/fixture"
	"dslist/volumes"
)

func TestShadowThatHerculesWrote(t *testing.T) {
	fs := afero.NewMemMapFs()
	for _, name := range []string{fixture.IBM001, fixture.IBM001Compressed, fixture.IBM001Shadow} {
		must(t, afero.WriteFile(fs, "/"+name, fixture.Bytes(t, name), 0o644))
	}
	base, other := open(t, fs, "/ibm001.cckd", volumes.Options{}), open(t, fs, "/ibm001-compressed.cckd", volumes.Options{})
	merged := open(t, fs, "/ibm001.cckd", volumes.Options{Shadow: "/ibm001_*.shadow"})
	if state(t, merged) != state(t, other) || state(t, merged) == state(t, base) {
		t.Error("the chain does not read as the volume that it was merged into")
	}
	wantError(t, change(base, 2, 50), volumes.ErrReadOnly, "ibm001_1.shadow seems to be a shadow file")
	if notes := base.Notes(); len(notes) != 1 || !strings.Contains(notes[0], "--shadow") {
		t.Errorf("notes %q", notes)
	}
	must(t, other.Writable())
	must(t, merged.Writable())
	must(t, open(t, fs, "/ibm001.cckd", volumes.Options{Force: true}).Writable())
}

func TestShadowsThatSeemToBelong(t *testing.T) {
	for name, belongs := range map[string]bool{
		"dasd/vol_1.ckd": true, "dasd/vol1.sf": true, "dasd/vol.ckd_1": true, "shadow/vol_1.148": true,
		"dasd/0a80_1.sf": true, "dasd/vol10_1.sf": false, "shadow/other_1.sf": false,
	} {
		fs := afero.NewMemMapFs()
		fixture.Kind{Compressed: true}.Store(t, fs, "/dasd/vol10", plainImage(t, tiny))
		path, _ := fixture.Kind{Compressed: true, Shadow: true}.Store(t, fs, "/dasd/vol", plainImage(t, tiny))
		must(t, fs.Rename("/dasd/vol_1.sf", "/"+name))
		if err := open(t, fs, path, volumes.Options{}).Writable(); (err != nil) != belongs {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestNewShadowsStackUpToEight(t *testing.T) {
	fs := afero.NewOsFs()
	path, _ := fixture.Kind{Compressed: true}.Store(t, fs, t.TempDir()+"/vol", plainImage(t, small))
	stem := strings.TrimSuffix(path, ".ckd")
	below := path
	var img *volumes.Image
	for n := 1; n <= 8; n++ {
		before := content(t, fs, below)
		img = open(t, fs, path, volumes.Options{NewShadow: true})
		must(t, change(img, n, 3, volumes.TrackNumber(30*n), volumes.TrackNumber(30*n+1)))
		if !bytes.Equal(before, content(t, fs, below)) {
			t.Errorf("%s has changed", below)
		}
		below = stem + "_" + string(rune('0'+n)) + ".shadow"
	}
	fixture.CheckCCKD(t, below)
	if state(t, viaDasdcopy(t, path, stem+"_*.shadow")) != state(t, img) {
		t.Error("dasdcopy sees other tracks")
	}
	_, err := volumes.Open(fs, path, volumes.Options{NewShadow: true})
	wantError(t, err, nil, "already has 8")
	must(t, fs.Remove(stem+"_4.shadow"))
	_, err = volumes.Open(fs, path, volumes.Options{Shadow: below})
	wantError(t, err, volumes.ErrNotImage, "_4.shadow is missing")
}

func TestBothWaysOfNamingShadows(t *testing.T) {
	for _, c := range [][2]string{{"/a_x.b_x.sf", "/a_x.b_1.sf"}, {"/a_x.b_x.sf", "/a_1.b_x.sf"}, {"/sf/vol_", "/sf/vol1"}} {
		fs := afero.NewMemMapFs()
		path, _ := fixture.Kind{Compressed: true, Shadow: true}.Store(t, fs, "/vol", plainImage(t, tiny))
		must(t, fs.Rename("/vol_1.sf", c[1]))
		if format := open(t, fs, path, volumes.Options{Shadow: c[0]}).Format(); format != "compressed CKD, 1 shadow file" {
			t.Errorf("%v: %s", c, format)
		}
	}
}

func TestChainsThatDoNotFitAreRefused(t *testing.T) {
	fs := afero.NewMemMapFs()
	narrow, _ := fixture.Kind{Compressed: true}.Store(t, fs, "/narrow", plainImage(t, tiny))
	plain, _ := fixture.Kind{}.Store(t, fs, "/plain", plainImage(t, tiny))
	_, wide := fixture.Kind{Compressed: true, Wide: true, Shadow: true}.Store(t, fs, "/wide", plainImage(t, tiny))
	_, larger := fixture.Kind{Compressed: true, Shadow: true}.Store(t, fs, "/larger", plainImage(t, small))
	for _, c := range [][3]string{{narrow, wide, "mix 32-bit and 64-bit"}, {narrow, larger, "not a shadow file of"}, {plain, wide, "plain image"}} {
		_, err := volumes.Open(fs, c[0], volumes.Options{Shadow: c[1]})
		wantError(t, err, volumes.ErrNotImage, c[2])
	}
}

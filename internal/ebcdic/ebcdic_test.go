package ebcdic

import (
	"bytes"
	"errors"
	"os/exec"
	"testing"
)

func allBytes() []byte {
	all := make([]byte, 256)
	for i := range all {
		all[i] = byte(i)
	}
	return all
}

func TestEveryByteRoundTripsAndAgreesWithIconv(t *testing.T) {
	for _, name := range Names() {
		t.Run(name, func(t *testing.T) {
			page, err := Lookup(name)
			if err != nil {
				t.Fatal(err)
			}
			text := page.Decode(allBytes())
			if back, err := page.Encode(text); err != nil || !bytes.Equal(back, allBytes()) {
				t.Fatalf("round trip gave % X, %v", back, err)
			}
			iconv := exec.CommandContext(t.Context(), "iconv", "-f", "IBM"+name, "-t", "UTF-8")
			iconv.Stdin = bytes.NewReader(allBytes())
			want, err := iconv.Output()
			if err != nil {
				t.Skipf("no iconv with IBM%s here: %v", name, err)
			}
			if text != string(want) {
				t.Errorf("got %q, iconv gives %q", text, want)
			}
		})
	}
}

func TestLookupSpellings(t *testing.T) {
	for _, name := range []string{"037", "37", "cp037", "CP37", "IBM-037", "ibm037"} {
		if page, err := Lookup(name); err != nil || page != Default() {
			t.Errorf("Lookup(%q) = %v, %v", name, page, err)
		}
	}
	for _, name := range []string{"", "0", "utf-8", "1150"} {
		if _, err := Lookup(name); err == nil {
			t.Errorf("Lookup(%q) succeeded", name)
		}
	}
}

func TestEncodeNamesTheMissingCharacter(t *testing.T) {
	_, err := Default().Encode("é€")
	if missing, ok := errors.AsType[*CharError](err); !ok || missing.Char != '€' || missing.Column != 2 {
		t.Errorf("got %v", err)
	}
}

func TestDisplayHidesControls(t *testing.T) {
	if got := Default().Display([]byte{0xC1, 0x27, 0x15, 0x25, 0x41, 0xCA, Blank, 0xFF, 0x4A}); got != "A..... .¢" {
		t.Errorf("got %q", got)
	}
}

package volumes

import (
	"bytes"
	"encoding/binary"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/spf13/afero"

	"dslist/volumes/internal/ckd"
	"dslist/volumes/internal/disk"
)

// Kind is what a file is to someone who is looking for volumes.
type Kind uint8

// The kinds of file.
const (
	// KindOther is no disk image.
	KindOther Kind = iota
	// KindImage can be given to Open.
	KindImage
	// KindPart is a shadow file, or a later file of a split image.
	KindPart
	// KindUnusable is a disk image that Open refuses, and says why.
	KindUnusable
)

// Sniff looks at the start of a file.
func Sniff(fs afero.Fs, path string) Kind {
	start := readStart(fs, path)
	if !ckd.HasHeader(start) {
		if _, isDisk := describeOther(start); isDisk {
			return KindUnusable
		}
		return KindOther
	}
	switch h, err := ckd.DecodeHeader(start); {
	case err != nil:
		return KindUnusable
	case h.Form == ckd.Shadow || h.Form == ckd.Plain && h.Part > 1:
		return KindPart
	}
	return KindImage
}

// readStart returns nothing for what is not a readable, regular file.
func readStart(fs afero.Fs, path string) []byte {
	info, err := fs.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	f, err := disk.Open(fs, path, os.O_RDONLY)
	if err != nil {
		return nil
	}
	start := make([]byte, ckd.HeaderSize)
	n, _ := f.ReadAt(start, 0) // A short file is judged by what it has.
	_ = f.Close()
	return start[:n]
}

func readHeader(fs afero.Fs, path string) (ckd.Header, bool) {
	start := readStart(fs, path)
	if !ckd.HasHeader(start) {
		return ckd.Header{}, false
	}
	h, err := ckd.DecodeHeader(start)
	return h, err == nil
}

// describeOther says what a file without a CKD header is, and whether that is another kind of disk.
func describeOther(start []byte) (what string, isDisk bool) {
	const fba = "an FBA disk image, of fixed blocks; dslist reads only CKD images"
	text := string(start)
	for _, archive := range []struct{ magic, name string }{
		{"PK\x03\x04", "a zip archive"}, {"\x1f\x8b", "a gzip file"}, {"BZh", "a bzip2 file"},
		{"\xfd7zXZ", "an xz file"}, {"7z\xbc\xaf", "a 7-Zip archive"}, {"Rar!", "a RAR archive"},
	} {
		if strings.HasPrefix(text, archive.magic) {
			return archive.name + ", not a disk image: unpack it first", false
		}
	}
	lower := strings.ToLower(strings.TrimSpace(text))
	switch {
	case len(start) == 0:
		return "empty, not a disk image", false
	case strings.HasPrefix(text, "FBA_"):
		return fba, true
	case len(start) > 262 && text[257:262] == "ustar":
		return "a tar archive, not a disk image: unpack it first", false
	case isTape(start):
		return "a tape image (AWS or HET), not a disk image", false
	case strings.HasPrefix(text, "version https://git-lfs"):
		return "a Git LFS pointer, not the disk image itself: fetch that with git lfs pull", false
	case strings.HasPrefix(lower, "<!doctype html") || strings.HasPrefix(lower, "<html"):
		return "a web page, not a disk image: the download did not get the file itself", false
	case len(start) == ckd.HeaderSize && (bytes.Count(start, []byte{0}) == len(start) || text[:4] == "\xe5\xd6\xd3\xf1"):
		return "not a CKD disk image: it has no header, like " + fba, false
	case utf8.Valid(start[:max(len(start)-3, 0)]) && !bytes.Contains(start, []byte{0}):
		return "a text file, not a CKD disk image", false
	}
	return "not a CKD disk image: it does not start with a Hercules device header", false
}

// isTape knows the header of a tape's first block: its length, no block before it, and a flag for a start or a tape mark.
func isTape(b []byte) bool {
	if len(b) < 6 || binary.LittleEndian.Uint16(b[2:]) != 0 {
		return false
	}
	length := binary.LittleEndian.Uint16(b)
	return length > 0 && b[4]&0xDC == 0x80 || length == 0 && b[4] == 0x40
}

// Package journal makes a change to some files all or nothing. It knows bytes, not image formats.
//
// A change collects in IMAGE.dslist-spill, with what each write will replace. Once that is durable it is
// renamed IMAGE.dslist-journal and the image is written. Renaming it IMAGE.dslist-undo commits the change,
// so a journal that is found means: put the old bytes back.
//
// A change to several images, or to host files as well, is committed instead by one marker file going away.
// Where a host file is replaced, its staged copy is that marker.
package journal

import (
	"encoding/binary"
	"encoding/json"
	"hash/crc32"
	"io/fs"
	"path/filepath"
	"slices"
	"time"

	"dslist/volumes/internal/disk"
	"dslist/volumes/internal/problem"
)

// The names of the files beside an image.
const (
	SpillSuffix   = ".dslist-spill"
	JournalSuffix = ".dslist-journal"
	UndoSuffix    = ".dslist-undo"
)

// MaxUndo is the size of the largest journal that is kept for undo.
const MaxUndo = 512 << 20

// The file is a header, blobs, the manifest as JSON, the patches, and in an undo file a stamp for each
// target. Numbers are big-endian, and checksums CRC-32C.
const (
	magic      = "DSLISTJ\n"
	version    = 1
	headerSize = 32
	patchSize  = 48
)

type header struct {
	Magic                 [8]byte
	Version               uint32
	ManifestSize, Patches uint32
	ManifestOffset        int64
	Sum                   uint32 // of the manifest and the patches
}

// Blob is some bytes in a journal.
type Blob struct {
	Offset      int64
	Length, Sum uint32
}

// patch is one write. Before is cut short where the target ended, and After is empty for a piece that
// truncation removes. Patches do not overlap, except that one may repeat another's range exactly.
type patch struct {
	Target, Step  uint32 // a sync separates steps
	Offset        int64
	Before, After Blob
}

type place struct {
	target uint32
	offset int64
}

func (p patch) place() place { return place{p.Target, p.Offset} }

// manifest describes a change. Its paths are relative to the journal's folder, which may have been moved.
type manifest struct {
	ID     string       `json:"id"`
	Label  string       `json:"label"`
	Time   time.Time    `json:"time"`
	Image  string       `json:"image"` // absolute
	Sizes  []sizes      `json:"sizes"` // of each target
	Peers  []string     `json:"peers,omitempty"`
	Marker string       `json:"marker,omitempty"`
	Files  []fileChange `json:"files,omitempty"` // in the first image's journal only
}

type sizes struct {
	Before int64 `json:"before"`
	After  int64 `json:"after"`
}

// fileChange is a host file that the change replaces, creates or removes.
type fileChange struct {
	Path    string      `json:"path"`
	Staged  string      `json:"staged"` // a name in the same folder
	Mode    fs.FileMode `json:"mode"`
	Before  string      `json:"before"` // SHA-256; empty for no file
	After   string      `json:"after"`
	Content Blob        `json:"content"` // what it held before
}

// Stamp tells one state of a file from another.
type Stamp struct{ Size, Modified int64 }

// StampOf returns a file's stamp.
func StampOf(info fs.FileInfo) Stamp { return Stamp{info.Size(), info.ModTime().UnixNano()} }

func checksum(b []byte) uint32 { return crc32.Checksum(b, crc32.MakeTable(crc32.Castagnoli)) }

func encodeIndex(m manifest, patches []patch, offset int64) (head, index []byte, err error) {
	if index, err = json.Marshal(m); err != nil {
		return nil, nil, err
	}
	h := header{Magic: [8]byte([]byte(magic)), Version: version, ManifestSize: uint32(len(index)), Patches: uint32(len(patches)), ManifestOffset: offset}
	if index, err = binary.Append(index, binary.BigEndian, patches); err != nil {
		return nil, nil, err
	}
	h.Sum = checksum(index)
	head, err = binary.Append(nil, binary.BigEndian, h)
	return head, index, err
}

// decodeIndex also returns where the index ends.
func decodeIndex(content disk.Section) (m manifest, patches []patch, end int64, err error) {
	damaged := problem.Damagedf("the journal %s is damaged", content.Path)
	if content.Size < headerSize {
		return m, nil, 0, damaged
	}
	b, err := content.Read(0, headerSize)
	if err != nil {
		return m, nil, 0, err
	}
	var h header
	if _, err := binary.Decode(b, binary.BigEndian, &h); err != nil || string(h.Magic[:]) != magic {
		return m, nil, 0, damaged
	}
	if h.Version != version {
		return m, nil, 0, problem.Damagedf("the journal %s has version %d, which needs a newer dslist", content.Path, h.Version)
	}
	if b, err = content.Read(h.ManifestOffset, int(h.ManifestSize)+int(h.Patches)*patchSize); err != nil {
		return m, nil, 0, err
	}
	if checksum(b) != h.Sum || json.Unmarshal(b[:h.ManifestSize], &m) != nil {
		return m, nil, 0, damaged
	}
	patches = make([]patch, h.Patches)
	if _, err := binary.Decode(b[h.ManifestSize:], binary.BigEndian, patches); err != nil || !m.plausible(patches) {
		return m, nil, 0, damaged
	}
	return m, patches, h.ManifestOffset + int64(len(b)), nil
}

// plausible keeps a journal that came with a downloaded image from naming files that are not its own.
func (m manifest) plausible(patches []patch) bool {
	return (m.Marker == "" || isStagedName(filepath.Base(m.Marker), m.ID)) &&
		!slices.ContainsFunc(m.Files, func(f fileChange) bool { return !isStagedName(f.Staged, m.ID) }) &&
		!slices.ContainsFunc(m.Sizes, func(s sizes) bool { return s.Before < 0 || s.After < 0 }) &&
		!slices.ContainsFunc(patches, func(p patch) bool { return int(p.Target) >= len(m.Sizes) || p.Offset < 0 || p.Offset > 1<<60 })
}

func relative(image, path string) string {
	if rel, err := filepath.Rel(filepath.Dir(image), path); err == nil {
		return filepath.ToSlash(rel)
	}
	return path
}

func absolute(image, path string) string {
	if path = filepath.FromSlash(path); filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(image), path)
}

package volumes_test

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"dslist/internal/fixture"
	"dslist/volumes"
)

// churn makes random changes, and compares the image with a model after each.
func churn(t *testing.T, img *volumes.Image, rounds int) {
	t.Helper()
	model, err := digests(img)
	must(t, err)
	random := rand.New(rand.NewPCG(7, 7))
	for round := 1; round <= rounds; round++ {
		tracks := make([]volumes.TrackNumber, 1+random.IntN(40))
		for i := range tracks {
			tracks[i] = volumes.TrackNumber(random.IntN(min(len(model), 280)))
			model[tracks[i]] = digest(someRecords(1000*round + i))
		}
		must(t, change(img, round, tracks...))
		if state(t, img) != strings.Join(model, " ") {
			t.Fatalf("after round %d the tracks differ from the model", round)
		}
	}
}

// viaDasdcopy returns the volume as Hercules copies it to a plain image.
func viaDasdcopy(t *testing.T, path, shadow string) *volumes.Image {
	t.Helper()
	args := []string{"-q", "-o", "ckd", "-cyls", "14", path}
	if shadow != "" {
		args = append(args, "sf="+shadow)
	}
	folder := t.TempDir()
	fixture.Hercules(t, folder, "dasdcopy", append(args, "copy.ckd")...)
	return open(t, afero.NewOsFs(), filepath.Join(folder, "copy.ckd"), volumes.Options{})
}

func TestEveryKindOfImageKeepsWhatIsWritten(t *testing.T) {
	plain := plainImage(t, small)
	for _, kind := range fixture.Kinds() {
		t.Run(kind.Name, func(t *testing.T) {
			t.Parallel()
			fs, stem := afero.NewOsFs(), t.TempDir()+"/vol"
			path, shadow := kind.Store(t, fs, stem, plain)
			base := content(t, fs, path)
			img := open(t, fs, path, volumes.Options{Shadow: shadow})
			if img.Geometry() != small {
				t.Errorf("geometry %v", img.Geometry())
			}
			churn(t, img, 12)
			if kind.Shadow && !bytes.Equal(base, content(t, fs, path)) {
				t.Error("the base has changed")
			}
			if kind.Wide {
				return // Hercules 3 does not know these.
			}
			if kind.Shadow {
				fixture.CheckCCKD(t, stem+"_1.sf")
			} else if kind.Compressed {
				fixture.CheckCCKD(t, path)
			}
			if state(t, viaDasdcopy(t, path, shadow)) != state(t, img) {
				t.Error("dasdcopy sees other tracks")
			}
		})
	}
}

func TestImagesThatHerculesCompressed(t *testing.T) {
	for _, option := range []string{"-0", "-z", "-bz2", "swapped"} {
		t.Run(option, func(t *testing.T) {
			t.Parallel()
			fs, folder := afero.NewOsFs(), t.TempDir()
			plain, _ := fixture.Kind{}.Store(t, fs, folder+"/plain", plainImage(t, small))
			fixture.Hercules(t, folder, "dasdcopy", "-q", strings.Replace(option, "swapped", "-z", 1), "-o", "cckd", "-cyls", "14", plain, "v.cckd")
			if option == "swapped" {
				fixture.Hercules(t, folder, "cckdswap", "v.cckd")
			}
			img := open(t, fs, folder+"/v.cckd", volumes.Options{})
			if state(t, img) != state(t, open(t, fs, plain, volumes.Options{})) {
				t.Error("the tracks differ from those of the plain image")
			}
			churn(t, img, 4)
			fixture.CheckCCKD(t, img.Path())
		})
	}
}

func TestImagesThatHercules4Made(t *testing.T) {
	for _, name := range []string{"3390.cckd64", "3380.cckd64", "tso003.192", "sort02.132"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			img := open(t, afero.NewOsFs(), fixture.Public(t, name), volumes.Options{})
			churn(t, img, 1)
			if !strings.HasSuffix(name, "64") {
				fixture.CheckCCKD(t, img.Path())
			}
		})
	}
}

func TestFreeSpaceIsReused(t *testing.T) {
	img := onDisk(t, true)
	largest := 0
	for round := range 60 {
		must(t, change(img, 1+round%3, 1, 2, 3, 4, 5, 6, 7, 8))
		size := len(content(t, afero.NewOsFs(), img.Path()))
		if round < 9 {
			largest = max(largest, size)
		} else if size > largest+largest/10 {
			t.Fatalf("after %d changes the file has grown from %d to %d bytes", round, largest, size)
		}
	}
}

func TestNullTracks(t *testing.T) {
	fs, folder := afero.NewOsFs(), t.TempDir()
	fixture.Hercules(t, folder, "dasdinit", "-z", "-linux", "linux.cckd", "3390", "LNX001", "20")
	img := open(t, fs, folder+"/linux.cckd", volumes.Options{})
	must(t, change(img, 3, 270))
	must(t, img.View(func(tx *volumes.Tx) error {
		records, err := tx.Read(271)
		if len(records) != 12 || len(records[11].Data) != 4096 {
			t.Errorf("a null track beside a written one has %d records", len(records))
		}
		return err
	}))
	fixture.CheckCCKD(t, img.Path())
}

func TestA32BitFileStopsAt4GiB(t *testing.T) {
	fs := afero.NewOsFs()
	path := filepath.Join(t.TempDir(), "v.cckd")
	must(t, volumes.Create(fs, path, volumes.Geometry{Device: volumes.Device3390, Cylinders: 4400, Heads: 15}, true, nil))
	// Every track holds as much room as it can, in a sparse file, up to just short of the limit.
	const tables, limit = 258, 1<<32 - 100
	var primary, secondary []byte
	at := 1024 + tables*4
	for i := range tables {
		primary = binary.LittleEndian.AppendUint32(primary, uint32(at+i*2048))
	}
	at += tables * 2048
	for range tables * 256 {
		room := min(0xFFFF, limit-at)
		entry := binary.LittleEndian.AppendUint32(nil, uint32(at))
		entry = binary.LittleEndian.AppendUint16(binary.LittleEndian.AppendUint16(entry, 40), uint16(room))
		if at += room; room == 0 {
			entry = make([]byte, 8)
		}
		secondary = append(secondary, entry...)
	}
	poke(t, fs, path, 1024, slices.Concat(primary, secondary)...)
	must(t, os.Truncate(path, limit))
	wantError(t, change(open(t, fs, path, volumes.Options{}), 2, 65990, 65991, 65992), nil, "4 GiB")
	if info, err := os.Stat(path); err != nil || info.Size() != limit || namesIn(t, fs, filepath.Dir(path)) != "v.cckd" {
		t.Errorf("the refusal left a trace: %v", err)
	}
}

func TestWhatIsNoVolumeIsExplained(t *testing.T) {
	plain, compressed := plainImage(t, tiny), fixture.Bytes(t, fixture.IBM001)
	for words, data := range map[string][]byte{
		"FBA":               append([]byte("FBA_C370"), make([]byte, 2000)...),
		"no header, like":   make([]byte, 4096),
		"zip":               []byte("PK\x03\x04 and so on"),
		"tape":              append([]byte{80, 0, 0, 0, 0xA0, 0}, make([]byte, 80)...),
		"web page":          []byte("<!DOCTYPE html><html>"),
		"empty":             nil,
		"text file":         []byte("some words\n"),
		"within its header": plain[:100],
		"cylinder 2":        plain[:100_000],
		"20000 of":          compressed[:20_000],
		"within its tables": compressed[:1030],
		"its base image":    fixture.Bytes(t, fixture.IBM001Shadow),
	} {
		fs := afero.NewMemMapFs()
		must(t, afero.WriteFile(fs, "/f", data, 0o644))
		_, err := volumes.Open(fs, "/f", volumes.Options{})
		wantError(t, err, nil, words)
	}
}

func TestACutOffImageIsReadWithForce(t *testing.T) {
	fs := afero.NewMemMapFs()
	must(t, afero.WriteFile(fs, "/f", plainImage(t, tiny)[:100_000], 0o644))
	img := open(t, fs, "/f", volumes.Options{Force: true})
	wantError(t, change(img, 1, 1), volumes.ErrReadOnly, "cut off")
	must(t, img.View(func(tx *volumes.Tx) error {
		tracks, err := tx.ReadMany(0, 30)
		if wantError(t, err, volumes.ErrDamaged, "past the end"); len(tracks) < 24 {
			t.Errorf("only %d tracks were read", len(tracks))
		}
		return nil
	}))
}

func TestSplitImageNeedsAllItsFiles(t *testing.T) {
	fs := afero.NewMemMapFs()
	path, _ := fixture.Kind{Split: true}.Store(t, fs, "/vol", plainImage(t, small))
	_, err := volumes.Open(fs, "/vol_2.ckd", volumes.Options{})
	wantError(t, err, volumes.ErrNotImage, "open /vol_1.ckd")
	must(t, fs.Remove("/vol_3.ckd"))
	_, err = volumes.Open(fs, path, volumes.Options{})
	wantError(t, err, volumes.ErrNotImage, "/vol_3.ckd is missing")
}

func TestCheckFindsBrokenTables(t *testing.T) {
	const secondary = 1028
	for words, damage := range map[string]func(fs afero.Fs, image []byte){
		"overlaps":          func(fs afero.Fs, image []byte) { poke(t, fs, "/v.ckd", secondary+30*8, image[secondary+8:][:8]...) },
		"cannot have":       func(fs afero.Fs, _ []byte) { poke(t, fs, "/v.ckd", secondary+8+3, 0x7F) },
		"the header counts": func(fs afero.Fs, _ []byte) { poke(t, fs, "/v.ckd", 512+24, 9) },
		"list of free":      func(fs afero.Fs, _ []byte) { poke(t, fs, "/v.ckd", secondary+8, 0, 0, 0, 0, 0, 0, 0, 0) },
	} {
		fs := afero.NewMemMapFs()
		fixture.Kind{Compressed: true}.Store(t, fs, "/v", plainImage(t, tiny))
		damage(fs, content(t, fs, "/v.ckd"))
		img := open(t, fs, "/v.ckd", volumes.Options{})
		_, err := digests(img)
		wantError(t, err, nil, words)
		if words == "overlaps" {
			wantError(t, change(img, 2, 5, 6), volumes.ErrDamaged, "cckdcdsk")
		}
	}
}

func FuzzImage(f *testing.F) {
	two := volumes.Geometry{Device: volumes.Device2311, Cylinders: 3, Heads: 10}
	for _, kind := range fixture.Kinds() {
		if fs := afero.NewMemMapFs(); !kind.Split && !kind.Shadow {
			path, _ := kind.Store(f, fs, "/v", plainImage(f, two))
			must(f, change(open(f, fs, path, volumes.Options{}), 1, 2, 3, 4, 5))
			f.Add(content(f, fs, path))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		fs := afero.NewMemMapFs()
		must(t, afero.WriteFile(fs, "/v", data, 0o644))
		img, err := volumes.Open(fs, "/v", volumes.Options{Force: true})
		if err != nil || change(img, 2, 1, 2) != nil {
			return
		}
		must(t, img.View(func(tx *volumes.Tx) error {
			tx.Check()
			for track := range volumes.TrackNumber(30) {
				records, err := tx.Read(track)
				if track == 2 && (err != nil || digest(records) != digest(someRecords(2001))) {
					t.Errorf("a track that was written reads differently: %v", err)
				}
			}
			return nil
		}))
	})
}

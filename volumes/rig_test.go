package volumes_test

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"dslist/internal/fixture"
	"dslist/volumes"
)

// small has more tracks than one table of a compressed image holds.
var small = volumes.Geometry{Device: volumes.Device2314, Cylinders: 14, Heads: 20}

var tiny = volumes.Geometry{Device: volumes.Device2311, Cylinders: 4, Heads: 10}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t testing.TB, err, kind error, words string) {
	t.Helper()
	if err == nil || kind != nil && !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		t.Errorf("got the error %v, want %v with %q", err, kind, words)
	}
}

// someRecords fills a track in a way that depends on the seed, and compresses by about half.
func someRecords(seed int) []volumes.Record {
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	records := make([]volumes.Record, random.IntN(5))
	for i := range records {
		if random.IntN(5) > 0 {
			records[i].Key, records[i].Data = make([]byte, 8*random.IntN(2)), make([]byte, 1+random.IntN(700))
		}
		for j := range records[i].Data {
			records[i].Data[j] = byte(random.IntN(16))
		}
	}
	return records
}

// plainImage has records on its first tracks.
func plainImage(t testing.TB, g volumes.Geometry) []byte {
	t.Helper()
	var first [][]volumes.Record
	for i := range 25 {
		first = append(first, someRecords(i))
	}
	fs := afero.NewMemMapFs()
	must(t, volumes.Create(fs, "/v", g, false, first))
	return content(t, fs, "/v")
}

func content(t testing.TB, fs afero.Fs, path string) []byte {
	t.Helper()
	data, err := afero.ReadFile(fs, path)
	must(t, err)
	return data
}

func open(t testing.TB, fs afero.Fs, path string, o volumes.Options) *volumes.Image {
	t.Helper()
	img, err := volumes.Open(fs, path, o)
	must(t, err)
	return img
}

// onDisk stores a tiny volume in a folder of its own, and opens it.
func onDisk(t testing.TB, compressed bool) *volumes.Image {
	t.Helper()
	path, _ := fixture.Kind{Compressed: compressed}.Store(t, afero.NewOsFs(), t.TempDir()+"/vol", plainImage(t, tiny))
	return open(t, afero.NewOsFs(), path, volumes.Options{})
}

// scribble writes some tracks, in two batches.
func scribble(tx *volumes.Tx, seed int, tracks ...volumes.TrackNumber) error {
	for i, track := range tracks {
		if i == len(tracks)/2 {
			tx.Barrier()
		}
		if err := tx.Write(track, someRecords(1000*seed+i)); err != nil {
			return err
		}
	}
	return nil
}

func change(img *volumes.Image, seed int, tracks ...volumes.TrackNumber) error {
	return volumes.Update(context.Background(), fmt.Sprint("change ", seed), []*volumes.Image{img}, func(c *volumes.Change) error {
		return scribble(c.Tx(img), seed, tracks...)
	})
}

func digest(records []volumes.Record) string {
	sum := crc32.NewIEEE()
	for _, r := range records {
		sum.Write([]byte{byte(len(r.Key)), byte(len(r.Data))})
		sum.Write(r.Key)
		sum.Write(r.Data)
	}
	return fmt.Sprintf("%d:%x", len(records), sum.Sum32())
}

// digests checks the image, and returns a digest of each track.
func digests(img *volumes.Image) (all []string, err error) {
	err = img.View(func(tx *volumes.Tx) error {
		if findings := tx.Check(); len(findings) > 0 {
			return errors.New(strings.Join(findings, "; "))
		}
		for first, n := 0, img.Geometry().Tracks(); first < n; first += 100 {
			tracks, err := tx.ReadMany(volumes.TrackNumber(first), min(100, n-first))
			if err != nil {
				return err
			}
			for _, records := range tracks {
				all = append(all, digest(records))
			}
		}
		return nil
	})
	return all, err
}

func state(t testing.TB, img *volumes.Image) string {
	t.Helper()
	all, err := digests(img)
	must(t, err)
	return strings.Join(all, " ")
}

func namesIn(t testing.TB, fs afero.Fs, folder string) string {
	t.Helper()
	files, err := afero.ReadDir(fs, folder)
	must(t, err)
	var names []string
	for _, f := range files {
		names = append(names, f.Name())
	}
	return strings.Join(names, " ")
}

func poke(t testing.TB, fs afero.Fs, path string, offset int64, data ...byte) {
	t.Helper()
	f, err := fs.OpenFile(path, os.O_RDWR, 0)
	must(t, err)
	_, err = f.WriteAt(data, offset)
	must(t, errors.Join(err, f.Close()))
}

package extended

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/space"
	"dslist/volumes"
)

// TestSuffixBytes holds version 1 of the layout still. The checksum was worked out apart from this package.
func TestSuffixBytes(t *testing.T) {
	physical := bytes.Repeat([]byte{0xFF}, 6+SuffixSize)
	p := payload{data: []byte("abcd"), compressed: true, carried: 3, number: MaxBlocks - 1, previous: 0x01020304}
	p.checksum = seal(physical, p)
	const want = "616263640000" + "C4E2D3E7" + "01" + "80" + "0004" + "FFFFFFFF" + "0003" + "000000000000" + "01020304" + "506E6FB8" + "A55AC33C"
	if got := fmt.Sprintf("%X", physical); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if back, err := unseal(physical); err != nil || fmt.Sprint(back) != fmt.Sprint(p) {
		t.Errorf("got %v, %v, want %v", back, err, p)
	}
	end := 0
	for _, f := range SuffixLayout {
		if f.Offset != end {
			t.Errorf("%s is at %d, want %d", f.Name, f.Offset, end)
		}
		end = f.End()
	}
	if end != SuffixSize {
		t.Errorf("the layout has %d bytes", end)
	}
}

func TestEveryCutIsNoticed(t *testing.T) {
	whole := make([]byte, 50+SuffixSize)
	seal(whole, payload{data: []byte("data")})
	for cut := range whole {
		for _, pad := range []byte{0, 0x40, 0xFF, whole[max(cut-1, 0)]} {
			torn := append(bytes.Clone(whole[:cut]), bytes.Repeat([]byte{pad}, len(whole)-cut)...)
			if _, _, err := Unseal(torn); err == nil || !bytes.Contains([]byte(err.Error()), []byte("padding")) {
				t.Fatalf("cut at %d and padded with %02X: %v", cut, pad, err)
			}
		}
	}
}

type area struct{ tx *volumes.Tx }

func (a area) Tx() *volumes.Tx      { return a.tx }
func (area) Extents() space.Extents { return space.Extents{{First: 1, Tracks: 1}} }
func (area) Extend() error          { return errors.ErrUnsupported }

// TestLastBlockNumber starts counting near the limit: no test can write that many blocks.
func TestLastBlockNumber(t *testing.T) {
	fs := afero.NewMemMapFs()
	if err := volumes.Create(fs, "/v", volumes.Geometry{Device: volumes.Device3390, Cylinders: 1, Heads: 15}, true, nil); err != nil {
		t.Fatal(err)
	}
	image, err := volumes.Open(fs, "/v", volumes.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = image.Close() }()
	err = volumes.Update(t.Context(), "test", []*volumes.Image{image}, func(c *volumes.Change) error {
		tracks, err := space.NewWriter(area{c.Tx(image)}, 0)
		if err != nil {
			return err
		}
		w := writer{shape: shape{stripes: 1, area: 1, perTrack: 80}, outlets: []outlet{{tracks: tracks}}, physical: make([]byte, 1+SuffixSize), number: 4294967295}
		if err := w.emit([]byte{1}); err != nil {
			t.Errorf("block 4294967296: %v", err)
		}
		return w.emit([]byte{1})
	})
	if !errors.Is(err, fault.ErrNoSpace) {
		t.Errorf("block 4294967297: %v", err)
	}
}

type oneTrack []volumes.Record

func (o oneTrack) ReadMany(volumes.TrackNumber, int) ([][]volumes.Record, error) {
	return [][]volumes.Record{o}, nil
}

// FuzzReader seals whatever it is given, so that the frames behind the checksums are reached too.
func FuzzReader(f *testing.F) {
	const size = 16
	frame, err := new(deflater).pack(bytes.Repeat([]byte("text "), 100))
	if err != nil {
		f.Fatal(err)
	}
	f.Add(frame, byte(len(frame)-size), false)
	f.Add([]byte("\x00\x02\x00\x02ab\xFF\xFF\xFF\xFF"), byte(0), true)
	f.Fuzz(func(t *testing.T, data []byte, carried byte, pastEnd bool) {
		track, p := oneTrack{}, payload{compressed: true}
		for rest := data; len(rest) > 0 && len(track) < 200; rest = rest[len(p.data):] {
			physical := make([]byte, size+SuffixSize)
			p.data = rest[:min(len(rest), size)]
			p.previous, p.carried = seal(physical, p), int(carried)
			p.number++
			track = append(track, volumes.Record{Data: physical})
		}
		track = append(track, volumes.Record{Data: data})
		sc := &scanner{shape: shape{1, true, size, 255}, total: len(track), rows: 1, row: -1, pastEnd: pastEnd}
		if pastEnd {
			sc.total /= 2
		}
		sc.stripes = []stripe{{parts: []*part{{tracks: space.NewReader(track, area{}.Extents()), rows: 1}}, blocks: sc.total, ended: true}}
		r := reader{blocks: sc}
		for range len(data) + 2 {
			switch b, err := r.Next(); {
			case errors.Is(err, io.EOF):
				return
			case err == nil && b.IsEOF(), err != nil && !errors.Is(err, fault.ErrDamaged):
				t.Fatalf("got %v, %v", b, err)
			}
		}
		t.Fatal("the data never ends")
	})
}

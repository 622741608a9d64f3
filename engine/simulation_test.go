package engine_test

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/volumes"
)

// simulation does random things to a PDS that is short of room, and to a model of it.
type simulation struct {
	enginetest.System
	random *rand.Rand
	// An alias shares its text with its member.
	model  map[string]modelEntry
	volume string
}

type modelEntry struct {
	text  *[]string
	alias bool
}

func TestRandomOperationsAgreeWithAModel(t *testing.T) {
	formats := []engine.Format{enginetest.FB80, {RECFM: 0x50, LRECL: 84, BlockSize: 800}, {RECFM: 0x80, LRECL: 80, BlockSize: 80}}
	for seed, device := range volumes.Devices() {
		t.Run(fmt.Sprint(device, " seed ", seed), func(t *testing.T) {
			t.Parallel()
			fs := afero.NewMemMapFs()
			for i, d := range []volumes.Device{device, volumes.Device2314} {
				spec := engine.VolumeSpec{Serial: fmt.Sprint("VOL", i), Device: d, Cylinders: 12 + 30*i, Compressed: true}
				if err := engine.InitVolume(fs, fmt.Sprint("/v/", i), spec); err != nil {
					t.Fatal(err)
				}
			}
			sim := simulation{enginetest.Open(t, engine.Options{FS: fs, Paths: []string{"/v"}}), rand.New(rand.NewPCG(uint64(seed), 0)), map[string]modelEntry{}, "VOL0"}
			sim.Alloc("VOL0:LIB", engine.Allocation{Format: formats[seed%3], Space: engine.Space{Primary: 2, Secondary: seed % 3}, DirectoryBlocks: 2})
			for step := range 150 {
				sim.step(step)
			}
		})
	}
}

func (sim *simulation) images() []byte {
	a, _ := afero.ReadFile(sim.FS(), "/v/0")
	b, _ := afero.ReadFile(sim.FS(), "/v/1")
	return append(a, b...)
}

func (sim *simulation) step(n int) {
	before := sim.images()
	what, refusal, err := sim.operate(n)
	full := errors.Is(err, engine.ErrNoSpace) || errors.Is(err, engine.ErrDirectoryFull)
	if !errors.Is(err, refusal) && (!full || engine.Abend(err) == "") {
		sim.T.Fatalf("step %d, %s: got %v, want %v", n, what, err, refusal)
	}
	if err != nil && !bytes.Equal(before, sim.images()) {
		sim.T.Fatalf("step %d, %s: %v, and yet an image has changed", n, what, err)
	}
	directory := sim.Directory(sim.N("LIB"))
	if len(directory) != len(sim.model) {
		sim.T.Fatalf("step %d, %s: %d entries, want %d", n, what, len(directory), len(sim.model))
	}
	for _, m := range directory {
		want, ok := sim.model[m.Name.String()]
		if !ok || m.Alias != want.alias || n%10 == 9 && !slices.Equal(sim.Text("LIB("+m.Name.String()+")"), *want.text) {
			sim.T.Fatalf("step %d, %s: %s differs from the model", n, what, m.Name)
		}
	}
}

func (sim *simulation) pick() (string, engine.Name) {
	name := fmt.Sprintf("%c%c", "AZ$"[sim.random.IntN(3)], "A9#KLM"[sim.random.IntN(6)])
	return name, sim.N("LIB(" + name + ")")
}

// operate returns what it did, the refusal that the model expects, and the result.
func (sim *simulation) operate(n int) (what string, refusal, err error) {
	ctx, lib := sim.T.Context(), sim.N("LIB")
	name, member := sim.pick()
	otherName, other := sim.pick()
	entry, exists := sim.model[name]
	_, taken := sim.model[otherName]
	choice := sim.random.IntN(20)
	if choice >= 9 && choice < 16 && !exists {
		refusal = engine.ErrNotFound
	} else if choice >= 12 && choice < 16 && taken {
		refusal = engine.ErrExists
	}
	var apply func()
	switch {
	case choice < 9:
		text, appending := enginetest.Lines(fmt.Sprint("STEP", n), sim.random.IntN(15)*sim.random.IntN(15)), choice == 0
		what, apply = "write", func() { sim.store(name, text, appending) }
		_, err = sim.Write(ctx, member, sim.Source(text), engine.WriteOptions{Append: appending})
	case choice < 12:
		what, apply = "delete", func() {
			maps.DeleteFunc(sim.model, func(key string, e modelEntry) bool { return key == name || !entry.alias && e.text == entry.text })
		}
		_, err = sim.Delete(ctx, member)
	case choice < 14:
		what, apply = "rename", func() { delete(sim.model, name); sim.model[otherName] = entry }
		_, err = sim.Rename(ctx, member, other)
	case choice < 16:
		what, apply = "alias", func() { sim.model[otherName] = modelEntry{entry.text, true} }
		_, err = sim.Alias(ctx, member, other.Member)
	case choice < 18:
		what = "compress"
		_, err = sim.Compress(ctx, lib)
	case choice < 19 && n > 100:
		what = "grow"
		_, err = sim.GrowDirectory(ctx, lib, 0)
	case choice < 19:
		what = "release"
		_, _, err = sim.Release(ctx, lib)
	default:
		to := lib
		to.Volume = map[string]string{"VOL0": "VOL1", "VOL1": "VOL0"}[sim.volume]
		what, apply = "move", func() { sim.volume = to.Volume }
		_, err = sim.Copy(ctx, lib, to, engine.CopyOptions{Move: true})
	}
	if err == nil && apply != nil && refusal == nil {
		apply()
	}
	return what + " " + name + " " + otherName, refusal, err
}

// store follows the rule that aliases go with their member, and that an alias that is written stands alone.
func (sim *simulation) store(name string, text []string, appending bool) {
	entry, exists := sim.model[name]
	if exists && appending {
		text = slices.Concat(*entry.text, text)
	}
	if exists && !entry.alias {
		*entry.text = text
	} else {
		sim.model[name] = modelEntry{text: &text}
	}
}

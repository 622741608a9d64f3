package pds

import (
	"slices"
	"testing"

	"github.com/spf13/afero"

	"dslist/engine/internal/block"
	"dslist/engine/internal/finding"
	"dslist/engine/internal/member"
	"dslist/engine/internal/names"
	"dslist/engine/internal/vtoc"
	"dslist/internal/ebcdic"
	"dslist/internal/fixture"
	"dslist/volumes"
)

func TestCheckFindsTheSameThroughAnyWindow(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	image, err := volumes.Open(afero.NewOsFs(), fixture.Copy(t, fixture.IBM001), volumes.Options{})
	must(err)
	defer func() { must(image.Close()) }()
	name, err := names.ParseDataSet("TEST.SOURCE", ebcdic.Default())
	must(err)
	l := New(vtoc.Ref{Image: image, Name: name, Meter: &block.Meter{}})
	strays := []block.TTR{0, 2, 0x3F0, 0x6F0, 0xFFFFFF}
	must(volumes.Update(t.Context(), "add strays", []*volumes.Image{image}, func(c *volumes.Change) error {
		ed, err := l.Edit(vtoc.NewUpdate(t.Context(), c))
		must(err)
		for i, at := range strays {
			must(ed.Stow(member.Entry{Name: names.Member{0xE9, byte(i)}, TTR: at}))
		}
		return ed.Flush()
	}))
	for _, size := range []int{1, 2, 3, 7, window} {
		var log finding.Log
		must(l.check(t.Context(), &log, size))
		if !slices.EqualFunc(log.Findings, strays, func(f finding.Finding, at block.TTR) bool { return f.Address == at.Address() }) {
			t.Errorf("a window of %d finds %v", size, log.Findings)
		}
	}
}

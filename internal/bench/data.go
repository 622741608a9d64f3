//go:build unix

package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/volumes"
)

const (
	libraryName    = "BENCH.LIB"
	sequentialName = "BENCH.TEXT"
	memberLines    = 40
)

func memberName(i int) string { return fmt.Sprintf("M%07d", i) }

// line is source text that compresses about as real source does.
func line(random *rand.Rand) string {
	words := []string{"MOVE", "ADD", "TO", "PERFORM", "IF", "WS-TOTAL", "PAY-RATE", "EMPLOYEE-ID", "GIVING", "END-IF", "ZEROS", "UNTIL"}
	text := strings.Repeat(" ", 7+4*random.IntN(3))
	for range 2 + random.IntN(3) {
		text += words[random.IntN(len(words))] + " "
	}
	return fmt.Sprint(text, random.IntN(100_000))
}

func lines(random *rand.Rand, n int, page *engine.CodePage) engine.Source {
	return func(engine.Format) engine.Records {
		return func(yield func([]byte, error) bool) {
			for range n {
				if !yield(page.Encode(line(random))) {
					return
				}
			}
		}
	}
}

// volume makes a 3390 with one empty data set of FB 80/3120, and mounts it.
func volume(path, serial, name string, compressed bool, tracks, directoryBlocks int) (*engine.System, engine.Name) {
	spec := engine.VolumeSpec{Serial: serial, Device: volumes.Device3390, Cylinders: tracks/15 + 2, Compressed: compressed}
	check(engine.InitVolume(afero.NewOsFs(), path, spec))
	s := must(engine.Open(engine.Options{Paths: []string{path}, User: "BENCH"}))
	n := must(s.ParseName(name))
	_, _, err := s.Allocate(context.Background(), engine.Allocation{
		Name: n.DataSet, Space: engine.Space{Primary: tracks}, DirectoryBlocks: directoryBlocks,
		Format: engine.Format{RECFM: must(engine.ParseRECFM("FB")), LRECL: 80, BlockSize: 3120},
	})
	check(err)
	return s, n
}

// emptyLibrary has just the room for so many members and copies of them. Eleven fit on a track.
func emptyLibrary(path string, compressed bool, members, copies int) (*engine.System, engine.Name) {
	blocks := members/6 + 2
	return volume(path, "BENCH1", libraryName, compressed, copies/11+blocks/45+4, blocks)
}

// library has a dead copy before every second member.
func (b bench) library(compressed bool) string {
	path := filepath.Join(b.disk, map[bool]string{false: "plain.ckd", true: "compressed.cckd"}[compressed])
	s, n := emptyLibrary(path, compressed, b.members, b.members*3/2)
	random := rand.New(rand.NewPCG(1, 1))
	must(s.WriteMembers(context.Background(), n, func(yield func(engine.NewMember, error) bool) {
		for i := range b.members {
			for range 1 + i%2 {
				if !yield(engine.NewMember{Name: must(s.ParseMember(memberName(i))), Records: lines(random, memberLines, s.CodePage(n))}, nil) {
					return
				}
			}
		}
	}, engine.WriteOptions{}))
	check(os.RemoveAll(path + ".dslist-undo"))
	return path
}

// paged is a copy of the library as a PDSE, on the same kind of image.
func (b bench) paged(library string, compressed bool) string {
	path := library + ".pdse"
	spec := engine.VolumeSpec{Serial: "BENCH3", Device: volumes.Device3390, Cylinders: b.members/100 + 5, Compressed: compressed}
	check(engine.InitVolume(afero.NewOsFs(), path, spec))
	s := must(engine.Open(engine.Options{Paths: []string{library, path}}))
	from := must(s.ParseName(libraryName))
	must(s.Copy(context.Background(), from, engine.Name{DataSet: from.DataSet, Volume: spec.Serial}, engine.CopyOptions{Kind: engine.PDSE}))
	check(os.RemoveAll(path + ".dslist-undo"))
	return path
}

// text is a sequential data set of so many lines.
func (b bench) text(count int) string {
	path := filepath.Join(b.disk, fmt.Sprintf("text%d.cckd", count))
	s, n := volume(path, "BENCH2", sequentialName, true, count/585+2, 0)
	must(s.Write(context.Background(), n, lines(rand.New(rand.NewPCG(2, 2)), count, s.CodePage(n)), engine.WriteOptions{}))
	return path
}

// files is a folder of so many members as text files.
func (b bench) files(count int) string {
	folder, random := must(os.MkdirTemp(b.memory, "files")), rand.New(rand.NewPCG(3, 3))
	for i := range count {
		var text []byte
		for range memberLines {
			text = fmt.Appendln(text, line(random))
		}
		check(os.WriteFile(filepath.Join(folder, memberName(i)+".cbl"), text, 0o644))
	}
	return folder
}

// installation is a folder of 30 volumes with 40 data sets each.
func (b bench) installation() string {
	folder := must(os.MkdirTemp(b.disk, "dasd"))
	for i := range 30 {
		serial := fmt.Sprintf("VOL%03d", i)
		s, n := volume(filepath.Join(folder, serial+".cckd"), serial, serial+".MODEL", true, 16_000, 0)
		_, _, err := s.Release(context.Background(), n)
		for j := 1; j < 40 && err == nil; j++ {
			name := must(s.ParseName(fmt.Sprintf("%s.DATA%d", serial, j)))
			_, _, err = s.Allocate(context.Background(), engine.Allocation{Name: name.DataSet, Like: n})
		}
		check(err)
	}
	return folder
}

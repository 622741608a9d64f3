package engine_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/volumes"
)

// numbered spreads the numbers below 1,100,000 over the alphabet.
func numbered(s subject, n int) engine.Name {
	return s.in(fmt.Sprintf("%c%07d", 'A'+n*26/1_100_000, n))
}

// bigLibrary has count members with statistics, numbered in steps of stride.
func bigLibrary(b *testing.B, kind engine.Kind, compressed bool, count, lines int) (s subject, stride int) {
	path := enginetest.NewImage(b, "WORK01", volumes.Device3390, count/150+20, compressed)
	s, stride = subject{System: enginetest.Images(b, path), kind: kind}, 1_100_000/count
	s.Alloc("MY.LIB", engine.Allocation{
		Kind: kind, Format: enginetest.FB80, Space: engine.Space{Cylinders: true, Primary: count/160 + 10}, DirectoryBlocks: count/6 + 10,
	})
	records := s.Source(enginetest.Lines("TEXT", lines))
	s.Done(s.WriteMembers(b.Context(), s.N("MY.LIB"), func(yield func(engine.NewMember, error) bool) {
		for i := range count {
			if !yield(engine.NewMember{Name: numbered(s, i*stride).Member, Records: records}, nil) {
				return
			}
		}
	}, engine.WriteOptions{}))
	return s, stride
}

// BenchmarkPDSEPages counts the pages that a lookup reads and an add writes, and fails if any one goes over its bound.
// Nothing is kept from one call of the engine to the next, so every lookup is cold.
func BenchmarkPDSEPages(b *testing.B) {
	const adds = 400
	for _, count := range []int{30_000, 524_286} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			s, stride := bigLibrary(b, engine.PDSE, true, count-adds, 1)
			random := rand.New(rand.NewPCG(1, 2))
			var written, read int64
			for i := range adds {
				// Half go to each end of the alphabet, close together, so that pages fill and split.
				n, before := i/2*stride+1, s.IO()
				if i%2 == 1 {
					n = 1_100_000 - i
				}
				s.Done(s.Write(b.Context(), numbered(s, n), s.Source(enginetest.Lines("NEW", 40)), engine.WriteOptions{NoReplace: true}))
				written = max(written, s.IO().DirectoryWritten+s.IO().DataWritten-before.DirectoryWritten-before.DataWritten)
			}
			for b.Loop() {
				before := s.IO()
				_, err := s.Member(numbered(s, random.IntN(count-adds)*stride))
				s.Must(err)
				read = max(read, s.IO().DirectoryRead-before.DirectoryRead)
			}
			b.ReportMetric(float64(read), "most-pages/lookup")
			b.ReportMetric(float64(written), "most-pages/add")
			if read > 5 || written > 12 {
				b.Errorf("a lookup read %d pages, and an add wrote %d", read, written)
			}
			if _, err := s.Write(b.Context(), s.in("ONEMORE"), s.Source(nil), engine.WriteOptions{}); errors.Is(err, engine.ErrNoSpace) != (count == 524_286) {
				b.Errorf("member %d gives %v", count+1, err)
			}
		})
	}
}

// BenchmarkLibraries compares a PDS and a PDSE of 30,000 members.
func BenchmarkLibraries(b *testing.B) {
	for _, compressed := range []bool{false, true} {
		for _, kind := range []engine.Kind{engine.PDS, engine.PDSE} {
			b.Run(fmt.Sprintf("compressed=%t/%s", compressed, kind), func(b *testing.B) {
				s, _ := bigLibrary(b, kind, compressed, 30_000, 40)
				n := s.N("MY.LIB")
				measure := func(name string, work func()) {
					b.Run(name, func(b *testing.B) {
						before := s.IO().DirectoryRead
						for b.Loop() {
							work()
						}
						b.ReportMetric(float64(s.IO().DirectoryRead-before)/float64(b.N), "directory-reads/op")
					})
				}
				measure("first", func() {
					for _, err := range s.Members(b.Context(), n, "") {
						s.Must(err)
						break
					}
				})
				measure("list", func() {
					for _, err := range s.Members(b.Context(), n, "") {
						s.Must(err)
					}
				})
				measure("read", func() {
					for r, err := range s.ReadMembers(b.Context(), n, "", engine.ReadOptions{}) {
						s.Must(err)
						for _, err := range r.All() {
							if err != nil {
								b.Fatal(err)
							}
						}
					}
				})
			})
		}
	}
}

package engine_test

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/internal/fixture"
	"dslist/volumes"
)

// sharer is another process that uses MY.LIB.
type sharer struct {
	*exec.Cmd
	in  io.WriteCloser
	out *bufio.Scanner
}

func startSharer(t *testing.T, path, role, member string) *sharer {
	t.Helper()
	p := &sharer{Cmd: exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestSharer$")}
	p.Env, p.Stderr = append(os.Environ(), "DSLIST_SHARER="+role+" "+member+" "+path), os.Stderr
	in, err1 := p.StdinPipe()
	out, err2 := p.StdoutPipe()
	if err := errors.Join(err1, err2, p.Start()); err != nil {
		t.Fatal(err)
	}
	p.in, p.out = in, bufio.NewScanner(out)
	t.Cleanup(func() { p.kill() })
	return p
}

func (p *sharer) await(t *testing.T, want string) {
	t.Helper()
	if !p.out.Scan() || !strings.HasPrefix(p.out.Text(), want) {
		t.Fatalf("the other process says %q, want %q: %q", p.out.Text(), want, p.kill())
	}
}

// kill returns what the process had still said.
func (p *sharer) kill() (said []string) {
	_ = p.Process.Kill() // It may have ended by itself.
	for p.out.Scan() {
		said = append(said, p.out.Text())
	}
	_ = p.Wait()
	return said
}

// edition is what a churning member holds. Every seventh is long enough to be read in pieces.
func edition(member string, n int) []string {
	return enginetest.Lines(fmt.Sprintf("%s %d", member, n), 1+n*67%300+n%7/6*13500)
}

// editionOf returns which edition a member is, after checking that it is all of that one.
func editionOf(s enginetest.System, member string) int {
	s.T.Helper()
	lines := s.Text("MY.LIB(" + member + ")")
	n, err := strconv.Atoi(strings.Fields(lines[0])[1])
	if s.Must(err); !slices.Equal(lines, edition(member, n)) {
		s.T.Fatalf("%s is not all of edition %d", member, n)
	}
	return n
}

// TestSharer is the body of the other processes.
func TestSharer(t *testing.T) {
	words := strings.SplitN(os.Getenv("DSLIST_SHARER"), " ", 3)
	if len(words) < 3 {
		t.Skip("other tests run this in processes of their own")
	}
	s, member, ctx := subject{System: enginetest.Images(t, words[2])}, words[1], t.Context()
	pause := func() {
		fmt.Println("open")
		_, _ = io.Copy(io.Discard, os.Stdin)
	}
	switch words[0] {
	case "write":
		s.Done(s.Write(ctx, s.in(member), func(f engine.Format) engine.Records {
			pause()
			return s.Source([]string{"FROM AFAR"})(f)
		}, engine.WriteOptions{}))
		fmt.Println("written")
	case "read":
		r, err := s.Read(ctx, s.in(member), engine.ReadOptions{})
		s.Must(err)
		pause()
		for rec, err := range r.All() {
			s.Must(err)
			fmt.Println(strings.TrimSpace(s.CodePage(engine.Name{}).Decode(rec)))
		}
	case "churn":
		for n := editionOf(s.System, member) + 1; ; n++ {
			s.Put("MY.LIB("+member+")", edition(member, n))
			fmt.Println("saved", n)
			s.Put("MY.LIB("+member+"TEMP)", edition(member, n%6))
			s.Done(s.Delete(ctx, s.in(member+"TEMP")))
		}
	case "watch":
		for {
			for _, name := range member {
				editionOf(s.System, string(name))
			}
			fmt.Println("saved 0")
		}
	}
	os.Exit(0)
}

func TestASecondWriter(t *testing.T) {
	for _, kind := range []engine.Kind{engine.PDS, engine.PDSE} {
		path := enginetest.NewImage(t, "WORK01", volumes.Device3390, 5, true)
		s := subject{System: enginetest.Images(t, path), kind: kind}
		s.create("MY.LIB", enginetest.FB80)
		first := startSharer(t, path, "write", "ONE")
		first.await(t, "open")
		_, same := s.Write(t.Context(), s.in("ONE"), s.Source(nil), engine.WriteOptions{})
		if !errors.Is(same, engine.ErrInUse) || !strings.Contains(same.Error(), fmt.Sprint("process ", first.Process.Pid)) {
			t.Errorf("%s: the same member gives %v", kind, same)
		}
		_, other := s.Write(t.Context(), s.in("TWO"), s.Source(nil), engine.WriteOptions{})
		if kind == engine.PDSE && other != nil || kind == engine.PDS && engine.Abend(other) != "213-30" {
			t.Errorf("%s: another member gives %v", kind, other)
		}
		patient := enginetest.Open(t, engine.Options{Paths: []string{path}, Wait: true})
		hurried, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		if _, err := patient.Delete(hurried, s.in("ONE")); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: deleting does not wait: %v", kind, err)
		}
		cancel()
		time.AfterFunc(50*time.Millisecond, func() { _ = first.in.Close() })
		s.Done(patient.Write(t.Context(), s.in("ONE"), s.Source([]string{"AFTER"}), engine.WriteOptions{Append: true}))
		wantLines(s.System, "MY.LIB(ONE)", []string{"FROM AFAR", "AFTER"})
	}
}

func TestPendingDeletesEndWithTheirReaders(t *testing.T) {
	path := enginetest.NewImage(t, "WORK01", volumes.Device3390, 20, true)
	s := newPDSE(enginetest.Images(t, path), engine.Space{Primary: 60}, 0)
	s.fill(15000, "LONG")
	s.fill(100, "SHORT")
	long, short := startSharer(t, path, "read", "LONG"), startSharer(t, path, "read", "SHORT")
	long.await(t, "open")
	short.await(t, "open")
	s.Done(s.Delete(t.Context(), s.in("LONG")))
	s.fill(2, "SHORT")
	s.fill(15000, "OTHER")
	facts := s.pageFacts()
	if facts["pending_pages"].Number != 298 || !strings.HasPrefix(facts["pending_1"].Text, fmt.Sprint("296 pages held by process ", long.Process.Pid)) {
		t.Errorf("with two readers: %v", facts)
	}
	s.Must(long.in.Close())
	for _, line := range enginetest.Lines("LONG", 15000) {
		long.await(t, line)
	}
	long.kill()
	short.kill()
	if facts = s.pageFacts(); facts["pending_pages"].Number != 0 {
		t.Errorf("with no reader: %v", facts)
	}
	s.fill(20000, "AGAIN") // There is room only if their pages are free.
}

func TestKilledProcessesLoseNothingAndLeakNoPage(t *testing.T) { killSharers(t, 3) }

// killSharers keeps three writers and a reader at work, and kills and replaces each of them that many times.
func killSharers(t *testing.T, kills int) {
	path := enginetest.NewImage(t, "WORK01", volumes.Device3390, 100, true)
	s := newPDSE(enginetest.Images(t, path), engine.Space{Primary: 5, Secondary: 20}, 0)
	for _, member := range []string{"A", "B", "C"} {
		s.Put("MY.LIB("+member+")", edition(member, 3))
	}
	var all sync.WaitGroup
	for seed, member := range []string{"A", "B", "C", "ABC"} {
		all.Go(func() {
			t.Run(member, func(t *testing.T) {
				random, role := rand.New(rand.NewPCG(uint64(seed), 9)), map[int]string{1: "churn", 3: "watch"}[len(member)]
				for range kills {
					p := startSharer(t, path, role, member)
					p.await(t, "saved")
					first := p.out.Text()
					time.Sleep(time.Duration(random.IntN(120_000)) * time.Microsecond)
					said := append([]string{first}, p.kill()...)
					acknowledged, err := strconv.Atoi(strings.TrimPrefix(said[len(said)-1], "saved "))
					if err != nil {
						t.Fatalf("the process said %q", said)
					}
					if role == "churn" {
						if n := editionOf(enginetest.System{System: s.System.System, T: t}, member); n != acknowledged && n != acknowledged+1 {
							t.Fatalf("edition %d was acknowledged, and %d is there", acknowledged, n)
						}
					}
				}
			})
		})
	}
	all.Wait()
	for _, m := range s.Directory(s.N("MY.LIB")) {
		s.Done(s.Delete(t.Context(), s.N("MY.LIB").With(m.Name)))
	}
	if facts := s.pageFacts(); facts["free_pages"].Number != facts["pages"].Number-5 {
		t.Errorf("emptied, it has %v", facts)
	}
	fixture.CheckCCKD(t, path)
}

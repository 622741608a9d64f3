package safety

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/internal/fixture"
	"dslist/volumes"
)

// killer runs commands on fresh copies of one volume, and kills them while their journal exists.
type killer struct {
	folder
	kind          fixture.Kind
	plain         []byte
	image, shadow string
}

func newKiller(t *testing.T, kind fixture.Kind) *killer {
	path := enginetest.NewImage(t, "VICTIM", volumes.Device3330, 8, false)
	s := enginetest.Images(t, path)
	space := engine.Space{Primary: 40, Secondary: 10}
	s.Alloc("PDS", engine.Allocation{Format: enginetest.FB80, Space: space, DirectoryBlocks: 5})
	s.Alloc("PDSE", engine.Allocation{Format: enginetest.FB80, Space: space, Kind: engine.PDSE})
	for i, name := range []string{"PDS(A)", "PDS(B)", "PDS(A)", "PDS(C)", "PDSE(A)"} {
		s.Put(name, enginetest.Lines(name, 1000+i))
	}
	plain, err := os.ReadFile(path)
	s.Must(err)
	return &killer{folder: folder{t: t}, kind: kind, plain: plain}
}

func (k *killer) reset() {
	k.path = k.t.TempDir()
	k.image, k.shadow = k.kind.Store(k.t, afero.NewOsFs(), filepath.Join(k.path, "vol"), k.plain)
}

func (k *killer) line(command string) string {
	if k.shadow != "" {
		command += " --shadow " + k.shadow
	}
	return command + " -i " + k.image
}

// state lets the program recover, and then has the volume judged.
func (k *killer) state() string {
	k.run("", k.line("verify"))
	if left, _ := filepath.Glob(filepath.Join(k.path, "*.dslist-[js]*")); len(left) > 0 {
		k.t.Errorf("%v is left", left)
	}
	if k.kind.Compressed && !k.kind.Wide {
		fixture.CheckCCKD(k.t, map[bool]string{false: k.image, true: strings.Replace(k.shadow, "*", "1", 1)}[k.kind.Shadow])
	}
	s, err := engine.Open(engine.Options{Paths: []string{k.image}, Shadow: k.shadow})
	k.must(err)
	dump, err := enginetest.Dump(k.t.Context(), s)
	k.must(err)
	return dump
}

// kill reports whether the process died with its journal in place.
func (k *killer) kill(command string, delay time.Duration, signal os.Signal) bool {
	cmd := k.command("", strings.Fields(k.line(command))...)
	k.must(cmd.Start())
	ended := make(chan struct{})
	go func() {
		_ = cmd.Wait() // It fails when it is killed.
		close(ended)
	}()
	writing := func() bool {
		journals, _ := filepath.Glob(filepath.Join(k.path, "*.dslist-journal"))
		return len(journals) > 0
	}
	for !writing() {
		select {
		case <-ended:
			return false
		case <-time.After(50 * time.Microsecond):
		}
	}
	time.Sleep(delay)
	_ = cmd.Process.Signal(signal) // It may have ended already.
	<-ended
	return writing()
}

// trial goes on until it has caught the command in the act so many times.
func (k *killer) trial(command string, kills int) {
	k.reset()
	old := k.state()
	k.run("", k.line(command))
	changed := k.state()
	random, window := rand.New(rand.NewPCG(9, 9)), 8*time.Millisecond
	for tries := 0; kills > 0; tries++ {
		if tries == 200 {
			k.t.Fatalf("%s always ended before it could be killed", command)
		}
		if k.reset(); k.kill(command, time.Duration(random.Int64N(int64(window)+1)), os.Kill) {
			kills--
		} else {
			window = window * 3 / 4
		}
		if got := k.state(); got != old && got != changed {
			k.t.Fatalf("killing %s left neither the old state nor the new:\n%s", command, got)
		}
	}
}

func killEach(t *testing.T, kinds []fixture.Kind, kills int, commands ...string) {
	for _, kind := range kinds {
		for _, command := range commands {
			t.Run(fmt.Sprint(kind.Name, " ", command), func(t *testing.T) {
				t.Parallel()
				newKiller(t, kind).trial(command, kills)
			})
		}
	}
}

func TestAKillLeavesTheOldStateOrTheNew(t *testing.T) {
	killEach(t, fixture.Kinds()[:2], 2, "compress PDS", "cp PDS(A) PDS(NEW)")
}

func TestASignalThatCanBeCaughtLetsTheCommitFinish(t *testing.T) {
	k := newKiller(t, fixture.Kinds()[0])
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if k.reset(); k.kill("compress PDS", 0, signal) {
			t.Errorf("%v left the image half written", signal)
		}
	}
}

package volumes_test

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync"
	"testing"
	"time"

	"github.com/spf13/afero"

	"dslist/volumes"
)

// TestMain lets the test binary stand in for a second dslist, which takes a lock and waits to be killed.
func TestMain(m *testing.M) {
	path := os.Getenv("HOLD_IMAGE")
	if path == "" {
		os.Exit(m.Run())
	}
	img, err := volumes.Open(afero.NewOsFs(), path, volumes.Options{})
	var lock *volumes.Lock
	if err == nil {
		lock, err = img.Lock("member", volumes.Exclusive)
	}
	fmt.Println(err)
	time.Sleep(time.Minute)
	runtime.KeepAlive(lock)
}

func TestLocksNameTheirHolderAndDieWithIt(t *testing.T) {
	img := onDisk(t, false)
	other := exec.CommandContext(t.Context(), os.Args[0])
	other.Env = append(os.Environ(), "HOLD_IMAGE="+img.Path())
	out, err := other.StdoutPipe()
	must(t, errors.Join(err, other.Start()))
	if line, _ := bufio.NewReader(out).ReadString('\n'); line != "<nil>\n" {
		t.Fatal(line)
	}
	_, err = img.Lock("member", volumes.Shared)
	if busy, ok := errors.AsType[*volumes.BusyError](err); !ok || len(busy.Holders) != 1 || busy.Holders[0].PID != other.Process.Pid {
		t.Errorf("got %v, want process %d", err, other.Process.Pid)
	}
	must(t, change(img, 2, 1)) // Another dslist with the file open is no reason to refuse.
	must(t, other.Process.Kill())
	wantError(t, other.Wait(), nil, "")
	lock, err := img.Lock("member", volumes.Exclusive)
	must(t, err)
	lock.Release()
}

func TestLockModes(t *testing.T) {
	memory := afero.NewMemMapFs()
	must(t, volumes.Create(memory, "/v", tiny, true, nil))
	for _, img := range []*volumes.Image{onDisk(t, false), open(t, memory, "/v", volumes.Options{})} {
		take := func(resource string, mode volumes.LockMode, want bool) *volumes.Lock {
			t.Helper()
			lock, err := img.Lock(resource, mode)
			if (err == nil) != want {
				t.Fatalf("%s in mode %d: %v", resource, mode, err)
			}
			return lock
		}
		first, second := take("a", volumes.Shared, true), take("a", volumes.Shared, true)
		take("b", volumes.Exclusive, true).Release()
		first.Release()
		take("a", volumes.Exclusive, false)
		if holders := img.Holders("a"); len(holders) != 1 || holders[0].PID != os.Getpid() {
			t.Errorf("holders %v", holders)
		}
		second.Release()
		take("a", volumes.Exclusive, true).Release()
	}
}

func TestReadersNeverSeeHalfAChange(t *testing.T) {
	img := onDisk(t, true)
	// Each change adds one to a counter on two tracks.
	counters := func(tx *volumes.Tx) (a, b byte, err error) {
		tracks, err := tx.ReadMany(30, 2)
		if err == nil && len(tracks[0])+len(tracks[1]) > 0 {
			a, b = tracks[0][0].Data[0], tracks[1][0].Data[0]
		}
		return a, b, err
	}
	count := func(c *volumes.Change) error {
		a, b, err := counters(c.Tx(img))
		err = errors.Join(err, c.Tx(img).Write(30, []volumes.Record{{Data: []byte{a + 1}}}))
		c.Tx(img).Barrier()
		return errors.Join(err, c.Tx(img).Write(31, []volumes.Record{{Data: []byte{b + 1}}}))
	}
	var writers sync.WaitGroup
	for range 3 {
		writers.Go(func() {
			for range 10 {
				if err := volumes.Update(t.Context(), "count", []*volumes.Image{img}, count); err != nil {
					t.Error(err)
				}
			}
		})
	}
	for seen := byte(0); seen < 30 && !t.Failed(); {
		must(t, img.View(func(tx *volumes.Tx) (err error) {
			var b byte
			if seen, b, err = counters(tx); seen != b {
				t.Errorf("the counters are %d and %d", seen, b)
			}
			return err
		}))
	}
	writers.Wait()
}

func TestAViewWithinAChangeSeesTheOldState(t *testing.T) {
	img := onDisk(t, true)
	old, before := state(t, img), content(t, afero.NewOsFs(), img.Path())
	refusal := errors.New("refused")
	err := volumes.Update(t.Context(), "refused", []*volumes.Image{img}, func(c *volumes.Change) error {
		for seed := range 60 { // more than stays in memory
			for track := range volumes.TrackNumber(40) {
				must(t, scribble(c.Tx(img), seed+int(track), track))
			}
		}
		if records, err := c.Tx(img).Read(1); err != nil || digest(records) != digest(someRecords(60_000)) || state(t, img) != old {
			t.Errorf("the change or the view sees the wrong state: %v", err)
		}
		return refusal
	})
	wantError(t, err, refusal, "")
	if !bytes.Equal(before, content(t, afero.NewOsFs(), img.Path())) || namesIn(t, afero.NewOsFs(), filepath.Dir(img.Path())) != "vol.ckd" {
		t.Error("the refused change has left a trace")
	}
}

func TestAnImageInUseIsReadOnly(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows itself refuses the second writer")
	}
	img := onDisk(t, false)
	stranger := exec.CommandContext(t.Context(), "sleep", "60")
	// It opens the image when the change has already begun.
	err := volumes.Update(t.Context(), "late", []*volumes.Image{img}, func(c *volumes.Change) error {
		f, err := os.Open(img.Path())
		must(t, err)
		stranger.Stdin = f
		return errors.Join(stranger.Start(), f.Close(), scribble(c.Tx(img), 2, 1))
	})
	wantError(t, err, volumes.ErrReadOnly, "sleep")
	wantError(t, img.Writable(), volumes.ErrReadOnly, fmt.Sprint("process ", stranger.Process.Pid))
	must(t, change(open(t, afero.NewOsFs(), img.Path(), volumes.Options{Force: true}), 2, 1))
	must(t, stranger.Process.Kill())
	wantError(t, stranger.Wait(), nil, "")
	must(t, img.Writable())
}

func TestOtherReasonsToBeReadOnly(t *testing.T) {
	fs, img := afero.NewOsFs(), onDisk(t, true)
	wantError(t, change(open(t, fs, img.Path(), volumes.Options{ReadOnly: true}), 2, 1), volumes.ErrReadOnly, "opened so")
	must(t, os.Chmod(img.Path(), 0o444))
	wantError(t, change(img, 2, 1), volumes.ErrReadOnly, "permission")
	must(t, os.Chmod(img.Path(), 0o644))
	poke(t, fs, img.Path(), 515, 0xC1)
	wantError(t, change(img, 2, 1), volumes.ErrReadOnly, "opened bit")
	must(t, change(open(t, fs, img.Path(), volumes.Options{Force: true}), 2, 1))
	must(t, img.Writable())
}

func TestAChangeMadeMeanwhileIsNoticed(t *testing.T) {
	fs, img := afero.NewOsFs(), onDisk(t, false)
	err := volumes.Update(t.Context(), "overtaken", []*volumes.Image{img}, func(c *volumes.Change) error {
		must(t, os.WriteFile(img.Path()+".new", content(t, fs, img.Path()), 0o644))
		return errors.Join(os.Rename(img.Path()+".new", img.Path()), scribble(c.Tx(img), 2, 1))
	})
	wantError(t, err, nil, "changed by another program")
	must(t, change(img, 2, 1))
}

func TestAFolderThatCannotBeWrittenMakesAnImageReadOnly(t *testing.T) {
	if os.Geteuid() <= 0 {
		t.Skip("permissions do not stop this user")
	}
	img := onDisk(t, false)
	folder := filepath.Dir(img.Path())
	must(t, os.Chmod(folder, 0o555))
	defer func() { must(t, os.Chmod(folder, 0o755)) }()
	wantError(t, img.Writable(), volumes.ErrReadOnly, "folder")
}

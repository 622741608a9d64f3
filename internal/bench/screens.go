//go:build unix

package main

import (
	"bytes"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/creack/pty"
)

const pageDown, tab = "\x1b[6~", "\t"

// terminal is the panels in a pseudo-terminal of 132x43.
type terminal struct {
	cmd    *exec.Cmd
	tty    *os.File
	output chan []byte
}

func (b bench) start(path string) terminal {
	cmd := exec.Command(b.binary, path)
	cmd.Env = append(os.Environ(), "DSLIST_HOME="+must(os.MkdirTemp(b.disk, "home")), "TERM=xterm-256color")
	t := terminal{cmd, must(pty.StartWithSize(cmd, &pty.Winsize{Cols: 132, Rows: 43})), make(chan []byte, 1000)}
	go func() {
		for {
			chunk := make([]byte, 1<<15)
			n, err := t.tty.Read(chunk)
			if err != nil {
				return
			}
			t.output <- chunk[:n]
		}
	}()
	return t
}

// send types keys, and returns when the text has been drawn.
func (t terminal) send(keys, text string) {
	must(t.tty.WriteString(keys))
	var drawn []byte
	for len(drawn) == 0 || !bytes.Contains(drawn, []byte(text)) {
		select {
		case chunk := <-t.output:
			drawn = append(drawn, chunk...)
		case <-time.After(time.Minute):
			log.Fatalf("after %q, %q was not drawn in %q", keys, text, drawn)
		}
	}
}

// settle returns when nothing has been drawn for a while.
func (t terminal) settle(quiet time.Duration) {
	for {
		select {
		case <-t.output:
		case <-time.After(quiet):
			return
		}
	}
}

// stop returns the most memory that the program had.
func (t terminal) stop() string {
	memory, _ := resident(t.cmd.Process.Pid)
	check(t.cmd.Process.Kill())
	_ = t.cmd.Wait() // It was killed.
	check(t.tty.Close())
	return memory
}

// keys times each key to the first bytes of its frame. Uneven pauses keep them out of step with the frame clock.
func (t terminal) keys(work string, keys ...string) {
	t.settle(time.Second)
	var times []time.Duration
	for i := range 400 {
		start := time.Now()
		t.send(keys[i%len(keys)], "")
		times = append(times, time.Since(start))
		t.settle(10*time.Millisecond + rand.N(9*time.Millisecond))
	}
	row(work, ms(percentile(times, 50)), ms(percentile(times, 99)), "16 ms", t.stop())
}

func (b bench) screens(library string) {
	heading("On the panels", "Median", "99th percentile", "Target", "Memory")
	folder := b.installation()
	var times []time.Duration
	var memory string
	for range 3 * b.runs {
		start := time.Now()
		t := b.start(folder)
		t.send("", "VOL000.DATA1")
		times, memory = append(times, time.Since(start)), t.stop()
	}
	row("First screen, 30 volumes of 40 data sets", ms(percentile(times, 50)), "", "100 ms", memory)

	open := func(image, name, command, text string) terminal {
		t := b.start(image)
		t.send("", name)
		t.send(tab+tab+command+"\r", text)
		return t
	}
	open(library, libraryName, "e", memberName(1)).keys("A key to its frame, member list", pageDown)
	open(b.text(1_000_000), sequentialName, "e", "Top of Data").keys("A key to its frame, edit of 1,000,000 lines", pageDown, tab+tab+tab+"x\r")

	start, count := time.Now(), 100*b.members
	t := open(filepath.Join(b.disk, fmt.Sprintf("text%d.cckd", count)), sequentialName, "b", "Top of Data")
	t.send("bottom\r", "Bottom of Data")
	row(fmt.Sprintf("Browse to the end of %d lines", count), ms(time.Since(start)), "", "", t.stop())
}

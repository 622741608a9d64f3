//go:build unix

package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// job is a command, and what has to be done before each run of it.
type job struct {
	prepare func()
	folder  string
	args    []string
}

func command(args ...string) job { return job{args: args} }

func (j job) command() *exec.Cmd {
	if j.prepare != nil {
		j.prepare()
	}
	cmd := exec.Command(j.args[0], j.args[1:]...)
	cmd.Dir = j.folder
	return cmd
}

func (j job) run() time.Duration {
	var messages strings.Builder
	cmd := j.command()
	if !strings.HasPrefix(j.args[0], "dasd") { // Those write a line for each member, and their exit codes mean little.
		cmd.Stderr = &messages
	}
	start := time.Now()
	if err := cmd.Run(); err != nil && (cmd.Stderr != nil || cmd.ProcessState == nil) {
		log.Fatalf("%v: %v\n%s", j.args, err, &messages)
	}
	return time.Since(start)
}

// peak runs the job once more, for its resident memory. The figure of wait4 will not do on Linux:
// it starts from that of this process.
func (j job) peak() string {
	cmd := j.command()
	check(cmd.Start())
	most := "?"
	for {
		if now, alive := resident(cmd.Process.Pid); alive {
			most = now
		} else {
			check(cmd.Wait())
			return most
		}
		time.Sleep(500 * time.Microsecond)
	}
}

// resident returns the most memory that a running process has had so far.
func resident(pid int) (string, bool) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, rest, found := strings.Cut(string(status), "VmHWM:")
	if !found {
		return "?", false
	}
	return fmt.Sprintf("%d MB", must(strconv.Atoi(strings.Fields(rest)[0]))/1024), true
}

// medians runs the jobs in turn, so that all meet the same noise.
func (b bench) medians(jobs ...job) []time.Duration {
	times := make([][]time.Duration, len(jobs))
	for range b.runs {
		for i, j := range jobs {
			times[i] = append(times[i], j.run())
		}
	}
	medians := make([]time.Duration, len(jobs))
	for i := range times {
		medians[i] = percentile(times[i], 50)
	}
	return medians
}

func percentile(times []time.Duration, percent int) time.Duration {
	return slices.Sorted(slices.Values(times))[len(times)*percent/100]
}

func ms(d time.Duration) string {
	if d >= 100*time.Millisecond {
		return fmt.Sprintf("%d ms", d.Milliseconds())
	}
	return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
}

func (b bench) compare(work, target string, ours, theirs job) {
	m := b.medians(ours, theirs)
	row(work, ms(m[0]), "`"+filepath.Base(theirs.args[0])+"` "+ms(m[1]), fmt.Sprintf("%.2f", float64(m[0])/float64(m[1])), target, ours.peak())
}

func (b bench) commands(plain, compressed string) {
	heading("Work", "dslist", "Beside it", "Ratio", "Target", "Memory")
	row("Starting and ending, with `--version`", ms(b.medians(command(b.binary, "--version"))[0]), "", "", "", "")
	out, last := filepath.Join(b.memory, "out"), memberName(b.members-1)
	empty := func() { check(os.RemoveAll(out)); check(os.Mkdir(out, 0o755)) }
	for _, image := range []string{plain, compressed} {
		kind := ", " + strings.TrimSuffix(filepath.Base(image), filepath.Ext(image))
		dslist := func(args ...string) []string { return append([]string{b.binary, "-i", image}, args...) }
		b.compare("`members`"+kind, "1.0", command(dslist("members", libraryName)...), command("dasdcat", "-i", image, libraryName+"/?"))
		pdse := b.paged(image, image == compressed)
		b.compare("`members` of a PDSE, beside the PDS"+kind, "1.0",
			command(b.binary, "-i", pdse, "members", libraryName), command(dslist("members", libraryName)...))
		check(os.Remove(pdse))
		b.compare("`cat` of the last member"+kind, "0.6",
			command(dslist("cat", libraryName+"("+last+")")...), command("dasdcat", "-i", image, libraryName+"/"+last+":c"))
		b.compare("`get` of all members"+kind, "0.6",
			job{empty, out, dslist("get", libraryName, ".")}, job{empty, out, []string{"dasdpdsu", image, libraryName, "ascii"}})

		scratch := filepath.Join(b.disk, "scratch")
		remove := func() { check(os.RemoveAll(scratch)); check(os.RemoveAll(scratch + ".dslist-undo")); syscall.Sync() }
		copying := job{prepare: remove, args: []string{"dd", "if=" + image, "of=" + scratch, "bs=1M", "conv=fsync"}}
		compressing := job{prepare: func() { copying.run() }, args: []string{b.binary, "-i", scratch, "compress", libraryName}}
		b.compare("`compress`"+kind, map[string]string{plain: "4.0"}[image], compressing, copying)
		remove()

		verify := command(dslist("verify")...)
		row("`verify`"+kind, ms(b.medians(verify)[0]), "", "", "", verify.peak())
	}
}

// growth shows how time and memory follow the size of the job.
func (b bench) growth() {
	heading("Work", "A tenth of the size", "Memory", "Full size", "Memory")
	put, cat := []string{fmt.Sprintf("`put` of a folder of %d files", b.members)}, []string{fmt.Sprintf("`cat` of %d lines", 100*b.members)}
	for _, size := range []int{b.members / 10, b.members} {
		image, folder := filepath.Join(b.disk, "put.ckd"), b.files(size)
		putting := job{args: []string{b.binary, "-i", image, "put", folder, libraryName}, prepare: func() {
			check(os.RemoveAll(image))
			emptyLibrary(image, false, size, size)
		}}
		put = append(put, ms(b.medians(putting)[0]), putting.peak())
		check(os.RemoveAll(folder))
		reading := command(b.binary, "-i", b.text(100*size), "cat", sequentialName)
		cat = append(cat, ms(b.medians(reading)[0]), reading.peak())
	}
	row(put...)
	row(cat...)
}

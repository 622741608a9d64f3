package disk

import (
	"bytes"
	"fmt"
	"os"
	"os/user"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

const setLock, getLock = unix.F_OFD_SETLK, unix.F_OFD_GETLK

// signature is two flags that mean nothing on a regular file, and that /proc shows.
const signature = unix.O_NONBLOCK | unix.O_ASYNC

func stranger(paths []string) (Process, bool) {
	var files []unix.Stat_t
	for _, path := range paths {
		var file unix.Stat_t
		if unix.Stat(path, &file) == nil {
			files = append(files, file)
		}
	}
	for _, name := range namesIn("/proc") {
		pid, err := strconv.Atoi(name)
		if err != nil || pid == os.Getpid() {
			continue
		}
		for _, fd := range namesIn("/proc/" + name + "/fd") {
			if leadsTo("/proc/"+name+"/fd/"+fd, files) && !harmless("/proc/"+name, fd) &&
				leadsTo("/proc/"+name+"/fd/"+fd, files) { // The descriptor may have been reused meanwhile.
				return Describe(pid), true
			}
		}
	}
	return Process{}, false
}

func leadsTo(link string, files []unix.Stat_t) bool {
	var open unix.Stat_t
	return unix.Stat(link, &open) == nil &&
		slices.ContainsFunc(files, func(f unix.Stat_t) bool { return f.Dev == open.Dev && f.Ino == open.Ino })
}

func namesIn(folder string) []string {
	f, err := os.Open(folder)
	if err != nil {
		return nil
	}
	names, _ := f.Readdirnames(-1) // The process may just have ended.
	_ = f.Close()
	return names
}

// harmless reports whether a descriptor was opened by dslist, is closed by now, or is only passing through
// a child that has yet to start its program.
func harmless(process, fd string) bool {
	info, err := os.ReadFile(process + "/fdinfo/" + fd)
	if err != nil {
		return true
	}
	var flags int
	_, rest, _ := strings.Cut(string(info), "flags:")
	_, err = fmt.Sscanf(rest, "%o", &flags)
	return err == nil && (flags&signature == signature || flags&unix.O_CLOEXEC != 0 && justForked(process))
}

func justForked(process string) bool {
	const flagsField, forkedWithoutExec = 6, 0x40 // counted from after the program's name
	stat, _ := os.ReadFile(process + "/stat")
	fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
	if len(fields) <= flagsField {
		return true // It has ended.
	}
	flags, err := strconv.ParseUint(fields[flagsField], 10, 64)
	return err == nil && flags&forkedWithoutExec != 0
}

// Describe tells what is known of a process.
func Describe(pid int) Process {
	p := Process{PID: pid}
	folder := "/proc/" + strconv.Itoa(pid)
	if line, err := os.ReadFile(folder + "/cmdline"); err == nil && len(line) > 0 {
		program, arguments, _ := strings.Cut(string(line), "\x00")
		p.Command = printable(filepath.Base(program) + " " + arguments)
	}
	var info unix.Stat_t
	if unix.Stat(folder, &info) == nil {
		if owner, err := user.LookupId(strconv.Itoa(int(info.Uid))); err == nil {
			p.User = owner.Username
		}
	}
	return p
}

package disk

import (
	"os"
	"os/exec"
	"os/user"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// F_OFD_SETLK and F_OFD_GETLK.
const setLock, getLock = 90, 92

const signature = 0

// stranger asks lsof, which comes with the system. It knows dslist by its name alone.
func stranger(paths []string) (Process, bool) {
	pids, _ := exec.Command("/usr/sbin/lsof", append([]string{"-t", "--"}, paths...)...).Output() // It exits 1 for nobody.
	for word := range strings.FieldsSeq(string(pids)) {
		if pid, err := strconv.Atoi(word); err == nil && pid != os.Getpid() {
			if p := Describe(pid); p.Command != "" && !strings.HasPrefix(p.Command, "dslist") {
				return p, true
			}
		}
	}
	return Process{}, false
}

// Describe tells what is known of a process.
func Describe(pid int) Process {
	p := Process{PID: pid}
	if info, err := unix.SysctlKinfoProc("kern.proc.pid", pid); err == nil {
		p.Command = printable(unix.ByteSliceToString(info.Proc.P_comm[:]))
		if owner, err := user.LookupId(strconv.Itoa(int(info.Eproc.Ucred.Uid))); err == nil {
			p.User = owner.Username
		}
	}
	return p
}

package safety

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"dslist/internal/enginetest"
	"dslist/internal/fixture"
)

const zzsa = "/usr/share/hercules/zzsacard.bin"

// startHercules IPLs ZZSA with the images as devices 0100 and up, and returns the address of its console.
func startHercules(f folder, images ...string) string {
	fixture.Need(f.t, "hercules")
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	f.must(err)
	address := listener.Addr().String()
	f.must(listener.Close())
	configuration := fmt.Sprintf("ARCHMODE ESA/390\nMAINSIZE 16\nNUMCPU 1\nCNSLPORT %s\n000C 3505 %s ebcdic\n0700 3270\n", address, zzsa)
	for i, image := range images {
		configuration += fmt.Sprintf("%04X %s %s\n", 0x100+i, image[:4], image)
	}
	f.must(os.WriteFile(filepath.Join(f.path, "zzsa.cnf"), []byte(configuration), 0o644))
	f.must(os.WriteFile(filepath.Join(f.path, "hercules.rc"), []byte("ipl 00c\n"), 0o644))
	cmd := exec.CommandContext(f.t.Context(), "hercules", "-d", "-f", "zzsa.cnf")
	cmd.Dir = f.path
	f.must(cmd.Start())
	f.t.Cleanup(func() { _ = cmd.Wait() }) // The end of the test has killed it.
	return address
}

// console is an s3270 process.
type console struct {
	folder
	in  io.Writer
	out *bufio.Scanner
}

func newConsole(f folder) console {
	fixture.Need(f.t, "s3270")
	ctx, cancel := context.WithTimeout(f.t.Context(), 90*time.Second)
	f.t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, "s3270", "-model", "2", "-clear", "aidWait")
	in, err := cmd.StdinPipe()
	f.must(err)
	out, err := cmd.StdoutPipe()
	f.must(err)
	f.must(cmd.Start())
	f.t.Cleanup(func() { _ = cmd.Wait() })
	return console{f, in, bufio.NewScanner(out)}
}

// do returns an action's output, which ends with ok or error.
func (c console) do(action string) string {
	_, err := fmt.Fprintln(c.in, action)
	c.must(err)
	var reply strings.Builder
	for c.out.Scan() {
		if fmt.Fprintln(&reply, c.out.Text()); c.out.Text() == "ok" || c.out.Text() == "error" {
			break
		}
	}
	return reply.String()
}

// until repeats actions until the last one's output has the text.
func (c console) until(text string, actions ...string) {
	c.t.Helper()
	var reply string
	for start := time.Now(); time.Since(start) < 20*time.Second; time.Sleep(50 * time.Millisecond) {
		for _, action := range actions {
			reply = c.do(action)
		}
		if strings.Contains(reply, text) {
			return
		}
	}
	c.t.Fatalf("%q did not appear in\n%s", text, reply)
}

// press sends a key, and again if it is not answered: ZZSA drops one that comes before it is waiting.
func (c console) press(key string) {
	c.t.Helper()
	time.Sleep(30 * time.Millisecond)
	c.until("\nok\n", "Reset", key, "Wait(1,Unlock)")
}

// answer types a line, and waits for the screen to show the text.
func (c console) answer(line, text string) {
	c.t.Helper()
	c.do(`String("` + line + `")`)
	c.press("Enter")
	c.until(text, "Ascii")
}

func (c console) backToMenu() {
	c.t.Helper()
	for i := 0; i < 5 && !strings.Contains(c.do("Ascii"), "ZZSAPRIM"); i++ {
		c.press("PF(3)")
	}
}

func TestAnEmulatedMachineReadsOurVolumesAndWeDoNotWriteUnderIt(t *testing.T) {
	f := folder{t, t.TempDir()}
	images := []string{"3390.cckd", "3380.ckd"}
	for _, image := range images {
		on := " -i " + image
		f.run("", fmt.Sprintf("init %s --device %s --cylinders 5 --volser ZZ%[2]s --compressed=%t", image, image[:4], image == images[0]))
		f.run("", "alloc MY.LIB --dsntype pds --recfm FB --lrecl 80 --blksize 3120 --space trk,1,1"+on)
		for i, name := range []string{"FIRST", "SECOND", "FIRST", "THIRD"} {
			f.run(strings.Join(enginetest.Lines(name, []int{900, 700, 100, 500}[i]), "\n"), "put - MY.LIB("+name+")"+on)
		}
		f.run("", "compress MY.LIB"+on)
	}
	c := newConsole(f)
	c.until("\nok\n", "Connect("+startHercules(f, images...)+")")
	c.press("Enter")
	c.until("Enter Password", "Ascii")
	c.answer("ZZSECRET", "ZZSAPRIM")
	c.answer("0", "VOL=ZZ3380")
	for i, image := range images {
		device := fmt.Sprintf("%04X", 0x100+i)
		c.backToMenu()
		c.answer("3", "DASD device number")
		c.answer(device, "MY.LIB")
		c.backToMenu()
		c.answer("4", "DASD device number")
		c.answer(`MY.LIB\t`+device, "THIRD")
		c.backToMenu()
		c.answer("1", "DASD device number")
		c.answer(`MY.LIB\tFIRST\t`+device, "FIRST LINE 1 OF 100")
		for range 4 {
			c.press("PF(8)")
		}
		c.until("FIRST LINE 100 OF 100", "Ascii")

		before, err := os.ReadFile(filepath.Join(f.path, image))
		f.must(err)
		out, err := f.command("", "rm", "MY.LIB(FIRST)", "-i", image).CombinedOutput()
		after, _ := os.ReadFile(filepath.Join(f.path, image))
		if err == nil || !strings.Contains(string(out), "hercules") || !bytes.Equal(before, after) {
			t.Errorf("a write under Hercules gave %v: %s", err, out)
		}
		if got := f.run("", "members MY.LIB -i "+image); !strings.Contains(got, "FIRST") {
			t.Errorf("reading under Hercules gave %s", got)
		}
	}
}

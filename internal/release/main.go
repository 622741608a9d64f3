// Release makes what is shipped with dslist. The Makefile runs it from the root of the checkout.
//
//	release -version V share DIR               the manual pages and completions, laid out as under /usr/share
//	release -version V dist DIR [OS/ARCH...]   the archives, the Debian packages and their checksums
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// release is what all files of one run have in common.
type release struct {
	version string
	date    time.Time
}

func main() {
	log.SetFlags(0)
	version := flag.String("version", "", "the version, as 1.2.0")
	flag.Parse()
	if err := run(*version, flag.Args()); err != nil {
		log.Fatal("release: ", err)
	}
}

func run(version string, args []string) error {
	if !regexp.MustCompile(`^[0-9][0-9A-Za-z.+-]*$`).MatchString(version) {
		return fmt.Errorf("%q is not a version such as 1.2.0 or 1.2.0-rc1", version)
	}
	r := release{version, sourceDate()}
	switch {
	case len(args) == 2 && args[0] == "share":
		files, err := r.share()
		if err != nil {
			return err
		}
		return writeFiles(args[1], files)
	case len(args) >= 2 && args[0] == "dist":
		return r.dist(args[1], args[2:])
	}
	return errors.New("give 'share DIR' or 'dist DIR [OS/ARCH...]'")
}

// sourceDate is the time of the last commit, so that one commit always gives the same bytes.
func sourceDate() time.Time {
	text := os.Getenv("SOURCE_DATE_EPOCH")
	if text == "" {
		out, _ := exec.Command("git", "log", "-1", "--format=%ct").Output() // Fails outside a clone.
		text = strings.TrimSpace(string(out))
	}
	if seconds, err := strconv.ParseInt(text, 10, 64); err == nil {
		return time.Unix(seconds, 0).UTC()
	}
	return time.Now().UTC().Truncate(time.Second)
}

package main

import (
	"cmp"
	"crypto/md5"
	"fmt"
	"os"
	"slices"
	"strings"
)

const controlFormat = `Package: dslist
Version: %s
Architecture: %s
Maintainer: %s
Installed-Size: %d
Suggests: bash-completion, hercules
Section: otherosfs
Priority: optional
Description: ISPF 3.4 for the disk images of Hercules
 Lists, browses, edits, compresses and rescues the data sets on Hercules
 CKD disk images, in panels or from scripts, with no mainframe running.
`

// deb returns a Debian package: an ar archive of a format number and two tar files.
func (r release) deb(arch string, c contents) (file, error) {
	copyright := file{name: "copyright", data: c.licences.data}
	files := slices.Concat(under("usr/bin/", c.program), under("usr/share/doc/dslist/", append([]file{copyright}, c.manual...)...))
	for _, f := range c.share {
		if strings.HasPrefix(f.name, manFolder) {
			f.name, f.data = f.name+".gz", gzipped(f.data)
		}
		// Debian's zsh looks for site-functions under /usr/local only.
		f.name = strings.Replace(f.name, zshFolder, "zsh/vendor-completions/", 1)
		files = append(files, under("usr/share/", f)...)
	}
	var sums []byte
	kibibytes := 0
	for _, f := range files {
		sums = fmt.Appendf(sums, "%x  %s\n", md5.Sum(f.data), f.name)
		kibibytes += (len(f.data) + 1023) / 1024
	}
	version := strings.ReplaceAll(r.version, "-", "~") // so that 1.2.0-rc1 sorts before 1.2.0
	control := fmt.Appendf(nil, controlFormat, version, arch, cmp.Or(os.Getenv("MAINTAINER"), "The dslist authors"), kibibytes)

	head, err := tarGz(under("./", file{name: "control", data: control}, file{name: "md5sums", data: sums}), r.date)
	if err != nil {
		return file{}, err
	}
	body, err := tarGz(under("./", files...), r.date)
	if err != nil {
		return file{}, err
	}
	out := []byte("!<arch>\n")
	for _, part := range []file{{name: "debian-binary", data: []byte("2.0\n")}, {name: "control.tar.gz", data: head}, {name: "data.tar.gz", data: body}} {
		// Name, time, owner, group, mode and size; then the data, padded to an even length.
		out = fmt.Appendf(out, "%-16s%-12d%-6d%-6d%-8o%-10d`\n%s", part.name, r.date.Unix(), 0, 0, part.mode(), len(part.data), part.data)
		if len(out)%2 != 0 {
			out = append(out, '\n')
		}
	}
	return file{name: fmt.Sprintf("dslist_%s_%s.deb", version, arch), data: out}, nil
}

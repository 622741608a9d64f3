package demo

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/afero"

	"dslist/engine"
)

// addDFSMS adds a data set of each sequential format, libraries of host files, and data classes.
func (s *shop) addDFSMS() {
	const both = "WORK01,WORK02"
	history, small := payHistory(), engine.Space{Primary: 2, Secondary: 2}
	for _, d := range []struct {
		name, volumes string
		engine.Allocation
	}{
		{"DEMO.SEQ.LARGE", "WORK02", engine.Allocation{Kind: engine.Large, Space: small}},
		{"DEMO.SEQ.MULTIVOL", both, engine.Allocation{Space: engine.Space{Primary: 2}}},
		{"DEMO.SEQ.EXTENDED", "WORK02", engine.Allocation{Kind: engine.Extended, Space: small}},
		{"DEMO.SEQ.STRIPED", both, engine.Allocation{Stripes: 2, Space: small}},
		{"DEMO.SEQ.COMPRESS", "WORK02", engine.Allocation{Compressed: true, Space: small}},
	} {
		d.Format = s.format("FB", 80, 0)
		s.allocate(d.name, d.volumes, d.Allocation)
		s.write(d.name, history)
	}

	s.check(s.DefineDataClass(s.ctx, "SOURCE", engine.Allocation{Kind: engine.PDS, Format: s.format("FB", 80, 0)}))
	s.check(s.DefineDataClass(s.ctx, "LISTING", engine.Allocation{Compressed: true, Format: s.format("FBA", 133, 0)}))

	s.hostFile("PAYUPD.CBL", s.text(source, "PAYUPD"))
	s.hostFile("PAYREP.CBL", s.text(source, "PAYREP"))
	s.hostFile("EMPREC.CPY", s.text("PAYROLL.COPYLIB", "EMPREC"))
	s.hostFile("PAYUPD.CPY", "      * PAYUPD.CBL is found first, so this file is not a member.\n")
	notes := s.hostFile("readme.txt", "The files in this folder are the members of DEMO.HOST.DYNAMIC.\n"+
		"Add one named like MYPROG.CBL, and it is a member too.\n")
	s.changed(s.AddHostLibrary(s.ctx, s.name("DEMO.HOST.DYNAMIC").DataSet,
		engine.HostLibrary{Folder: "<CATALOGFOLDER>/" + checkout + "/", Extensions: []string{"CBL", "CPY"}}))
	s.check(s.AddHostMember(s.ctx, s.name("DEMO.HOST.STATIC(README)"), notes, engine.HostLibrary{}))
}

const checkout = "checkout"

func (s *shop) hostFile(name, text string) (path string) {
	path = filepath.Join(s.folder, checkout, name)
	s.check(s.FS().MkdirAll(filepath.Dir(path), 0o777))
	s.check(afero.WriteFile(s.FS(), path, []byte(text), 0o666))
	return path
}

// payHistory fills three tracks of a 3390 and a little more.
func payHistory() string {
	var text strings.Builder
	for week := 21; week <= 26; week++ {
		text.WriteString(eachEmployee(func(_ int, e employee) string {
			return fmt.Sprintf("%s WEEK %d %-12s%09d", e.number, week, e.department, e.gross/26*week)
		}))
	}
	return text.String()
}

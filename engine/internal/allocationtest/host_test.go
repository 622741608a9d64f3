package allocationtest

import (
	"io/fs"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"dslist/engine"
)

const payroll = "<CATALOGFOLDER>/PAYROLL/"

func (r *rig) tryDynamic(folder string, h engine.HostLibrary) error {
	h.Folder, h.Extensions = folder, append(h.Extensions, "CBL CPY")[:max(len(h.Extensions), 1)]
	return errOf(r.AddHostLibrary(r.t.Context(), r.name("SRC").DataSet, h))
}

// dynamic catalogs SRC, over files that each hold their own name.
func (r *rig) dynamic(files ...string) *rig {
	r.t.Helper()
	for _, name := range files {
		r.create("PAYROLL/"+name, name+"\n")
	}
	r.ok(r.tryDynamic(payroll, engine.HostLibrary{}))
	return r
}

func (r *rig) members(name string) string {
	r.t.Helper()
	var all []string
	for batch, err := range r.Members(r.t.Context(), r.name(name), "") {
		r.ok(err)
		for _, m := range batch {
			all = append(all, m.Name.String())
		}
	}
	return strings.Join(all, " ")
}

func unixOnly(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("this rule is for Unix")
	}
}

func TestFolderOfADynamicPDS(t *testing.T) {
	unixOnly(t)
	r := newRig(t).dynamic("A.CBL")
	for folder, why := range map[string]string{
		payroll: "", `<CATALOGFOLDER>\PAYROLL\`: "", r.path("PAYROLL") + "/": "", r.path("PAYROLL") + `\`: "",
		"<CATALOGFOLDER>/PAYROLL": "end with a separator", r.path("PAYROLL"): "end with a separator",
		"PAYROLL/": "absolute", "~/PAYROLL/": "absolute", "<CATALOGFOLDER>PAYROLL/": "absolute",
		"$HOME/PAYROLL/": "$HOME is an environment variable", "/src/${USER}/": "${USER} is an environment variable",
		`%SRC%\PAYROLL\`: "%SRC% is an environment variable", payroll + "A.CBL/": "not a folder",
	} {
		_ = r.Uncatalog(t.Context(), r.name("SRC"))
		if why != "" {
			r.unchanged(func() { r.fails(r.tryDynamic(folder, engine.HostLibrary{}), engine.ErrInvalid, why) })
			continue
		}
		r.ok(r.tryDynamic(folder, engine.HostLibrary{}))
		equal(t, folder, r.members("SRC"), "A")
	}
}

func TestBadEntrySpoilsOnlyItself(t *testing.T) {
	r := newRig(t, "WORK01").dynamic()
	r.alloc("DATA", engine.Allocation{})
	r.ok(r.fs.Remove(r.path("PAYROLL")))
	r.fails(r.tryPut("SRC(A)", nil, replacing), engine.ErrNotMounted, "PAYROLL")
	r.create("catalog.toml", strings.Replace(r.file("catalog.toml"), "<CATALOGFOLDER>", "$HOME", 1))
	r.fails(r.stat("SRC").Problem, engine.ErrInvalid, "environment variable")
	equal(t, "list", r.list(engine.Query{}), "DATA@WORK01* SRC@*")
	r.noted(r.Delete(t.Context(), r.name("SRC")))
}

func TestMemberIsTheFirstFileFound(t *testing.T) {
	unixOnly(t)
	r := newRig(t).dynamic("PAYUPD.CBL", "PAYUPD.CPY", "PAYREP.CPY", "lower.CBL", "MIXED.cbl", "NOTES.TXT", "TOOLONGNAME.CBL", ".gitignore", "SUB.CBL/X.CBL")
	equal(t, "members", r.members("SRC"), "PAYREP PAYUPD")
	r.holds("SRC(PAYUPD)", cards("PAYUPD.CBL"))
	r.holds("SRC(PAYREP)", cards("PAYREP.CPY"))
	r.fails(errOf(r.Member(r.name("SRC(LOWER)"))), engine.ErrNotFound, "lower.CBL", "upper case")
	r.says(r.facts("SRC"), "Organization: PO", "Number of members: 2", "Hidden: PAYUPD.CPY: PAYUPD.CBL is found first",
		"lower.CBL: its name is not in upper case", "MIXED.cbl: its name is not in upper case", "NOTES.TXT: its extension is not in the list",
		"TOOLONGNAME.CBL: its name is not a valid", ".gitignore: its name starts with a dot", "SUB.CBL: it is a folder")

	r.unchanged(func() {
		r.put("SRC(NEW)", cards("NEW"), replacing)
		r.put("SRC(PAYREP)", cards("MORE"), appending)
		r.create("PAYROLL/OUTSIDE.CPY", "")
	})
	equal(t, "a new member", r.file("PAYROLL/NEW.CBL"), "NEW\n")
	equal(t, "an old one", r.file("PAYROLL/PAYREP.CPY"), "PAYREP.CPY\nMORE\n")
	equal(t, "members", r.members("SRC"), "NEW OUTSIDE PAYREP PAYUPD")
	stats, _ := must(r.Member(r.name("SRC(PAYREP)"))).Stats()
	equal(t, "lines", stats.Lines, 2)

	r.noted(r.Rename(t.Context(), r.name("SRC(PAYREP)"), r.name("SRC(REPORT)")))
	equal(t, "renamed", r.exists("PAYROLL/REPORT.CPY") && !r.exists("PAYROLL/PAYREP.CPY"), true)
	r.says(r.noted(r.Delete(t.Context(), r.name("SRC(PAYUPD)"))), "PAYUPD.CPY was hidden")
	r.holds("SRC(PAYUPD)", cards("PAYUPD.CPY"))
	r.fails(r.tryPut("SRC(SUB)", nil, replacing), engine.ErrExists, "SUB.CBL")
	r.fails(errOf(r.Alias(t.Context(), r.name("SRC(NEW)"), must(r.ParseMember("NICK")))), engine.ErrUnsupported, "alias")

	r.says(r.noted(r.Delete(t.Context(), r.name("SRC"))), "stay")
	r.ok(r.tryDynamic(payroll, engine.HostLibrary{Extensions: []string{"., *.txt"}}))
	r.put("SRC(BARE)", nil, replacing)
	equal(t, "members", r.members("SRC"), "BARE NOTES")
	equal(t, "no extension", r.exists("PAYROLL/BARE"), true)
}

func TestSaveKeepsWhatItDoesNotChange(t *testing.T) {
	r := newRig(t)
	r.ok(r.tryDynamic(payroll, engine.HostLibrary{Encoding: "latin1"}))
	for before, after := range map[string]string{
		"A\nOLD\n":                   "A\nNÉ\n",
		"A\r\nOLD\r\n":               "A\r\nNÉ\r\n",
		"A\rOLD\r":                   "A\rNÉ\r",
		"A\r\nOLD":                   "A\r\nNÉ",
		"A\r\nOLD\r\n\x1A":           "A\r\nNÉ\r\n\x1A",
		"\tA  \nOLD\r\n\r\n  \r\n\n": "\tA  \nNÉ\r\n\r\n  \r\n\n",
		"\uFEFFe\u0301\nOLD\n":       "\uFEFFe\u0301\nNÉ\n",
		"\xFF\xFEA\x00\n\x00O\x00":   "\xFF\xFEA\x00\n\x00N\x00É\x00",
	} {
		if !strings.HasPrefix(before, "\uFEFF") {
			after = strings.Replace(after, "É", "\xC9", 1)
		}
		r.create("PAYROLL/A.CBL", before)
		hold := must(r.Hold(t.Context(), r.name("SRC(A)")))
		r.noted(hold.Save(t.Context(), hold.Records, engine.SaveOptions{}))
		equal(t, "saved as it was", r.file("PAYROLL/A.CBL"), before)
		hold.Records[1] = cards("NÉ")[0]
		r.noted(hold.Save(t.Context(), hold.Records, engine.SaveOptions{}))
		equal(t, "saved", r.file("PAYROLL/A.CBL"), after)
		hold.Release()
	}
}

func TestSaveOnARealFolder(t *testing.T) {
	unixOnly(t)
	r := diskRig(t).dynamic("A.CBL", "FIXED.CBL")
	r.create("elsewhere.txt", "FAR\n")
	r.ok(os.Symlink(r.path("elsewhere.txt"), r.path("PAYROLL/LINK.CBL")))
	r.ok(os.Chmod(r.path("PAYROLL/A.CBL"), 0o751))
	r.ok(os.Chmod(r.path("PAYROLL/FIXED.CBL"), 0o444))
	before := must(os.Open(r.path("PAYROLL/A.CBL")))
	defer func() { r.ok(before.Close()) }()

	hold := must(r.Hold(t.Context(), r.name("SRC(A)")))
	r.noted(hold.Save(t.Context(), cards("FIRST"), engine.SaveOptions{}))
	equal(t, "written in place", os.SameFile(must(before.Stat()), must(os.Stat(r.path("PAYROLL/A.CBL")))), false)
	r.create("PAYROLL/A.CBL", "THEIRS\n")
	r.fails(errOf(hold.Save(t.Context(), cards("MINE"), engine.SaveOptions{})), engine.ErrChanged)
	equal(t, "after a refusal", r.file("PAYROLL/A.CBL"), "THEIRS\n")
	r.noted(hold.Save(t.Context(), cards("MINE"), engine.SaveOptions{Overwrite: true}))
	hold.Release()
	r.noted(r.Rename(t.Context(), r.name("SRC(A)"), r.name("SRC(B)")))
	equal(t, "mode", must(os.Stat(r.path("PAYROLL/B.CBL"))).Mode(), fs.FileMode(0o751))

	r.put("SRC(LINK)", cards("NEAR"), replacing)
	equal(t, "through a link", r.file("elsewhere.txt"), "NEAR\n")
	r.fails(r.tryPut("SRC(FIXED)", nil, replacing), engine.ErrReadOnly, "FIXED.CBL")
	equal(t, "files", len(must(os.ReadDir(r.path("PAYROLL")))), 3)
}

func TestEditHoldsAHostMember(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux has locks on folders")
	}
	for _, r := range []*rig{newRig(t).dynamic("A.CBL"), diskRig(t).dynamic("A.CBL")} {
		hold := must(r.Hold(t.Context(), r.name("SRC(A)")))
		r.fails(errOf(r.Hold(t.Context(), r.name("SRC(A)"))), engine.ErrInUse, "SRC(A)", "process")
		r.fails(r.tryPut("SRC(A)", nil, replacing), engine.ErrInUse)
		r.fails(errOf(r.Delete(t.Context(), r.name("SRC(A)"))), engine.ErrInUse)
		r.put("SRC(B)", nil, replacing)
		hold.Release()
		r.noted(r.Delete(t.Context(), r.name("SRC(A)")))
	}
}

func TestTextThatDoesNotFit(t *testing.T) {
	r := newRig(t).dynamic()
	for text, why := range map[string]string{
		strings.Repeat("x", 80): "", "\n" + strings.Repeat("x", 81): "A.CBL, line 2, column 81", "5 €": "line 1, column 3", "caf\xE9\n": "--encoding",
	} {
		r.create("PAYROLL/A.CBL", text)
		if _, err := r.read("SRC(A)", engine.ReadOptions{}); why == "" {
			r.ok(err)
		} else if err == nil || !strings.Contains(err.Error(), why) {
			t.Errorf("%q: got %v, want %q", text, err, why)
		}
	}
	r.put("SRC(ANY)", noise(50, 80), replacing)
	r.holds("SRC(ANY)", noise(50, 80))
}

func TestCopyBetweenFolderAndVolume(t *testing.T) {
	r := newRig(t, "WORK01").dynamic("A.CBL")
	r.create("PAYROLL/B.CPY", "\tB\n")
	copied := func(from, to string, o engine.CopyOptions) string {
		t.Helper()
		result, err := r.Copy(t.Context(), r.name(from), r.name(to), o)
		return r.noted(result.Notes, err)
	}
	r.says(copied("SRC", "LIB", engine.CopyOptions{}), "Expanded tabs")
	equal(t, "format", r.stat("LIB").Format, format("FB", 80, 27920))
	r.holds("LIB(B)", cards("        B"))

	r.put("LIB(C)", cards("C"), replacing)
	r.noted(r.Alias(t.Context(), r.name("LIB(C)"), must(r.ParseMember("NICK"))))
	r.fails(errOf(r.Copy(t.Context(), r.name("LIB"), r.name("SRC"), engine.CopyOptions{})), engine.ErrExists)
	equal(t, "members after a refusal", r.members("SRC"), "A B")
	r.says(copied("LIB", "SRC", engine.CopyOptions{Replace: true}), "NICK is a copy of C")
	equal(t, "there and back", r.file("PAYROLL/B.CPY")+r.file("PAYROLL/NICK.CBL"), "\tB\nC\n")

	copied("SRC(A)", "LIB(D)", engine.CopyOptions{Move: true})
	equal(t, "members", r.members("SRC")+", "+r.members("LIB"), "B C NICK, A B C D NICK")
}

func TestDispositionOfAMember(t *testing.T) {
	r := newRig(t).dynamic("THERE.CPY")
	allocate := func(name string, old bool) error { return errOf(r.AllocateMember(t.Context(), r.name(name), old)) }
	for _, value := range []string{"", "N"} {
		t.Setenv("ES_OLD_DYN_PDS", value)
		r.unchanged(func() {
			r.fails(allocate("SRC(PAYUPD)", true), engine.ErrNotFound, "ES_OLD_DYN_PDS=Y")
			r.fails(allocate("SRC(THERE)", false), engine.ErrExists)
			r.ok(allocate("SRC(THERE)", true))
		})
	}
	equal(t, "members", r.members("SRC"), "THERE")
	r.ok(allocate("SRC(PAYREP)", false))
	t.Setenv("ES_OLD_DYN_PDS", "Y")
	r.ok(allocate("SRC(PAYUPD)", true))
	r.ok(allocate("SRC(THERE)", true))
	equal(t, "files", r.file("PAYROLL/PAYREP.CBL")+r.file("PAYROLL/PAYUPD.CBL")+r.file("PAYROLL/THERE.CPY"), "THERE.CPY\n")
	equal(t, "member entries", r.memberEntries(), "SRC(PAYREP) <CATALOGFOLDER>/PAYROLL/PAYREP.CBL, SRC(PAYUPD) <CATALOGFOLDER>/PAYROLL/PAYUPD.CBL")

	r.noted(r.Delete(t.Context(), r.name("SRC(PAYREP)")))
	r.noted(r.Rename(t.Context(), r.name("SRC(PAYUPD)"), r.name("SRC(PAY)")))
	equal(t, "member entries", r.memberEntries(), "SRC(PAY) <CATALOGFOLDER>/PAYROLL/PAY.CBL")
	equal(t, "members", r.members("SRC"), "PAY THERE")
}

func (r *rig) memberEntries() string {
	var all []string
	for _, e := range slices.DeleteFunc(must(r.CatalogEntries()), func(e engine.CatalogEntry) bool { return e.DSORG != "PDSM" }) {
		all = append(all, e.Name+" "+e.Path)
	}
	return strings.Join(all, ", ")
}

func TestStaticPDS(t *testing.T) {
	r := newRig(t)
	r.create("docs/to do.txt", "one\n")
	r.create("other.md", "two\n")
	add := func(name, file string) error {
		return r.AddHostMember(t.Context(), r.name(name), r.path(file), engine.HostLibrary{})
	}
	r.ok(add("MY(TODO)", "docs/to do.txt"))
	r.ok(add("MY(OTHER)", "other.md"))
	r.unchanged(func() {
		r.fails(add("MY(TODO)", "other.md"), engine.ErrExists)
		r.fails(add("MY(NONE)", "none.txt"), engine.ErrNotFound)
		r.fails(add("MY(DIR)", "docs"), engine.ErrInvalid)
		r.put("MY(TODO)", cards("three"), appending)
	})
	equal(t, "file", r.file("docs/to do.txt"), "one\nthree\n")

	r.put("MY(NEW)", cards("first"), replacing)
	r.noted(r.Rename(t.Context(), r.name("MY(NEW)"), r.name("MY(OLD)")))
	r.put("MY(NEW)", cards("second"), replacing)
	r.holds("MY(OLD)", cards("first"))
	r.noted(r.Delete(t.Context(), r.name("MY(OLD)")))
	r.says(r.noted(r.Delete(t.Context(), r.name("MY(TODO)"))), "stays")
	equal(t, "only its own file is deleted", r.exists("docs/to do.txt") && !r.exists("MY/NEW"), true)

	r.noted(r.Rename(t.Context(), r.name("MY"), r.name("YOUR")))
	r.holds("YOUR(NEW)", cards("second"))
	r.ok(r.fs.Remove(r.path("other.md")))
	equal(t, "members", r.members("YOUR"), "NEW")
	r.says(r.facts("YOUR"), "Type: STATIC", "Missing: <CATALOGFOLDER>/other.md")
	r.ok(r.Uncatalog(t.Context(), r.name("YOUR(OTHER)")))
	equal(t, "member entries", r.memberEntries(), "YOUR(NEW) <CATALOGFOLDER>/MY/NEW.2")
}

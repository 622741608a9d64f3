package engine_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/internal/fixture"
	"dslist/volumes"
)

func herculesLines(t *testing.T, utility string, args ...string) []string {
	t.Helper()
	out, _ := fixture.Hercules(t, t.TempDir(), utility, args...)
	var lines []string
	for line := range strings.Lines(string(out)) {
		lines = append(lines, strings.TrimRight(line, " \r\n"))
	}
	return lines
}

func TestHerculesReadsWhatWeWroteOnEveryDevice(t *testing.T) {
	for _, device := range volumes.Devices() {
		for _, compressed := range []bool{false, true} {
			t.Run(fmt.Sprintf("%s compressed=%t", device, compressed), func(t *testing.T) {
				t.Parallel()
				path := enginetest.NewImage(t, "WORK01", device, 12, compressed)
				members, text := fillForHercules(enginetest.Images(t, path))
				if compressed {
					fixture.CheckCCKD(t, path)
				}
				if got := herculesLines(t, "dasdls", path)[1:]; !slices.Equal(got, []string{"MY.LIB", "MY.SEQ"}) {
					t.Errorf("dasdls lists %q", got)
				}
				names := herculesLines(t, "dasdcat", "-i", path, "MY.LIB/?")
				if len(names) != len(members) {
					t.Errorf("dasdcat lists %q", names)
				}
				for _, name := range []string{names[0], "big", "second", names[len(names)-1]} {
					name = strings.ToUpper(name)
					if got := herculesLines(t, "dasdcat", "-i", path, "MY.LIB/"+name+":c"); !slices.Equal(got, members[name]) {
						t.Errorf("dasdcat gives %d lines of %s, want %d", len(got), name, len(members[name]))
					}
				}
				folder := t.TempDir()
				fixture.Hercules(t, folder, "dasdseq", "-ascii", path, "MY.SEQ")
				if got, err := os.ReadFile(filepath.Join(folder, "MY.SEQ")); err != nil || string(got) != strings.Join(text, "\n")+"\n" {
					t.Errorf("dasdseq gives %d bytes, %v", len(got), err)
				}
			})
		}
	}
}

// fillForHercules uses each kind of write, and returns the members of MY.LIB and the text of MY.SEQ.
func fillForHercules(s enginetest.System) (map[string][]string, []string) {
	ctx, space := s.T.Context(), engine.Space{Primary: 2, Secondary: 5}
	s.Alloc("OLD.LIB", engine.Allocation{Format: enginetest.FB80, Space: space, DirectoryBlocks: 5})
	s.Alloc("MY.SEQ", engine.Allocation{Format: enginetest.FB80, Space: space})
	s.Alloc("MY.GONE", engine.Allocation{Format: enginetest.FB80, Space: space})
	members := map[string][]string{}
	for i, name := range strings.Fields("ZED M1 M2 M3 BIG M4 M5 M2 M6 AARDVARK BIG M9") {
		if members[name] = enginetest.Lines(name, 1+7*i); name == "BIG" {
			members[name] = enginetest.Lines(name, 600+i)
		}
		s.Put("OLD.LIB("+name+")", members[name])
	}
	s.Done(s.Rename(ctx, s.N("OLD.LIB"), s.N("MY.LIB")))
	s.Done(s.Alias(ctx, s.N("MY.LIB(M6)"), s.N("X(SECOND)").Member))
	s.Done(s.Delete(ctx, s.N("MY.LIB(M1)")))
	s.Done(s.Delete(ctx, s.N("MY.GONE")))
	members["SECOND"] = members["M6"]
	delete(members, "M1")
	_, err := s.Compress(ctx, s.N("MY.LIB"))
	s.Must(err)
	text := enginetest.Lines("TEXT", 1500)
	s.Put("MY.SEQ", text[:1000])
	s.Done(s.Write(ctx, s.N("MY.SEQ"), s.Source(text[1000:]), engine.WriteOptions{Append: true}))
	return members, text
}

func TestSamplesListAsInHerculesAndRead(t *testing.T) {
	for _, name := range []string{fixture.IBM001, fixture.IBM001Compressed, "tso003.192", "smp001.149", "work02.180", "sort02.132"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			sample := fixture.Public
			if strings.HasPrefix(name, "ibm") {
				sample = fixture.Copy
			}
			path := sample(t, name)
			before, _ := os.ReadFile(path)
			s := enginetest.Images(t, path)
			list, notes, err := s.List(t.Context(), engine.Query{})
			if s.Must(err); len(notes) > 0 {
				t.Errorf("notes: %q", notes)
			}
			for _, d := range list {
				readWhole(s, d)
			}
			compareWithDasdls(t, path, list)
			after, _ := os.ReadFile(path)
			if files, _ := os.ReadDir(filepath.Dir(path)); !bytes.Equal(before, after) || len(files) != 1 {
				t.Errorf("looking changed the image, or left %v", files)
			}
		})
	}
}

func readWhole(s enginetest.System, d engine.DataSet) {
	s.T.Helper()
	drain := func(r *engine.Reader, err error) {
		if d.Kind == engine.Foreign && errors.Is(err, engine.ErrUnsupported) {
			return
		}
		s.Must(err)
		defer r.Close()
		for _, err := range r.All() {
			s.Must(err)
		}
	}
	if !d.Library {
		drain(s.Read(s.T.Context(), d.Name, engine.ReadOptions{}))
		return
	}
	for r, err := range s.ReadMembers(s.T.Context(), d.Name, "", engine.ReadOptions{}) {
		drain(r, err)
	}
}

func compareWithDasdls(t *testing.T, path string, list []engine.DataSet) {
	t.Helper()
	rows := map[string]string{}
	for _, line := range herculesLines(t, "dasdls", "-info", path) {
		if name, rest, _ := strings.Cut(line, " "); regexp.MustCompile(`^[A-Z$#@][^:]*$`).MatchString(name) {
			rows[name] = rest + " "
		}
	}
	if len(rows) != len(list) {
		t.Errorf("dasdls lists %d data sets, and we %d", len(rows), len(list))
	}
	for _, d := range list {
		row := rows[d.Name.String()]
		want := []string{strconv.Itoa(d.Tracks), strconv.Itoa(d.Extents)}
		if d.Kind != engine.Foreign && d.RECFM != 0 {
			want = append(want, d.DSORG, d.RECFM.String(), strconv.Itoa(d.BlockSize))
		}
		for _, word := range want {
			if !strings.Contains(row, " "+word+" ") {
				t.Errorf("%s: %q is not in dasdls's row %q", d.Name, word, row)
			}
		}
	}
}

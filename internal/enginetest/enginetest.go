// Package enginetest lets a test use the engine in few words. Every call that fails ends the test.
package enginetest

import (
	"bytes"
	"context"
	"fmt"
	"hash/crc32"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/verifytest"
	"dslist/volumes"
)

// FB80 is the usual format of source text.
var FB80 = engine.Format{RECFM: 0x90, LRECL: 80, BlockSize: 3120}

// Noon is the time on a test's clock.
func Noon() time.Time { return time.Date(2024, time.March, 4, 12, 30, 15, 0, time.UTC) }

// System is an engine.System that belongs to a test.
type System struct {
	*engine.System
	T testing.TB
}

// Open mounts volumes, and verifies them when the test ends.
func Open(t testing.TB, o engine.Options) System {
	t.Helper()
	if o.Now == nil {
		o.Now, o.User = Noon, "TESTER"
	}
	s, err := engine.Open(o)
	if err != nil {
		t.Fatal(err)
	}
	verifytest.AtEnd(t, s)
	return System{s, t}
}

// Images is Open for some paths.
func Images(t testing.TB, paths ...string) System {
	t.Helper()
	return Open(t, engine.Options{Paths: paths})
}

// NewImage initialises a volume in a folder of its own, and returns its path.
func NewImage(t testing.TB, serial string, device volumes.Device, cylinders int, compressed bool) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), strings.ToLower(serial)+".ckd")
	spec := engine.VolumeSpec{Serial: serial, Device: device, Cylinders: cylinders, Compressed: compressed}
	if err := engine.InitVolume(afero.NewOsFs(), path, spec); err != nil {
		t.Fatal(err)
	}
	return path
}

// Must ends the test on an error.
func (s System) Must(err error) {
	s.T.Helper()
	if err != nil {
		s.T.Fatal(err)
	}
}

// Done is Must for an operation that returns notes.
func (s System) Done(_ engine.Notes, err error) {
	s.T.Helper()
	s.Must(err)
}

// N parses a name, which may start with a volume, as in WORK01:MY.LIB(MEMBER).
func (s System) N(text string) engine.Name {
	s.T.Helper()
	volume, rest, found := strings.Cut(text, ":")
	if !found {
		volume, rest = "", text
	}
	n, err := s.ParseName(rest)
	s.Must(err)
	n.Volume = volume
	return n
}

// Alloc allocates a data set under the given name.
func (s System) Alloc(name string, a engine.Allocation) {
	s.T.Helper()
	n := s.N(name)
	if a.Name = n.DataSet; n.Volume != "" {
		a.Volumes = []string{n.Volume}
	}
	_, _, err := s.Allocate(s.T.Context(), a)
	s.Must(err)
}

// Source turns lines of text into records.
func (s System) Source(lines []string) engine.Source {
	s.T.Helper()
	records := make([][]byte, len(lines))
	for i, line := range lines {
		var err error
		records[i], err = s.CodePage(engine.Name{}).Encode(line)
		s.Must(err)
	}
	return engine.SourceOf(records)
}

// Put writes lines of text to a member or a sequential data set.
func (s System) Put(name string, lines []string) {
	s.T.Helper()
	s.Done(s.Write(s.T.Context(), s.N(name), s.Source(lines), engine.WriteOptions{}))
}

// Records returns the records, or the blocks, of a member or a sequential data set.
func (s System) Records(n engine.Name, o engine.ReadOptions) (records [][]byte) {
	s.T.Helper()
	r, err := s.Read(s.T.Context(), n, o)
	s.Must(err)
	defer r.Close()
	for record, err := range r.All() {
		s.Must(err)
		records = append(records, bytes.Clone(record))
	}
	return records
}

// Text returns the records as lines without trailing blanks.
func (s System) Text(name string) (lines []string) {
	s.T.Helper()
	for _, record := range s.Records(s.N(name), engine.ReadOptions{}) {
		lines = append(lines, strings.TrimRight(s.CodePage(engine.Name{}).Decode(record), " "))
	}
	return lines
}

// Directory returns all the entries of a library.
func (s System) Directory(n engine.Name) (all []engine.Member) {
	s.T.Helper()
	for batch, err := range s.Members(s.T.Context(), n, "") {
		s.Must(err)
		all = append(all, batch...)
	}
	return all
}

// Lines makes n different lines that start with tag.
func Lines(tag string, n int) (lines []string) {
	for i := range n {
		lines = append(lines, fmt.Sprintf("%s LINE %d OF %d", tag, i+1, n))
	}
	return lines
}

// Dump verifies the volumes, and describes every data set and member with a digest of its records.
func Dump(ctx context.Context, s *engine.System) (string, error) {
	verdict, err := s.Verify(ctx, engine.Name{})
	if err == nil {
		err = verdict.Err()
	}
	if err != nil {
		return "", fmt.Errorf("%w: %v", err, verdict.Findings)
	}
	list, _, err := s.List(ctx, engine.Query{})
	if err != nil {
		return "", err
	}
	var dump strings.Builder
	for _, d := range list {
		fmt.Fprintln(&dump, d.Name, d.Volumes, d.DSORG, d.Format, d.Tracks, d.UsedTracks, d.Cataloged, d.Problem)
		if err := dumpData(ctx, s, d, &dump); err != nil {
			return "", err
		}
	}
	return dump.String(), nil
}

func dumpData(ctx context.Context, s *engine.System, d engine.DataSet, dump *strings.Builder) error {
	describe := func(r *engine.Reader, err error) error {
		if err != nil {
			return err
		}
		defer r.Close()
		sum := crc32.NewIEEE()
		for record, err := range r.All() {
			if err != nil {
				return err
			}
			sum.Write([]byte{byte(len(record))})
			sum.Write(record)
		}
		fmt.Fprintf(dump, "  %s %s %x %x\n", r.Member.Name, r.Member.TTR, r.Member.UserData, sum.Sum32())
		return nil
	}
	if !d.Library {
		return describe(s.Read(ctx, d.Name, engine.ReadOptions{}))
	}
	for r, err := range s.ReadMembers(ctx, d.Name, "", engine.ReadOptions{}) {
		if err := describe(r, err); err != nil {
			return err
		}
	}
	return nil
}

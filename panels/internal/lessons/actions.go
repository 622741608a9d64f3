package lessons

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/afero"

	"dslist/engine"
	"dslist/internal/ebcdic"
	"dslist/panels/internal/scratch"
	"dslist/volumes"
)

// world is the scratch system of one run of a lesson, with the other users that the lesson plays.
type world struct {
	system *engine.System
	others []func() error // each lets a reader or a writer finish
}

// action is a line such as "alloc MY.LIB dsntype=pds space=trk,5".
type action struct {
	verb
	name    string
	options map[string]string
}

type verb struct {
	options string // those that it takes
	run     func(*world, context.Context, action) error
}

func verbs() map[string]verb {
	return map[string]verb{
		"volume":   {"device cylinders", (*world).addVolume},
		"alloc":    {"dsntype space dirblks recfm lrecl blksize volume stripes maxgens", (*world).allocate},
		"write":    {"lines edition count userdata", (*world).write},
		"delete":   {"", (*world).delete},
		"compress": {"", (*world).compress},
		"tear":     {"block", (*world).tear},
		"folder":   {"path exts", (*world).addFolder},
		"file":     {"lines edition", (*world).writeFile},
		"reader":   {"", (*world).startReader},
		"writer":   {"lines edition", (*world).startWriter},
		"finish":   {"", func(w *world, _ context.Context, _ action) error { return w.finish() }},
	}
}

// limits has the largest value of each option that is a number. They keep a lesson within memory.
func limits() map[string]int {
	return map[string]int{
		"cylinders": 65520, "dirblks": 10000, "lrecl": 32760, "blksize": 32760, "stripes": 59, "maxgens": 1000,
		"lines": mostLines, "edition": 1000, "count": 30000, "userdata": 62, "block": 255,
	}
}

const mostLines = 1_000_000 // in one action

func parseAction(line string) (a action, _ error) {
	words := strings.Fields(line)
	if len(words) > 0 {
		a = action{verb: verbs()[words[0]], options: map[string]string{}}
	}
	switch {
	case a.run == nil:
		return a, fmt.Errorf("%q does not start with an action", line)
	case len(words) == 1 && words[0] == "finish":
		return a, nil
	case len(words) == 1:
		return a, fmt.Errorf("%q needs a name", line)
	}
	a.name = words[1]
	for _, word := range words[2:] {
		key, value, _ := strings.Cut(word, "=")
		if !slices.Contains(strings.Fields(a.verb.options), key) || value == "" {
			return a, fmt.Errorf("%s does not take %q", words[0], word)
		}
		if n, err := strconv.Atoi(value); limits()[key] > 0 && (err != nil || n < 0 || n > limits()[key]) {
			return a, fmt.Errorf("%s is a number from 0 to %d, not %q", key, limits()[key], value)
		}
		a.options[key] = value
	}
	if a.number("count", 1)*a.number("lines", 1) > mostLines {
		return a, fmt.Errorf("%q writes more than %d lines", line, mostLines)
	}
	return a, nil
}

func (a action) number(key string, byDefault int) int {
	if n, err := strconv.Atoi(a.options[key]); err == nil {
		return n
	}
	return byDefault
}

func (a action) list(key string) []string {
	return strings.Fields(strings.ReplaceAll(a.options[key], ",", " "))
}

func (a action) text(title string) engine.Source {
	return scratch.Text(title, a.number("edition", 1), a.number("lines", 20))
}

func (w *world) do(ctx context.Context, lines []string) error {
	for _, line := range lines {
		a, err := parseAction(line)
		if err == nil {
			err = a.run(w, ctx, a)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *world) addVolume(ctx context.Context, a action) error {
	device, err := volumes.ParseDevice(cmp.Or(a.options["device"], "3390"))
	if err != nil {
		return err
	}
	return scratch.AddVolume(ctx, w.system, engine.VolumeSpec{Serial: a.name, Device: device, Cylinders: a.number("cylinders", 10)})
}

func (w *world) allocate(ctx context.Context, a action) error {
	n, nameErr := w.system.ParseName(a.name)
	kind, kindErr := engine.ParseKind(cmp.Or(a.options["dsntype"], "basic"))
	space, spaceErr := engine.ParseSpace(cmp.Or(a.options["space"], "trk,15"))
	recfm, formatErr := engine.ParseRECFM(cmp.Or(a.options["recfm"], "FB"))
	if err := cmp.Or(nameErr, kindErr, spaceErr, formatErr); err != nil {
		return err
	}
	_, _, err := w.system.Allocate(ctx, engine.Allocation{
		Name: n.DataSet, Volumes: a.list("volume"), Kind: kind, Space: space, DirectoryBlocks: a.number("dirblks", 0),
		Format:  engine.Format{RECFM: recfm, LRECL: a.number("lrecl", 80), BlockSize: a.number("blksize", 0)},
		Stripes: a.number("stripes", 0), MaxGenerations: a.number("maxgens", 0),
	})
	return err
}

// write takes DSN, DSN(A,B,C), or DSN(STEM) with a count. Without a member it writes as carelessly as a job on MVS.
func (w *world) write(ctx context.Context, a action) error {
	dataSet, list, isLibrary := strings.Cut(strings.TrimSuffix(a.name, ")"), "(")
	n, err := w.system.ParseName(dataSet)
	if err != nil {
		return err
	}
	if !isLibrary {
		_, err = w.system.Write(ctx, n, a.text("REPORT"), engine.WriteOptions{OverwriteDirectory: true})
		return err
	}
	names := strings.Split(list, ",")
	if count := a.number("count", 0); count > 0 {
		names = make([]string, count)
		for i := range names {
			names[i] = fmt.Sprintf("%s%0*d", list, len(strconv.Itoa(count)), i+1)
		}
	}
	_, err = w.system.WriteMembers(ctx, n, func(yield func(engine.NewMember, error) bool) {
		for _, text := range names {
			name, err := w.system.ParseMember(text)
			m := engine.NewMember{Name: name, Records: a.text(text)}
			if size := a.number("userdata", -1); size >= 0 {
				m.UserData = make([]byte, size)
			}
			if !yield(m, err) {
				return
			}
		}
	}, engine.WriteOptions{})
	return err
}

func (w *world) delete(ctx context.Context, a action) error {
	n, err := w.system.ParseName(a.name)
	if err == nil {
		_, err = w.system.Delete(ctx, n)
	}
	return err
}

func (w *world) compress(ctx context.Context, a action) error {
	n, err := w.system.ParseName(a.name)
	if err == nil {
		_, err = w.system.Compress(ctx, n)
	}
	return err
}

// tear does to a block of the first track what a power cut does: its second half becomes zeros.
// It goes to the image behind the engine's back, as the power cut would.
func (w *world) tear(ctx context.Context, a action) error {
	n, err := w.system.ParseName(a.name)
	if err != nil {
		return err
	}
	marks, err := w.system.Landmarks(ctx, n)
	if err != nil {
		return err
	}
	image, err := volumes.Open(w.system.FS(), scratch.Path(marks.First.Volume), volumes.Options{})
	if err != nil {
		return err
	}
	return errors.Join(volumes.Update(ctx, "tear a block of "+a.name, []*volumes.Image{image}, func(c *volumes.Change) error {
		tx, i := c.Tx(image), a.number("block", 1)-1
		track := tx.Geometry().Track(marks.First.CCHH)
		records, err := tx.Read(track)
		if err != nil || i < 0 || i >= len(records) {
			return cmp.Or(err, fmt.Errorf("the first track of %s has no block %d", a.name, i+1))
		}
		records = slices.Clone(records)
		torn := make([]byte, len(records[i].Data))
		copy(torn[:len(torn)/2], records[i].Data)
		records[i].Data = torn
		return tx.Write(track, records)
	}), image.Close())
}

func (w *world) addFolder(ctx context.Context, a action) error {
	n, err := w.system.ParseName(a.name)
	if err == nil {
		_, err = w.system.AddHostLibrary(ctx, n.DataSet, engine.HostLibrary{Folder: "<CATALOGFOLDER>/" + a.options["path"] + "/", Extensions: a.list("exts")})
	}
	return err
}

func hostPath(name string) string { return filepath.Join(scratch.Folder(), filepath.FromSlash(name)) }

func (w *world) writeFile(_ context.Context, a action) error {
	var text []byte
	for record, err := range a.text(filepath.Base(a.name))(engine.Format{}) {
		if err != nil {
			return err
		}
		text = append(ebcdic.Default().AppendUTF8(text, record), '\n')
	}
	if err := w.system.FS().MkdirAll(filepath.Dir(hostPath(a.name)), 0o755); err != nil {
		return err
	}
	return afero.WriteFile(w.system.FS(), hostPath(a.name), text, 0o644)
}

func (w *world) startReader(ctx context.Context, a action) error {
	n, err := w.system.ParseName(a.name)
	if err != nil {
		return err
	}
	r, err := w.system.Read(context.WithoutCancel(ctx), n, engine.ReadOptions{})
	if err == nil {
		w.others = append(w.others, func() error { r.Close(); return nil })
	}
	return err
}

// startWriter begins a real write whose records are slow to come, so that it keeps its locks until finish.
func (w *world) startWriter(ctx context.Context, a action) error {
	n, err := w.system.ParseName(a.name)
	if err != nil {
		return err
	}
	open, resume, ended := make(chan struct{}), make(chan struct{}), make(chan error, 1)
	go func() {
		_, err := w.system.Write(context.WithoutCancel(ctx), n, func(f engine.Format) engine.Records {
			close(open)
			<-resume
			return a.text(n.Member.String())(f)
		}, engine.WriteOptions{})
		ended <- err
	}()
	select {
	case <-open:
		w.others = append(w.others, func() error { close(resume); return <-ended })
		return nil
	case err := <-ended:
		return err
	}
}

func (w *world) finish() (err error) {
	for _, end := range w.others {
		err = errors.Join(err, end())
	}
	w.others = nil
	return err
}
